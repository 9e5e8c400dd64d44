"""The local channel as a Unix socket, which file permissions guard."""

import os
import socket
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

assert sys.platform != "win32"

_LONGEST_ADDRESS = 100


@contextmanager
def _address(path: Path) -> Iterator[str]:
    """The socket's path, reached through the folder's descriptor where it is too long for an address."""
    if len(os.fsencode(path)) <= _LONGEST_ADDRESS:
        yield str(path)
        return
    descriptor = os.open(path.parent, os.O_RDONLY)
    try:
        yield f"/proc/self/fd/{descriptor}/{path.name}"
    finally:
        os.close(descriptor)


def connect(path: Path, timeout: float) -> socket.socket:
    with ExitStack() as on_failure, _address(path) as address:
        connection = on_failure.enter_context(socket.socket(socket.AF_UNIX))
        connection.settimeout(timeout)
        connection.connect(address)
        on_failure.pop_all()
    return connection


class Listener:
    def __init__(self, path: Path, backlog: int) -> None:
        self._path = path
        with ExitStack() as on_failure, _address(path) as address:
            self._socket = on_failure.enter_context(socket.socket(socket.AF_UNIX))
            self._socket.bind(address)
            path.chmod(0o660)
            self._socket.listen(backlog)
            on_failure.pop_all()

    def can_be_found(self) -> bool:
        return self._path.is_socket()

    def accept(self, timeout: float) -> list[socket.socket]:
        self._socket.settimeout(timeout)
        try:
            return [self._socket.accept()[0]]
        except TimeoutError:
            return []

    def close(self) -> None:
        with suppress(OSError):  # the disk may have turned read-only
            self._path.unlink()
        self._socket.close()
