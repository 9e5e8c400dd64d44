"""`loadcomp install`."""

import os
import signal
import sys
from pathlib import Path
from typing import Annotated

import typer

from loadcomp.basics.errors import InputError


def install(
    vessel: Annotated[Path | None, typer.Option(help="The vessel file.")] = None,
    condition: Annotated[Path | None, typer.Option(help="The starting condition.")] = None,
    sensors: Annotated[Path | None, typer.Option(help="The sensors file, if she has any.")] = None,
    screen: Annotated[
        bool | None,
        typer.Option(help="Show the screen at boot, or on Windows at log-on. At first, it is shown."),
    ] = None,
    web: Annotated[
        str | None, typer.Option(metavar="HOST:PORT", help='Serve the deck page, or "none".')
    ] = None,
    user: Annotated[str | None, typer.Option(help="On Windows, the crew's account. At first, yours.")] = None,
    root: Annotated[Path, typer.Option(help="Only write the files, under this folder.")] = Path("/"),
) -> None:
    """Start the service and the screen, now and at every boot. Run it as root or administrator.

    What is left out stays as it was installed. If the new service keeps no watch, the old one is put back.
    """
    os.umask(0o022)  # the service's own user must be able to read what is written, and compiled
    from loadcomp.deck import address
    from loadcomp.installing.manager import Setup
    from loadcomp.installing.systemd import Systemd
    from loadcomp.installing.task_scheduler import TaskScheduler

    is_windows = sys.platform == "win32"
    manager = (TaskScheduler if is_windows else Systemd)(None if root == Path("/") else root.absolute())
    if manager.is_live:
        manager.refuse_unless_fit()
    if user and not is_windows:
        raise InputError(f"--user is for Windows. Here, run: sudo adduser {user} loadcomp")
    if web not in (None, "none"):
        address.parse(web or "")

    def installed(name: str) -> Path | None:
        return path if (path := manager.config / f"{name}.toml").exists() else None

    vessel, condition = vessel or installed("vessel"), condition or installed("condition")
    if not (vessel and condition):
        raise InputError(
            f"{manager.config}: is not yet set up. The first time, give both --vessel and --condition."
        )
    before = manager.installed() or Setup(sys.executable)
    setup = Setup(
        python=sys.executable,
        web="" if web == "none" else web or before.web,
        screen=before.screen if screen is None else screen,
        user=user or before.user,
    )
    if sys.platform != "win32":  # a closed terminal must not leave the service stopped
        signal.signal(signal.SIGHUP, signal.SIG_IGN)
        signal.signal(signal.SIGTERM, signal.default_int_handler)
    print(
        "Reading her files, and compiling the kernel if that is not yet done. It can take minutes.",
        flush=True,
    )
    from loadcomp.installing import steps

    steps.install(manager, setup, vessel, condition, sensors or installed("sensors"))
