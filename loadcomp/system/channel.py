"""The local channel between the service and its screens, which only her users can open."""

import socket
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from loadcomp.system import unix_socket

if TYPE_CHECKING:
    from asyncio import StreamReader, StreamWriter

SOCKET_NAME = "loadcomp.sock"


class Listener(Protocol):
    def accept(self, timeout: float) -> list[socket.socket]:
        """The connections that her users have made, if any come within the time."""

    def close(self) -> None: ...


def listen(folder: Path, backlog: int) -> Listener:
    """Hold the folder's lock first, because this clears away what a killed service has left."""
    (folder / SOCKET_NAME).unlink(missing_ok=True)
    return unix_socket.Listener(folder / SOCKET_NAME, backlog)


def connect(folder: Path, timeout: float) -> socket.socket:
    """A connection to the service of this data folder. Raises OSError if there is none."""
    return unix_socket.connect(folder / SOCKET_NAME, timeout)


async def open_streams(folder: Path, timeout: float, limit: int) -> "tuple[StreamReader, StreamWriter]":
    """`connect`, for an event loop."""
    import asyncio

    return await asyncio.open_connection(sock=connect(folder, timeout), limit=limit)
