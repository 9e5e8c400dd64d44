"""What the crew has said is aboard, and the form in which that outlasts a restart."""

import math
from collections.abc import Container, Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from loadcomp.basics.units import DAY
from loadcomp.loading.condition import Condition, Filling
from loadcomp.loading.condition_file import from_document, to_document
from loadcomp.monitor.ages import Times
from loadcomp.sensors.kinds import LOAD, TANK, WIND
from loadcomp.vessel.model import Tank, Vessel

Memento = dict[str, Any]  # as it is stored

# Two observations of ice closer than this are one, corrected.
ICE_OBSERVATIONS_APART = 60.0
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
    # The last two observations, as (time on the calendar plus `ice_epoch`, thickness).
    ice_seen: tuple[tuple[float, float], ...] = ()
    ice_epoch: float = 0.0  # not 0 where they go on from a stored state that had them in UTC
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

    def with_ice_observed(self, time: float) -> "Declared":
        """With the present thickness as the newest observation."""
        thickness, seen, now = self.condition.ice.thickness, self.ice_seen, time + self.ice_epoch
        if seen and thickness < seen[-1][1]:  # beaten off: it will grow again as fast as it did
            (first_time, first), (last_time, last) = seen[0], seen[-1]
            seen = ((now - (last_time - first_time), thickness - (last - first)),)
        earlier = [each for each in seen if now - each[0] >= ICE_OBSERVATIONS_APART]
        return replace(self, ice_seen=(*earlier[-1:], (now, thickness)))

    def memento(self, sensed: Mapping[str, float]) -> Memento:
        """`sensed` is each sensor's last value."""
        return {
            "condition": to_document(self.condition),
            "wind_m_s": self.wind,
            "by_hand": dict(self.by_hand),
            "sensed": dict(sensed),
            "stand_ins": sorted(self.stand_ins),
            "unlanded_t": dict(self.unlanded),
            "ice_seen": self.ice_seen,
            "ice_epoch": self.ice_epoch,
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
    seen, times = tuple(map(tuple, memento["ice_seen"])), Times(**memento.get("times", {}))
    declared = Declared(
        condition,
        wind,
        by_hand={tank: read for tank, read in memento["by_hand"].items() if f"tank:{tank}" in sensors},
        stand_ins=frozenset(stand_ins),
        unlanded=memento.get("unlanded_t", {}),
        ice_seen=seen,
        ice_epoch=memento.get("ice_epoch", seen[-1][0] - times.of("ice") if seen else 0.0),
        times=times,
        drawn_until=memento.get("drawn_until", {}),
    )
    return declared, sensed
