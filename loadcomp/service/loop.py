"""The loop that keeps watch: it takes what has come in, updates the monitor, and passes the result on."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path

from loadcomp.basics.errors import LoadcompError
from loadcomp.loading.entries import Entry
from loadcomp.logbook.records import Record
from loadcomp.margins.assessment import Assessment
from loadcomp.margins.gauges import State
from loadcomp.monitor.alerts import Alert
from loadcomp.monitor.declared import Memento
from loadcomp.monitor.installation import Installation
from loadcomp.monitor.monitor import Monitor, Snapshot
from loadcomp.office.verification import verify
from loadcomp.planning.advice import Action, advise
from loadcomp.service.background import Background
from loadcomp.service.clock import Clock
from loadcomp.service.details import Detailer
from loadcomp.service.journal import Journal
from loadcomp.service.outputs import Standing
from loadcomp.service.stored_state import latest, resumed
from loadcomp.service.swing import SwingMapper
from loadcomp.service.trips import TripKeeper
from loadcomp.service.wiring import Wiring
from loadcomp.system.memory import HeapTrimmer
from loadcomp.verdict.decide import Evidence, decide
from loadcomp.verdict.reasons import Bearing, Priority, Reason
from loadcomp.vessel.model import Vessel

IDLE_TICK = 0.25
SHORTEST_TICK = 0.03
# With no update for this long, the last one is no longer shown as the truth.
STALLED_AFTER = 3.0
DISK_PATIENCE = 5.0

_STALLED = Reason("watch", Priority.ALARM, "The watch has stalled: these figures are old", Bearing.UNTRUSTED)
_SHAPE_ADVICE = set(Bearing) - {Bearing.PAST_A_LIMIT, Bearing.NOTICE}
_Predicament = tuple[Assessment, Evidence]

_log = logging.getLogger(__name__)


class ServiceLoop:
    def __init__(
        self,
        installation: Installation,
        folder: Path,
        resume: bool = True,
        clock: Callable[[], float] = time.monotonic,
        utc: Callable[[], float] = time.time,
    ) -> None:
        vessel, start, instruments, faults = installation
        self.vessel, self.folder, self.clock, self.utc = vessel, folder, clock, Clock(utc, clock)
        new_monitor = partial(Monitor, vessel, instruments.bindings, start, clock())
        self.monitor, stored = (
            resumed(folder, new_monitor, clock(), utc()) if resume else (new_monitor(), latest(folder))
        )
        self.monitor.warm_up(clock)
        self._in_her_files = *faults, *_mismatch_with_booklet(vessel)
        if resume and stored and (away := stored.seconds_before(utc())) is not None:
            self.utc.resume(stored.clock_error, away, bool(stored.memento.get("gps_astray")))
        self.updated_at = time.monotonic()
        self._lock = threading.Lock()
        self.wiring = Wiring(instruments, folder, clock)
        self.journal = Journal(folder, vessel, self._memento, self.utc)
        self.journal.start(stored)
        self._adviser: Background[_Predicament, list[Action]] = Background(
            "advice", lambda asked: advise(*asked), rest=0.5
        )
        self.detailer, self._heap = Detailer(), HeapTrimmer()
        self.swing_mapper = SwingMapper()
        self.trips = TripKeeper(vessel, folder, self.monitor.spray, self._lock.locked)
        self.snapshot = self._update()
        self.journal.note(self.snapshot)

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
        with self._lock:
            self.journal.note(self._update())
        self._heap.tick(self.clock())

    def close(self) -> None:
        self._adviser.stop()
        self.detailer.stop()
        self.swing_mapper.stop()
        self.trips.stop()
        with self._lock:
            self.journal.stop()

    @property
    def is_stalled(self) -> bool:
        return time.monotonic() - self.updated_at > STALLED_AFTER

    @property
    def late(self) -> float:
        return max(0.0, time.monotonic() - self.updated_at - IDLE_TICK - SHORTEST_TICK)

    def present(self) -> Snapshot:
        """What every answer starts from: the last snapshot, which is in doubt if the watch has stalled."""
        snapshot = self.snapshot
        if not self.is_stalled:
            return snapshot
        evidence = replace(snapshot.evidence, reasons=(_STALLED, *snapshot.evidence.reasons))
        alerts = Alert(_STALLED, since=0.0), *snapshot.alerts
        return replace(
            snapshot, evidence=evidence, verdict=decide(snapshot.assessment, evidence), alerts=alerts
        )

    @contextmanager
    def entering(self, entries: list[Entry], *more: Record, device: str | None = None) -> Iterator[Monitor]:
        """For a change by the crew. It returns once the change is in the state and on the disk."""
        with self._lock:
            yield self.monitor
            on_disk = self.journal.note_entries(entries, self._update(), *more, device=device)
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
        if snapshot.verdict.state < State.CAUTION:
            return []
        if (latest := self._adviser.latest) and _situation(*latest[0]) == _situation(*_predicament(snapshot)):
            return latest[1]
        return None

    def _memento(self) -> Memento:
        return self.monitor.memento() | {"clock_error": self.utc.error, "gps_astray": self.utc.is_gps_astray}

    def _keep_time(self, now: float) -> None:
        for jump in filter(
            None, (self.utc.note_jump(), self.utc.follow_gps(self.monitor.bank.gps_time(now)))
        ):
            self.journal.event("clock", jump.text)
            self.monitor.aboard.calendar.correct(jump.missed, jump.counted)
        self.monitor.bank.dates_have_agreed |= self.utc.is_gps_astray

    def _update(self) -> Snapshot:
        for port, heard, readings in self.wiring.take_readings():
            self.monitor.feed(port, readings, heard)
            for reading in readings:
                if name := self.wiring.acknowledged_by(port, reading):
                    self.monitor.alerts.acknowledge(name)
        now = self.clock()
        self._keep_time(now)
        faults = *self.journal.faults(), *self.utc.faults(), *self.wiring.faults(now), *self._in_her_files
        snapshot = self.monitor.update(now, faults, self.utc.if_known())
        self.snapshot, self.updated_at = snapshot, time.monotonic()
        self.wiring.drive_outputs(Standing(now, snapshot.alerts, snapshot.verdict))
        self.trips.follow(snapshot, self.utc())
        if snapshot.verdict.state >= State.CAUTION:
            self._adviser.ask(_predicament(snapshot))
        return snapshot


def _mismatch_with_booklet(vessel: Vessel) -> list[Reason]:
    if not (wrong := [each for each in verify(vessel) if not each.agrees]):
        return []
    text = f"Results differ from her booklet ({wrong[0].condition}: {wrong[0].figure}). Run loadcomp verify"
    return [Reason("verify", Priority.WARNING, text, Bearing.UNTRUSTED)]


def _predicament(snapshot: Snapshot) -> _Predicament:
    """The words of a reason change from moment to moment, and advice does not depend on them."""
    reasons = (replace(each, text="") for each in snapshot.verdict.reasons if each.bearing in _SHAPE_ADVICE)
    return snapshot.assessment, Evidence(tuple(reasons))


def _situation(assessment: Assessment, evidence: Evidence) -> object:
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
        condition.catch,
        {each.bearing for each in evidence.reasons} - {Bearing.NEAR_A_LIMIT},
    )
