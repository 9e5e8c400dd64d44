"""Copies of the logbook and her stored state, from before each change of version or files."""

import os
import shutil
import sqlite3
import sys
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from loadcomp.basics.errors import LoadcompError
from loadcomp.installing.durable import sync_folder, write_whole
from loadcomp.logbook.database import FILE_NAME, set_aside
from loadcomp.service.stored_state import SPARE_STATE

KEPT = 5
SPARE_ROOM = 50e6
EntryRow = tuple[int, str, str, str, str]  # id, time, kind, target, amount


def _in_order(backups: Path) -> dict[int, Path]:
    """They go by number, since the clock may be wrong."""
    numbered = ((path.name.partition("-")[0], path) for path in backups.glob("*-*"))
    return dict(sorted((int(number), path) for number, path in numbered if number.isdecimal()))


def new_place(backups: Path, data: Path) -> Path:
    """A backup must not fill the disk that the running service writes to."""
    needed = SPARE_ROOM + 3 * sum(path.stat().st_size for path in data.glob(f"{FILE_NAME}*"))
    if (free := shutil.disk_usage(backups).free) < needed:
        raise LoadcompError(
            f"{backups}: a backup needs {needed / 1e6:.0f} MB, and {free / 1e6:.0f} MB is free. Make room."
        )
    return backups / f"{max(_in_order(backups), default=0) + 1}-{time.strftime('%Y-%m-%d', time.gmtime())}"


def drop_the_oldest(backups: Path) -> None:
    for path in list(_in_order(backups).values())[:-KEPT]:
        shutil.rmtree(path, ignore_errors=True)


@contextmanager
def _opened(path: Path, mode: str) -> Iterator[sqlite3.Connection]:
    """Not through `logbook`, which would migrate it."""
    with closing(sqlite3.connect(f"{path.resolve().as_uri()}?mode={mode}", uri=True, timeout=30)) as db:
        yield db


def back_up(data: Path, place: Path) -> None:
    """The service may be running."""
    place.mkdir(parents=True, exist_ok=True)
    draft = place / "logbook.draft"
    try:
        with _opened(data / FILE_NAME, "ro") as live, _opened(draft, "rwc") as copy:
            live.backup(copy)
            copy.execute("pragma journal_mode = delete")  # one file, which can be carried away
        draft.replace(place / FILE_NAME)
    except sqlite3.Error as error:
        raise LoadcompError(
            f"{data / FILE_NAME}: cannot be backed up ({error}). See why with: loadcomp doctor"
        ) from None
    finally:
        draft.unlink(missing_ok=True)
        with suppress(OSError):  # an empty folder would count among those that are kept
            place.rmdir()
    if (data / SPARE_STATE).exists():
        write_whole({place / SPARE_STATE: (data / SPARE_STATE).read_bytes()})
    sync_folder(place)


def restore(place: Path, data: Path) -> None:
    """With no service running. An older version refuses a logbook that a newer one has migrated."""
    try:
        with _opened(place / FILE_NAME, "ro") as copy, _opened(data / FILE_NAME, "rw") as live:
            copy.backup(live)  # in one transaction
    except sqlite3.Error:
        set_aside(data)
        write_whole({data / FILE_NAME: (place / FILE_NAME).read_bytes()})
    if (place / SPARE_STATE).exists():
        write_whole({data / SPARE_STATE: (place / SPARE_STATE).read_bytes()})
    else:
        (data / SPARE_STATE).unlink(missing_ok=True)
    if sys.platform != "win32":  # there, files take the folder's list
        for path in filter(Path.exists, (data / FILE_NAME, data / SPARE_STATE)):
            os.chown(path, data.stat().st_uid, data.stat().st_gid)
            path.chmod(0o660)


def entries_since(place: Path, data: Path) -> list[EntryRow]:
    """Those in the logbook that the backup lacks, oldest first."""
    return sorted(_entries(data) - _entries(place))


def _entries(folder: Path) -> set[EntryRow]:
    with suppress(sqlite3.Error), _opened(folder / FILE_NAME, "ro") as db:
        return set(db.execute("select id, time, kind, target, amount from entries"))
    return set()
