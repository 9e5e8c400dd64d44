"""Writes, replaces and removes files, the same on every system."""

import os
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Literal

# Windows will not replace or remove a file while a reader or a virus scanner has it open.
_PAUSES = (0.01, 0.03, 0.1, 0.3) if sys.platform == "win32" else ()


def write_to_disk(path: Path, data: bytes, mode: Literal["wb", "xb"] = "wb") -> None:
    """It returns once a power cut would not lose the data."""
    with path.open(mode) as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def replace(draft: Path, path: Path) -> None:
    _patiently(lambda: draft.replace(path))


def remove(path: Path) -> None:
    _patiently(lambda: path.unlink(missing_ok=True))


def _patiently(act: Callable[[], object]) -> None:
    for pause in _PAUSES:
        with suppress(PermissionError):
            act()
            return
        time.sleep(pause)
    act()
