"""Decides what goes into the logbook, and when."""

import math
import threading
from collections.abc import Callable
from pathlib import Path

from loadcomp.basics.display import duration
from loadcomp.loading.entries import Entry
from loadcomp.logbook import database, records
from loadcomp.logbook.records import Record
from loadcomp.logbook.writer import LogWriter
from loadcomp.monitor.declared import Memento
from loadcomp.monitor.monitor import Snapshot
from loadcomp.service.stored_state import Stored, keep_spare, sealed
from loadcomp.verdict.reasons import Priority, Reason
from loadcomp.vessel.model import Vessel

# The least time between rows, unless the state or the verdict changes or the crew makes an entry.
LIFT_EVERY, LEVELS_EVERY, WIND_EVERY = 1.0, 5.0, 60.0
STEADY_EVERY = 600.0
SAMPLE_EVERY, THIN_EVERY = 10.0, 3600.0


class Journal:
    def __init__(
        self,
        folder: Path,
        vessel: Vessel,
        memento: Callable[[], Memento],
        utc: Callable[[], float],
    ) -> None:
        self._folder, self._vessel, self._memento, self._utc = folder, vessel, memento, utc
        self.writer = LogWriter(folder, records.vessel(utc(), vessel))
        self._logged: Snapshot | None = None
        self._serial = 0
        self._sampled = self._thinned = -math.inf

    def start(self, stored: Stored | None) -> None:
        now = self._utc()
        self._serial = stored.serial if stored else 0
        self.writer.write(records.started(now, self._vessel))
        if stored:
            gap = stored.seconds_before(now)
            length = "an unknown time (the clock is wrong, or was)" if gap is None else duration(gap)
            self.event("gap", f"No watch was kept for {length}, since {stored.last_alive}")

    def stop(self) -> None:
        now = self._utc()
        self.writer.write_durably(records.event(now, "stop", "loadcomp stopped"), *self._state(now))
        self.writer.close()

    def event(self, kind: str, text: str) -> None:
        self.writer.write(records.event(self._utc(), kind, text))

    def faults(self) -> list[Reason]:
        found = []
        if self.writer.fault:
            text = f"The logbook cannot be written ({self.writer.fault}). The watch goes on"
            found.append(Reason("logbook", Priority.WARNING, text))
        if self.writer.damage:
            found.append(
                Reason("logbook:damage", Priority.WARNING, f"{self.writer.damage}. Check the loading")
            )
        return found

    def note(self, snapshot: Snapshot) -> None:
        utc, now = self._utc(), snapshot.time
        due, is_first = self._alerts(utc, snapshot), self._logged is None
        if self._is_assessment_due(snapshot):
            self._logged = snapshot
            due.append(records.assessment(utc, snapshot))
        if now - self._sampled >= SAMPLE_EVERY:
            self._sampled = now
            fresh = (view for view in snapshot.sensors if not view.is_stale)
            if readings := {view.binding.measures: round(view.value or 0.0, 2) for view in fresh}:
                due.append(records.sample(utc, readings))
        if now - self._thinned >= THIN_EVERY:
            self._thinned = now
            due.append(records.thinning(utc))
        if due or self._sampled == now:  # written even when nothing happens, to mark when a gap began
            due += self._state(utc)[: 2 if is_first else 1]
            self.writer.write(lambda db: [record(db) for record in due])

    def note_entries(
        self, entries: list[Entry], snapshot: Snapshot, *more: Record, device: str | None = None
    ) -> threading.Event:
        """The event is set once the entries and their result are on the disk."""
        utc, self._logged = self._utc(), snapshot
        return self.writer.write_durably(
            *(records.entry(utc, self._vessel, entry, device) for entry in entries),
            *self._alerts(utc, snapshot),
            records.assessment(utc, snapshot),
            *more,
            *self._state(utc),
        )

    def _alerts(self, utc: float, snapshot: Snapshot) -> list[Record]:
        if any(event.id == "logbook:damage" and event.what == "acknowledged" for event in snapshot.events):
            self.writer.damage = ""
        return [records.alert(utc, event, str(snapshot.verdict.state)) for event in snapshot.events]

    def _state(self, utc: float) -> tuple[Record, Record]:
        """For the logbook, and for the spare copy."""
        self._serial += 1
        memento = sealed(self._memento(), self._serial)
        return records.present_state(utc, memento), lambda _: keep_spare(
            self._folder, database.timestamp(utc), memento
        )

    def _is_assessment_due(self, snapshot: Snapshot) -> bool:
        if self._logged is None:
            return True
        new, old, waited = snapshot.assessment, self._logged.assessment, snapshot.time - self._logged.time
        if new == old and snapshot.verdict.state is self._logged.verdict.state:
            return waited >= (
                STEADY_EVERY if snapshot.measured.gm == self._logged.measured.gm else WIND_EVERY
            )
        if (snapshot.verdict.state, snapshot.verdict.outcome) != (
            self._logged.verdict.state,
            self._logged.verdict.outcome,
        ):
            return True
        if new.condition.lifts != old.condition.lifts:
            return waited >= LIFT_EVERY
        return waited >= (WIND_EVERY if new.condition == old.condition else LEVELS_EVERY)
