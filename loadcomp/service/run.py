"""Starts the service's parts, and stops them in good order."""

import gc
import sys
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from loadcomp.basics.errors import LoadcompError
from loadcomp.logbook.database import reclaim_side_files, refuse_if_newer
from loadcomp.monitor.installation import Installation, read_installation
from loadcomp.service import last_word, stored_state
from loadcomp.service.her_files import HerFiles, Unreadable, faults_in
from loadcomp.service.loop import ServiceLoop
from loadcomp.service.no_watch import StandIn
from loadcomp.service.requests import RequestHandler
from loadcomp.service.server import Server
from loadcomp.system.awake import kept_awake
from loadcomp.system.lock import sole_use_of
from loadcomp.system.notify import Notifier

# Files with a fault are read again when one is saved. The hull and the tables are not watched, so also this often.
READ_AGAIN_EVERY = 30.0

_Found = Installation | Unreadable


def serve(
    files: HerFiles, folder: Path, resume: bool, stopping: threading.Event, on_start: Callable[[_Found], None]
) -> None:
    """Until it is told to stop. It starts anew whenever the faults in her files change."""
    notifier, no_watch = Notifier(), ""

    def read() -> _Found:
        return files.read(has_loading=resume and stored_state.latest(folder) is not None)

    with _holding(folder):
        stamps, found = files.stamps(), read()
        if not (resume and stored_state.was_watched(folder)):
            _refuse_a_slip(files, found)
        while not stopping.is_set():
            with ExitStack() as stack:
                if isinstance(found, Unreadable):
                    stand_in, no_watch = StandIn(found, folder), found.fault
                    stack.enter_context(_at_work(stand_in, stand_in.answer, folder, notifier))
                else:
                    loop = stack.enter_context(_watching(ServiceLoop(found, folder, resume), notifier))
                    if no_watch:
                        loop.journal.event("fault", f"No watch could be kept: {no_watch}")
                    resume, no_watch = True, ""
                gc.freeze()  # a full collection would hold an alarm up for a tenth of a second
                on_start(found)
                faults, read_at = faults_in(found), time.monotonic()
                while faults_in(found) == faults and not stopping.wait(1.0):
                    if faults and (files.stamps() != stamps or time.monotonic() - read_at > READ_AGAIN_EVERY):
                        stamps, found, read_at = files.stamps(), read(), time.monotonic()
        notifier.send("STOPPING=1")


def _refuse_a_slip(files: HerFiles, found: _Found) -> None:
    """At a first start, somebody is there to mend a wrong name, or a condition or sensors file."""
    if faults_in(found) and not (
        isinstance(found, Unreadable) and found.kind == "vessel" and files.vessel.exists()
    ):
        read_installation(*files)


@contextmanager
def running(
    installation: Installation,
    folder: Path,
    resume: bool = True,
    clock: Callable[[], float] = time.monotonic,
    utc: Callable[[], float] = time.time,
) -> Iterator[ServiceLoop]:
    """The whole service, for the length of the block."""
    notifier = Notifier()
    with _holding(folder), _watching(ServiceLoop(installation, folder, resume, clock, utc), notifier) as loop:
        try:
            yield loop
        finally:
            notifier.send("STOPPING=1")


@contextmanager
def _holding(folder: Path) -> Iterator[None]:
    sys.setswitchinterval(0.001)  # so that the watch never waits long behind a screen's request
    with sole_use_of(folder), kept_awake(), last_word.kept(folder):
        reclaim_side_files(folder)
        refuse_if_newer(folder)
        yield


@contextmanager
def _watching(loop: ServiceLoop, notifier: Notifier) -> Iterator[ServiceLoop]:
    with closing(loop), _at_work(loop, RequestHandler(loop).answer, loop.folder, notifier):
        yield loop


@contextmanager
def _at_work(
    loop: ServiceLoop | StandIn,
    answer: Callable[[Mapping[str, object]], Mapping[str, object]],
    folder: Path,
    notifier: Notifier,
) -> Iterator[None]:
    stopping = threading.Event()
    with ExitStack() as stack:
        loop.wiring.start()
        stack.callback(loop.wiring.stop)
        try:
            stack.callback(Server(folder, answer).stop)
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
        last_word.note_started(folder)
        notifier.send("READY=1")
        yield


def _guard(loop: ServiceLoop | StandIn, stopping: threading.Event) -> None:
    """A watch that hangs is as dead as one that has crashed, but its ports would go on holding the horn off."""
    while not stopping.wait(1.0):
        if loop.is_stalled:
            loop.wiring.signal_trouble()
