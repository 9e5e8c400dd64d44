"""Finds out whether a service keeps watch."""

import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from loadcomp.basics.errors import LoadcompError
from loadcomp.documents import requests
from loadcomp.service.client import ask

LOOK_EVERY = 0.25
LONGEST_REHEARSAL = 4 * 3600.0  # it may have to compile, on any computer however slow


def await_watch(data: Path, has_ended: Callable[[], bool], patience: float, steady_for: float) -> None:
    """Returns once it has kept watch without a break for that long, and otherwise raises the cause."""
    deadline, since = time.monotonic() + patience, None
    while not has_ended():
        try:
            status = ask(data, requests.STATUS, timeout=10, at_once=True)
        except LoadcompError:
            faults = ["it does not answer"]
        else:
            if "no_watch" in status:
                causes = "; ".join(alert["text"] for alert in status["alerts"])
                raise LoadcompError(f"The service started, but keeps no watch ({causes}).")
            faults = [alert["text"] for alert in status["alerts"] if alert["id"] in ("watch", "logbook")]
        now = time.monotonic()
        since = None if faults else since or now
        if since and now - since >= steady_for:
            return
        if faults and now > deadline:
            raise LoadcompError(f"The service keeps no watch after {patience:.0f} s ({faults[0]}).")
        time.sleep(LOOK_EVERY)
    raise LoadcompError("The service ended as it started.")


def rehearse(vessel: Path, condition: Path, backup: Path | None, scratch: Path) -> float:
    """Runs this version on a copy of her data, with no ports, and gives the seconds that it took to start.

    It also compiles what is left to compile, so that the real start does not.
    """
    for left_by_a_power_cut in scratch.glob("rehearsal*"):
        shutil.rmtree(left_by_a_power_cut, ignore_errors=True)
    with TemporaryDirectory(prefix="rehearsal", dir=scratch, ignore_cleanup_errors=True) as folder:
        data, said, began = Path(folder, "data"), Path(folder, "said.txt"), time.monotonic()
        if backup:
            shutil.copytree(backup, data)
        options: list[str | Path] = ["--vessel", vessel, "--condition", condition, "--data", data]
        with said.open("wb") as errors:
            service = subprocess.Popen(
                [sys.executable, "-P", "-m", "loadcomp", "serve", *options],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=errors,
            )
        try:
            await_watch(data, lambda: service.poll() is not None, LONGEST_REHEARSAL, steady_for=0)
            ask(data, requests.STATUS, timeout=LONGEST_REHEARSAL)  # with every limit worked out
        except LoadcompError as error:
            last_words = said.read_text("utf-8", "replace").strip().splitlines()[-1:]
            raise LoadcompError(
                " ".join([f"The trial on a copy of her data failed. {error}", *last_words])
            ) from None
        finally:
            service.kill()
            service.wait()
        return time.monotonic() - began
