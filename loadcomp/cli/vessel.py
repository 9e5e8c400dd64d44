"""`loadcomp vessel`."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from loadcomp.basics.errors import InputError, LoadcompError
from loadcomp.cli.common import PageOption, VesselArgument, page_path, write_file

if TYPE_CHECKING:
    from loadcomp.vessel.model import Vessel


def vessel(
    vessel: VesselArgument,
    output: PageOption = None,
    export: Annotated[
        Path | None,
        typer.Option(metavar="FOLDER", help="Also write her tables and greatest-KG curve as CSV."),
    ] = None,
    shut: Annotated[
        list[str] | None, typer.Option(metavar="OPENING", help="In the export, take this opening as shut.")
    ] = None,
) -> None:
    """Say what was understood of a vessel file, and draw her and her curves (drawing.html)."""
    from loadcomp.basics.file_fields import within
    from loadcomp.loading.condition_file import closable_opening
    from loadcomp.report.pages.drawing import drawing_page
    from loadcomp.report.vessel_summary import Summary
    from loadcomp.vessel.reader import read_vessel

    if shut and not export:
        raise InputError("--shut is for the exported tables. Add --export FOLDER.")
    page, boat = page_path(output, "drawing.html"), read_vessel(vessel)
    with within("--shut"):
        shut_openings = frozenset(closable_opening(boat, name) for name in shut or ())
    summary = Summary.of(boat)
    print(boat.name, *summary.lines(), "", sep="\n")
    write_file(page, drawing_page(boat, summary))
    if export:
        _export(boat, export, shut_openings)


def _export(boat: "Vessel", folder: Path, shut: frozenset[str]) -> None:
    from loadcomp.geometry.solid import Solid
    from loadcomp.office import tables_export as tables
    from loadcomp.office.kg_curve import kg_curve
    from loadcomp.report.tables_csv import booklet_files, kg_file

    files = {"greatest-kg.csv": kg_file(kg_curve(boat, shut), boat.display)}
    if isinstance(hull := boat.hull, Solid):
        rows = tables.table_rows(
            boat, hull, tables.usual_drafts(boat, hull), tables.usual_trims(boat), shut=shut
        )
        files = booklet_files(rows, tables.HEELS, boat.display) | files
    for path in (folder / name for name in files):
        if os.path.lexists(path):  # it may be a table typed from her booklet
            raise LoadcompError(f"{path}: exists already, and no table was written. Name a new folder.")
    for name, text in files.items():
        write_file(folder / name, text)
    if isinstance(hull, Solid):
        print("The tables are for water of 1.025, free to trim, and give the lesser of her two sides.")
    else:
        print("Her hull is given by tables, so only the greatest-KG curve is worked out.")
    print("The greatest KG is in her own water at level trim.")
    print("It leaves out ice, deck cargo's windage, 28.580 and her own limits.")
