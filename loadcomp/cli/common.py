"""What several commands share."""

import json
from pathlib import Path
from typing import Annotated, Any

import typer

from loadcomp.basics.errors import InputError, LoadcompError
from loadcomp.system.places import default_data_folder

VesselArgument = Annotated[
    Path, typer.Argument(metavar="VESSEL", help="The vessel file.", show_default=False)
]
DataOption = Annotated[
    Path,
    typer.Option(
        "--data", default_factory=default_data_folder, show_default=False, help="The service's folder."
    ),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON, in SI units.")]
PageOption = Annotated[Path | None, typer.Option("--output", "-o", help="The HTML file to write.")]


def print_json(document: Any) -> None:
    print(json.dumps(document, indent=1, allow_nan=False))


def print_laid_out(renderable: object) -> None:
    """Into a file or a pipe it goes wide, so that no table is folded."""
    from rich.console import Console

    console = Console(highlight=False)
    console.width = console.width if console.is_terminal else 140
    console.print(renderable)


def page_path(output: Path | None, default: str) -> Path:
    """Only a page is ever written over, so a slip cannot cost the user a vessel file."""
    if output and output.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{output}: the page is HTML. Give a name that ends in .html.")
    return output or Path(default)


def write_file(path: Path, text: str, says_so: bool = True) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8", newline="")
    except OSError as error:
        raise LoadcompError(f"{path}: cannot be written ({error.strerror}). Choose another place.") from None
    if says_so:
        print(f"Wrote {path}")
