"""All that a watch starts from."""

from pathlib import Path
from typing import NamedTuple

from loadcomp.loading.condition import Condition
from loadcomp.loading.condition_file import read_condition
from loadcomp.monitor.sensors_file import Instruments, read_sensors
from loadcomp.vessel.model import Vessel
from loadcomp.vessel.reader import read_vessel


class Outfit(NamedTuple):
    vessel: Vessel
    start: Condition
    instruments: Instruments


def read_outfit(vessel_file: Path, condition_file: Path, sensors_file: Path | None) -> Outfit:
    vessel = read_vessel(vessel_file)
    start = read_condition(condition_file, vessel)
    return Outfit(vessel, start, read_sensors(sensors_file, vessel) if sensors_file else Instruments())
