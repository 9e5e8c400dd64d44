"""What her sensors say now. The box's deck edge goes under at 26.6°, and her vent at 45°."""

import json
import math

import pytest

from loadcomp import InputError
from loadcomp.loading.condition import Lift
from loadcomp.planning.capacity import more_pots
from loadcomp.planning.planner import Plan, plan_lift
from tests.monitor.bench import Bench, sensor

ROLL, PITCH = sensor("roll", "XDR.ROLL"), sensor("pitch", "XDR.PTCH")
VENT = [{"id": "vent", "position": [15, 3, 5], "both_sides": True}]
POTS = {"weight": 0.3, "x": [10, 20], "base": 4, "tiers": [{"capacity": 9, "height": 1}]}


def heel(mean, swing=0.0, period=7.0):
    return lambda now: f"IIXDR,A,{mean + swing * math.sin(2 * math.pi * now / period):.2f},D,ROLL"


def bench(folder, *sensors):
    return Bench(folder, *sensors or [ROLL], openings=VENT, pots=POTS)


def answer(boat):
    return plan_lift(boat.snapshot.assessment, Plan(Lift("crane", 1.0)), boat.snapshot.evidence).answer


def restarted(folder, before, *sensors):
    after = bench(folder, *sensors)
    after.monitor.restore(json.loads(json.dumps(before.monitor.memento())), 0.0)
    after.wait(1)
    return after


@pytest.mark.parametrize("angle", [51, 40, -40])
def test_a_heel_near_downflooding_is_danger_within_a_second(tmp_path, angle):
    boat = bench(tmp_path)
    boat.send(heel(0), seconds=2)
    snapshot = boat.send(heel(angle), seconds=0.4, every=0.2)
    assert (boat.state, answer(boat), snapshot.verdict.reasons[0].id) == ("danger", "no", "measured:heel")
    assert more_pots(snapshot.assessment, boat.vessel.pots, snapshot.evidence).value == 0


def test_one_wild_sample_is_not(tmp_path):
    boat = bench(tmp_path)
    for angle, seconds in ((0, 2), (51, 0.1), (0, 2)):
        boat.send(heel(angle), seconds=seconds)
    assert (boat.state, boat.loud_events) == ("ok", [])


@pytest.mark.parametrize(("period", "every"), [(5, 0.1), (7, 1.0), (12, 0.2)])
def test_heavy_rolling_alone_is_not(tmp_path, period, every):
    boat = bench(tmp_path)
    boat.send(heel(0), seconds=3, every=every)
    states = {str(boat.send(heel(0, 33, period), seconds=1, every=every).verdict.state) for _ in range(200)}
    assert (states, boat.loud_events) == ({"ok"}, [])


@pytest.mark.parametrize(("swing", "seconds"), [(0, 7), (8, 24)])
def test_a_mean_heel_that_keeps_her_deck_edge_under_is_danger(tmp_path, swing, seconds):
    boat = bench(tmp_path)
    boat.send(heel(0), seconds=30)
    boat.send(heel(-28, swing), seconds=seconds)
    assert boat.state == "danger"
    assert "deck edge" in boat.snapshot.verdict.reasons[0].text
    boat.send(heel(0), seconds=100)
    assert boat.state == "ok"


def test_so_is_a_trim_that_keeps_her_stern_under(tmp_path):
    boat = bench(tmp_path, ROLL, PITCH)
    boat.send(heel(0), "IIXDR,A,10,D,PTCH", seconds=25)
    assert boat.state == "danger"


def test_danger_outlives_the_sensor_and_a_restart_until_the_crew_clears_it(tmp_path):
    boat = bench(tmp_path)
    boat.send(heel(44), seconds=1)
    with pytest.raises(InputError, match="is working"):
        boat.enter("roll", "clear")
    boat.wait(120)
    after = restarted(tmp_path, boat)
    assert (boat.state, after.state) == ("danger", "danger")
    after.enter("roll", "clear")
    assert after.state == "ok"


def test_a_standing_list_takes_ok_away_and_goes_on_doing_so_when_its_sensor_dies(tmp_path):
    boat = bench(tmp_path)
    boat.send(heel(3.5, 2), seconds=200, every=0.5)
    assert (boat.state, answer(boat)) == ("unknown", "unsure")
    assert more_pots(boat.snapshot.assessment, boat.vessel.pots, boat.snapshot.evidence).value is None
    boat.wait(1500)
    after = restarted(tmp_path, boat)
    assert (boat.state, after.state) == ("unknown", "unknown")
    after.send(heel(0, 2), seconds=75, every=0.5)
    assert (after.state, answer(after)) == ("ok", "yes")


def test_a_grave_list_is_not_left_waiting(tmp_path):
    boat = bench(tmp_path)
    boat.send(heel(0), seconds=60, every=0.5)
    boat.send(heel(15, 3), seconds=35, every=0.5)
    assert (boat.state, answer(boat)) == ("danger", "no")


def test_a_deeper_draft_takes_ok_away_until_it_is_explained(tmp_path):
    boat = bench(tmp_path)
    boat.enter("draft", "mid", "2.1 m")
    assert (boat.state, answer(boat)) == ("unknown", "unsure")
    boat.now += 8 * 3600
    boat.enter("confirm", "all")
    after = restarted(tmp_path, boat)
    assert (boat.state, after.state) == ("unknown", "unknown")
    after.wait(11)
    after.enter("weight", "Ballast", "24.6 t at 15, 0, 1")
    assert after.state == "ok"


@pytest.mark.parametrize("remedy", ["undo", "again"])
def test_a_misread_draft_is_undone_or_read_again(tmp_path, remedy):
    boat = bench(tmp_path)
    boat.enter("pots", "count", "3")
    boat.enter("draft", "mid", "2.9 m")
    boat.monitor.undo() if remedy == "undo" else boat.enter("draft", "mid", "2.01 m")
    boat.wait(0)
    assert (boat.state, boat.condition.pots) == ("ok", (3,))


def test_on_her_beam_ends_the_sensor_is_still_believed(tmp_path):
    boat = bench(tmp_path)
    boat.send(heel(0), seconds=2)
    boat.send(heel(100), seconds=0.6, every=0.2)
    assert boat.state == "danger"


def test_a_silent_roll_sensor_takes_ok_away_until_the_crew_vouches_for_her(tmp_path):
    boat = bench(tmp_path)
    boat.send(heel(0), seconds=2)
    boat.wait(10)
    assert (boat.state, answer(boat)) == ("unknown", "unsure")
    assert boat.loud_events == []
    boat.enter("roll", "clear")
    boat.wait(60)
    assert boat.state == "ok"
    boat.send(heel(0), seconds=2)
    boat.wait(10)
    assert boat.state == "unknown"


@pytest.mark.parametrize(("draft", "state"), [("2.1 m", "unknown"), ("2.25 m", "danger")])
def test_a_draft_read_past_her_limit_is_danger(tmp_path, draft, state):
    boat = Bench(tmp_path, limits={"greatest_draft": 2.2})
    boat.enter("draft", "mid", draft)
    boat.wait(2)
    assert boat.state == state


def test_a_list_that_the_crew_clears_is_not_found_again_in_old_readings(tmp_path):
    boat = bench(tmp_path)
    boat.send(heel(18), seconds=45, every=0.5)
    boat.wait(8)
    boat.enter("roll", "clear")
    boat.wait(120)
    assert boat.state == "ok"


@pytest.mark.parametrize(("true_swing", "state"), [(30, "ok"), (41, "danger")])
def test_a_pendulums_overshoot_is_taken_off(tmp_path, true_swing, state):
    """h above her roll axis, it reads 1 + h·ω²/g times her roll. The alarm is at 85 % of 45°."""
    boat = bench(tmp_path, ROLL | {"pendulum_height": 8.0})
    boat.send(heel(0), seconds=3)
    afloat = boat.snapshot.assessment.judgement.case.afloat
    gain = 1 + (8.0 - max(afloat.kg, afloat.draft)) * (2 * math.pi / 7) ** 2 / 9.81
    assert 30 * gain > 40
    assert str(boat.send(heel(0, true_swing * gain), seconds=30).verdict.state) == state


def test_a_pendulums_steady_heel_is_not_lessened(tmp_path):
    boat = bench(tmp_path, ROLL | {"pendulum_height": 8.0})
    boat.send(heel(0), seconds=2)
    assert boat.send(heel(51), seconds=2.5).verdict.reasons[0].id == "measured:heel"


def test_a_restart_does_not_forgive_a_dead_inclinometer(tmp_path):
    boat = bench(tmp_path)
    boat.send(heel(0, 2), seconds=3)
    again = bench(tmp_path).resume(boat)
    again.wait(30)
    assert (again.state, answer(again)) == ("unknown", "unsure")
    again.enter("roll", "clear", "")
    assert again.state == "ok"


@pytest.mark.parametrize(("upright_for", "within"), [(0, 1), (10, 13)])
def test_a_great_list_takes_ok_away_before_it_has_been_weighed(tmp_path, upright_for, within):
    boat = bench(tmp_path)
    boat.send(heel(0, 1), seconds=upright_for)
    boat.send(heel(-11, 1), seconds=within)
    assert (boat.state != "ok", answer(boat)) == (True, "unsure")
