"""With a fault in her files the service stays up, says so, and takes them up again when they are mended."""

import json
import signal

import pytest

from drivers.protocols.nmea0183 import sentence
from loadcomp.service.client import NoService, NoWatch
from loadcomp.service.outputs import alr_number
from tests.boats import run, write_toml
from tests.drivers.rigs import PseudoTerminal, wait_until
from tests.monitor.bench import CELL, force, sensor
from tests.service.rig import Service, alert_ids, load_of, talking


def test_an_unreadable_vessel_file_is_told_to_all_until_it_is_mended(tmp_path):
    with PseudoTerminal(tmp_path / "tty") as line:
        service = Service(tmp_path, line.url, outputs=[{"port": "a", "kind": "nmea"}], in_process=True)
        with service:
            service.enter("load", "crane", "30 t")
        sound, service = (
            service.vessel.read_text(),
            Service(tmp_path, line.url, outputs=[{"port": "a", "kind": "nmea"}]),
        )
        service.vessel.write_text(sound + "[[tanks")
        with service:
            shown, as_json = (run("status", "--data", service.data, *flag) for flag in ([], ["--json"]))
            assert (shown.returncode, shown.stdout.split()[0]) == (0, "UNKNOWN")
            assert str(service.vessel) in shown.stdout
            assert "ALARM when last watched: Crane is over the safe load" in shown.stdout
            status = json.loads(as_json.stdout)
            assert (status["state"], status["alerts"][0]["sounding"]) == ("unknown", True)
            with pytest.raises(NoWatch, match="her vessel file cannot be read"):
                service.ask("plan", plan={"gear": "crane", "load": "1 kg"})

            wait_until(lambda: b",A,V,ALARM No watch is kept" in line.heard())
            line.write(sentence(f"IIACK,{alr_number('no-watch')}"))
            service.until(lambda status: not status["alerts"][0]["sounding"])

            service.vessel.write_text(sound)
            assert load_of(service.until_state("danger")) == 30
            wait_until(
                lambda: service.rows("select 1 from events where text like 'No watch could be kept:%'")
            )


def test_with_faults_in_her_other_files_she_keeps_watch_with_the_rest(tmp_path):
    with Service(tmp_path, in_process=True) as service:
        service.enter("tank", "hold", "100%")
    with PseudoTerminal(tmp_path / "tty") as line, talking(line, force(1)):
        service = Service(tmp_path, line.url, [CELL, sensor("tank:renamed", "XDR.T"), {"colour": "red"}])
        write_toml(service.condition, name="start", tanks={"renamed": "50%"})
        with service:
            status = service.until(load_of)
            assert (status["state"], {"file:sensors", "file:condition"} <= set(alert_ids(status))) == (
                "unknown",
                True,
            )
            assert status["aboard"]["tanks"][0]["level_percent"] == 100

            Service(tmp_path, line.url, [CELL])  # writes them anew
            assert not service.until_state("ok")["alerts"]


@pytest.mark.parametrize("file", ["vessel", "condition"])
def test_a_slip_at_the_first_start_is_refused_and_the_screens_are_told_why(tmp_path, file):
    service = Service(tmp_path)
    getattr(service, file).unlink()
    refused = run("serve", *service.arguments, "--data", service.data)
    assert (refused.returncode, str(getattr(service, file)) in refused.stderr) == (2, True)
    with pytest.raises(NoService) as silence:
        service.ask("status")
    assert refused.stderr.strip() in str(silence.value)


def test_a_screen_can_tell_a_service_that_was_stopped_from_one_that_was_killed(tmp_path):
    for how, words in (
        (signal.SIGTERM, "was told to stop"),
        (signal.SIGKILL, "been killed or lost its power"),
    ):
        service = Service(tmp_path, in_process=how == signal.SIGTERM).start()
        service.stop(how)
        with pytest.raises(NoService, match=words):
            service.ask("status")
