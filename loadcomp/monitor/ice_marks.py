"""How fast her ice grows, by the crew's measurements of each side."""

from collections.abc import Iterable
from typing import NamedTuple

from loadcomp.loading.entries import Entry

# Measurements closer together than this are one round, so a rate reaches back to the round before if there is one.
ONE_ROUND = 900.0
SHORTEST_SPAN = 60.0  # any closer, and the later only corrects the earlier
SIDES = "port", "starboard"


class Mark(NamedTuple):
    time: float  # on the calendar
    thickness: float
    doubted: float = 0.0  # as the calendar's


# Of one side: the newest mark from before the last round, if there is one, and those since.
Marks = tuple[Mark, ...]


def sides_measured(entries: Iterable[Entry]) -> list[str]:
    targets = {entry.target for entry in entries if entry.kind == "ice"}
    return [side for side in SIDES if targets & {side, "both"}]


def rate_of(marks: Marks) -> float:
    """In metres a second. Time that may not have passed is left out."""
    first, last = marks[0], marks[-1]
    if (span := last.time - first.time) < SHORTEST_SPAN:
        return 0.0
    sure = max(span - (last.doubted - first.doubted), min(span, ONE_ROUND))
    return (last.thickness - first.thickness) / sure


def with_mark(marks: Marks, new: Mark, confirmed_at: float) -> Marks:
    """`confirmed_at` is when the crew last said that the ice was still as entered."""
    if not marks or new.time - marks[0].time < SHORTEST_SPAN:
        return (new,)
    last = marks[-1]
    if new.thickness < last.thickness:  # beaten off: it will grow again as fast as it did
        grown = 2 * ONE_ROUND * rate_of(marks)
        return (Mark(new.time - 2 * ONE_ROUND, new.thickness - grown, new.doubted),) * (grown > 0) + (new,)
    if last.time < confirmed_at <= new.time - ONE_ROUND:
        marks = (last._replace(time=confirmed_at),)
    earlier = [each for each in marks if new.time - each.time >= ONE_ROUND]
    return *earlier[-1:], *marks[len(earlier) :], new
