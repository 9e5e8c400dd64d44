"""How much more she can take, and whether she will still pass when she gets home."""

import math
from collections.abc import Callable
from dataclasses import replace

from loadcomp.loading import amounts
from loadcomp.loading.condition import Condition
from loadcomp.margins.assessment import assess
from loadcomp.margins.limits import LOAD_STEP, failure, trial_of
from loadcomp.margins.search import Cause, Limit, first_failure
from loadcomp.rules.registry import judge
from loadcomp.vessel.model import PotStack, Tank, Vessel

ARRIVAL_SHARE = 0.10
CATCH_RESOLUTION = 0.02
NOT_ASSESSED = Limit(None, Cause("rules", "A rule is not assessed"))


def on_arrival(vessel: Vessel, condition: Condition) -> Condition:
    """With each consumable tank run down to 10 %, and nothing hanging."""
    consumable = (filling for filling in condition.tanks if vessel.tanks[filling.tank].kind == "consumable")
    run_down = (replace(filling, share=min(filling.share, ARRIVAL_SHARE)) for filling in consumable)
    return condition.without_lifts().with_fillings(*run_down)


def _most_that_passes(
    vessel: Vessel, loaded: Callable[[float], Condition], room: Limit, step: float, resolution: float
) -> Limit:
    """Her slow rules are tried only up to where her quick ones stop her, and in coarser steps."""
    now = assess(vessel, loaded(0.0))
    if now.verdict == "incomplete":
        return NOT_ASSESSED
    if cause := failure(now.judgement):
        return Limit(0, cause)
    quick = first_failure(lambda more: trial_of(judge(vessel, loaded(more))), room, step, resolution)
    coarse = max(step, (quick.value or 0.0) / 3)
    return first_failure(
        lambda more: trial_of(judge(vessel, loaded(more), slow=True)), quick, coarse, resolution
    )


def more_pots(vessel: Vessel, condition: Condition, stack: PotStack) -> Limit:
    """How many more pass her rules, stacked from the lowest tier with room."""
    condition, aboard = condition.without_lifts(), sum(condition.pots)
    room = Limit(sum(tier.capacity for tier in stack.tiers) - aboard, Cause("room", "Room in the stack"))

    def loaded(more: float) -> Condition:
        return replace(condition, pots=amounts.stacked(stack, aboard + math.ceil(more), condition.pots))

    limit = _most_that_passes(vessel, loaded, room, step=4, resolution=0.5)
    return limit if limit.value is None else replace(limit, value=math.ceil(limit.value))


def more_catch(vessel: Vessel, condition: Condition, hold: Tank) -> Limit:
    """How many more tonnes in this hold pass her rules."""
    condition, catch = condition.without_lifts(), condition.catch_in(hold.id)
    return _most_that_passes(
        vessel,
        lambda more: condition.with_catch(replace(catch, weight=catch.weight + more)),
        Limit(max(0.0, amounts.catch_capacity(hold) - catch.weight), Cause("room", "Room in the hold")),
        step=LOAD_STEP * vessel.lightship_weight,
        resolution=CATCH_RESOLUTION,
    )
