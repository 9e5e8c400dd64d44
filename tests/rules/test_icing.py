"""28.550 and observed ice, against the box's closed form."""

import math
from datetime import date

import pytest
from pytest import approx

from loadcomp.loading.entries import Entry
from loadcomp.rules.icing import zone_at
from tests.boats import SEA, barge
from tests.monitor.bench import Bench, sensor
from tests.stability import box
from tests.stability.box import attained, checked, lift

DECK = [{"id": "deck", "facing": "horizontal", "area": 240, "centre": [15, 0, 4]}]
ICED = {"rules": ["28.545", "28.550", "28.570"], "surfaces": DECK}
# With 15 % for rails and rigging: the deck at 4 m, and two sides of 30 × 5 m whose centres are at 4.5 m.
DECK_AREA, SIDES_AREA = 1.15 * 240, 1.15 * 300


def upright(on_deck, on_sides, kg=2.5):
    """Displacement, KG and GM with these t/m² of ice."""
    weight = box.WEIGHT + DECK_AREA * on_deck + SIDES_AREA * on_sides
    height = (box.WEIGHT * kg + 4 * DECK_AREA * on_deck + 4.5 * SIDES_AREA * on_sides) / weight
    draft = weight / (SEA * 240)
    return weight, height, draft / 2 + 64 / (12 * draft) - height


def test_uniform_ice(tmp_path):
    result = checked(barge(tmp_path, **ICED), ice={"thickness": "5 cm", "zone": "none"})
    found = [result[key] for key in ("displacement_t", "kg_m", "gm_m", "heel_deg")]
    assert found == approx([*upright(0.05 * 0.909, 0.05 * 0.909), 0], abs=1e-4)


@pytest.mark.parametrize(("name", "side"), [("starboard", 1), ("port", -1)])
def test_ice_on_one_side(tmp_path, name, side):
    load = 0.1 * 0.909
    weight, _, gm = upright(load / 2, load / 2)
    tcg, bm = load * (DECK_AREA / 2 * 2 + SIDES_AREA / 2 * 4) / weight, 64 * SEA * 240 / (12 * weight)
    tangent = box.root(lambda tan: tan * (gm + bm * tan**2 / 2) - tcg, 0, 1)
    result = checked(barge(tmp_path, **ICED), ice={name: 0.1, "zone": "none"})
    assert (result["displacement_t"], result["tcg_m"]) == approx((weight, side * tcg), abs=1e-4)
    assert result["heel_deg"] == approx(side * math.degrees(math.atan(tangent)), abs=0.01)


@pytest.mark.parametrize(("zone", "share"), [("full", 1), ("half", 0.5)])
def test_the_allowance(tmp_path, zone, share):
    result, (weight, kg, gm) = (
        checked(barge(tmp_path, **ICED), ice={"zone": zone}),
        upright(share * 0.030, share * 0.015),
    )
    assert result["icing"] == approx({"ice_t": weight - box.WEIGHT, "kg_m": kg, "gm_m": gm}, abs=1e-4)
    assert attained(result, "28.550/28.570(a)(1)") == approx(gm, abs=1e-4)
    assert result["displacement_t"] == approx(box.WEIGHT)


def test_the_allowance_in_pounds(tmp_path):
    lightship = {"weight": SEA * 480 * 0.3048**3 / 1.0160469, "centre": [15, 0, 2.5]}
    vessel = barge(tmp_path, units="us", lightship=lightship, gear=[], **ICED)
    pounds = 6.14 * DECK_AREA + 3.07 * SIDES_AREA
    assert checked(vessel, ice={"zone": "full"})["icing"]["ice_t"] == approx(pounds * 0.45359237e-3, abs=2e-5)


def test_each_surface_takes_the_greater_of_the_allowance_and_what_is_seen(tmp_path):
    result = checked(barge(tmp_path, **ICED), ice={"zone": "full", "thickness": 0.02})
    assert result["icing"]["ice_t"] == approx(0.030 * DECK_AREA + 0.02 * 0.909 * SIDES_AREA, abs=1e-4)


def test_a_pot_stack_is_iced_on_its_top_sides_and_ends(tmp_path):
    pots = {"weight": 0.3, "x": [10, 20], "base": 4, "breadth": 6, "tiers": [{"capacity": 20, "height": 2}]}
    vessel = box.lighter_by(tmp_path, 6, pots=pots, **ICED)
    expected = 0.030 * (DECK_AREA + 1.15 * 60) + 0.015 * (SIDES_AREA + 1.15 * (2 * 20 + 2 * 12))
    assert checked(vessel, pots={"count": 20}, ice={"zone": "full"})["icing"]["ice_t"] == approx(
        expected, abs=1e-4
    )


@pytest.mark.parametrize(
    ("latitude", "month", "day", "zone"),
    [
        *((42, 1, 1, "none"), (42.1, 1, 1, "half"), (66.4, 1, 1, "half"), (66.6, 1, 1, "full")),
        *((57, 11, 14, "none"), (57, 11, 15, "half"), (57, 4, 15, "half"), (57, 4, 16, "none")),
        *((-42, 7, 1, "none"), (-65.9, 7, 1, "half"), (-66.1, 7, 1, "full"), (-70, 1, 1, "none")),
        *((-50, 4, 14, "none"), (-50, 4, 15, "half"), (-50, 11, 15, "half"), (-50, 11, 16, "none")),
    ],
)
def test_the_zone_by_latitude_and_season(latitude, month, day, zone):
    assert zone_at(latitude, date(2026, month, day)) == zone


@pytest.mark.parametrize(
    ("surfaces", "ice", "status", "verdict"),
    [
        (DECK, {}, "not assessed", "incomplete"),
        ([], {"zone": "half"}, "not assessed", "incomplete"),
        ([], {"zone": "none"}, "not applicable", "pass"),
    ],
)
def test_without_its_data(tmp_path, surfaces, ice, status, verdict):
    result = checked(barge(tmp_path, **ICED | {"surfaces": surfaces}), ice=ice)
    assert (result["sections"]["28.550"], result["verdict"]) == (status, verdict)


@pytest.mark.parametrize(
    ("key", "sides"), [("more_ice_m", ("port", "starboard")), ("more_ice_one_side_m", ("port",))]
)
def test_more_ice_is_the_last_thickness_that_passes(tmp_path, key, sides):
    vessel = barge(tmp_path, **ICED)
    more = checked(vessel, ice={"zone": "half", "thickness": 0.01})["limits"][key]
    grown = (
        {"zone": "half", "thickness": 0.01} | dict.fromkeys(sides, 0.01 + more + by) for by in (0, 0.001)
    )
    assert [checked(vessel, ice=ice)["verdict"] for ice in grown] == ["pass", "fail"]


def test_the_allowance_counts_in_the_limits(tmp_path):
    vessel = barge(tmp_path / "box", **ICED | {"rules": [*ICED["rules"], "28.575"]})
    clear, iced = (checked(vessel, ice={"zone": zone})["limits"] for zone in ("none", "full"))
    assert iced["wind_m_s"] < clear["wind_m_s"]
    assert iced["kg_m"] < clear["kg_m"]
    load = iced["lift_t"]["crane"]
    lifting = (checked(vessel, ice={"zone": "full"}, lifts=[lift(load + more)]) for more in (0, 0.02))
    assert [(each["sections"]["28.545"], each["sections"]["28.550"]) for each in lifting] == [
        ("pass", "pass"),
        ("pass", "fail"),
    ]


def test_no_more_ice_is_offered_while_her_intact_stability_is_unknown(tmp_path):
    result = checked(barge(tmp_path, intact_routes=["b"], **ICED), ice={"zone": "half"})
    assert (result["sections"]["28.570"], result["limits"]["more_ice_m"]) == ("not assessed", None)


def fix(latitude, day):
    return f"GPRMC,081500.00,A,{latitude},16500.000,W,0.0,90.0,{day},,,A"


@pytest.mark.parametrize(
    ("latitude", "day", "entered", "zone"),
    [
        ("5700.000,N", "150126", "none", "half"),
        ("7000.000,N", "150126", "half", "full"),
        ("5700.000,N", "150726", "none", "none"),
        ("5700.000,N", "150726", "full", "full"),
        ("5000.000,S", "150726", "none", "half"),
    ],
)
def test_the_zone_is_the_worse_of_the_gps_and_the_crews(tmp_path, latitude, day, entered, zone):
    bench = Bench(tmp_path, sensor("position", "RMC"), start={"ice": {"zone": entered}}, **ICED)
    bench.send(fix(latitude, day))
    assert bench.condition.ice.zone == zone


def test_the_zone_is_unknown_until_a_fix_and_stands_when_that_is_lost(tmp_path):
    bench = Bench(tmp_path, sensor("position", "RMC"), **ICED)
    assert bench.state == "unknown"
    bench.send(fix("5700.000,N", "150126"))
    assert bench.state == "ok"
    bench.wait(120)
    assert bench.condition.ice.zone == "half"


def ice_watched(folder, observations, hour):
    """`observations` are the centimetres seen at each hour. The time of day is not known."""
    bench = Bench(folder, start={"ice": {"zone": "half"}}, **ICED)
    for at, centimetres in observations.items():
        bench.monitor.update(3600 * at)
        bench.monitor.enter(Entry("ice", "both", f"{centimetres} cm"))
    return bench.monitor.update(3600 * hour).verdict.gauges["ice"]


def test_two_observations_give_the_time_left(tmp_path):
    ice = ice_watched(tmp_path, {1: 1, 3: 3}, hour=3.5)
    assert ice.time_to_limit / 3600 == approx(100 * ice.gauge.limit.value - 3 - 0.5)


def test_an_observation_that_was_stored_in_utc_still_counts(tmp_path):
    bench = Bench(tmp_path, start={"ice": {"zone": "half"}}, **ICED)
    bench.monitor.update(3600)
    bench.monitor.enter(Entry("ice", "both", "1 cm"))
    stored = bench.monitor.memento()
    stored["aboard"]["ice_seen"] = [[1.8e9, 0.01]]
    del stored["aboard"]["ice_marks"]
    bench.monitor.restore(stored, 3600, away=2 * 3600)
    bench.monitor.enter(Entry("ice", "both", "3 cm"))
    assert bench.monitor.update(3600).verdict.gauges["ice"].rate == approx(0.01 / 3600)


def watched(folder, *steps):
    """Each step is a minute, and then an entry or something to do to the calendar. Gives the ice gauge."""
    bench = Bench(folder, start={"ice": {"zone": "half"}}, **ICED)
    for minute, step in steps:
        bench.monitor.update(60 * minute)
        step(bench.monitor.aboard.calendar) if callable(step) else bench.monitor.enter(Entry(*step))
    return bench.monitor.update(60 * minute).verdict.gauges["ice"]


def ice(side, centimetres):
    return "ice", side, f"{centimetres} cm"


@pytest.mark.parametrize(
    ("steps", "cm_an_hour"),
    [
        ([(60, ice("port", 4)), (62, ice("starboard", 4))], 3),
        ([(60, ice("both", 4)), (62, ice("both", 4))], 3 * 60 / 62),
        ([(60, ice("port", 4)), (100, ice("starboard", 1))], 3),
        ([(60, ice("starboard", 1)), (61, ice("port", 4))], 3 * 60 / 61),
        ([(60, ice("both", 4)), (90, ice("port", 2)), (120, ice("starboard", 2))], 3),
        ([(600, ("confirm", "all", "")), (660, ice("both", 4))], 3),
        ([(59, ("confirm", "all", "")), (60, ice("both", 4))], 3),
        ([(30, lambda calendar: calendar.correct(9 * 3600)), (60, ice("both", 4))], 3),
        ([(0.5, ice("both", 4))], 0),
        ([(0.5, ice("both", 2)), (3.5, ice("both", 2.1))], 2),
    ],
    ids=[
        *("each side in turn", "the same again", "the lee side later", "the lee side first"),
        *("beaten off a side at a time", "confirmed since", "confirmed just before", "the clock set ahead"),
        *("a correction", "soon after the first"),
    ],
)
def test_the_rate_is_that_of_the_side_that_grows_faster(tmp_path, steps, cm_an_hour):
    assert watched(tmp_path, (0, ice("both", 1)), *steps).rate * 360_000 == approx(cm_an_hour)


def test_after_a_gap_of_unknown_length_no_time_is_left(tmp_path):
    steps = (0, ice("both", 1)), (60, ice("both", 2)), (61, lambda calendar: calendar.skip(None))
    assert watched(tmp_path, *steps).time_to_limit == 0


def test_one_observation_gives_no_time(tmp_path):
    assert ice_watched(tmp_path, {1: 3}, hour=2).time_to_limit is None


def test_beating_ice_off_does_not_slow_the_rate(tmp_path):
    ice = ice_watched(tmp_path, {1: 1, 2: 5, 2.5: 2}, hour=2.5)
    at_4_cm_an_hour = 3600 * (100 * ice.gauge.limit.value - 2) / 4
    assert ice.time_to_limit is None or ice.time_to_limit <= at_4_cm_an_hour + 1
