"""How much more she can take, and whether she will still pass when she gets home."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import accumulate

from loadcomp.loading import amounts
from loadcomp.loading.condition import Condition
from loadcomp.loading.weighing import catch_moments
from loadcomp.margins.assessment import Assessment
from loadcomp.margins.limits import LOAD_STEP, most_that_passes
from loadcomp.margins.search import Cause, Limit
from loadcomp.verdict.decide import ASHORE, Evidence, Verdict, decide, gravest
from loadcomp.vessel.model import PotStack, Tank, Vessel

ARRIVAL_SHARE = 0.10
# Of the way home. Just under way, tanks that were pressed have gone slack and have lost no weight.
STAGES = (1.0, 0.5, 0.001)
CATCH_RESOLUTION = 0.02

Addition = Callable[[Condition, float], Condition]


def on_arrival(vessel: Vessel, condition: Condition, way: float = 1.0) -> Condition:
    """With each consumable tank run down to 10 %, or this part of the way there, and nothing hanging."""
    consumable = (filling for filling in condition.tanks if vessel.tanks[filling.tank].kind == "consumable")
    run_down = (
        replace(each, share=round(each.share - way * (each.share - ARRIVAL_SHARE), 9))
        for each in consumable
        if each.share > ARRIVAL_SHARE
    )
    return condition.without_lifts().with_fillings(*run_down)


def _way_home(now: Assessment) -> Iterator[Assessment]:
    return (replace(now, condition=on_arrival(now.vessel, now.condition, way)) for way in STAGES)


def arrival(now: Assessment, evidence: Evidence = ASHORE) -> Verdict:
    """The worst on the way home."""
    return gravest(decide(stage, evidence.for_another_condition()) for stage in _way_home(now))


def _room(
    now: Assessment,
    evidence: Evidence,
    to_port: bool,
    add: Addition,
    limit: Limit,
    step: float,
    resolution: float,
    corners: Sequence[float],
) -> Limit:
    """The verdict is asked before anything is added, and again at the figure that is given."""
    another = evidence.for_another_condition()
    for stage in (now, *(_way_home(now) if to_port else ())):
        if (limit := decide(stage, another).allowed(limit)).value:
            loaded = partial(add, stage.condition)
            limit = most_that_passes(now.vessel, loaded, now.wind, limit, step, resolution, corners)
        if not limit.value:
            return limit
    return decide(replace(now, condition=add(now.condition, limit.value or 0.0)), another).allowed(limit)


def more_pots(now: Assessment, stack: PotStack, evidence: Evidence = ASHORE, to_port: bool = False) -> Limit:
    """Stacked from the lowest tier with room. The first pot of a tier brings all its windage."""
    aboard = amounts.in_tiers(stack, now.condition.pots)
    filled = list(accumulate(tier.capacity - count for tier, count in zip(stack.tiers, aboard, strict=True)))

    def add(condition: Condition, more: float) -> Condition:
        return replace(condition, pots=amounts.stacked(stack, sum(aboard) + round(more), aboard))

    room, corners = Limit(filled[-1], Cause("room", "Room in the stack")), [*filled, *(n + 1 for n in filled)]
    return _room(now, evidence, to_port, add, room, step=8, resolution=1, corners=corners)


def more_catch(now: Assessment, hold: Tank, evidence: Evidence = ASHORE, to_port: bool = False) -> Limit:
    """In tonnes."""
    catch = now.condition.catch_in(hold.id)

    def add(condition: Condition, more: float) -> Condition:
        return condition.with_catch(replace(catch, weight=catch.weight + more))

    room = Limit(max(0.0, amounts.catch_capacity(hold) - catch.weight), Cause("room", "Room in the hold"))
    corners = [weight - catch.weight for weight in worst_catches(hold)] if catch.can_shift else []
    step = max(LOAD_STEP * now.vessel.lightship_weight, amounts.catch_capacity(hold) / 16)
    return _room(now, evidence, to_port, add, room, step, CATCH_RESOLUTION, corners)


def worst_catches(hold: Tank) -> tuple[float, float]:
    """Loose catch is at its worst as soon as it has its whole free surface, and just before the hold is full."""
    thin, deep = 0.0, amounts.catch_capacity(hold)
    nearly_full = deep - CATCH_RESOLUTION
    while deep - thin > CATCH_RESOLUTION / 4:
        as_liquid, as_layer = catch_moments(hold, middle := (thin + deep) / 2)
        thin, deep = (middle, deep) if as_layer < as_liquid else (thin, middle)
    return min(deep, nearly_full), nearly_full
