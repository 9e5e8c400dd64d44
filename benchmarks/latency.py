"""From the last byte of the first reading that is over the limit, to the alarm in the service."""

import time
from pathlib import Path

import numpy as np

from benchmarks.boat import Crabber, in_real_time, screen_attached
from loadcomp.logbook.database import seconds_of
from loadcomp.service.stored_state import latest
from loadcomp.simulator.boat import STEP, Boat
from loadcomp.simulator.instruments import SimulatedInstruments
from loadcomp.simulator.sea import SeaState
from loadcomp.simulator.stories import AUTUMN
from tests.drivers.rigs import PseudoTerminal

SNATCHES, STEPS_APART, STEPS_HELD = 100, 37, 6


def measure(_: Path, scratch: Path) -> dict[str, object]:
    """The load jumps from nothing, so each time includes the 100 ms wait for the sample that bears it out."""
    with (
        PseudoTerminal(scratch / "tty") as line,
        Crabber(scratch, line.url) as service,
        screen_attached(service),
    ):
        sent = snatch_loads(service, line)
        time.sleep(1)  # for the last alarm to reach the logbook
    rows = service.rows(
        "select time from alerts where alert = 'lift:crane' and event = 'raised' and priority = 'alarm'"
    )
    stored = latest(service.data)
    assert stored  # its log keeps the simulated GPS's time
    alarms = [seconds_of(stamp) - stored.clock_error for (stamp,) in rows]
    delays = [1000 * min((alarm - each for alarm in alarms if alarm > each), default=99.0) for each in sent]
    median, p99 = np.percentile(delays, [50, 99]).tolist()
    return {"latency_median_ms": median, "latency_p99_ms": p99, "latency_trials": len(delays)}


def snatch_loads(service: Crabber, line: PseudoTerminal) -> list[float]:
    """When each was sent."""
    boat, sent = Boat(service.model, service.loading, SeaState(1.5, 8), seed=1), []
    wired, boat.wind = SimulatedInstruments(boat, service.instruments.bindings, seed=1), 10.0
    for step, _ in enumerate(in_real_time((SNATCHES + 2) * STEPS_APART * STEP, STEP), start=-2 * STEPS_APART):
        is_over = step >= 0 and step % STEPS_APART < STEPS_HELD
        boat.step()
        boat.loads["crane"] = 8.0 * is_over  # for the cell alone: she is not rolled by it
        line.write(wired.output(AUTUMN + boat.time))
        boat.loads.clear()
        if is_over and step % STEPS_APART == 0:
            sent.append(time.time())
    return sent
