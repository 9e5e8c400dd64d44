"""All that rests on the crew's word, as they would say it, and for how long each is trusted."""

import math
from collections.abc import Container, Iterator

from loadcomp.basics.text import capitalised
from loadcomp.monitor.ages import WEIGHTS, WIND, Told
from loadcomp.monitor.declared import Declared
from loadcomp.vessel.model import Vessel

UNTIL_A_GAP = math.inf


def entered_by_hand(
    vessel: Vessel, declared: Declared, sensors: Container[str]
) -> Iterator[tuple[Told, float]]:
    """Each with the seconds for which it lasts. What a sensor gives is left out."""
    display, condition = vessel.display, declared.condition
    if declared.wind is not None and WIND not in sensors:
        yield Told(WIND, "Wind", display.wind(declared.wind)), vessel.max_age.wind
    for tank in vessel.tanks.values():
        subject, share = f"tank:{tank.id}", condition.filling(tank.id).share
        if (subject not in sensors or tank.id in declared.by_hand) and (share or not tank.is_compartment):
            is_estimated = declared.drawn_until.get(tank.id, -math.inf) > declared.times.of(subject)
            is_running_down = tank.kind == "consumable" and (share or is_estimated)
            level = f"{100 * share:.0f} %" + " water" * (tank.id in vessel.holds)
            told = Told(subject, tank.name, level, is_estimated=is_estimated)
            yield told, vessel.max_age.consumables if is_running_down else UNTIL_A_GAP
    yield from (
        (told, UNTIL_A_GAP) for told in _the_rest(vessel, declared) if not _is_switched(told, sensors)
    )


def _is_switched(told: Told, sensors: Container[str]) -> bool:
    return told.subject.startswith(("opening:", "valve:")) and told.subject in sensors


def _the_rest(vessel: Vessel, declared: Declared) -> Iterator[Told]:
    display, condition = vessel.display, declared.condition
    for hold in vessel.holds.values():
        yield Told(
            f"catch:{hold.id}", f"Catch in {hold.name}", display.weight(condition.catch_in(hold.id).weight)
        )
    if vessel.pots:
        yield Told("pots", "Pots", str(sum(condition.pots)))
    weights = ", ".join(f"{item.name} {display.weight(item.weight)}" for item in condition.weights)
    yield Told(WEIGHTS, "Other weights", weights or "none")
    if vessel.can_carry_ice or condition.ice.thickness:
        port, starboard = display.ice(condition.ice.port), display.ice(condition.ice.starboard)
        yield Told("ice", "Ice", port if port == starboard else f"{port} port, {starboard} stbd")
    for valve in vessel.cross_connections.values():
        yield _switch("valve", valve.id, valve.name, valve.id in condition.open_valves)
    for door in (each for each in vessel.openings.values() if each.closable):
        yield _switch("opening", door.id, door.name, door.id not in condition.shut_openings)
    for lift in condition.hanging:
        yield Told(f"load:{lift.gear}", vessel.gear[lift.gear].name, display.weight(lift.load))


def _switch(kind: str, id: str, name: str, is_open: bool) -> Told:
    return Told(f"{kind}:{id}", capitalised(name.removeprefix("the ")), "open" if is_open else "shut")
