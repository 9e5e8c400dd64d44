"""The planner's questions as the crew types them, and its answers as JSON."""

from dataclasses import asdict, dataclass, field, replace

from loadcomp.basics import units
from loadcomp.basics.documents import Json, rounded, with_figures_rounded
from loadcomp.basics.errors import InputError
from loadcomp.basics.schema import within
from loadcomp.geometry.solid import Solid
from loadcomp.loading import amounts
from loadcomp.loading.condition import Lift
from loadcomp.loading.condition_file import checked_lift
from loadcomp.margins import capacity as room
from loadcomp.margins import planner
from loadcomp.margins.assessment import Assessment
from loadcomp.margins.assessment_json import limit_value
from loadcomp.margins.gauges import State
from loadcomp.margins.limits import failure
from loadcomp.margins.search import Cause, Limit
from loadcomp.monitor.monitor import Snapshot
from loadcomp.rules import flooding
from loadcomp.rules.registry import judge
from loadcomp.vessel.gear import Crane, Pose
from loadcomp.vessel.model import Vessel, find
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


def plan(snapshot: Snapshot, question: Question) -> Json:
    """ "yes" or "no"; or "unsure" for what would be yes, were it not for a stale sensor or an unassessed rule."""
    live = snapshot.assessment
    planned = _plan(live, question)
    outcome = planner.plan_lift(live.vessel, live.condition, live.wind, planned)
    worst, heeled, load = outcome.worst, outcome.most_heeled, planned.lift.load
    doubts = [
        f"{view.binding.label} is stale"
        for view in snapshot.sensors
        if view.binding.measures in snapshot.in_doubt
    ]
    if (hanging := snapshot.watched.get(f"lift:{planned.lift.gear}")) and hanging.state is State.DANGER:
        doubts.insert(0, "The load now on the hook is over the limit")
    if any(station.state is State.UNKNOWN for station in outcome.stations):
        doubts.append("A rule or a limit could not be assessed")
    hangs_safely = all(station.state is not State.DANGER for station in outcome.stations)
    return {
        "answer": "no" if outcome.state is State.DANGER else "unsure" if doubts else "yes",
        "state": str(max(outcome.state, State.UNKNOWN if doubts else State.OK)),
        "gear": planned.lift.gear,
        "load_t": rounded(load),
        "safe_load_t": limit_value(worst.safe_load),
        "margin_t": None if worst.safe_load.value is None else rounded(worst.safe_load.value - load),
        "heel_deg": rounded(heeled.heel),
        "freeboard_m": rounded(heeled.freeboard),
        "worst_point": "once it is set down" if outcome.on_deck and hangs_safely else worst.name,
        "worst_pose": worst.pose and asdict(worst.pose),
        "set_by": asdict(outcome.on_deck if outcome.on_deck and hangs_safely else worst.safe_load.cause),
        "wind_m_s": rounded(live.wind),
        "in_place_of_t": rounded(live.condition.lift(planned.lift.gear).load),
        "doubts": doubts,
        "path": [
            {"name": each.name, "safe_load_t": limit_value(each.safe_load), "heel_deg": rounded(each.heel)}
            for each in outcome.stations
        ],
    }


def chart(live: Assessment, question: Question) -> Json:
    """A crane's safe load against reach and side, and any gear's greatest pull against the warp's angle."""
    vessel, planned = live.vessel, _plan(live, replace(question, load=""))
    lift, crane = planned.lift, vessel.gear[planned.lift.gear].crane
    hanging = replace(lift, angle=0.0)
    by_side = planner.safe_load_by_reach(vessel, live.condition, live.wind, hanging, crane) if crane else {}
    pulls = planner.greatest_pull_by_angle(vessel, live.condition, live.wind, lift)
    return {
        "gear": lift.gear,
        "pick_up": planned.pick_up and asdict(planned.pick_up),
        "set_down": planned.set_down and asdict(planned.set_down),
        "by_reach": {
            side: [{"reach_m": reach, **_limit(limit, "safe_load_t")} for reach, limit in row.items()]
            for side, row in by_side.items()
        },
        "by_angle": [{"angle_deg": angle, **_limit(limit, "safe_load_t")} for angle, limit in pulls.items()],
    }


def capacity(assessment: Assessment) -> Json:
    """How much more she can take as she is, and how much would still pass on arrival."""
    vessel, now = assessment.vessel, assessment.condition
    arrival = room.on_arrival(vessel, now)
    cause = failure(judge(vessel, arrival))
    times = {"now": now, "on_arrival": arrival}
    return {
        "arrival": {"verdict": judge(vessel, arrival).verdict, "set_by": cause and asdict(cause)},
        "more_pots": vessel.pots
        and {
            when: _limit(room.more_pots(vessel, each, vessel.pots), "count") for when, each in times.items()
        },
        "more_catch": [
            {"hold": hold.id, "name": hold.name}
            | {when: _limit(room.more_catch(vessel, each, hold), "weight_t") for when, each in times.items()}
            for hold in vessel.holds.values()
        ],
    }


def flood(assessment: Assessment, spaces: list[str]) -> Json:
    """What if these spaces flood? By lost buoyancy, in her present load."""
    vessel, judgement = assessment.vessel, judge(assessment.vessel, assessment.condition.without_lifts())
    if not isinstance(vessel.hull, Solid):
        raise InputError("flooding needs the hull's geometry, and she has only booklet tables.")
    if not spaces or judgement.case is None:
        raise InputError(judgement.problem or "no space is named. Name a compartment or a tank.")
    flooded = frozenset(find("compartment or tank", name, vessel.tanks).id for name in spaces)
    damage = flooding.flood(judgement.case, vessel.hull, flooded)
    failed = [asdict(Cause.of(criterion)) for criterion in damage.criteria if not criterion.passed]
    return with_figures_rounded(flooding.summary(damage)) | {"fails": failed}


def _limit(limit: Limit, key: str) -> Json:
    return {key: limit_value(limit), "set_by": asdict(limit.cause)}
