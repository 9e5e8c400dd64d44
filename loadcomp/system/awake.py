"""Stops Windows from pausing the watch, which would leave the last state on the screen."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

_UNTIL_CHANGED, _NO_SLEEP = 0x80000000, 0x1
_INPUT, _QUICK_EDIT, _EXTENDED_FLAGS = -10, 0x40, 0x80


@contextmanager
def kept_awake() -> Iterator[None]:
    """The computer does not sleep when idle, and a click in the console does not freeze what is written to it."""
    if sys.platform == "win32":
        import ctypes
        from ctypes import wintypes

        kernel, mode = ctypes.WinDLL("kernel32"), wintypes.DWORD()
        kernel.GetStdHandle.restype = wintypes.HANDLE
        console = wintypes.HANDLE(kernel.GetStdHandle(_INPUT))
        if has_console := kernel.GetConsoleMode(console, ctypes.byref(mode)):
            kernel.SetConsoleMode(console, mode.value & ~_QUICK_EDIT | _EXTENDED_FLAGS)
        kernel.SetThreadExecutionState(wintypes.DWORD(_UNTIL_CHANGED | _NO_SLEEP))
        try:
            yield
        finally:
            kernel.SetThreadExecutionState(wintypes.DWORD(_UNTIL_CHANGED))
            if has_console:
                kernel.SetConsoleMode(console, mode.value | _EXTENDED_FLAGS)
    else:
        yield
