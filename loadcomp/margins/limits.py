"""The safe load of each gear, the wind limit, the greatest KG, and the most of anything that she can take.

Every amount below a limit passes. Each is cached on just what it depends on: a gear's safe load does not change
with its own load, so the service can hold a rising load against it at once.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache, partial

from loadcomp.loading.condition import Condition, Lift, Weight
from loadcomp.margins import checks
from loadcomp.margins.checks import Check, cause_of, first_unmet, trials
from loadcomp.margins.search import Cause, Limit, Trial, first_failure
from loadcomp.rules import icing, own_limits
from loadcomp.rules.case import Case, case_of
from loadcomp.rules.registry import RULES, judge
from loadcomp.stability.afloat import NotAfloat
from loadcomp.vessel.model import Vessel

Sides = tuple[bool, bool]  # port, starboard
PORT, STARBOARD, BOTH = (True, False), (False, True), (True, True)

STRONGEST_WIND = Limit(60.0, Cause("wind.range", "Top of the wind scale"))
WIND_STEP, WIND_RESOLUTION = 5.0, 0.02
KG_STEP, KG_RESOLUTION = 0.25, 0.001
NEARLY_FAILS = 0.05  # of what a criterion requires
# The load is stepped by this share of the displacement, and found to within the second.
LOAD_STEP, LOAD_RESOLUTION = 0.01, 1e-5
MOST_MORE_ICE = Limit(0.6, Cause("ice.range", "Top of the ice scale"))
ICE_STEP, ICE_RESOLUTION = 0.025, 0.001
NO_WINDAGE = Limit(None, Cause("windage", "The vessel file has no windage"))


def lesser(one: Limit, other: Limit) -> Limit:
    """A limit that is not known gives way to one that is."""
    return other if one.value is None or (other.value is not None and other.value < one.value) else one


def _stopped_by(unmet: tuple[Cause, bool] | None) -> Limit | None:
    return Limit(0.0 if unmet[1] else None, unmet[0]) if unmet else None


@lru_cache(maxsize=128)
def _barred_by_rule(vessel: Vessel, condition: Condition) -> Limit | None:
    """While she fails her intact rules or her own limits without her loads, she may lift nothing and stand no wind."""
    intact = checks.of_intact_stability(vessel, condition)
    if not intact and (cause := failure(vessel, condition)):
        return Limit(0.0, cause)
    return _stopped_by(first_unmet([*intact, Check(own_limits.judge)], partial(case_of, vessel, condition)))


def failure(vessel: Vessel, condition: Condition, but: Sequence[str] = ()) -> Cause | None:
    """Why she fails her rules or her own limits, if she does."""
    sections = judge(vessel, condition).sections
    failed = (section for name, section in sections.items() if section.status == "fail" and name not in but)
    return next(map(cause_of, failed), None)


@lru_cache(maxsize=128)
def failure_without_loads(vessel: Vessel, condition: Condition, wind: float) -> Cause | None:
    """The same for a condition with nothing hanging, in this wind too."""
    if cause := failure(vessel, condition):
        return cause
    unmet = first_unmet(
        checks.of_wind(vessel, condition, wind) if wind else (), partial(case_of, vessel, condition)
    )
    return unmet[0] if unmet and unmet[1] else None


def _for_gear(condition: Condition, gear: str) -> Condition:
    return replace(condition, lifts=condition.hanging).with_lift(replace(condition.lift(gear), load=0.0))


def load_by_rule(vessel: Vessel, condition: Condition, gear: str) -> Limit:
    """The greatest load that passes 28.545 on this gear, as it is now set, whether or not the other loads stay."""
    return _load_by_rule(vessel, _for_gear(condition, gear), gear)


def safe_load(vessel: Vessel, condition: Condition, gear: str, wind: float | None = None) -> Limit:
    """The same in this wind, with her deck edge dry. It is zero while she fails anything without her loads."""
    return _safe_load(vessel, _for_gear(condition, gear), gear, wind or 0.0)


@lru_cache(maxsize=512)
def _load_by_rule(vessel: Vessel, condition: Condition, name: str) -> Limit:
    gear = vessel.gear[name]
    rated = Limit(
        gear.rated_load(condition.lift(name).tip or gear.tip), Cause(f"lift.swl.{name}", "Gear's rated load")
    )
    return _barred_by_rule(vessel, condition.without_lifts()) or _load_passing(
        vessel, condition, name, checks.of_loads(vessel, condition, 0.0, live=False, kept=name), rated
    )


@lru_cache(maxsize=512)
def _safe_load(vessel: Vessel, condition: Condition, name: str, wind: float) -> Limit:
    """Another load may pass both as it is and let go, and yet fail on its way up or down. So it is asked too."""
    limit = _load_in_wind(vessel, condition, name, wind)
    if not limit.value or not condition.hanging:
        return limit
    slight = LOAD_RESOLUTION * _weight(vessel, condition)

    def leaves_safe(other: Lift, load: float) -> Trial:
        loaded = _for_gear(condition.with_load(name, load), other.gear)
        to_pass = checks.of_loads(vessel, loaded, wind, kept=other.gear)
        as_it_lifts = trials(
            to_pass, lambda its_load: case_of(vessel, loaded.with_load(other.gear, its_load))
        )
        if all(trial(slight).spare > NEARLY_FAILS for trial in as_it_lifts):
            return Trial(None)
        its_limit = _load_in_wind(vessel, loaded, other.gear, wind)
        return Trial(its_limit.cause if (its_limit.value or 0.0) + slight < other.load else None)

    return first_failure(
        (partial(leaves_safe, each) for each in condition.hanging), limit, limit.value, slight
    )


@lru_cache(maxsize=512)
def _load_in_wind(vessel: Vessel, condition: Condition, name: str, wind: float) -> Limit:
    if cause := failure_without_loads(vessel, condition.without_lifts(), wind):
        return Limit(0.0, cause)
    limit = _load_in_wind(vessel, condition, name, 0.0) if wind else _load_by_rule(vessel, condition, name)
    if limit.value and wind and not vessel.windage:
        return NO_WINDAGE
    return _load_passing(vessel, condition, name, checks.of_loads(vessel, condition, wind, kept=name), limit)


def _weight(vessel: Vessel, condition: Condition) -> float:
    return case_of(vessel, condition.without_lifts()).afloat.mass.weight


def _load_passing(
    vessel: Vessel, condition: Condition, name: str, to_pass: list[Check], ceiling: Limit
) -> Limit:
    if not ceiling.value:
        return ceiling
    weight = _weight(vessel, condition)
    return first_failure(
        trials(to_pass, lambda load: case_of(vessel, condition.with_load(name, load))),
        ceiling,
        step=min(LOAD_STEP * weight, vessel.gear[name].safe_working_load / 2),
        resolution=LOAD_RESOLUTION * weight,
        corners=[LOAD_RESOLUTION * weight],
    )


@lru_cache(maxsize=128)
def wind_limit(vessel: Vessel, condition: Condition) -> Limit:
    """The greatest S that passes her wind rules; or with loads hanging, the greatest in which those pass."""
    if barred := _barred_by_rule(vessel, condition.without_lifts()):
        return barred
    if not vessel.windage:
        return NO_WINDAGE

    def checks_in(speed: float) -> list[Check]:
        if not condition.hanging:
            return checks.of_wind(vessel, condition, speed)
        return [
            *checks.of_loads(vessel, condition, speed),
            *checks.of_lighter_loads(vessel, condition, speed),
        ]

    def trial(index: int, speed: float) -> Trial:
        return checks_in(speed)[index].trial(lambda _: case_of(vessel, condition), speed)

    each_check = (partial(trial, index) for index in range(len(checks_in(0.0))))
    return first_failure(each_check, STRONGEST_WIND, WIND_STEP, WIND_RESOLUTION)


@lru_cache(maxsize=128)
def greatest_kg(vessel: Vessel, condition: Condition, but: tuple[str, ...] = ()) -> Limit:
    """The greatest solid KG that passes her rules and her own limits, at this displacement and trim."""
    judgement = judge(vessel, condition)
    if (case := judgement.case) is None:
        return Limit(None, Cause.said("afloat", judgement.problem))
    sections = {name: section for name, section in judgement.sections.items() if name not in but}
    fails = any(section.status == "fail" for section in sections.values())
    for name, section in () if fails else sections.items():
        if (section.governing or (section.criteria and name != icing.NAME)) and (cause := cause_of(section)):
            return Limit(None, cause)
    afloat, to_pass = case.afloat, checks.of_rules(case, but)
    if not to_pass:
        return Limit(None, Cause("rules", "No rule is assessed"))
    at_kg = lru_cache(maxsize=None)(case.with_kg)

    # A very low G can fail too, by rolling her violently in 28.575. If she passes as she is, count from there.
    base = afloat.kg
    if fails:
        lower = (afloat.kg * tenths / 10 for tenths in range(10))
        base = next((kg for kg in lower if not first_unmet(to_pass, partial(at_kg, kg))), 0.0)
    no_gm = Limit(max(0.0, afloat.kg + afloat.curve.gm - base), Cause("gm", "No GM left"))
    rise = first_failure(
        trials(to_pass, lambda rise: at_kg(base + rise)), no_gm, max(KG_STEP, afloat.kg / 20), KG_RESOLUTION
    )
    kg = base + (rise.value or 0.0)
    near = [each for each in to_pass if not each.trial(at_kg, kg).spare > NEARLY_FAILS]
    return Limit(_really_passing(case, near, kg, least=0.0 if fails else base), rise.cause)


def _really_passing(case: Case, to_pass: list[Check], kg: float, least: float) -> float:
    """The search takes her trim at each heel to stay as it is, which can flatter her by some millimetres."""
    for lower in (max(least, kg - KG_RESOLUTION * (2**tries - 1)) for tries in range(8)):
        if lower == least or not first_unmet(to_pass, partial(case_of, case.vessel, _hoisted(case, lower))):
            break
    return lower


def _hoisted(case: Case, kg: float) -> Condition:
    """With her lightship's weight moved along the true vertical, which leaves her upright trim as it is."""
    vessel, afloat, (x, y, z) = case.vessel, case.afloat, case.vessel.lightship_centre
    up = (kg - afloat.kg) * afloat.mass.weight / vessel.lightship_weight
    higher = x + up * afloat.trim / vessel.dimensions.length, y, z + up
    moved = Weight("", -vessel.lightship_weight, (x, y, z)), Weight("", vessel.lightship_weight, higher)
    return replace(case.condition, weights=(*case.condition.weights, *moved))


@lru_cache(maxsize=16)
def stopped_as_she_is(vessel: Vessel, condition: Condition, wind: float | None) -> Limit | None:
    if cause := failure_without_loads(vessel, condition.without_lifts(), wind or 0.0):
        return Limit(0.0, cause)
    of_loads = (
        *checks.of_loads(vessel, condition, wind or 0.0),
        *checks.of_lighter_loads(vessel, condition, wind or 0.0),
    )
    return _stopped_by(first_unmet(of_loads, partial(case_of, vessel, condition)))


def most_that_passes(
    vessel: Vessel,
    loaded: Callable[[float], Condition],
    wind: float | None,
    room: Limit,
    step: float,
    resolution: float,
    corners: Sequence[float] = (),
) -> Limit:
    """How much can be added, with her loads hanging and in this wind. `loaded` gives her condition with that much."""
    now = judge(vessel, loaded(0.0))
    if now.case is None:
        return Limit(0.0 if failure(vessel, loaded(0.0)) else None, Cause.said("afloat", now.problem))
    top = None
    if room.value and not vessel.limits.greatest_draft:
        with suppress(NotAfloat):
            top = case_of(vessel, loaded(room.value).without_lifts())
    if stopped := stopped_as_she_is(vessel, loaded(0.0), wind):
        return stopped
    to_pass = checks.of_everything(now.case, wind, top)
    case_with: Callable[[float], Case] = lru_cache(maxsize=None)(lambda more: case_of(vessel, loaded(more)))
    return first_failure(trials(to_pass, case_with), room, step, resolution, corners)


@lru_cache(maxsize=64)
def more_ice(
    vessel: Vessel, condition: Condition, wind: float | None, sides: Sides, room: Limit = MOST_MORE_ICE
) -> Limit:
    """How much thicker the ice can grow on these sides."""
    for name, section in judge(vessel, condition).sections.items():
        if section.status == "not assessed" and name != icing.NAME:
            return Limit(None, Cause(name, f"{RULES[name].title} is not assessed"))

    def grown(more: float) -> Condition:
        return with_more_ice(condition, more, sides)

    return most_that_passes(vessel, grown, wind, room, ICE_STEP, ICE_RESOLUTION)


def time_to_failure(
    vessel: Vessel, later: Callable[[float], Condition], wind: float | None, horizon: float, resolution: float
) -> float | None:
    """`later` gives her condition after so many seconds. None if she passes to the horizon; 0 if she fails now."""
    if (case := judge(vessel, later(0.0)).case) is None or stopped_as_she_is(vessel, later(0.0), wind):
        return 0.0
    to_pass = trials(checks.of_everything(case, wind), lambda seconds: case_of(vessel, later(seconds)))
    never = Limit(horizon, Cause("", ""))
    limit = first_failure(to_pass, never, step=horizon, resolution=resolution)
    return None if limit is never else limit.value


def with_more_ice(condition: Condition, more: float, sides: Sides) -> Condition:
    ice = condition.ice
    thicker = replace(ice, port=ice.port + more * sides[0], starboard=ice.starboard + more * sides[1])
    return replace(condition, ice=thicker)
