"""Where the channel is kept while the data folder cannot be written.

Anyone may make a folder there. So its name ends at random, which stops a stranger from taking it first, and a
client believes only a folder that one of her users has made.
"""

import os
from contextlib import suppress
from pathlib import Path

from loadcomp.system import access
from loadcomp.system.places import SHARED_SCRATCH


def make(folder: Path) -> Path:
    place = SHARED_SCRATCH / f"{_prefix(folder)}{os.urandom(8).hex()}"
    access.make_folder_like(place, folder)
    return place


def find(folder: Path) -> list[Path]:
    with suppress(OSError):
        places = SHARED_SCRATCH.glob(f"{_prefix(folder)}*")
        return [place for place in places if access.is_made_by_a_user(place, folder)]
    return []


def clear(folder: Path) -> None:
    for place in find(folder):
        with suppress(OSError):
            for file in place.iterdir():
                file.unlink()
            place.rmdir()


def _prefix(folder: Path) -> str:
    """The same by whatever path the folder is reached."""
    status = folder.stat()
    return f"loadcomp-{status.st_dev:x}-{status.st_ino:x}-"
