"""`loadcomp log`: lists, exports and backs up the logbook, while the service runs."""

import csv
import json
import re
import sys
import time
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Annotated, Any

import typer

from loadcomp.basics.errors import InputError, LoadcompError, unknown_name
from loadcomp.basics.text import printable_part
from loadcomp.cli.common import DataOption, JsonOption

TABLES = {
    "timeline": "timeline",
    "conditions": "condition_history",
    "alerts": "alerts",
    "entries": "entries",
    "events": "events",
    "samples": "sensor_values",
}
ROWS_LISTED = 40
_AGO = {"s": 1, "min": 60, "m": 60, "h": 3600, "d": 86400}
_BULKY = ("id", "loading", "condition", "vessel", "lifts")

TimeOption = Annotated[
    str | None, typer.Option(help='In UTC, such as "2026-03-14 06:30"; or so long ago: 2h, 3d.')
]


def log(
    data: DataOption,
    what: Annotated[
        str, typer.Argument(help=f"One of {', '.join(TABLES)}; or backup; or assess.")
    ] = "timeline",
    target: Annotated[
        str | None, typer.Argument(help="For backup, the new file. For assess, the time.")
    ] = None,
    since: TimeOption = None,
    until: TimeOption = None,
    containing: Annotated[str | None, typer.Option(help="Only rows that hold this text.")] = None,
    last: Annotated[int | None, typer.Option(min=0, max=10**9, help="How many rows; 0 for all.")] = None,
    as_json: JsonOption = False,
    as_csv: Annotated[bool, typer.Option("--csv", help="Print CSV.")] = False,
) -> None:
    """List, filter, export or back up the logbook, or assess a past moment again.

    \b
    loadcomp log alerts --since 2d --containing crane
    loadcomp log conditions --csv > season.csv
    loadcomp log backup copy.sqlite
    loadcomp log assess "2026-03-14 06:30"
    """
    from loadcomp.logbook import queries
    from loadcomp.logbook.database import open_for_reading

    if what not in (*TABLES, "backup", "assess"):
        raise unknown_name("part of the log called", what, (*TABLES, "backup", "assess"))
    if target and what in TABLES:
        raise InputError(f'"{target}" was not expected here. Filter with --since, --until or --containing.')
    with open_for_reading(data) as db:
        if what == "backup":
            if target is None or Path(target).exists() or not Path(target).parent.is_dir():
                raise LoadcompError(
                    "a backup needs a new file in a folder that exists: loadcomp log backup copy.sqlite"
                )
            queries.back_up(db, Path(target))
            print(f"Wrote {target}")
        elif what == "assess":
            from loadcomp.cli.check import show_assessment
            from loadcomp.logbook.past import assess_again

            logged_at, assessment = assess_again(db, parse_time(target, end=True))
            print(f"As logged at {logged_at}", file=sys.stderr)
            show_assessment(assessment, as_json)
        else:
            count = (0 if as_json or as_csv or since else ROWS_LISTED) if last is None else last
            rows = queries.rows_of(
                db, TABLES[what], parse_time(since), parse_time(until, end=True), containing, count
            )
            columns = queries.columns_of(db, TABLES[what])
            (_print_json if as_json else _print_csv if as_csv else _print_plain)(columns, rows)


def parse_time(text: str | None, end: bool = False) -> str | None:
    """As the logbook writes times. With `end`, a day or a second stands for its last moment."""
    from loadcomp.logbook.database import timestamp

    if text is None:
        return None
    if ago := re.fullmatch(r"(\d{1,4}(?:\.\d+)?) ?(s|min|m|h|d)(?: ago)?", text.strip().lower()):
        return timestamp(time.time() - float(ago[1]) * _AGO[ago[2]])
    try:
        moment = datetime.fromisoformat(text.strip().removesuffix("UTC").strip())
        if end and "." not in text:
            moment += timedelta(seconds=(1 if ":" in text else 86400) - 0.001)
        return timestamp((moment if moment.tzinfo else moment.replace(tzinfo=UTC)).timestamp() + 0.0005)
    except (ValueError, OverflowError):
        raise InputError(
            f'"{text}" is not a time. Write it like "2026-03-14 06:30" (UTC), or 2h for then ago.'
        ) from None


def _print_json(_: list[str], rows: Iterable[dict[str, Any]]) -> None:
    separator = ""
    print("[", end="")
    for row in rows:
        nested = {key: json.loads(row[key]) for key in ("loading", "lifts", "safe_loads_t") if key in row}
        print(f"{separator}\n{json.dumps(row | nested)}", end="")
        separator = ","
    print("\n]")


def _print_csv(columns: list[str], rows: Iterable[dict[str, Any]]) -> None:
    def inert(cell: object) -> object:
        """A spreadsheet would run text that starts like a formula, and a terminal its control characters."""
        cell = printable_part(cell) if isinstance(cell, str) else cell
        return (
            f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")) else cell
        )

    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(columns)
    writer.writerows(map(inert, row.values()) for row in rows)


def _print_plain(columns: list[str], rows: Iterable[dict[str, Any]]) -> None:
    shown = [column for column in columns if column not in _BULKY]
    count = 0
    for count, row in enumerate(rows, start=1):  # noqa: B007
        cells = (
            f"{key}={row[key]:.4g}" if isinstance(row[key], float) else str(row[key])
            for key in shown
            if row[key] not in (None, "", "{}")
        )
        print(printable_part("  ".join(cells)))
    if not count:
        print("Nothing in the logbook matches.", file=sys.stderr)
