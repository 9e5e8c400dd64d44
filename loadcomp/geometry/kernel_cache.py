"""Looks after numba's cache of the compiled kernel, before numba reads it."""

import os
import shutil
from contextlib import suppress
from functools import cache
from pathlib import Path

# Whoever installs loadcomp compiles into this folder. Other users, such as the service, each have their own.
INSTALLERS = Path(__file__).parent / "__pycache__"


@cache
def make_ready(folder: Path, installers: Path = INSTALLERS) -> None:
    with suppress(OSError):
        # A power cut while compiling leaves files that are cut short, and numba would fail on them at every start.
        if not all(map(_ends_as_a_pickle, _files(folder))):
            _clear(folder)
        if _last_written(installers) > _last_written(folder) and all(
            map(_ends_as_a_pickle, _files(installers))
        ):
            _clear(folder)  # an index names its files by number, so two caches must never be mixed
            for file in _files(installers):
                Path(shutil.copy2(file, folder / f"{os.getpid()}.draft")).replace(folder / file.name)


def _files(folder: Path) -> list[Path]:
    """The indexes last."""
    return [*folder.glob("*.nbc"), *folder.glob("*.nbi")]


def _last_written(folder: Path) -> float:
    return max((file.stat().st_mtime for file in _files(folder)), default=-1.0)


def _clear(folder: Path) -> None:
    for file in reversed(_files(folder)):
        file.unlink()


def _ends_as_a_pickle(path: Path) -> bool:
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - 1))
        return file.read() == b"."
