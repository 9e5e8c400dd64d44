"""The wheel of the loadcomp that is running."""

import zipfile
from importlib import metadata
from pathlib import Path

from loadcomp.basics.errors import LoadcompError
from loadcomp.installing.dependencies import run_pip

_ADDED_BY_PIP = ("INSTALLER", "REQUESTED", "RECORD", "direct_url.json")


def own_wheel(folder: Path) -> Path:
    """Built from a checkout, or else packed again from the installed files."""
    top = Path(__file__).resolve().parents[2]
    if (top / "loadcomp" / "bundled").is_dir():
        return repacked(metadata.distribution("loadcomp"), folder)
    run_pip("wheel", "--no-deps", "--wheel-dir", folder, top, remedy="Check the internet.")
    return next(folder.glob("loadcomp-*.whl"))


def repacked(installed: metadata.Distribution, folder: Path) -> Path:
    """Only what the wheel held has a hash and lies inside; compiled files and the command were added later."""
    stem = f"{installed.name}-{installed.version}"
    files = [
        each
        for each in installed.files or ()
        if each.hash and ".." not in each.parts and each.name not in _ADDED_BY_PIP
    ]
    if not files:
        raise LoadcompError("this loadcomp has no list of its files. Run this from a checkout.")
    wheel = folder / f"{stem}-py3-none-any.whl"
    record = [f"{each},{each.hash.mode}={each.hash.value},{each.size}\n" for each in files if each.hash]
    contents = {str(each): each.read_binary() for each in files}
    contents[f"{stem}.dist-info/RECORD"] = "".join([*record, f"{stem}.dist-info/RECORD,,\n"]).encode()
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, data in contents.items():  # undated, so that the same files give the same wheel
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return wheel
