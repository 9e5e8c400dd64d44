"""The service's end of the channel. Each request has its own thread, so a stuck screen holds up nothing."""

import json
import logging
import socket
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path

from loadcomp.basics.errors import LoadcompError
from loadcomp.system import channel

LONGEST_REQUEST = 100_000
MOST_AT_ONCE = 64
CLIENT_PATIENCE = 5.0
_TICK = 0.2

_log = logging.getLogger(__name__)


class Server:
    def __init__(self, folder: Path, answer: Callable[[Mapping[str, object]], Mapping[str, object]]) -> None:
        self._answer, self._listen = answer, partial(channel.listen, folder, backlog=MOST_AT_ONCE)
        self._listener = self._listen()
        self._places, self._stopping = threading.BoundedSemaphore(MOST_AT_ONCE), threading.Event()
        self._thread = threading.Thread(target=self._accept, name="socket", daemon=True)
        self._thread.start()

    def stop(self) -> None:
        self._stopping.set()
        self._thread.join()
        self._listener.close()

    def _accept(self) -> None:
        while not self._stopping.is_set():
            try:
                if not self._listener.can_be_found():
                    self._listener.close()
                    self._listener = self._listen()
                for connection in self._listener.accept(_TICK):
                    self._start_serving(connection)
            except (OSError, LoadcompError):  # out of descriptors, for the moment
                self._stopping.wait(_TICK)

    def _start_serving(self, connection: socket.socket) -> None:
        if self._places.acquire(blocking=False):
            with suppress(RuntimeError):  # out of threads
                threading.Thread(target=self._serve, args=(connection,), daemon=True).start()
                return
            self._places.release()
        connection.close()

    def _serve(self, connection: socket.socket) -> None:
        try:
            # A screen may have gone, or be stuck.
            with suppress(OSError), connection, connection.makefile("rb") as stream:
                connection.settimeout(CLIENT_PATIENCE)
                connection.sendall(self._reply(stream.readline(LONGEST_REQUEST)).encode() + b"\n")
        finally:
            self._places.release()

    def _reply(self, line: bytes) -> str:
        try:
            request = json.loads(line)
        except (ValueError, RecursionError):
            request = None
        if not isinstance(request, dict):
            return json.dumps(
                {"error": f"a request is a JSON object on one line of under {LONGEST_REQUEST} bytes."}
            )
        try:
            return json.dumps(self._answer(request), allow_nan=False)
        except LoadcompError as error:
            return json.dumps({"error": str(error)})
        except Exception as error:  # one failed request must not end the watch
            _log.exception("a request failed")
            return json.dumps({"error": f"the service could not answer ({error!r}). See its journal."})
