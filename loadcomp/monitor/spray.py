"""The ice that spray may have put on her since it was last measured."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import astuple, dataclass, replace

from loadcomp.basics.units import HOUR
from loadcomp.explaining.as_measured import Unentered
from loadcomp.loading.amounts import THICKEST_ICE
from loadcomp.loading.condition import Condition, Ice
from loadcomp.loading.entries import Entry
from loadcomp.loading.weighing import bare_of, with_ice
from loadcomp.margins.limits import BOTH, PORT, STARBOARD, Sides, failure, with_more_ice
from loadcomp.monitor.declared import Declared, Memento
from loadcomp.monitor.ice_marks import sides_measured
from loadcomp.sensors.kinds import AIR, SEA, WIND
from loadcomp.sensors.sensor import Sensor
from loadcomp.verdict.reasons import Bearing, Priority, Reason
from loadcomp.vessel.model import Vessel
from loadcomp.weather.icing import CM_PER_HOUR, COLDEST_SEA, SEA_FREEZES, SEA_IF_UNKNOWN
from loadcomp.weather.weather import Weather

LEAST_RATE = 0.05 * CM_PER_HOUR
WORTH_MEASURING = 0.003
# A measurement corrects the rate once the formula has made this much. Ice that was beaten off would flatter it.
ENOUGH_TO_COMPARE, LEAST_FACTOR, GREATEST_FACTOR = 0.005, 0.5, 5.0
# She is judged with the estimate on both sides and on each, in turns, so as not to hold up the watch.
JUDGED_EVERY = 10.0
UNDONE_AT_MOST = 10
SIDES_APART = 1800.0


@dataclass(frozen=True)
class Growth:
    """Since one measurement, by the formula alone."""

    measured_at: float | None = None  # it only tells one measurement from another
    thickness: float = 0.0
    factor: float = 1.0  # by which ice on her has outrun the formula
    predicted: float = 0.0
    worse: float = 0.0

    @property
    def estimate(self) -> tuple[float, float]:
        """In this weather, and in somewhat worse."""
        return min(self.factor * self.predicted, THICKEST_ICE), min(self.factor * self.worse, THICKEST_ICE)


def measured_weather(sensors: Mapping[str, Sensor], now: float) -> Weather:
    live = (sensors.get(kind.name) for kind in (WIND, AIR, SEA))
    wind, air, sea = (
        each.shown if each and not each.is_stale(now) and not each.doubt(now) else None for each in live
    )
    return Weather(wind=wind, air=air, sea=None if sea is None else max(sea, COLDEST_SEA))


class Spray:
    def __init__(self, vessel: Vessel, sensors: Mapping[str, Sensor]) -> None:
        self.forecast = Weather()  # for here and now; it fills in what her instruments lack
        self.measured = Weather()
        self._vessel, self._sensors = vessel, sensors
        self._growths = [Growth()]  # the earlier ones are kept for an entry that is undone
        self._rates = 0.0, 0.0
        self._was_measured = False  # whether those rates are her instruments', live or dead
        self._sides_entered: dict[str, float] = {}  # when, since the last whole measurement
        self._time: float | None = None
        self._judge_at = -math.inf
        self._fails_with: dict[Sides, bool] = {}  # the one that was judged longest ago comes first

    @property
    def growth(self) -> Growth:
        return self._growths[-1]

    def note(self, entries: Iterable[Entry]) -> None:
        self._sides_entered |= dict.fromkeys(sides_measured(entries), self._time or 0.0)
        self.judge_again()

    def judge_again(self) -> None:
        self._judge_at, self._fails_with = -math.inf, {}

    def follow(self, declared: Declared, unentered: Unentered, now: float, calendar: float) -> None:
        """The calendar runs on while no watch is kept, and so does the last known rate."""
        seconds, self._time = 0.0 if self._time is None else max(0.0, calendar - self._time), calendar
        if self._rates[0]:
            rate, worse = (each * seconds for each in self._rates)
            self._growths = [
                replace(each, predicted=each.predicted + rate, worse=each.worse + worse)
                for each in self._growths
            ]
        self._follow_measurements(declared)
        self._follow_list(declared.condition, unentered)
        self.measured = measured_weather(self._sensors, now)
        self._follow_weather(declared.wind)

    def _follow_weather(self, entered_wind: float | None) -> None:
        own, told = self.measured, self.forecast
        is_measured = own.wind is not None and own.air is not None
        winds = (own.wind, entered_wind, told.wind if own.wind is None else None)
        weather = Weather(
            wind=max((each for each in winds if each is not None), default=None),
            air=told.air if own.air is None else own.air,
            sea=next(each for each in (own.sea, told.sea, SEA_IF_UNKNOWN) if each is not None),
            spray=None if is_measured else told.spray,
        )
        rate, worse = weather.icing, weather.worse_icing or 0.0
        rates = (rate, worse) if rate and rate >= LEAST_RATE else (0.0, 0.0)
        if own.air is not None and own.air >= SEA_FREEZES:
            rates = 0.0, 0.0
        elif rate is None or (self._was_measured and not is_measured):
            rates = max(rates, self._rates)  # an anemometer that has iced up must not end the icing
        self._was_measured = is_measured or (self._was_measured and rates == self._rates and rates[0] > 0)
        self._rates = rates

    def _follow_measurements(self, declared: Declared) -> None:
        time, thickness = declared.ice_seen or (None, declared.condition.ice.thickness)
        last = self.growth
        if (time, thickness) == (last.measured_at, last.thickness):
            self._sides_entered.clear()
            return
        known = [(each.measured_at, each.thickness) for each in self._growths]
        if (time, thickness) in known:
            del self._growths[known.index((time, thickness)) + 1 :]
        elif time is None:  # as she started
            self._growths = [replace(last, measured_at=None, thickness=thickness)]
        elif not self._are_both_sides_entered:  # a clean lee side says nothing of the other
            return
        else:
            factor = last.factor
            if last.predicted >= ENOUGH_TO_COMPARE and thickness >= last.thickness:
                factor = min(
                    max((thickness - last.thickness) / last.predicted, LEAST_FACTOR), GREATEST_FACTOR
                )
            if thickness == last.thickness:  # none has grown, so a rate that was only being held is over
                self._rates = 0.0, 0.0
            self._growths = [*self._growths[-UNDONE_AT_MOST:], Growth(time, thickness, factor)]
        self.judge_again()

    @property
    def _are_both_sides_entered(self) -> bool:
        times = self._sides_entered.values()
        return len(times) != 1 and max(times, default=0.0) - min(times, default=0.0) <= SIDES_APART

    def _follow_list(self, condition: Condition, unentered: Unentered) -> None:
        """A list that is put down to ice can only raise the rate."""
        shown = [each.weight for cause in unentered.causes if cause.kind == "ice" for each in cause.weights]
        if shown and self.growth.predicted >= ENOUGH_TO_COMPARE:
            a_metre, _ = with_ice(self._vessel, bare_of(condition), Ice(1.0, 1.0), kg_rise=0.0)
            factor = max(shown) / min(each.weight for each in a_metre) / self.growth.predicted
            self._growths[-1] = replace(
                self.growth, factor=min(max(factor, self.growth.factor), GREATEST_FACTOR)
            )

    def reasons(self, condition: Condition, now: float) -> Iterator[Reason]:
        (low, high), rate, shown = (
            self.growth.estimate,
            self.growth.factor * self._rates[0],
            self._vessel.display.ice,
        )
        if not rate and high < WORTH_MEASURING:
            return
        if high < WORTH_MEASURING:
            self._fails_with.clear()
        elif now >= self._judge_at:
            self._judge_at = now + JUDGED_EVERY
            for sides in list(self._fails_with)[:1] or (BOTH, PORT, STARBOARD):
                self._fails_with.pop(sides, None)
                self._fails_with[sides] = self._would_fail(condition.without_lifts(), high, sides)
        grown = f"{shown(low).split()[0]} to {shown(high)}"
        if any(self._fails_with.values()):
            text = f"Ice may have used up her margin: {grown} may have grown. Measure both sides"
            yield Reason("spray", Priority.WARNING, text, Bearing.UNTRUSTED)
        else:
            spray = (
                f"Freezing spray, about {shown(rate * HOUR)} an hour" if rate else "There was freezing spray"
            )
            more = (
                f"{grown} may have grown. Measure both sides" if high >= WORTH_MEASURING else "watch for ice"
            )
            yield Reason("spray", Priority.CAUTION, f"{spray}: {more}")

    def _would_fail(self, condition: Condition, more: float, sides: Sides) -> bool:
        """If she fails without it, that is already told."""
        if not self._vessel.can_carry_ice:
            return True
        return not failure(self._vessel, condition) and bool(
            failure(self._vessel, with_more_ice(condition, more, sides))
        )

    def memento(self) -> Memento:
        return {
            "growth": astuple(self.growth),
            "rates": self._rates,
            "was_measured": self._was_measured,
            "sides_entered": dict(self._sides_entered),
            "time": self._time,
        }

    def restore(self, memento: Memento) -> None:
        if memento:
            self._growths, self._time = [Growth(*memento["growth"])], memento["time"]
            self._was_measured, self._sides_entered = memento["was_measured"], dict(memento["sides_entered"])
            self._rates = memento["rates"][0], memento["rates"][1]
