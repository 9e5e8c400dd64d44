"""What is written for each thing that happens. A record is built at once, and written later on another thread."""

import json
from collections.abc import Callable
from typing import Any

from sqlite_utils import Database

from loadcomp.basics.rounding import rounded
from loadcomp.basics.version import VERSION
from loadcomp.loading.condition import Condition
from loadcomp.loading.condition_file import to_document
from loadcomp.loading.entries import Entry
from loadcomp.logbook.database import timestamp
from loadcomp.logbook.schema import HAPPENINGS
from loadcomp.monitor.alerts import AlertEvent
from loadcomp.monitor.monitor import Snapshot
from loadcomp.serialising.assessment import figures, limit_value
from loadcomp.vessel.model import Vessel

Record = Callable[[Database], object]

# Samples older than this are thinned to one in every ten minutes.
FULL_RATE_FOR = 2 * 86400
THINNED_AT_ONCE = 5000


def _compact(document: object) -> str:
    return json.dumps(document, separators=(",", ":"), ensure_ascii=False)


def _insert(db: Database, table: str, /, **row: Any) -> int:
    # Table.insert looks the schema up on each call, which costs more than the write.
    marks = ", ".join("?" * len(row))
    cursor = db.execute(
        f"insert or replace into {table} ({', '.join(row)}) values ({marks})", list(row.values())
    )
    return cursor.lastrowid or 0


def _row(table: str, time: float, /, **row: Any) -> Record:
    return lambda db: _insert(db, table, time=timestamp(time), **row)


def _happening(table: str, time: float, /, **row: Any) -> Record:
    def write(db: Database) -> None:
        last = max(db.execute(f"select max(sequence) from {each}").fetchone()[0] or 0 for each in HAPPENINGS)
        _insert(db, table, time=timestamp(time), sequence=last + 1, **row)

    return write


def vessel(time: float, vessel: Vessel) -> Record:
    """With a copy of her files, so that any past moment can be assessed again from the logbook alone."""

    def write(db: Database) -> None:
        source_files = vessel.source_files
        if not db.table("vessels").count_where("id = ?", [source_files.fingerprint]):
            _insert(db, "vessels", id=source_files.fingerprint, name=vessel.name, first_used=timestamp(time))
            for name, content in source_files.files.items():
                _insert(db, "vessel_files", vessel=source_files.fingerprint, name=name, content=content)

    return write


def event(time: float, kind: str, text: str) -> Record:
    return _happening("events", time, kind=kind, text=text)


def started(time: float, vessel: Vessel) -> Record:
    return event(
        time, "start", f"loadcomp {VERSION} started with vessel data {vessel.source_files.fingerprint}"
    )


def entry(time: float, vessel: Vessel, entry: Entry, device: str | None = None) -> Record:
    words = {"kind": entry.kind, "target": entry.target, "amount": entry.amount}
    return _happening("entries", time, vessel=vessel.source_files.fingerprint, device=device, **words)


def alert(time: float, event: AlertEvent, state: str) -> Record:
    priority = str(event.priority)
    return _happening(
        "alerts", time, alert=event.id, event=event.what, priority=priority, text=event.text, state=state
    )


def present_state(time: float, memento: dict[str, Any]) -> Record:
    return _row("present_state", time, slot=1, document=_compact(memento))


def saved_condition(time: float, condition: Condition) -> Record:
    return _row("saved_conditions", time, name=condition.name, document=_compact(to_document(condition)))


def sample(time: float, readings: dict[str, float]) -> Record:
    return _row("samples", time, readings=_compact(readings), thinned=0)


def thinning(time: float) -> Record:
    def write(db: Database) -> None:
        old = db.execute(
            "select id, time from samples where thinned = 0 and time < ? order by id limit ?",
            [timestamp(time - FULL_RATE_FOR), THINNED_AT_ONCE],
        ).fetchall()
        first_of_each = {stamp[:15]: row for row, stamp in reversed(old)}  # up to the tens of minutes
        kept = set(first_of_each.values())
        db.conn.executemany("update samples set thinned = 1 where id = ?", [(row,) for row in kept])
        db.conn.executemany("delete from samples where id = ?", [(row,) for row, _ in old if row not in kept])

    return write


def assessment(time: float, snapshot: Snapshot) -> Record:
    """The condition, if it is new, and how she stood in it."""
    now, tracked = snapshot.assessment, snapshot.verdict.gauges
    case, fingerprint = now.judgement.case, now.vessel.source_files.fingerprint
    document = to_document(now.condition)
    lifts = _compact(document.pop("lifts", []))
    loading = _compact(document)
    shown = figures(case.as_she_is if case else None)
    gauges = [each.gauge for each in tracked.values() if each.gauge.kind == "lift"]
    row = {
        "wind_m_s": now.wind,
        "state": str(snapshot.verdict.state),
        "verdict": snapshot.verdict.outcome,
        "failed": " ".join(
            name for name, section in now.judgement.sections.items() if section.status == "fail"
        ),
        **{key: shown[key] for key in ("displacement_t", "kg_m", "gm_m", "heel_deg")},
        "kg_limit_m": limit_value(tracked["kg"].gauge.limit),
        "wind_limit_m_s": limit_value(tracked["wind"].gauge.limit) if "wind" in tracked else None,
        "calculated_gm_m": rounded(snapshot.measured.calculated_gm),
        "measured_gm_m": rounded(snapshot.measured.gm),
        "lift_share": rounded(max((gauge.share or 9.99 for gauge in gauges), default=0.0)),
        "safe_loads_t": _compact({gauge.target: limit_value(gauge.limit) for gauge in gauges}),
    }

    def write(db: Database) -> None:
        stamp = timestamp(time)
        loading_id = _last_id_if(db, "loadings", vessel=fingerprint, document=loading)
        loading_id = loading_id or _insert(db, "loadings", vessel=fingerprint, document=loading)
        condition = _last_id_if(db, "conditions", loading=loading_id, lifts=lifts)
        condition = condition or _insert(db, "conditions", time=stamp, loading=loading_id, lifts=lifts)
        _insert(db, "assessments", time=stamp, condition=condition, **row)

    return write


def _last_id_if(db: Database, table: str, /, **row: Any) -> int | None:
    """The id of the table's last row, if it holds these values."""
    last = db.execute(f"select id, {', '.join(row)} from {table} order by id desc limit 1").fetchone()
    return int(last[0]) if last and tuple(last[1:]) == tuple(row.values()) else None
