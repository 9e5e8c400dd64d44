"""Her users on Linux: the data folder's owner, and its group."""

import os
import stat
import sys
from contextlib import suppress
from pathlib import Path

assert sys.platform != "win32"


def make_data_folder(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)


def make_folder_like(place: Path, folder: Path) -> None:
    """A new folder that only her users can enter."""
    place.mkdir(0o700)
    status = folder.stat()
    # A group that has no more rights than everyone has was not chosen as her crew.
    if (status.st_mode >> 3) & ~status.st_mode & 0o7:
        with suppress(PermissionError):  # we are not of that group
            os.chown(place, -1, status.st_gid)
            place.chmod(0o750)


def write_secret(path: Path, secret: bytes, folder: Path) -> None:
    """A new file, for the same users as the Unix socket: ourselves and our group."""
    with os.fdopen(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "wb") as file:
        file.write(secret)
    path.chmod(0o660)


def is_made_by_a_user(place: Path, folder: Path) -> bool:
    """Only a member of a group can give it a folder."""
    try:
        made, data = place.lstat(), folder.stat()
    except OSError:
        return False
    is_of_the_group = made.st_gid == data.st_gid and bool(data.st_mode & stat.S_IWGRP)
    is_closed = stat.S_ISDIR(made.st_mode) and not made.st_mode & (stat.S_IWGRP | stat.S_IWOTH)
    return is_closed and (made.st_uid in (0, data.st_uid, os.geteuid()) or is_of_the_group)


def may_write(folder: Path) -> bool:
    return os.access(folder, os.W_OK)


def how_to_close(folder: Path) -> str:
    """The command that mends a folder to which anyone may write. Empty if it needs none."""
    return f"chmod o-w {folder}" if folder.stat().st_mode & stat.S_IWOTH else ""
