"""The sensors file: the ports, what each channel measures, and the outputs."""

import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from drivers import PortSettings
from loadcomp.basics import file_fields
from loadcomp.basics.errors import InputError, unknown_name
from loadcomp.basics.file_fields import (
    Entries,
    Name,
    Seconds,
    Table,
    listing,
    require_unique,
    validate,
    within,
)
from loadcomp.basics.files import read_toml
from loadcomp.sensors.calibration import Calibration, Reads, calibration_for
from loadcomp.sensors.crane import check_sensors_fit
from loadcomp.sensors.kinds import ACCELERATION, KINDS, OF_A_CRANE, Kind
from loadcomp.vessel.model import Vessel, find
from loadcomp.vessel.plausibility import check_position


def _port_keys_are_known(table: Any) -> Any:
    for key in table if isinstance(table, dict) else ():
        if key not in PortSettings.model_fields:
            raise unknown_name("key", key, PortSettings.model_fields)
    return table


class SensorTable(Table):
    port: Name
    """The id of the port that it is on."""
    channel: Name
    """Its channel, as `loadcomp decode` names it."""
    measures: Name
    """One of `tank:ID`, `bilge:COMPARTMENT`, `load:GEAR`, `wind`, `roll`, `pitch`, `position`, `draft:aft`,
    `draft:mid`, `draft:fwd`, `heading`, `rate_of_turn`, `acceleration`, `air_temperature`, `sea_temperature`,
    `opening:ID`, `valve:ID`, `float:COMPARTMENT`, `slew:GEAR`, `luff:GEAR` or `extension:GEAR`."""
    source: Annotated[Name, BeforeValidator(str, json_schema_input_type=str | int)] | None = None
    """The talker, bus address or NMEA 2000 NAME (16 hex digits) to listen to. Default: the first one heard."""
    quantity: Name | None = None
    """Which to use where the channel carries several, as `loadcomp decode` names them. Default: the most
    fitting."""
    fallback: bool = False
    """Whether this is a second sensor for the same thing, used while the first is stale."""
    max_age: Annotated[Seconds, Field(gt=0, le=3600)] | None = None
    """It is stale after this long with no reading. Default: by kind."""
    smoothing: Annotated[Seconds, Field(le=600)] | None = None
    """The time over which readings are smoothed; 0 for none. Default: by kind."""
    sign: Literal[1, -1] = 1
    """-1 if it reads the wrong way round."""
    scale: float = 1.0
    """The value is `sign` × `scale` × reading + `offset`."""
    offset: Any = 0
    """Added to the value. Unit: that of the value."""
    unit: Name | None = None
    """The unit of a channel that gives a bare figure, such as `"mm"` or `"kg"`."""
    table: Entries[Annotated[tuple[float, Any], listing("reading", "value")]] = ()
    """In place of `scale` and `unit`: `[[reading, value], ...]`, such as `[[4, 0], [20, "3 m"]]`. Unit: that
    of the value."""
    range: Annotated[tuple[Any, Any], listing("least", "greatest")] | None = None
    """The plausible values, `[least, greatest]`. A value outside is unknown. Unit: that of the value.
    Default: by kind."""
    axis: Literal["roll", "pitch"] | None = None
    """For an inclinometer mounted crosswise: which of its axes to read."""
    reads: Reads | None = None
    """What a tank sender reads. Default: `"volume"`."""
    position: file_fields.Position | None = None
    """Where a tank sender or draft sensor is, `[x, y, z]`, to correct it for heel and trim."""
    dead_band: Any = None
    """Within this, a tank counts as full or empty, and a hook as empty. Unit: % or a weight. Default: 2 %;
    bilge 0.5 %; hook 50 kg."""
    height: file_fields.Size | None = None
    """Above the baseline: an anemometer's, to reduce its wind to the rule's height; or an accelerometer's, which
    is not used without it."""
    pendulum_height: file_fields.Size | None = None
    """For a roll sensor with no gyro: its height above the baseline, so that its overshoot is taken off."""
    on_means: Literal["open", "shut", "wet", "dry"] | None = None
    """What it means when a switch is on, or sends 1. A door, hatch or valve needs it. Default: `"wet"` for a
    float."""


class OutputTable(Table):
    port: Name
    """The id of the port that it is on."""
    kind: Literal["line", "coil", "nmea", "signalk"]
    """A serial control line, a Modbus coil, NMEA `ALR` sentences, or a Signal K notification."""
    line: Literal["dtr", "rts"] = "dtr"
    """For a line: which one."""
    device: Annotated[int, Field(ge=1, le=247)] = 1
    """For a coil: the address of the Modbus device."""
    coil: Annotated[int, Field(ge=0, le=0xFFFF)] = 0
    """For a coil: its address."""
    acts_as: Literal["horn", "beacon"] = "horn"
    """A horn stops when the alert is acknowledged or silenced. A beacon shows while the alert stands."""
    priority: Literal["caution", "warning", "alarm"] = "warning"
    """The least priority that sets it off."""


class SensorsFile(Table):
    format: int
    """The version of the file format."""
    recording_mb: Annotated[float, Field(ge=0, le=10_000)] = 50
    """How much of the newest raw data is kept; 0 for none. Unit: MB."""
    ports: Annotated[
        tuple[Annotated[PortSettings, BeforeValidator(_port_keys_are_known)], ...], Field(max_length=64)
    ] = ()
    """The connections to her instruments."""
    sensors: Entries[SensorTable] = ()
    """What each channel measures."""
    outputs: Entries[OutputTable] = ()
    """Horns, beacons and alarm messages. There are none unless listed."""


@dataclass(frozen=True)
class Binding:
    """One channel of one port, bound to what it measures."""

    measures: str
    kind: Kind
    target: str  # the tank or the gear
    label: str
    port: str
    channel: str
    source: str | None
    is_fallback: bool
    max_age: float
    smoothing: float
    calibration: Calibration
    height: float | None  # of an anemometer or an accelerometer, above the baseline
    pendulum_height: float | None
    note: str  # on a setting that is doubtful, but need not stop the watch


@dataclass(frozen=True)
class Instruments:
    ports: tuple[PortSettings, ...] = ()
    bindings: tuple[Binding, ...] = ()
    outputs: tuple[OutputTable, ...] = ()
    recording_bytes: int = 0


def read_sensors(path: str | os.PathLike[str], vessel: Vessel) -> Instruments:
    document = read_toml(Path(path))
    with within(path):
        return instruments_from(document, vessel)


def read_ports(path: Path) -> tuple[PortSettings, ...]:
    """The ports alone, which need no vessel."""
    document = read_toml(path)
    with within(path):
        return validate(SensorsFile, document, "metric").ports


def read_what_fits(path: Path, vessel: Vessel | None) -> Instruments:
    """Of a file with faults: its ports and outputs if all those are right, and each sensor that is."""
    try:
        document = read_toml(path)
        wired = _ports_and_outputs(validate(SensorsFile, document | {"sensors": []}, "metric"))
    except InputError:
        return Instruments()
    if vessel is None or not isinstance(listed := document.get("sensors"), list):
        return wired
    tables, bindings = list[SensorTable](), []
    for each in listed:
        with suppress(InputError):
            tables += validate(
                SensorsFile, {"format": document["format"], "sensors": [each]}, vessel.units
            ).sensors
    for table in tables:
        with suppress(InputError):
            bindings.append(_bound(table, vessel, tables, wired))
    return replace(wired, bindings=tuple(each for each in bindings if _has_one_main(each, bindings)))


def instruments_from(document: dict[str, Any], vessel: Vessel) -> Instruments:
    file = validate(SensorsFile, document, vessel.units)
    wired = _ports_and_outputs(file)
    bindings = tuple(_bound(table, vessel, file.sensors, wired) for table in file.sensors)
    for binding in bindings:
        if not _has_one_main(binding, bindings):
            raise InputError(
                f'sensor "{binding.measures}": needs one entry, and at most one more with fallback = true.'
            )
    return replace(wired, bindings=bindings)


def _ports_and_outputs(file: SensorsFile) -> Instruments:
    require_unique("port", (port.id for port in file.ports))
    require_unique("url", (port.shown_url for port in file.ports))
    for number, output in enumerate(file.outputs, start=1):
        with within(f"output {number}"):
            _check_output(output, _port(output.port, file.ports))
    return Instruments(file.ports, (), file.outputs, round(file.recording_mb * 1e6))


def _bound(table: SensorTable, vessel: Vessel, every: Sequence[SensorTable], wired: Instruments) -> Binding:
    with within(f'sensor "{table.measures}"'):
        _port(table.port, wired.ports)
        return _binding(table, vessel, every)


def _has_one_main(binding: Binding, every: Sequence[Binding]) -> bool:
    are_fallbacks = sorted(each.is_fallback for each in every if each.measures == binding.measures)
    return are_fallbacks in ([False], [False, True])


def _port(name: str, ports: Sequence[PortSettings]) -> PortSettings:
    if not ports:
        raise InputError(f'there is no port "{name}". Add it under [[ports]].')
    return find("port", name, {port.id: port for port in ports})


def _name_and_target(table: SensorTable) -> tuple[str, str]:
    name, _, target = table.measures.partition(":")
    return name.strip().lower(), target.strip()


def _binding(table: SensorTable, vessel: Vessel, every: Sequence[SensorTable]) -> Binding:
    name, target = _name_and_target(table)
    kind = find("kind of sensor", name, KINDS)
    label = kind.label(vessel, target)
    if kind in OF_A_CRANE:
        parts = {part for part, gear in map(_name_and_target, every) if gear == target}
        check_sensors_fit(vessel.gear[target], parts, vessel.display)
    for key in table.model_fields_set & {
        "axis",
        "reads",
        "position",
        "dead_band",
        "height",
        "pendulum_height",
        "on_means",
    } - set(kind.own_keys):
        raise InputError(f"{key} has no meaning for a {kind.name} sensor. Remove it.")
    if table.position:
        check_position("position", table.position, vessel.dimensions, vessel.display)
    height, note = table.height, ""
    if kind is ACCELERATION:
        note = "" if height else "it is not used for GM until its height is given"
    elif height is not None and height < vessel.dimensions.depth:
        shown = vessel.display.length(height)
        height, note = None, f'its height of {shown} is below her deck, and is not used; write it like "11 m"'
    keys = {"sign", "scale", "offset", "unit", "table", "range", "axis", "reads", "position", "dead_band"}
    keys |= {"quantity", "on_means"}
    return Binding(
        measures=f"{kind.name}:{target}" if target else kind.name,
        kind=kind,
        target=target,
        label=label,
        port=table.port,
        channel=table.channel,
        source=table.source,
        is_fallback=table.fallback,
        max_age=table.max_age or kind.max_age,
        smoothing=kind.smoothing if table.smoothing is None else table.smoothing,
        calibration=calibration_for(vessel, kind, target, **{key: getattr(table, key) for key in keys}),
        height=height,
        pendulum_height=table.pendulum_height,
        note=note,
    )


def _check_output(output: OutputTable, port: PortSettings) -> None:
    if output.kind == "line" and port.scheme != "serial":
        raise InputError(f'port "{port.id}" has no control lines. Use a serial port.')
    if output.kind == "coil" and port.protocol != "modbus":
        raise InputError(f'port "{port.id}" has no coils. Use a port with protocol = "modbus".')
    if output.kind == "signalk" and not port.is_signalk_stream:
        raise InputError(f'port "{port.id}" cannot carry notifications. Use ws:// with protocol = "signalk".')
    if output.kind == "nmea" and port.protocol != "nmea0183":
        raise InputError(f'port "{port.id}" cannot carry ALR. Use a port with protocol = "nmea0183".')
    if output.kind == "nmea" and port.scheme == "udp" and not port.send_to:
        raise InputError(f'port "{port.id}" only listens. Give it send_to = "host:port".')
