"""`loadcomp doctor`: is this installation fit to be left alone?"""

import shutil
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from loadcomp.basics.errors import LoadcompError
from loadcomp.cli.common import DataOption
from loadcomp.documents import requests
from loadcomp.documents.status import PortDoc, StatusDoc
from loadcomp.service.client import NoService, NoWatch, ask
from loadcomp.system import access
from loadcomp.system.places import SYSTEM_CONFIG, SYSTEM_DATA

if TYPE_CHECKING:
    from drivers import PortSettings

Finding = tuple[Literal["ok", "warn", "FAIL"], str]

ROOM_FOR_A_SEASON, LEAST_ROOM = 1e9, 5e7


def doctor(
    data: DataOption,
    vessel: Annotated[Path, typer.Option(help="The vessel file.")] = SYSTEM_CONFIG / "vessel.toml",
    condition: Annotated[Path | None, typer.Option(help="Default: condition.toml beside the vessel.")] = None,
    sensors: Annotated[Path | None, typer.Option(help="Default: sensors.toml beside the vessel.")] = None,
) -> None:
    """Check the files, ports, permissions, clock and disk. Exit 1 if anything must be mended."""
    status: StatusDoc | None = None
    silence: NoService | None = None
    try:
        status = ask(data, requests.STATUS, timeout=8)
    except NoService as error:
        silence = error
    checks: dict[str, Callable[[], Iterator[Finding]]] = {
        "files": lambda: _files(vessel, condition, sensors, status),
        "service": lambda: _service(status, silence, is_installed=data.absolute() == SYSTEM_DATA),
        "folder": lambda: _folder(data, is_served=status is not None or isinstance(silence, NoWatch)),
        "logbook": lambda: _logbook(data),
        "clock": _clock,
    }
    levels = set()
    for name, check in checks.items():
        for level, text in _guarded(check):
            levels.add(level)
            print(f"{level:<5}{name:<8} {text}", flush=True)
    raise typer.Exit(int("FAIL" in levels))


def _guarded(check: Callable[[], Iterator[Finding]]) -> Iterator[Finding]:
    try:
        yield from check()
    except (LoadcompError, OSError) as error:
        yield "FAIL", str(error)


def _files(
    vessel_file: Path, condition: Path | None, sensors: Path | None, status: StatusDoc | None
) -> Iterator[Finding]:
    from loadcomp.loading.condition_file import read_condition
    from loadcomp.margins.assessment import Assessment
    from loadcomp.office.verification import verify
    from loadcomp.sensors.file import read_sensors
    from loadcomp.verdict.decide import decide
    from loadcomp.vessel.reader import read_vessel

    vessel = read_vessel(vessel_file)
    yield "ok", f"{vessel_file}: {vessel.name}"
    if wrong := sum(not each.agrees for each in verify(vessel)):
        yield "FAIL", f"{wrong} figures differ from her booklet. See them with: loadcomp verify"
    if status and status["vessel_data"] != vessel.source_files.fingerprint:
        yield "warn", "the running service has other vessel data. Restart it to use these files."
    if condition := condition or _if_there(vessel_file.with_name("condition.toml")):
        verdict = decide(Assessment(vessel, read_condition(condition, vessel))).outcome
        yield "ok" if verdict == "pass" else "warn", f"{condition}: reads, and its verdict is {verdict}"
    if sensors := sensors or _if_there(vessel_file.with_name("sensors.toml")):
        instruments = read_sensors(sensors, vessel)
        yield "ok", f"{sensors}: {len(instruments.bindings)} sensors on {len(instruments.ports)} ports"
        yield from (("warn", f"{each.label}: {each.note}") for each in instruments.bindings if each.note)
        live = {port["url"]: port for port in status["ports"]} if status else {}
        for port in instruments.ports:
            yield from _port(port, live.get(port.shown_url))


def _if_there(path: Path) -> Path | None:
    return path if path.exists() else None


def _port(port: "PortSettings", live: PortDoc | None) -> Iterator[Finding]:
    """A port is never opened here: that would take bytes from the service, or sound a horn."""
    from drivers.probe import why_unusable

    name = f'port "{port.id}"'
    if live:
        yield (
            ("FAIL", f"{name}: {live['fault']}")
            if live["fault"]
            else ("ok", f"{name}: {live['received']} messages")
        )
    elif port.scheme != "serial":
        yield "warn", f"{name}: not tried while no service runs. Try: loadcomp probe {port.shown_url}"
    elif why := why_unusable(port.url):
        yield "FAIL", f"{name}: {why}"
    else:
        yield "ok", f"{name}: {port.url} is there"
    if port.url.startswith(("/dev/ttyUSB", "/dev/ttyACM")):
        yield "warn", f"{name}: its number can change at any start. Use its name under /dev/serial/by-id."


def _service(status: StatusDoc | None, silence: NoService | None, is_installed: bool) -> Iterator[Finding]:
    """Before an installation, no service is expected."""
    if status is None:
        yield "FAIL" if is_installed or isinstance(silence, NoWatch) else "warn", str(silence)
        return
    yield "ok", f"it answers; her state is {status['state']}"
    for sensor in (each for each in status["sensors"] if each["stale"]):
        yield (
            "FAIL",
            f"{sensor['name']} is stale{': ' * bool(sensor['fault'])}{sensor['fault']}. Check its channel.",
        )
    for alert in (
        each for each in status["alerts"] if each["id"].startswith(("logbook", "watch", "clock", "file:"))
    ):
        yield "FAIL", alert["text"]


def _folder(data: Path, is_served: bool) -> Iterator[Finding]:
    nearest = next(folder for folder in (data.absolute(), *data.absolute().parents) if folder.exists())
    if not nearest.is_dir() or not (is_served or access.may_write(nearest)):
        yield "FAIL", f"{nearest}: is not a folder that you may write to. Run this as the service's user."
    elif nearest == data.absolute() and (command := access.how_to_close(data)):
        yield "warn", f"{data}: anyone may write here. Mend it with: {command}"
    else:
        yield "ok", f"{data}"
    free = shutil.disk_usage(nearest).free
    if free >= ROOM_FOR_A_SEASON:
        yield "ok", f"{free / 1e9:.1f} GB free on its disk"
    else:
        yield (
            "warn" if free >= LEAST_ROOM else "FAIL",
            f"only {free / 1e6:.0f} MB is free on its disk. Make room.",
        )


def _logbook(data: Path) -> Iterator[Finding]:
    from loadcomp.logbook import database, queries

    for aside in sorted(data.glob("logbook.corrupt-*.sqlite")):
        yield "warn", f"{aside} was set aside as corrupt. Keep it elsewhere, and check the disk."
    if not (data / database.FILE_NAME).exists():
        yield "ok", "none yet; the service will make one"
        return
    with database.open_for_reading(data) as db:
        result, state = db.execute("pragma quick_check(1)").fetchone()[0], queries.present_state(db)
    yield (
        ("ok", "it is sound") if result == "ok" else ("FAIL", f"it is damaged ({result}). Restore a backup.")
    )
    if state and database.seconds_of(state[0]) > time.time() + 60:
        yield "FAIL", f"its last record, {state[0]}, is later than the clock. Set the clock."


def _clock() -> Iterator[Finding]:
    from loadcomp.service.clock import EARLIEST_POSSIBLE

    now = time.strftime("%Y-%m-%d %H:%M UTC", time.gmtime())
    if time.time() < EARLIEST_POSSIBLE:
        yield "FAIL", f"it says {now}, which is in the past. Set it, and replace its battery."
    else:
        yield "ok", f"it says {now}; compare that with the GPS"
