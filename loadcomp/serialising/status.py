"""The service's present state, as `loadcomp status --json` prints it and the screens draw it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from drivers import Port
from loadcomp.basics.rounding import rounded, to_5_places
from loadcomp.documents.assessment import AssessmentDoc
from loadcomp.documents.loading import Source
from loadcomp.documents.status import (
    AlertDoc,
    EnteredDoc,
    GaugeDoc,
    GaugesDoc,
    LengthGaugeDoc,
    LiftGaugeDoc,
    OwnLimitDoc,
    PortDoc,
    SensorDoc,
    StandingDoc,
    StatusDoc,
    WindGaugeDoc,
)
from loadcomp.margins import gauges
from loadcomp.margins.assessment import Assessment
from loadcomp.margins.gauges import Gauge, Tracked
from loadcomp.margins.limits import lesser
from loadcomp.monitor.ages import Told
from loadcomp.monitor.alerts import Alert
from loadcomp.monitor.monitor import Snapshot
from loadcomp.planning.advice import Action
from loadcomp.planning.planner import describe_pose
from loadcomp.sensors.bank import SensorView
from loadcomp.serialising.assessment import NOT_YET, cause_doc, limit_value, reason_doc
from loadcomp.serialising.loading import aboard
from loadcomp.serialising.measured import measured_doc, unentered_doc
from loadcomp.verdict.decide import Verdict
from loadcomp.vessel.gear import Gear


class Details(NamedTuple):
    """The whole of an assessment, which may be a moment older than the state, the alerts and the gauges in use."""

    assessment: Assessment
    document: AssessmentDoc
    is_whole: bool = True  # if not, it lacks the limits of idle gear and of ice


def status_doc(
    snapshot: Snapshot,
    details: Details,
    actions: list[Action] | None,
    ports: Mapping[str, Port],
    time: str,
    late: float,
) -> StatusDoc:
    vessel = snapshot.assessment.vessel
    is_as_measured = snapshot.evidence.is_as_measured or snapshot.assessment.condition.kg_rise
    return {
        **standing_doc(snapshot, snapshot.assessment, snapshot.verdict, details),
        "time": time,
        "late_s": round(late, 1),
        "vessel_data": vessel.source_files.fingerprint,
        "alerts": [alert_doc(alert, snapshot.time) for alert in snapshot.alerts],
        "missed_alarms": [{"id": name, "text": text} for name, text in snapshot.missed_alarms.items()],
        "actions": None
        if actions is None
        else [
            {"text": action.text, "effect": action.effect(snapshot.assessment), "state": action.state.word}
            for action in actions
        ],
        "sensors": list(map(_sensor, snapshot.sensors)),
        "ports": list(map(_port, ports.values())),
        "measured": measured_doc(snapshot.measured),
        "judged": "as measured" if is_as_measured else "as declared",
        "unentered": [unentered_doc(cause, vessel.display) for cause in snapshot.unentered.causes],
        "seconds_to_failure": rounded(snapshot.unentered.fails_in),
        "last_entry": snapshot.last_entry,
        "steps": [
            {
                "id": step.id,
                "text": step.text,
                "device": step.device,
                "screen": step.screen,
                "warnings": list(step.warnings),
            }
            for step in snapshot.steps
        ],
    }


def standing_doc(
    snapshot: Snapshot, assessment: Assessment, verdict: Verdict, details: Details
) -> StandingDoc:
    """Of the live assessment, or of a what-if."""
    sources: dict[str, Source] = {
        view.binding.measures: "stale" if view.is_stale else "sensor" for view in snapshot.sensors
    }
    live, condition, tanks = snapshot.assessment.condition, assessment.condition, dict[str, Source]()
    for tank in assessment.vessel.tanks:
        if source := sources.get(f"tank:{tank}"):
            is_by_hand = tank in snapshot.declared.by_hand or condition.filling(tank) != live.filling(tank)
            tanks[tank] = "hand" if is_by_hand else source
    return {
        "state": verdict.state.word,
        "verdict": verdict.outcome,
        "reasons": list(map(reason_doc, verdict.reasons)),
        "assessment": details.document,
        "gauges": _Gauges(assessment, verdict, details, sources, snapshot).every(),
        "aboard": aboard(assessment.vessel, condition, tanks),
        "entered": list(map(_told, snapshot.told)),
    }


class _Gauges(NamedTuple):
    now: Assessment
    verdict: Verdict
    details: Details
    sources: Mapping[str, Source]
    live: Snapshot

    def every(self) -> GaugesDoc:
        return {
            "lifts": list(map(self._lift, self.now.vessel.gear.values())),
            "wind": self._wind(),
            "kg": self._length(gauges.kg_gauge(self.now)),
            "ice": self._ice() if self.now.vessel.can_carry_ice else None,
            "limits": list(map(self._own_limit, gauges.own_limit_gauges(self.now))),
        }

    def _common(self, shown: Tracked, measures: str = "") -> GaugeDoc:
        """Rising or falling if it would cross a tenth of the limit in the time that the crew thinks ahead."""
        change = shown.rate * (5 if shown.gauge.kind == "lift" else 900) / (shown.gauge.limit.value or 1.0)
        return {
            "share": rounded(shown.gauge.share),
            "state": shown.state.word,
            "set_by": cause_doc(shown.gauge.limit),
            "source": self.sources.get(measures, "hand"),
            "seconds_to_limit": rounded(shown.time_to_limit),
            "trend": "rising" if change > 0.1 else "falling" if change < -0.1 else "steady",
        }

    def _length(self, gauge: Gauge) -> LengthGaugeDoc:
        shown = self.verdict.shown(gauge)
        return {
            "value_m": to_5_places(gauge.value),
            "limit_m": limit_value(gauge.limit),
            **self._common(shown),
        }

    def _ice(self) -> LengthGaugeDoc:
        thickness = self.now.condition.ice.thickness
        gauge = gauges.ice_gauge(self.details.assessment) if self.details.is_whole else None
        return self._length(replace(gauge or Gauge("ice", "", 0.0, NOT_YET, 0.0), value=thickness))

    def _own_limit(self, gauge: Gauge) -> OwnLimitDoc:
        return {
            "id": gauge.id,
            "name": gauge.limit.cause.title,
            "value": to_5_places(gauge.value),
            "limit": to_5_places(gauge.limit.value or 0.0),
            "unit": "deg" if gauge.kind == "list" else "m",
            **self._common(self.verdict.shown(gauge)),
        }

    def _wind(self) -> WindGaugeDoc:
        gauge = gauges.wind_gauge(self.now)
        wind: WindGaugeDoc = {
            "value_m_s": rounded(self.now.wind),
            "limit_m_s": limit_value(gauge.limit),
            "is_for_lift": gauges.is_for_a_lift(gauge, self.now),
            **self._common(self.verdict.shown(gauge), "wind"),
        }
        return wind | {"share": None, "state": "unknown"} if self.now.wind is None else wind

    def _lift(self, gear: Gear) -> LiftGaugeDoc:
        lift, (detailed, _, is_whole) = self.now.condition.lift(gear.id), self.details
        if lift.load or detailed.condition.lift(gear.id).load or (is_whole and detailed == self.now):
            gauge = gauges.lift_gauge(self.now, gear.id)
        elif self.verdict.dangers:  # an alarm does not wait while idle gear is worked out
            gauge = Gauge("lift", gear.id, 0.0, self.verdict.allowed(NOT_YET), 0.0)
        elif is_whole:
            gauge = gauges.lift_gauge(detailed, gear.id)
        else:
            gauge = Gauge("lift", gear.id, 0.0, NOT_YET, 0.0)
        if (other := self.live.other) and self.now == self.live.assessment and gauge.limit.value:
            gauge = replace(gauge, limit=lesser(gauge.limit, other.safe_load(gear.id)))
        guess = self.live.unentered.loads.get(gear.id)
        shown, pose = self.verdict.shown(gauge), gear.crane.pose(lift.tip or gear.tip) if gear.crane else None
        return {
            "gear": gear.id,
            "name": gear.name,
            "value_t": to_5_places(gauge.value),
            "limit_t": limit_value(shown.gauge.limit),
            **self._common(shown, f"load:{gear.id}"),
            "tip_m": list(lift.held_at or lift.tip or gear.tip),
            "pose": {"reach_m": pose.reach, "height_m": pose.height, "slew_deg": pose.slew} if pose else None,
            "pose_text": describe_pose(pose, self.now.vessel.display) if pose else "",
            "angle_deg": lift.angle,
            "picked_from": lift.picked_from,
            "to_land_t": to_5_places(self.live.to_land.get(gear.id, 0.0)),
            "estimate": {"least_t": to_5_places(guess.least), "most_t": to_5_places(guess.most)}
            if guess and guess.lift == lift
            else None,
        }


def _port(port: Port) -> PortDoc:
    settings, status = port.settings, port.status
    return {
        "id": settings.id,
        "url": settings.shown_url,
        "protocol": settings.protocol,
        "device": status.device,
        "connected": status.connected,
        "fault": status.fault,
        "received": status.received,
        "rejected": status.rejected,
    }


def _told(told: Told) -> EnteredDoc:
    return {
        "id": told.subject,
        "name": told.name,
        "amount": told.amount,
        "age_s": None if told.age is None else round(told.age),
        "old": told.is_old,
        "estimated": told.is_estimated,
    }


def alert_doc(alert: Alert, now: float) -> AlertDoc:
    return {
        "id": alert.reason.id,
        "priority": str(alert.priority),
        "text": alert.reason.text,
        "acknowledged": alert.acknowledged,
        "flashing": alert.needs_acknowledging,
        "sounding": alert.is_sounding(now),
    }


def _sensor(view: SensorView) -> SensorDoc:
    sensor: SensorDoc = {
        "measures": view.binding.measures,
        "value": rounded(view.value),
        "unit": view.unit,
        "stale": view.is_stale,
        "name": view.binding.label,
        "age_s": None if view.age is None else round(view.age, 1),
        "fault": view.fault or view.binding.note,
        "port": view.binding.port,
        "channel": view.binding.channel,
        "fallback": view.binding.is_fallback,
    }
    for key, value in view.extra.items():
        sensor[key] = rounded(value)
    return sensor
