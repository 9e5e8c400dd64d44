"""A monitor on a box barge, fed real NMEA, with time in the test's hands."""

import json
import math

from drivers import decoder_for
from drivers.protocols.nmea0183 import sentence
from loadcomp.loading.entries import Entry
from loadcomp.monitor.monitor import Monitor
from loadcomp.sensors.file import instruments_from
from tests.boats import SEA, barge, condition, tank

HOLD = tank("hold", [10, 20, -2, 2, 0.5, 3.5])
FUEL = tank("fuel", [22, 26, -3, 3, 0, 2], "consumable", "fuel", 0.85)


def heel_limited_load(length=30, breadth=8, draft=2.0, kg=2.5, reach=6, height=10):
    """The load that heels the wall-sided box by 10°: w·y = W·tan φ·(GM + ½·BM·tan² φ)."""
    tangent, light = math.tan(math.radians(10)), SEA * length * breadth * draft
    load = 0.0
    for _ in range(60):
        weight = light + load
        deep = weight / (SEA * length * breadth)
        bm = breadth**2 / (12 * deep)
        gm = deep / 2 + bm - (light * kg + load * height) / weight
        load = weight * tangent * (gm + bm * tangent**2 / 2) / reach
    return load


def force(tonnes, name="CRANE"):
    return f"IIXDR,N,{tonnes * 9806.65:.1f},N,{name}"


def level(per_cent, name="HOLD"):
    return f"IIXDR,V,{per_cent:.2f},P,{name}"


def wind(speed, angle=90, reference="R"):
    return f"WIMWV,{angle},{reference},{speed:.2f},M,A"


def sensor(measures, channel, **keys):
    return {"port": "a", "channel": channel, "measures": measures} | keys


CELL = sensor("load:crane", "XDR.CRANE")
SENDER = sensor("tank:hold", "XDR.HOLD")
VANE = sensor("wind", "MWV")


class Bench:
    def __init__(self, folder, *sensors, start=None, protocol="nmea0183", **vessel_keys):
        self.vessel = barge(folder, **({"waters": "protected", "tanks": [HOLD, FUEL]} | vessel_keys))
        ports = [{"id": name, "url": f"/dev/{name}", "protocol": protocol} for name in "ab"]
        self.instruments = instruments_from(
            {"format": 1, "ports": ports, "sensors": list(sensors)}, self.vessel
        )
        self.monitor = Monitor(
            self.vessel, self.instruments.bindings, condition(self.vessel, **start or {}), 0.0
        )
        self._decoders = {name: decoder_for(protocol) for name in "ab"}
        self.now, self.events = 0.0, []
        self.wait(0)

    def send(self, *bodies, seconds=0.5, every=0.1, port="a"):
        """Each body is a sentence without its frame, raw bytes, or a function of the time that gives one."""
        for _ in range(round(seconds / every)):
            self.now += every
            for body in bodies:
                body = body(self.now) if callable(body) else body
                data = body if isinstance(body, bytes) else sentence(body)
                self.monitor.feed(port, self._decoders[port].feed(data), self.now)
            self.wait(0)
        return self.snapshot

    def wait(self, seconds):
        end = self.now + seconds
        while True:
            self.now = min(end, self.now + 0.25)
            self.snapshot = self.monitor.update(self.now)
            self.events += self.snapshot.events
            if self.now >= end:
                return self.snapshot

    def resume(self, earlier):
        self.monitor.restore(json.loads(json.dumps(earlier.monitor.memento())), self.now)
        self.wait(0)
        return self

    def enter(self, *words):
        self.monitor.enter(Entry(*words))
        return self.wait(0)

    @property
    def state(self):
        return str(self.snapshot.verdict.state)

    @property
    def condition(self):
        return self.snapshot.assessment.condition

    @property
    def alerts(self):
        return {alert.reason.id: alert for alert in self.snapshot.alerts}

    @property
    def loud_events(self):
        return [event for event in self.events if str(event.priority) != "caution"]

    def view(self, measures):
        return next(view for view in self.snapshot.sensors if view.binding.measures == measures)
