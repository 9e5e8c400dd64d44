"""`loadcomp bundle`."""

import re
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated

import typer

from loadcomp.basics.errors import InputError, LoadcompError
from loadcomp.installing.targets import TARGETS
from loadcomp.system.places import bundled

PYTHONS = "3.11", "3.12", "3.13", "3.14"
EXTRAS = "can", "grib", "pdf"


def bundle(
    folder: Annotated[
        Path, typer.Argument(help="The folder to make, as on a USB stick.", show_default=False)
    ],
    system: Annotated[str, typer.Option("--for", help=f"Her computer: {', '.join(TARGETS)}.")],
    pythons: Annotated[
        list[str] | None, typer.Option("--python", help=f"Her Python. Default: {', '.join(PYTHONS)}.")
    ] = None,
    without: Annotated[
        list[str] | None, typer.Option(help=f"An extra to leave out: {', '.join(EXTRAS)}.")
    ] = None,
) -> None:
    """Make a folder that installs or upgrades loadcomp with no internet. Run it ashore."""
    from loadcomp.installing.bundle import make_bundle, refuse_unless_free
    from loadcomp.installing.own_wheel import own_wheel

    if system not in TARGETS:
        raise InputError(f'--for: there is no system "{system}". Use one of: {", ".join(TARGETS)}.')
    if wrong := [each for each in without or () if each not in EXTRAS]:
        raise InputError(f'--without: there is no extra "{wrong[0]}". Use one of: {", ".join(EXTRAS)}.')
    if wrong := [each for each in pythons or () if not re.fullmatch(r"3\.(1[1-9]|[2-9][0-9])", each)]:
        raise InputError(f'--python: "{wrong[0]}" is not 3.11 or later. Write it like 3.12.')
    extras = [each for each in EXTRAS if each not in (without or ())]
    try:
        refuse_unless_free(folder)
        with TemporaryDirectory() as scratch:
            wheel = own_wheel(Path(scratch))
            make_bundle(folder, system, wheel, bundled("constraints.txt"), pythons or PYTHONS, extras)
    except OSError as error:
        raise LoadcompError(
            f"{error.filename or folder}: cannot be written ({error.strerror}). Choose another place."
        ) from None
