"""Puts the service's status into the few words and figures that the deck page shows. It decides nothing."""

from loadcomp.basics import display as shown
from loadcomp.basics.display import Display
from loadcomp.documents.deck import DeckDoc, DialDoc, HeelDoc, LandingDoc, SwingDoc
from loadcomp.documents.loading import VesselDoc
from loadcomp.documents.status import LiftGaugeDoc, StatusDoc
from loadcomp.report import status_text


def deck_doc(vessel: VesselDoc, status: StatusDoc, swing: SwingDoc | None) -> DeckDoc:
    display, lifts, alerts = Display(**vessel["display"]), most_urgent_first(status), status["alerts"]
    sounding = {alert["priority"] for alert in alerts if alert["sounding"]}
    pots, (headline, first_action) = status["aboard"]["pots"], _banner(status)
    return {
        "vessel": vessel["name"],
        "state": status["state"],
        "headline": headline,
        "first_action": first_action,
        "time_to_limit": _time_to_limit(status),
        "load": _load(lifts[0], status, display) if lifts else None,
        "wind": _wind(status, display),
        "heel": _heel(vessel, status),
        "swing": swing,
        "sound": next((each for each in ("alarm", "warning") if each in sounding), None),
        "can_acknowledge": any(alert["flashing"] for alert in alerts) or bool(status["missed_alarms"]),
        "gear": [{"id": gear["id"], "name": gear["name"]} for gear in vessel["gear"]],
        "weight_unit": display.weight_unit,
        "pots": sum(pots["tiers"]) if pots else None,
        "landings": _landings(vessel, status, display),
        "basis": f"{status['state']} {[each['id'] for each in status['reasons']]} {status['last_entry']} {pots}",
    }


def most_urgent_first(status: StatusDoc) -> list[LiftGaugeDoc]:
    return sorted(
        status["gauges"]["lifts"],
        key=lambda lift: (-status_text.urgency(lift), -(lift["share"] or 0.0), -lift["value_t"]),
    )


def _banner(status: StatusDoc) -> tuple[str, str]:
    """What is wrong, and the first thing to do. An alarm's second sentence says that until there is advice."""
    summary = status_text.summary(status)
    if unseen := status_text.unseen_alert(status):
        return summary, unseen
    if status["actions"]:
        return summary, status["actions"][0]["text"]
    if status["state"] == "ok":
        return summary, next((f"Missed alarm: {each['text']}" for each in status["missed_alarms"]), "")
    wrong, _, remedy = summary.partition(". ")
    return wrong, remedy or (
        "Do not rely on the limits shown" if status["state"] == "unknown" else "Tell the wheelhouse"
    )


def _time_to_limit(status: StatusDoc) -> str:
    gauges = status["gauges"]
    times = [(lift["seconds_to_limit"], "Load") for lift in gauges["lifts"]]
    times += [(gauges["wind"]["seconds_to_limit"], "Wind"), (status["seconds_to_failure"], "Stability")]
    times += [(ice["seconds_to_limit"], "Ice")] if (ice := gauges["ice"]) else []
    soonest = min(((seconds, what) for seconds, what in times if seconds), default=None)
    return f"{soonest[1]} limit in {shown.duration(soonest[0])}" if soonest else ""


def _load(lift: LiftGaugeDoc, status: StatusDoc, display: Display) -> DialDoc:
    source = {"hand": "by hand", "stale": "load cell STALE"}.get(lift["source"], "")
    safe = "safe in calm" if status["gauges"]["wind"]["value_m_s"] is None else "safe"
    return {
        "name": lift["name"],
        "state": lift["state"],
        "value": display.weight(lift["value_t"]),
        "is_stale": lift["source"] == "stale",
        "limit": f"{safe} {display.weight(lift['limit_t'], down=True)}",
        "share": 1.0 if lift["limit_t"] == 0 else lift["share"],
        "note": status_text.estimate(lift, display) or ", ".join(filter(None, (source, lift["pose_text"]))),
    }


def _wind(status: StatusDoc, display: Display) -> DialDoc:
    wind = status["gauges"]["wind"]
    told = next((each for each in status["entered"] if each["id"] == "wind"), None)
    notes = ["sensor STALE"] * (wind["source"] == "stale") + ["for this lift"] * wind["is_for_lift"]
    if wind["value_m_s"] is None:
        notes.append("not known")
    elif told and wind["source"] != "sensor":
        notes.append(f"{'OLD: ' * told['old']}entered {shown.age(told['age_s'])}")
    return {
        "name": "Wind",
        "state": wind["state"],
        "value": display.wind(wind["value_m_s"]),
        "is_stale": wind["source"] != "sensor" and (told["old"] if told else wind["source"] == "stale"),
        "limit": f"rule's limit {display.wind(wind['limit_m_s'], down=True)}",
        "share": wind["share"],
        "note": ", ".join(notes),
    }


def _heel(vessel: VesselDoc, status: StatusDoc) -> HeelDoc:
    result = status["assessment"]
    roll = next(
        (each for each in status["sensors"] if each["measures"] == "roll" and not each["stale"]), None
    )
    heel = roll["value"] if roll else result["heel_deg"]
    text = f"{shown.heel(heel)} {'measured' if roll else 'expected'}"
    return {
        "heel_deg": round(heel or 0.0, 1),
        "text": "CAPSIZES" if result["heel_deg"] is None else text,
        "draft_m": result["draft_mid_m"] or vessel["depth_m"],
        "depth_m": vessel["depth_m"],
        "breadth_m": vessel["breadth_m"],
        "section_m": vessel["section_m"],
        "hooks_m": [lift["tip_m"][1:] for lift in status["gauges"]["lifts"] if lift["value_t"]],
    }


def _landings(vessel: VesselDoc, status: StatusDoc, display: Display) -> list[LandingDoc]:
    places = (
        {"deck": "of pots, on deck", "loose": "on deck, not pots"}
        if status["aboard"]["pots"]
        else {"deck": "on deck"}
    )
    places |= {hold["id"]: f"in {hold['name']}" for hold in vessel["holds"]} | {"overboard": "let go"}
    return [
        {
            "text": f"{lift['name']}: {display.weight(lift['to_land_t'])} {words}",
            "gear": lift["gear"],
            "place": place,
        }
        for lift in status["gauges"]["lifts"]
        if lift["to_land_t"]
        for place, words in places.items()
    ]
