"""Finds out whether a service keeps watch."""

import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from loadcomp.basics.errors import LoadcompError
from loadcomp.documents import requests
from loadcomp.service.client import NoWatch, ask

LOOK_EVERY = 0.25
LONGEST_REHEARSAL = 4 * 3600.0  # it may have to compile, on any computer however slow
_NOT_FIT = (
    "watch",
    "logbook",
    "file:sensors",
)  # alerts: it has stalled, cannot log, or cannot read her sensors


class Rehearsal(NamedTuple):
    seconds: float
    lost: str


def await_watch(data: Path, has_ended: Callable[[], bool], patience: float, steady_for: float) -> None:
    """Returns once it has kept watch without a break for that long, and otherwise raises the cause."""
    deadline, since = time.monotonic() + patience, None
    while not has_ended():
        try:
            status = ask(data, requests.STATUS, timeout=10, at_once=True)
        except NoWatch:
            raise
        except LoadcompError:
            faults = ["it does not answer"]
        else:
            faults = [alert["text"] for alert in status["alerts"] if alert["id"] in _NOT_FIT]
        now = time.monotonic()
        since = None if faults else since or now
        if since and now - since >= steady_for:
            return
        if faults and now > deadline:
            raise LoadcompError(f"The service is not fit after {patience:.0f} s ({faults[0]}).")
        time.sleep(LOOK_EVERY)
    raise LoadcompError("The service ended as it started.")


def what_is_lost(data: Path, timeout: float) -> str:
    """Of her loading, by the word of the service that runs there. Empty if nothing is."""
    status = ask(data, requests.STATUS, timeout=timeout)  # not at once, so every limit is worked out
    return next((alert["text"] for alert in status["alerts"] if alert["id"] == "lost"), "")


def rehearse(
    vessel: Path, condition: Path, sensors: Path | None, backup: Path | None, scratch: Path
) -> Rehearsal:
    """Runs this version on a copy of her data, with no ports.

    It also compiles what is left to compile, so that the real start does not.
    """
    for left_by_a_power_cut in scratch.glob("rehearsal*"):
        shutil.rmtree(left_by_a_power_cut, ignore_errors=True)
    with TemporaryDirectory(prefix="rehearsal", dir=scratch, ignore_cleanup_errors=True) as folder:
        data, said, began = Path(folder, "data"), Path(folder, "said.txt"), time.monotonic()
        if backup:
            shutil.copytree(backup, data)
        paths = filter(None, (data, vessel, condition, sensors))
        with said.open("wb") as errors:
            service = subprocess.Popen(
                [sys.executable, "-P", "-m", "loadcomp.installing.unplugged", *paths],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=errors,
            )
        try:
            await_watch(data, lambda: service.poll() is not None, LONGEST_REHEARSAL, steady_for=0)
            lost = what_is_lost(data, LONGEST_REHEARSAL)
            return Rehearsal(time.monotonic() - began, lost)
        except LoadcompError as error:
            last_words = said.read_text("utf-8", "replace").strip().splitlines()[-1:]
            raise LoadcompError(
                " ".join([f"The trial on a copy of her data failed. {error}", *last_words])
            ) from None
        finally:
            service.kill()
            service.communicate()
