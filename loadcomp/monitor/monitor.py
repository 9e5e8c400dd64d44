"""Readings and entries in, a snapshot of her state out."""

import math
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial

from drivers import Reading
from loadcomp.basics.errors import InputError
from loadcomp.explaining.as_measured import AsMeasured, Unentered
from loadcomp.loading import entry_units
from loadcomp.loading.condition import Condition
from loadcomp.loading.entries import Entry
from loadcomp.margins.assessment import Assessment
from loadcomp.margins.gauges import gauges_in_use
from loadcomp.measuring.balance.under_way import Way
from loadcomp.measuring.measured import Measured
from loadcomp.monitor import ages, comparison, sensor_reasons
from loadcomp.monitor.aboard import Aboard
from loadcomp.monitor.ages import Told
from loadcomp.monitor.alerts import Alert, AlertBook, AlertEvent, Relapses
from loadcomp.monitor.declared import Declared, Memento
from loadcomp.monitor.fitting import sensed_misfits, what_fits
from loadcomp.monitor.measured_heel import MeasuredHeel
from loadcomp.monitor.spray import Spray
from loadcomp.monitor.steps import Step
from loadcomp.monitor.trends import TrendTracker, with_ice_outlook
from loadcomp.sensors.bank import SensorBank, SensorView
from loadcomp.sensors.file import Binding
from loadcomp.verdict.decide import Evidence, Verdict, decide, is_worse
from loadcomp.verdict.reasons import Bearing, Priority, Reason
from loadcomp.vessel.model import Vessel

UNDO_DEPTH, STEPS_SHOWN = 100, 5
_CONFIRM = "Enter what is aboard, then confirm it"
_UNJUDGED_ICE = Reason(
    "icing-zone",
    Priority.CAUTION,
    "She is in an icing zone and season, and is not judged with its ice: enter the zone",
    Bearing.NEAR_A_LIMIT,
)


@dataclass(frozen=True, eq=False)
class Snapshot:
    """One moment. It never changes, so other threads may read it at leisure."""

    time: float
    assessment: Assessment  # as declared or as measured, whichever is the worse
    other: Assessment | None  # the better of the two, if she shows weights that are not entered
    unentered: Unentered
    evidence: Evidence
    verdict: Verdict
    declared: Declared
    told: tuple[Told, ...]
    alerts: tuple[Alert, ...]
    missed_alarms: Mapping[str, str]
    events: tuple[AlertEvent, ...]  # since the snapshot before
    sensors: tuple[SensorView, ...]
    last_entry: str | None
    steps: tuple[Step, ...]  # the latest that can be undone, newest last
    measured: Measured
    to_land: Mapping[str, float]

    @property
    def assessments(self) -> list[Assessment]:
        """An answer must hold for each: a weight that only her heel shows may right her, and may not be there."""
        return [each for each in (self.assessment, self.other) if each]


class Monitor:
    def __init__(self, vessel: Vessel, bindings: Iterable[Binding], start: Condition, now: float) -> None:
        self.vessel = vessel
        self.bank = SensorBank(vessel, bindings)
        self.aboard = Aboard(vessel, self.bank.sensors, start, now)
        self.alerts = AlertBook()
        self.spray = Spray(vessel, self.bank.sensors)
        self._relapses = Relapses()
        self._trends = TrendTracker(self.bank.sensors)
        self._heel = MeasuredHeel(self.bank.sensors)
        self._observer = comparison.observer_of(vessel, self.bank.sensors)
        self._as_measured = AsMeasured(self._observer)
        self._started = self._now = now
        self.lost = ""  # what a restart could not bring back, until the crew confirms what is aboard
        self._observed: Condition | None = None
        self._history: deque[tuple[Step, Callable[[], None]]] = deque(maxlen=UNDO_DEPTH)

    def feed(self, port: str, readings: Iterable[Reading], now: float) -> None:
        """Cheap: nothing is assessed until `update`, which takes only the newest values."""
        self.bank.feed(port, readings, now)

    def warm_up(self, clock: Callable[[], float]) -> None:
        """Makes the first assessment, which may have to compile the kernel, before any sensor is timed."""
        decide(self._assess(self._compare(clock()), Unentered())[0])
        self._started = clock()

    def enter(
        self,
        *entries: Entry,
        saved: Mapping[str, Condition] | None = None,
        step: Step | None = None,
    ) -> str:
        """As one step to undo. Gives them as they were understood.

        `saved` holds what any "recall" names, and `step` says who makes them.
        """
        for entry in entries:
            entry_units.refuse_if_unlikely(self.vessel, entry)
        undo, kinds = None, [entry.kind for entry in entries]
        if kinds == ["roll"]:
            self._enter_roll(entries[0])
        elif set(kinds) == {"draft"}:
            undo = comparison.enter_drafts(self._observer, self.vessel, entries, self._now)
        else:
            undo = self.aboard.enter(entries, saved or {})
            emptied = (each.target for each in entries if each.kind == "load")
            if any(not self.aboard.condition.lift(gear).load for gear in emptied):
                self._observer.nothing_hangs()
            if self.lost and any((each.kind, each.target) == ("confirm", "all") for each in entries):
                undo, self.lost = partial(self._doubt_again, self.lost, undo), ""
            for each in entries:
                if each.kind == "confirm" and each.target in ("sensor:roll", "sensor:pitch"):
                    self._observer.lies_as_she_should(each.target.removeprefix("sensor:"))
        said = ", ".join(entry_units.with_unit(self.vessel, entry) for entry in entries)
        if undo:
            self._history.append((replace(step or Step(), text=said), undo))
        self._trends.forget()
        self.spray.note(entries)
        return said

    def _doubt_again(self, lost: str, undo: Callable[[], None]) -> None:
        self.lost = lost
        undo()

    def _enter_roll(self, entry: Entry) -> None:
        """Word that the declared condition is right for calibrating her roll, or that she is seen to lie well."""
        word = entry.word or entry.target
        if word == "calibrate":
            self._observer.calibrate_roll(self._now)
        elif word != "clear":
            raise InputError(
                'the entries for the roll are "roll calibrate", made when her loading is known, and "roll clear".'
            )
        elif self._heel.is_live(self._now):
            raise InputError(
                "the inclinometer is working, so what it finds clears only when she lies well again."
            )
        else:
            self._heel.take_the_crews_word()
            self._observer.forget_findings()

    def refuse_unless_after(self, step: str | None) -> None:
        """For a request that holds only while that step is the last. "" stands for none, and None for any."""
        if step not in (None, self._history[-1][0].id if self._history else ""):
            raise InputError("something changed meanwhile, so nothing was done. Check again.")

    def undo(self) -> str:
        if not self._history:
            raise InputError("there is nothing to undo.")
        step, put_back = self._history.pop()
        put_back()
        self._trends.forget()
        self.spray.judge_again()
        return step.text

    def update(self, now: float, faults: Iterable[Reason] = (), utc: float = 0.0) -> Snapshot:
        """`faults` are those of the running process, such as a full disk. `utc` is 0 where it is not known."""
        self._now = now
        self.bank.tick(now)
        self.aboard.follow_time(now, utc)
        self.aboard.follow_sensors(now, running=now - self._started)
        self.aboard.follow_gps(self.bank.icing_zone(now, utc), self.bank.fix(now, utc))
        measured = self._compare(now)
        clues = comparison.clues(self.bank.sensors, now)
        unentered = self._as_measured.find(self.aboard.condition, self.aboard.wind, measured, clues, now)
        assessment, other = self._assess(measured, unentered)
        afloat = case.as_she_is if (case := assessment.judgement.case) else None
        if afloat:
            self.bank.note_attitude(afloat, now)

        tracked = self._trends.track(gauges_in_use(assessment), now)
        if "ice" in tracked:
            sides = self.aboard.declared.ice_marks.values()
            tracked["ice"] = with_ice_outlook(tracked["ice"], sides, self.aboard.calendar)
        self.spray.follow(self.aboard.declared, unentered, now, self.aboard.calendar.time)
        views, told = self.bank.views(now), self.aboard.told()
        compared = tuple(comparison.reasons(measured, unentered, self.vessel, self.alerts.standing))
        reasons = (
            *self._heel.reasons(afloat, now),
            *(compared or (() if unentered.loads else self._heel.held_over(now))),
            *self._foreseen(assessment, now),
            *self.spray.reasons(assessment.condition, now),
            *self._about_sensors(views, now),
            *ages.reasons(told, self.aboard.declared.times, self.aboard.calendar, self.vessel.max_age),
            *faults,
            *[Reason("lost", Priority.WARNING, f"{self.lost}. {_CONFIRM}", Bearing.UNTRUSTED)]
            * bool(self.lost),
        )
        evidence = Evidence(
            reasons, tracked, is_as_measured=bool(unentered.loads or assessment.condition.unentered)
        )
        verdict = decide(assessment, evidence)
        self.alerts.update(verdict.reasons, now)
        return Snapshot(
            time=now,
            assessment=assessment,
            other=other,
            unentered=unentered,
            evidence=evidence,
            verdict=verdict,
            declared=self.aboard.declared,
            told=told,
            alerts=self.alerts.standing,
            missed_alarms=dict(self.alerts.missed),
            events=tuple(self.alerts.take_events()),
            sensors=views,
            last_entry=self._history[-1][0].text if self._history else None,
            steps=tuple(step for step, _ in self._history)[-STEPS_SHOWN:],
            measured=measured,
            to_land={gear: self.aboard.to_land(gear) for gear in self.vessel.gear},
        )

    def _foreseen(self, assessment: Assessment, now: float) -> Iterator[Reason]:
        if outlook := self._trends.tank_outlook(assessment, now):
            yield outlook
        if self.aboard.is_in_unjudged_ice:
            yield _UNJUDGED_ICE

    def _about_sensors(self, views: tuple[SensorView, ...], now: float) -> Iterator[Reason]:
        silences = {port: now - heard for port, heard in self.bank.port_heard.items()}
        in_doubt = self.aboard.in_doubt | self._heel.in_doubt
        found = sensor_reasons.about_sensors(views, in_doubt, silences, now - self._started)
        yield from self._relapses.held(found, now)
        yield from sensor_reasons.about_overrides(self.aboard.declared, views)

    def _compare(self, now: float) -> Measured:
        if self.aboard.condition is not self._observed:
            self._observed = self.aboard.condition
            self._observer.declare(self._observed, now)
        around = self.bank.around
        self._observer.ledger.under_way.reported = Way(around.boat_speed, around.course, around.rate_of_turn)
        self._observer.ledger.unposed = comparison.cranes_at_a_guess(self.bank.sensors, now)
        return self._observer.findings(now)

    def _assess(self, measured: Measured, unentered: Unentered) -> tuple[Assessment, Assessment | None]:
        """The worse first: an unentered weight may happen to right her.

        A measured loss of GM raises KG, to the next centimetre. A better measurement changes nothing.
        """
        condition = self.aboard.condition
        if measured.gm_loss > 0:
            rise = math.ceil(100 * measured.gm_loss) / 100
            condition = replace(condition, kg_rise=condition.kg_rise + rise)
        as_measured = Assessment(self.vessel, unentered.added_to(condition), self.aboard.wind)
        if not unentered.causes:
            return as_measured, None
        declared = replace(as_measured, condition=replace(as_measured.condition, unentered=()))
        return (declared, as_measured) if is_worse(declared, as_measured) else (as_measured, declared)

    def memento(self) -> Memento:
        """What `restore` needs after a restart."""
        return {
            "aboard": self.aboard.memento(),
            "alerts": self.alerts.memento(),
            "measured": self._observer.memento(),
            **self._heel.memento(),
            "fitted": {name: sensor.binding.label for name, sensor in self.bank.sensors.items()},
            "lost": self.lost,
            "spray": self.spray.memento(),
        }

    def restore(self, memento: Memento, now: float, away: float | None = 0.0) -> None:
        """`away` is for how many seconds no watch was kept; None if that is not known."""
        condition, misfits = what_fits(memento["aboard"]["condition"], self.vessel)
        self.aboard.restore(memento["aboard"] | {"condition": condition}, away)
        misfits += sensed_misfits(memento["aboard"]["sensed"], self.vessel)
        gone = [label for name, label in memento.get("fitted", {}).items() if name not in self.bank.sensors]
        self.lost = str(memento.get("lost", ""))
        if misfits:
            self.lost = (
                f"Her vessel file was changed, and had no place for: {', '.join(dict.fromkeys(misfits))}"
            )
        elif gone and not self.lost:
            more = f" and {len(gone) - 1} more" * (len(gone) > 1)
            self.lost = f"{gone[0]}{more} went missing from her sensors file"
        self.alerts.restore(memento["alerts"], now)
        self._observer.restore(memento["measured"], now, away)
        self._heel.restore(memento)
        self.spray.restore(memento.get("spray", {}))
