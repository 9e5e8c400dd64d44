"""Opens the logbook's file."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from datetime import UTC, datetime
from itertools import count
from pathlib import Path

from sqlite_utils import Database

from loadcomp.basics.errors import LoadcompError
from loadcomp.logbook import schema
from loadcomp.system.files import write_to_disk

FILE_NAME = "logbook.sqlite"
LOCK_PATIENCE = 1.0
_SIDE_FILES = ("", "-wal", "-shm")


def timestamp(seconds: float) -> str:
    """UTC in ISO 8601, which sorts as text and which SQLite's date functions read."""
    return datetime.fromtimestamp(seconds, UTC).isoformat(timespec="milliseconds").replace("+00:00", "Z")


def seconds_of(stamp: str) -> float:
    return datetime.fromisoformat(stamp).timestamp()


def is_corrupt(error: Exception) -> bool:
    code = getattr(error, "sqlite_errorcode", 0) & 0xFF
    return code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB) or "no such table" in str(error)


def _connect(path: Path, mode: str) -> Database:
    if mode == "ro" and not os.access(path.parent, os.W_OK) and not Path(f"{path}-wal").exists():
        mode += "&immutable=1"  # nobody has it open, and SQLite cannot make its side files here
    connection = sqlite3.connect(f"{path.resolve().as_uri()}?mode={mode}", uri=True, timeout=LOCK_PATIENCE)
    try:
        db = Database(connection, execute_plugins=False)
        if (version := schema.version_of(db)) > len(schema.MIGRATIONS):
            raise LoadcompError(
                f"{path}: was written by a newer loadcomp (schema {version}; this one knows "
                f"{len(schema.MIGRATIONS)}). It has not been touched. Upgrade loadcomp, or use another --data."
            )
    except BaseException:
        connection.close()
        raise
    return db


def refuse_if_newer(folder: Path) -> None:
    """Looks without writing. Any other trouble is left for the writer, which outlives it."""
    try:
        _connect(folder / FILE_NAME, "ro").close()
    except sqlite3.Error:
        return


def reclaim_side_files(folder: Path) -> None:
    """Whoever reads a logbook that is not open makes these two files, and leaves them behind as their own."""
    changes, index = (folder / (FILE_NAME + suffix) for suffix in ("-wal", "-shm"))
    with suppress(OSError):  # then the logbook cannot be written, which is reported
        if _is_anothers(changes) and changes.stat().st_size:
            write_to_disk(copy := changes.with_suffix(".new"), changes.read_bytes())
            copy.replace(changes)
        for file in filter(_is_anothers, (changes, index)):
            file.unlink()


def _is_anothers(file: Path) -> bool:
    return file.exists() and not os.access(file, os.R_OK | os.W_OK)


def open_for_writing(folder: Path) -> Database:
    """In WAL mode with full sync: a commit is on the disk before it returns."""
    reclaim_side_files(folder)
    db = _connect(folder / FILE_NAME, "rwc")
    try:
        db.enable_wal()
        db.execute("pragma synchronous = full")
        schema.migrate(db)
    except BaseException:
        db.close()
        raise
    return db


@contextmanager
def open_for_reading(folder: Path) -> Iterator[Database]:
    """It neither waits for the service nor holds it up."""
    path = folder / FILE_NAME
    if not path.is_file():
        raise LoadcompError(f"{path}: there is no logbook here. Give the service's folder with --data.")
    try:
        with closing(_connect(path, "ro")) as db:
            yield db
    except sqlite3.Error as error:
        remedy = "Restore a backup." if is_corrupt(error) else "Check its permissions, or try again."
        raise LoadcompError(f"{path}: cannot be read ({error}). {remedy}") from None


def set_aside(folder: Path) -> Path:
    """Renames a corrupt logbook to a name not yet taken, so that it can still be salvaged."""
    aside = next(path for n in count(1) if not (path := folder / f"logbook.corrupt-{n}.sqlite").exists())
    for suffix in _SIDE_FILES:
        if (part := folder / (FILE_NAME + suffix)).exists():
            part.rename(f"{aside}{suffix}")
    return aside
