"""Restarts the service when it ends or hangs, as systemd does. Task Scheduler notices neither.

python -m loadcomp.installing.supervisor CACHE DATA [the other options of `loadcomp serve`]
"""

import io
import multiprocessing
import os
import runpy
import sys
import threading
import time
from contextlib import suppress
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import NamedTuple

from loadcomp.basics.errors import LoadcompError
from loadcomp.documents import requests
from loadcomp.service.client import NoWatch, ask

LARGEST_LOG = 1_000_000


class Pace(NamedTuple):
    """Looks are counted, not seconds, so that a computer that has slept does not take the service for hung."""

    look_every: float = 2.0
    looks_to_start: int = 900
    looks_to_hang: int = 5  # each may also wait `look_every` for its answer


class Log(io.TextIOBase):
    """It never fails, since a full disk must not end the watch."""

    def __init__(self, data: Path) -> None:
        self._path = data / "service.log"

    def write(self, text: str) -> int:
        with suppress(OSError):
            if self._path.stat().st_size > LARGEST_LOG:
                self._path.replace(self._path.with_suffix(".old.log"))
        with suppress(OSError), self._path.open("a", encoding="utf-8", errors="replace") as file:
            file.write(text)
        return len(text)


def _serve(data: Path, options: list[str]) -> None:
    """In the child."""
    threading.Thread(target=_end_with_the_supervisor, daemon=True).start()
    sys.stdout = sys.stderr = Log(data)
    sys.argv[1:] = ["serve", "--data", str(data), *options]
    runpy.run_module("loadcomp", run_name="__main__")


def _end_with_the_supervisor() -> None:
    """Ending a task ends only its first process. No confirmed entry is lost by a sudden end."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)


def _is_responsive(data: Path, patience: float) -> bool:
    """One that says it cannot keep watch is left running, to say so."""
    try:
        status = ask(data, requests.STATUS, timeout=patience, at_once=True)
    except NoWatch:
        return True
    except LoadcompError:
        return False
    return all(alert["id"] != "watch" for alert in status["alerts"])


def _until_it_fails(service: BaseProcess, data: Path, pace: Pace) -> str:
    looks_left = pace.looks_to_start
    while looks_left:
        service.join(pace.look_every)
        if not service.is_alive():
            return f"ended with code {service.exitcode}"
        looks_left = pace.looks_to_hang if _is_responsive(data, pace.look_every) else looks_left - 1
    service.kill()
    service.join()
    return "hung, and was ended"


def supervise(data: Path, options: list[str], pace: Pace) -> None:
    while True:
        service = multiprocessing.get_context("spawn").Process(target=_serve, args=(data, options))
        service.start()
        how = _until_it_fails(service, data, pace)
        service.close()
        when = time.strftime("%Y-%m-%d %H:%M:%S UTC", time.gmtime())
        Log(data).write(f"{when}: the service {how}. It is started again.\n")
        time.sleep(pace.look_every)


if __name__ == "__main__":
    # numba must not try its own folder: on Windows, Python tries without end to make a file where it may not.
    os.environ["NUMBA_CACHE_DIR"] = sys.argv[1]
    supervise(Path(sys.argv[2]), sys.argv[3:], Pace())
