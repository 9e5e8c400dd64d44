"""Installs or upgrades loadcomp from this folder, with no internet.

    python3 install.py --vessel V --condition C [--sensors S]    the first time
    python3 install.py                                           to upgrade

It takes the options of `loadcomp install`: --web HOST:PORT, --no-screen, --user NAME and --root FOLDER.
"""

# This file goes on the stick as install.py. It may use the standard library only, and neither pip nor ensurepip.
# Any Python from 3.8 must be able to run it as far as saying that it is too old.
from __future__ import annotations

import argparse
import hashlib
import json
import os
import platform
import shutil
import signal
import subprocess
import sys
import sysconfig
import venv
import zipfile
import zlib
from pathlib import Path
from typing import Any

MANIFEST, SUMS = "bundle.json", "SHA256SUMS"
COMPLETE = "complete"  # written last: a version without it was cut short, and is unpacked again
IN_USE = "in-use.txt"
SPARE_ROOM = 300e6  # for compiled files, and for the logbook of the service that is running
IS_WINDOWS = os.name == "nt"
_COPY_AGAIN = "The stick is damaged. Make it again ashore with: loadcomp bundle"


class Refusal(Exception):
    """It says what is wrong, and what to do."""


def checked_manifest(stick: Path) -> tuple[dict[str, Any], dict[str, str]]:
    """The manifest and the checksums, once every file has been found sound."""
    name = SUMS
    try:
        sums = {line[66:]: line[:64] for line in (stick / SUMS).read_text("utf-8", "replace").splitlines()}
        for name, expected in sums.items():
            if hashlib.sha256((stick / name).read_bytes()).hexdigest() != expected:
                raise Refusal(f"{stick / name}: does not match its checksum. {_COPY_AGAIN}")
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", error)
        raise Refusal(f"{stick / name}: cannot be read ({cause}). {_COPY_AGAIN}") from None
    manifest = json.loads((stick / MANIFEST).read_bytes()) if MANIFEST in sums else None
    if not manifest or any(name not in sums for wheels in manifest["wheels"].values() for name in wheels):
        raise Refusal(f"{stick / SUMS}: is cut short. {_COPY_AGAIN}")
    return manifest, sums


def wheels_for_this_computer(manifest: dict[str, Any]) -> list[str]:
    python, here = "{}.{}".format(*sys.version_info), sysconfig.get_platform()
    if sys.maxsize < 2**32:
        raise Refusal("This Python is 32-bit. loadcomp needs a 64-bit system, and a 64-bit Python.")
    if here != manifest["platform"]:
        raise Refusal(f"This stick is for {manifest['for']}, but this computer is {here}. Make one for it.")
    library, version = platform.libc_ver()
    if not IS_WINDOWS and (library != "glibc" or [*map(int, version.split(".")[:2])] < manifest["glibc"]):
        raise Refusal("This Linux lacks glibc {}.{} or later. Use a newer one.".format(*manifest["glibc"]))
    if IS_WINDOWS and not any(Path(each, "msvcp140.dll").exists() for each in _where_dlls_lie()):
        raise Refusal(
            "numba needs Microsoft's Visual C++ Redistributable (vc_redist.x64.exe). Install it first."
        )
    if python not in manifest["wheels"]:
        remedy = f", or make it again with: --python {python}" * (sys.version_info >= (3, 11))
        raise Refusal(
            f"This is Python {python}, and the stick is for {', '.join(manifest['wheels'])}. "
            f"Run it with one of those{remedy}."
        )
    return list(manifest["wheels"][python])


def _where_dlls_lie() -> list[str]:
    return [sys.base_prefix, os.path.expandvars(r"%SYSTEMROOT%\System32")]


def python_of(version: Path) -> Path:
    return version / ("Scripts/python.exe" if IS_WINDOWS else "bin/python")


def unpack(wheels: list[Path], version: Path) -> None:
    """Into a virtual environment of its own."""
    shutil.rmtree(version, ignore_errors=True)
    version.mkdir(parents=True, exist_ok=True)
    needed = SPARE_ROOM + 4 * sum(wheel.stat().st_size for wheel in wheels)
    if (free := shutil.disk_usage(version).free) < needed:
        raise Refusal(f"{version}: needs {needed / 1e6:.0f} MB, and {free / 1e6:.0f} MB is free. Make room.")
    venv.create(version, symlinks=not IS_WINDOWS)
    packages = extract(wheels, version)
    # The service may not write here, and would otherwise compile every module at every start.
    subprocess.run([python_of(version), "-I", "-m", "compileall", "-qq", packages], capture_output=True)
    _sync(version)
    (version / COMPLETE).touch()


def extract(wheels: list[Path], version: Path) -> Path:
    """Only the files that are missing or damaged, so it also mends a version that is in use."""
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": str(version)}))
    for wheel in wheels:
        with zipfile.ZipFile(wheel) as archive:
            for member in archive.infolist():
                top, *rest = member.filename.split("/", 2)
                if top.endswith(".data"):
                    if rest[0] not in ("purelib", "platlib") or not rest[-1]:
                        continue  # commands and headers, which loadcomp does not use
                    member.filename = rest[-1]
                file = packages / member.filename
                if not (file.is_file() and zlib.crc32(file.read_bytes()) == member.CRC):
                    archive.extract(member, packages)
    return packages


def _sync(folder: Path) -> None:
    if hasattr(os, "sync"):
        os.sync()
        return
    for path in filter(Path.is_file, folder.rglob("*")):
        with path.open("r+b") as file:
            os.fsync(file.fileno())


def _write(path: Path, text: str) -> None:
    draft = path.with_name(f"{path.name}.draft")
    path.parent.mkdir(parents=True, exist_ok=True)
    with draft.open("w", encoding="utf-8") as file:
        file.write(text)
        file.flush()
        os.fsync(file.fileno())
    draft.chmod(0o755 if path.stem == "loadcomp" else 0o644)
    draft.replace(path)


def make_command(version: Path, root: Path) -> Path:
    """In /opt/loadcomp/bin it takes the place of the command that pip made, which would run the old version."""
    home = version.parents[1]
    if IS_WINDOWS:
        python = python_of(version).relative_to(home)
        cache = (
            r'@setlocal & set "NUMBA_CACHE_DIR=%LOCALAPPDATA%\loadcomp\cache"'  # a user may not write here
        )
        _write(home / "loadcomp.cmd", f'{cache}\n@"%~dp0{python}" -P -m loadcomp %*\n')
        return home / "loadcomp.cmd"
    for command in (home / "bin/loadcomp", root / "usr/local/bin/loadcomp"):
        _write(command, f'#!/bin/sh\nexec "{python_of(version)}" -P -m loadcomp "$@"\n')
    return command


def keep_this_and_the_last(version: Path) -> None:
    note = version.parent / IN_USE
    last = note.read_text("utf-8", "replace") if note.exists() else ""
    if last != version.name:
        _write(note, version.name)
        for other in filter(Path.is_dir, version.parent.glob("[0-9]*")):
            if other.name not in (version.name, last):
                (other / COMPLETE).unlink(missing_ok=True)
                shutil.rmtree(other, ignore_errors=True)


def install(stick: Path, arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(usage=__doc__, allow_abbrev=False)
    parser.add_argument("--root", type=Path, help="only write the files, under this folder")
    scratch_root = parser.parse_known_args(arguments)[0].root
    root = (scratch_root or Path("/")).absolute()
    programs = root / "Program Files" if scratch_root else Path(os.environ.get("PROGRAMFILES", root))
    home = (programs if IS_WINDOWS else root / "opt") / "loadcomp"

    print("Checking the stick.", flush=True)
    manifest, sums = checked_manifest(stick)
    wheels = wheels_for_this_computer(manifest)
    contents = hashlib.sha256(
        "".join([sys.base_prefix, sys.version[:4], *map(sums.__getitem__, wheels)]).encode()
    )
    version = home / "versions" / f"{manifest['version']}-{contents.hexdigest()[:8]}"
    os.umask(0o022)  # the service's own user must be able to read it
    if (version / COMPLETE).exists():
        extract([stick / name for name in wheels], version)
    else:
        print(
            f"Unpacking loadcomp {manifest['version']} into {version}. This takes some minutes.", flush=True
        )
        try:
            unpack([stick / name for name in wheels], version)
        except BaseException:
            shutil.rmtree(version, ignore_errors=True)
            raise

    with subprocess.Popen([python_of(version), "-I", "-m", "loadcomp", "install", *arguments]) as child:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the child, which has things to put back
        if hasattr(signal, "SIGHUP"):  # the screen takes the first console from whoever is typing there
            signal.signal(signal.SIGHUP, signal.SIG_IGN)
    if child.returncode:
        print(f"loadcomp {manifest['version']} has NOT been installed.", file=sys.stderr)
        return 2
    try:
        command = make_command(version, root)
        keep_this_and_the_last(version)
    except OSError as error:
        sys.exit(
            f"It is installed, but {error.filename} cannot be written ({error.strerror}). Run this again."
        )
    print(f"The command is {command}")
    return 0


def main() -> int:
    try:
        return install(Path(__file__).resolve().parent, sys.argv[1:])
    except Refusal as refusal:
        fault = str(refusal)
    except PermissionError as error:
        fault = f"{error.filename}: cannot be written. Run this {'as administrator' if IS_WINDOWS else 'with sudo'}."
    except (OSError, zipfile.BadZipFile) as error:
        fault = f"It could not be unpacked ({error}). Check the disk and the stick, and run this again."
    except KeyboardInterrupt:
        fault = "Stopped."
    print(fault, "Nothing has been changed.", sep="\n", file=sys.stderr)
    return 2


if __name__ == "__main__":
    sys.exit(main())
