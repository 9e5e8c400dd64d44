"""`loadcomp calibrate`: zero an inclinometer and confirm its sign, or tare a load cell, step by step."""

import math
import statistics
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from loadcomp.basics import units
from loadcomp.basics.errors import InputError, LoadcompError, unknown_name
from loadcomp.basics.files import LARGEST_TEXT_FILE, decode_text, read_bytes
from loadcomp.cli.common import DataOption, write_file

if TYPE_CHECKING:
    from drivers import PortSettings, Reading
    from loadcomp.sensors.file import Binding
    from loadcomp.vessel.model import Vessel

Measure = Callable[[], tuple[float, float]]  # the mean before sign and offset, and its uncertainty
Keys = dict[str, object]

LEAST_SAMPLES = 5
LEAST_TILT = 0.3
_TILTS = {"roll": ("heel", "to starboard"), "pitch": ("trim", "by the stern")}


def calibrate(
    measures: Annotated[str, typer.Argument(help="roll, pitch or load:GEAR.", show_default=False)],
    vessel: Annotated[Path, typer.Option(help="The vessel file.", show_default=False)],
    sensors: Annotated[Path, typer.Option(help="The sensors file, which is updated if you agree.")],
    data: DataOption,
    seconds: Annotated[
        float, typer.Option(min=0.1, max=600, help="How long each reading is averaged.")
    ] = 20.0,
    fallback: Annotated[bool, typer.Option("--fallback", help="Calibrate the fallback source.")] = False,
) -> None:
    """Zero an inclinometer and confirm its sign, or tare a load cell. Stop the service first."""
    from loadcomp.sensors.file import read_sensors
    from loadcomp.vessel.reader import read_vessel

    boat = read_vessel(vessel)
    instruments = read_sensors(sensors, boat)
    choices = {
        each.measures: index
        for index, each in enumerate(instruments.bindings)
        if each.kind.name in ("roll", "pitch", "load") and each.is_fallback == fallback
    }
    if not choices:
        raise InputError(
            f"{sensors}: has no such inclinometer or load cell. Add its [[sensors]] entry first."
        )
    if measures not in choices:
        raise unknown_name("inclinometer or load cell", measures, choices)
    binding = instruments.bindings[choices[measures]]
    port = next(each for each in instruments.ports if each.id == binding.port)

    def measure() -> tuple[float, float]:
        print(f"Reading for {seconds:g} s ...")
        return _average(port, binding, seconds, data)

    keys = _tare(boat, binding, measure) if binding.kind.name == "load" else _zero(binding, measure)
    print(
        f'\nFor measures = "{measures}":',
        *(f"  {key} = {value!r}".replace("'", '"') for key, value in keys.items()),
        sep="\n",
    )
    if typer.confirm(f"Write this into {sensors}?", default=True):
        _update_file(sensors, choices[measures], keys)
        print("It takes effect when the service next starts.")


def _ready(instruction: str) -> None:
    typer.prompt(f"{instruction} Then press Enter", default="", show_default=False, prompt_suffix=" ")


def _zero(binding: "Binding", measure: Measure) -> Keys:
    from loadcomp.sensors.navigation import signed

    angle, way = _TILTS[binding.kind.name]
    print("Lie alongside in still water, with slack lines and nothing hanging.")
    true = typer.prompt(
        f"Her real {angle} {way} in degrees, by her marks or a level", default=0.0, type=float
    )
    if not abs(true) < 30:
        raise InputError(f"{true}° is not an angle at which to zero a sensor. Bring her nearer to upright.")
    level, level_error = measure()
    _ready(f"Now {angle} her {way} by half a degree or more, by shifting a weight or swinging a load.")
    tilted, tilted_error = measure()
    change = signed(tilted - level)
    if abs(change) < max(LEAST_TILT, 3 * math.hypot(level_error, tilted_error)):
        raise LoadcompError(
            f"The reading moved by only {abs(change):.2f}°, so its sign is not confirmed and nothing was changed. "
            'Use a larger weight. If the sensor is mounted crosswise, give it axis = "pitch" or "roll".'
        )
    sign = 1 if change > 0 else -1
    print(
        f"It moved by {abs(change):.2f}°, {'the right way' if sign > 0 else 'the wrong way: it is inverted'}."
    )
    return {"sign": sign, "offset": round(signed(true - sign * level), 2) + 0.0}


def _tare(vessel: "Vessel", binding: "Binding", measure: Measure) -> Keys:
    gain, unit = binding.calibration.gain, vessel.display.weight_unit
    _ready("Let the hook hang free and empty.")
    empty, error = measure()
    keys: Keys = {}
    factor = math.copysign(1.0, gain)
    known = typer.prompt(
        f'To check its scale, hang a known weight and type it ("2000 {unit}"); or Enter',
        "",
        show_default=False,
    )
    if known.strip():
        weight = units.parse(
            f"{known} {unit}" if known.strip()[-1].isdigit() else known, units.WEIGHT, vessel.units
        )
        change = measure()[0] - empty
        if weight <= 0 or abs(change) < max(10 * error, 0.05 * weight):
            raise LoadcompError(
                "The reading hardly moved under that weight. Nothing was changed: check the channel."
            )
        print(f"It read {vessel.display.weight(abs(change))} for {vessel.display.weight(weight)}.")
        keys["sign"] = 1 if change > 0 else -1
        factor = math.copysign(1.0, change) if binding.calibration.table else weight / change
        keys |= {} if binding.calibration.table else {"scale": round(abs(factor * gain), 6)}
    return keys | {"offset": f"{-factor * empty * 1000 + 0.0:.1f} kg"}


def _average(settings: "PortSettings", binding: "Binding", seconds: float, data: Path) -> tuple[float, float]:
    from drivers import Login, Port
    from loadcomp.sensors.calibration import Implausible
    from loadcomp.sensors.navigation import signed
    from loadcomp.sensors.senders import Senders

    calibration = binding.calibration
    plain = replace(calibration, gain=abs(calibration.gain), offset=0.0, plausible=(-math.inf, math.inf))
    senders, faults = Senders(binding), [""]
    values: list[tuple[float, float]] = []

    def take(_: str, readings: list["Reading"]) -> None:
        for each in readings:
            is_ours = each.channel.lower() == binding.channel.lower() and each.quantity in plain.quantities
            if is_ours and each.value is not None:
                try:
                    value, now = plain.value(each, each.value), time.monotonic()
                    values.extend([(now, value)] * senders.hear(each, value, now))
                except Implausible as fault:
                    faults.append(str(fault))

    port, started = Port(settings, take, login=Login(data)), time.monotonic()
    port.start()
    time.sleep(seconds)
    fault = port.status.fault or faults[-1]
    port.stop()
    # What waited in the port's buffer is from before she was moved.
    fresh = [value for heard, value in values if heard > started + 0.1 * seconds]
    if len(fresh) < LEAST_SAMPLES:
        cause = fault or f'{len(fresh)} readings came on channel "{binding.channel}"'
        if fresh and not fault:
            raise LoadcompError(f"{binding.label}: only {cause}. Give more --seconds.")
        raise LoadcompError(f"{binding.label}: {cause}. Stop the service, and check it with: loadcomp probe")
    if calibration.wraps:  # one mounted upside down reads to both sides of 180°
        fresh = [fresh[0] + signed(value - fresh[0]) for value in fresh]
    middle = statistics.median(fresh)
    spread = statistics.median(abs(value - middle) for value in fresh)
    sound = [value for value in fresh if abs(value - middle) <= 6 * spread]
    return statistics.fmean(sound), statistics.pstdev(sound) / math.sqrt(min(len(sound), max(1.0, seconds)))


def _update_file(path: Path, index: int, keys: Keys) -> None:
    """Comments and layout are kept, and so is a copy of the file as it was."""
    import tomlkit

    text = decode_text(read_bytes(path, LARGEST_TEXT_FILE), path)
    document = tomlkit.parse(text)
    document["sensors"][index].update(keys)
    write_file(path.with_name(f"{path.name}.bak"), text)
    write_file(path, tomlkit.dumps(document))
