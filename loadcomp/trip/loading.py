"""What is aboard along a trip, apart from the ice that grows."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from itertools import accumulate, pairwise

from loadcomp.basics.units import DAY, MINUTE
from loadcomp.loading import amounts
from loadcomp.loading.condition import Condition, Filling
from loadcomp.planning.capacity import worst_catches
from loadcomp.rules import icing
from loadcomp.trip.plan import Hour, Leg, Trip
from loadcomp.vessel.model import Tank, Vessel

DREGS = 0.005  # a tank is never taken to run quite dry, which would take its free surface away


class Loadings:
    """Her condition at any time from the start, with nothing hanging."""

    def __init__(self, vessel: Vessel, start: Condition, trip: Trip, most_pots: float = math.inf) -> None:
        self._vessel, self._trip, self._most_pots = vessel, trip, most_pots
        self._times = [0.0, *accumulate(leg.duration for leg in trip.legs)]
        self._starts = list(
            accumulate(
                trip.legs, lambda before, leg: self._after(before, leg, 1.0), initial=start.without_lifts()
            )
        )

    def at(self, hour: Hour, time: float) -> Condition:
        """For the whole hour she has the most pots that she has in it, so that its end is its worst."""
        leg, start, began = self._trip.legs[hour.leg], self._starts[hour.leg], self._times[hour.leg]
        condition = self._after(start, leg, (time - began) / leg.duration)
        fullest = (hour.end if leg.pots > 0 and time else hour.start) - began
        condition = replace(condition, pots=self._pots(start, leg.pots * fullest / leg.duration))
        if hour.places and icing.NAME in self._vessel.rules:
            day = datetime.fromtimestamp(self._trip.start + hour.start, UTC).date()
            zones = [
                condition.ice.zone or "none",
                *(icing.zone_at(each.latitude, day) for each in hour.places),
            ]
            condition = replace(
                condition, ice=replace(condition.ice, zone=max(zones, key=icing.SHARES.__getitem__))
            )
        return condition

    def after_leg(self, index: int) -> Condition:
        return self._starts[index + 1]

    def _pots(self, start: Condition, more: float) -> tuple[int, ...]:
        if not (stack := self._vessel.pots):
            return ()
        most = min(sum(tier.capacity for tier in stack.tiers), self._most_pots)
        return amounts.stacked(stack, math.ceil(min(max(sum(start.pots) + more, 0), most) - 1e-9), start.pots)

    def _after(self, start: Condition, leg: Leg, done: float) -> Condition:
        condition = replace(start, pots=self._pots(start, leg.pots * done))
        condition = condition.with_fillings(*self._drawn_down(start, leg, done))
        for tank, share in leg.tanks if done else ():
            level = start.filling(tank).share * (1 - done) + share * done
            condition = condition.with_fillings(Filling(tank, round(level, 9)))
        for hold, weight in leg.catch:
            catch, room = start.catch_in(hold), amounts.catch_capacity(self._vessel.holds[hold])
            condition = condition.with_catch(replace(catch, weight=min(catch.weight + weight * done, room)))
        return condition

    def _consumables(self, of_water: bool) -> list[Tank]:
        tanks = self._vessel.tanks.values()
        return [each for each in tanks if each.kind == "consumable" and (each.density >= 0.99) == of_water]

    def _aboard(self, condition: Condition, of_water: bool) -> float:
        return sum(condition.filling(tank.id).share * tank.capacity for tank in self._consumables(of_water))

    def _drawn_down(self, start: Condition, leg: Leg, done: float) -> Iterator[Filling]:
        for of_water, volume in ((False, leg.fuel or None), (True, leg.water)):
            for tank in self._consumables(of_water):
                if (filling := start.filling(tank.id)).share:
                    used = tank.daily_consumption * leg.duration / DAY
                    if volume is not None:
                        used = filling.share * volume / self._aboard(start, of_water)
                    yield replace(filling, share=max(min(filling.share, DREGS), filling.share - used * done))

    def turning_points(self) -> Iterator[float]:
        """The ends of the legs; and where a tank or a hold has all its free surface, and least weight to go with it."""
        for leg, (before, after), (start, end) in self._legs():
            yield end
            for tank in self._vessel.tanks:
                first, last = before.filling(tank).share, after.filling(tank).share
                if first != last:
                    yield from [start + MINUTE] * (first in (0, 1)) + [end - MINUTE] * (last in (0, 1))
            for hold, weight in leg.catch:
                for worst in worst_catches(self._vessel.holds[hold]):
                    if 0 < (more := worst - before.catch_in(hold).weight) < weight:
                        time = start + MINUTE * (more / weight * leg.duration // MINUTE)
                        yield from (time, time + MINUTE)

    def shortfalls(self) -> Iterator[str]:
        """Where the plan asks for more than she has, or has room for."""
        for leg, (before, after), _ in self._legs():
            if leg.fuel > self._aboard(before, of_water=False):
                yield f"{leg.name} burns more fuel than her consumable tanks have left."
            if sum(before.pots) + leg.pots > sum(after.pots):
                yield f"{leg.name} hauls more pots than her stack takes. It counts as full."
            if sum(before.pots) + leg.pots < 0:
                yield f"{leg.name} sets more pots than the {sum(before.pots)} aboard. Check the count."
            for hold, weight in leg.catch:
                if before.catch_in(hold).weight + weight > after.catch_in(hold).weight + 1e-6:
                    yield f"{leg.name} takes more catch than {self._vessel.holds[hold].name} holds. It counts as full."

    def _legs(self) -> Sequence[tuple[Leg, tuple[Condition, Condition], tuple[float, float]]]:
        return list(zip(self._trip.legs, pairwise(self._starts), pairwise(self._times), strict=True))
