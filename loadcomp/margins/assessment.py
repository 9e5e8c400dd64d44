"""The one function that assesses a condition. `check`, the service and the planner all call it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from loadcomp.loading.condition import Condition, Ice
from loadcomp.margins import limits
from loadcomp.margins.limits import Sides
from loadcomp.margins.search import Cause, Limit
from loadcomp.rules.registry import RULES, Judgement, Verdict, judge
from loadcomp.rules.results import Section
from loadcomp.vessel.model import Vessel

NOT_YET = Limit(None, Cause("pending", "It is being worked out"))


@dataclass(frozen=True, eq=False)
class SlowFindings:
    """What takes too long for the live watch to wait for: her slow rules, and the limits on ice."""

    sections: Mapping[str, Section]
    greatest_kg: Limit = NOT_YET
    more_ice: Mapping[Sides, Limit] = field(default_factory=dict)
    ice: Ice = field(default_factory=Ice)  # that she had when they were worked out

    @classmethod
    def pending(cls, vessel: Vessel) -> "SlowFindings":
        waiting = Section("not assessed", note="it is being worked out")
        return cls({name: waiting for name in vessel.rules if RULES[name].is_slow})

    @classmethod
    def of(cls, vessel: Vessel, condition: Condition, for_ice: Condition) -> "SlowFindings":
        """Of a condition without hanging loads. The limits on ice are of `for_ice`, which may be a near twin."""
        patterns = (limits.BOTH, limits.PORT, limits.STARBOARD) if vessel.can_carry_ice else ()
        return cls(
            judge(vessel, condition, slow=True).sections,
            limits.greatest_kg(vessel, condition, slow=True),
            {sides: limits.more_ice(vessel, for_ice, sides) for sides in patterns},
            for_ice.ice,
        )


@dataclass(frozen=True, eq=False)
class Assessment:
    """A verdict and its limits. Each is worked out when it is first asked for."""

    vessel: Vessel
    condition: Condition
    wind: float | None
    slow: SlowFindings | None = None

    @property
    def judgement(self) -> Judgement:
        quick, slow = (
            judge(self.vessel, self.condition),
            self.slow or judge(self.vessel, self._unloaded, slow=True),
        )
        return replace(quick, sections={**quick.sections, **slow.sections}) if slow.sections else quick

    @property
    def verdict(self) -> Verdict:
        return self.judgement.verdict

    @property
    def _unloaded(self) -> Condition:
        return self.condition.without_lifts()

    def without_lifts(self) -> "Assessment":
        return replace(self, condition=self._unloaded) if self.condition.lifts else self

    def safe_load(self, gear: str) -> Limit:
        """In the present wind, or in calm if none is known."""
        return limits.safe_load(self.vessel, self.condition, gear, self.wind)

    def safe_load_in_calm(self, gear: str) -> Limit:
        return limits.safe_load(self.vessel, self.condition, gear)

    def wind_limit(self) -> Limit:
        return limits.wind_limit(self.vessel, self._unloaded)

    def wind_limit_under_load(self) -> Limit | None:
        """None when no load hangs."""
        return limits.wind_limit(self.vessel, self.condition) if self.condition.hanging else None

    def greatest_kg(self) -> Limit:
        """Under the rules that can be assessed, without hanging loads."""
        slow = (
            self.slow.greatest_kg if self.slow else limits.greatest_kg(self.vessel, self._unloaded, slow=True)
        )
        return limits.lesser(limits.greatest_kg(self.vessel, self._unloaded), slow)

    def more_ice(self) -> Limit | None:
        """Growing as it has so far: on the one side, if that has twice the other's. None if she has no surfaces."""
        ice = self.condition.ice
        return self._more_ice((ice.port >= ice.starboard / 2, ice.starboard >= ice.port / 2))

    def more_ice_on_one_side(self) -> Limit | None:
        """On whichever side is the worse."""
        port, starboard = self._more_ice(limits.PORT), self._more_ice(limits.STARBOARD)
        return port and starboard and limits.lesser(port, starboard)

    def _more_ice(self, sides: Sides) -> Limit | None:
        if not self.vessel.can_carry_ice:
            return None
        if self.slow is None:
            return limits.more_ice(self.vessel, self._unloaded, sides)
        limit, now, then = self.slow.more_ice.get(sides, NOT_YET), self.condition.ice, self.slow.ice
        grown = max(now.port - then.port, now.starboard - then.starboard, 0.0)
        return limit if limit.value is None else replace(limit, value=max(0.0, limit.value - grown))


def assess(
    vessel: Vessel, condition: Condition, wind: float | None = None, slow: SlowFindings | None = None
) -> Assessment:
    """`wind` is the present S of 28.575, in m/s. Without `slow`, the slow findings are worked out here too."""
    return Assessment(vessel, condition, wind, slow)
