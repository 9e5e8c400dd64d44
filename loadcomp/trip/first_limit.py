"""The first moment of a trip at which she fails anything. The checks are those of the verdict."""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import pairwise

from loadcomp.basics.units import MINUTE
from loadcomp.loading.weighing import weigh
from loadcomp.margins import checks, limits
from loadcomp.margins.checks import Check
from loadcomp.margins.limits import BOTH, PORT, STARBOARD, Sides
from loadcomp.margins.search import Cause, Limit, Trial, first_failure
from loadcomp.rules.case import Case, case_of
from loadcomp.rules.icing import SHARES
from loadcomp.stability.afloat import NotAfloat
from loadcomp.trip.passage import Passage

# A check is tried at each turning point, and each time this much ice has grown.
ICE_STEP = 0.0125
# With less than the first to spare at two of those, it is also tried with the earlier loading and the later ice.
# With less than the second at any of the three, it is tried every hour between them.
PLENTY, SLIM = 0.4, 0.02

Trying = Callable[[float], Trial]


@dataclass(frozen=True)
class Reached:
    time: float  # the last minute that passes; or 0, if she fails at the start
    cause: Cause
    worse: bool = False
    sides: Sides = BOTH
    needs_wind: bool = False  # she still meets her rules then, but not in the wind that is forecast


def first_limit(passage: Passage, worse: bool, one_side: bool = True) -> Reached | None:
    """She may lie either side to the wind, whatever her course, so the ice is tried on each side alone."""
    found = None
    for sides in (BOTH, PORT, STARBOARD) if one_side else (BOTH,):
        until = found.time if found else passage.trip.duration
        if sides == BOTH or (until and passage.new_ice(until, worse)):
            found = _Search(passage, worse, sides).before(until) or found
    return found


class _Search:
    def __init__(self, passage: Passage, worse: bool, sides: Sides) -> None:
        self._passage, self._vessel, self._worse, self._sides = passage, passage.vessel, worse, sides
        self._condition = cache(partial(passage.condition, worse=worse, sides=sides))
        self._floated = cache(lambda time: case_of(self._vessel, self._condition(time)))

    def _case(self, time: float) -> Case:
        self._passage.give_way()
        return self._floated(time)

    def before(self, until: float) -> Reached | None:
        """None if she passes up to then."""
        if cause := self._whole(0.0).cause:
            return self._reached(0.0, cause, 0.0)
        limit = never = Limit(until, Cause("", ""))
        marks = self._marks(until)
        for check, in_its_wind in self._checks(marks):
            if limit.value:
                screen = cache(partial(check.trial, self._case))
                trial = in_its_wind or screen
                ahead = [*(time for time in marks if time < limit.value), limit.value]
                corners = list(self._where_to_try(check, screen, trial, ahead))
                limit = first_failure([trial], limit, limit.value, MINUTE, corners)
        # The verdict's own judgement has the last word: a deeper waterline can bring other damage cases.
        limit = first_failure([self._whole], limit, until, MINUTE)
        time = limit.value or 0.0
        return None if limit is never else self._reached(time, limit.cause, min(time + MINUTE, until))

    def _reached(self, time: float, cause: Cause, failing: float) -> Reached:
        needs_wind = self._whole(failing).cause and not limits.failure(self._vessel, self._condition(failing))
        return Reached(time, cause, self._worse, self._sides, bool(needs_wind))

    def _wind(self, time: float) -> float:
        return self._passage.wind(time, self._worse) or 0.0

    def _whole(self, time: float) -> Trial:
        self._passage.give_way()
        return Trial(limits.failure_without_loads(self._vessel, self._condition(time), self._wind(time)))

    def _marks(self, until: float) -> list[float]:
        passage = self._passage
        steps = [(time, min(passage.new_ice(time, self._worse), 0.6) // ICE_STEP) for time in passage.ends]
        thicker = (time for (_, before), (time, after) in pairwise([(0.0, 0.0), *steps]) if after > before)
        return sorted({until, *(time for time in (*passage.turning_points, *thicker) if time < until)})

    def _checks(self, marks: Sequence[float]) -> list[tuple[Check, Trying | None]]:
        """A check of the wind is in the trip's strongest, and comes with its trial in each time's own."""
        vessel, bare = (
            self._vessel,
            [replace(each, ice=self._passage.start.ice) for each in map(self._condition, marks)],
        )
        zone = max(
            (self._condition(time).ice.zone for time in marks), key=lambda zone: SHARES[zone or "none"]
        )
        iced = replace(bare[0], ice=replace(bare[0].ice, zone=zone))
        try:
            case = top = case_of(vessel, iced)
        except NotAfloat:  # her tables do not reach, which the verdict tells of
            return []
        with suppress(NotAfloat):
            top = case_of(vessel, max(bare, key=lambda each: weigh(vessel, each).mass.weight))
        rules = [(each, None) for each in checks.of_rules(case, top=top)]
        strongest = max(self._wind(time) for time in self._passage.ends)

        def in_wind(index: int, time: float) -> Trial:
            wind = self._wind(time)
            return checks.of_wind(vessel, iced, wind)[index].trial(self._case, time) if wind else Trial(None)

        winds = checks.of_wind(vessel, iced, strongest) if strongest else []
        return [*rules[:1], *((each, cache(partial(in_wind, n))) for n, each in enumerate(winds)), *rules[1:]]

    def _where_to_try(
        self, check: Check, screen: Trying, trial: Trying, marks: Sequence[float]
    ) -> Iterator[float]:
        ends = self._passage.ends
        for start, end in pairwise(marks):
            found = [screen(start), screen(end)]
            if _is_within(PLENTY, found):
                found.append(check.trial(partial(self._with_ice_of, end), start))
            if _is_within(SLIM, found):
                yield from ends[bisect_right(ends, start) : bisect_right(ends, end)]
            yield end
            if trial(end).cause:
                return

    def _with_ice_of(self, later: float, time: float) -> Case:
        return case_of(self._vessel, replace(self._condition(time), ice=self._condition(later).ice))


def _is_within(spare: float, found: Sequence[Trial]) -> bool:
    return any(each.cause or not each.spare >= spare for each in found)
