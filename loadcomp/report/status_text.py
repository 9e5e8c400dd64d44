"""The service's answers as plain lines. It imports nothing heavy, since `loadcomp status` should be instant."""

from collections.abc import Callable

from loadcomp.basics import display as shown
from loadcomp.basics.display import Display
from loadcomp.documents.answers import FloodDoc, PlanDoc
from loadcomp.documents.status import (
    EnteredDoc,
    GaugeDoc,
    LengthGaugeDoc,
    LiftGaugeDoc,
    MeasuredDoc,
    OwnLimitDoc,
    SensorDoc,
    StatusDoc,
    WindGaugeDoc,
)
from loadcomp.report import wording


def unseen_alert(status: StatusDoc) -> str:
    """What sounds must be seen, even if it is not the weightiest."""
    flashing = [alert["text"] for alert in status["alerts"] if alert["flashing"]]
    return flashing[0] if flashing and summary(status) not in flashing else ""


def summary(status: StatusDoc) -> str:
    """One line on her state: its weightiest reason; else any alert, or that all is well."""
    if status["state"] != "ok":
        return str(status["reasons"][0]["text"])
    if status["alerts"]:
        return str(status["alerts"][0]["text"])
    if status["gauges"]["wind"]["value_m_s"] is None:
        return "Within every limit. No wind is known: limits are for calm"
    return "Within every limit"


def urgency(gauge: GaugeDoc) -> int:
    """For the choice of which gear to show."""
    return {"danger": 2, "caution": 1}.get(gauge["state"], 0)


def remarks(status: StatusDoc) -> list[str]:
    """The reasons that are no alerts: what her files leave out."""
    alerts = {alert["id"] for alert in status["alerts"]}
    return [each["text"] for each in status["reasons"] if each["id"] not in alerts]


def entered_line(told: EnteredDoc) -> str:
    return f"{told['name']}: {told['amount']}{' (estimated)' * told['estimated']}, entered {shown.age(told['age_s'])}"


def own_limit_figures(gauge: OwnLimitDoc, display: Display) -> tuple[str, str]:
    """Its value and its limit."""
    figure = shown.degrees if gauge["unit"] == "deg" else display.length
    return figure(gauge["value"]), figure(gauge["limit"])


def wind_limit(wind: WindGaugeDoc, display: Display) -> str:
    if wind["limit_m_s"] is None:
        return wording.cause(wind["set_by"])
    limit = f"limit {display.wind(wind['limit_m_s'], down=True)}{' for this lift' * wind['is_for_lift']}"
    return f"{limit} (the rule's: it knows nothing of the sea that is running)"


def sensor_value(sensor: SensorDoc, display: Display) -> str:
    value, kind = sensor["value"], sensor["measures"].partition(":")[0]
    if value is None:
        return shown.UNKNOWN
    if kind == "position" and (longitude := sensor["longitude_deg"]) is not None:
        return f"{abs(value):.3f}°{'NS'[value < 0]} {abs(longitude):.3f}°{'EW'[longitude < 0]}"
    if kind == "roll":
        return shown.heel(value)
    if kind == "pitch":
        return f"{shown.degrees(abs(value))} bow {'down' if value < 0 else 'up'}"
    if kind in ("opening", "valve", "float"):
        return (("dry", "wet") if kind == "float" else ("shut", "open"))[bool(value)]
    if kind == "slew":
        return shown.heel((value + 180) % 360 - 180)
    by_unit: dict[str, Callable[[float], str]] = {
        "t": display.weight,
        "m/s": display.wind,
        "m": display.length,
        "C": display.temperature,
        "deg": shown.degrees,
    }
    return by_unit[sensor["unit"]](value) if sensor["unit"] in by_unit else f"{value:.1f} {sensor['unit']}"


def ice_line(ice: LengthGaugeDoc, display: Display) -> str:
    more = None if ice["limit_m"] is None else ice["limit_m"] - ice["value_m"]
    left = (
        ""
        if ice["seconds_to_limit"] is None or ice["state"] == "danger"
        else f", {shown.duration(ice['seconds_to_limit'])} left at this rate"
    )
    return f"Ice {display.ice(ice['value_m'])}, room for {display.ice(more, down=True)} more{left}"


def estimate(lift: LiftGaugeDoc, display: Display) -> str:
    if (guess := lift["estimate"]) is None:
        return ""
    least = display.rough_weight(guess["least_t"]).partition(" ")[0]
    return f"ESTIMATE: {least} to {display.rough_weight(guess['most_t'])}"


def judged(status: StatusDoc) -> str:
    """Which of her two conditions the figures are of, when there are two."""
    causes = [each["text"].partition(", ")[0] for each in status["unentered"]]
    if status["judged"] == "as declared":
        return f"AS DECLARED, which is worse than with {' and '.join(causes)}" if causes else ""
    causes += [f"a load on {each['name']}" for each in status["gauges"]["lifts"] if each["estimate"]]
    causes += ["her measured GM"] * bool(status["assessment"]["kg_rise_m"])
    return f"AS MEASURED: with {' and '.join(causes)}" if causes else "AS MEASURED"


def status_lines(status: StatusDoc, display: Display) -> list[str]:
    result, wind = status["assessment"], status["gauges"]["wind"]
    lines = [f"{status['state'].upper()}  {result['vessel']}: {summary(status)}"]
    for lift in status["gauges"]["lifts"]:
        safe = display.weight(lift["limit_t"], down=True)
        load = ", ".join(filter(None, (display.weight(lift["value_t"]), estimate(lift, display))))
        lines.append(f"  {lift['name']}: {load}, safe {safe} ({wording.plain_cause(lift['set_by'])})")
    lines.append(f"  Wind: {display.wind(wind['value_m_s'])}, {wind_limit(wind, display)}")
    lines.append(
        f"  GM {display.length(result['gm_m'])}, heel {shown.heel(result['heel_deg'])}, "
        f"freeboard {display.length(result['freeboard_m'])}"
    )
    for gauge in status["gauges"]["limits"]:
        lines.append("  {}: {}, limit {}".format(gauge["name"], *own_limit_figures(gauge, display)))
    if ice := status["gauges"]["ice"]:
        lines.append(f"  {ice_line(ice, display)}")
    if basis := judged(status):
        lines.append(f"  {basis}")
    if any(sensor["measures"] == "roll" for sensor in status["sensors"]):
        lines += [f"  {line}" for line in measured_lines(status["measured"], display)]
    for alert in status["alerts"]:
        lines.append(
            f"{alert['priority'].upper()}: {alert['text']}" + " (acknowledged)" * alert["acknowledged"]
        )
    lines += [f"Note: {remark}" for remark in remarks(status)]
    lines += [f"MISSED ALARM: {alarm['text']}" for alarm in status["missed_alarms"]]
    lines += [f"  Do: {action['text']}: {action['effect']}" for action in status["actions"] or ()]
    lines += [f"  {entered_line(told)}{'  OLD' * told['old']}" for told in status["entered"]]
    for sensor in status["sensors"]:
        trouble = f"  STALE {sensor['fault']}".rstrip() if sensor["stale"] else ""
        lines.append(f"  {sensor['name']}: {sensor_value(sensor, display)}{trouble}")
    return lines + [f"  Port {port['id']}: {port['fault']}" for port in status["ports"] if port["fault"]]


def plan_lines(plan: PlanDoc, display: Display) -> list[str]:
    """The first line is the answer."""
    load, safe = display.weight(plan["load_t"]), display.weight(plan["safe_load_t"], down=True)
    margin = plan["margin_t"] or 0.0
    spare = (
        f"{display.weight(margin, down=True)} to spare"
        if margin >= 0
        else f"{display.weight(-margin)} too much"
    )
    if plan["answer"] == "no":
        why = spare if margin < 0 and plan["safe_load_t"] else plan["reasons"][0]["text"]
        answer = f"NO   {load}: {'she is in danger now' if plan['in_danger_now'] else why}"
    elif plan["answer"] == "unsure":
        answer = f"NOT SURE   {load}: {plan['doubts'][0]}"
    else:
        holds = plan["holds_to_wind_m_s"]
        proviso = "in a calm only" if holds is None else f"in wind up to {display.wind(holds, down=True)}"
        answer = f"YES{', WITH CARE' * (plan['state'] == 'caution')}   {load}: "
        answer += spare if plan["wind_is_known"] else proviso
    if plan["wind_m_s"] is None:
        weather = "in calm: no wind is known"
    else:
        weather = f"in {display.wind(plan['wind_m_s'])} of wind" + ", which is old" * (
            not plan["wind_is_known"]
        )
    first = plan["reasons"][0] if plan["reasons"] else None
    if plan["heel_deg"] is None:
        expect = "No angle of rest: she would capsize or sink"
    else:
        freeboard = display.length(plan["freeboard_m"], 0.1)
        expect = f"Expect {shown.heel(plan['heel_deg'])} heel, with {freeboard} of freeboard left"
    return [
        answer,
        f"Safe load {safe} {weather}",
        expect,
        f"Worst point: {plan['worst_point']}",
        f"Limited by {wording.plain_cause(plan['set_by'])}",
        *[f"In place of the {display.weight(plan['in_place_of_t'])} now hanging"]
        * bool(plan["in_place_of_t"]),
        *([first["text"]] if first and first["text"] not in answer and first["state"] != "ok" else []),
        *(
            f"Note: {each['text']}"
            for each in plan["reasons"]
            if each["id"].startswith("files:") and each["state"] == "ok"
        ),
    ]


def flood_lines(damage: FloodDoc, display: Display) -> list[str]:
    """The first line is the answer."""
    if damage["heel_deg"] is None:
        return [f"With {damage['spaces']} flooded, SHE IS LOST: she sinks or capsizes"]
    length, freeboard = display.length, display.length(damage["freeboard_m"], 0.1)
    return [
        f"With {damage['spaces']} flooded, she {'survives' if damage['survives'] else 'FAILS 28.580'}",
        f"Heel {shown.heel(damage['heel_deg'])}, GM {length(damage['gm_m'])}, freeboard {freeboard}",
        f"Drafts {length(damage['draft_aft_m'], 0.1)} aft, {length(damage['draft_fwd_m'], 0.1)} forward",
        *(f"Not met: {wording.cause(each)}" for each in damage["fails"]),
        "This takes every door and hatch as shut.",
    ]


def measured_lines(measured: MeasuredDoc, display: Display) -> list[str]:
    """The calculation against the boat herself."""
    length, period = display.length, measured["roll_period_s"]
    gm = f"GM {length(measured['calculated_gm_m'])} calculated, "
    if measured["gm_m"] is None and measured["gm_loss_m"]:
        gm += f"{length(measured['gm_loss_m'])} less when last measured"
    elif measured["gm_m"] is None:
        gm += "not yet measured"
    else:
        gm += (
            f"{length(measured['gm_m'])} ± {length(measured['gm_uncertainty_m'])} by her {measured['basis']}"
        )
    if period is None:
        roll = f"No roll period: {measured['why_no_roll_estimate'] or 'none is known'}"
    else:
        roll = f"Roll period {period:.1f} s" + ", not calibrated" * (not measured["roll_calibrated"])
    heel, trim = shown.heel(measured["unexplained_heel_deg"]), shown.degrees(measured["unexplained_trim_deg"])
    return [
        gm,
        roll,
        f"Unexplained: list {heel}, trim {trim}, draft {length(measured['unexplained_draft_m'])}",
    ]
