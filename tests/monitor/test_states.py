import json

import pytest

from loadcomp import InputError
from loadcomp.loading.entries import Entry
from tests.monitor.bench import CELL, SENDER, VANE, Bench, force, heel_limited_load, level, sensor, wind

LIMIT = heel_limited_load()


@pytest.mark.parametrize(
    ("share", "state"), [(0, "ok"), (0.79, "ok"), (0.81, "caution"), (0.99, "caution"), (1.01, "danger")]
)
def test_state_follows_the_share_of_the_safe_load(tmp_path, share, state):
    bench = Bench(tmp_path, CELL)
    bench.send(force(share * LIMIT))
    assert bench.state == state


def test_caution_begins_where_the_vessel_file_says(tmp_path):
    bench = Bench(tmp_path, CELL, cautions={"lift": "60%"})
    assert str(bench.send(force(0.62 * LIMIT)).verdict.state) == "caution"


@pytest.mark.parametrize(("below", "state"), [(0.06, "ok"), (0.04, "caution"), (-0.01, "danger")])
def test_state_follows_the_distance_to_the_greatest_kg(tmp_path, below, state):
    greatest = Bench(tmp_path / "first").snapshot.assessment.greatest_kg().value
    assert Bench(tmp_path, kg=greatest - below).state == state


@pytest.mark.parametrize(("share", "state"), [(0.7, "ok"), (0.85, "caution"), (1.05, "danger")])
def test_state_follows_the_wind_that_the_crew_enters(tmp_path, share, state):
    bench = Bench(tmp_path, windage=[{"id": "house", "area": 200, "height": 8}])
    limit = bench.snapshot.assessment.wind_limit().value
    assert limit < 60
    assert str(bench.enter("wind", "", f"{share * limit} m/s").verdict.state) == state


def test_wind_takes_a_lift_that_passes_in_calm_into_danger(tmp_path):
    bench = Bench(tmp_path, CELL, VANE)
    assert str(bench.send(force(0.7 * LIMIT), wind(0)).verdict.state) == "ok"
    snapshot = bench.send(force(0.7 * LIMIT), wind(45), seconds=5)
    assert (bench.state, snapshot.assessment.judgement.sections["28.545"].status) == ("danger", "pass")


def test_a_load_that_hovers_at_a_threshold_raises_one_alert(tmp_path):
    bench = Bench(tmp_path, CELL | {"smoothing": 0})
    for share in (0.81, 0.78, 0.81, 0.77, 0.81):
        bench.send(force(share * LIMIT), seconds=4)
    assert [event.what for event in bench.loud_events] == ["raised"]
    bench.send(force(0.74 * LIMIT), seconds=4)
    assert bench.state == "ok"


def test_state_is_unknown_until_every_sensor_has_been_heard(tmp_path):
    bench = Bench(tmp_path, CELL, SENDER)
    assert str(bench.send(force(0)).verdict.state) == "unknown"
    assert str(bench.send(force(0), level(0)).verdict.state) == "ok"
    assert not bench.loud_events


def test_a_stale_inclinometer_does_not_make_the_state_unknown(tmp_path):
    bench = Bench(tmp_path, sensor("roll", "XDR.ROLL"))
    bench.wait(10)
    assert bench.state == "ok"
    assert str(bench.alerts["sensor:roll"].priority) == "caution"


def test_a_rule_without_its_data_is_never_ok(tmp_path):
    bench = Bench(tmp_path, windage=[])
    assert bench.state == "unknown"
    assert "28.575 is not assessed" in bench.alerts["incomplete"].reason.text


def test_a_stale_tank_keeps_its_level_and_counts_as_slack(tmp_path):
    bench = Bench(tmp_path, SENDER)
    full = bench.send(level(100)).assessment.judgement.case.afloat
    stale = bench.wait(31).assessment.judgement.case.afloat
    assert bench.state == "unknown"
    assert stale.mass.weight == full.mass.weight
    assert (full.mass.free_surface_moment, stale.mass.free_surface_moment) == pytest.approx(
        (0, 1.025 * 10 * 4**3 / 12)
    )


def test_danger_stays_danger_when_the_cell_dies_until_the_crew_clears_it(tmp_path):
    bench = Bench(tmp_path, CELL)
    bench.send(force(1.2 * LIMIT))
    assert str(bench.wait(60).verdict.state) == "danger"
    assert str(bench.enter("load", "crane", "0").verdict.state) == "unknown"
    bench.monitor.undo()
    assert str(bench.wait(0).verdict.state) == "danger"


def test_a_cell_whose_last_gasp_is_zero_keeps_its_load(tmp_path):
    bench = Bench(tmp_path, CELL)
    bench.send(force(1.2 * LIMIT), seconds=2)
    bench.send(force(0), seconds=0.1)
    bench.wait(20)
    assert bench.condition.lift("crane").load == pytest.approx(1.2 * LIMIT, abs=1e-3)


def test_a_load_entered_for_a_dead_cell_gives_way_when_the_cell_returns(tmp_path):
    bench = Bench(tmp_path, CELL)
    bench.wait(6)
    bench.enter("load", "crane", "3 t")
    bench.send(force(1))
    assert bench.condition.lift("crane").load == pytest.approx(1, abs=1e-3)


def test_the_crew_cannot_talk_a_live_cell_down(tmp_path):
    bench = Bench(tmp_path, CELL)
    bench.send(force(5))
    assert bench.enter("load", "crane", "1 t").assessment.condition.lift("crane").load == pytest.approx(
        5, abs=1e-3
    )
    assert bench.enter("load", "crane", "7 t").assessment.condition.lift("crane").load == 7


def test_a_tank_marked_pressed_goes_back_to_its_sender_when_it_drains(tmp_path):
    bench = Bench(tmp_path, SENDER | {"smoothing": 0})
    bench.send(level(96))
    bench.enter("tank", "hold", "pressed")
    assert bench.send(level(95)).assessment.condition.filling("hold").share == 1
    assert bench.send(level(88)).assessment.condition.filling("hold").share == pytest.approx(0.88)


def test_a_cranes_pose_is_forgotten_with_its_load(tmp_path):
    crane = {"pivot": [15, 0], "reach": [2, 8], "height": [6, 12]}
    bench = Bench(tmp_path, CELL, gear=[{"id": "crane", "tip": [15, 6, 10], "swl": 40, "crane": crane}])
    bench.send(force(3))
    assert bench.enter("reach", "crane", "2").assessment.condition.lift("crane").tip == (15, 2, 10)
    assert bench.send(force(0), seconds=3).assessment.condition.lift("crane").tip is None


def test_entries_made_together_are_undone_together_and_fail_together(tmp_path):
    bench = Bench(tmp_path)
    before = bench.condition
    with pytest.raises(InputError, match="no gear"):
        bench.monitor.enter(Entry("tank", "hold", "50"), Entry("load", "davit", "1"))
    assert bench.wait(0).assessment.condition == before
    bench.monitor.enter(Entry("tank", "hold", "50"), Entry("load", "crane", "1"))
    bench.monitor.undo()
    assert bench.wait(0).assessment.condition == before


def test_a_load_entered_beside_a_live_cell_outlives_a_restart(tmp_path):
    before, after = Bench(tmp_path, CELL), Bench(tmp_path, CELL)
    before.send(force(0))
    before.enter("load", "crane", "7 t")
    after.monitor.restore(json.loads(json.dumps(before.monitor.memento())), 0.0)
    assert after.send(force(0)).assessment.condition.lift("crane").load == 7


def test_a_load_that_hung_through_a_restart_can_still_be_landed(tmp_path):
    before, after = Bench(tmp_path, CELL), Bench(tmp_path, CELL)
    before.send(force(2))
    after.monitor.restore(json.loads(json.dumps(before.monitor.memento())), 0.0)
    after.send(force(2))
    after.enter("land", "crane", "deck")
    assert [item.weight for item in after.condition.weights] == pytest.approx([2], abs=1e-3)


def test_the_starting_conditions_load_gives_way_to_the_cell(tmp_path):
    bench = Bench(tmp_path, CELL, start={"lifts": [{"gear": "crane", "load": 5}]})
    assert bench.condition.hanging and not bench.send(force(0)).assessment.condition.hanging


@pytest.mark.parametrize("is_still_hanging", [True, False])
def test_a_cells_load_is_landed_once(tmp_path, is_still_hanging):
    bench = Bench(tmp_path, CELL)
    bench.send(force(2))
    bench.send(force(2 * is_still_hanging), seconds=3)
    bench.enter("land", "crane", "deck")
    bench.send(force(2.1 * is_still_hanging))
    with pytest.raises(InputError, match="nothing to land"):
        bench.enter("land", "crane", "deck")
    assert [item.weight for item in bench.condition.weights] == pytest.approx([2], abs=1e-3)


def test_sensors_that_go_missing_from_her_file_leave_their_danger_behind(tmp_path):
    wired = Bench(tmp_path, CELL, VANE)
    wired.send(force(30), "WIMWV,090,T,40,N,A", seconds=3)
    bare = Bench(tmp_path).resume(wired)
    assert (bare.state, bare.snapshot.assessment.wind) == ("danger", wired.snapshot.assessment.wind)
    assert "and 1 more went missing from her sensors file" in bare.alerts["lost"].reason.text
    mended = Bench(tmp_path, CELL, VANE).resume(bare)
    mended.send(force(0), "WIMWV,090,T,0,N,A", seconds=3)
    assert (mended.state, mended.condition.hanging, mended.snapshot.declared.wind) == ("unknown", (), None)


def test_ice_that_cannot_be_weighed_is_taken_and_takes_ok_away(tmp_path):
    bench = Bench(tmp_path)
    assert (bench.state, bench.vessel.can_carry_ice) == ("ok", False)
    assert "ice cannot be weighed" in bench.enter("ice", "both", "10 cm").verdict.doubts[0].text
