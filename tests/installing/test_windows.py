"""The tasks, and the supervisor that they start."""

import os
import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path
from xml.etree import ElementTree

from loadcomp.installing.durable import write_whole
from loadcomp.installing.manager import Setup
from loadcomp.installing.task_scheduler import TaskScheduler
from loadcomp.service.client import NoService
from tests.drivers.rigs import wait_until
from tests.service.rig import PATIENCE, Service

HASTY = """
import sys, pathlib
from loadcomp.installing.supervisor import Pace, supervise
supervise(pathlib.Path(sys.argv[1]), sys.argv[2:], Pace(look_every=0.3))
"""


def test_the_service_starts_at_boot_with_no_time_limit_and_its_setup_is_remembered(tmp_path):
    manager = TaskScheduler(tmp_path / "A & B")
    setup = Setup(r"C:\Program Files\loadcomp\python.exe", "0.0.0.0:8080", False, r"BRIDGE\Å & Ø")
    write_whole(files := manager.files(setup))
    service, screen = (ElementTree.fromstring(data) for data in files.values())
    assert manager.installed() == setup
    assert service.find(".//{*}BootTrigger") is not None
    assert {task.findtext(".//{*}ExecutionTimeLimit") for task in (service, screen)} == {"PT0S"}
    assert screen.findtext(".//{*}LogonTrigger/{*}UserId") == setup.user
    words = shlex.split(service.findtext(".//{*}Arguments"))
    assert words[4:7] == [str(manager.data), "--vessel", str(manager.config / "vessel.toml")]


def test_the_supervisor_replaces_a_hung_service_and_takes_it_along_when_it_ends(tmp_path):
    service = Service(tmp_path)

    def pid():
        children = Path(f"/proc/{supervisor.pid}/task/{supervisor.pid}/children").read_text().split()
        return next(
            int(each) for each in children if b"spawn_main" in Path(f"/proc/{each}/cmdline").read_bytes()
        )

    def has_gone():
        try:
            service.ask("status")
        except NoService:
            return True

    supervisor = subprocess.Popen([sys.executable, "-c", HASTY, service.data, *service.arguments])
    try:
        service.until(lambda status: True)
        service.enter("wind", "", "20 m/s")
        wait_until((service.data / "service.log").exists)
        time.sleep(1)  # so that the supervisor has had an answer too
        os.kill(pid(), signal.SIGSTOP)
        wait_until(lambda: "hung" in (service.data / "service.log").read_text(), PATIENCE)
        assert service.until(lambda status: True)["assessment"]["present_wind_m_s"] == 20
    finally:
        supervisor.kill()
        supervisor.wait()
    wait_until(has_gone)
