"""A slow change is ice, water or shifted weight."""

from dataclasses import replace

import pytest

from loadcomp.loading.condition import Weight
from loadcomp.serialising import answers
from loadcomp.serialising.answers import Question
from loadcomp.verdict.decide import ASHORE
from tests.boats import tank
from tests.explaining.at_sea import AtSea, list_under, ramp, trim_under
from tests.monitor.bench import sensor

AIR = sensor("air_temperature", "MTA")
SPACES = [
    {"id": "lazarette", "box": [0, 4, -4, 4, 0, 4], "use": "void"},
    {"id": "store", "box": [4, 9, -3, 3, 0, 4], "use": "void"},
]


def moment_of(cause):
    return sum(each.weight * each.centre[1] for each in cause.weights)


def listing(boat, *more):
    """To port, by 30 t·m in 10 minutes."""
    boat.sail(600, *more, heel=ramp(boat.now, 600, list_under(-30)))
    return boat


def test_a_growing_list_is_told_with_its_size_its_pace_and_the_time_left(tmp_path):
    boat = listing(AtSea(tmp_path))
    (cause,) = boat.causes
    assert (cause.kind, cause.place) == ("ice", "on her port side")
    assert moment_of(cause) == pytest.approx(-30, rel=0.15)
    assert cause.growth == pytest.approx(1 / 600, rel=0.25)
    assert 0 < boat.snapshot.unentered.fails_in < 3600
    assert boat.state == "caution"
    assert "she fails in about" in boat.alerts["measured:list-drift"].reason.text


def test_what_has_grown_lowers_the_safe_load(tmp_path):
    boat = AtSea(tmp_path)
    before = boat.snapshot.assessment.safe_load("crane").value
    boat.sail(600, heel=ramp(boat.now, 600, list_under(30)))
    assert boat.snapshot.evidence.is_as_measured
    assert boat.snapshot.assessment.safe_load("crane").value < before - 0.8 * 30 / 6


def test_a_list_that_goes_on_growing_ends_in_danger(tmp_path):
    boat = AtSea(tmp_path)
    boat.sail(1200, heel=ramp(boat.now, 1200, -13.0))
    assert boat.state == "danger"


@pytest.mark.parametrize(("air", "kind"), [(-8, "ice"), (12, "weight")])
def test_the_thermometer_says_whether_it_can_be_ice(tmp_path, air, kind):
    boat = listing(AtSea(tmp_path, AIR), f"IIMTA,{air},C")
    assert [each.kind for each in boat.causes] == [kind]


def test_entering_the_weight_accounts_for_it(tmp_path):
    boat = listing(AtSea(tmp_path))
    boat.enter("weight", "net", "7.5 t at 15 m, -4 m, 4.5 m")
    boat.sail(120, heel=list_under(-30))
    assert (boat.causes, boat.state) == ((), "ok")


def test_a_growing_trim_is_water_at_that_end(tmp_path):
    boat = AtSea(tmp_path)
    boat.sail(600, trim=ramp(boat.now, 600, trim_under(25, x=2.4)))
    (cause,) = boat.causes
    assert (cause.kind, cause.place) == ("water", "aft")
    assert cause.tonnes == pytest.approx(25, rel=0.2)
    assert "Sound the bilges" in boat.alerts["measured:trim-drift"].reason.text


@pytest.mark.parametrize(("wet", "place", "x"), [(1, "in store", 6.5), (0, "in lazarette", 2.0)])
def test_a_float_says_where_the_water_is(tmp_path, wet, place, x):
    boat = AtSea(tmp_path, sensor("float:store", "XDR.STORE"), compartments=SPACES)
    boat.sail(600, f"IIXDR,S,{wet},,STORE", trim=ramp(boat.now, 600, trim_under(25, x)))
    (cause,) = boat.causes
    assert (cause.place.lower(), cause.tonnes) == (place, pytest.approx(25, rel=0.2))


def test_water_that_goes_on_coming_after_she_has_gathered_way(tmp_path):
    boat = AtSea(tmp_path)
    boat.sail(600, knots=ramp(boat.now - 4, 40, 10), trim=ramp(boat.now, 600, 1.3))
    assert [each.kind for each in boat.causes] == ["water"]


def test_only_the_crews_word_for_that_sensor_ends_a_small_growth(tmp_path):
    boat = AtSea(tmp_path)
    boat.sail(700, heel=ramp(boat.now, 400, -1.6))
    boat.enter("confirm", "all", "")
    assert boat.sail(20, heel=-1.6) and boat.state != "ok"
    boat.enter("confirm", "sensor:roll", "")
    assert boat.sail(20, heel=-1.6) and boat.state == "ok"


def test_a_list_that_would_help_a_lift_does_not_raise_its_answer(tmp_path):
    """The crane is to starboard, and she lists to port."""
    boat, question = AtSea(tmp_path), Question("crane", "1 t")
    boat.sail(60)
    before = answers.plan(boat.snapshot, question)["safe_load_t"]
    boat.sail(900, heel=ramp(boat.now, 600, -1.0))
    assert boat.snapshot.other
    assert answers.plan(boat.snapshot, question)["safe_load_t"] <= before
    assert answers.chart(boat.snapshot, question)["by_angle"][0]["safe_load_t"] <= before + 0.01


def test_her_capacity_is_the_less_of_as_declared_and_as_measured(tmp_path):
    boat = AtSea(tmp_path, kg=2.3, tanks=[tank("hold", [5, 25, -3, 3, 0.5, 4], catch_specific_gravity=0.9)])
    boat.sail(60)
    declared = boat.snapshot.assessment
    low_down = Weight("Water", 40, (15, 0, 0.2))
    measured = replace(declared, condition=replace(declared.condition, unentered=(low_down,)))

    def more_catch(*as_she_may_be):
        return answers.capacity(list(as_she_may_be), ASHORE)["more_catch"][0]["now"]["weight_t"]

    assert more_catch(declared) != more_catch(measured)
    least = min(more_catch(declared), more_catch(measured))
    assert more_catch(declared, measured) == more_catch(measured, declared) == least
