"""What the crew has said is aboard, and the form in which that outlasts a restart."""

import math
from collections.abc import Container, Iterable, Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from loadcomp.basics.units import DAY
from loadcomp.loading.condition import Condition, Filling
from loadcomp.loading.condition_file import from_document, to_document
from loadcomp.monitor.ages import Calendar, Times
from loadcomp.monitor.ice_marks import SIDES, Mark, Marks, with_mark
from loadcomp.sensors.kinds import LOAD, TANK, WIND
from loadcomp.vessel.model import Tank, Vessel

Memento = dict[str, Any]  # as it is stored

# As shares of a tank. An estimate never empties one, which would take its free surface away.
LEAST_DRAWN, DREGS = 0.002, 0.005


@dataclass(frozen=True)
class Declared:
    condition: Condition
    wind: float | None = None
    # For each tank that was entered though it has a sender: what the sender read at the time.
    by_hand: Mapping[str, float | None] = field(default_factory=dict)
    # The sensors whose return ends what was entered in their place.
    stand_ins: frozenset[str] = frozenset()
    # For each gear: the most that its cell read in its last lift, until that load is landed.
    unlanded: Mapping[str, float] = field(default_factory=dict)
    # For each side that has been measured.
    ice_marks: Mapping[str, Marks] = field(default_factory=dict)
    # When either side was last measured, and the thickness of the thicker.
    ice_seen: tuple[float, float] | None = None
    times: Times = field(default_factory=Times)
    # For each tank whose level follows its daily consumption: the time on the calendar up to which it has.
    drawn_until: Mapping[str, float] = field(default_factory=dict)

    def drawn_down(self, tank: Tank, time: float) -> "Declared":
        """With what she has used from this tank taken out, once that comes to enough to matter."""
        since = max(self.times.of(f"tank:{tank.id}"), self.drawn_until.get(tank.id, -math.inf))
        used, filling = tank.daily_consumption * (time - since) / DAY, self.condition.filling(tank.id)
        if used < LEAST_DRAWN or not filling.share:
            return self
        left = replace(filling, share=max(min(filling.share, DREGS), filling.share - used))
        return replace(
            self,
            condition=self.condition.with_fillings(left),
            drawn_until={**self.drawn_until, tank.id: time},
        )

    def with_ice_measured(self, sides: Iterable[str], calendar: Calendar, confirmed_at: float) -> "Declared":
        ice, marks = self.condition.ice, dict(self.ice_marks)
        for side in sides:
            mark = Mark(calendar.time, getattr(ice, side), calendar.doubted)
            marks[side] = with_mark(marks.get(side, ()), mark, confirmed_at)
        return replace(self, ice_marks=marks, ice_seen=(calendar.time, ice.thickness))

    def memento(self, sensed: Mapping[str, float]) -> Memento:
        """`sensed` is each sensor's last value."""
        return {
            "condition": to_document(self.condition),
            "wind_m_s": self.wind,
            "by_hand": dict(self.by_hand),
            "sensed": dict(sensed),
            "stand_ins": sorted(self.stand_ins),
            "unlanded_t": dict(self.unlanded),
            "ice_marks": dict(self.ice_marks),
            "ice_seen": [self.ice_seen] if self.ice_seen else [],
            "times": asdict(self.times),
            "drawn_until": dict(self.drawn_until),
        }


def restored(memento: Memento, vessel: Vessel, sensors: Container[str]) -> tuple[Declared, dict[str, float]]:
    """With each sensor's last value. That of one gone from the sensors file is the crew's, until it returns."""
    condition, sensed = from_document(memento["condition"], vessel), {}
    wind, stand_ins = memento["wind_m_s"], set(memento["stand_ins"])
    for measures, value in memento["sensed"].items():
        kind, _, target = measures.partition(":")
        if measures in sensors:
            sensed[measures] = value
        elif kind == TANK.name and target in vessel.tanks and target not in memento["by_hand"]:
            condition = condition.with_fillings(Filling(target, value))
        elif kind == LOAD.name and target in vessel.gear and value > condition.lift(target).load:
            condition = condition.with_load(target, value)
            stand_ins.add(measures)
        elif kind == WIND.name and value > (wind or 0.0):
            wind = value
            stand_ins.add(measures)
    seen, times = [Mark(*each) for each in memento["ice_seen"]], Times(**memento.get("times", {}))
    marks = memento.get("ice_marks") or _marks_from_utc(seen, condition, times.of("ice"))
    declared = Declared(
        condition,
        wind,
        by_hand={tank: read for tank, read in memento["by_hand"].items() if f"tank:{tank}" in sensors},
        stand_ins=frozenset(stand_ins),
        unlanded=memento.get("unlanded_t", {}),
        ice_marks={side: tuple(Mark(*mark) for mark in each) for side, each in marks.items()},
        ice_seen=seen[-1][:2] if seen else None,
        times=times,
        drawn_until=memento.get("drawn_until", {}),
    )
    return declared, sensed


def _marks_from_utc(seen: list[Mark], condition: Condition, entered_at: float) -> dict[str, list[Mark]]:
    """Earlier versions stored two measurements of the thicker side, in UTC."""
    marks = [Mark(entered_at + each.time - seen[-1].time, each.thickness) for each in seen]
    return {side: marks for side in SIDES if seen and getattr(condition.ice, side) == condition.ice.thickness}
