"""How fast her ice grows, by the crew's measurements of each side."""

from collections.abc import Iterable
from typing import NamedTuple

from loadcomp.loading.entries import Entry

# Measurements closer together than this are one round, repeated or corrected, and give no rate.
ONE_ROUND = 900.0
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
    """In metres a second. It is 0 until there have been two rounds. Time that may not have passed is left out."""
    first, last = marks[0], marks[-1]
    if (span := last.time - first.time) < ONE_ROUND:
        return 0.0
    return (last.thickness - first.thickness) / max(span - (last.doubted - first.doubted), ONE_ROUND)


def with_mark(marks: Marks, new: Mark, confirmed_at: float) -> Marks:
    """`confirmed_at` is when the crew last said that the ice was still as entered."""
    if not marks:
        return (new,)
    last = marks[-1]
    if new.thickness < last.thickness:  # beaten off: it will grow again as fast as it did
        grown = 2 * ONE_ROUND * rate_of(marks)
        return (Mark(new.time - 2 * ONE_ROUND, new.thickness - grown, new.doubted),) * (grown > 0) + (new,)
    if last.time < confirmed_at <= new.time - ONE_ROUND:
        marks = (last._replace(time=confirmed_at),)
    earlier = [each for each in marks if new.time - each.time >= ONE_ROUND]
    return *earlier[-1:], *marks[len(earlier) :], new
