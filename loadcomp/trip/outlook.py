"""The hours that she has: a range, what is not known, and her margin along the way."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from loadcomp.basics.units import HOUR, MINUTE
from loadcomp.documents.trip import TripOutcome
from loadcomp.margins.assessment import Assessment
from loadcomp.margins.gauges import kg_gauge
from loadcomp.margins.search import Cause
from loadcomp.trip.first_limit import Reached, first_limit
from loadcomp.trip.passage import Passage
from loadcomp.verdict.decide import Verdict, decide

SHORTEST_PLOT, PLOT_POINTS = 2 * HOUR, 8
NO_ICE_SURFACES = "her vessel file has no [[surfaces]] for ice to lie on"


class Unknown(NamedTuple):
    start: float
    end: float
    why: str


class Margin(NamedTuple):
    time: float
    room: float | None  # under her greatest KG


@dataclass(frozen=True)
class Outlook:
    """Each figure is worked out when it is first asked for. Times are seconds from the start."""

    passage: Passage

    def assessment(self, time: float) -> Assessment:
        return Assessment(self.passage.vessel, self.passage.condition(time), self.passage.wind(time))

    def verdict(self, time: float) -> Verdict:
        return decide(self.assessment(time), self.passage.evidence.for_another_condition())

    @cached_property
    def _at_start(self) -> Verdict:
        return self.verdict(0.0)

    @cached_property
    def in_worse(self) -> Reached | None:
        return first_limit(self.passage, worse=True) if self.has_forecast else None

    @cached_property
    def latest(self) -> Reached | None:
        """In the weather as forecast."""
        if dangers := self._at_start.dangers:
            return Reached(0.0, Cause(dangers[0].id, dangers[0].text))
        # If she carries the worse weather's ice on one side all the way, less of it need not be tried there.
        return first_limit(self.passage, worse=False, one_side=self.in_worse is not None)

    @cached_property
    def earliest(self) -> Reached | None:
        """In that or somewhat worse."""
        return min(filter(None, (self.latest, self.in_worse)), key=lambda each: each.time, default=None)

    @property
    def has_forecast(self) -> bool:
        passage = self.passage
        return bool(passage.trip.periods or passage.sources.grib or passage.sources.measured) or any(
            passage.unmeasured_ice
        )

    @cached_property
    def unknown(self) -> list[Unknown]:
        """In order. Outside the icing zones, a trip with no forecast is judged by her rules alone."""
        passage = self.passage
        found = [Unknown(0.0, passage.trip.duration, doubt.text) for doubt in self._at_start.doubts[:1]]
        zones = {passage.condition(time).ice.zone for time in passage.turning_points}
        return [*found, *(self._unknown_weather() if self.has_forecast or zones & {"half", "full"} else ())]

    def _unknown_weather(self) -> Iterator[Unknown]:
        passage = self.passage
        unweighed = NO_ICE_SURFACES * (not passage.vessel.can_carry_ice)
        for why, group in groupby(
            passage.spells, lambda each: each.why_unknown or unweighed * bool(passage.new_ice(each.end, True))
        ):
            if why:
                spells = list(group)
                yield Unknown(spells[0].start, spells[-1].end, why)

    @property
    def clear_until(self) -> float:
        """Up to here, all is known and she passes, in the worse weather too."""
        limit = self.earliest.time if self.earliest else self.passage.trip.duration
        return min([limit, *(each.start for each in self.unknown)])

    @property
    def outcome(self) -> TripOutcome:
        if self.earliest:
            return "limit"
        if self.unknown or self.verdict(self.worst_moment).outcome != "pass":
            return "unknown"
        return "no limit" if self.has_forecast else "no forecast"

    @property
    def plotted(self) -> float:
        """Her first hours must not be lost in a plot of ten days."""
        duration = self.passage.trip.duration
        return min(duration, max(SHORTEST_PLOT, 1.5 * self.latest.time)) if self.latest else duration

    @cached_property
    def margins(self) -> list[Margin]:
        """As forecast. They are points of a plot: the limits come from every moment."""
        times = {time for time in self.passage.turning_points if time < self.plotted}
        times |= {self.plotted, *([self.latest.time] if self.latest else [])}
        spacing = self.plotted / PLOT_POINTS
        for time in (MINUTE * (spacing * n // MINUTE) for n in range(PLOT_POINTS)):
            if all(abs(time - other) > spacing / 2 for other in times):
                times.add(time)
        gauges = ((time, kg_gauge(self.assessment(time))) for time in sorted(times))
        return [Margin(time, each.room if each.limit.value and each.value else None) for time, each in gauges]

    @property
    def worst_moment(self) -> float:
        """Where she reaches her limit as forecast; or else where she has least room under her greatest KG."""
        if self.latest:
            return self.latest.time
        return min(self.margins, key=lambda each: -1.0 if each.room is None else each.room).time
