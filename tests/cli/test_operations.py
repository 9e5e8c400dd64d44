import os
import shutil
import subprocess

import pytest
import typer

from loadcomp.cli import doctor
from tests.boats import CRABBER, run
from tests.monitor.bench import CELL
from tests.service.rig import Service

FILES = [
    "--vessel",
    CRABBER / "vessel.toml",
    "--condition",
    CRABBER / "fishing.toml",
    "--sensors",
    CRABBER / "sensors.toml",
]


def test_the_installed_units_pass_systemds_own_check(tmp_path):
    assert run("install", *FILES, "--root", tmp_path).returncode == 0
    config = tmp_path / "etc" / "loadcomp"
    assert run("check", config / "vessel.toml", config / "condition.toml").returncode == 0
    if not shutil.which("systemd-analyze"):
        pytest.skip("systemd-analyze is not installed")
    units = sorted((tmp_path / "etc" / "systemd" / "system").iterdir())
    result = subprocess.run(["systemd-analyze", "verify", *units], capture_output=True, text=True)
    assert (len(units), result.returncode) == (2, 0)
    assert "loadcomp" not in result.stderr


def test_the_service_can_read_what_is_installed_under_any_umask(tmp_path):
    before = os.umask(0o077)
    try:
        run("install", *FILES, "--root", tmp_path)
    finally:
        os.umask(before)
    assert {path.stat().st_mode & 0o004 for path in (tmp_path / "etc").rglob("*")} == {0o004}


def test_installing_again_keeps_a_file_that_was_changed_aboard(tmp_path):
    run("install", *FILES, "--root", tmp_path)
    (tmp_path / "etc/loadcomp/sensors.toml").write_text("format = 1 # calibrated")
    run("install", *FILES, "--root", tmp_path)
    assert (tmp_path / "etc/loadcomp/sensors.toml.1.bak").read_text() == "format = 1 # calibrated"


def test_a_booklet_condition_is_not_written_over_by_the_starting_one(tmp_path):
    boat = shutil.copytree(CRABBER, tmp_path / "boat")
    (boat / "departure.toml").rename(boat / "condition.toml")
    (boat / "vessel.toml").write_text(
        (boat / "vessel.toml").read_text().replace("departure.toml", "condition.toml")
    )
    refused = run("install", "--vessel", boat / "vessel.toml", *FILES[2:], "--root", tmp_path)
    assert (refused.returncode, 'uses a file "condition.toml"' in refused.stderr) == (2, True)


def test_doctor_fails_an_installed_service_that_does_not_answer_but_no_other(tmp_path, monkeypatch):
    stopped, codes = Service(tmp_path), []
    for installed in (tmp_path / "elsewhere", stopped.data):
        monkeypatch.setattr(doctor, "SYSTEM_DATA", installed)
        with pytest.raises(typer.Exit) as ended:
            doctor.doctor(stopped.data, stopped.vessel)
        codes.append(ended.value.exit_code)
    assert codes == [0, 1]


def test_doctor_passes_a_sound_installation_and_names_what_is_wrong_with_another(tmp_path):
    with Service(tmp_path, in_process=True) as service:
        assert run("doctor", *service.arguments, "--data", service.data).returncode == 0
    unplugged = Service(tmp_path, "/dev/ttyUSB77", [CELL])
    (unplugged.data / "logbook.sqlite").write_bytes(b"x" * 5000)
    result = run("doctor", *unplugged.arguments, "--data", unplugged.data)
    assert result.returncode == 1
    assert all(words in result.stdout for words in ("ttyUSB77 is not there", "by-id", "Restore a backup"))
