"""How much of each limit is in use."""

import math
from dataclasses import dataclass
from enum import IntEnum
from typing import Literal

from loadcomp.loading.condition import Condition
from loadcomp.margins import limits
from loadcomp.margins.assessment import Assessment
from loadcomp.margins.search import Cause, Limit
from loadcomp.rules.registry import judge
from loadcomp.vessel.model import Vessel


class State(IntEnum):
    """From best to worst."""

    OK = 0
    UNKNOWN = 1
    CAUTION = 2
    DANGER = 3

    def __str__(self) -> str:
        return self.name.lower()


@dataclass(frozen=True)
class Gauge:
    """A value against its limit: a load in tonnes, a wind in m/s, or KG or ice in metres."""

    kind: Literal["lift", "wind", "kg", "ice"]
    target: str  # the gear, for a lift
    value: float
    limit: Limit
    caution_band: float  # caution begins this far below the limit

    @property
    def id(self) -> str:
        return f"{self.kind}:{self.target}" if self.target else self.kind

    @property
    def share(self) -> float | None:
        """Of the limit, where that is known and more than nothing."""
        return self.value / self.limit.value if self.limit.value else None

    @property
    def severity(self) -> float:
        """0 where caution begins and 1 at the limit, so that gauges of every kind compare."""
        if self.limit.value is None or (not self.value and self.kind != "kg"):
            return -math.inf
        return 1 + (self.value - self.limit.value) / max(self.caution_band, 1e-3)

    @property
    def state(self) -> State:
        if self.limit.value is None:
            return State.UNKNOWN
        return State.DANGER if self.severity > 1 else State.CAUTION if self.severity >= -1e-9 else State.OK


def lift_gauge(assessment: Assessment, gear: str) -> Gauge:
    limit = assessment.safe_load(gear)
    if limit.value is None:  # a limit in calm still catches an overload; the wind's gauge shows the doubt
        limit = assessment.safe_load_in_calm(gear)
    band = (1 - assessment.vessel.cautions.lift) * (limit.value or 0.0)
    return Gauge("lift", gear, assessment.condition.lift(gear).load, limit, band)


def wind_gauge(assessment: Assessment) -> Gauge:
    limit = assessment.wind_limit()
    band = (1 - assessment.vessel.cautions.wind) * (limit.value or 0.0)
    return Gauge("wind", "", assessment.wind or 0.0, limit, band)


def kg_gauge(assessment: Assessment) -> Gauge:
    case = judge(assessment.vessel, assessment.condition.without_lifts()).case
    kg = case.afloat.kg if case else 0.0
    return Gauge("kg", "", kg, assessment.greatest_kg(), assessment.vessel.cautions.kg_margin)


def ice_gauge(assessment: Assessment) -> Gauge | None:
    """Its limit is the thickness at which she fails. Caution begins at the same share as for the wind."""
    thickness, more = assessment.condition.ice.thickness, assessment.more_ice()
    if more is None:
        return None
    limit = Limit(None if more.value is None else thickness + more.value, more.cause)
    return Gauge("ice", "", thickness, limit, (1 - assessment.vessel.cautions.wind) * (limit.value or 0.0))


def gauges_in_use(assessment: Assessment) -> list[Gauge]:
    """Each hanging load, the wind if one is known, any ice, and KG."""
    lifts = [lift_gauge(assessment, lift.gear) for lift in assessment.condition.hanging]
    wind = None if assessment.wind is None else wind_gauge(assessment)
    ice = ice_gauge(assessment) if assessment.condition.ice.thickness else None
    return [*lifts, *filter(None, (wind, ice)), kg_gauge(assessment)]


def state_of_verdict(assessment: Assessment) -> State:
    return {"pass": State.OK, "incomplete": State.UNKNOWN, "fail": State.DANGER}[assessment.verdict]


def state_of(assessment: Assessment) -> State:
    return max(state_of_verdict(assessment), *(gauge.state for gauge in gauges_in_use(assessment)))


def danger(vessel: Vessel, condition: Condition, wind: float | None) -> Cause | None:
    """Why she is past a limit in this wind, if she is. It searches for no limit, so it is quick."""
    judgement = judge(vessel, condition)
    cause = limits.failure(judgement)
    if cause or not wind or judgement.case is None:
        return cause
    return limits.try_wind(vessel, condition, wind).cause or limits.try_lifts(vessel, condition, wind).cause
