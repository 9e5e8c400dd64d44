"""Plays a story in real time onto a loopback port, and lets the user take the controls."""

import threading
import time
from collections.abc import Callable

from loadcomp.basics.units import KNOT, POUND
from loadcomp.loading.entries import Entry
from loadcomp.simulator.boat import STEP, Boat
from loadcomp.simulator.instruments import SimulatedInstruments
from loadcomp.simulator.multiplexer import Multiplexer
from loadcomp.simulator.stories import CRANE, Story

LOAD_STEP, WIND_STEP = 500 * POUND, 5 * KNOT
HEAVIEST_LOAD, STRONGEST_WIND = 16_000 * POUND, 100 * KNOT


class Player:
    def __init__(
        self, boat: Boat, instruments: SimulatedInstruments, story: Story, enter: Callable[[Entry], object]
    ) -> None:
        """`enter` passes an entry by the story's crew on to the service."""
        self._enter, self._entries_due = enter, dict(story.entries)
        self._boat, self._instruments, self._story = boat, instruments, story
        self._start_condition = boat.condition
        self._multiplexer = Multiplexer()
        self.port = self._multiplexer.url
        self._story_began: float | None = None  # None while the user has the controls
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, name="simulator", daemon=True)

    def start(self) -> None:
        self.restart_story()
        self._thread.start()

    def stop(self) -> None:
        self._stopping.set()
        if self._thread.is_alive():
            self._thread.join()
        self._multiplexer.close()

    @property
    def caption(self) -> str:
        began, display = self._story_began, self._boat.vessel.display
        if began is not None:
            return self._story.caption((self._boat.time - began) % self._story.repeats_after)
        return f"Yours: {display.weight(self._boat.loads.get(CRANE, 0))}, {display.wind(self._boat.wind)}"

    def restart_story(self) -> None:
        self._entries_due = dict(self._story.entries)
        self._boat.condition, self._story_began = self._start_condition, self._boat.time

    def change_load(self, steps: int) -> None:
        self._story_began = None
        load = round(self._boat.loads.get(CRANE, 0) / LOAD_STEP + steps) * LOAD_STEP
        self._boat.loads[CRANE] = min(max(load, 0), HEAVIEST_LOAD)

    def change_wind(self, steps: int) -> None:
        self._story_began = None
        self._boat.wind = min(max(round(self._boat.wind / WIND_STEP + steps) * WIND_STEP, 0), STRONGEST_WIND)

    def _run(self) -> None:
        due = time.monotonic()
        while not self._stopping.wait(max(0.0, due - time.monotonic())):
            due = max(due + STEP / self._story.speed, time.monotonic() - 1)
            if (began := self._story_began) is not None:
                self._story.direct(self._boat, (self._boat.time - began) % self._story.repeats_after)
                for when in [when for when in self._entries_due if when <= self._boat.time - began]:
                    # On a thread of its own, or the instruments would fall silent while the disk is written.
                    threading.Thread(
                        target=self._enter, args=(self._entries_due.pop(when),), daemon=True
                    ).start()
            self._boat.step()
            self._multiplexer.send(self._instruments.output(self._story.begins + self._boat.time))
