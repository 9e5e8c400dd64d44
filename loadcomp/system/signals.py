"""How the process is asked to end."""

import signal
import threading


def stop_on_signals() -> threading.Event:
    """An event that is set when the process is asked to end."""
    asked = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda *_: asked.set())
    return asked
