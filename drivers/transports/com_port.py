"""What a Windows COM port needs beyond pyserial."""

import ctypes
import sys
import winreg
from contextlib import suppress
from itertools import count

import serial
from serial import win32
from serial.tools.list_ports_common import ListPortInfo

assert sys.platform == "win32"

_SET_RTS, _CLEAR_RTS, _SET_DTR, _CLEAR_DTR = 3, 4, 5, 6
_EVERY_PORT = r"HARDWARE\DEVICEMAP\SERIALCOMM"
_REMEDIES = {
    "FileNotFoundError": "no such port. Is it plugged in?",
    "PermissionError": "in use by another program, such as the plotter, or by another entry of the sensors file",
}


class ComPort(serial.Serial):
    """pyserial does not look whether a line was set, so a horn could stay silent with no fault shown."""

    _port_handle: int

    def open(self) -> None:
        try:
            super().open()
        except serial.SerialException as error:  # it gives the cause only as text
            remedy = next((text for name, text in _REMEDIES.items() if name in str(error)), str(error))
            raise OSError(remedy) from error

    def close(self) -> None:
        if self.is_open:  # not every driver drops the lines by itself
            for function in (_CLEAR_DTR, _CLEAR_RTS):
                win32.EscapeCommFunction(self._port_handle, function)
        super().close()

    def _update_dtr_state(self) -> None:
        self._escape(_SET_DTR if self.dtr else _CLEAR_DTR)

    def _update_rts_state(self) -> None:
        self._escape(_SET_RTS if self.rts else _CLEAR_RTS)

    def _escape(self, function: int) -> None:
        if not win32.EscapeCommFunction(self._port_handle, function):
            raise ctypes.WinError()


def comports() -> list[ListPortInfo]:
    """pyserial describes the ports, but leaves out some virtual ones, by which a plotter shares its instruments."""
    found = {}
    with suppress(OSError), winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, _EVERY_PORT) as key:
        for index in count():
            name = str(winreg.EnumValue(key, index)[1])
            found[name] = ListPortInfo(name, skip_link_detection=True)
    with suppress(AttributeError, OSError):  # wine lacks a function that this needs
        from serial.tools import list_ports

        found |= {port.device: port for port in list_ports.comports()}
    return list(found.values())
