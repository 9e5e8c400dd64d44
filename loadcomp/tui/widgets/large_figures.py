"""Figures drawn in blocks, to be read from across the wheelhouse."""

from itertools import zip_longest
from typing import NamedTuple

_DRAWN = """\
###| # |###|###|# #|###|###|###|###|###|   | |
# #|## |  #|  #|# #|#  |#  |  #|# #|# #|   | |
# #| # |###| ##|###|###|###|  #|###|###|###| |
# #| # |#  |  #|  #|  #|# #|  #|# #|  #|   | |
###|###|###|###|  #|###|###|  #|###|###|   |#|"""
# Thousands are set apart by a gap: a comma this coarse could be read as a point.
_SHAPES = dict(
    zip("0123456789-.,", zip(*(row.split("|") for row in _DRAWN.splitlines()), strict=True), strict=True)
)
_DOTS_HIGH = 5


class Scale(NamedTuple):
    """The size of one dot of a figure."""

    columns: int
    half_rows: int

    @property
    def rows(self) -> int:
        return -(-_DOTS_HIGH * self.half_rows // 2)

    @property
    def blocks(self) -> str:
        """The characters that it takes."""
        return "█▀▄" if self.half_rows % 2 else "█"


# The largest first.
SCALES = Scale(4, 4), Scale(3, 4), Scale(3, 3), Scale(2, 2), Scale(1, 2), Scale(1, 1)


def width_of(number: str, scale: Scale) -> int:
    return len(_dots(number)[0]) * scale.columns


def large(number: str, scale: Scale) -> list[str]:
    """Its lines, such as of "8,990", "12.5" or "--"."""
    halves = [row for row in _dots(number) for _ in range(scale.half_rows)]
    return [
        "".join(" ▀▄█"[(a == "#") + 2 * (b == "#")] * scale.columns for a, b in zip_longest(upper, lower))
        for upper, lower in zip_longest(halves[::2], halves[1::2], fillvalue="")
    ]


def _dots(number: str) -> list[str]:
    return [" ".join(_SHAPES[each][row] for each in number) for row in range(_DOTS_HIGH)]
