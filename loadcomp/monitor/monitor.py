"""The watch itself: readings and entries in, a snapshot of her state out."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from drivers import Reading
from loadcomp.loading.condition import Condition
from loadcomp.loading.entries import Entry
from loadcomp.margins import gauges
from loadcomp.margins.assessment import Assessment, SlowFindings, assess
from loadcomp.margins.gauges import State
from loadcomp.measuring.measured import Measured
from loadcomp.monitor import comparison, concerns
from loadcomp.monitor.aboard import Aboard
from loadcomp.monitor.alerts import Alert, AlertBook, AlertEvent, Concern, Priority, Relapses
from loadcomp.monitor.declared import Declared
from loadcomp.monitor.lookout import Lookout, Watched, with_ice_outlook
from loadcomp.monitor.panel import Panel, SensorView
from loadcomp.monitor.sensors_file import Binding
from loadcomp.vessel.model import Vessel


@dataclass(frozen=True, eq=False)
class Snapshot:
    """One moment. It never changes, so other threads may read it at leisure."""

    time: float
    state: State
    assessment: Assessment
    declared: Declared
    watched: Mapping[str, Watched]
    alerts: tuple[Alert, ...]
    missed_alarms: Mapping[str, str]
    events: tuple[AlertEvent, ...]  # since the snapshot before
    sensors: tuple[SensorView, ...]
    in_doubt: frozenset[str]
    last_entry: str | None
    measured: Measured
    to_land: Mapping[str, float]


class Monitor:
    def __init__(self, vessel: Vessel, bindings: Iterable[Binding], start: Condition, now: float) -> None:
        self.vessel = vessel
        self.panel = Panel(vessel, bindings)
        self.aboard = Aboard(vessel, self.panel.sensors, start)
        self.alerts = AlertBook()
        self._relapses = Relapses()
        self._lookout = Lookout(self.panel.sensors)
        self._observer = comparison.observer_of(vessel, self.panel.sensors)
        # The service supplies these. Left None, each update waits for them.
        self.slow: SlowFindings | None = None
        self._started = self._now = now
        self._observed: Condition | None = None
        self._assessment: Assessment | None = None
        self._gauges: list[gauges.Gauge] = []

    def feed(self, port: str, readings: Iterable[Reading], now: float) -> None:
        """Cheap: nothing is assessed until `update`, which takes only the newest values."""
        self.panel.feed(port, readings, now)

    def warm_up(self, clock: Callable[[], float]) -> None:
        """Makes the first assessment, which may have to compile the kernel, before any sensor is timed."""
        self._assess(self._compare(clock()))
        self._started = clock()

    def enter(self, *entries: Entry, saved: Mapping[str, Condition] | None = None, utc: float = 0.0) -> None:
        """`saved` holds the conditions that any "recall" entry names."""
        if len(entries) == 1 and entries[0].kind in comparison.ENTRY_KINDS:
            comparison.enter(self._observer, self.vessel, entries[0], self._now)
        else:
            self.aboard.enter(entries, saved or {}, utc)
        self._lookout.forget()

    def undo(self) -> str:
        self._lookout.forget()
        return self.aboard.undo()

    def update(self, now: float, faults: Iterable[Concern] = (), utc: float = 0.0) -> Snapshot:
        """`faults` are those of the running process, such as a full disk. `utc` serves only for icing."""
        self._now = now
        self.panel.tick(now)
        self.aboard.follow_sensors(now, running=now - self._started)
        self.aboard.follow_gps(self.panel.icing_zone(now, utc))
        measured = self._compare(now)
        assessment = self._assess(measured)
        if case := assessment.judgement.case:
            self.panel.note_attitude(case.as_she_is, now)

        watched = self._lookout.watch(self._gauges, now)
        if "ice" in watched:
            watched["ice"] = with_ice_outlook(watched["ice"], self.aboard.declared.ice_seen, utc)
        in_doubt, views = self.aboard.in_doubt, self.panel.views(now)
        state = max(
            gauges.state_of_verdict(assessment),
            State.UNKNOWN if in_doubt else State.OK,
            *(each.state for each in watched.values()),
        )
        found = list(concerns.about_limits(assessment, watched))
        found += [*concerns.about_bilges(assessment), *comparison.concerns(measured, self.alerts.standing)]
        if any(concern.priority >= Priority.WARNING for concern in found):
            state = max(state, State.CAUTION)
        if state is not State.DANGER and (outlook := self._lookout.tank_outlook(assessment, now)):
            state = State.CAUTION
            found.append(concerns.about_tanks(self.vessel, outlook))
        silences = {port: now - heard for port, heard in self.panel.port_heard.items()}
        found += self._relapses.held(
            concerns.about_sensors(views, in_doubt, silences, now - self._started), now
        )
        found += concerns.about_overrides(self.aboard.declared, views)
        found += faults
        if any(concern.id == "verify" for concern in found):  # her data cannot be trusted
            state = max(state, State.UNKNOWN)
        self.alerts.update(found, now)
        return Snapshot(
            time=now,
            state=state,
            assessment=assessment,
            declared=self.aboard.declared,
            watched=watched,
            alerts=self.alerts.standing,
            missed_alarms=dict(self.alerts.missed),
            events=tuple(self.alerts.take_events()),
            sensors=views,
            in_doubt=frozenset(in_doubt),
            last_entry=self.aboard.last_entry,
            measured=measured,
            to_land={gear: self.aboard.to_land(gear) for gear in self.vessel.gear},
        )

    def _compare(self, now: float) -> Measured:
        if self.aboard.condition is not self._observed:
            self._observed = self.aboard.condition
            self._observer.declare(self._observed, now)
        return self._observer.findings(now)

    def _assess(self, measured: Measured) -> Assessment:
        """A measured loss of GM raises KG, to the next centimetre. A better measurement changes nothing."""
        condition, wind, last = self.aboard.condition, self.aboard.wind, self._assessment
        if measured.gm_loss > 0:
            condition = replace(
                condition, kg_rise=condition.kg_rise + math.ceil(100 * measured.gm_loss) / 100
            )
        if last is None or (condition, wind, self.slow) != (last.condition, last.wind, last.slow):
            last = assess(self.vessel, condition, wind, self.slow)
            self._gauges, self._assessment = gauges.gauges_in_use(last), last
        return last

    def memento(self) -> dict[str, Any]:
        """What `restore` needs after a restart."""
        return {
            "aboard": self.aboard.memento(),
            "alerts": self.alerts.memento(),
            "measured": self._observer.memento(),
        }

    def restore(self, memento: dict[str, Any], now: float) -> None:
        self.aboard.restore(memento["aboard"])
        self.alerts.restore(memento["alerts"], now)
        self._observer.restore(memento["measured"], now)
