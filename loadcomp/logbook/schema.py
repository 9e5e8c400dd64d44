"""The logbook's tables and views. Its version is SQLite's `user_version`: the number of migrations applied."""

from collections.abc import Callable, Sequence

from sqlite_utils import Database

Migration = Callable[[Database], None]
HAPPENINGS = "alerts", "entries", "events"


def _version_1(db: Database) -> None:
    def create(table: str, pk: str | tuple[str, ...] = "id", /, **columns: type) -> None:
        links = {"vessel": "vessels", "loading": "loadings", "condition": "conditions"}
        foreign_keys = [(column, parent, "id") for column, parent in links.items() if column in columns]
        db.table(table).create(
            ({"id": int} if pk == "id" else {}) | columns, pk=pk, foreign_keys=foreign_keys
        )
        if "time" in columns and pk == "id":
            db.table(table).create_index(["time"])

    create("vessels", id=str, name=str, first_used=str)
    create("vessel_files", ("vessel", "name"), vessel=str, name=str, content=bytes)
    create("loadings", vessel=str, document=str)
    create("conditions", time=str, loading=int, lifts=str)
    create(
        "assessments", time=str, condition=int, wind_m_s=float, state=str, verdict=str, failed=str,
        displacement_t=float, kg_m=float, gm_m=float, heel_deg=float,
        kg_limit_m=float, wind_limit_m_s=float, lift_share=float, safe_loads_t=str,
        calculated_gm_m=float, measured_gm_m=float,
    )  # fmt: skip
    create("alerts", time=str, alert=str, event=str, priority=str, text=str, state=str)
    create("entries", time=str, vessel=str, kind=str, target=str, amount=str)
    create("events", time=str, kind=str, text=str)
    create("samples", time=str, readings=str, thinned=int)
    create("saved_conditions", "name", name=str, time=str, document=str)
    create("present_state", "slot", slot=int, time=str, document=str)
    db.table("samples").create_index(["thinned", "id"])
    db.create_view(
        "condition_history",
        """select assessments.*, conditions.lifts, loadings.document as loading, loadings.vessel
        from assessments join conditions on conditions.id = assessments.condition
        join loadings on loadings.id = conditions.loading""",
    )
    db.create_view(
        "timeline",
        """select time, 'alert' as kind, priority || ' ' || event || ': ' || text as text from alerts
        union all select time, 'entry', trim(kind || ' ' || trim(target || ' ' || amount)) from entries
        union all select time, 'event', text from events""",
    )
    db.create_view(
        "sensor_values",
        """select samples.time, reading.key as measures, reading.value
        from samples, json_each(samples.readings) as reading""",
    )


def _entries_name_their_device(db: Database) -> None:
    """It is null for an entry made at the computer itself."""
    db.execute("alter table entries add column device text")
    db.execute("drop view timeline")
    db.execute(
        """create view timeline as
        select time, 'alert' as kind, priority || ' ' || event || ': ' || text as text from alerts
        union all select time, 'entry',
            trim(kind || ' ' || trim(target || ' ' || amount)) || coalesce(' (from ' || device || ')', '')
        from entries
        union all select time, 'event', text from events"""
    )


def _happenings_are_numbered(db: Database) -> None:
    """In one sequence over the three tables, since the clock may be wrong. Older rows have 0, and go by time."""
    for table in HAPPENINGS:
        db.execute(f"alter table {table} add column sequence integer not null default 0")
        db.table(table).create_index(["sequence", "time"])
    db.execute("drop view timeline")
    db.execute(
        """create view timeline as
        select time, 'alert' as kind, priority || ' ' || event || ': ' || text as text, sequence from alerts
        union all select time, 'entry',
            trim(kind || ' ' || trim(target || ' ' || amount)) || coalesce(' (from ' || device || ')', ''), sequence
        from entries
        union all select time, 'event', text, sequence from events"""
    )
    db.execute("drop view sensor_values")
    db.execute(
        """create view sensor_values as select samples.time, reading.key as measures, reading.value,
        samples.id as sequence from samples, json_each(samples.readings) as reading"""
    )


# Append only: a released migration never changes.
MIGRATIONS: tuple[Migration, ...] = (_version_1, _entries_name_their_device, _happenings_are_numbered)


def version_of(db: Database) -> int:
    return int(db.execute("pragma user_version").fetchone()[0])


def migrate(db: Database, migrations: Sequence[Migration] = MIGRATIONS) -> None:
    """Each step commits whole together with its version, or not at all."""
    for version in range(version_of(db), len(migrations)):
        with db.atomic():
            migrations[version](db)
            db.execute(f"pragma user_version = {version + 1}")
