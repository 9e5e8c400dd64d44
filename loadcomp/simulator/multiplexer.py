"""Sends the simulated instruments to whoever connects on this computer, as an NMEA multiplexer does."""

import socket
from contextlib import suppress

_MOST_LISTENERS = 8


class Multiplexer:
    def __init__(self) -> None:
        self._server = socket.create_server(("127.0.0.1", 0))
        self._server.setblocking(False)
        self._listeners: list[socket.socket] = []
        self.url = f"tcp://127.0.0.1:{self._server.getsockname()[1]}"

    def send(self, data: bytes) -> None:
        if len(self._listeners) < _MOST_LISTENERS:
            with suppress(OSError):  # nobody new
                listener = self._server.accept()[0]
                listener.setblocking(False)
                self._listeners.append(listener)
                listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        for listener in self._listeners.copy():
            try:
                listener.send(data)
            except BlockingIOError:  # as on a wire, what is not read is lost
                continue
            except OSError:
                self._listeners.remove(listener)
                listener.close()

    def close(self) -> None:
        for each in (*self._listeners, self._server):
            each.close()
