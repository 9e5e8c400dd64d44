"""The service's present state, as `loadcomp status --json` prints it and the screens draw it."""

from dataclasses import asdict

from loadcomp.basics.documents import Json, rounded
from loadcomp.logbook.database import timestamp
from loadcomp.margins import gauges
from loadcomp.margins.assessment import NOT_YET, Assessment
from loadcomp.margins.assessment_json import limit_value
from loadcomp.margins.gauges import Gauge, State
from loadcomp.measuring.measured import as_json as measured_json
from loadcomp.monitor.alerts import Alert, Concern, Priority
from loadcomp.monitor.kinds import TANK
from loadcomp.monitor.lookout import Watched
from loadcomp.monitor.monitor import Snapshot
from loadcomp.monitor.panel import SensorView
from loadcomp.service import loading_json
from loadcomp.service.details import details
from loadcomp.service.watch import Watch

_STALLED = Alert(Concern("watch", Priority.ALARM, "The watch has stalled: these figures are old"), since=0.0)


def status(watch: Watch, at_once: bool = False) -> Json:
    """With `at_once`, as screens ask, an alarm does not wait for the limits of idle gear and the like.

    Those, and `assessment`, may then be a moment older than the state, the alerts and the gauges in use.
    """
    snapshot, is_stalled = watch.snapshot, watch.is_stalled
    detailed, is_recent = (
        watch.detailer.newest_ready(snapshot.assessment) if at_once else (snapshot.assessment, True)
    )
    actions = watch.actions(snapshot)
    return {
        "state": str(State.UNKNOWN if is_stalled and snapshot.state is State.OK else snapshot.state),
        "time": timestamp(watch.utc()),
        "vessel_data": watch.vessel.papers.fingerprint,
        **_standing(snapshot, snapshot.assessment, detailed, is_recent),
        "alerts": [_alert(alert, snapshot.time) for alert in (*[_STALLED] * is_stalled, *snapshot.alerts)],
        "missed_alarms": [{"id": name, "text": text} for name, text in snapshot.missed_alarms.items()],
        "actions": None
        if actions is None
        else [{"text": action.text, "effect": action.effect(snapshot.assessment)} for action in actions],
        "sensors": [_sensor(view) for view in snapshot.sensors],
        "ports": [
            {"id": name, "url": port.settings.url, "protocol": port.settings.protocol, **asdict(port.status)}
            for name, port in watch.wiring.ports.items()
        ],
        "measured": measured_json(snapshot.measured),
        "last_entry": snapshot.last_entry,
    }


def preview(snapshot: Snapshot, supposed: Assessment) -> Json:
    """A what-if copy, in the same form as the status."""
    state = max(gauges.state_of(supposed), State.UNKNOWN if snapshot.in_doubt else State.OK)
    return {"state": str(state), **_standing(snapshot, supposed, supposed)}


def _standing(
    snapshot: Snapshot, assessment: Assessment, detailed: Assessment, is_recent: bool = True
) -> Json:
    vessel, condition = assessment.vessel, assessment.condition
    watched = snapshot.watched if assessment is snapshot.assessment else {}
    views = {view.binding.measures: view for view in snapshot.sensors}

    # Every limit rests on the whole condition, and a gear's on the wind as well.
    is_in_doubt = bool(snapshot.in_doubt) or assessment.verdict == "incomplete"
    is_in_doubt |= bool(assessment.wind) and not vessel.windage

    def source(measures: str) -> str:
        return "hand" if measures not in views else "stale" if views[measures].is_stale else "sensor"

    def gauge(gauge: Gauge, unit: str, measures: str = "") -> Json:
        seen = watched.get(gauge.id) or Watched(gauge, gauge.state, 0.0, None)
        return {
            f"value_{unit}": rounded(gauge.value),
            f"limit_{unit}": limit_value(gauge.limit),
            "share": rounded(gauge.share),
            "state": str(max(seen.state, State.UNKNOWN if is_in_doubt else State.OK)),
            "set_by": asdict(gauge.limit.cause),
            "source": source(measures),
            "seconds_to_limit": rounded(seen.time_to_limit),
            "trend": _trend(seen),
        }

    def lift_gauge(gear: str) -> Gauge:
        is_idle = not (condition.lift(gear).load or detailed.condition.lift(gear).load)
        if is_idle and not is_recent:
            return Gauge("lift", gear, 0.0, NOT_YET, 0.0)
        return gauges.lift_gauge(detailed if is_idle else assessment, gear)

    live = snapshot.assessment.condition
    tanks = {}
    for measures, view in views.items():
        if view.binding.kind is TANK:
            tank = view.binding.target
            is_by_hand = tank in snapshot.declared.by_hand or condition.filling(tank) != live.filling(tank)
            tanks[tank] = "hand" if is_by_hand else source(measures)
    lifts = [
        {"gear": name, "name": gear.name}
        | gauge(lift_gauge(name), "t", f"load:{name}")
        | loading_json.gear_setting(vessel, condition, gear)
        | {"to_land_t": rounded(snapshot.to_land.get(name, 0.0))}
        for name, gear in vessel.gear.items()
    ]
    ice = gauges.ice_gauge(assessment)
    wind = gauge(gauges.wind_gauge(assessment), "m_s", "wind")
    under_load = details(detailed)["limits"]["wind_under_load_m_s"]
    if (
        under_load
        and (assessment.wind or 0.0) > under_load
        and any(lift["state"] == "danger" for lift in lifts)
    ):
        wind["state"] = str(State.DANGER)  # the lift would pass in less wind
    if assessment.wind is None:
        wind |= {"value_m_s": None, "share": None, "state": str(State.UNKNOWN)}
    return {
        "assessment": details(detailed),
        "gauges": {
            "lifts": lifts,
            "wind": wind,
            "kg": gauge(gauges.kg_gauge(assessment), "m"),
            "ice": ice and gauge(ice, "m"),
        },
        "aboard": loading_json.aboard(vessel, condition, tanks),
    }


def _trend(watched: Watched) -> str:
    """Rising or falling if it would cross a tenth of the limit in the time that the crew thinks ahead."""
    seconds = 5 if watched.gauge.kind == "lift" else 900
    change = watched.rate * seconds / (watched.gauge.limit.value or 1.0)
    return "rising" if change > 0.1 else "falling" if change < -0.1 else "steady"


def _alert(alert: Alert, now: float) -> Json:
    return {
        "id": alert.concern.id,
        "priority": str(alert.priority),
        "text": alert.concern.text,
        "acknowledged": alert.acknowledged,
        "flashing": alert.needs_acknowledging,
        "sounding": alert.is_sounding(now),
    }


def _sensor(view: SensorView) -> Json:
    return {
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
        **{key: rounded(value) for key, value in view.extra.items()},
    }
