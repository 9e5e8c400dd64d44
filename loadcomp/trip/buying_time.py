"""What would give her more hours. Each choice is a whole trip, judged in the same way."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import accumulate

from loadcomp.basics.units import HOUR, MINUTE
from loadcomp.margins.limits import failure_without_loads
from loadcomp.planning.remedies import candidates
from loadcomp.trip.outlook import Outlook
from loadcomp.trip.passage import Passage

WAITS = (6 * HOUR, 12 * HOUR, 24 * HOUR, 48 * HOUR)
LEAST_GAIN = 10 * MINUTE
MOST_POT_COUNTS = 3


@dataclass(frozen=True)
class Choice:
    text: str
    outlook: Outlook
    wait: float = 0.0  # in shelter, which is no time gained

    @property
    def hours_at_sea(self) -> float:
        return self.outlook.clear_until - self.wait


def choices(outlook: Outlook) -> list[Choice]:
    """The best first. Hours that are not known are no gain."""
    if not outlook.earliest or outlook.clear_until < outlook.earliest.time:
        return []
    passage = outlook.passage
    found = [*_fewer_pots(passage), *_tanked_down(passage), *_waiting(passage, outlook.earliest.time)]
    gaining = (each for each in found if each.hours_at_sea >= outlook.clear_until + LEAST_GAIN)
    return sorted(gaining, key=lambda each: -each.hours_at_sea)


def _fewer_pots(passage: Passage) -> Iterator[Choice]:
    """A tier at a time, since a tier's windage and ice go only with its last pot."""
    if stack := passage.vessel.pots:
        most = max(sum(passage.condition(time).pots) for time in passage.turning_points)
        counts = [0, stack.tiers[0].capacity // 2, *accumulate(tier.capacity for tier in stack.tiers)]
        for count in [each for each in reversed(counts) if each < most][:MOST_POT_COUNTS]:
            # She has no more than that yet, so it must not read as advice to load them.
            is_a_cap = count >= sum(passage.start.pots)
            text = (
                f"Stacking no more than {count} pots" if is_a_cap and count else f"With {count or 'no'} pots"
            )
            choice = Choice(text, Outlook(replace(passage, most_pots=count)))
            yield choice
            if not choice.outlook.earliest:
                return


def _tanked_down(passage: Passage) -> Iterator[Choice]:
    """Only if she passes while the hold is slack, on its way to full."""
    vessel, wind = passage.vessel, passage.wind(0.0, worse=True) or 0.0
    for remedy in candidates(vessel, passage.condition(0.0, worse=True)):
        hold = vessel.holds.get(remedy.subject.removeprefix("pump "))
        if not hold or (full := remedy.states[-1].filling(hold.id)).share < 1:
            continue
        if not any(failure_without_loads(vessel, state, wind) for state in remedy.states):
            tanked = replace(passage, start=passage.start.with_fillings(full))
            yield Choice(f"With {hold.name} tanked down", Outlook(tanked))


def _waiting(passage: Passage, limit: float) -> Iterator[Choice]:
    """At the start, and at the last waypoint that she can reach: the shortest wait that does about the most."""
    trip = passage.trip
    ends = accumulate(leg.duration for leg in trip.legs[:-1])
    waypoints = [index for index, end in enumerate(ends, start=1) if end <= limit]
    for index in (0, *waypoints[-1:]):
        tried = []
        for wait in WAITS:
            hours = f"{wait / HOUR:.0f} hours"
            text = (
                f"With {hours} in shelter after {trip.legs[index - 1].name}"
                if index
                else f"Starting {hours} later, from shelter"
            )
            choice = Choice(text, Outlook(replace(passage, trip=trip.with_shelter(index, wait))), wait)
            if _eases(passage, choice.outlook.passage, limit, wait):
                reached = choice.outlook.in_worse
                stops = [
                    reached.time if reached else math.inf,
                    *(each.start for each in choice.outlook.unknown),
                ]
                tried.append((min(*stops, trip.duration + wait) - wait, choice))
                if not reached:
                    break
        if tried:
            yield max(tried, key=lambda each: each[0] // HOUR)[1]


def _eases(before: Passage, after: Passage, limit: float, wait: float) -> bool:
    """Whether she would have less ice or wind where she now fails. If not, it is not worth a search."""
    time = min(limit + MINUTE, before.trip.duration)
    has_less_ice = after.new_ice(time + wait, True) < before.new_ice(time, True) - 1e-6
    is_calmer = (after.wind(time + wait) or 0.0) < (before.wind(time) or 0.0)
    return (has_less_ice or is_calmer) and not after.spell_at(time + wait).why_unknown
