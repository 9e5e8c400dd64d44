"""The age of what we were told."""

import json
from datetime import UTC, datetime

import pytest
from pytest import approx

from loadcomp import InputError
from loadcomp.loading.condition import Lift
from loadcomp.loading.entries import Entry
from loadcomp.monitor.monitor import Monitor
from loadcomp.planning.planner import Plan, plan_lift
from tests.monitor.bench import FUEL, HOLD, VANE, Bench, level, sensor, wind

HOUR = 3600.0


def later(bench, hours):
    """With the watch kept all the while."""
    for _ in range(round(4 * hours)):
        bench.now += HOUR / 4
        bench.wait(0)
    return bench.state


def told(bench, subject):
    return next(each for each in bench.snapshot.told if each.subject == subject)


def planned(bench):
    return plan_lift(bench.snapshot.assessment, Plan(Lift("crane", 1.0)), bench.snapshot.evidence)


def restarted(folder, before, away, **keys):
    after = Bench(folder, **keys)
    after.monitor.restore(json.loads(json.dumps(before.monitor.memento())), 0.0, away)
    after.wait(0)
    return after


def test_a_wind_is_old_after_three_hours_and_keeps_its_value(tmp_path):
    bench = Bench(tmp_path)
    bench.enter("wind", "", "10 m/s")
    assert [later(bench, 2.75), later(bench, 0.5)] == ["ok", "unknown"]
    assert (bench.snapshot.assessment.wind, told(bench, "wind").age) == (10, approx(3.25 * HOUR))
    assert (planned(bench).answer, bench.loud_events) == ("yes", [])
    bench.enter("wind", "", "10 m/s")
    assert bench.state == "ok"


def test_a_wind_beside_a_live_anemometer_does_not_grow_old(tmp_path):
    bench = Bench(tmp_path, VANE, max_age={"wind": "10 s"})
    bench.send(wind(5))
    bench.enter("wind", "", "10 m/s")
    bench.send(wind(5), seconds=20, every=1)
    assert bench.state == "ok"


def test_the_starting_fuel_is_old_after_a_day_and_a_hold_is_not(tmp_path):
    bench = Bench(tmp_path, start={"tanks": {"fuel": 60, "hold": 100}})
    before = bench.condition
    assert [later(bench, 23.75), later(bench, 0.5)] == ["ok", "unknown"]
    assert [each.subject for each in bench.snapshot.told if each.is_old] == ["tank:fuel"]
    assert (bench.condition, planned(bench).answer, bench.loud_events) == (before, "unsure", [])


def test_a_level_from_a_sender_does_not_grow_old(tmp_path):
    bench = Bench(tmp_path, sensor("tank:fuel", "XDR.FUEL"), max_age={"consumables": "10 s"})
    bench.send(level(60, "FUEL"), seconds=20, every=1)
    assert bench.state == "ok"


def test_confirming_makes_all_new_and_can_be_undone(tmp_path):
    bench = Bench(tmp_path, start={"tanks": {"fuel": 60}})
    bench.enter("wind", "", "10 m/s")
    later(bench, 30)
    bench.enter("confirm", "wind")
    assert [each.subject for each in bench.snapshot.told if each.is_old] == ["tank:fuel"]
    bench.enter("confirm", "all")
    assert (bench.state, {each.age for each in bench.snapshot.told}) == ("ok", {0})
    bench.monitor.undo()
    assert later(bench, 0.25) == "unknown"
    with pytest.raises(InputError, match="no entry to confirm"):
        bench.enter("confirm", "everything")


@pytest.mark.parametrize(
    ("away", "state"), [(11.9 * HOUR, "ok"), (12.1 * HOUR, "unknown"), (None, "unknown")]
)
def test_everything_is_old_after_a_gap_in_the_watch(tmp_path, away, state):
    after = restarted(tmp_path, Bench(tmp_path, start={"tanks": {"hold": 100}}), away)
    assert (after.state, after.loud_events) == (state, [])
    assert {each.is_old for each in after.snapshot.told} == {state == "unknown"}
    again = restarted(tmp_path, after, 5.0)
    again.enter("tank", "hold", "full")
    assert again.state == state
    again.enter("confirm", "all")
    assert again.state == "ok"


def test_ages_add_up_across_restarts(tmp_path):
    bench = Bench(tmp_path)
    bench.enter("wind", "", "10 m/s")
    later(bench, 2)
    assert told(restarted(tmp_path, bench, 1.5 * HOUR), "wind").is_old


@pytest.mark.parametrize(("jump", "state"), [(18 * 24 * HOUR, "unknown"), (-18 * 24 * HOUR, "ok")])
def test_a_computer_that_slept_has_kept_no_watch_and_a_clock_set_back_changes_nothing(tmp_path, jump, state):
    monitor = Bench(tmp_path).monitor
    monitor.update(1.0, utc=2e9)
    snapshot = monitor.update(2.0, utc=2e9 + jump)
    assert str(snapshot.verdict.state) == state
    assert min(each.age for each in snapshot.told) >= 2


def test_a_level_follows_her_daily_consumption(tmp_path):
    keys = {"tanks": [HOLD, FUEL | {"daily_consumption": "4800 L"}]}  # a tenth of the tank
    bench = Bench(tmp_path, start={"tanks": {"fuel": 60}}, **keys)
    assert not told(bench, "tank:fuel").is_estimated
    later(bench, 6)
    bench.enter("weight", "Net", "1 t")
    later(bench, 6)
    assert bench.condition.filling("fuel").share == approx(0.55, abs=0.0021)
    assert told(bench, "tank:fuel").is_estimated
    bench.monitor.undo()
    bench.wait(0)
    assert restarted(tmp_path, bench, 6 * HOUR, **keys).condition.filling("fuel").share == approx(
        0.525, abs=0.0021
    )
    bench.enter("tank", "fuel", "70%")
    assert (bench.condition.filling("fuel").share, told(bench, "tank:fuel").is_estimated) == (
        approx(0.7),
        False,
    )
    assert restarted(tmp_path, bench, 900 * HOUR, **keys).condition.filling("fuel").share > 0


def test_a_load_left_on_the_hook_brings_a_silent_reminder(tmp_path):
    bench = Bench(tmp_path)
    bench.enter("load", "crane", "1 t")
    assert not bench.alerts
    assert (later(bench, 0.5), bench.loud_events) == ("ok", [])
    assert "still there" in bench.alerts["old:load:crane"].reason.text


def test_an_icing_zone_known_only_from_the_gps_is_a_caution(tmp_path):
    bench = Bench(tmp_path, sensor("position", "RMC"))
    bench.send("GPRMC,020000,A,5642.000,N,16918.000,W,0.0,0.0,201026,,,A", seconds=3, every=1)
    assert bench.state == "ok"
    bench.send("GPRMC,020000,A,5642.000,N,16918.000,W,0.0,0.0,200126,,,A", seconds=3, every=1)
    assert (bench.state, list(bench.alerts), bench.loud_events) == ("caution", ["icing-zone"], [])


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (("load", "crane", "2"), "load crane 2 t"),
        (("wind", "", "20"), "wind 20 kn"),
        (("tank", "fuel", "40"), "tank fuel 40 %"),
        (("load", "crane", "900 kg"), "load crane 900 kg"),
        (("weight", "Net", "2 at 15, 0, 5"), "weight Net 2 t at 15, 0, 5"),
    ],
)
def test_an_entry_is_said_back_with_its_unit(tmp_path, words, said):
    assert Bench(tmp_path).monitor.enter(Entry(*words)) == said


@pytest.mark.parametrize(
    ("words", "question"),
    [
        (("ice", "both", "2"), "is that 2 in, or 2 ft"),
        (("ice", "port", "+0.5"), r"is that \+0.5 in"),
        (("load", "crane", "300"), "is that 300 lb, or 300 LT"),
        (("weight", "Bait", "200"), "is that 200 lb"),
        (("tank", "water", "0.5"), "is that 50 %, or 0.5 %"),
    ],
)
def test_a_bare_number_that_is_likelier_in_another_unit_is_asked_about(crabber, fishing, words, question):
    monitor = Monitor(crabber, (), fishing, 0.0)
    with pytest.raises(InputError, match=question):
        monitor.enter(Entry(*words))
    assert monitor.update(0.0).assessment.condition == fishing
    assert monitor.enter(Entry("load", "crane", "2")) == "load crane 2 LT (4,480 lb)"


@pytest.mark.parametrize(
    "dates", [["200126", "200825"], ["060606"]], ids=["falls back", "1,024 weeks behind"]
)
def test_a_gps_date_that_is_in_doubt_does_not_take_the_winter_away(tmp_path, dates):
    bench, january = Bench(tmp_path, sensor("position", "RMC")), datetime(2026, 1, 20, 2, tzinfo=UTC)
    for date in dates:
        bench.send(f"GPRMC,020000,A,5642.000,N,16918.000,W,0.0,0.0,{date},,,A", seconds=3, every=1)
        assert bench.monitor.bank.icing_zone(bench.now, january.timestamp()) == "half"
