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

if TYPE_CHECKING:
    from rich.table import Table

    from drivers import PortSettings, Reading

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


def probe(
    port: Annotated[
        str | None, typer.Argument(help="A serial port or a URL. Leave it out to list ports.")
    ] = None,
    seconds: Annotated[float, typer.Option(min=0, max=86400, help="How long to show the channels.")] = 8.0,
    baud: Annotated[int | None, typer.Option(min=50, max=4_000_000, help="Try this rate alone.")] = None,
    list_ports: Annotated[bool, typer.Option("--list", help="List the serial ports.")] = False,
) -> None:
    """Find a port's baud rate and protocol by listening only, and print entries for the sensors file."""
    from drivers import probe as listening

    if port is None or list_ports:
        ports = listening.list_ports()
        print(
            "\n".join(f"{each.url}\n    now {each.device}: {each.description}" for each in ports)
            or "No serial port was found."
        )
        return

    def trying(settings: "PortSettings") -> None:
        print(f"Listening{f' at {settings.baud} baud' * (settings.scheme == 'serial')} ...", file=sys.stderr)

    try:
        found = listening.probe(port, baud_rates=[baud] if baud else listening.BAUD_RATES, on_attempt=trying)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or re.sub(r"(?s).*Value error, | \[type=.*", "", str(error))
        raise LoadcompError(
            f"{port}: cannot be opened ({cause}). List the ports with: loadcomp probe --list"
        ) from None
    if found.settings is None:
        what = (
            f"{found.bytes_heard} bytes came, in no known format"
            if found.bytes_heard
            else "nothing was heard"
        )
        print(f"{port}: {what}. Check the wiring. A Modbus device speaks only when asked.", file=sys.stderr)
        raise typer.Exit(1)
    heard = {(each.channel, each.quantity.value, each.source): each for each in found.readings}
    _show_live(found.settings, heard, seconds)
    stable = next((each.url for each in listening.list_ports() if each.device == port), port)
    print(entries(found.settings, stable, heard))


def _table(heard: Heard) -> "Table":
    from rich.table import Table
    from rich.text import Text

    table = Table("Channel", "Source", "Quantity", "Value", box=None)
    for (channel, quantity, source), reading in sorted(heard.copy().items())[:200]:
        value = (
            f"unknown: {reading.fault}" if reading.value is None else f"{reading.value:.6g} {reading.unit}"
        )
        table.add_row(*(Text(printable_part(cell)) for cell in (channel, source, quantity, value)))
    return table


def _show_live(settings: "PortSettings", heard: Heard, seconds: float) -> None:
    from rich.console import Console
    from rich.live import Live

    from drivers import Port

    def take(_: str, readings: list["Reading"]) -> None:
        for each in readings:
            if (key := (each.channel, each.quantity.value, each.source)) in heard or len(heard) < 1000:
                heard[key] = each

    print(f"Found {settings.protocol}. Its channels (Ctrl+C ends):", file=sys.stderr)
    port, deadline = Port(settings, take), time.monotonic() + seconds
    if settings.protocol != "modbus":  # a port would poll the bus, and this command only listens
        port.start()
    try:
        with Live(console=Console(stderr=True), get_renderable=lambda: _table(heard)):
            threading.Event().wait(max(0.0, deadline - time.monotonic()))
    except KeyboardInterrupt:
        pass
    finally:
        port.stop()


def entries(settings: "PortSettings", url: str, heard: Heard) -> str:
    """TOML. An entry that needs a name filled in, or repeats what another measures, is commented out."""
    keys = {
        "id": "instruments",
        "url": url,
        **({"baud": settings.baud} if settings.scheme == "serial" else {}),
    }
    keys |= {"protocol": settings.protocol}
    keys |= settings.model_dump(
        include={"framing", "checksums", "weight_unit", "mxpgn_order"}, exclude_defaults=True
    )
    blocks = ["format = 1", _block("ports", keys)]
    offered = {
        (channel, _MEASURES[quantity], source): None
        for (channel, quantity, source), reading in sorted(heard.items())
        if quantity in _MEASURES and reading.value is not None and not channel.endswith("capacity")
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
