"""An assessment as JSON: SI, with the unit in the key. The text report and the screen are drawn from this."""

from collections.abc import Callable
from typing import TypeVar

from loadcomp.basics.parallel import side_by_side, without_collecting
from loadcomp.basics.rounding import rounded, rounded_down, to_5_places
from loadcomp.documents.assessment import (
    AssessmentDoc,
    CauseDoc,
    CriterionDoc,
    FiguresDoc,
    LimitsDoc,
    ParticularsDoc,
    ReasonDoc,
    WeightDoc,
)
from loadcomp.loading import ice as ice_weights
from loadcomp.loading.condition import Condition, Weight
from loadcomp.margins.assessment import Assessment
from loadcomp.margins.search import Cause, Limit
from loadcomp.rules.icing import with_allowance
from loadcomp.rules.intact import with_every_route
from loadcomp.rules.registry import INTACT, RULES
from loadcomp.rules.results import Criterion
from loadcomp.serialising import plots
from loadcomp.stability.afloat import Afloat
from loadcomp.stability.curve import LowerBound
from loadcomp.verdict.decide import decide
from loadcomp.verdict.reasons import Reason
from loadcomp.vessel.model import Vessel

_Part = TypeVar("_Part")
NOT_YET = Limit(None, Cause("pending", "It is being worked out"))


def check(vessel: Vessel, condition: Condition, wind_m_s: float | None = None) -> AssessmentDoc:
    """Assesses the condition, and returns what `loadcomp check --json` prints: a plain dict."""
    with without_collecting():
        return assessment_doc(Assessment(vessel, condition, wind_m_s))


def assessment_doc(assessment: Assessment, is_whole: bool = True) -> AssessmentDoc:
    """Unless it `is_whole`, the safe loads and the room for ice are not searched for. They take most of the time."""
    judgement, verdict, vessel = assessment.judgement, decide(assessment), assessment.vessel
    sections, case, ice = judgement.sections, judgement.case, assessment.condition.ice
    criteria = {name: section.criteria for name, section in sections.items()}
    if criteria.get(INTACT):
        criteria[INTACT] = with_every_route(vessel, assessment.condition.without_lifts())
    weights = (*case.loading.weights, *(case.liftings[0].weights if case.liftings else ())) if case else ()
    document: AssessmentDoc = {
        "vessel": vessel.name,
        "condition": assessment.condition.name,
        "verdict": verdict.outcome,
        "reasons": list(map(reason_doc, verdict.reasons)),
        "problem": judgement.problem or None,
        "sections": {name: section.status for name, section in sections.items()},
        "notes": {name: section.note for name, section in sections.items() if section.note},
        **figures(case.as_she_is if case else None),  # type: ignore[typeddict-item]  # optional keys follow
        "damage_cases": [each.copy() for section in sections.values() for each in section.cases],
        "remarks": [
            *(each.text for each in verdict.reasons if each.id.startswith("files:")),
            *vessel.notes,
            *(case.as_she_is.notes if case else ()),
        ],
        "ice": {"port_m": ice.port, "starboard_m": ice.starboard, "zone": ice.zone},
        "kg_rise_m": to_5_places(assessment.condition.kg_rise),
        "particulars": _particulars(assessment),
        "present_wind_m_s": rounded(assessment.wind),
        "limits": _limits(assessment, is_whole),
        "criteria": [
            criterion_doc(name, each) for name, of_section in criteria.items() for each in of_section
        ],
        "weights": list(map(weight_doc, weights)),
        "free_surface": [
            {"paragraph": each.paragraph, "name": each.name, "moment_tm": to_5_places(each.moment)}
            for each in (case.loading.allowances if case else ())
        ],
        "gz": {
            "heel_deg": plots.heels(case.as_she_is.curve) if case else [],
            "gz_m": plots.arms(case.as_she_is.curve) if case else [],
        },
        "plots": plots.plots(judgement, case) if case else {},
    }
    for name, section in sections.items():
        if section.figures and (key := RULES[name].json_key):
            document[key] = {
                figure: value if isinstance(value, bool) else rounded(value)
                for figure, value in section.figures.items()
            }
    return document


def limit_value(limit: Limit | None) -> float | None:
    return rounded_down(limit.value) if limit else None


def cause_doc(limit: Limit) -> CauseDoc:
    return {"id": limit.cause.id, "title": limit.cause.title}


def reason_doc(reason: Reason) -> ReasonDoc:
    return {"id": reason.id, "state": reason.state.word, "text": reason.text}


def weight_doc(item: Weight) -> WeightDoc:
    return {
        "name": item.name,
        "weight_t": to_5_places(item.weight),
        "centre_m": list(map(to_5_places, item.centre)),
    }


def figures(afloat: Afloat | None) -> FiguresDoc:
    def of(figure: Callable[[Afloat], float | None]) -> float | None:
        return rounded(figure(afloat)) if afloat else None

    heel = afloat.curve.equilibrium_angle if afloat else None
    return {
        "displacement_t": of(lambda she: she.mass.weight),
        "lcg_m": of(lambda she: she.mass.centre[0]),
        "tcg_m": of(lambda she: she.mass.centre[1]),
        "kg_m": of(lambda she: she.kg),
        "free_surface_correction_m": of(lambda she: she.free_surface_correction),
        "gm_m": of(lambda she: she.curve.gm),
        "draft_aft_m": of(lambda she: she.draft_aft),
        "draft_mid_m": of(lambda she: she.draft),
        "draft_fwd_m": of(lambda she: she.draft_forward),
        "heel_deg": rounded(heel),
        "freeboard_m": of(lambda she: None if heel is None else she.freeboard(heel)),
        "downflooding_deg": {
            "port": of(lambda she: she.curve.mirrored().known_flooding_angle),
            "starboard": of(lambda she: she.curve.known_flooding_angle),
        },
    }


def _particulars(assessment: Assessment) -> ParticularsDoc:
    vessel, case = assessment.vessel, assessment.judgement.case
    iced, approval = with_allowance(vessel, assessment.condition), vessel.approval
    return {
        "length_m": to_5_places(vessel.dimensions.length),
        "breadth_m": to_5_places(vessel.dimensions.breadth),
        "depth_m": to_5_places(vessel.dimensions.depth),
        "water_specific_gravity": vessel.sea_density,
        "km_m": rounded(case.as_she_is.km if case else None),
        "lcb_m": rounded(case.as_she_is.lcb if case else None),
        "assumed_ice_m": [to_5_places(each / ice_weights.DENSITY) for each in iced.ice.assumed]
        if iced
        else None,
        "approved": str(approval) if approval and not approval.changed else None,
    }


def _limits(assessment: Assessment, is_whole: bool) -> LimitsDoc:
    def safe_loads_and_ice() -> tuple[list[dict[str, Limit]], Limit | None]:
        kinds = assessment.load_by_rule, assessment.safe_load_in_calm, assessment.safe_load
        return [
            {gear: kind(gear) for gear in assessment.vessel.gear} for kind in kinds
        ], assessment.more_ice()

    if is_whole:
        found = side_by_side(safe_loads_and_ice, assessment.more_ice_on_one_side)
        ((by_rule, in_calm, in_wind), ice), one_side = found
    else:
        by_rule = in_calm = in_wind = dict.fromkeys(assessment.vessel.gear, NOT_YET)
        ice = one_side = NOT_YET if assessment.vessel.can_carry_ice else None
    wind, under_load = assessment.wind_limit(), assessment.wind_limit_under_load()
    kg, case = assessment.greatest_kg(), assessment.judgement.case
    return {
        "lift_t": _each(limit_value, by_rule),
        "lift_in_calm_t": _each(limit_value, in_calm),
        "lift_in_wind_t": _each(limit_value, in_wind),
        "wind_m_s": limit_value(wind),
        "wind_under_load_m_s": limit_value(under_load),
        "kg_m": limit_value(kg),
        "more_ice_m": limit_value(ice),
        "more_ice_one_side_m": limit_value(one_side),
        "kg_without_loads_m": rounded(case.afloat.kg if case else None),
        "set_by": {
            "lift_t": _each(cause_doc, by_rule),
            "lift_in_calm_t": _each(cause_doc, in_calm),
            "lift_in_wind_t": _each(cause_doc, in_wind),
            "wind_m_s": cause_doc(wind),
            "wind_under_load_m_s": cause_doc(under_load) if under_load else None,
            "kg_m": cause_doc(kg),
            "more_ice_m": cause_doc(ice) if ice else None,
            "more_ice_one_side_m": cause_doc(one_side) if one_side else None,
        },
    }


def _each(part: Callable[[Limit], _Part], limits: dict[str, Limit]) -> dict[str, _Part]:
    return {gear: part(limit) for gear, limit in limits.items()}


def criterion_doc(section: str, criterion: Criterion) -> CriterionDoc:
    return {
        "id": criterion.id,
        "section": section,
        "title": criterion.title,
        "attained": rounded(criterion.attained),
        "required": to_5_places(criterion.required),
        "comparison": "at most" if criterion.is_upper_limit else "at least",
        "margin": rounded(criterion.margin),
        "unit": criterion.unit,
        "passed": criterion.passed,
        "lower_bound": isinstance(criterion.attained, LowerBound),
    }
