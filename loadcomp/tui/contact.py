"""How long the last answer may stay on the screen."""

from collections import deque

LEAST_PATIENCE, MOST_PATIENCE = 2.2, 5.0
# An old DANGER misleads nobody, and it is in danger that the service has most to work out.
PATIENCE_IN_DANGER = 15.0
PACE_REMEMBERED_FOR = 30.0


class Contact:
    """A slow computer is given longer than a quick one, or it would be called lost between two answers."""

    def __init__(self, now: float) -> None:
        self._heard_at, self._is_danger = now, False
        self._waits = deque[tuple[float, float]]()  # when each ended, and its length

    def hear(self, now: float, is_danger: bool) -> None:
        self._waits.append((now, now - self._heard_at))
        while self._waits[0][0] < now - PACE_REMEMBERED_FOR:
            self._waits.popleft()
        self._heard_at, self._is_danger = now, is_danger

    def is_overdue(self, now: float) -> bool:
        slowest = max((wait for _, wait in self._waits), default=0.0)
        patience = PATIENCE_IN_DANGER if self._is_danger else min(LEAST_PATIENCE + slowest, MOST_PATIENCE)
        return now - self._heard_at > patience
