"""How the process is asked to end."""

import sys
import threading

if sys.platform == "win32":
    import ctypes
    import time
    from ctypes import wintypes

    _CTRL_C, _CTRL_BREAK, _LOG_OFF = 0, 1, 5
    _LONGER_THAN_WINDOWS_WAITS = 30.0
    _Handler = ctypes.WINFUNCTYPE(wintypes.BOOL, wintypes.DWORD)
    _handlers: list[object] = []  # Windows holds only their addresses

    def _set_on_signals(asked: threading.Event) -> None:
        """Python's own handlers would not do: they cannot wake a thread that waits."""

        def handle(event: int) -> bool:
            if event != _LOG_OFF:  # a service is told whenever anyone logs off
                asked.set()
            if event not in (_CTRL_C, _CTRL_BREAK, _LOG_OFF):
                time.sleep(_LONGER_THAN_WINDOWS_WAITS)  # at a close or a shutdown, returning ends the process
            return True

        _handlers.append(_Handler(handle))
        ctypes.windll.kernel32.SetConsoleCtrlHandler(_handlers[-1], True)

else:
    import signal

    def _set_on_signals(asked: threading.Event) -> None:
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            signal.signal(number, lambda *_: asked.set())


def stop_on_signals() -> threading.Event:
    """An event that is set when the process is asked to end."""
    asked = threading.Event()
    _set_on_signals(asked)
    return asked
