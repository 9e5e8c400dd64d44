"""Alerts for those who cannot see the screen: a horn or beacon, ALR to the bridge, and Signal K to a plotter."""

import math
import time
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from drivers import Port
from drivers.protocols.nmea0183 import alr
from drivers.protocols.signalk import NotificationState, notification
from loadcomp.margins.gauges import State
from loadcomp.monitor.alerts import Alert
from loadcomp.sensors.file import OutputTable
from loadcomp.verdict.decide import Verdict
from loadcomp.verdict.reasons import Priority

REPEAT_EVERY = 30.0
ALL_CLEAR = 0
# Other devices count their alarms from 1, and an ACK does not say whose alarm it means.
ALR_NUMBERS = range(200, 1000)
# A server that has restarted knows nothing of us until we tell it again.
NOTIFY_EVERY = 5.0


class Standing(NamedTuple):
    """All that the outputs tell."""

    time: float
    alerts: tuple[Alert, ...]
    verdict: Verdict


def _alerts_for(output: OutputTable, now: Standing) -> Iterator[Alert]:
    return (alert for alert in now.alerts if alert.priority >= Priority[output.priority.upper()])


def drive_signal(output: OutputTable, port: Port, now: Standing | None) -> None:
    """The line or coil is held on while all is well, so that a dead service or a cut wire sounds the horn.

    A horn stops when the alert is acknowledged or silenced; a beacon shows for as long as the alert stands.
    """
    is_well = now is not None and not any(
        output.acts_as == "beacon" or alert.is_sounding(now.time) for alert in _alerts_for(output, now)
    )
    if output.kind == "line":
        port.hold_line(output.line, is_well)
    elif output.kind == "coil":
        port.write_coil(output.device, output.coil, is_well)


def alr_number(alert_id: str) -> int:
    """It follows from the alert's id alone, so it is the same after a restart, and on every boat."""
    return ALR_NUMBERS[zlib.crc32(alert_id.encode()) % len(ALR_NUMBERS)]


@dataclass(frozen=True)
class _Reported:
    alert: Alert
    raised: float  # seconds since 1970

    @property
    def state(self) -> tuple[str, Priority, bool]:
        return self.alert.reason.id, self.alert.priority, self.alert.needs_acknowledging


class Bridge:
    """Sends each alert when it changes and again every 30 s; with none standing, an all-clear as a heartbeat."""

    def __init__(self, output: OutputTable, port: Port) -> None:
        self._output, self._port = output, port
        self._reported: dict[int, _Reported] = {}
        self._repeated = -math.inf

    def alert_numbered(self, number: int) -> str | None:
        """Only an alert that the bridge has been shown can be acknowledged from it."""
        return self._reported[number].alert.reason.id if number in self._reported else None

    def report(self, now: Standing) -> None:
        is_repeat = now.time - self._repeated >= REPEAT_EVERY
        standing: dict[int, _Reported] = {}
        # If two alerts share a number, the second is sent once the first is acknowledged.
        for alert in sorted(_alerts_for(self._output, now), key=lambda a: not a.needs_acknowledging):
            if (number := alr_number(alert.reason.id)) not in standing:
                before = self._reported.get(number)
                goes_on = before and before.alert.reason.id == alert.reason.id
                standing[number] = _Reported(alert, before.raised if before and goes_on else time.time())
                if is_repeat or before is None or before.state != standing[number].state:
                    self._send(number, alert, True, standing[number].raised)
        for number in self._reported.keys() - standing.keys():
            self._send(number, self._reported[number].alert, False, time.time())
        if is_repeat:
            self._repeated = now.time
            if not standing:
                self._port.send(alr(ALL_CLEAR, "", active=False, acknowledged=False))
        self._reported = standing

    def _send(self, number: int, alert: Alert, active: bool, since: float) -> None:
        text, acknowledged = f"{alert.priority.name} {alert.reason.text}", not alert.needs_acknowledging
        self._port.send(alr(number, text, active=active, acknowledged=acknowledged, time=since))


class Plotter:
    """Keeps one Signal K notification equal to her state. With only one, a restart leaves none standing for ever."""

    def __init__(self, output: OutputTable, port: Port) -> None:
        self._output, self._port = output, port
        self._sent: object = None
        self._sent_at = -math.inf

    def report(self, now: Standing | None) -> None:
        """With None, the watch is not being kept."""
        state, message, sounds = self._notice(now)
        gist = state, sounds, now and now.verdict.state
        if gist != self._sent or time.monotonic() - self._sent_at >= NOTIFY_EVERY:
            self._sent, self._sent_at = gist, time.monotonic()
            self._port.send(notification("stability", state, message, sounds=sounds), replaces_waiting=True)

    def _notice(self, now: Standing | None) -> tuple[NotificationState, str, bool]:
        if now is None:
            return "warn", "Stability UNKNOWN: the watch has stopped", True
        verdict, alerts = now.verdict, list(_alerts_for(self._output, now))
        sounding = [alert for alert in alerts if alert.is_sounding(now.time)]
        causes = [each for each in verdict.reasons if each.state is verdict.state is not State.OK][:1]
        causes += [alert.reason for alert in (sounding or alerts)[:1]]
        if not causes:
            # A server keeps the last notification of a computer that has died, so an OK says when it was true.
            return "normal", time.strftime("Stability OK at %H:%M UTC", time.gmtime()), False
        is_alarm = verdict.state is State.DANGER or any(alert.priority is Priority.ALARM for alert in alerts)
        text = ". ".join(dict.fromkeys(each.text for each in causes))
        return (
            "alarm" if is_alarm else "warn",
            f"Stability {verdict.state.word.upper()}: {text}",
            bool(sounding),
        )
