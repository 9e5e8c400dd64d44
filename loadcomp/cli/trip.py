"""`loadcomp trip`."""

import json
import time
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple

import typer

from loadcomp.basics.errors import InputError, LoadcompError
from loadcomp.cli.common import JsonOption, PageOption, page_path, print_json, print_laid_out, write_file
from loadcomp.documents import requests
from loadcomp.documents.trip import TripDoc
from loadcomp.system.places import default_data_folder

if TYPE_CHECKING:
    from loadcomp.basics.display import Display

PATIENCE, POLL_EVERY = 180.0, 0.2


class _Answer(NamedTuple):
    result: TripDoc
    display: "Display"
    fingerprint: str


def trip(
    files: Annotated[list[Path] | None, typer.Argument(metavar="[VESSEL CONDITION] [TRIP]")] = None,
    leg: Annotated[
        list[str] | None, typer.Option(help='A leg, such as "to 56 N 170 W, speed 9 kn, fuel 30 gal/h".')
    ] = None,
    weather: Annotated[
        list[str] | None, typer.Option(help='A period, such as "12 h, wind 35 kn, air 14 F, sea 36 F".')
    ] = None,
    start: Annotated[str | None, typer.Option(help='When she starts, in UTC: "2026-01-20 06:00".')] = None,
    position: Annotated[str | None, typer.Option(help='Where she starts: "54 N 166.5 W".')] = None,
    grib: Annotated[Path | None, typer.Option(help="A GRIB forecast.")] = None,
    data: Annotated[Path | None, typer.Option(help="The service's folder.")] = None,
    output: PageOption = None,
    as_json: JsonOption = False,
) -> None:
    """Sail or stay: the hours that she has on a trip, in a forecast.

    Exit 0 if no limit is reached, 1 if one is or a stretch is not known, 2 for bad input.

    \b
    loadcomp trip vessel.toml departure.toml storm.toml -o trip.html
    loadcomp trip vessel.toml fishing.toml --weather "24 h, spray moderate"
    loadcomp trip storm.toml     from her live condition; the service keeps this trip
    loadcomp trip                the trip that the service has
    """
    from loadcomp.basics.files import read_toml

    files, page = files or [], output and page_path(output, "")
    if len(files) > 3 or (data and len(files) > 1):
        raise InputError("give a vessel, a condition and a trip; or for the service, a trip alone.")
    source = files[-1] if len(files) % 2 else None
    typed = {"legs": leg, "weather": weather, "start": start, "position": position}
    changes = {key: value for key, value in typed.items() if value}
    document = read_toml(source) if source else None
    if len(files) > 1:
        answer = _from_files(files[0], files[1], (document or {"format": 1}) | changes, source, grib)
    else:
        answer = _from_service(data or default_data_folder(), document, changes, source, grib)
    if as_json:
        print_json(answer.result)
    else:
        from loadcomp.report import trip_text

        print_laid_out(trip_text.trip(answer.result, answer.display))
    if page:
        import sys
        from contextlib import redirect_stdout

        from loadcomp.report.pages.trip_page import trip_page

        with redirect_stdout(sys.stderr if as_json else sys.stdout):
            write_file(page, trip_page(*answer))
    raise typer.Exit(0 if answer.result["outcome"] in ("no limit", "no forecast") else 1)


def _from_files(
    vessel_file: Path, condition_file: Path, document: dict[str, Any], source: Path | None, grib: Path | None
) -> _Answer:
    from loadcomp.basics.file_fields import within
    from loadcomp.loading.condition_file import read_condition
    from loadcomp.serialising.trip import trip_doc
    from loadcomp.trip.buying_time import choices
    from loadcomp.trip.file import trip_from
    from loadcomp.trip.lines import with_lines_read
    from loadcomp.trip.outlook import Outlook
    from loadcomp.trip.passage import Passage
    from loadcomp.trip.spells import Sources
    from loadcomp.vessel.reader import read_vessel
    from loadcomp.weather.grib import read_grib

    vessel, now = read_vessel(vessel_file), time.time()
    condition = read_condition(condition_file, vessel)
    with within(source or "the trip"):
        plan = trip_from(with_lines_read(document), vessel, now)
        if grib and not plan.route:
            raise InputError('has no position, which a GRIB file needs. Add one, such as "54 N 166.5 W".')
    sources = Sources(min(now, plan.start), read_grib(grib, plan.route) if grib else None)
    outlook = Outlook(Passage(vessel, condition, plan, sources))
    return _Answer(trip_doc(outlook, choices(outlook)), vessel.display, vessel.source_files.fingerprint)


def _from_service(
    data: Path,
    document: dict[str, Any] | None,
    changes: dict[str, Any],
    source: Path | None,
    grib: Path | None,
) -> _Answer:
    from loadcomp.basics.display import Display
    from loadcomp.service.client import ask

    if grib:
        raise InputError(
            f"--grib is for a trip from files. For the service, copy it into {data / 'weather'}."
        )
    vessel, deadline = ask(data, requests.DESCRIBE), time.monotonic() + PATIENCE
    if document or changes:
        plan = (document or ask(data, requests.TRIP)["plan"]) | changes
        try:
            ask(data, requests.SET_TRIP, trip=json.loads(json.dumps(plan, default=str)))
        except LoadcompError as error:
            raise InputError(f"{source or 'the trip'}: {error}") from None
    while not (result := (answer := ask(data, requests.TRIP))["outlook"]) or not answer["is_complete"]:
        if answer["problem"] or time.monotonic() > deadline:
            raise LoadcompError(
                answer["problem"] or "the service did not work the trip out. See its journal."
            )
        time.sleep(POLL_EVERY)
    return _Answer(result, Display(**vessel["display"]), vessel["fingerprint"])
