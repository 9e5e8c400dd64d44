"""Nothing stops the watch, and nothing confirmed is lost."""

import os
import signal
import socket
import sqlite3
import time
from contextlib import closing

import pytest

from benchmarks.kills import kill_during_writes
from drivers.protocols.nmea0183 import sentence
from loadcomp.basics.errors import LoadcompError
from loadcomp.logbook import queries
from loadcomp.logbook.database import open_for_reading
from loadcomp.service import loop as watch
from loadcomp.system import channel
from tests.boats import run
from tests.drivers.rigs import PseudoTerminal, wait_until
from tests.monitor.bench import CELL, force
from tests.service.rig import UNPRIVILEGED, Service, alert_ids, load_of, talking


@pytest.fixture
def service(tmp_path, monkeypatch):
    monkeypatch.setattr(watch, "DISK_PATIENCE", 2.0)
    service = Service(tmp_path, in_process=True)
    yield service
    service.stop()


def test_kills_during_writes_lose_no_confirmed_entry(tmp_path):
    result = kill_during_writes(tmp_path, kills=4, seed=1)
    assert result["confirmed"] > 4
    assert (result["lost"], result["unsound"]) == (0, 0)


def test_a_locked_logbook_delays_the_record_but_not_the_alarm(service):
    service.start().enter("tank", "fuel", "10%")
    with closing(sqlite3.connect(service.data / "logbook.sqlite", isolation_level=None)) as other:
        other.execute("begin immediate")
        with pytest.raises(LoadcompError, match="in use, but is not yet on the disk"):
            service.enter("load", "crane", "30 t")
        assert alert_ids(service.until_alert("logbook")) == ["lift:crane", "logbook"]
    service.until(lambda status: "logbook" not in alert_ids(status))
    assert service.rows("select amount from entries") == [("10%",), ("30 t",)]


def test_a_full_disk_is_reported_and_outlived(tmp_path):
    import resource

    with Service(tmp_path) as service:
        service.enter("tank", "fuel", "10%")
        resource.prlimit(service.process.pid, resource.RLIMIT_FSIZE, (1, resource.RLIM_INFINITY))
        refused = run("set", "--data", service.data, "load", "crane", "30 t")
        assert (refused.returncode, "not yet on the disk" in refused.stderr) == (2, True)
        assert service.until_alert("logbook")["state"] == "danger"
        resource.prlimit(service.process.pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
        service.until(lambda status: "logbook" not in alert_ids(status))
        assert ("30 t",) in service.rows("select amount from entries")


def test_a_corrupt_logbook_is_set_aside_whole_and_the_loading_survives(service):
    service.start().enter("load", "crane", "3 t")
    for number in (1, 2):
        service.stop()
        rubbish = bytes([number]) * 9000
        (service.data / "logbook.sqlite").write_bytes(rubbish)
        assert load_of(service.start().until_alert("logbook:damage")) == 3
        assert (service.data / f"logbook.corrupt-{number}.sqlite").read_bytes() == rubbish
    service.enter("load", "crane", "4 t")
    assert service.rows("select amount from entries") == [("4 t",)]
    service.ask("acknowledge")
    service.enter("confirm", "all", "")
    service.until(lambda status: not status["alerts"])


def test_a_newer_logbook_is_refused_untouched(service):
    service.start().stop()
    service.rows("pragma user_version = 99")
    before = (service.data / "logbook.sqlite").read_bytes()
    refused = run("serve", *service.arguments, "--data", service.data)
    assert (refused.returncode, "newer loadcomp" in refused.stderr) == (2, True)
    assert (service.data / "logbook.sqlite").read_bytes() == before


@pytest.mark.parametrize("jump", [-86400 * 365, 7200])
def test_a_clock_that_jumps_is_noted_and_makes_nothing_stale(tmp_path, jump):
    offset = [0]
    with PseudoTerminal(tmp_path / "tty") as line, talking(line, force(1)):
        service = Service(tmp_path, line.url, [CELL], in_process=True)
        service.clocks = {"utc": lambda: time.time() + offset[0]}
        with service:
            service.until_state("ok")
            offset[0] = jump
            assert service.until_alert("clock")["state"] == "ok"
            wait_until(lambda: service.rows("select 1 from events where kind = 'clock'"))


def test_stuck_screens_and_rubbish_requests_hold_up_nothing(service):
    service.start()
    clients = [channel.connect(service.data, 60) for _ in range(12)]
    messages = [
        b"",
        b'{"request": "status"}\n',
        b"\xff\xfe\n",
        b"[" * 50_000 + b"\n",
        b'{"request": 7}\n',
        b'{"req',
    ]
    for client, message in zip(clients, messages * 2, strict=True):
        client.sendall(message)
    assert service.enter("load", "crane", "30 t")["state"] == "danger"
    assert all(clients[index].recv(9) == b'{"error":' for index in (2, 3, 4))
    for client in clients:
        client.close()


def test_the_socket_is_closed_to_other_users(service):
    assert (service.start().data / "loadcomp.sock").stat().st_mode & 0o777 == 0o660


def test_a_flood_of_changing_loads_leaves_no_backlog(tmp_path):
    with (
        PseudoTerminal(tmp_path / "tty") as line,
        Service(tmp_path, line.url, [CELL | {"smoothing": 0}]) as service,
    ):
        service.until(lambda status: status["ports"][0]["connected"])
        line.write(b"".join(sentence(force(1 + index % 5000 / 1000)) for index in range(30_000)))
        with talking(line, force(30)):
            assert load_of(service.until_state("danger")) == pytest.approx(30)
        assert len(service.rows("select id from assessments")) < 100


def test_systemd_is_told_of_readiness_and_fed_only_while_the_watch_runs(service, tmp_path, monkeypatch):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        systemd.bind(f"\0loadcomp-test-{os.getpid()}")
        monkeypatch.setenv("NOTIFY_SOCKET", f"@loadcomp-test-{os.getpid()}")
        monkeypatch.setenv("WATCHDOG_USEC", "400000")

        def heard(seconds):
            systemd.settimeout(seconds)
            try:
                return systemd.recv(100)
            except TimeoutError:
                return None

        service.start()
        assert {heard(10), heard(10), heard(10)} == {b"READY=1", b"WATCHDOG=1"}
        with service.watch._lock:
            wait_until(lambda: heard(1.0) is None)
        assert heard(10) == b"WATCHDOG=1"
        service.stop()
        wait_until(lambda: heard(10) == b"STOPPING=1")


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGKILL])
def test_side_files_that_a_reader_left_do_not_lock_the_service_out(tmp_path, how):
    service = Service(tmp_path, in_process=how == signal.SIGTERM).start()
    service.enter("load", "crane", "1 t")
    service.stop(how)
    with open_for_reading(service.data) as db:
        assert len(list(queries.entries(db))) == 1
    for suffix in ("-wal", "-shm"):  # as another user's are
        (service.data / f"logbook.sqlite{suffix}").chmod(0o444)
    service = Service(tmp_path)
    service.prefix = UNPRIVILEGED
    with service:
        assert service.enter("load", "crane", "2 t")["state"] == "ok"
        assert service.rows("select amount from entries") == [("1 t",), ("2 t",)]


def test_on_a_read_only_folder_she_keeps_watch_but_doubts_her_loading(service, tmp_path):
    """Whatever was entered after it turned read-only has gone with the restart."""
    service.start().enter("load", "crane", "1 t")
    service.stop()
    for each in (*service.data.iterdir(), service.data):
        each.chmod(0o555)
    again = Service(tmp_path)
    again.prefix = UNPRIVILEGED
    again.start()
    try:
        status = again.until_alert("logbook")
        assert (status["state"], load_of(status), "lost" in alert_ids(status)) == ("unknown", 1, True)
        assert "load crane 1 t" in [each["text"] for each in again.ask("log")["history"]]
    finally:
        again.stop()


def test_a_socket_that_is_deleted_comes_back(service):
    (service.start().data / channel.SOCKET_NAME).unlink()
    assert service.until_state("ok")["alerts"] == []
