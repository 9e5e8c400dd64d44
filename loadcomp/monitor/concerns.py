"""What there is to tell the crew, in their words and units. One cause gives one concern."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence

from loadcomp.basics.display import duration
from loadcomp.margins.assessment import Assessment
from loadcomp.margins.gauges import State
from loadcomp.margins.limits import failure
from loadcomp.monitor.alerts import Concern, Priority
from loadcomp.monitor.declared import Declared
from loadcomp.monitor.kinds import LOAD, TANK, WIND
from loadcomp.monitor.lookout import TankOutlook, Watched
from loadcomp.monitor.panel import SensorView
from loadcomp.vessel.model import Vessel

DISAGREEMENT = 10  # per cent of a tank
_PRIORITIES = {State.CAUTION: Priority.WARNING, State.DANGER: Priority.ALARM}
_MEANWHILE = {
    TANK: "the tank counts as slack",
    LOAD: "its last load still counts",
    WIND: "the last wind stands",
}


def about_limits(assessment: Assessment, watched: Mapping[str, Watched]) -> Iterator[Concern]:
    vessel = assessment.vessel
    lifts = [each for each in watched.values() if each.gauge.kind == "lift" and each.state >= State.CAUTION]
    for each in lifts:
        yield _against_limit(
            each, vessel.gear[each.gauge.target].name, "the safe load", vessel.display.weight
        )

    unloaded, kg, ice = assessment.without_lifts().judgement, watched["kg"], watched.get("ice")
    cause = failure(unloaded) if unloaded.verdict == "fail" else None
    if assessment.verdict == "fail" and not any(each.state is State.DANGER for each in lifts):
        cause = cause or failure(assessment.judgement)
    if cause:
        yield Concern(
            "stability", Priority.ALARM, f"She fails her stability rules: {cause.title}, {cause.id}"
        )
    elif kg.state is State.DANGER:
        yield Concern("stability", Priority.ALARM, "She is at her KG limit: too much weight up high")
    elif kg.state is State.CAUTION:
        margin = vessel.display.length((kg.gauge.limit.value or 0.0) - kg.gauge.value, down=True)
        yield Concern(
            "stability", Priority.CAUTION, f"She is within {margin} of her KG limit: add nothing up high"
        )

    if ice and not cause and (ice.state >= State.CAUTION or ice.time_to_limit is not None):
        yield _ice(vessel, ice)

    # A wind limit of zero is the same cause as the failure above.
    if (
        (wind := watched.get("wind"))
        and wind.state >= State.CAUTION
        and (wind.gauge.limit.value or not cause)
    ):
        yield _against_limit(wind, "Wind", "her limit", vessel.display.wind)

    if assessment.verdict == "incomplete":
        missing = {
            name: s.note for name, s in assessment.judgement.sections.items() if s.status == "not assessed"
        }
        name, note = next(iter(missing.items()), ("Stability", assessment.judgement.problem))
        yield Concern("incomplete", Priority.CAUTION, f"{name} is not assessed: {note}")
    elif unknown := [each.gauge for each in watched.values() if each.state is State.UNKNOWN]:
        yield Concern("incomplete", Priority.CAUTION, f"A limit is not known. {unknown[0].limit.cause.title}")


def _against_limit(
    watched: Watched, subject: str, limit: str, shown: Callable[[float | None, bool], str]
) -> Concern:
    gauge = watched.gauge
    if watched.state is State.DANGER:
        where = "over" if gauge.state is State.DANGER else "at"
        text = f"{where} {limit}: {shown(gauge.value, False)}, limit {shown(gauge.limit.value, True)}"
    else:
        text = f"at {int(100 * (gauge.share or 0.0) + 1e-6)} % of {limit}{_time_left(watched.time_to_limit)}"
    return Concern(gauge.id, _PRIORITIES[watched.state], f"{subject} is {text}")


def _time_left(seconds: float | None) -> str:
    return "" if seconds is None else f"; at this rate, the limit in about {duration(seconds)}"


def _ice(vessel: Vessel, watched: Watched) -> Concern:
    gauge = watched.gauge
    text = f"She can carry {vessel.display.ice((gauge.limit.value or 0.0) - gauge.value, down=True)} more ice"
    if watched.time_to_limit == 0:
        text = "At the last rate, the ice is at her limit by now: measure it again"
    else:
        text += _time_left(watched.time_to_limit)
    return Concern("ice", _PRIORITIES.get(watched.state, Priority.CAUTION), text)


def about_bilges(assessment: Assessment) -> Iterator[Concern]:
    vessel = assessment.vessel
    for filling in assessment.condition.tanks:
        if (space := vessel.tanks[filling.tank]).is_compartment and filling.share:
            water = vessel.display.weight(filling.share * space.capacity * space.density)
            yield Concern(
                f"water:{space.id}", Priority.WARNING, f"{space.name} has {water} of loose water in it"
            )


def about_tanks(vessel: Vessel, outlook: TankOutlook) -> Concern:
    name, verb = vessel.tanks[outlook.tanks[0]].name, "filling" if outlook.is_filling else "draining"
    text = f"{name} is {verb}{_time_left(outlook.time_to_limit)}"
    return Concern("tanks", Priority.WARNING, text)


def about_sensors(
    views: Sequence[SensorView], in_doubt: set[str], silences: Mapping[str, float], running: float
) -> Iterator[Concern]:
    """`silences` is how long each port has been silent; `running`, how long the watch has been kept."""
    by_port, waiting = defaultdict(list), []
    for view in views:
        binding = view.binding
        is_young = view.age <= binding.max_age if view.age is not None else running <= binding.max_age
        if view.is_stale and is_young and view.value is None:
            waiting.append(view)
        elif binding.is_fallback and not view.is_stale:
            yield Concern(
                f"sensor:{binding.measures}", Priority.CAUTION, f"{binding.label}: using the fallback"
            )
        by_port[binding.port].append(view)

    for port, on_port in by_port.items():
        lost = [view for view in on_port if view.is_stale and view not in waiting]
        silence = silences.get(port, running)
        if lost and len(on_port) > 1 and silence >= 0.6 * min(view.binding.max_age for view in lost):
            matters = any(view.binding.measures in in_doubt for view in lost)
            text = f'Nothing is coming in on port "{port}": {len(on_port)} sensors are lost'
            yield Concern(f"port:{port}", Priority.WARNING if matters else Priority.CAUTION, text)
        else:
            yield from (_lost(view, view.binding.measures in in_doubt) for view in lost)
    if labels := [view.binding.label for view in waiting if view.binding.measures in in_doubt]:
        which = labels[0] if len(labels) == 1 else f"{len(labels)} sensors"
        yield Concern("sensors", Priority.CAUTION, f"Waiting for {which}")


def about_overrides(declared: Declared, views: Sequence[SensorView]) -> Iterator[Concern]:
    for view in views:
        if view.binding.kind is TANK and view.binding.target in declared.by_hand and not view.is_stale:
            entered, read = 100 * declared.condition.filling(view.binding.target).share, view.value or 0.0
            if abs(entered - read) > DISAGREEMENT:
                text = f"{view.binding.label} reads {read:.0f} %, but {entered:.0f} % is entered and is what counts"
                yield Concern(f"override:{view.binding.target}", Priority.CAUTION, text)


def _lost(view: SensorView, matters: bool) -> Concern:
    binding = view.binding
    text = f"{binding.label} has failed ({view.fault})" if view.fault else f"{binding.label} is silent"
    if matters and view.value is not None:
        text += f": {_MEANWHILE[binding.kind]}"
    return Concern(f"sensor:{binding.measures}", Priority.WARNING if matters else Priority.CAUTION, text)
