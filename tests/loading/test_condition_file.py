import pytest

import loadcomp
from tests.boats import barge, tank, write_toml
from tests.stability.box import lift, weight


@pytest.mark.parametrize(
    ("keys", "place", "cause", "remedy"),
    [
        ({"tanks": {"hodl": 40}}, "tanks", 'no tank "hodl"', 'Did you mean "hold"?'),
        ({"tanks": {"hold": 140}}, 'tank "hold"', "does not fit", "Check the figure"),
        ({"tanks": {"hold": True}}, 'tank "hold"', "not a number", "Write the share"),
        ({"lift": [lift(1)]}, "", 'no key "lift"', 'Did you mean "lifts"?'),
        ({"lifts": [lift(1, "boom")]}, 'lift "boom"', "no gear", "Use one of: crane"),
        ({"lifts": [lift(1), lift(2)]}, '"crane"', "appears twice", "Remove or rename"),
        ({"lifts": [lift("2 ton")]}, 'lift "crane": load', "ambiguous", '"LT"'),
        ({"lifts": [{"gear": "crane"}]}, 'lift "crane": load', "is missing", "Add it"),
        ({"weights": [weight(1, [1, 2])]}, 'weight "Net": centre', "needs 3 values", "[x, y, z]"),
        ({"weights": [weight(1, [150, 0, 5])]}, 'weight "Net"', "far outside", "Check the figure"),
        ({"weights": [weight(-400, [15, 0, 5])]}, "weights", "more than half", "Check their signs"),
        ({"pots": {"count": 3}}, "pots", "no pot stack", "[pots]"),
        ({"format": 2}, "", "format 2", "Upgrade"),
    ],
)
def test_a_bad_condition_names_the_file_place_cause_and_remedy(tmp_path, keys, place, cause, remedy):
    vessel = barge(tmp_path, tanks=[tank("hold", [10, 20, -2, 2, 0, 3])])
    with pytest.raises(loadcomp.InputError) as error:
        loadcomp.read_condition(write_toml(tmp_path / "trip.toml", **keys), vessel)
    assert [part for part in ("trip.toml: ", place, cause, remedy) if part not in str(error.value)] == []


def test_a_vessel_file_given_as_the_condition_is_recognised(tmp_path):
    with pytest.raises(loadcomp.InputError, match="this is a vessel file"):
        loadcomp.read_condition(tmp_path / "vessel.toml", barge(tmp_path))
