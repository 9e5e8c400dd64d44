import pytest

from loadcomp.tui.widgets.large_figures import SCALES, Scale, large, width_of
from tests.service.rig import Service
from tests.tui.screen import SMALL, drive, sees


def test_a_point_is_a_block_and_a_comma_is_only_a_gap():
    assert large("1,024.5", Scale(1, 1)) == [
        "▄█   █▀█ ▀▀█ █ █   █▀▀",
        " █   █ █ █▀▀ ▀▀█   ▀▀█",
        "▀▀▀  ▀▀▀ ▀▀▀   ▀ ▀ ▀▀▀",
    ]


@pytest.mark.parametrize("scale", SCALES)
def test_each_figure_has_a_shape_of_its_own_and_the_size_that_was_promised(scale):
    shapes = {tuple(large(each, scale)) for each in "0123456789-"}
    assert len(shapes) == 11
    assert {(len(lines), *set(map(len, lines))) for lines in shapes} == {(scale.rows, width_of("8", scale))}
    assert {*"".join(large("0123456789-.,", scale))} <= {" ", *scale.blocks}


def test_on_the_smallest_screen_they_are_whole_and_push_no_words_off(tmp_path):
    async def script(pilot):
        await sees(pilot, *large("0.00", Scale(1, 2)), *large("25", Scale(1, 2)), "Tanks", "? Help")
        service.enter("load", "crane", "28.88 t")
        await sees(pilot, "DANGER", *large("28.88", Scale(1, 2)), "→ Lower", "Floods at", "No sensors")

    with Service(tmp_path, in_process=True) as service:
        service.enter("wind", "", "25 kn")
        drive(service.data, script, SMALL)
