"""The local channel between the service and its screens, which only her users can open.

It is a Unix socket where there are any, and otherwise a loopback port with a key file. Either is in the data
folder, or in a spare place if that cannot be written. A client uses whichever it finds.
"""

import os
import socket
import sys
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from loadcomp.system import files, spare_place

if sys.platform != "win32":
    from loadcomp.system import unix_socket

if TYPE_CHECKING:
    from asyncio import StreamReader, StreamWriter

SOCKET_NAME, KEY_NAME = "loadcomp.sock", "loadcomp.key"


class Listener(Protocol):
    def can_be_found(self) -> bool:
        """Whether the file by which clients find it is still there, and whole."""

    def accept(self, timeout: float) -> list[socket.socket]:
        """The connections that her users have made, if any come within the time."""

    def close(self) -> None: ...


def listen(folder: Path, backlog: int) -> Listener:
    """Hold the folder's lock first, because this clears away what a killed service has left."""
    spare_place.clear(folder)
    try:
        return _listen_in(folder, folder, backlog)
    except OSError:
        with suppress(OSError):
            return _InSparePlace(folder, backlog)
        spare_place.clear(folder)
        raise


def connect(folder: Path, timeout: float) -> socket.socket:
    """A connection to the service of this data folder. Raises OSError if there is none."""
    try:
        return _connect_in(folder, timeout)
    except OSError as error:
        failure = error
    for place in spare_place.find(folder):
        try:
            return _connect_in(place, timeout)
        except (PermissionError, TimeoutError) as error:
            failure = error
        except OSError:  # left by a service that was killed
            continue
    raise failure


async def open_streams(folder: Path, timeout: float, limit: int) -> "tuple[StreamReader, StreamWriter]":
    """`connect`, for an event loop."""
    import asyncio

    connection: socket.socket | None = None
    if sys.platform != "win32":
        with suppress(OSError):  # this never waits, so it needs no thread
            connection = unix_socket.connect(folder / SOCKET_NAME, timeout)
    if connection is None:
        connection = await asyncio.to_thread(connect, folder, timeout)
    return await asyncio.open_connection(sock=connection, limit=limit)


def _listen_in(place: Path, folder: Path, backlog: int) -> Listener:
    for name in (SOCKET_NAME, KEY_NAME):
        files.remove(place / name)
    is_forced = os.environ.get("LOADCOMP_CHANNEL") == "loopback"
    if sys.platform != "win32" and hasattr(socket, "AF_UNIX") and not is_forced:
        return unix_socket.Listener(place / SOCKET_NAME, backlog)
    from loadcomp.system import loopback

    return loopback.Listener(place / KEY_NAME, folder)


def _connect_in(place: Path, timeout: float) -> socket.socket:
    if sys.platform != "win32" and hasattr(socket, "AF_UNIX"):
        with suppress(FileNotFoundError):
            return unix_socket.connect(place / SOCKET_NAME, timeout)
    from loadcomp.system import loopback

    return loopback.connect(place / KEY_NAME, timeout)


class _InSparePlace:
    def __init__(self, folder: Path, backlog: int) -> None:
        place = spare_place.make(folder)
        self._listener, self._folder = _listen_in(place, folder, backlog), folder
        for file in place.iterdir():
            file.chmod(0o666)  # the place keeps strangers out, and its group may not be ours

    def can_be_found(self) -> bool:
        return self._listener.can_be_found()

    def accept(self, timeout: float) -> list[socket.socket]:
        return self._listener.accept(timeout)

    def close(self) -> None:
        self._listener.close()
        spare_place.clear(self._folder)
