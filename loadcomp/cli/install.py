"""`loadcomp install`: the service, the console screen and their user, under systemd."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Annotated

import typer

from loadcomp.basics.errors import LoadcompError
from loadcomp.cli.common import write_file
from loadcomp.system.places import SYSTEM_CONFIG, bundled

# The units as shipped name this command; they are installed with the path of the one that is running.
SHIPPED_COMMAND = "/opt/loadcomp/bin/loadcomp"
PLACES = {
    "loadcomp.service": "etc/systemd/system/loadcomp.service",
    "loadcomp-screen.service": "etc/systemd/system/loadcomp-screen.service",
    "loadcomp.sysusers": "etc/sysusers.d/loadcomp.conf",
    "60-loadcomp.rules": "etc/loadcomp/60-loadcomp.rules.example",
}


def install(
    vessel: Annotated[Path, typer.Option(help="The vessel file.", show_default=False)],
    condition: Annotated[Path, typer.Option(help="The starting condition.", show_default=False)],
    sensors: Annotated[Path | None, typer.Option(help="The sensors file, if she has any.")] = None,
    screen: Annotated[bool, typer.Option(help="Put the screen on the console at boot.")] = True,
    root: Annotated[Path, typer.Option(help="Only write the files, under this folder.")] = Path("/"),
) -> None:
    """Install the service and the console screen under systemd, and start them. Run it as root."""
    from loadcomp.monitor.installation import read_installation
    from loadcomp.vessel.source_files import APPROVAL

    boat, is_live = read_installation(vessel, condition, sensors).vessel, root == Path("/")
    if is_live:
        _check_this_system()
    own = {name: data for name, data in boat.source_files.files.items() if name != APPROVAL}
    if outside := [name for name in own if Path(name).is_absolute() or ".." in Path(name).parts]:
        raise LoadcompError(
            f'{vessel}: "{outside[0]}" lies outside its folder. Move it beside the vessel file.'
        )

    os.umask(0o022)  # the service's own user must be able to read what is written
    config = root / SYSTEM_CONFIG.relative_to("/")
    files = {name.replace("\\", "/") or "vessel.toml": data for name, data in own.items()}
    if boat.approval:
        files["vessel.approved.json"] = boat.source_files.path(APPROVAL).read_bytes()
    files["condition.toml"] = condition.read_bytes()
    if sensors or not (config / "sensors.toml").exists():
        files["sensors.toml"] = sensors.read_bytes() if sensors else b"format = 1\n"
    for name, data in files.items():
        _put(config / name, data)
    for name, place in PLACES.items():
        text = (bundled("systemd") / name).read_text("utf-8")
        write_file(root / place, text.replace(SHIPPED_COMMAND, f'"{sys.executable}" -m loadcomp'))
    if is_live:
        units = ["loadcomp.service", *["loadcomp-screen.service"] * screen]
        for command in (
            ["systemd-sysusers"],
            ["systemctl", "daemon-reload"],
            ["systemctl", "enable", *units],
            ["systemctl", "restart", *units],
        ):
            if subprocess.run(command, check=False).returncode:
                raise LoadcompError(f"`{' '.join(command)}` failed. See why with: journalctl -u loadcomp")
        print("Installed and started. Check it with: sudo loadcomp doctor")


def _check_this_system() -> None:
    if not Path("/run/systemd/system").is_dir() or not shutil.which("systemctl"):
        raise LoadcompError("systemd is not running here. To see the files, add: --root some-folder")
    if os.geteuid() != 0:
        raise LoadcompError("installing needs root. Run it again with sudo.")
    for path in (Path(sys.executable).resolve(), Path(__file__).resolve()):
        if path.parts[1] in ("home", "root", "tmp"):
            raise LoadcompError(
                f"{path}: the service may not read {Path(*path.parts[:2])}. Install loadcomp in /opt."
            )


def _put(path: Path, data: bytes) -> None:
    """A file that is there already, and differs, is kept beside the new one."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.read_bytes() != data:
            names = (path.with_name(f"{path.name}.{number}.bak") for number in range(1, 10_000))
            path.rename(next(name for name in names if not name.exists()))
        path.write_bytes(data)
    except OSError as error:
        raise LoadcompError(f"{path}: cannot be written ({error.strerror}). Run this as root.") from None
    print(f"Wrote {path}")
