"""When each thing that the crew has told us was last known to be true."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from loadcomp.basics.display import age, duration
from loadcomp.loading.entries import Entry
from loadcomp.verdict.reasons import Bearing, Priority, Reason
from loadcomp.vessel.model import MaxAges

# The two clocks differ by less than this unless one has jumped, or the computer has slept.
CLOCK_JUMP = 5.0
WIND, WEIGHTS = "wind", "weights"
_ON_GEAR = ("load", "angle", "reach", "height", "slew", "pick")


class Calendar:
    """Seconds since the first start. It never runs backwards, and goes on while the service is down."""

    def __init__(self, now: float, longest_gap: float) -> None:
        self.time = 0.0
        self.gap_ended: float | None = None
        self.gap: float | None = None  # its length; None if that is not known
        self.doubted = 0.0  # how much of its time was added only because it may have passed
        self._longest_gap, self._now, self._utc = longest_gap, now, 0.0

    def follow(self, now: float, utc: float) -> None:
        """`now` is the steady clock. `utc`, if it is known, also runs while the computer sleeps."""
        step = max(0.0, now - self._now)
        if utc and self._utc and utc - self._utc > step + CLOCK_JUMP:
            step = utc - self._utc
        self._now, self._utc = now, utc
        self.skip(step)

    def correct(self, missed: float | None, counted: float = 0.0) -> None:
        """The time of day has changed, and this much of the change may be time in which no watch was kept."""
        self._utc = 0.0
        self.skip(missed, counted)
        self.doubted += missed or 0.0

    def skip(self, seconds: float | None, counted: float = 0.0) -> None:
        """Over a time in which no watch was kept, beyond what is `counted` of it. An unknown one is too long."""
        self.time += 1.0 if seconds is None else seconds
        if seconds is None:
            self.gap_ended, self.gap = self.time, None
        elif seconds >= self._longest_gap or counted < self._longest_gap <= counted + seconds:
            self.gap_ended, self.gap = self.time, counted + seconds

    def since(self, time: float) -> float:
        """It is endless if a gap of unknown length has come since."""
        is_unknown = self.gap_ended is not None and time < self.gap_ended and self.gap is None
        return math.inf if is_unknown else self.time - time

    def memento(self) -> list[float | None]:
        return [self.time, self.gap_ended, self.gap, self.doubted]

    def restore(self, memento: list[Any]) -> None:
        self.time, self.gap_ended, self.gap, self.doubted, *_ = *memento, 0.0  # the last is not in older ones


@dataclass(frozen=True)
class Times:
    """On the calendar: when each subject was entered, if that was after everything last was."""

    everything: float = 0.0
    subjects: Mapping[str, float] = field(default_factory=dict)

    def of(self, subject: str) -> float:
        return self.subjects.get(subject, self.everything)

    def with_entry(self, entry: Entry, time: float) -> "Times":
        if entry.kind == "confirm" and entry.target == "all":
            return Times(time)
        if entry.kind == "recall":  # it says nothing of the wind, the ice or the hooks
            kept = (WIND, "ice", *(name for name in self.subjects if name.startswith("load:")))
            return Times(time, {name: self.of(name) for name in kept})
        return replace(self, subjects={**self.subjects, subject_of(entry): time})


def subject_of(entry: Entry) -> str:
    if entry.kind == "confirm":
        return entry.target
    if entry.kind in ("land", *_ON_GEAR):
        return f"load:{entry.target}"
    if entry.kind in ("weight", "stow"):
        return WEIGHTS
    if entry.kind in ("tank", "catch", "shifting", "valve", "opening"):
        return f"{entry.kind.replace('shifting', 'catch')}:{entry.target}"
    return entry.kind


@dataclass(frozen=True)
class Told:
    """One thing that rests on the crew's word."""

    subject: str
    name: str
    amount: str
    age: float | None = None  # None if a gap of unknown length has come since
    is_old: bool = False
    is_estimated: bool = False

    def __str__(self) -> str:
        return f"{self.name}: {self.amount}{' (estimated)' * self.is_estimated}, entered {age(self.age)}"


def aged(told: Told, lasts: float, times: Times, calendar: Calendar) -> Told:
    entered = times.of(told.subject)
    is_before_gap = calendar.gap_ended is not None and entered < calendar.gap_ended
    seconds = calendar.since(entered)
    return replace(
        told, age=None if math.isinf(seconds) else seconds, is_old=is_before_gap or seconds > lasts
    )


def reasons(every: tuple[Told, ...], times: Times, calendar: Calendar, lasts: MaxAges) -> Iterator[Reason]:
    """None of them sounds a horn."""
    old = [told for told in every if told.is_old and told.subject != WIND]
    if (
        old
        and calendar.gap_ended is not None
        and any(times.of(told.subject) < calendar.gap_ended for told in old)
    ):
        gap = "an unknown time" if calendar.gap is None else duration(calendar.gap)
        text = f"No watch was kept for {gap}: check what is aboard, then confirm it"
        yield Reason("old:loading", Priority.CAUTION, text, Bearing.UNTRUSTED)
    elif old:
        names = old[0].name + (f" and {len(old) - 1} more were" if len(old) > 1 else " was")
        text = f"{names} entered {age(old[0].age)}: enter the level again, or confirm it"
        yield Reason("old:levels", Priority.CAUTION, text, Bearing.UNTRUSTED)
    for told in every:
        if told.subject == WIND and told.is_old:
            text = f"The wind of {told.amount} was entered {age(told.age)}: enter it again, or confirm it"
            yield Reason("old:wind", Priority.CAUTION, text, Bearing.OLD_WIND)
        elif told.subject.startswith("load:") and (told.age or 0.0) > lasts.load:
            text = (
                f"{told.name} has had {told.amount} on it for {duration(told.age or 0.0)}: is it still there?"
            )
            yield Reason(f"old:{told.subject}", Priority.CAUTION, text)
