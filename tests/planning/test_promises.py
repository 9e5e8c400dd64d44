import random
from dataclasses import replace

import pytest

from loadcomp.margins.gauges import State
from tests.planning.promises import PROMISES, cases, random_assessment, random_vessel, verdict_after


@pytest.mark.parametrize("seed", range(8))
def test_whatever_is_called_safe_is_not_danger_when_it_is_entered(tmp_path, seed):
    found = list(cases(tmp_path, seed, len(PROMISES)))
    assert [(name, broken) for name, _, broken in found if broken] == []
    assert sum(called_safe for _, called_safe, _ in found) > 0


@pytest.mark.parametrize(("seed", "draws"), [(196, 7), (321, 5), (329, 7)])
def test_a_safe_load_leaves_another_hanging_load_safe(tmp_path, seed, draws):
    """In these, the other load passes both as it is and let go, but not in between."""
    chance = random.Random(seed)
    vessel = random_vessel(tmp_path, chance)
    for _ in range(draws):
        now = random_assessment(vessel, chance).without_lifts()
        gear, other = chance.sample(list(vessel.gear), 2)
        now = replace(now, condition=now.condition.with_load(other, chance.uniform(0.2, 4)))
    assert (most := now.safe_load(gear).value)
    assert verdict_after(now, ("load", gear, f"{most!r} t")).state is not State.DANGER
