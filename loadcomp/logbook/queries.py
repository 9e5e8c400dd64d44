"""Reads the logbook. Every query here uses an index, so a full season opens as quickly as a day."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any, cast

from sqlite_utils import Database

from loadcomp.documents.answers import HappeningDoc, TrendDoc
from loadcomp.loading.entries import Entry
from loadcomp.logbook.database import timestamp

Row = dict[str, Any]

TREND_POINTS = 120


def present_state(db: Database) -> tuple[str, Row] | None:
    """When it was last written, and the state itself."""
    row = db.execute("select time, document from present_state").fetchone()
    return (row[0], json.loads(row[1])) if row else None


def first_start(db: Database) -> str | None:
    row = db.execute("select time from events where kind = 'start' order by id limit 1").fetchone()
    return str(row[0]) if row else None


def entries(db: Database) -> Iterator[tuple[str, Entry]]:
    """Every one, oldest first, with its time."""
    rows = db.execute("select time, kind, target, amount from entries order by id")
    return ((time, Entry(*words)) for time, *words in rows)


def saved_conditions(db: Database) -> dict[str, Row]:
    return {row["name"]: row for row in db.query("select * from saved_conditions order by name")}


def history(db: Database, count: int) -> list[HappeningDoc]:
    """The latest alerts, entries and events, newest first."""

    def latest(table: str) -> Iterator[Row]:
        return db.query(f"select * from {table} order by id desc limit ?", [count])

    rows = [(row, f"{row['priority']} {row['event']}", row["text"]) for row in latest("alerts")]
    rows += [(row, "entry", _entry_text(row)) for row in latest("entries")]
    rows += [(row, row["kind"], row["text"]) for row in latest("events")]
    rows.sort(key=lambda each: (each[0].get("sequence", 0), each[0]["time"]), reverse=True)
    return [{"time": row["time"], "what": what, "text": text} for row, what, text in rows[:count]]


def _entry_text(row: Row) -> str:
    text = str(Entry(row["kind"], row["target"], row["amount"]))
    return f"{text} (from {row['device']})" if row.get("device") else text


def trends(db: Database, now: float, seconds: float) -> list[TrendDoc]:
    """The worst of each slice of the period, so that a short lift is not missed. Empty slices are left out."""
    points, step = list[TrendDoc](), seconds / TREND_POINTS
    for index in range(TREND_POINTS):
        start = now - seconds + index * step
        row = next(
            db.query(
                """select min(calculated_gm_m) as gm_m, avg(measured_gm_m) as measured_gm_m,
                max(lift_share) as lift_share, max(wind_m_s) as wind_m_s,
                count(*) as count from assessments where time > ? and time <= ?""",
                [timestamp(start), timestamp(start + step)],
            )
        )
        if row.pop("count"):
            points.append(cast(TrendDoc, {"seconds_ago": now - start - step, **row}))
    return points


def rows_of(
    db: Database, table: str, since: str | None, until: str | None, text: str | None, last: int
) -> Iterator[Row]:
    """In the order written. `table` is one of our own names; `last` is 0 for all."""
    conditions = ["time >= :since"] * bool(since) + ["time <= :until"] * bool(until)
    columns = [f"[{name}]" for name in columns_of(db, table)]
    if text:
        joined = " || ' ' || ".join(f"coalesce({name}, '')" for name in columns)
        conditions.append(f"instr(lower({joined}), lower(:text))")
    # A logbook that the service has not yet migrated has no sequence.
    order = [next(name for name in ("id", "sequence", "time") if name in db[table].columns_dict)]
    order += ["time"] * (table == "timeline")
    query = f"select * from {table} where {' and '.join(conditions) or 'true'}"
    if last:
        query += f" order by {' desc, '.join(order)} desc limit :last"
    query = f"select {', '.join(columns)} from ({query}) order by {', '.join(order)}"
    return db.query(query, {"since": since, "until": until, "text": text, "last": last})


def columns_of(db: Database, table: str) -> list[str]:
    return [name for name in db[table].columns_dict if name != "sequence"]


def back_up(db: Database, target: Path) -> None:
    """A consistent copy, while the service goes on writing."""
    db.conn.execute("vacuum into ?", [str(target)])
