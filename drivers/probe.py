"""Finds out what is on a port by listening. Nothing is ever written to an instrument."""

import os
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from string import digits

from drivers.identify import Finding, identify
from drivers.settings import PortSettings
from drivers.signalk_access import Access, Login
from drivers.transports import open_transport

if sys.platform == "win32":
    from drivers.transports.com_port import comports
else:
    from serial.tools.list_ports import comports

BAUD_RATES = (4800, 38400, 9600, 115200, 19200, 2400, 57600, 230400, 1200)
_PLENTY_OF_BYTES = 8192


@dataclass(frozen=True)
class SerialPort:
    url: str  # the name to put in the sensors file
    device: str  # the name it has now, which may change at the next start
    description: str


def list_ports(links: Path = Path("/dev/serial")) -> list[SerialPort]:
    """The serial ports: by-id where an adapter has a serial number, and otherwise by-path."""
    by_id, by_path = (
        {str(link.resolve()): str(link) for link in sorted((links / kind).glob("*"))}
        for kind in ("by-id", "by-path")
    )
    known = {port.device: port for port in comports()}
    ports, devices = [], {*known, *by_id, *by_path}
    for device in sorted(devices, key=lambda name: (name.rstrip(digits), len(name), name)):  # COM9, COM10
        details = known.get(device)
        # Adapters of one make with no serial number compete for one by-id name.
        preferred, other = (by_path, by_id) if details and not details.serial_number else (by_id, by_path)
        description = details.description if details and details.description != "n/a" else ""
        ports.append(SerialPort(preferred.get(device) or other.get(device, device), device, description))
    return ports


def why_unusable(url: str) -> str:
    """What would keep a serial port from opening, if that can be told without opening it."""
    if sys.platform == "win32":  # where even looking at the file would open the port
        name = url.upper().removeprefix("\\\\.\\").removesuffix(":")
        if any(port.device.upper() == name for port in list_ports()):
            return ""
    elif (path := Path(url)).exists():
        is_allowed = os.access(path, os.R_OK | os.W_OK)
        return "" if is_allowed else f"you may not open {path}. Join the group {path.group()}."
    return f"{url} is not there. Plug it in, or list the ports with: loadcomp probe --list"


def probe(
    url: str,
    seconds: float = 3.0,
    baud_rates: Sequence[int] = BAUD_RATES,
    on_attempt: Callable[[PortSettings], object] | None = None,
    login: Login | None = None,
) -> Finding:
    """Listen for `seconds` at each baud rate until something decodes. Raises OSError or ValueError."""
    port = PortSettings(id="instruments", url=url)
    if port.scheme.startswith("ws"):
        port = port.model_copy(update={"protocol": "signalk"})
    is_serial = port.scheme == "serial"
    attempts = [port.model_copy(update={"baud": baud}) for baud in baud_rates] if is_serial else [port]
    bytes_heard = 0
    while attempts:
        attempt = attempts.pop(0)
        if on_attempt:
            on_attempt(attempt)
        data, trouble = _listen(attempt, seconds, login or Login())
        bytes_heard += len(data)
        if trouble:
            return Finding(attempt, (), len(data), "a Signal K server", trouble)
        if (finding := identify(data, attempt)).settings:
            return finding
        if data and is_serial and attempt.framing == "8N1":
            attempts.append(attempt.model_copy(update={"framing": "8E1"}))
    return Finding(None, bytes_heard=bytes_heard)


def _listen(settings: PortSettings, seconds: float, login: Login) -> tuple[bytes, str]:
    """What came, and what kept more from coming."""
    data, access = b"", Access(settings.url, login) if settings.is_signalk_stream else None
    try:
        with closing(open_transport(settings, {}, access)) as transport:
            deadline = time.monotonic() + seconds
            while time.monotonic() < deadline and len(data) < _PLENTY_OF_BYTES and not transport.trouble:
                data += transport.read().data
    except OSError:
        if not (access and access.trouble):
            raise
    return data, access.trouble if access else ""
