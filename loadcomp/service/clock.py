"""The time of day: the computer's, or the GPS's where that differs. Sensors are timed by the steady clock."""

import math
import time
from collections.abc import Callable, Iterator
from typing import NamedTuple

from loadcomp.basics.display import duration
from loadcomp.basics.units import DAY
from loadcomp.monitor.ages import CLOCK_JUMP
from loadcomp.verdict.reasons import Priority, Reason

# 2026. A clock that reads less has lost its battery, and a GPS that does has lost count of the weeks.
EARLIEST_POSSIBLE = 1_767_225_600
GPS_AGREES_FOR = 3.0
SET_TO_WITHIN = 120.0  # when it is set by hand
JUMP_SHOWN_FOR, ERROR_SHOWN_FROM = 60.0, 60.0


class Jump(NamedTuple):
    text: str
    missed: float | None  # seconds in which no watch may have been kept; None if that is not known
    counted: float = 0.0  # of the same gap, before this was known


class Clock:
    def __init__(self, computers: Callable[[], float], steady: Callable[[], float]) -> None:
        self.error = 0.0  # what is added to the computer's time, to give the GPS's
        self._computers, self._steady = computers, steady
        self._offset = computers() - steady()
        self._jump, self._jumped_at = "", -math.inf
        self._gps_time: float | None = None
        self._seen_error, self._seen_since = math.inf, 0.0
        self._is_borne_out = False  # the computer's date by the GPS's, since the computer's clock last jumped
        self.is_gps_astray = False
        self._last_error: float | None = None  # when the GPS last kept steady time
        self._away: float | None = None  # by the computer's clock, until the GPS has borne that out

    def resume(self, last_error: float, away: float, was_gps_astray: bool) -> None:
        """A computer with no clock battery may start at the time when it stopped. The GPS then shows the gap."""
        self._last_error, self._away = last_error, away
        if was_gps_astray:
            self.is_gps_astray = self._is_borne_out = True
            self._last_error = None

    def __call__(self) -> float:
        return self._computers() + self.error

    def if_known(self) -> float:
        """0 while the clock is dead."""
        return utc if (utc := self()) >= EARLIEST_POSSIBLE else 0.0

    def note_jump(self) -> Jump | None:
        """If the computer's clock has been set since this was last asked, or the computer has slept."""
        now = self._computers()
        before, self._offset = self._offset, now - self._steady()
        if abs(jump := self._offset - before) <= CLOCK_JUMP:
            return None
        self._jump = f"The computer's clock jumped {'ahead' if jump > 0 else 'back'} by {duration(abs(jump))}"
        is_set_right = abs(jump - self.error) <= SET_TO_WITHIN < abs(self.error)
        was_revived = now - jump < EARLIEST_POSSIBLE <= now
        self._jumped_at, self.error = self._steady(), 0.0
        self._last_error = 0.0 if is_set_right else None  # so that the GPS shows it, if that was a sleep
        self._is_borne_out &= abs(jump) < DAY
        return Jump(self._jump, 0.0 if was_revived or is_set_right else max(jump, 0.0))

    def follow_gps(self, gps_time: float | None) -> Jump | None:
        """If its time has moved against the computer's. One false date, or a time that stands still, is no move.

        Of two clocks that agreed on the date and no longer do, the one that jumped is the wrong one.
        """
        if gps_time is None or gps_time < EARLIEST_POSSIBLE or gps_time == self._gps_time:
            return None
        self._gps_time, error, now = gps_time, gps_time - self._computers(), self._steady()
        if abs(error - self._seen_error) > GPS_AGREES_FOR / 2:
            self._seen_error, self._seen_since = error, now
        if now - self._seen_since < GPS_AGREES_FOR:
            return None
        step, away = 0.0 if self._last_error is None else error - self._last_error, self._away
        self._last_error, self._away = error, None
        self._is_borne_out |= abs(error) < DAY
        self.is_gps_astray = self._is_borne_out and abs(error) >= DAY
        if not self.is_gps_astray and abs(error - self.error) > CLOCK_JUMP:
            self.error, text = error, f"The time is taken from the GPS: {error:+.0f} s"
        elif abs(step) > CLOCK_JUMP:
            text = f"The GPS's time has moved against the computer's by {step:+.0f} s"
        else:
            return None
        is_unbelievable = step >= DAY if away is None else away + step < -SET_TO_WITHIN
        return Jump(text, None if is_unbelievable else max(step, 0.0), away or 0.0)

    def faults(self) -> Iterator[Reason]:
        if (computers := self._computers()) < EARLIEST_POSSIBLE:
            instead = "The GPS's time is used" if self.if_known() else "The log's times are wrong"
            year = time.gmtime(max(computers, 0.0)).tm_year
            text = f"The computer's clock says {year}. {instead}. Set the clock, and replace its battery"
        elif self.is_gps_astray and self._last_error is not None:
            date = _date(computers + self._last_error)
            text = f"The GPS's date has jumped to {date}. The computer's is kept: if that is wrong, set it"
        elif abs(self.error) >= DAY:
            text = (
                f"The computer's clock says {_date(computers)}, and the GPS {_date(self())}. "
                "The GPS's date is used, also for the icing season. Set whichever is wrong"
            )
        elif abs(self.error) >= ERROR_SHOWN_FROM:
            how = f"{duration(abs(self.error))} {'slow' if self.error > 0 else 'fast'}"
            text = f"The computer's clock is {how}. The GPS's time is used. Set the clock"
        elif self._steady() - self._jumped_at < JUMP_SHOWN_FOR:
            text = self._jump
        else:
            return
        yield Reason("clock", Priority.CAUTION, text)


def _date(utc: float) -> str:
    return time.strftime("%d %b %Y", time.gmtime(utc)).lstrip("0")
