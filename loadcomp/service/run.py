"""Starts the service's parts, and stops them in good order."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from loadcomp.basics.errors import LoadcompError
from loadcomp.logbook.database import refuse_if_newer
from loadcomp.monitor.installation import Installation
from loadcomp.service.loop import ServiceLoop
from loadcomp.service.requests import RequestHandler
from loadcomp.service.server import Server
from loadcomp.system.lock import sole_use_of
from loadcomp.system.notify import Notifier


@contextmanager
def running(
    installation: Installation,
    folder: Path,
    resume: bool = True,
    clock: Callable[[], float] = time.monotonic,
    utc: Callable[[], float] = time.time,
) -> Iterator[ServiceLoop]:
    """The whole service, for the length of the block."""
    notifier, stopping = Notifier(), threading.Event()
    sys.setswitchinterval(0.001)  # so that the watch never waits long behind a screen's request
    with ExitStack() as stack:
        stack.enter_context(sole_use_of(folder))
        refuse_if_newer(folder)
        loop = ServiceLoop(installation, folder, resume, clock, utc)
        stack.callback(loop.close)
        loop.wiring.start()
        stack.callback(loop.wiring.stop)
        try:
            stack.callback(Server(folder, RequestHandler(loop).answer).stop)
        except OSError as error:
            raise LoadcompError(
                f"{folder}: cannot hold the service's socket ({error}). Choose another --data."
            ) from None
        for name, work in (
            ("watch", lambda: loop.run(stopping, notifier.feed_watchdog)),
            ("guard", lambda: _guard(loop, stopping)),
        ):
            thread = threading.Thread(target=work, name=name, daemon=True)
            thread.start()
            stack.callback(thread.join, 5)
        stack.callback(stopping.set)
        notifier.send("READY=1")
        stack.callback(notifier.send, "STOPPING=1")
        yield loop


def _guard(loop: ServiceLoop, stopping: threading.Event) -> None:
    """A watch that hangs is as dead as one that has crashed, but its ports would go on holding the horn off."""
    while not stopping.wait(1.0):
        if loop.is_stalled:
            loop.wiring.signal_trouble()
