"""The loop that keeps watch: it takes what has come in, updates the monitor, and passes the result on."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from loadcomp.basics.errors import InputError, LoadcompError
from loadcomp.basics.right_of_way import right_of_way
from loadcomp.loading.entries import Entry
from loadcomp.logbook.records import Record
from loadcomp.margins.advice import Action, advise
from loadcomp.margins.assessment import Assessment
from loadcomp.margins.gauges import State
from loadcomp.margins.verification import verify
from loadcomp.monitor.alerts import Concern, Priority
from loadcomp.monitor.monitor import Monitor, Snapshot
from loadcomp.monitor.outfit import Outfit
from loadcomp.service.background import Background
from loadcomp.service.details import Detailer
from loadcomp.service.journal import Journal, stored_state
from loadcomp.service.memory import HeapTrimmer
from loadcomp.service.slow_rules import SlowRules
from loadcomp.service.wiring import Wiring
from loadcomp.vessel.model import Vessel

IDLE_TICK = 0.25
SHORTEST_TICK = 0.03
# With no update for this long, the last one is no longer shown as the truth.
STALLED_AFTER = 3.0
DISK_PATIENCE = 5.0

_log = logging.getLogger(__name__)


class Watch:
    def __init__(
        self,
        outfit: Outfit,
        folder: Path,
        resume: bool = True,
        clock: Callable[[], float] = time.monotonic,
        utc: Callable[[], float] = time.time,
    ) -> None:
        vessel, start, instruments = outfit
        self.vessel, self.folder, self.clock, self.utc = vessel, folder, clock, utc
        self.monitor = Monitor(vessel, instruments.bindings, start, clock())
        stored = stored_state(folder)
        if stored and resume:
            self._restore(stored[1])
        self.monitor.warm_up(clock)
        self._mismatch = _mismatch_with_booklet(vessel)
        self._slow_rules = SlowRules(self.monitor)
        self.updated_at = time.monotonic()
        self._lock = threading.Lock()
        self.wiring = Wiring(instruments, folder, clock)
        self.journal = Journal(folder, vessel, self.monitor.memento, clock, utc)
        self.journal.start(stored[0] if stored else None)
        self._adviser: Background[Assessment, list[Action]] = Background("advice", _advise, rest=0.5)
        self.detailer, self._heap = Detailer(), HeapTrimmer()
        self.snapshot = self._update()
        self.journal.note(self.snapshot)

    def _restore(self, memento: dict[str, object]) -> None:
        try:
            self.monitor.restore(memento, self.clock())
        except InputError as error:
            raise LoadcompError(
                f"{self.folder}: the stored condition no longer fits the vessel file: {error}\n"
                "Put the vessel file back, or add --fresh to start from the condition file. The log is kept."
            ) from None

    def run(self, stopping: threading.Event, on_update: Callable[[], None]) -> None:
        """However fast readings come, each update takes all that has arrived, so no backlog can form."""
        while not stopping.is_set():
            self.wiring.has_news.wait(IDLE_TICK)
            self.wiring.has_news.clear()
            try:
                self.step()
            except Exception:  # the snapshot then grows old, which screens, horns and the watchdog all notice
                _log.exception("an update failed")
                stopping.wait(1.0)
            else:
                on_update()
            time.sleep(SHORTEST_TICK)

    def step(self) -> None:
        with self._lock, right_of_way():
            self.journal.note(self._update())
        self._heap.tick(self.clock())

    def close(self) -> None:
        self._adviser.stop()
        self.detailer.stop()
        self._slow_rules.stop()
        with self._lock:
            self.journal.stop()

    @property
    def is_stalled(self) -> bool:
        return time.monotonic() - self.updated_at > STALLED_AFTER

    @contextmanager
    def entering(self, entries: list[Entry], *more: Record) -> Iterator[Monitor]:
        """For a change by the crew. It returns once the change is in the state and on the disk."""
        with self._lock, right_of_way():
            yield self.monitor
            on_disk = self.journal.note_entries(entries, self._update(), *more)
        if not on_disk.wait(DISK_PATIENCE):
            raise LoadcompError(
                f"The entry is in use, but is not yet on the disk ({self.journal.writer.fault or 'it is slow'}). "
                "It will be written when the logbook can be; until then a restart would lose it."
            )

    def respond_to_alerts(self, silence: bool, only: str | None = None) -> None:
        """Does not wait for the disk: a horn must stop at once, even when the disk is what it sounds for."""
        with self._lock:
            if silence:
                self.monitor.alerts.silence(self.clock())
            else:
                self.monitor.alerts.acknowledge(only)
            self.journal.note(self._update())

    def actions(self, snapshot: Snapshot) -> list[Action] | None:
        """None while they are being worked out. Advice for another state of affairs is never shown."""
        if snapshot.state < State.CAUTION:
            return []
        if (latest := self._adviser.latest) and _situation(latest[0]) == _situation(snapshot.assessment):
            return latest[1]
        return None

    def _update(self) -> Snapshot:
        for port, heard, readings in self.wiring.take_readings():
            self.monitor.feed(port, readings, heard)
            for reading in readings:
                if name := self.wiring.acknowledged_by(port, reading):
                    self.monitor.alerts.acknowledge(name)
        now = self.clock()
        self._slow_rules.deliver()
        snapshot = self.monitor.update(
            now, [*self.journal.faults(now), *self.wiring.faults(now), *self._mismatch], self.utc()
        )
        self._slow_rules.follow(snapshot)
        self.snapshot, self.updated_at = snapshot, time.monotonic()
        self.wiring.drive_outputs(snapshot)
        if snapshot.state >= State.CAUTION:
            self._adviser.ask(snapshot.assessment)
        return snapshot


def _mismatch_with_booklet(vessel: Vessel) -> list[Concern]:
    if not (wrong := [each for each in verify(vessel) if not each.agrees]):
        return []
    text = f"Results differ from her booklet ({wrong[0].condition}: {wrong[0].figure}). Run loadcomp verify"
    return [Concern("verify", Priority.WARNING, text)]


def _advise(assessment: Assessment) -> list[Action]:
    return advise(assessment, at_least=State.CAUTION)


def _situation(assessment: Assessment) -> object:
    """What advice depends on, apart from the figures that sensors keep nudging."""
    condition = assessment.condition
    slack = {each.tank: each.share < 1 or each.assume_slack for each in condition.tanks}
    lifts = [(lift.gear, lift.tip, lift.angle) for lift in condition.hanging]
    return (
        slack,
        lifts,
        condition.open_valves,
        condition.shut_openings,
        condition.weights,
        condition.pots,
        condition.ice,
    )
