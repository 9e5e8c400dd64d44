"""Brings her state back after a restart: from the newer of its two copies, or as much of it as is sound."""

import json
import os
import sqlite3
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import asdict
from functools import reduce
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from sqlite_utils import Database

from loadcomp.basics.errors import LoadcompError
from loadcomp.logbook import database, queries
from loadcomp.monitor.ages import CLOCK_JUMP, Times
from loadcomp.monitor.declared import Memento
from loadcomp.monitor.monitor import Monitor
from loadcomp.service.clock import EARLIEST_POSSIBLE
from loadcomp.system import files

SPARE_STATE = "state.json"
# It tells a folder that has lost her state from a new one, and holds the serial of the spare copy.
WAS_WATCHED = "watched"
ALL_LOST = "What was aboard has been lost from the disk, so this is her starting condition"
LOGBOOK_LOST = "The logbook has been lost or damaged, and she is as at the last entry"
LAST_MAY_BE_LOST = "Files on the disk are damaged, so the last entries may have been lost"
NOT_WRITTEN = "The disk cannot be written, so the last entries may have been lost"
# Whatever a damaged document leads to, in the code that reads it.
_DAMAGE = ArithmeticError, AttributeError, LookupError, TypeError, ValueError


class Stored(NamedTuple):
    last_alive: str
    memento: Memento

    @property
    def serial(self) -> int:
        """It counts the writings, since the clock may be wrong."""
        return int(self.memento.get("serial", 0))

    @property
    def clock_error(self) -> float:
        return float(self.memento.get("clock_error", 0.0))

    def seconds_before(self, computers_time: float) -> float | None:
        """None if the clock cannot tell."""
        then = database.seconds_of(self.last_alive) - self.clock_error
        is_known = min(then, computers_time) >= EARLIEST_POSSIBLE and computers_time - then > -CLOCK_JUMP
        return max(computers_time - then, 0.0) if is_known else None


def sealed(memento: Memento, serial: int) -> Memento:
    plain = json.loads(json.dumps(memento)) | {"serial": serial}
    return dict(plain, check=_check_of(plain))


def _check_of(memento: Memento) -> int:
    return zlib.crc32(json.dumps({key: each for key, each in memento.items() if key != "check"}).encode())


def _if_sound(last_alive: str, memento: Memento) -> Stored | None:
    """Version 0.1 stored no check."""
    database.seconds_of(last_alive)
    is_sealed = "check" in memento or "serial" in memento
    return None if is_sealed and memento.get("check") != _check_of(memento) else Stored(last_alive, memento)


def _in_the_logbook(folder: Path) -> Stored | None:
    with suppress(LoadcompError, sqlite3.Error, *_DAMAGE), database.open_for_reading(folder) as db:
        if (state := queries.present_state(db)) and (stored := _if_sound(*state)):
            return stored._replace(memento=_with_times(db, *stored))
    return None


def _in_the_spare(folder: Path) -> Stored | None:
    """It is written at each entry, and at a stop."""
    with suppress(OSError, *_DAMAGE):
        spare = json.loads((folder / SPARE_STATE).read_text("utf-8"))
        return _if_sound(spare["time"], spare["state"])
    return None


def _copies(folder: Path) -> Iterator[tuple[Stored, str]]:
    """The best first, each with what has been lost if it comes to that one."""
    logged, spare = _in_the_logbook(folder), _in_the_spare(folder)
    if logged and not (spare and spare.serial > logged.serial):
        yield logged, "" if spare or _is_the_last_written(logged, folder) else LAST_MAY_BE_LOST
    if spare:
        yield spare, LOGBOOK_LOST


def _is_the_last_written(logged: Stored, folder: Path) -> bool:
    """A logbook that has lost its newest pages looks sound. Version 0.1 counted nothing."""
    with suppress(OSError, ValueError):
        return int((folder / WAS_WATCHED).read_bytes()) <= logged.serial
    return not logged.serial


def resumed(
    folder: Path, new_monitor: Callable[[], Monitor], now: float, utc: float
) -> tuple[Monitor, Stored | None]:
    """She always gets a watch. What it has lost stands against her until the crew confirms what is aboard."""
    unwritten = "" if _can_be_written(folder) else NOT_WRITTEN
    for stored, lost in _copies(folder):
        monitor = new_monitor()
        with suppress(*_DAMAGE):
            monitor.restore(stored.memento, now, stored.seconds_before(utc))
            monitor.lost = monitor.lost or unwritten or lost
            return monitor, stored
    monitor = new_monitor()
    monitor.lost = ALL_LOST if was_watched(folder) else unwritten
    return monitor, None


def _can_be_written(folder: Path) -> bool:
    try:
        _drafted(folder, "{}").unlink()
    except OSError:
        return False
    return True


def was_watched(folder: Path) -> bool:
    return any(os.path.lexists(folder / name) for name in (WAS_WATCHED, SPARE_STATE, database.FILE_NAME))


def latest(folder: Path) -> Stored | None:
    return next((stored for stored, _ in _copies(folder)), None)


def last_alarms_in(folder: Path) -> list[str]:
    with suppress(*_DAMAGE):
        if stored := latest(folder):
            return [
                each["text"] for each in stored.memento["alerts"]["standing"] if each["priority"] == "alarm"
            ]
    return []


def keep_spare(folder: Path, stamp: str, memento: Memento) -> None:
    files.replace(_drafted(folder, json.dumps({"time": stamp, "state": memento})), folder / SPARE_STATE)
    (folder / WAS_WATCHED).write_text(str(memento["serial"]), "ascii")


def _drafted(folder: Path, text: str) -> Path:
    draft = (folder / SPARE_STATE).with_suffix(".new")
    files.write_to_disk(draft, text.encode())
    return draft


def _with_times(db: Database, last_alive: str, memento: Memento) -> Memento:
    """Version 0.1 stored no times with the state, but its log has them."""
    if "calendar" in memento["aboard"] or (first := queries.first_start(db)) is None:
        return memento
    steps = [Times()]
    for stamp, together in groupby(queries.entries(db), lambda row: row[0]):
        made = [entry for _, entry in together]
        if made[0].kind == "undo":
            steps[1:] = steps[1:-1]
        elif made[0].kind not in ("draft", "roll", "save"):
            time = database.seconds_of(stamp) - database.seconds_of(first)
            steps.append(reduce(lambda times, entry: times.with_entry(entry, time), made, steps[-1]))
    elapsed = database.seconds_of(last_alive) - database.seconds_of(first)
    if elapsed < max(steps[-1].everything, *steps[-1].subjects.values(), 0.0):  # the clock has gone back
        return memento
    return memento | {
        "aboard": memento["aboard"] | {"times": asdict(steps[-1]), "calendar": [elapsed, None, None]}
    }
