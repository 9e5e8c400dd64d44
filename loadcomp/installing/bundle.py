"""Makes the folder for a USB stick. It holds plain files only, as FAT can."""

import hashlib
import json
import shutil
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from loadcomp.basics.errors import InputError
from loadcomp.basics.version import VERSION
from loadcomp.installing import stick
from loadcomp.installing.dependencies import download
from loadcomp.installing.durable import write_whole
from loadcomp.installing.targets import OLDEST_GLIBC, TARGETS

SCRIPT, WHEELS = "install.py", "wheels"
_README = """\
loadcomp {version} for {name}. It needs 64-bit Python {pythons}, and no internet.
{where}

To install:  {command} --vessel vessel.toml --condition start.toml --sensors sensors.toml
To upgrade:  {command}

Upgrade in port: the watch stops for a moment. If the upgrade fails, the old version runs on.
"""
_ON_LINUX = {"where": "Open a terminal in this folder.", "command": f"sudo python3 {SCRIPT}"}
_ON_WINDOWS = {
    "where": "Install Python for all users, and Microsoft's Visual C++ Redistributable (x64).\n"
    "Then open a Command Prompt as administrator, and go to this folder.",
    "command": f"py {SCRIPT}",
}


def refuse_unless_free(folder: Path) -> None:
    """An older bundle is replaced, and nothing else is."""
    is_a_bundle = (folder / stick.MANIFEST).is_file()
    if not is_a_bundle and (
        taken := [name for name in (SCRIPT, WHEELS, "README.txt") if (folder / name).exists()]
    ):
        raise InputError(f"{folder}: already holds {taken[0]}, but is no bundle. Name a new folder.")
    folder.mkdir(parents=True, exist_ok=True)


def make_bundle(
    folder: Path, name: str, wheel: Path, pins: Path, pythons: Sequence[str], extras: Sequence[str]
) -> None:
    target = TARGETS[name]
    with TemporaryDirectory() as scratch:
        needed = {}
        for python in pythons:
            print(f"Downloading for {name}, Python {python}", flush=True)
            needed[python] = [wheel, *download(wheel, extras, pins, target, python, Path(scratch, python))]
        manifest = {
            "version": VERSION,
            "for": name,
            "platform": target.platform,
            "glibc": [2, OLDEST_GLIBC],
            "wheels": {python: [f"{WHEELS}/{each.name}" for each in needed[python]] for python in pythons},
        }
        words = _ON_WINDOWS if target.system == "Windows" else _ON_LINUX
        readme = _README.format(version=VERSION, name=name, pythons=" or ".join(pythons), **words)
        files = {
            stick.MANIFEST: json.dumps(manifest, indent=1).encode(),
            SCRIPT: Path(stick.__file__).read_bytes(),
            "README.txt": readme.encode(),
        } | {f"{WHEELS}/{each.name}": each.read_bytes() for wheels in needed.values() for each in wheels}
    shutil.rmtree(folder / WHEELS, ignore_errors=True)
    sums = "".join(f"{hashlib.sha256(data).hexdigest()}  {path}\n" for path, data in files.items())
    for path, data in (files | {stick.SUMS: sums.encode()}).items():
        write_whole({folder / path: data})
    print(f"Wrote {folder}: loadcomp {VERSION}, {sum(map(len, files.values())) / 1e6:.0f} MB.")
    print(f"Aboard, in that folder, run: {words['command']}")
