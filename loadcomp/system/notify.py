"""Tells systemd that the service is ready, and that the watch is still being kept."""

import os
import socket
import sys
import time
from contextlib import suppress


class Notifier:
    """Does nothing outside systemd."""

    def __init__(self) -> None:
        address = os.environ.get("NOTIFY_SOCKET", "")
        self._address = "\0" + address[1:] if address.startswith("@") else address
        microseconds = os.environ.get("WATCHDOG_USEC", "")
        self._interval = int(microseconds) / 1e6 / 4 if microseconds.isdigit() else None
        self._last_fed = 0.0

    def send(self, message: str) -> None:
        if sys.platform != "win32" and self._address:
            with suppress(OSError), socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as sender:
                sender.sendto(message.encode(), socket.MSG_DONTWAIT, self._address)

    def feed_watchdog(self) -> None:
        """To be called only when an update has just been completed."""
        if self._interval is not None and time.monotonic() - self._last_fed >= self._interval:
            self._last_fed = time.monotonic()
            self.send("WATCHDOG=1")
