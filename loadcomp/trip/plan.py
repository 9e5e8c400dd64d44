"""The legs of a trip. Times are UTC seconds, and lengths of time are whole minutes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from loadcomp.basics.units import HOUR, MINUTE
from loadcomp.weather.places import Place, between
from loadcomp.weather.typed import Period

Amounts = tuple[tuple[str, float], ...]  # by the id of a tank or a hold


@dataclass(frozen=True)
class Leg:
    """What happens on it is spread evenly over it."""

    name: str
    duration: float
    end: Place | None = None  # None if she stays where she is
    sheltered: bool = False
    fuel: float = 0.0  # burned, in m³
    water: float | None = None  # None for the tanks' own daily consumption
    pots: int = 0  # hauled; those set are negative
    catch: Amounts = ()  # taken
    tanks: Amounts = ()  # the share in each at the end

    def rest(self, duration: float) -> "Leg":
        share = duration / self.duration
        return replace(
            self,
            duration=duration,
            fuel=self.fuel * share,
            water=self.water and self.water * share,
            pots=math.ceil(self.pots * share),
            catch=tuple((hold, weight * share) for hold, weight in self.catch),
        )


class Hour(NamedTuple):
    """An hour of a leg, or what is left of the leg. Its times are from the start of the trip."""

    leg: int
    start: float
    end: float
    places: tuple[Place, Place] | None


@dataclass(frozen=True)
class Trip:
    name: str
    start: float
    position: Place | None
    legs: tuple[Leg, ...]
    periods: tuple[Period, ...] = ()

    @property
    def duration(self) -> float:
        return sum(leg.duration for leg in self.legs)

    def hours(self) -> Iterator[Hour]:
        time, here = 0.0, self.position
        for index, leg in enumerate(self.legs):
            there = leg.end or here
            for hour in range(math.ceil(leg.duration / HOUR)):
                start, end, places = hour * HOUR, min((hour + 1) * HOUR, leg.duration), None
                if here and there:
                    places = (
                        between(here, there, start / leg.duration),
                        between(here, there, end / leg.duration),
                    )
                yield Hour(index, time + start, time + end, places)
            time, here = time + leg.duration, there

    @property
    def route(self) -> list[Place]:
        return [place for hour in self.hours() for place in hour.places or ()]

    def from_now(self, now: float, fix: Place | None) -> "Trip":
        """What is left of it, from where she really is if that is known. It has no legs once it is over."""
        if (gone := MINUTE * ((now - self.start) // MINUTE)) <= 0:
            return self
        legs, here, start = list(self.legs), self.position, self.start + gone
        while legs and gone > 0:
            leg = legs.pop(0)
            if here and leg.end:
                here = between(here, leg.end, min(1.0, gone / leg.duration))
            if gone < leg.duration:
                legs.insert(0, leg.rest(leg.duration - gone))
            gone -= leg.duration
        return replace(self, start=start, position=fix or here, legs=tuple(legs))

    def with_shelter(self, before_leg: int, duration: float) -> "Trip":
        wait = Leg("In shelter", duration, sheltered=True)
        return replace(self, legs=(*self.legs[:before_leg], wait, *self.legs[before_leg:]))
