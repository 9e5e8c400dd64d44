"""`loadcomp probe`: what is on this port?"""

import json
import re
import sys
import threading
import time
from typing import TYPE_CHECKING, Annotated

import typer

from loadcomp.basics.errors import LoadcompError
from loadcomp.basics.text import printable_part
from loadcomp.cli.common import DataOption

if TYPE_CHECKING:
    from rich.table import Table

    from drivers import Login, PortSettings, Reading
    from drivers.probe import SerialPort

Heard = dict[tuple[str, str, str], "Reading"]

# What a channel of each quantity could measure. The capitals are for the user to fill in.
_MEASURES = {
    "roll": "roll",
    "pitch": "pitch",
    "wind_speed_true": "wind",
    "wind_speed_apparent": "wind",
    "latitude": "position",
    "force": "load:GEAR",
    "tank_level": "tank:ID",
    "volume": "tank:ID",
}
_ONLY_WHEN_ASKED = "A Modbus device speaks only when asked"
_IF_SILENT = {
    "serial": f"nothing was heard. {_ONLY_WHEN_ASKED}. For any other, check its power and wiring.",
    "tcp": f"it is connected, but nothing was heard. {_ONLY_WHEN_ASKED}. For Signal K, try ws://.",
    "udp": "nothing was heard. Check the address and port that the other end sends to.",
    "modbus-tcp": f"it is connected. {_ONLY_WHEN_ASKED}, so list its registers under [[ports.registers]].",
    "can": "the interface is there, but nothing was heard. Has the bus power, and is the bit rate 250000?",
}


def probe(
    data: DataOption,
    port: Annotated[
        str | None, typer.Argument(help="A serial port or a URL. Leave it out to list ports.")
    ] = None,
    seconds: Annotated[float, typer.Option(min=0, max=86400, help="How long to show the channels.")] = 8.0,
    baud: Annotated[int | None, typer.Option(min=50, max=4_000_000, help="Try this rate alone.")] = None,
    list_ports: Annotated[bool, typer.Option("--list", help="List the serial ports.")] = False,
    start: Annotated[
        bool, typer.Option("--start", help="Start an NMEA 2000 gateway, and ask its devices for their names.")
    ] = False,
) -> None:
    """Find a port's baud rate and protocol by listening only, and print entries for the sensors file."""
    from drivers import Login
    from drivers import probe as listening
    from drivers.settings import without_secrets

    if port is None or list_ports:
        ports = listening.list_ports()
        print("\n".join(map(_listed, ports)) or "No serial port was found.")
        return

    def trying(settings: "PortSettings") -> None:
        print(f"Listening{f' at {settings.baud} baud' * (settings.scheme == 'serial')} ...", file=sys.stderr)

    rates, login, shown = [baud] if baud else listening.BAUD_RATES, Login(data), without_secrets(port)
    try:
        found = listening.probe(port, baud_rates=rates, on_attempt=trying, login=login)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or re.sub(r"(?s).*Value error, | \[type=.*", "", str(error))
        remedy = "" if "://" in port else " List the ports with: loadcomp probe --list"
        raise LoadcompError(f"{shown}: cannot be opened ({cause}).{remedy}") from None
    if found.settings is None:
        print(f"{shown}: {_why_nothing(port, found.bytes_heard)}", file=sys.stderr)
        raise typer.Exit(1)
    heard = {(each.channel, each.quantity.value, each.source): each for each in found.readings}
    what = f"{found.device}, speaking {found.settings.protocol}" if found.device else found.settings.protocol
    print(f"Found {what}. Its channels (Ctrl+C ends):", file=sys.stderr)
    # gpsd has named itself, and a client's request changes nothing in it.
    is_mute = not start and found.device != "gpsd"
    fault = _show_live(found.settings.model_copy(update={"listen_only": is_mute}), login, heard, seconds)
    if not heard and (why := fault or found.why_quiet):
        can_start = is_mute and found.settings.protocol == "nmea2000"
        advice = " It may only need starting, which the service does. To do it now, add --start" * can_start
        print(f"No channel was heard: {why}{advice}", file=sys.stderr)
    stable = next((each.url for each in listening.list_ports() if each.device == port), shown)
    print(entries(found.settings, stable, heard))


def _listed(port: "SerialPort") -> str:
    now = f"now {port.device}" if port.device != port.url else ""
    details = ": ".join(filter(None, (now, port.description)))
    return f"{port.url}\n    {details}" if details else port.url


def _why_nothing(url: str, bytes_heard: int) -> str:
    scheme = url.partition("://")[0].lower() if "://" in url else "serial"
    if bytes_heard:
        return f"{bytes_heard} bytes came, in no known format. Look in its manual for an NMEA output."
    return _IF_SILENT.get(scheme, "it is open, but nothing was heard.")


def _table(heard: Heard) -> "Table":
    from rich.table import Table
    from rich.text import Text

    table = Table("Channel", "Source", "Quantity", "Value", box=None)
    for (channel, quantity, source), reading in sorted(heard.copy().items())[:200]:
        value = (
            f"unknown: {reading.fault}" if reading.value is None else f"{reading.value:.6g} {reading.unit}"
        )
        table.add_row(
            *(Text(printable_part(cell)) for cell in (channel, f"{source} {reading.device}", quantity, value))
        )
    return table


def _show_live(settings: "PortSettings", login: "Login", heard: Heard, seconds: float) -> str:
    """Gives back the port's fault, if it has one."""
    from rich.console import Console
    from rich.live import Live

    from drivers import Port

    def take(_: str, readings: list["Reading"]) -> None:
        for each in readings:
            if (key := (each.channel, each.quantity.value, each.source)) in heard or len(heard) < 1000:
                heard[key] = each

    port, deadline = Port(settings, take, login=login), time.monotonic() + seconds
    if settings.protocol != "modbus":  # a port would poll the bus, and this command only listens
        port.start()
    try:
        with Live(console=Console(stderr=True), get_renderable=lambda: _table(heard)):
            threading.Event().wait(max(0.0, deadline - time.monotonic()))
    except KeyboardInterrupt:
        pass
    finally:
        status = port.status
        port.stop()
    return status.fault if status.connected else ""


def entries(settings: "PortSettings", url: str, heard: Heard) -> str:
    """TOML. An entry that needs a name filled in, or repeats what another measures, is commented out."""
    keys = {
        "id": "instruments",
        "url": url,
        **({"baud": settings.baud} if settings.scheme == "serial" else {}),
    }
    keys |= {"protocol": settings.protocol}
    keys |= settings.model_dump(
        include={"framing", "checksums", "weight_unit", "mxpgn_order", "pattern"}, exclude_defaults=True
    )
    blocks = ["format = 1", _block("ports", keys)]
    meanings = _MEASURES | ({"number": "load:GEAR"} if settings.pattern else {})
    if settings.pattern and any(quantity == "number" for _, quantity, _ in heard):
        blocks[1] += (
            '\n# No unit was understood. Give it here, and check with a known weight:\n# weight_unit = "kg"'
        )
    offered = {
        (channel, meanings[quantity], reading.device or source): None
        for (channel, quantity, source), reading in sorted(heard.items())
        if quantity in meanings and reading.value is not None and not channel.endswith("capacity")
    }
    taken = set()
    # MWV and RMC carry more than the others of their kind, so they are the ones left switched on.
    for channel, measures, source in sorted(offered, key=lambda key: (key[1], key[0] not in ("MWV", "RMC"))):
        keys = {"port": "instruments", "channel": channel, "measures": measures} | (
            {"source": source} if source else {}
        )
        block = _block("sensors", keys)
        if ":" in measures or measures in taken:
            hint = "fill in the name from the vessel file" if ":" in measures else "add fallback = true"
            block = f"# To use this one, {hint}:\n" + re.sub(r"(?m)^", "# ", block)
        taken.add(measures)
        blocks.append(block)
    return "\n\n".join(blocks)


def _block(table: str, keys: dict[str, object]) -> str:
    return "\n".join([f"[[{table}]]", *(f"{key} = {json.dumps(value)}" for key, value in keys.items())])
