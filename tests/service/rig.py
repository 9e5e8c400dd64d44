"""The real service, in a process of its own or in this one."""

import os
import signal
import sqlite3
import subprocess
import sys
import threading
from contextlib import closing, contextmanager, suppress

from websockets.exceptions import ConnectionClosed

from drivers.protocols.nmea0183 import sentence
from loadcomp.monitor.installation import read_installation
from loadcomp.service.client import NoService, NoWatch, ask
from loadcomp.service.run import running
from tests.boats import write_barge, write_toml
from tests.drivers.rigs import wait_until
from tests.monitor.bench import FUEL, HOLD

PATIENCE = 60
# Makes root obey the permissions of files, as the service's own user must.
UNPRIVILEGED = ["setpriv", "--bounding-set=-all", "--inh-caps=-all"] * (os.geteuid() == 0)


class Service:
    """Starts as `loadcomp serve`, or with `in_process` as threads, which is quicker."""

    def __init__(self, folder, url=None, sensors=(), port=None, outputs=(), in_process=False, **vessel_keys):
        self.data = folder / "data"
        self.vessel = write_barge(folder, **({"waters": "protected", "tanks": [HOLD, FUEL]} | vessel_keys))
        self.condition = write_toml(folder / "condition.toml", name="start")
        ports = [{"id": "a", "url": url} | (port or {})] if url else []
        self.sensors = write_toml(
            folder / "sensors.toml", ports=ports, sensors=list(sensors), outputs=list(outputs)
        )
        self.arguments = ["--vessel", self.vessel, "--condition", self.condition, "--sensors", self.sensors]
        self.process = self._running = None
        self.environment, self.clocks, self.prefix = {}, {}, []
        self._in_process = in_process

    def start(self, *more):
        self.launch(*more)
        self.until(lambda status: True)
        return self

    def launch(self, *more):
        if self._in_process:
            installation = read_installation(self.vessel, self.condition, self.sensors)
            self._running = running(installation, self.data, **self.clocks)
            self.watch = self._running.__enter__()
        else:
            command = [sys.executable, "-m", "loadcomp", "serve", *self.arguments, "--data", self.data, *more]
            self.process = subprocess.Popen(
                [*self.prefix, *command], stdout=subprocess.DEVNULL, env=os.environ | self.environment
            )

    def stop(self, how=signal.SIGTERM):
        if self._running:
            self._running, running_now = None, self._running
            running_now.__exit__(None, None, None)
        if self.process:
            self.process.send_signal(how)
            self.process.wait(PATIENCE)

    __enter__ = start

    def __exit__(self, *_):
        self.stop(signal.SIGKILL)

    def ask(self, request, **arguments):
        return ask(self.data, request, **arguments)

    def enter(self, kind, target, amount):
        return self.ask("enter", entries=[{"kind": kind, "target": target, "amount": amount}])

    def until(self, holds):
        """The first status of which this is true."""

        def look():
            assert self.process is None or self.process.poll() is None, "the service has ended"
            try:
                status = self.ask("status")
            except NoWatch as no_watch:
                status = no_watch.status
            except NoService:
                return None
            return status if holds(status) else None

        return wait_until(look, PATIENCE)

    def until_state(self, state):
        return self.until(lambda status: status["state"] == state)

    def until_alert(self, name):
        return self.until(lambda status: name in alert_ids(status))

    def rows(self, query):
        with closing(sqlite3.connect(self.data / "logbook.sqlite")) as db:
            return db.execute(query).fetchall()


def alert_ids(status):
    return [alert["id"] for alert in status["alerts"]]


def load_of(status):
    return status["gauges"]["lifts"][0]["value_t"]


@contextmanager
def talking(rig, *bodies, every=0.05):
    """An instrument that keeps sending. Change what it says through the list that is given back."""
    saying, done = list(bodies), threading.Event()

    def talk():
        while not done.wait(every):
            with suppress(OSError, TypeError, AssertionError, ValueError, ConnectionClosed):  # unplugged
                for body in list(saying):
                    rig.write(sentence(body) if isinstance(body, str) and body[0] != "{" else body)

    thread = threading.Thread(target=talk, daemon=True)
    thread.start()
    try:
        yield saying
    finally:
        done.set()
        thread.join(0.5)
