"""What to do: the remedies that help most, each judged by the same assessment as the live condition."""

from dataclasses import dataclass

from loadcomp.loading.condition import Condition
from loadcomp.margins import gauges
from loadcomp.margins.assessment import Assessment, SlowFindings, assess
from loadcomp.margins.gauges import Gauge, State
from loadcomp.margins.remedies import Remedy, candidates
from loadcomp.rules.registry import judge
from loadcomp.rules.results import Section

MOST_ACTIONS = 3
# In units of a gauge's caution band: what an action must gain, and what it may lose on the way when in danger.
LEAST_GAIN, MOST_LOSS = 0.1, 0.05


@dataclass(frozen=True)
class Action:
    text: str
    after: Gauge  # the one that it helps, once it is done
    state: State  # once it is done
    remedy: Remedy

    def effect(self, now: Assessment) -> str:
        """Such as "safe load 3,900 → 5,100 lb", from the figure of this moment."""
        return _effect(now, _same_gauge(self.after, now), self.after)


def advise(now: Assessment, at_least: State = State.OK) -> list[Action]:
    """Up to three actions, best first; none unless she is in caution or danger, or `at_least` says so."""
    if max(gauges.state_of(now), at_least) < State.CAUTION:
        return []
    remedies, actions = list(candidates(now.vessel, now.condition)), dict[str, Action]()
    for pressing in _most_pressing(now):
        outcomes = (
            (_same_gauge(pressing, assess(now.vessel, each.states[-1], now.wind)), each) for each in remedies
        )
        helpful = [(after, remedy) for after, remedy in outcomes if _gains(pressing, after)]
        for after, remedy in sorted(helpful, key=lambda pair: round(pair[0].severity, 3)):
            if remedy.subject not in actions and _is_safe_all_the_way(now, remedy):
                state = gauges.state_of(_on_the_way(now, remedy.states[-1]))
                actions[remedy.subject] = Action(remedy.text, after, state, remedy)
            if len(actions) == MOST_ACTIONS:
                return list(actions.values())
    return list(actions.values())


def _most_pressing(now: Assessment) -> list[Gauge]:
    """While she fails without her loads, those come off first, and then KG is the cause."""
    in_use = gauges.gauges_in_use(now)
    if now.without_lifts().verdict == "fail":
        return [
            gauge for gauge in in_use if gauge.kind == "kg" or (gauge.kind == "lift" and gauge.severity > 1)
        ]
    worst = max(in_use, key=lambda gauge: gauge.severity)
    # What buys KG buys ice, and is quicker to judge.
    return [gauges.kg_gauge(now) if worst.kind == "ice" else worst]


def _gains(before: Gauge, after: Gauge) -> bool:
    """Against a limit of zero, only taking the load off is a gain."""
    is_off = before.kind == "lift" and not after.value
    return is_off or (bool(after.limit.value) and after.severity < before.severity - LEAST_GAIN)


def _same_gauge(gauge: Gauge, assessment: Assessment) -> Gauge:
    if gauge.kind == "lift":
        return gauges.lift_gauge(assessment, gauge.target)
    return gauges.wind_gauge(assessment) if gauge.kind == "wind" else gauges.kg_gauge(assessment)


def _on_the_way(now: Assessment, condition: Condition) -> Assessment:
    """The slow rules are judged, but their limits are not searched for: their verdict is enough here."""
    slow = SlowFindings(judge(now.vessel, condition.without_lifts(), slow=True).sections)
    return assess(now.vessel, condition, now.wind, slow)


def _is_safe_all_the_way(now: Assessment, remedy: Remedy) -> bool:
    """No section that passes now may fail, no limit may be passed, and none already passed may be passed further."""
    allowed = {
        gauge.id: gauge.severity + MOST_LOSS for gauge in gauges.gauges_in_use(now) if gauge.severity > 1
    }
    for condition in remedy.states:
        then = _on_the_way(now, condition)
        for name, section in then.judgement.sections.items():
            before = now.judgement.sections[name].status
            if section.status in ("fail", "not assessed") and before not in (section.status, "fail"):
                return False
            if before == "fail" and _fails_worse(section, now.judgement.sections[name]):
                return False
        if any(gauge.severity > allowed.get(gauge.id, 1) for gauge in gauges.gauges_in_use(then)):
            return False
    return True


def _fails_worse(then: Section, now: Section) -> bool:
    """By any one criterion: the one that decides may be at its floor already."""
    before = {criterion.id: min(criterion.relative_margin, 0.0) for criterion in now.criteria}
    if then.status != "fail":
        return False
    return not then.criteria or any(
        each.relative_margin < before.get(each.id, 0.0) - MOST_LOSS for each in then.criteria
    )


def _effect(now: Assessment, before: Gauge, after: Gauge) -> str:
    display = now.vessel.display
    if before.kind == "kg":
        what, figures = (
            "KG margin",
            [display.length((g.limit.value or 0) - g.value, down=True) for g in (before, after)],
        )
    elif before.kind == "wind":
        what, figures = "wind limit", [display.wind(g.limit.value, down=True) for g in (before, after)]
    elif not after.value:
        what, figures = "load", [display.weight(g.value) for g in (before, after)]
    else:
        what, figures = "safe load", [display.weight(g.limit.value, down=True) for g in (before, after)]
    return f"{what} {figures[0].rpartition(' ')[0]} → {figures[1]}"
