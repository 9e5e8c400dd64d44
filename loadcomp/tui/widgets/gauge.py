"""A value against its limit."""

import textwrap
from collections.abc import Sequence
from itertools import product

from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Vertical
from textual.geometry import Size

from loadcomp.documents.status import GaugeDoc
from loadcomp.tui.palettes import BAD, COLOURS, MARKS
from loadcomp.tui.widgets.large_figures import Scale, large, width_of
from loadcomp.tui.widgets.text_box import TextBox

_BEYOND_LIMIT = 3  # cells
_FRAME = 4  # columns of border and padding
_DOTS_APART = 5


class Gauge(Vertical):
    """`show` tells it what to say, and `draw` says it in the room that it is then given."""

    def __init__(self, id: str) -> None:
        super().__init__(id=id)
        self._large, self._figures, self._bar, self._notes = TextBox(), TextBox(), TextBox(), TextBox()
        self._title = ""

    def compose(self) -> ComposeResult:
        yield from (self._large, self._figures, self._bar, self._notes)

    def show(
        self,
        title: str,
        gauge: GaugeDoc,
        caution_from: float,
        figures: tuple[str, str, str],
        notes: list[str],
        is_barred: bool = False,
    ) -> None:
        """`figures` are the value, what the limit is called, and the limit."""
        self._gauge, self._caution_from, self._said, self._remarks = gauge, caution_from, figures, notes
        state = gauge["state"]
        remark = f"{BAD} lift nothing" if state == "ok" and is_barred else f"{MARKS[state]} {state}"
        if (title := f"{title}  {remark}") != self._title:
            self._title, self.border_title = title, Text(title)
        self.set_classes(state)

    def least_width(self, scale: Scale | None) -> int:
        """It leaves the value as much room as the limit, so that a load coming on does not move things."""
        value, limit_name, limit = self._said
        words = 2 * max(len(value), len(limit)) + len(limit_name) + 2
        if scale is None:
            return _FRAME + words
        widths = [width_of(number, scale) for number in self._numbers]
        return _FRAME + max(words, max(widths) + widths[1] + _DOTS_APART * scale.columns)

    def rows(self, width: int, scale: Scale | None) -> int:
        return 4 + len(self._note_lines(width)) + (scale.rows if scale else 0)

    def draw(self, width: int, scale: Scale | None) -> None:
        """With a scale, the two figures are drawn large too."""
        (value, limit_name, limit), inside = self._said, width - _FRAME
        self.styles.width, self._large.display = width, scale is not None
        if scale:
            left, right = (large(number, scale) for number in self._numbers)
            state = self._gauge["state"]
            colour = self._bar.colour(COLOURS[state] if state in ("caution", "danger") else "foreground")
            self._large.set_lines(
                Text.assemble((a, colour), b.rjust(inside - len(a))) for a, b in zip(left, right, strict=True)
            )
        gap = " " * max(1, inside - len(value) - len(limit_name) - len(limit) - 1)
        self._figures.set_lines([Text.assemble((value, "bold"), gap, f"{limit_name} ", (limit, "bold"))])
        self._bar.set_lines([self._draw_bar(inside)])
        self._notes.set_lines(self._note_lines(width))

    @property
    def _numbers(self) -> list[str]:
        return [figure.partition(" ")[0] for figure in self._said[::2]]

    def _note_lines(self, width: int) -> list[str]:
        return [line for note in self._remarks for line in textwrap.wrap(note, max(10, width - _FRAME))]

    def _draw_bar(self, room: int) -> Text:
        """Solid up to the value; the stretch where caution begins is shaded darker; the limit is the upright."""
        gauge, width = self._gauge, max(1, room - _BEYOND_LIMIT - 1)
        share = gauge["share"] if gauge["share"] is not None else 2.0 * (gauge["state"] == "danger")
        filled = min(round(share * width), width + _BEYOND_LIMIT)
        track = "░" * round(self._caution_from * width)
        track = track.ljust(width, "▒")
        colour = self._bar.colour(COLOURS[gauge["state"]])
        return Text.assemble(
            ("█" * min(filled, width), colour),
            (track[filled:], self._bar.colour("text-muted")),
            ("┃", "bold"),
            ("▶" * max(filled - width, int(share > 1)), colour),
        )


def side_by_side(gauges: Sequence[Gauge], room: Size, scales: Sequence[Scale], to_spare: int) -> int:
    """Draws them at the first scale that leaves rows `to_spare`, or else the first that fits. Gives their height."""
    for spared, scale in (*product((to_spare, 0), scales), (0, None)):
        least = [gauge.least_width(scale) for gauge in gauges]
        widths = _shared(room.width, least)
        rows = max(gauge.rows(width, scale) for gauge, width in zip(gauges, widths, strict=True))
        if sum(least) <= room.width and rows + spared <= room.height:
            break
    for gauge, width in zip(gauges, widths, strict=True):
        gauge.draw(width, scale)
    return rows


def _shared(width: int, least: list[int]) -> list[int]:
    """Between one gauge or two, as evenly as their needs allow."""
    if len(least) == 1:
        return [width]
    first = max(least[0], min(width // 2, width - least[1])) if sum(least) <= width else width // 2
    return [first, width - first]
