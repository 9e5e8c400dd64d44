"""Downloads all that a wheel needs on another computer, at the pinned versions."""

import subprocess
import sys
import zipfile
from collections.abc import Iterable, Iterator
from email import message_from_bytes
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name, parse_wheel_filename

from loadcomp.basics.errors import LoadcompError
from loadcomp.installing.targets import Target

NOT_NEEDED = {"pip"}  # sqlite-utils asks for it, only to fetch its own plugins


def run_pip(*arguments: str | Path, remedy: str) -> None:
    done = subprocess.run(
        [sys.executable, "-m", "pip", "--quiet", *arguments], capture_output=True, text=True, errors="replace"
    )
    if done.returncode:
        said = (done.stderr.strip().splitlines() or ["it said nothing"])[-1]
        raise LoadcompError(f"pip failed ({said.removeprefix('ERROR: ')}). {remedy}")


def download(
    wheel: Path, extras: Iterable[str], pins: Path, target: Target, python: str, folder: Path
) -> list[Path]:
    """Into an empty folder. Each round fetches what the last round's wheels ask for."""
    pinned = {canonicalize_name(Requirement(line).name): line for line in pins.read_text("utf-8").split()}
    markers = target.markers(python)
    have: dict[str, Path] = {}
    seen: set[tuple[str, str]] = set()
    asked = {each for extra in ("", *extras) for each in _needs(wheel, extra, markers)}
    while asked := asked - seen:
        seen |= asked
        names = sorted({name for name, _ in asked} - have.keys())
        if unpinned := [name for name in names if name not in pinned]:
            raise LoadcompError(f"{pins}: has no version for {unpinned[0]}, which is needed. Add a line.")
        if names:
            run_pip(
                *("download", "--no-deps", "--only-binary=:all:", "--dest", folder),
                *("--python-version", python, "--implementation", "cp"),
                *(f"--platform={tag}" for tag in target.wheel_tags),
                *(pinned[canonicalize_name(name)] for name in names),
                remedy=f"Check the internet. If there is no such wheel for Python {python}, "
                "choose another with --python, or leave its extra out with --without.",
            )
        have = {parse_wheel_filename(path.name)[0]: path for path in folder.glob("*.whl")}
        asked = {each for name, extra in asked for each in _needs(have[name], extra, markers)}
    return sorted(have.values())


def _needs(wheel: Path, extra: str, markers: dict[str, str]) -> Iterator[tuple[str, str]]:
    """Each name, with "" for the package itself or with one of its extras."""
    with zipfile.ZipFile(wheel) as archive:
        (metadata,) = (
            path for each in zipfile.Path(archive).iterdir() if (path := each / "METADATA").exists()
        )
        lines = message_from_bytes(metadata.read_bytes()).get_all("Requires-Dist", [])
    for need in map(Requirement, lines):
        name = canonicalize_name(need.name)
        if name not in NOT_NEEDED and (not need.marker or need.marker.evaluate(markers | {"extra": extra})):
            yield from ((name, each) for each in ("", *need.extras))
