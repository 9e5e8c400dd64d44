"""All that a watch starts from."""

from pathlib import Path
from typing import NamedTuple

from loadcomp.loading.condition import Condition
from loadcomp.loading.condition_file import read_condition
from loadcomp.sensors.file import Instruments, read_sensors
from loadcomp.verdict.reasons import Reason
from loadcomp.vessel.model import Vessel
from loadcomp.vessel.reader import read_vessel


class Installation(NamedTuple):
    vessel: Vessel
    start: Condition
    instruments: Instruments
    faults: tuple[Reason, ...] = ()  # in the files, for what has had to be left out

    def unplugged(self) -> "Installation":
        """With her sensors, but no port to open and no horn to sound."""
        return self._replace(instruments=Instruments(bindings=self.instruments.bindings))


def read_installation(vessel_file: Path, condition_file: Path, sensors_file: Path | None) -> Installation:
    vessel = read_vessel(vessel_file)
    start = read_condition(condition_file, vessel)
    return Installation(vessel, start, read_sensors(sensors_file, vessel) if sensors_file else Instruments())
