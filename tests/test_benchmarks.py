"""They take too long to run here, but a renaming must not break one unseen."""

from importlib import import_module

import pytest

from benchmarks.run import PARTS


@pytest.mark.parametrize("part", PARTS)
def test_each_part_can_be_started(part):
    assert callable(import_module(f"benchmarks.{part}").measure)
