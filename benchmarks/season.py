"""Thirty days through the real watch and logbook, on a simulated clock."""

import math
import os
import random
import sys
import time
from dataclasses import replace
from pathlib import Path

from benchmarks.at_sea import resident_mb
from benchmarks.boat import Crabber
from drivers import Quantity, Reading
from loadcomp.monitor.installation import Installation
from loadcomp.sensors.file import Instruments
from loadcomp.service.loop import ServiceLoop
from loadcomp.service.requests import RequestHandler
from loadcomp.simulator.stories import AUTUMN

DAY, DAYS = 86400, 30
HAULING, LIFT_EVERY, HANGING = 16 * 3600, 240, 20
IDLE_STEP = 10


def measure(_: Path, scratch: Path) -> dict[str, object]:
    """The logbook takes a row a second at most, so readings that come no faster fill it just as much.

    She lifts every four minutes for 16 hours a day, and her roll is read at 2 Hz for ten minutes of each.
    """
    crabber, chance, now = Crabber(scratch, "/dev/absent"), random.Random(1), 0.0
    vessel = replace(crabber.model, rules=("28.545", "28.570", "28.575"))
    bindings = tuple(replace(each, max_age=3 * IDLE_STEP) for each in crabber.instruments.bindings)
    scratch.joinpath("log").mkdir()
    watch = ServiceLoop(
        Installation(vessel, crabber.loading, Instruments(bindings=bindings)),
        scratch / "log",
        clock=lambda: now,
        utc=lambda: AUTUMN + now,
    )
    levels = {
        each.channel: crabber.loading.filling(each.target).share
        for each in bindings
        if each.kind.name == "tank"
    }
    memory, objects = [], []
    for day in range(DAYS):
        while (clock := now - day * DAY) < DAY:
            is_lifting = clock < HAULING and clock % LIFT_EVERY < HANGING
            newtons = 1000 * chance.randint(12, 22) * is_lifting
            readings = [Reading("XDR.CRANE", Quantity.FORCE, newtons)] * 2
            readings += [Reading("XDR.ROLL", Quantity.ROLL, 2 * math.sin(now * 1.1) + chance.gauss(0, 0.3))]
            if clock % IDLE_STEP == 0:
                burnt = 1 - 0.2 * (now / DAY % 5) / 5
                readings += [
                    Reading(name, Quantity.TANK_LEVEL, 100 * share * (burnt if share < 1 else 1))
                    for name, share in levels.items()
                ]
                readings += [
                    Reading(
                        "MWV",
                        Quantity.WIND_SPEED_TRUE,
                        round(8 + 3 * math.sin(now / 20000) + chance.gauss(0, 1)),
                    )
                ]
                readings += [
                    Reading("XDR.PTCH", Quantity.PITCH, 0.0),
                    Reading("RMC", Quantity.LATITUDE, 56.7),
                ]
            watch.wiring.deliver("instruments", readings)
            watch.step()
            now += 0.5 if clock >= DAY - 600 else 1 if is_lifting else IDLE_STEP
        memory.append(round(resident_mb(os.getpid())))
        objects.append(sys.getallocatedblocks())
    watch.close()
    started = time.perf_counter()
    RequestHandler(watch).answer({"request": "log", "seconds": 600})
    opened = time.perf_counter()
    RequestHandler(watch).answer({"request": "log", "seconds": 7 * DAY})
    return {
        "season_memory_by_day_mb": memory,
        "season_python_objects_by_day": objects,
        "season_logbook_mb": sum(path.stat().st_size for path in (scratch / "log").iterdir()) / 1e6,
        "season_log_tab_ms": 1000 * (opened - started),
        "season_log_tab_week_ms": 1000 * (time.perf_counter() - opened),
    }
