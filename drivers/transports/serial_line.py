"""Serial ports, USB adapters and pseudo-terminals."""

import errno
import os
import sys
from collections.abc import Mapping
from contextlib import suppress

import serial

from drivers.settings import PortSettings
from drivers.transports.base import READ_WAIT, WRITE_TIMEOUT, Line, Received, Transport

_REMEDIES = {
    errno.ENOENT: "no such port. Is it plugged in?",
    errno.EACCES: "permission denied. Add the user to the dialout group",
    errno.EAGAIN: "in use by another program, or by another entry of the sensors file",
    errno.EBUSY: "in use by another program, or by another entry of the sensors file",
}


if sys.platform == "win32":
    from drivers.transports.com_port import ComPort as _Serial
else:

    class _Serial(serial.Serial):
        def _reset_input_buffer(self) -> None:
            """Keep what arrived before the port was opened, which pyserial would throw away."""


class SerialTransport(Transport):
    def __init__(self, settings: PortSettings, lines: Mapping[Line, bool]) -> None:
        # A pseudo-terminal has no wire to frame, and may refuse anything but 8N1.
        is_virtual = sys.platform != "win32" and os.path.realpath(settings.url).startswith("/dev/pts/")
        data_bits, parity, stop_bits = list("8N1" if is_virtual else settings.framing)
        self._seven_bits = settings.framing.startswith("7")
        self._port = _Serial(
            baudrate=settings.baud,
            bytesize=int(data_bits),
            parity=parity,
            stopbits=int(stop_bits),
            timeout=READ_WAIT,
            write_timeout=WRITE_TIMEOUT,
            exclusive=True,  # two readers would each get half of every line
        )
        self._port.port = settings.url
        # A line that nobody holds is asserted, as some adapters draw their power from it.
        self._port.dtr = lines.get("dtr", True)
        self._port.rts = lines.get("rts", True)
        try:
            self._port.open()
            self._drop_lines_on_close()
            # A pseudo-terminal stays locked if we are killed, and then only root could open it again.
            self._keep_others_out(sys.platform == "win32" or not is_virtual or os.geteuid() == 0)
        except Exception as error:  # termios and pyserial raise more than OSError
            self._port.close()
            raise OSError(_REMEDIES.get(getattr(error, "errno", 0)) or str(error)) from error

    def read(self, wait: bool = True) -> Received:
        try:
            data = self._port.read(1) if wait else b""
            data += self._port.read(self._port.in_waiting)
        except OSError as error:
            raise OSError("the port went away. Was it unplugged?") from error
        return Received(bytes(byte & 0x7F for byte in data) if self._seven_bits else data)

    def write(self, data: bytes) -> None:
        try:
            self._port.write(data)
        except serial.SerialTimeoutException as error:
            # Closing waits for unsent bytes, and they are stale by now.
            self._port.reset_output_buffer()
            raise OSError("nothing is taking the data") from error

    def set_line(self, line: Line, asserted: bool) -> None:
        try:
            setattr(self._port, line, asserted)
        except OSError as error:
            if error.errno in (errno.ENOTTY, errno.EINVAL):
                raise OSError("this port has no control lines") from error
            raise

    def close(self) -> None:
        with suppress(OSError):  # it may have been unplugged
            self._keep_others_out(False)
        self._port.close()

    def _keep_others_out(self, is_ours: bool) -> None:
        """pyserial's lock binds only programs that look for it, which gpsd and ModemManager do not."""
        if sys.platform != "win32":  # where a port is always exclusive
            import fcntl
            import termios

            fcntl.ioctl(self._port.fileno(), termios.TIOCEXCL if is_ours else termios.TIOCNXCL)

    def _drop_lines_on_close(self) -> None:
        """Have the kernel drop DTR and RTS however the process ends, so that a dead service is heard."""
        if sys.platform != "win32":
            import termios

            attributes = termios.tcgetattr(self._port.fileno())
            attributes[2] |= termios.HUPCL
            termios.tcsetattr(self._port.fileno(), termios.TCSANOW, attributes)
