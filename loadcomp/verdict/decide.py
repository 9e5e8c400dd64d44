"""The one function that says whether she is safe."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from loadcomp.documents.assessment import Outcome
from loadcomp.margins.assessment import Assessment
from loadcomp.margins.gauges import Gauge, State, Tracked, gauges_in_use
from loadcomp.margins.search import Cause, Limit
from loadcomp.verdict import calculated, omissions
from loadcomp.verdict.reasons import Bearing, Reason


@dataclass(frozen=True)
class Evidence:
    """What is known aboard, beyond her condition. Ashore, from files alone, there is none."""

    reasons: tuple[
        Reason, ...
    ] = ()  # from her sensors, from the age of the entries, and from the computer itself
    tracked: Mapping[str, Tracked] = field(default_factory=dict)  # the live gauges
    is_as_measured: bool = False  # the condition has loads or weights in it that only her sensors show

    def for_another_condition(self) -> "Evidence":
        """What her sensors say holds for any plan too. The live gauges' history does not."""
        return replace(self, tracked={})


ASHORE = Evidence()


@dataclass(frozen=True)
class Verdict:
    reasons: tuple[Reason, ...]  # the weightiest first
    gauges: Mapping[str, Tracked]  # those in use

    @property
    def state(self) -> State:
        return max((reason.state for reason in self.reasons), default=State.OK)

    @property
    def dangers(self) -> list[Reason]:
        return [reason for reason in self.reasons if reason.state is State.DANGER]

    @property
    def doubts(self) -> list[Reason]:
        return [reason for reason in self.reasons if reason.casts_doubt]

    @property
    def outcome(self) -> Outcome:
        if self.dangers:
            return "fail"
        return "incomplete" if self.doubts or self.says(Bearing.OLD_WIND) else "pass"

    def says(self, *bearings: Bearing) -> Reason | None:
        return next((reason for reason in self.reasons if reason.bearing in bearings), None)

    def allowed(self, limit: Limit) -> Limit:
        """What may be offered of a limit: nothing while she is in danger, and no figure while there is doubt."""
        if limit.value == 0:
            return limit
        for value, reasons in ((0.0, self.dangers), (None, self.doubts)):
            if reasons:
                return Limit(value, Cause(reasons[0].id, reasons[0].text))
        return limit

    def shown(self, gauge: Gauge) -> Tracked:
        """A gauge says OK only while nothing is against her, and offers no load while she is about to flood."""
        tracked = self.gauges.get(gauge.id) or Tracked(gauge, gauge.state)
        state = max(tracked.state, gauge.state)
        if gauge.kind == "lift" and (heeled := self.says(Bearing.HEELED)):
            gauge, state = replace(gauge, limit=Limit(0.0, Cause(heeled.id, heeled.text))), State.DANGER
        elif self.outcome != "pass":
            state = max(state, State.UNKNOWN)
        return replace(tracked, gauge=gauge, state=state)


def decide(assessment: Assessment, evidence: Evidence = ASHORE) -> Verdict:
    """OK is earned. It takes five things, and any one of them can withhold it:

    1. every rule that applies to her;
    2. her own limits, and her booklet's;
    3. what her sensors say now;
    4. the age of what we were told;
    5. what her files leave out.

    The third and fourth come as `evidence`.
    """
    gauges = {
        gauge.id: evidence.tracked.get(gauge.id) or Tracked(gauge, gauge.state)
        for gauge in gauges_in_use(assessment)
    }
    basis = "As measured: " * evidence.is_as_measured
    reasons = (
        *(replace(reason, text=basis + reason.text) for reason in calculated.reasons(assessment, gauges)),
        *evidence.reasons,
        *omissions.reasons(assessment.vessel, assessment.condition),
    )
    return Verdict(tuple(sorted(reasons, key=lambda reason: reason.rank)), gauges)


def gravest(verdicts: Iterable[Verdict]) -> Verdict:
    return max(verdicts, key=lambda verdict: ("pass", "incomplete", "fail").index(verdict.outcome))


def is_worse(one: Assessment, other: Assessment) -> bool:
    """By their states; and between equal states, by the room under her greatest KG."""

    def badness(assessment: Assessment) -> tuple[State, float]:
        verdict = decide(assessment)
        return verdict.state, verdict.gauges["kg"].gauge.severity

    return badness(one) > badness(other)
