"""Tells the user how far it has got."""

import os
import sys


def say(text: str) -> None:
    """A terminal that has been closed must not stop the work halfway."""
    try:
        print(text, flush=True)
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
