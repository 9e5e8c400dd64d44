"""One service to a data folder."""

import fcntl
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from loadcomp.basics.errors import LoadcompError

LOCK_NAME = "service.lock"


@contextmanager
def sole_use_of(folder: Path) -> Iterator[None]:
    """The lock goes with the process, so a killed service leaves nothing to clear away."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock = (folder / LOCK_NAME).open("a")
    except OSError as error:
        raise LoadcompError(
            f"{folder}: cannot be used for data ({error.strerror}). Choose another --data."
        ) from None
    with lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError:
            raise LoadcompError(
                f"{folder}: another service is already running on this folder. Stop it, or choose another --data."
            ) from None
        yield
