"""The live condition: what the crew has entered, joined with what the sensors read.

A tank follows its sender, unless the crew has entered it by hand since the level last moved.
A load or a wind is the greater of what was entered and what is measured, and a door is open if either says so:
measurements only tighten. What the crew enters for a stale sensor stands until the sensor returns.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial

from loadcomp.basics.errors import InputError
from loadcomp.loading import amounts, entries, handling
from loadcomp.loading.condition import Condition, Filling, IceZone
from loadcomp.loading.entries import Entry
from loadcomp.monitor import confirming, switches
from loadcomp.monitor.ages import Calendar, Told, aged
from loadcomp.monitor.crane_pose import spent_stand_ins
from loadcomp.monitor.declared import Declared, Memento, restored
from loadcomp.monitor.entered import entered_by_hand
from loadcomp.monitor.ice_marks import sides_measured
from loadcomp.monitor.sensed import Sensed
from loadcomp.rules.icing import NAME as ICING
from loadcomp.rules.icing import SHARES, zone_then
from loadcomp.sensors.kinds import LOAD, OPENING, POSITION, TANK, VALVE, WIND
from loadcomp.sensors.sensor import Sensor
from loadcomp.vessel.model import Vessel, find

# A sender that moves this far takes its tank back: one marked pressed must not stay so while it drains.
SENDER_TAKES_BACK = 0.05
_TO_SENSOR = ("sensor", "auto")
_NO_WIND = ("none", "unknown", "sensor", "auto")
# For each kind of entry, the kinds of sensor whose place it takes while they are stale.
_STANDS_IN_FOR = {
    "load": ("load",),
    "land": ("load",),
    "wind": ("wind",),
    "opening": ("opening",),
    "valve": ("valve",),
    "slew": ("slew",),
    "reach": ("luff", "extension"),
}


class Aboard:
    def __init__(self, vessel: Vessel, sensors: Mapping[str, Sensor], start: Condition, now: float) -> None:
        self.vessel, self.calendar = vessel, Calendar(now, vessel.max_age.gap)
        self._every_sensor, self._sensed, self._now = sensors, Sensed(vessel, sensors), now
        self.declared = Declared(start, stand_ins=frozenset(f"load:{lift.gear}" for lift in start.hanging))
        self._gps_zone: IceZone | None = None
        self._last_fix: tuple[float, float] | None = None  # her latitude, and UTC less the calendar's time
        self._join()

    @property
    def in_doubt(self) -> set[str]:
        """The stale sensors that the limits depend on."""
        sensed = self._sensed
        needed = {name for name in sensed.stale if sensed.sensors[name].binding.kind.feeds_limits}
        return (needed | (sensed.awaited & sensed.stale)) - {f"tank:{tank}" for tank in self.declared.by_hand}

    def to_land(self, gear: str) -> float:
        """What landing this gear's load would put aboard. A cell's load can be landed once, even after it is off."""
        if f"load:{gear}" in self._sensed.sensors.keys() - self._sensed.stale:
            return max(self.declared.condition.lift(gear).load, self.declared.unlanded.get(gear, 0.0))
        return self.condition.lift(gear).load

    def follow_sensors(self, now: float, running: float) -> None:
        self._now = now
        has_changed = self._sensed.follow(now, running, self.condition, self.wind)
        for sensor, value in self._sensed.news(now):
            self._take(sensor, value)
            has_changed = True
        if has_changed:
            self._join()

    def follow_gps(self, zone: IceZone | None, fix: tuple[float, float] | None) -> None:
        """While there is no fix the last zone stands, and the season can still open where she last was."""
        if fix:
            self._last_fix = fix[0], fix[1] - self.calendar.time
        elif self._last_fix and self._gps_zone == "none":
            zone = zone_then(self._last_fix[0], self._last_fix[1] + self.calendar.time)
        if zone not in (None, self._gps_zone):
            self._gps_zone = zone
            self._join()

    @property
    def is_in_unjudged_ice(self) -> bool:
        """Whether the GPS has her in a worse icing zone than she is judged for."""
        return SHARES[self._gps_zone or "none"] > SHARES[self.condition.ice.zone or "none"]

    def follow_time(self, now: float, utc: float) -> None:
        self.calendar.follow(now, utc)
        before = self.declared
        for tank in self.vessel.tanks.values():
            if tank.daily_consumption and (
                f"tank:{tank.id}" not in self._sensed.sensors or tank.id in before.by_hand
            ):
                self.declared = self.declared.drawn_down(tank, self.calendar.time)
        if self.declared is not before:
            self._join()

    def told(self) -> tuple[Told, ...]:
        """A wind that was entered does not grow old beside a live anemometer."""
        sensed, declared = self._sensed, self.declared
        switched_by_hand = {name for name in declared.stand_ins if name.startswith(("opening:", "valve:"))}
        sensors = sensed.sensors.keys() - ({WIND.name} & sensed.stale) - switched_by_hand
        by_hand = (
            aged(told, lasts, declared.times, self.calendar)
            for told, lasts in entered_by_hand(self.vessel, declared, sensors)
        )
        return (*confirming.jumps_to_confirm(sensed.sensors, declared, self._now), *by_hand)

    def _take(self, sensor: Sensor, value: float) -> None:
        measures, kind, target = sensor.binding.measures, sensor.binding.kind, sensor.binding.target
        declared, has_returned = self.declared, measures in self.declared.stand_ins
        before = self._sensed.values.get(measures)
        if has_returned:
            declared = replace(declared, stand_ins=declared.stand_ins - {measures})
        if kind is TANK and target in declared.by_hand:
            by_hand, then = dict(declared.by_hand), declared.by_hand[target]
            by_hand[target] = declared.condition.filling(target).share if then is None else then
            if abs(value - (by_hand[target] or 0.0)) > SENDER_TAKES_BACK:
                del by_hand[target]
            declared = replace(declared, by_hand=by_hand)
        elif kind is LOAD:
            if has_returned:  # what was entered stood in for the cell
                declared = replace(declared, condition=declared.condition.with_load(target, 0.0))
            if value and (not before or target in declared.unlanded):
                most = max(value, declared.unlanded[target]) if before else value
                declared = replace(declared, unlanded={**declared.unlanded, target: most})
            if before and not value and not declared.condition.lift(target).load:
                declared = replace(
                    declared, condition=handling.released(self.vessel, declared.condition, target)
                )
        elif kind is WIND and has_returned:
            declared = replace(declared, wind=None)
        elif kind is VALVE:  # as if entered, so that tanks with no sender keep the level that they found
            entry = Entry(kind.name, target, kind.states[bool(value)])
            condition = entries.apply(self.vessel, self._with_live_levels(declared.condition), entry)
            declared = replace(declared, condition=condition)
        self.declared, self._sensed.values[measures] = declared, value
        self._sensed.stale.discard(measures)

    def _with_live_levels(self, condition: Condition) -> Condition:
        return condition.with_fillings(
            *(Filling(tank, self.condition.filling(tank).share) for tank in self.vessel.tanks)
        )

    def _join(self) -> None:
        if spent := self.declared.stand_ins & spent_stand_ins(self.vessel, self.declared.condition):
            self.declared = replace(self.declared, stand_ins=self.declared.stand_ins - spent)
        condition = self.declared.condition
        if self._gps_zone and ICING in self.vessel.rules:
            zone = max(self._gps_zone, condition.ice.zone or "none", key=lambda each: SHARES[each])
            condition = replace(condition, ice=replace(condition.ice, zone=zone))
        self.condition, self.wind = self._sensed.joined(condition, self.declared)

    def enter(self, several: Sequence[Entry], saved: Mapping[str, Condition]) -> Callable[[], None]:
        """Gives the means to undo them. Raises InputError, and changes nothing, if any of them cannot be used."""
        declared, sensed = self.declared, dict(self._sensed.values)
        try:
            for entry in several:
                self.declared = self._after(entry, saved)
                times = self.declared.times.with_entry(entry, self.calendar.time)
                self.declared = replace(self.declared, stand_ins=self._stand_ins_after(entry), times=times)
                self._join()
        except InputError:
            self.declared, self._sensed.values = declared, sensed
            self._join()
            raise
        if sides := sides_measured(several):
            confirmed_at = min(declared.times.everything, declared.times.of("ice"))
            self.declared = self.declared.with_ice_measured(sides, self.calendar, confirmed_at)
        dropped = {name: value for name, value in sensed.items() if name not in self._sensed.values}
        undo_for_sensors = [
            undo
            for entry in several
            for undo in confirming.settle(entry, self._every_sensor, self.declared, self._now)
        ]
        return partial(self._put_back, declared, dropped, undo_for_sensors)

    def _stand_ins_after(self, entry: Entry) -> frozenset[str]:
        sensed, stand_ins = self._sensed, set(self.declared.stand_ins)
        for kind in _STANDS_IN_FOR.get(entry.kind, ()):
            stand_ins.discard(name := kind if kind == WIND.name else f"{kind}:{entry.target}")
            if name in sensed.stale:
                sensed.values.pop(name, None)
                stand_ins |= {name} - sensed.awaited
            elif name in sensed.sensors and (switch := sensed.sensors[name].binding).kind in (OPENING, VALVE):
                stand_ins |= {name} if switches.is_open(self.declared.condition, switch) else set()
        return frozenset(stand_ins)

    def _after(self, entry: Entry, saved: Mapping[str, Condition]) -> Declared:
        declared = self.declared
        if entry.kind == "confirm":
            subjects = (*(each.subject for each in self.told()), *confirming.subjects(self._every_sensor))
            find("entry to confirm called", entry.target, dict.fromkeys(("all", *subjects)))
            return declared
        if entry.kind in ("draft", "roll"):
            raise InputError(f"a {entry.kind} entry cannot be made with other kinds. Enter it afterwards.")
        if entry.kind == "wind":
            return replace(
                declared, wind=None if entry.word in _NO_WIND else amounts.wind_speed(entry.amount)
            )
        if entry.kind == "tank":
            return self._with_tank(entry)
        if entry.kind == "recall":  # hanging loads and ice stay, and senders still rule their tanks
            lifts = tuple(replace(lift, picked_from=None) for lift in declared.condition.lifts)
            condition = replace(saved[entry.target], lifts=lifts, ice=declared.condition.ice)
            return replace(declared, condition=condition, by_hand={})
        condition = self._with_live_levels(declared.condition)
        if entry.kind == "land" and entry.target in self.vessel.gear:
            condition = condition.with_load(entry.target, self.to_land(entry.target))
            declared = replace(
                declared,
                unlanded={gear: load for gear, load in declared.unlanded.items() if gear != entry.target},
            )
        return replace(declared, condition=entries.apply(self.vessel, condition, entry))

    def _with_tank(self, entry: Entry) -> Declared:
        tank, declared = find("tank", entry.target, self.vessel.tanks), self.declared
        measures, by_hand = f"tank:{tank.id}", dict(declared.by_hand)
        if entry.word in _TO_SENSOR:
            if measures not in self._sensed.sensors:
                raise InputError(f"{tank.name} has no sender. Enter its level, such as 40%.")
            by_hand.pop(tank.id, None)
            return replace(declared, by_hand=by_hand)
        if measures in self._sensed.sensors:
            by_hand[tank.id] = None if measures in self._sensed.stale else self._sensed.values[measures]
        return replace(
            declared, condition=entries.apply(self.vessel, declared.condition, entry), by_hand=by_hand
        )

    def _put_back(self, declared: Declared, held: dict[str, float], more: list[Callable[[], None]]) -> None:
        self.declared = declared
        for undo in more:
            undo()
        self._sensed.values |= {
            measures: value for measures, value in held.items() if measures in self._sensed.stale
        }
        self._join()

    def memento(self) -> Memento:
        """What `restore` needs after a restart."""
        return self.declared.memento(self._sensed.values) | {
            "gps_zone": self._gps_zone,
            "last_fix": self._last_fix,
            "calendar": self.calendar.memento(),
            "sensors": {name: kept for name, each in self._every_sensor.items() if (kept := each.memento())},
        }

    def restore(self, memento: Memento, away: float | None) -> None:
        """`away` is for how many seconds no watch was kept; None if that is not known."""
        self.declared, self._sensed.values = restored(memento, self.vessel, self._sensed.sensors)
        for name, sensor in self._every_sensor.items():
            sensor.restore(memento.get("sensors", {}).get(name, {}))
        self._gps_zone = memento["gps_zone"]
        self._last_fix = memento.get("last_fix") if POSITION.name in self._every_sensor else None
        if "calendar" in memento:
            self.calendar.restore(memento["calendar"])
        self.calendar.skip(away if "calendar" in memento else None)
        self._join()
