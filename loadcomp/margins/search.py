"""Finds the first value that fails, counting up from nothing."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from loadcomp.basics.right_of_way import give_way
from loadcomp.basics.text import capitalised
from loadcomp.rules.results import Criterion

MOST_GUESSES = 6


@dataclass(frozen=True)
class Cause:
    """What sets a limit: a criterion's id and title, or a reason in the same form."""

    id: str
    title: str

    @classmethod
    def of(cls, criterion: Criterion) -> "Cause":
        return cls(criterion.id, criterion.title + " (not known)" * criterion.is_undecided)

    @classmethod
    def said(cls, id: str, reason: str) -> "Cause":
        return cls(id, capitalised(reason))


@dataclass(frozen=True)
class Limit:
    value: float | None  # None when it cannot be known
    cause: Cause


@dataclass(frozen=True)
class Trial:
    """What was found at one value."""

    cause: Cause | None  # None if it passes
    spare: float = math.nan  # falls through zero at the limit; it only guides the search


def first_failure(trial: Callable[[float], Trial], ceiling: Limit, step: float, resolution: float) -> Limit:
    """The last value that passes before the first that fails, to within the resolution.

    It steps up before it closes in, because a rule can fail and then pass again at a greater value.
    The value returned was itself tried and passed, or is zero.
    """
    spares: list[tuple[float, float]] = []

    def fails(value: float) -> Cause | None:
        give_way()
        found = trial(value)
        spares.append((value, found.spare))
        return found.cause

    top = ceiling.value or 0.0
    count = max(1, math.ceil(top / step))
    good = 0.0
    for bad in (min(resolution, top), *(top * index / count for index in range(1, count)), top):
        if cause := fails(bad):
            break
        good = bad
    else:
        return ceiling

    # Guesses keep to the grid of plain bisection, so that a poor one costs time and does not move the limit.
    low, high, guesses = 0, 1, 0
    while (bad - good) / high > resolution:
        high *= 2
    cell = (bad - good) / high
    while high - low > 1:
        index = (low + high) // 2
        if guesses < MOST_GUESSES and low - 1 <= (guess := (_zero(spares) - good) / cell) <= high + 1:
            index, guesses = min(max(round(guess), low + 1), high - 1), guesses + 1
        if found := fails(good + index * cell):
            high, cause = index, found
        else:
            low = index
    return Limit(good + low * cell, cause)


def _zero(spares: list[tuple[float, float]]) -> float:
    """Where the line through the last two trials has nothing to spare; NaN if they draw no line."""
    (before, spare_before), (last, spare) = spares[-2:]
    fall = spare_before - spare
    return last + (last - before) * spare / fall if 0 < abs(fall) < math.inf else math.nan
