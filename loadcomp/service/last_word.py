"""A note in the data folder, from which a screen can tell why the service does not answer."""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from loadcomp.basics.errors import LoadcompError
from loadcomp.basics.text import printable_part

FILE_NAME = "last-word.txt"
LONGEST = 2000
_MAY_RESTART = "If it is not back in some minutes, restart the computer, or start `loadcomp serve`."


def read(folder: Path) -> str:
    try:
        with (folder / FILE_NAME).open(encoding="utf-8", errors="replace") as file:
            return "\n".join(map(printable_part, file.read(LONGEST).strip().splitlines()))
    except OSError:
        return ""


@contextmanager
def kept(folder: Path) -> Iterator[None]:
    """Hold the folder's lock first."""
    _leave(folder, f"It began to start at {_now()}. A first start can take some minutes.")
    try:
        yield
    except Exception as error:
        cause = str(error) if isinstance(error, LoadcompError) else f"a fault in loadcomp ({error!r})."
        _leave(folder, f"It stopped at {_now()}: {cause}")
        raise
    _leave(folder, f"It was told to stop at {_now()}. {_MAY_RESTART}")


def note_started(folder: Path) -> None:
    _leave(folder, f"It started at {_now()}, and has since been killed or lost its power. {_MAY_RESTART}")


def _leave(folder: Path, text: str) -> None:
    with suppress(OSError):
        (folder / FILE_NAME).write_text(text, "utf-8", "replace")


def _now() -> str:
    return time.strftime("%H:%M UTC on %Y-%m-%d", time.gmtime())
