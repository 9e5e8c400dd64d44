"""Keeps the process from growing over a season."""

import ctypes
import math

TRIM_EVERY = 3600.0


class HeapTrimmer:
    """glibc keeps what is freed between blocks still in use, which comes to about a megabyte a day."""

    def __init__(self) -> None:
        self._trim = getattr(ctypes.CDLL(None), "malloc_trim", None)  # other C libraries have none
        self._trimmed_at = -math.inf

    def tick(self, now: float) -> None:
        if self._trim and now - self._trimmed_at >= TRIM_EVERY:
            self._trimmed_at = now
            self._trim(0)
