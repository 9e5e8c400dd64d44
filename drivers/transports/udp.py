"""UDP: listens at one of this computer's addresses, or joins a multicast group."""

import errno
import ipaddress
import socket
import sys

from drivers.settings import PortSettings, host_and_port
from drivers.transports.base import READ_WAIT, WRITE_TIMEOUT, Received, Transport


class UdpTransport(Transport):
    def __init__(self, settings: PortSettings) -> None:
        host, port = host_and_port(settings.url)
        self._destination = host_and_port(settings.send_to) if settings.send_to else None
        self._socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        try:
            self._listen(socket.gethostbyname(host), port)
        except OSError as error:
            self._socket.close()
            if error.errno == errno.EADDRNOTAVAIL:
                raise OSError(
                    f"{host} is not this computer. To hear any sender, write udp://0.0.0.0:{port}"
                ) from error
            raise

    def _listen(self, address: str, port: int) -> None:
        # A plotter program on the same computer may want the same broadcasts.
        self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
        is_group = ipaddress.ip_address(address).is_multicast
        self._socket.bind(("" if is_group and sys.platform == "win32" else address, port))
        if is_group:
            on_default_interface = socket.inet_aton(address) + bytes(4)
            self._socket.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, on_default_interface)

    def read(self, wait: bool = True) -> Received:
        self._socket.settimeout(READ_WAIT if wait else 0)
        try:
            data, sender = self._socket.recvfrom(65536)
        # Windows reports a reset here when nobody listened to something that we sent.
        except (TimeoutError, BlockingIOError, ConnectionResetError):
            return Received()
        # The header of an IEC 61162-450 datagram is no part of its sentences.
        return Received(data.removeprefix(b"UdPbC\0"), sender)

    def write(self, data: bytes) -> None:
        if self._destination is None:
            raise OSError('a UDP port needs send_to = "host:port"')
        self._socket.settimeout(WRITE_TIMEOUT)
        self._socket.sendto(data, self._destination)

    def close(self) -> None:
        self._socket.close()
