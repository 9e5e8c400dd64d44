"""What happens to the example crabber in the demo."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime

import numpy as np

from loadcomp.basics.units import INCH, KNOT, MINUTE, POUND
from loadcomp.loading.condition import Filling, Ice, Lift
from loadcomp.loading.entries import Entry
from loadcomp.simulator.boat import Boat
from loadcomp.simulator.sea import SeaState

CRANE = "crane"
AUTUMN, WINTER = (datetime(2026, month, 20, 2, tzinfo=UTC).timestamp() for month in (10, 1))
STORM_BEGINS = datetime(2006, 2, 4, 14, tzinfo=UTC).timestamp()


@dataclass(frozen=True)
class Story:
    """Times are the story's own seconds."""

    condition: str  # the file that she starts from
    begins: float  # in UTC, which decides whether it is the icing season
    sea: SeaState
    captions: dict[float, str]  # each from its time on
    direct: Callable[[Boat, float], None]  # sets what is really so
    speed: float = 1.0
    repeats_after: float = float("inf")
    entries: dict[float, Entry] = field(default_factory=dict)  # what her crew enters
    has_load_cell: bool = True
    has_thermometers: bool = False
    trip: str | None = None  # the file that her skipper has planned from

    def caption(self, time: float) -> str:
        pace = f" (at {self.speed:g} times real speed)" * (self.speed != 1 and time < MINUTE)
        return self.captions[max(start for start in self.captions if start <= time)] + pace


def _between(time: float, keyframes: dict[float, float]) -> float:
    return float(np.interp(time, list(keyframes), list(keyframes.values())))


def _heavy_lift(boat: Boat, time: float) -> None:
    pounds: dict[float, float] = {4: 0, 8: 6000, 15: 9000, 27: 9000, 32: 11_500, 40: 11_500, 45: 0}
    pounds |= {50: 0, 54: 5200, 84: 5200, 88: 0, 98: 0, 102: 5400, 140: 5400, 144: 0}
    boat.loads[CRANE] = _between(time, pounds) * POUND
    boat.wind = _between(time, {54: 8, 78: 40, 86: 40, 96: 14, 140: 14, 150: 8}) * KNOT
    share = round(_between(time, {106: 1.0, 126: 0.55, 138: 0.55, 150: 1.0}), 2)
    if share != boat.condition.filling("hold-1").share:
        boat.condition = boat.condition.with_fillings(Filling("hold-1", share))


def _icing(inches: dict[float, float], to_leeward: float) -> Callable[[Boat, float], None]:
    """Ice builds up with the wind on the port bow, and this share of it on the other side."""

    def direct(boat: Boat, time: float) -> None:
        boat.wind, boat.wind_angle = 30 * KNOT, 330.0
        thickness = round(_between(time, inches), 2) * INCH
        if thickness != boat.condition.ice.port:
            boat.condition = replace(boat.condition, ice=Ice(thickness, to_leeward * thickness))

    return direct


def _storm(boat: Boat, time: float) -> None:
    """As NOAA's buoy 46035 measured it at 14:00 on 4 February 2006. The ice is made up: she takes 1.2 in an hour."""
    boat.air, boat.sea_temperature = -11.2, 1.8
    _icing({0: 0, 45 * MINUTE: 0.9, 50 * MINUTE: 0.1, 150 * MINUTE: 2.1}, to_leeward=1.0)(boat, time)
    boat.wind = 15.6


def _unweighed(
    gear: str, pounds: dict[float, float], angle: float, speed: float = 0.0
) -> Callable[[Boat, float], None]:
    def direct(boat: Boat, time: float) -> None:
        boat.wind, boat.speed = 12 * KNOT, speed
        if boat.condition.lift(gear).angle != angle:
            boat.condition = boat.condition.with_lift(Lift(gear, angle=angle))
        boat.loads[gear] = _between(time, pounds) * POUND

    return direct


def _flooding(boat: Boat, time: float) -> None:
    boat.wind, boat.speed = 20 * KNOT, 3 * KNOT
    share = round(_between(time, {3 * MINUTE: 0, 23 * MINUTE: 0.9}), 2)
    if share != boat.condition.filling("lazarette").share:
        boat.condition = boat.condition.with_fillings(Filling("lazarette", share))


def _without_a_cell(captions: dict[float, str], direct: Callable[[Boat, float], None]) -> Story:
    """The first two minutes are for her sensors to learn how she rolls."""
    sea = SeaState(height=1.0, period=8.0, spread=25.0)
    return Story("fishing.toml", AUTUMN, sea, captions, direct, 3, repeats_after=360, has_load_cell=False)


STORIES = {
    "lift": Story(
        condition="fishing.toml",
        begins=AUTUMN,
        sea=SeaState(height=0.5, period=9.0),
        captions={
            0: "Calm. The crane is about to take a load",
            4: "A heavy lift",
            40: "The load is lowered",
            50: "A lighter load, but the wind is rising",
            88: "The wind drops",
            98: "Another load, and Hold 1 goes slack",
            138: "The hold is pressed up again",
        },
        direct=_heavy_lift,
        repeats_after=160,
    ),
    "ice": Story(
        condition="departure.toml",
        begins=WINTER,
        sea=SeaState(height=1.0, period=8.0),
        captions={
            0: "Freezing spray",
            MINUTE: "The crew measures the ice",
            4 * MINUTE: "A second measurement gives the time left",
            10 * MINUTE: "She is past her limit",
            13 * MINUTE: "The crew breaks the ice off",
        },
        direct=_icing(
            {0: 0, MINUTE: 0.2, 10 * MINUTE: 1.1, 13 * MINUTE: 1.1, 14 * MINUTE: 0.1}, to_leeward=1.0
        ),
        speed=10,
        entries={
            minutes * MINUTE: Entry("ice", "both", f"{inches} in")
            for minutes, inches in {1: 0.2, 4: 0.5, 7: 0.8, 10: 1.1, 14: 0.1}.items()
        },
    ),
    "hidden-ice": Story(
        condition="departure.toml",
        begins=WINTER,
        sea=SeaState(height=1.5, period=8.0),
        captions={0: "Night, and freezing spray", MINUTE: "Ice builds up, and nobody enters it"},
        direct=_icing({MINUTE: 0, 8 * MINUTE: 4.5}, to_leeward=0.8),
        speed=10,
    ),
    "storm": Story(
        condition="departure.toml",
        begins=STORM_BEGINS,
        sea=SeaState(height=2.0, period=8.0),
        captions={
            0: "February 2006: see the Trip tab",
            10 * MINUTE: "Ice grows, and nobody has measured it",
            40 * MINUTE: "The crew measures it at last",
            45 * MINUTE: "They beat it off, and it goes on growing",
        },
        direct=_storm,
        speed=10,
        entries={40 * MINUTE: Entry("ice", "both", "0.8 in"), 50 * MINUTE: Entry("ice", "both", "0.1 in")},
        has_thermometers=True,
        trip="storm.toml",
    ),
    "snag": _without_a_cell(
        {0: "She hauls a pot, with no load cell", 130: "The pot comes fast", 200: "The line is cut"},
        _unweighed("block", {120: 0, 124: 900, 130: 900, 200: 22_000, 203: 0}, angle=45, speed=KNOT),
    ),
    "side-lift": _without_a_cell(
        {
            0: "No load cell, and nobody enters a load",
            125: "An ordinary lift",
            205: "One that is too heavy",
            270: "It is lowered",
        },
        _unweighed(
            CRANE, {125: 0, 131: 3000, 165: 3000, 171: 0, 205: 0, 225: 14_000, 270: 14_000, 280: 0}, angle=0
        ),
    ),
    "flooding": Story(
        condition="fishing.toml",
        begins=AUTUMN,
        sea=SeaState(height=1.5, period=8.0, spread=25.0),
        captions={
            0: "Night, and nobody is aft",
            3 * MINUTE: "The lazarette is filling, and has no bilge sensor",
        },
        direct=_flooding,
        speed=10,
    ),
}
