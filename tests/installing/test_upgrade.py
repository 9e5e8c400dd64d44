"""Upgrades of a data folder that release 0.1.0 wrote. The service is real; only systemd is stood in for."""

import select
import shutil
import socket
import sqlite3
from contextlib import ExitStack, closing
from pathlib import Path

import pytest

from loadcomp.basics.errors import LoadcompError
from loadcomp.documents.requests import entry
from loadcomp.installing import backups, changeover, her_files, steps
from loadcomp.installing.durable import write_whole
from loadcomp.installing.manager import Setup
from loadcomp.installing.supervisor import _is_responsive
from loadcomp.installing.systemd import Systemd
from loadcomp.installing.trial import Rehearsal, await_watch, rehearse
from loadcomp.monitor.installation import read_installation
from loadcomp.sensors.file import Instruments
from loadcomp.service.client import ask
from loadcomp.service.her_files import Unreadable
from loadcomp.service.no_watch import StandIn
from loadcomp.service.run import running
from loadcomp.service.server import Server
from tests.released.surface import FILES

RELEASED = Path(__file__).parents[1] / "released" / "data"
WIND_SENSOR = """format = 1
ports = [{{ id = "a", url = "tcp://127.0.0.1:{port}", protocol = "nmea0183" }}]
sensors = [{{ port = "a", channel = "MWV", measures = "wind" }}]
"""


def rows(folder, query):
    with closing(sqlite3.connect(folder / "logbook.sqlite")) as db:
        return db.execute(query).fetchall()


class Boat(Systemd):
    """Version "old" is installed. It would refuse a logbook of any schema but the first."""

    def __init__(self, root):
        super().__init__(root)
        self.is_live, self.service, self.started = True, ExitStack(), []
        self.as_the_new_one_runs = lambda: None
        self._has_failed, self.sensors = False, None
        self.data.mkdir(parents=True)
        shutil.copy(RELEASED / "state.json", self.data)
        with closing(sqlite3.connect(self.data / "logbook.sqlite")) as db:
            db.executescript((RELEASED / "logbook.sql").read_text())
        write_whole(self.files(Setup("old", web="0.0.0.0:8080")))

    def would_start(self):
        return self.installed().python == "new" or rows(self.data, "pragma user_version") == [(1,)]

    def start(self):
        assert self.would_start()
        self.started.append(self.installed().python)
        self.service.enter_context(running(read_installation(*FILES, self.sensors), self.data))
        self._has_failed = self.started[-1] == "new" and bool(self.as_the_new_one_runs())

    def stop(self):
        self.service.close()

    def has_failed(self):
        return self._has_failed

    def start_screen(self, is_wanted):
        pass

    def change_over(self):
        backups.back_up(self.data, self.backups / "1-today")
        changeover.Changeover(self, self.backups / "1-today", 30).make(self.files(Setup("new")))


@pytest.fixture
def boat(tmp_path, monkeypatch):
    monkeypatch.setattr(changeover, "STEADY_FOR", 0)
    boat = Boat(tmp_path)
    with boat.service:
        yield boat


def test_an_upgrade_backs_up_rehearses_and_keeps_every_entry(boat):
    before = rows(boat.data, "select kind, target, amount from entries")
    steps.install(boat, boat.installed()._replace(python="new"), *FILES, None)
    (backup,) = boat.backups.glob("1-*")
    assert (boat.started, boat.installed().web) == (["new"], "0.0.0.0:8080")
    assert rows(backup, "pragma user_version") == [(1,)]
    assert [rows(each, "select kind, target, amount from entries") for each in (backup, boat.data)] == [
        before
    ] * 2


def test_a_version_that_differs_from_her_booklet_is_never_started(boat, tmp_path):
    vessel = shutil.copytree(FILES[0].parent, tmp_path / "hers") / "vessel.toml"
    with vessel.open("a") as file:
        file.write('\n[[booklet_conditions]]\nfile = "fishing.toml"\ndisplacement = 99\n')
    with pytest.raises(LoadcompError, match=r"(?s)differ from her booklet.*untouched"):
        steps.install(boat, Setup("new"), vessel, FILES[1], None)
    assert (boat.started, boat.installed().python) == ([], "old")


def test_a_version_that_would_lose_her_loading_is_never_started(boat, monkeypatch):
    boat.start()
    write_whole(her_files.copies(boat.config, read_installation(*FILES, None).vessel, FILES[1], None))
    monkeypatch.setattr(steps, "rehearse", lambda *_: Rehearsal(1.0, lost="What was aboard has been lost"))
    with pytest.raises(LoadcompError, match="cannot take over"):
        steps.install(boat, Setup("new"), *FILES, None)
    assert boat.started == ["old"]


def test_a_boat_with_sensors_is_upgraded_and_the_trial_opens_none_of_her_ports(boat, tmp_path, capsys):
    with socket.create_server(("127.0.0.1", 0)) as instruments:
        boat.sensors = tmp_path / "sensors.toml"
        boat.sensors.write_text(WIND_SENSOR.format(port=instruments.getsockname()[1]))
        boat.start()
        with instruments.accept()[0]:
            write_whole(
                her_files.copies(boat.config, read_installation(*FILES, None).vessel, FILES[1], boat.sensors)
            )
            backups.back_up(boat.data, tmp_path / "copy")
            assert rehearse(*FILES, boat.sensors, tmp_path / "copy", tmp_path).lost == ""
            assert select.select([instruments], [], [], 0)[0] == []
            steps.install(boat, Setup("new"), *FILES, boat.sensors)
    assert (boat.started, "will be told" in capsys.readouterr().out) == (["old", "new"], False)


def test_a_version_that_fails_is_taken_back_with_what_the_crew_told_it(boat, monkeypatch):
    def take_entries_and_fail():
        ask(boat.data, "enter", entries=[entry("ice", "port", "3 cm")])
        ask(boat.data, "enter", entries=[entry("ice", "port", "9 cm")])
        return ask(boat.data, "undo")

    def with_a_power_cut_after(step):
        return lambda *arguments: (step(*arguments), would_start.append(boat.would_start()))

    would_start, boat.as_the_new_one_runs = [], take_entries_and_fail
    monkeypatch.setattr(changeover, "write_whole", with_a_power_cut_after(write_whole))
    monkeypatch.setattr(backups, "restore", with_a_power_cut_after(backups.restore))
    with pytest.raises(LoadcompError, match=r"put back, and is keeping watch\.$"):
        boat.change_over()
    assert (boat.started, would_start) == (["new", "old"], [True] * 3)
    assert ask(boat.data, "status")["assessment"]["ice"]["port_m"] == pytest.approx(0.03)
    assert rows(boat.backups / "1-today/failed", "select kind from entries")[-1] == ("undo",)


def test_a_logbook_that_the_failed_version_ruined_is_restored(boat):
    backups.back_up(boat.data, boat.backups / "1-today")
    (boat.data / "logbook.sqlite").write_bytes(b"x" * 5000)
    backups.restore(boat.backups / "1-today", boat.data)
    assert rows(boat.data, "select name from saved_conditions") == [("kept",)]


def test_a_backup_that_fails_leaves_no_folder_to_push_a_good_one_out(boat):
    (boat.data / "logbook.sqlite").write_bytes(b"x" * 5000)
    with pytest.raises(LoadcompError, match="cannot be backed up"):
        backups.back_up(boat.data, boat.backups / "1-today")
    assert list(boat.backups.iterdir()) == []


def test_the_newest_backups_are_kept_whatever_the_clock_said(tmp_path):
    for name in ("10-1970-01-01", *(f"{number}-2026-01-01" for number in range(4, 10)), "my-own"):
        (tmp_path / name).mkdir()
    backups.drop_the_oldest(tmp_path)
    assert {path.name.partition("-")[0] for path in tmp_path.iterdir()} == {"6", "7", "8", "9", "10", "my"}
    assert backups.new_place(tmp_path, tmp_path).name.startswith("11-")


def test_a_service_that_answers_but_keeps_no_watch_does_not_pass(tmp_path):
    stand_in = StandIn(Unreadable("vessel", "vessel.toml: line 3", Instruments()), tmp_path)
    server = Server(tmp_path, stand_in.answer)
    try:
        with pytest.raises(LoadcompError, match="line 3"):
            await_watch(tmp_path, lambda: False, patience=5, steady_for=0)
        assert _is_responsive(tmp_path, 5), "but the supervisor must leave it running, to sound the horn"
    finally:
        server.stop()
