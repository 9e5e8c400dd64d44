"""What her files leave out, or give absurdly. Each stands beside the verdict; some could hide a failure."""

from collections.abc import Iterator
from functools import lru_cache

from loadcomp.loading.condition import Condition
from loadcomp.rules.registry import judge
from loadcomp.verdict.reasons import Bearing, Priority, Reason
from loadcomp.verdict.vessel_checks import lies_outside, slips
from loadcomp.vessel.model import Vessel


@lru_cache(maxsize=8)
def reasons(vessel: Vessel, condition: Condition) -> tuple[Reason, ...]:
    found = dict.fromkeys(
        (
            *_absurd_places(vessel, condition),
            *_absurd_amounts(vessel, condition),
            *_windage_under_water(vessel, condition),
        ),
        True,
    )
    for slip in slips(vessel):
        found.setdefault(slip.text, slip.could_hide_a_failure(condition))
    return tuple(
        Reason(f"files:{number}", Priority.CAUTION, text, Bearing.INCOMPLETE)
        if could_hide_a_failure
        else Reason(f"files:{number}", Priority.REMARK, text)
        for number, (text, could_hide_a_failure) in enumerate(found.items(), start=1)
    )


def _absurd_places(vessel: Vessel, condition: Condition) -> Iterator[str]:
    size, shown = vessel.dimensions, vessel.display.length
    for item in condition.weights:
        where = lies_outside(vessel, item.centre)
        if item.weight < 0 and item.centre[2] > _highest_point(vessel) + size.depth:
            where = "far above her"
        if where:
            yield f'Weight "{item.name}" lies {where}, at {", ".join(map(shown, item.centre))}. Check its centre.'
        if item.outline and max(z for _, z in item.outline) < min(item.centre[2], size.depth):
            yield f'The outline of weight "{item.name}" is below it. Give its heights above the baseline.'
    for lift in condition.hanging:
        gear = vessel.gear[lift.gear]
        if lift.held_at and (where := lies_outside(vessel, lift.held_at)):
            yield f"The load on {gear.name} is held {where}. Check its held_at."
        if lift.tip and lift.tip[2] < size.depth:
            yield f"The tip of {gear.name} is below her deck. Give its height above the baseline."


def _absurd_amounts(vessel: Vessel, condition: Condition) -> Iterator[str]:
    part_full = [
        each.share
        for each in condition.tanks
        if 0 < each.share < 1 and not vessel.tanks[each.tank].is_compartment
    ]
    if len(part_full) > 1 and max(part_full) < 0.01:
        yield 'Every tank that is part full holds under 1 %. If those are fractions, write them as in "95%".'
    if condition.ice.thickness and not vessel.can_carry_ice:
        yield "Her ice cannot be weighed. Give the vessel file her [[windage]] and horizontal [[surfaces]]."
    if vessel.pots and any(condition.pots) and 0 < (condition.pot_weight or 0) < vessel.pots.pot_weight / 4:
        weights = map(vessel.display.weight, (condition.pot_weight, vessel.pots.pot_weight))
        yield "A pot is given as {}, where her vessel file has {}. Check its unit.".format(*weights)


def _highest_point(vessel: Vessel) -> float:
    windage = (max((z for _, z in each.outline), default=each.height) for each in vessel.windage)
    return max(2 * vessel.dimensions.depth, *windage, *(gear.tip[2] for gear in vessel.gear.values()), 0.0)


def _windage_under_water(vessel: Vessel, condition: Condition) -> Iterator[str]:
    """An outline is rightly cut by the sea. An area is given by its centroid, and would drop out whole."""
    if case := judge(vessel, condition.without_lifts()).case:
        for element in vessel.windage:
            if not element.outline and element.height <= case.afloat.draft:
                yield f'Windage "{element.id}" is under water. Give its height above the baseline.'
