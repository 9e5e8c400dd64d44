"""Keeps a process from growing."""

import ctypes
import math
import sys
from contextlib import suppress

TRIM_EVERY = 3600.0


def limit_memory(most: int) -> None:
    """For a child process that a bad file may send wild. It also leaves no core dump. Windows has no such limit."""
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_DATA, (most, most))
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


class HeapTrimmer:
    """glibc keeps what is freed between blocks still in use, which comes to about a megabyte a day."""

    def __init__(self) -> None:
        library = None if sys.platform == "win32" else ctypes.CDLL(None)
        self._trim = getattr(library, "malloc_trim", None)  # other C libraries have none
        self._trimmed_at = -math.inf

    def tick(self, now: float) -> None:
        if self._trim and now - self._trimmed_at >= TRIM_EVERY:
            self._trimmed_at = now
            self._trim(0)
