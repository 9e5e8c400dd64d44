"""Her heel as measured, against the angles at which she floods and her deck edge goes under."""

import math
from collections import deque
from collections.abc import Iterator, Mapping

import numpy as np

from loadcomp.basics import display
from loadcomp.measuring.balance.attitude import TRIM
from loadcomp.measuring.series import steady
from loadcomp.monitor.declared import Memento
from loadcomp.sensors.sensor import Sensor
from loadcomp.stability.afloat import Afloat
from loadcomp.stability.curve import LowerBound, RightingCurve
from loadcomp.verdict.reasons import Bearing, Priority, Reason

NEAR = 0.85  # of the angle at which she floods or capsizes
WITH_NO_CURVE = 40.0  # the angle taken for that, when she has never had a curve
PEAK_STANDS = 20.0  # longer than a roll, so that the alarm does not come and go with each
MEAN_SECONDS, SLICE = 24.0, 0.25
# A roll keeps her deck edge under for less than half of its period, which is about this many times B / √GM.
ROLL_COEFFICIENT, LEAST_SECONDS_UNDER = 0.9, 6.0
CLEAR_OF_THE_WATER = 0.03  # metres of freeboard that end the alarm
HELD_FOR, HELD_BEYOND = 12.0, 8.0  # longer than a roll, and degrees beyond her calculated heel
_TO_DO = "Slack off any load, and shut every door"


class _Recent:
    """One angle over the last moments, in slices of (time, least, most)."""

    def __init__(self, sensor: Sensor | None) -> None:
        self._sensor = sensor
        self._slices: deque[tuple[float, float, float]] = deque(maxlen=round(MEAN_SECONDS / SLICE) + 8)
        if sensor:
            sensor.listeners.append(self._add)

    def _add(self, angle: float, now: float) -> None:
        if self._slices and now - self._slices[-1][0] < SLICE:
            start, least, most = self._slices.pop()
            self._slices.append((start, min(least, angle), max(most, angle)))
        else:
            self._slices.append((now, angle, angle))

    def is_live(self, now: float) -> bool:
        if self._sensor and not self._sensor.is_stale(now):
            return bool(self._slices)
        self._slices.clear()
        return False

    def covers(self, seconds: float, now: float) -> bool:
        return self.is_live(now) and now - self._slices[0][0] >= seconds

    def _last(self, seconds: float) -> list[tuple[float, float, float]]:
        return [each for each in self._slices if each[0] >= self._slices[-1][0] - seconds]

    def range(self, seconds: float) -> tuple[float, float]:
        _, least, most = zip(*self._last(seconds), strict=True)
        return min(least), max(most)

    def mean(self) -> float:
        return steady(np.array([least + most for _, least, most in self._last(MEAN_SECONDS)])) / 2


class MeasuredHeel:
    """What it has found stands while its sensor is silent, and through a restart: danger stays danger."""

    def __init__(self, sensors: Mapping[str, Sensor]) -> None:
        self._roll, self._pitch = _Recent(sensors.get("roll")), _Recent(sensors.get("pitch"))
        self._has_roll = "roll" in sensors
        self._afloat: Afloat | None = None  # the last known
        self._deck_edge_due = -math.inf
        self.standing: dict[str, str] = {}
        self._is_relied_on = False

    @property
    def in_doubt(self) -> set[str]:
        """The verdict rests on her roll sensor once it is heard, until the crew says that she lies well."""
        return {"roll"} if self._is_relied_on else set()

    def take_the_crews_word(self) -> None:
        self.standing.clear()
        self._is_relied_on = False

    def reasons(self, afloat: Afloat | None, now: float) -> list[Reason]:
        self._afloat = afloat or self._afloat
        if self._roll.is_live(now):
            self._is_relied_on = True
            self._keep("heel", self._near_flooding(), is_settled=self._roll.covers(LEAST_SECONDS_UNDER, now))
        if self._afloat and now >= self._deck_edge_due:
            self._deck_edge_due = now + 2 * SLICE
            self._look_at_deck_edge(self._afloat, now)
        silent = "" if self.is_live(now) else " (when last measured)"
        return [
            Reason(f"measured:{name}", Priority.ALARM, f"{text}{silent}. {_TO_DO}", Bearing.HEELED)
            for name, text in self.standing.items()
        ]

    def held_over(self, now: float) -> Iterator[Reason]:
        """A list takes half a minute to be weighed against wind and gear. One this great is no OK meanwhile."""
        if self._afloat and self._roll.is_live(now):
            least, most = self._roll.range(HELD_FOR)
            calculated = self._afloat.curve.equilibrium_angle or 0.0
            if least > max(calculated, 0.0) + HELD_BEYOND or most < min(calculated, 0.0) - HELD_BEYOND:
                text = f"She is staying heeled, by {display.heel(min(least, most, key=abs))} or more"
                yield Reason("measured:held-over", Priority.CAUTION, text, Bearing.UNEXPLAINED)

    def memento(self) -> Memento:
        return {"heel": dict(self.standing), "relies_on_roll": self._is_relied_on}

    def restore(self, memento: Memento) -> None:
        self.standing = dict(memento.get("heel", {}))
        self._is_relied_on = bool(memento.get("relies_on_roll"))

    def is_live(self, now: float) -> bool:
        return (self._roll if self._has_roll else self._pitch).is_live(now)

    def _keep(self, name: str, text: str, is_settled: bool) -> None:
        if text:
            self.standing[name] = text
        elif is_settled:
            self.standing.pop(name, None)

    def _near_flooding(self) -> str:
        least, most = self._roll.range(PEAK_STANDS)
        curves = self._afloat.curve.both_sides() if self._afloat else (None, None)
        for side, heel, curve in zip((1, -1), (most, -least), curves, strict=True):
            angle, fate = _end_of_safety(curve)
            if heel >= max(NEAR * angle, 1.0):
                return f"She has heeled to {display.heel(side * heel)}, and {fate} at {int(angle)}°"
        return ""

    def _look_at_deck_edge(self, afloat: Afloat, now: float) -> None:
        """By her mean heel and trim; or sooner, by the least heel over more than half a roll."""
        more_trim = 0.0
        if has_trim := self._pitch.covers(MEAN_SECONDS - 1, now):
            excess = self._pitch.mean() - afloat.trim_angle
            more_trim = math.copysign(max(0.0, abs(excess) - TRIM), excess)
        heels = [] if self._has_roll or not has_trim else [afloat.curve.equilibrium_angle or 0.0]
        period = ROLL_COEFFICIENT * afloat.vessel.dimensions.breadth / math.sqrt(max(afloat.curve.gm, 0.15))
        seconds = min(max(0.6 * period, LEAST_SECONDS_UNDER), MEAN_SECONDS - 1)
        if self._roll.covers(seconds, now):
            least, most = self._roll.range(seconds)
            heels.append(min(max(0.0, least), most))
        if has_mean := self._roll.covers(MEAN_SECONDS - 1, now):
            heels.append(self._roll.mean())
        margin = CLEAR_OF_THE_WATER * ("deck-edge" in self.standing)
        under = [heel for heel in heels if afloat.freeboard(heel, more_trim) < margin]
        text = ""
        if under:
            how = (
                "her trim"
                if afloat.freeboard(under[-1]) >= margin
                else f"a heel of {display.heel(under[-1])}"
            )
            text = f"Her deck edge is staying under water, from {how}"
        is_trim_lost = "her trim" in self.standing.get("deck-edge", "") and not has_trim
        self._keep(
            "deck-edge",
            text,
            is_settled=(has_mean or not self._has_roll) and not is_trim_lost and bool(heels),
        )


def _end_of_safety(curve: RightingCurve | None) -> tuple[float, str]:
    """The angle, and what happens there."""
    if curve is None:
        return WITH_NO_CURVE, "may flood"
    ends = [(curve.flooding_angle, "floods")]
    if curve.equilibrium_angle is not None:
        ends.append((curve.vanishing_angle, "capsizes"))
    known = [end for end in ends if not isinstance(end[0], LowerBound)]
    return min(known if curve.known_flooding_angle is not None else [*known, (WITH_NO_CURVE, "may flood")])
