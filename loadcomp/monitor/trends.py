"""Follows each gauge through time: its state, with hysteresis, and how soon its limit comes at this rate."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from loadcomp.loading.condition import Condition
from loadcomp.margins.assessment import Assessment
from loadcomp.margins.gauges import Gauge, State, Tracked
from loadcomp.margins.limits import time_to_failure
from loadcomp.monitor.ages import Calendar
from loadcomp.monitor.ice_marks import Marks, rate_of
from loadcomp.sensors.kinds import TANK
from loadcomp.sensors.sensor import Sensor
from loadcomp.verdict.calculated import time_left
from loadcomp.verdict.decide import decide
from loadcomp.verdict.reasons import Bearing, Priority, Reason

# In units of the caution band. With caution from 80 %: it ends below 75 %, danger ends below 98 %,
# and a fast rise brings caution forward to 70 %.
CAUTION_ENDS, DANGER_ENDS, LOOK_AHEAD_FROM = -0.25, 0.9, -0.5
HORIZONS = {"lift": 10.0, "wind": 600.0}
# Ice is foreseen from the crew's last two observations, and this much time left is a caution.
ICE_HORIZON = 3600.0
LEAST_TIME_SHOWN = 3.0

TANK_HORIZON = 600.0
TANK_CHECK_EVERY = 5.0
SLOWEST_FILLING = 0.01 / 60  # of the tank, each second; less cannot be told from slosh
JUST_SLACK = 0.005


class TrendTracker:
    def __init__(self, sensors: Mapping[str, Sensor]) -> None:
        self._sensors = sensors
        self._states: dict[str, State] = {}
        self._foreseen_until: dict[str, float] = {}
        self._outlook: Reason | None = None
        self._tanks_checked = self._outlook_seen = -math.inf

    def forget(self) -> None:
        """After a crew entry, which has no noise to ride out."""
        self._states.clear()
        self._tanks_checked = -math.inf

    def track(self, in_use: Sequence[Gauge], now: float) -> dict[str, Tracked]:
        tracked = {gauge.id: self._track(gauge, now) for gauge in in_use}
        self._states = {name: each.state for name, each in tracked.items()}
        return tracked

    def _track(self, gauge: Gauge, now: float) -> Tracked:
        state, before, severity = gauge.state, self._states.get(gauge.id, State.OK), gauge.severity
        if before is State.DANGER and severity > DANGER_ENDS:
            state = State.DANGER
        elif before >= State.CAUTION and severity > CAUTION_ENDS:
            state = max(state, State.CAUTION)

        sensor = self._sensors.get(f"load:{gauge.target}" if gauge.kind == "lift" else gauge.kind)
        rate = sensor.trend.rate if sensor and not sensor.is_stale(now) else 0.0
        room, horizon = gauge.room, HORIZONS.get(gauge.kind, 0.0)
        time_to_limit = room / rate if 0 < room < rate * horizon else None
        if time_to_limit is not None and severity >= LOOK_AHEAD_FROM:
            self._foreseen_until[gauge.id] = now + max(LEAST_TIME_SHOWN, horizon / 10)
        if severity >= LOOK_AHEAD_FROM + CAUTION_ENDS and now < self._foreseen_until.get(gauge.id, -math.inf):
            state = max(state, State.CAUTION)
        return Tracked(gauge, state, rate, time_to_limit)

    def tank_outlook(self, assessment: Assessment, now: float) -> Reason | None:
        """Levels that are moving, and will take her past a limit."""
        if now - self._tanks_checked >= TANK_CHECK_EVERY:
            self._tanks_checked = now
            if found := self._look_at_tanks(assessment, now):
                self._outlook, self._outlook_seen = found, now
            elif now - self._outlook_seen > 4 * TANK_CHECK_EVERY:
                self._outlook = None
        return None if self._outlook and decide(assessment).dangers else self._outlook

    def _look_at_tanks(self, assessment: Assessment, now: float) -> Reason | None:
        """Runs the moving levels forward, all together, until she is past a limit. Just slack is the worst."""
        vessel, condition, wind = assessment.vessel, assessment.condition, assessment.wind
        senders = (
            each for each in self._sensors.values() if each.binding.kind is TANK and not each.is_stale(now)
        )
        rates = {
            each.binding.target: rate for each in senders if abs(rate := each.trend.rate) >= SLOWEST_FILLING
        }
        if not rates or assessment.judgement.case is None or decide(assessment).dangers:
            return None

        def later(seconds: float) -> Condition:
            moving = ((condition.filling(tank), rate) for tank, rate in rates.items())
            return condition.with_fillings(
                *(
                    replace(each, share=min(max(each.share + rate * seconds, JUST_SLACK), 1 - JUST_SLACK))
                    for each, rate in moving
                )
            )

        if (left := time_to_failure(vessel, later, wind, TANK_HORIZON, resolution=2.0)) is None:
            return None
        fastest = max(rates, key=lambda tank: abs(rates[tank]) * vessel.tanks[tank].capacity)
        text = f"{vessel.tanks[fastest].name} is {'filling' if rates[fastest] > 0 else 'draining'}"
        return Reason("tanks", Priority.WARNING, text + time_left(left), Bearing.NEAR_A_LIMIT)


def with_ice_outlook(ice: Tracked, sides: Iterable[Marks], calendar: Calendar) -> Tracked:
    """The time left at each side's rate, counted down from its last measurement; whichever is the less."""
    outlooks = [
        (max(0.0, ice.gauge.room / rate - calendar.since(marks[-1].time)), rate)
        for marks in sides
        if (rate := rate_of(marks)) > 0
    ]
    if not outlooks or ice.gauge.limit.value is None:
        return ice
    left, rate = min(outlooks)
    return Tracked(ice.gauge, max(ice.state, State.CAUTION if left < ICE_HORIZON else State.OK), rate, left)
