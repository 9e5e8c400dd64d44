import csv
import io
import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from loadcomp.logbook import database, queries, records, schema
from tests.boats import run
from tests.service.rig import Service, load_of

VERSION_1 = Path(__file__).with_name("version-1.sqlite")


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    with Service(tmp_path_factory.mktemp("boat"), in_process=True) as service:
        service.enter("weight", "=1+1", "+2 t")
        service.enter("tank", "hold", "37.3%")
        service.enter("wind", "", "25 kn")
        service.enter("load", "crane", "13 t")
        service.then = service.ask("status")
        service.enter("load", "crane", "0")
        yield service


def log(service, *arguments):
    return run("log", *arguments, "--data", service.data)


def test_a_past_moment_is_assessed_again_from_a_backup_alone_with_the_same_result(service, tmp_path):
    assert log(service, "backup", tmp_path / "logbook.sqlite").returncode == 0
    assert log(service, "backup", tmp_path / "logbook.sqlite").returncode == 2
    [(when,)] = service.rows("select time from assessments where lift_share > 0")
    again = run("log", "assess", when, "--json", "--data", tmp_path)
    assert json.loads(again.stdout) == service.then["assessment"]


def test_rows_are_filtered_by_text_time_and_count(service):
    def amounts(*filters):
        return [row["amount"] for row in json.loads(log(service, "entries", "--json", *filters).stdout)]

    assert amounts("--containing", "CRANE", "--since", "1h") == ["13 t", "0"]
    assert amounts("--last", 2) == ["13 t", "0"]
    assert amounts("--until", "2001-01-01") == amounts("--containing", "' or 1=1 --") == []
    assert "is not a time" in log(service, "--since", "tuesday").stderr


def test_csv_keeps_a_formula_as_text(service):
    first = next(csv.DictReader(io.StringIO(log(service, "entries", "--csv").stdout)))
    assert (first["target"], first["amount"]) == ("'=1+1", "'+2 t")


def test_every_entry_and_condition_names_the_vessel_data(service):
    queries = "select distinct vessel from entries", "select distinct vessel from condition_history"
    assert [service.rows(query) for query in queries] == [[(service.then["vessel_data"],)]] * 2


def test_the_stored_version_1_logbook_opens_whole(tmp_path):
    service = Service(tmp_path, in_process=True)
    service.data.mkdir()
    shutil.copy(VERSION_1, service.data / "logbook.sqlite")
    assert json.loads(log(service, "assess", "--json").stdout)["displacement_t"] == pytest.approx(
        492 + 0.4 * 123 + 2 + 30
    )
    with service:
        status = service.ask("status")
        assert (load_of(status), status["alerts"][0]["id"], list(service.ask("saved")["saved"])) == (
            30,
            "lift:crane",
            ["kept"],
        )
        assert [kind for (kind,) in service.rows("select kind from entries")] == [
            "tank",
            "weight",
            "wind",
            "save",
            "load",
        ]


def test_a_migration_is_applied_once_and_a_failed_one_leaves_nothing_behind(tmp_path):
    def add_table(db):
        db.table("later").create({"id": int})

    def fail_half_way(db):
        db.execute("delete from entries")
        raise sqlite3.OperationalError("disk I/O error")

    shutil.copy(VERSION_1, tmp_path / "logbook.sqlite")
    with closing(database.open_for_writing(tmp_path)) as db:
        for _ in range(2):
            with pytest.raises(sqlite3.OperationalError, match="I/O"):
                schema.migrate(db, (*schema.MIGRATIONS, add_table, fail_half_way))
        assert (schema.version_of(db), db.table("entries").count) == (len(schema.MIGRATIONS) + 1, 5)
        assert [db.execute(f"pragma {name}").fetchone()[0] for name in ("journal_mode", "synchronous")] == [
            "wal",
            2,
        ]


def test_old_samples_are_thinned_to_one_in_ten_minutes_and_recent_ones_kept(tmp_path):
    with closing(database.open_for_writing(tmp_path)) as db, db.atomic():
        for time in (*range(0, 3600, 10), *range(3 * 86400, 3 * 86400 + 600, 10)):
            records.sample(time, {"roll": 1.0})(db)
        for _ in range(2):
            records.thinning(4 * 86400)(db)
        assert db.execute("select count(*) from sensor_values").fetchone() == (6 + 60,)


def test_version_1_gains_the_device_column_and_keeps_every_row(tmp_path):
    def contents():
        with database.open_for_reading(tmp_path) as db:
            return *(
                list(queries.rows_of(db, each, None, None, None, 0)) for each in ("entries", "timeline")
            ), queries.history(db, 100)

    shutil.copy(VERSION_1, tmp_path / "logbook.sqlite")
    entries, *rest = contents()
    database.open_for_writing(tmp_path).close()
    assert contents() == ([row | {"device": None} for row in entries], *rest)
