"""28.550 Icing: in an icing zone and season she must meet her other rules with the assumed ice aboard."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import UTC, date, datetime
from functools import lru_cache

from loadcomp.basics.units import FOOT, POUND
from loadcomp.loading.condition import Condition, IceZone
from loadcomp.rules.case import Case, Figure
from loadcomp.rules.results import Section, tightest
from loadcomp.vessel.model import Vessel

NAME = "28.550"
ON_HORIZONTAL = Figure(6.14 * POUND / FOOT**2, 0.030)  # t/m²
ON_VERTICAL = Figure(3.07 * POUND / FOOT**2, 0.015)
SHARES: dict[IceZone, float] = {"none": 0.0, "half": 0.5, "full": 1.0}


def zone_at(latitude: float, day: date) -> IceZone:
    """North of 42°N from 15 November to 15 April; south of 42°S from 15 April to 15 November."""
    today = day.month, day.day
    if latitude > 42 and (today >= (11, 15) or today <= (4, 15)):
        return "full" if latitude > 66.5 else "half"
    if latitude < -42 and (4, 15) <= today <= (11, 15):
        return "full" if latitude < -66 else "half"
    return "none"


def zone_then(latitude: float, utc: float) -> IceZone:
    return zone_at(latitude, datetime.fromtimestamp(utc, UTC).date())


@lru_cache(maxsize=128)
def with_allowance(vessel: Vessel, condition: Condition) -> Condition | None:
    """The condition that she must also meet her rules in. A zone that is stated counts, whatever `rules` lists."""
    share = SHARES[condition.ice.zone or "none"]
    if not share or not vessel.can_carry_ice:
        return None
    assumed = share * ON_HORIZONTAL.of(vessel), share * ON_VERTICAL.of(vessel)
    return replace(condition, ice=replace(condition.ice, assumed=assumed))


def is_stated(condition: Condition) -> bool:
    return bool(SHARES[condition.ice.zone or "none"])


def iced(case: Case) -> Case:
    """With the allowance aboard, where one applies. Raises NotAfloat."""
    condition = with_allowance(case.vessel, case.condition)
    return case.variant(condition) if condition else case


def judge(case: Case, other_rules: Callable[[Case], Mapping[str, Section]]) -> Section:
    zone = case.condition.ice.zone
    if zone == "none":
        return Section("not applicable", note="outside the icing zones or season")
    if not case.vessel.can_carry_ice:
        return Section("not assessed", note="the vessel file needs [[windage]] and horizontal [[surfaces]]")
    if (condition := with_allowance(case.vessel, case.condition)) is None:
        return Section("not assessed", note="the icing zone is not known; it comes from the GPS or the crew")

    with_ice = case.variant(condition)
    sections = other_rules(with_ice).values()
    deciding = [section.governing.under(NAME, "iced") for section in sections if section.governing]
    criteria = tuple(criterion.under(NAME, "iced") for section in sections for criterion in section.criteria)
    if lost := next((each for each in sections if each.status == "fail" and not each.governing), None):
        return Section("fail", criteria, note=f"when iced, {lost.note}")
    if not deciding or (
        tightest(deciding).passed and any(each.status == "not assessed" for each in sections)
    ):
        return Section("not assessed", criteria, note="a rule that she must meet when iced is not assessed")
    return Section.decided_by(
        tightest(deciding),
        criteria,
        f"with the {zone} allowance",
        ice_t=sum(item.weight for item in with_ice.loading.ice),
        kg_m=with_ice.afloat.kg,
        gm_m=with_ice.afloat.curve.gm,
    )
