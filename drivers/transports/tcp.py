"""A TCP client, for multiplexers, gateways and serial servers."""

import socket
from contextlib import suppress

from drivers.settings import PortSettings, host_and_port
from drivers.transports.base import CONNECT_TIMEOUT, READ_WAIT, WRITE_TIMEOUT, Received, Transport

# An output-only port may be quiet for days. These notice a lost peer within half a minute.
_KEEPALIVE = {"TCP_KEEPIDLE": 10, "TCP_KEEPINTVL": 5, "TCP_KEEPCNT": 3, "TCP_USER_TIMEOUT": 25_000}


class TcpTransport(Transport):
    def __init__(self, settings: PortSettings) -> None:
        self._socket = socket.create_connection(host_and_port(settings.url), CONNECT_TIMEOUT)
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
        for option, value in _KEEPALIVE.items():
            with suppress(AttributeError, OSError):  # not every system has each
                self._socket.setsockopt(socket.IPPROTO_TCP, getattr(socket, option), value)

    def read(self, wait: bool = True) -> Received:
        self._socket.settimeout(READ_WAIT if wait else 0)
        try:
            data = self._socket.recv(65536)
        except (TimeoutError, BlockingIOError):
            return Received()
        if not data:
            raise OSError("the other end closed the connection")
        return Received(data)

    def write(self, data: bytes) -> None:
        self._socket.settimeout(WRITE_TIMEOUT)
        self._socket.sendall(data)

    def close(self) -> None:
        self._socket.close()
