"""The real screen on the real service, driven by Textual's pilot."""

import asyncio
import time
from contextlib import contextmanager

from drivers import decoder_for
from drivers.protocols.nmea0183 import sentence
from loadcomp.monitor.installation import Installation
from loadcomp.sensors.file import Instruments, read_sensors
from loadcomp.service.run import running
from loadcomp.simulator.stories import AUTUMN
from loadcomp.tui.app import Wheelhouse
from tests.boats import CRABBER

SMALL, FULL = (80, 24), (132, 40)


def text_of(app):
    return "\n".join(strip.text for strip in app.screen._compositor.render_strips())


async def sees(pilot, *words, absent=(), patience=30):
    """Once all that was typed has done its work, since the words may also show halfway through a burst."""
    app, deadline = pilot.app, time.monotonic() + patience
    while True:
        await pilot.pause(0.03)
        text, is_settled = text_of(app), not app._keyboard._has_keys.is_set() or app._lost.display
        if is_settled and all(word in text for word in words) and not any(word in text for word in absent):
            return text
        assert time.monotonic() < deadline, f"{words} did not appear, or {absent} did not go:\n{text}"


def drive(folder, script, size=SMALL, **options):
    async def main():
        async with Wheelhouse(folder, **options).run_test(size=size, notifications=True) as pilot:
            await sees(pilot, "UTC")
            await script(pilot)

    asyncio.run(main())


@contextmanager
def crabber_mid_lift(folder, vessel, condition):
    """The example's own sensors, with the clock stopped so that every picture is the same."""
    wired = Instruments(bindings=read_sensors(CRABBER / "sensors.toml", vessel).bindings)
    bodies = [
        "IIXDR,N,40000,N,CRANE,A,6.2,D,ROLL,A,0.1,D,PTCH",
        "IIXDR,V,72,P,FUEL#0,V,72,P,FUEL#1,V,100,P,LIVEWELLWATER#0,V,0,P,LIVEWELLWATER#1",
        "WIMWV,270,T,20.0,N,A",
        "GPRMC,020000,A,5642.000,N,16918.000,W,0.0,0.0,201026,,,A",
    ]
    readings, ticks = decoder_for("nmea0183").feed(b"".join(map(sentence, bodies * 2))), [0]
    installation = Installation(vessel, condition, wired)
    with running(installation, folder, clock=lambda: 0.0, utc=lambda: AUTUMN + ticks[0]) as watch:
        with watch._lock:
            ticks[0] = 1
            watch.wiring.deliver("instruments", readings)
        watch.step()
        watch.respond_to_alerts(silence=False)  # so that the banner is steady
        yield watch
