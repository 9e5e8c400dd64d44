"""The safe load of each gear, the wind limit, the greatest KG, and the most ice.

Each is cached on just what it depends on: a gear's safe load does not change with its own load,
so the service can hold a rising load against it at once.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import lru_cache, partial

from loadcomp.loading.condition import Condition
from loadcomp.margins.search import Cause, Limit, Trial, first_failure
from loadcomp.rules import icing, lifting, severe_wind
from loadcomp.rules.case import Case, case_of
from loadcomp.rules.registry import RULES, Judgement, cases_to_meet, judge, judge_case
from loadcomp.rules.results import Section
from loadcomp.stability.afloat import NotAfloat, Sinks
from loadcomp.vessel.model import Vessel

Sides = tuple[bool, bool]  # port, starboard
PORT, STARBOARD, BOTH = (True, False), (False, True), (True, True)

STRONGEST_WIND = Limit(60.0, Cause("wind.range", "Top of the wind scale"))
WIND_STEP, WIND_RESOLUTION = 5.0, 0.02
KG_STEP, KG_RESOLUTION = 0.25, 0.001
# The load is stepped by this share of the displacement, and found to within the second.
LOAD_STEP, LOAD_RESOLUTION = 0.01, 1e-5
MOST_MORE_ICE = Limit(0.6, Cause("ice.range", "Top of the ice scale"))
ICE_STEP, ICE_RESOLUTION = 0.025, 0.001
NO_WINDAGE = Limit(None, Cause("windage", "The vessel file has no windage"))


def failure(finding: Section | Judgement) -> Cause | None:
    """Why it is not shown to pass. A rule that lacks its data altogether is left out: no value would change that."""
    if isinstance(finding, Judgement):
        if finding.problem:
            return Cause.said("afloat", finding.problem)
        failed_first = sorted(finding.sections.values(), key=lambda section: section.status != "fail")
        return next(filter(None, map(failure, failed_first)), None)
    if finding.governing:
        return None if finding.governing.passed else Cause.of(finding.governing)
    return Cause.said("afloat", finding.note) if finding.status == "fail" else None


def trial_of(judgement: Judgement) -> Trial:
    deciding = (section.governing for section in judgement.sections.values())
    return Trial(
        failure(judgement), min((each.relative_margin for each in deciding if each), default=math.nan)
    )


def _try(
    vessel: Vessel, condition: Condition, parts: Callable[[Case], Iterable[Section]]
) -> tuple[Trial, bool]:
    """These parts of her rules, as she is and with any assumed ice; and whether she surely fails them."""
    spare = math.inf
    try:
        for is_iced, case in enumerate(cases_to_meet(vessel, condition)):
            for section in parts(case):
                spare = min(spare, section.governing.relative_margin) if section.governing else spare
                if cause := failure(section):
                    iced = Cause(f"{icing.NAME}/{cause.id}", f"{cause.title}, iced")
                    return Trial(iced if is_iced else cause, spare), section.status == "fail"
    except NotAfloat as problem:
        return Trial(Cause.said("afloat", str(problem))), isinstance(problem, Sinks)
    return Trial(None, spare), False


@lru_cache(maxsize=128)
def _barred(vessel: Vessel, condition: Condition) -> Limit | None:
    """While she fails her intact rules without her loads, she may lift nothing and stand no wind."""

    def intact_parts(case: Case) -> list[Section]:
        parts = [part(case) for name in vessel.rules if (part := RULES[name].intact)]
        return parts or list(judge_case(case).sections.values())

    trial, surely_fails = _try(vessel, condition, intact_parts)
    if trial.cause:
        return Limit(0.0 if surely_fails else None, trial.cause)
    sections = judge(vessel, condition).sections
    unknown = [name for name in vessel.rules if RULES[name].intact and not sections[name].criteria]
    return Limit(None, Cause(unknown[0], "Intact stability is not assessed")) if unknown else None


def try_lifts(vessel: Vessel, condition: Condition, wind: float) -> Trial:
    """Whether the hanging loads pass in this wind. A balance that cannot be found does not pass."""
    return _try(vessel, condition, lambda case: [lifting.judge(case, wind)])[0]


def try_wind(vessel: Vessel, condition: Condition, wind: float) -> Trial:
    """Whether she passes her wind rules in this wind; 28.575 if her file names none."""
    parts = [part for name in vessel.rules if (part := RULES[name].in_wind)] or [severe_wind.judge]
    return _try(vessel, condition.without_lifts(), lambda case: (part(case, wind) for part in parts))[0]


def safe_load(vessel: Vessel, condition: Condition, gear: str, wind: float | None = None) -> Limit:
    """The greatest load on this gear, as it is now set, with the other hanging loads as they are."""
    lift = replace(condition.lift(gear), load=0.0)
    return _safe_load(vessel, replace(condition, lifts=condition.hanging).with_lift(lift), gear, wind or 0.0)


@lru_cache(maxsize=512)
def _safe_load(vessel: Vessel, condition: Condition, name: str, wind: float) -> Limit:
    if barred := _barred(vessel, condition.without_lifts()):
        return barred
    if wind and not vessel.windage:
        return NO_WINDAGE
    gear, weight = vessel.gear[name], case_of(vessel, condition.without_lifts()).afloat.mass.weight
    limit = first_failure(
        lambda load: try_lifts(vessel, condition.with_load(name, load), wind),
        Limit(
            gear.rated_load(condition.lift(name).tip or gear.tip),
            Cause(f"lift.swl.{name}", "Gear's rated load"),
        ),
        step=min(LOAD_STEP * weight, gear.safe_working_load / 4),
        resolution=LOAD_RESOLUTION * weight,
    )
    # In wind it is searched on the same steps as in calm, so that the two share their curves.
    return lesser(limit, _safe_load(vessel, condition, name, 0.0)) if wind else limit


def lesser(one: Limit, other: Limit) -> Limit:
    """A limit that is not known gives way to one that is."""
    return other if one.value is None or (other.value is not None and other.value < one.value) else one


@lru_cache(maxsize=128)
def wind_limit(vessel: Vessel, condition: Condition) -> Limit:
    """The greatest S that passes her wind rules; or with loads hanging, the greatest in which those pass."""
    if barred := _barred(vessel, condition.without_lifts()):
        return barred
    if not vessel.windage:
        return NO_WINDAGE
    trial = try_lifts if condition.hanging else try_wind
    return first_failure(
        lambda speed: trial(vessel, condition, speed), STRONGEST_WIND, WIND_STEP, WIND_RESOLUTION
    )


@lru_cache(maxsize=128)
def greatest_kg(vessel: Vessel, condition: Condition, slow: bool = False) -> Limit:
    """The greatest solid KG that passes her quick or her slow rules, at this displacement and trim."""
    judgement = judge(vessel, condition, slow)
    if (case := judgement.case) is None:
        return Limit(None, Cause.said("afloat", judgement.problem))
    if judgement.verdict == "incomplete" and (cause := failure(judgement)):
        return Limit(None, cause)
    if not any(section.criteria for section in judgement.sections.values()):
        return Limit(None, Cause("rules", "No rule is assessed"))
    afloat = case.afloat

    def trial(kg: float) -> Trial:
        return trial_of(judge_case(case.with_kg(kg), slow))

    # A very low G can fail too, by rolling her violently in 28.575. If she passes as she is, count from there.
    base = 0.0 if failure(judgement) else afloat.kg
    if not base and trial(0.0).cause:
        lower = (afloat.kg * tenths / 10 for tenths in range(1, 10))
        base = next((kg for kg in lower if not trial(kg).cause), 0.0)
    no_gm = Limit(max(0.0, afloat.kg + afloat.curve.gm - base), Cause("gm", "No GM left"))
    rise = first_failure(lambda rise: trial(base + rise), no_gm, max(KG_STEP, afloat.kg / 20), KG_RESOLUTION)
    return Limit(base + (rise.value or 0.0), rise.cause)


@lru_cache(maxsize=64)
def more_ice(vessel: Vessel, condition: Condition, sides: Sides) -> Limit:
    """How much thicker the ice can grow on these sides before she fails her rules."""
    ice = condition.ice
    for name, section in judge(vessel, condition).sections.items():
        if section.status == "not assessed" and name != icing.NAME:
            return Limit(None, Cause(name, "A rule is not assessed"))

    def trial(more: float, slow: bool = False) -> Trial:
        grown = replace(ice, port=ice.port + more * sides[0], starboard=ice.starboard + more * sides[1])
        return trial_of(judge(vessel, replace(condition, ice=grown), slow))

    quick = first_failure(trial, MOST_MORE_ICE, ICE_STEP, ICE_RESOLUTION)
    # Ice only ever harms her, so the far end is the one to try.
    if quick.value and trial(quick.value, slow=True).cause:
        return first_failure(partial(trial, slow=True), quick, math.inf, ICE_RESOLUTION)
    return quick
