"""Reads her three files for the service, which goes on with as much of them as is sound."""

from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from loadcomp.basics.errors import LoadcompError
from loadcomp.loading.condition import Condition
from loadcomp.loading.condition_file import read_condition
from loadcomp.monitor.installation import Installation
from loadcomp.sensors.file import Instruments, read_sensors, read_what_fits
from loadcomp.verdict.reasons import Bearing, Priority, Reason
from loadcomp.vessel.model import Vessel
from loadcomp.vessel.reader import read_vessel


class Unreadable(NamedTuple):
    """A file without which no watch can be kept."""

    kind: str
    fault: str
    instruments: Instruments  # for the horn


class HerFiles(NamedTuple):
    vessel: Path
    condition: Path
    sensors: Path | None

    def read(self, has_loading: bool) -> Installation | Unreadable:
        """`has_loading` is whether the data folder knows what is aboard, so that the condition file is not needed."""
        try:
            vessel = read_vessel(self.vessel)
        except LoadcompError as error:
            return Unreadable("vessel", str(error), self._what_fits(None))
        instruments, start, faults = Instruments(), Condition(), []
        try:
            instruments = read_sensors(self.sensors, vessel) if self.sensors else instruments
        except LoadcompError as error:
            instruments = self._what_fits(vessel)
            text = f"{'Some' if instruments.bindings else 'Her'} sensors are not read. {_in_short(error, self.sensors)}"
            faults.append(Reason("file:sensors", Priority.WARNING, text, Bearing.UNTRUSTED))
        try:
            start = read_condition(self.condition, vessel)
        except LoadcompError as error:
            if not has_loading:
                return Unreadable("condition", str(error), instruments)
            text = f"Her starting condition has a fault. {_in_short(error, self.condition)}"
            faults.append(Reason("file:condition", Priority.CAUTION, text))
        return Installation(vessel, start, instruments, tuple(faults))

    def _what_fits(self, vessel: Vessel | None) -> Instruments:
        return read_what_fits(self.sensors, vessel) if self.sensors else Instruments()

    def stamps(self) -> list[object]:
        """They change when a file is saved."""
        stamps: list[object] = []
        for path in filter(None, self):
            with suppress(OSError):
                stamps.append((path, (stat := path.stat()).st_mtime_ns, stat.st_ctime_ns, stat.st_size))
        return stamps


def faults_in(found: Installation | Unreadable) -> list[str]:
    return [found.fault] if isinstance(found, Unreadable) else [each.text for each in found.faults]


def _in_short(error: LoadcompError, file: Path | None) -> str:
    """For the banner."""
    first = str(error).replace(str(file), file.name if file else "").partition("\n")[0]
    return f"{first.partition('. ')[0].rstrip('.')}. Run loadcomp doctor"
