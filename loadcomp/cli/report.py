"""`loadcomp report`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from loadcomp.basics.errors import InputError
from loadcomp.cli.check import WindOption, assess_files
from loadcomp.cli.common import PageOption, page_path, write_file
from loadcomp.cli.log import TimeOption, parse_time
from loadcomp.documents import requests
from loadcomp.system.places import default_data_folder

if TYPE_CHECKING:
    from loadcomp.margins.assessment import Assessment
    from loadcomp.report.pages.subject import Subject

POSTER_WIND = "30 kn"


def report(
    vessel: Annotated[Path | None, typer.Argument(metavar="[VESSEL]", help="The vessel file.")] = None,
    condition: Annotated[
        Path | None, typer.Argument(metavar="[CONDITION]", help="The condition file.")
    ] = None,
    output: PageOption = None,
    data: Annotated[Path | None, typer.Option(help="The service's folder.")] = None,
    at: TimeOption = None,
    wind: WindOption = None,
    poster: Annotated[bool, typer.Option("--poster", help="Write the wheelhouse poster instead.")] = False,
    by: Annotated[str | None, typer.Option(help="The poster's rows: pots, catch, deck or slack.")] = None,
    gear: Annotated[list[str] | None, typer.Option(help="Gear for the poster; two at most.")] = None,
) -> None:
    """Write a printable page for a condition (report.html), or a poster of safe loads (poster.html).

    \b
    loadcomp report vessel.toml departure.toml
    loadcomp report                            as she is now, from the service
    loadcomp report --at "2026-03-14 06:30"    as she was, from the logbook
    loadcomp report vessel.toml fishing.toml --poster --wind "35 kn"
    """
    from loadcomp.report.pages.condition_page import condition_page
    from loadcomp.report.pages.subject import Subject

    path = page_path(output, "poster.html" if poster else "report.html")
    if (by or gear) and not poster:
        raise InputError("--by and --gear are for the poster. Add --poster.")
    if vessel and condition:
        if data or at:
            raise InputError("--data and --at are for a report from the service. Give them, or the files.")
        assessment = assess_files(vessel, condition, wind or (POSTER_WIND if poster else None))
        if poster:
            write_file(path, _poster(assessment, by, gear or []))
            return
        subject = Subject.of_assessment(assessment, f"From {vessel.name} and {condition.name}")
    elif vessel or poster or wind:
        raise InputError("this needs a vessel file and a condition file: loadcomp report VESSEL CONDITION")
    else:
        subject = _from_service(data or default_data_folder(), at)
    write_file(path, condition_page(subject))


def _from_service(data: Path, at: str | None) -> "Subject":
    from loadcomp.report.pages.subject import Subject, plain_time

    if at is None:
        from loadcomp.service.client import ask

        return Subject.of_service(ask(data, requests.DESCRIBE), ask(data, requests.STATUS))

    from loadcomp.logbook.database import open_for_reading
    from loadcomp.logbook.past import assess_again

    with open_for_reading(data) as db:
        logged_at, assessment = assess_again(db, parse_time(at, end=True))
    return Subject.of_assessment(assessment, f"As logged at {plain_time(logged_at)}, and assessed again")


def _poster(assessment: "Assessment", by: str | None, names: list[str]) -> str:
    from loadcomp.basics.file_fields import within
    from loadcomp.planning.load_table import load_table
    from loadcomp.report.pages.poster import MOST_GEAR, poster
    from loadcomp.vessel.model import find

    vessel = assessment.vessel
    with within("--gear"):
        chosen = [find("gear", name, vessel.gear) for name in dict.fromkeys(names)]
        if len(chosen) > MOST_GEAR:
            raise InputError(f"a poster has room for {MOST_GEAR}. Write another poster for the rest.")
    with within("--by"):
        loads = load_table(vessel, assessment.condition, assessment.wind or 0.0, by)
    return poster(loads, chosen or list(vessel.gear.values())[:MOST_GEAR])
