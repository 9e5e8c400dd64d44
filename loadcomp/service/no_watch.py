"""Stands in for the watch while her files cannot be read: it says why to all who ask, and sounds the horn."""

import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path

from loadcomp.documents.answers import DoneDoc
from loadcomp.documents.status import NoWatchDoc
from loadcomp.monitor.alerts import AlertBook
from loadcomp.serialising.status import alert_doc
from loadcomp.service.her_files import Unreadable
from loadcomp.service.outputs import Standing
from loadcomp.service.stored_state import last_alarms_in
from loadcomp.service.wiring import Wiring
from loadcomp.verdict.decide import Verdict
from loadcomp.verdict.reasons import Bearing, Priority, Reason

TICK = 0.2


class StandIn:
    """It leaves her stored state and her logbook as they are."""

    is_stalled = False

    def __init__(self, unreadable: Unreadable, folder: Path) -> None:
        text = f"No watch is kept: her {unreadable.kind} file cannot be read"
        self._verdict = Verdict((Reason("no-watch", Priority.ALARM, text, Bearing.UNTRUSTED),), {})
        before = "".join(f"ALARM when last watched: {each}.\n" for each in last_alarms_in(folder)[:1])
        self._cause = f"{before}{text}. The watch begins by itself once this is mended:\n{unreadable.fault}"
        self._alerts, self._lock = AlertBook(), threading.Lock()
        self._alerts.update(self._verdict.reasons, time.monotonic())
        wired = unreadable.instruments
        ports = tuple(port for port in wired.ports if any(each.port == port.id for each in wired.outputs))
        self.wiring = Wiring(
            replace(wired, ports=ports, bindings=(), recording_bytes=0), folder, time.monotonic
        )

    def run(self, stopping: threading.Event, on_update: Callable[[], None]) -> None:
        while not stopping.wait(TICK):
            with self._lock:
                for port, _, readings in self.wiring.take_readings():
                    if any(self.wiring.acknowledged_by(port, reading) for reading in readings):
                        self._alerts.acknowledge()
                self._alerts.take_events()
                self.wiring.drive_outputs(Standing(time.monotonic(), self._alerts.standing, self._verdict))
            on_update()

    def answer(self, message: Mapping[str, object]) -> Mapping[str, object]:
        request, now = message.get("request"), time.monotonic()
        with self._lock:
            if request == "acknowledge":
                self._alerts.acknowledge()
                return DoneDoc(done="acknowledged", state="unknown", notes=[])
            if request == "silence":
                self._alerts.silence(now)
                return DoneDoc(done="silenced", state="unknown", notes=[])
            alerts = [alert_doc(each, now) for each in self._alerts.standing]
        status = NoWatchDoc(state="unknown", no_watch=self._cause, alerts=alerts, assessment=None, sensors=[])
        return status if request == "status" else {**status, "error": self._cause}
