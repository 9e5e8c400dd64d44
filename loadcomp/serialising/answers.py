"""The planner's questions as the crew types them, and its answers as JSON."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from loadcomp.basics import units
from loadcomp.basics.errors import InputError
from loadcomp.basics.file_fields import within
from loadcomp.basics.rounding import rounded, rounded_down, to_5_places
from loadcomp.documents.answers import (
    AmountDoc,
    CapacityDoc,
    ChartDoc,
    CountDoc,
    FloodDoc,
    PathPose,
    PlanDoc,
    SafeLoadDoc,
)
from loadcomp.geometry.solid import Solid
from loadcomp.loading import amounts
from loadcomp.loading.condition import Lift
from loadcomp.loading.condition_file import checked_lift
from loadcomp.loading.entries import Entry
from loadcomp.loading.entry_units import refuse_if_unlikely
from loadcomp.margins.assessment import Assessment
from loadcomp.margins.search import Limit
from loadcomp.monitor.crane_pose import before_a_lift
from loadcomp.monitor.monitor import Snapshot
from loadcomp.planning import capacity as room
from loadcomp.planning import planner
from loadcomp.rules import flooding
from loadcomp.rules.registry import judge
from loadcomp.sensors.kinds import WIND
from loadcomp.serialising.assessment import cause_doc, limit_value, reason_doc
from loadcomp.verdict.decide import Evidence, gravest
from loadcomp.verdict.plain_words import before_lifting
from loadcomp.verdict.reasons import Bearing
from loadcomp.vessel.gear import Crane, Pose
from loadcomp.vessel.model import PotStack, Tank, Vessel, find
from loadcomp.vessel.plausibility import check_pose


@dataclass(frozen=True)
class Question:
    """All text. What is left empty takes its usual value."""

    gear: str = ""
    load: str = ""
    angle: str = ""
    picked_from: str = ""
    pick_up: dict[str, str] = field(default_factory=dict)  # reach, height, slew
    set_down: dict[str, str] = field(default_factory=dict)


def _lift(live: Assessment, question: Question) -> Lift:
    vessel = live.vessel
    lift = live.condition.lift(find("gear", question.gear, vessel.gear).id)
    refuse_if_unlikely(vessel, Entry("load", lift.gear, question.load))
    load = units.parse(question.load or 0, units.WEIGHT, vessel.units)
    angle = amounts.pull_angle(question.angle) if question.angle else lift.angle
    planned = replace(lift, load=load, angle=angle, held_at=None, picked_from=question.picked_from or None)
    return checked_lift(vessel, live.condition, planned)


def _pose(vessel: Vessel, crane: Crane, usual: Pose, given: dict[str, str]) -> Pose:
    dimensions = {"reach": units.LENGTH, "height": units.LENGTH, "slew": units.ANGLE}
    parts = {
        key: units.parse(text, find("part of a pose called", key, dimensions), vessel.units)
        for key, text in given.items()
        if text
    }
    pose = replace(usual, **parts)
    pose = replace(pose, slew=crane.within_arc(pose.slew))
    check_pose(crane, pose, vessel.display)
    return pose


def _plan(live: Assessment, question: Question) -> planner.Plan:
    vessel, lift = live.vessel, _lift(live, question)
    if (crane := vessel.gear[lift.gear].crane) is None:
        if any((*question.pick_up.values(), *question.set_down.values())):
            raise InputError(
                f"{vessel.gear[lift.gear].name} does not move. Leave out reach, height and slew."
            )
        return planner.Plan(lift)
    start, end = planner.usual_poses(vessel, live.condition, crane, lift)
    with within("pick-up"):
        start = _pose(vessel, crane, start, question.pick_up)
    with within("set-down"):
        end = _pose(vessel, crane, end, question.set_down)
    return planner.Plan(replace(lift, tip=crane.tip(start)), start, end)


def _as_declared_and_measured(snapshot: Snapshot) -> list[Assessment]:
    return [before_a_lift(each, snapshot.declared.condition) for each in snapshot.assessments]


def plan(snapshot: Snapshot, question: Question) -> PlanDoc:
    answers = (_plan_doc(snapshot, live, question) for live in _as_declared_and_measured(snapshot))
    return min(
        answers, key=lambda each: (("no", "unsure", "yes").index(each["answer"]), each["safe_load_t"] or 0.0)
    )


def _plan_doc(snapshot: Snapshot, live: Assessment, question: Question) -> PlanDoc:
    planned = _plan(live, question)
    outcome = planner.plan_lift(live, planned, snapshot.evidence)
    worst, heeled, load, reasons = outcome.worst, outcome.most_heeled, planned.lift.load, outcome.reasons
    if not snapshot.verdict.dangers:
        reasons = [replace(reason, text=before_lifting(reason.text)) for reason in reasons]
    doubts = [reason.text for reason in reasons if reason.casts_doubt]
    if outcome.answer == "unsure" and not doubts:
        doubts = [worst.safe_load.cause.title]
    is_wind_old = snapshot.verdict.says(Bearing.OLD_WIND) or any(
        view.is_stale for view in snapshot.sensors if view.binding.kind is WIND
    )
    return {
        "answer": outcome.answer,
        "state": outcome.state.word,
        "gear": planned.lift.gear,
        "load_t": to_5_places(load),
        "safe_load_t": limit_value(worst.safe_load),
        "margin_t": None if worst.safe_load.value is None else rounded(worst.safe_load.value - load),
        "heel_deg": rounded(heeled.heel),
        "freeboard_m": rounded(heeled.freeboard),
        "worst_point": worst.name,
        "worst_pose": _pose_doc(outcome.worst_hanging.pose),
        "set_by": cause_doc(worst.safe_load),
        "wind_m_s": rounded(live.wind),
        "wind_is_known": live.wind is not None and not is_wind_old,
        "holds_to_wind_m_s": rounded_down(outcome.holds_to_wind),
        "in_place_of_t": to_5_places(live.condition.lift(planned.lift.gear).load),
        "in_danger_now": bool(snapshot.verdict.dangers),
        "doubts": doubts,
        "reasons": list(map(reason_doc, reasons)),
        "path": [
            {"name": each.name, "safe_load_t": limit_value(each.safe_load), "heel_deg": rounded(each.heel)}
            for each in outcome.stations
        ],
    }


def chart(snapshot: Snapshot, question: Question) -> ChartDoc:
    first, *others = (_chart_doc(snapshot, live, question) for live in _as_declared_and_measured(snapshot))
    for other in others:
        for ours, theirs in zip(_cells(first), _cells(other), strict=True):
            if (theirs["safe_load_t"] or 0.0) < (ours["safe_load_t"] or 0.0):
                ours["safe_load_t"], ours["set_by"] = theirs["safe_load_t"], theirs["set_by"]
    return first


def _cells(chart: ChartDoc) -> list[SafeLoadDoc]:
    return [*chart["by_angle"], *(cell for row in chart["by_reach"].values() for cell in row)]


def _chart_doc(snapshot: Snapshot, live: Assessment, question: Question) -> ChartDoc:
    def allowed(limit: Limit) -> SafeLoadDoc:
        limit = snapshot.verdict.allowed(limit)
        return {"safe_load_t": limit_value(limit), "set_by": cause_doc(limit)}

    vessel, planned = live.vessel, _plan(live, replace(question, load=""))
    lift, crane = planned.lift, vessel.gear[planned.lift.gear].crane
    hanging = replace(lift, angle=0.0)
    by_side = planner.safe_load_by_reach(vessel, live.condition, live.wind, hanging, crane) if crane else {}
    pulls = planner.greatest_pull_by_angle(vessel, live.condition, live.wind, lift)
    return {
        "gear": lift.gear,
        "pick_up": _pose_doc(planned.pick_up),
        "set_down": _pose_doc(planned.set_down),
        "by_reach": {
            side: [{"reach_m": reach, **allowed(limit)} for reach, limit in row.items()]
            for side, row in by_side.items()
        },
        "by_angle": [{"angle_deg": angle, **allowed(limit)} for angle, limit in pulls.items()],
    }


def capacity(as_she_may_be: list[Assessment], evidence: Evidence) -> CapacityDoc:
    def least(limit_of: Callable[[Assessment], Limit]) -> Limit:
        return min(map(limit_of, as_she_may_be), key=lambda each: (each.value or 0.0, each.value is None))

    def pots(stack: PotStack, to_port: bool) -> CountDoc:
        limit = least(lambda now: room.more_pots(now, stack, evidence, to_port))
        return {"count": limit_value(limit), "set_by": cause_doc(limit)}

    def catch(hold: Tank, to_port: bool) -> AmountDoc:
        limit = least(lambda now: room.more_catch(now, hold, evidence, to_port))
        return {"weight_t": limit_value(limit), "set_by": cause_doc(limit)}

    vessel = as_she_may_be[0].vessel
    arrival, stack = gravest(room.arrival(now, evidence) for now in as_she_may_be), vessel.pots
    against = next(
        (each for each in arrival.reasons if each.bearing not in (Bearing.NEAR_A_LIMIT, Bearing.NOTICE)), None
    )
    return {
        "arrival": {
            "verdict": arrival.outcome,
            "set_by": {"id": against.id, "title": against.text} if against else None,
        },
        "more_pots": {"now": pots(stack, False), "on_arrival": pots(stack, True)} if stack else None,
        "more_catch": [
            {"hold": hold.id, "name": hold.name, "now": catch(hold, False), "on_arrival": catch(hold, True)}
            for hold in vessel.holds.values()
        ],
    }


def flood(as_she_may_be: list[Assessment], spaces: list[str]) -> FloodDoc:
    """What if these spaces flood? By lost buoyancy, in her present load."""
    return min((_flood_doc(each, spaces) for each in as_she_may_be), key=lambda each: each["survives"])


def _flood_doc(assessment: Assessment, spaces: list[str]) -> FloodDoc:
    vessel, judgement = assessment.vessel, judge(assessment.vessel, assessment.condition.without_lifts())
    if not isinstance(vessel.hull, Solid):
        raise InputError("flooding needs the hull's geometry, and she has only booklet tables.")
    if not spaces or judgement.case is None:
        raise InputError(judgement.problem or "no space is named. Name a compartment or a tank.")
    flooded = frozenset(find("compartment or tank", name, vessel.tanks).id for name in spaces)
    damage = flooding.flood(judgement.case, flooded)
    failed = (criterion for criterion in damage.criteria if not criterion.passed)
    return {**flooding.summary(damage), "fails": [{"id": each.id, "title": each.title} for each in failed]}


def _pose_doc(pose: Pose | None) -> PathPose | None:
    return {"reach": pose.reach, "height": pose.height, "slew": pose.slew} if pose else None
