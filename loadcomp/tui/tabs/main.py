"""The main screen: can I lift this, now?"""

import textwrap
from typing import cast

from textual.app import ComposeResult
from textual.containers import Horizontal
from textual.geometry import Size

from loadcomp.documents.status import LiftGaugeDoc, StatusDoc
from loadcomp.tui.console.app import ConsoleApp
from loadcomp.tui.link import Link
from loadcomp.tui.tabs import main_lines as main_lines
from loadcomp.tui.tabs.main_entries import MainEntries
from loadcomp.tui.widgets.gauge import Gauge, side_by_side
from loadcomp.tui.widgets.gz_plot import GzPlot
from loadcomp.tui.widgets.heel_view import HeelView
from loadcomp.tui.widgets.large_figures import SCALES, Scale
from loadcomp.tui.widgets.tank_bars import TankBars
from loadcomp.tui.widgets.text_box import TextBox

LEAST_ROWS_FOR_VIEWS, LEAST_ROWS_FOR_CURVE = 5, 8
ROWS_FOR_FIGURES = 5  # or a quarter of a tall screen


class MainTab(MainEntries, can_focus=True):
    def __init__(self, name: str, link: Link) -> None:
        super().__init__(name, link)
        self._lift, self._wind = Gauge("lift-gauge"), Gauge("wind-gauge")
        self._heel, self._plot, self._tanks = HeelView(), GzPlot("arms"), TankBars()
        self._advice, self._figures = TextBox(id="advice"), TextBox(id="summary")
        self._gauges = Horizontal(self._lift, self._wind, id="gauges")
        self._views = Horizontal(self._heel, self._plot, self._tanks, id="views")

    def compose(self) -> ComposeResult:
        yield from (self._gauges, self._advice, self._views, self._figures)

    def opened(self) -> None:
        self.focus()

    def on_resize(self) -> None:
        """As when the banner grows by a line."""
        if self.link.is_heard:
            self.show(self.link.status)

    def show(self, status: StatusDoc) -> None:
        result = status["assessment"]
        self._lift.display = self.gear is not None
        if self.gear:
            self._show_lift(self.gear, status)
        self._show_wind(status)
        summary = main_lines.summary(status, self.units, self.app.size.width - 2)
        self._figures.set_lines(summary)
        self._draw_gauges(status, self._show_advice(status) + _rows(summary, self.app.size.width - 2))
        # Half a picture says nothing.
        for view in self._views.children:
            view.visible = not 0 < self._views.size.height < LEAST_ROWS_FOR_VIEWS
        self._plot.display = not 0 < self._views.size.height < LEAST_ROWS_FOR_CURVE
        self._heel.show(self.link.vessel, status)
        self._plot.border_title = f"Righting arm, {self.units.length_unit}"
        self._plot.show(result, "lifting" if "lifting" in result["plots"] else "intact", self.units)
        self._tanks.show(status["aboard"], self.units)

    def _show_lift(self, lift: LiftGaugeDoc, status: StatusDoc) -> None:
        safe = "safe in calm" if status["gauges"]["wind"]["value_m_s"] is None else "safe now"
        figures = self.units.weight(lift["value_t"]), safe, self.units.weight(lift["limit_t"], down=True)
        notes = [main_lines.set_by(lift, lift["limit_t"]), *main_lines.lift_notes(lift, status, self.units)]
        self._lift.show(
            lift["name"], lift, self.link.vessel["caution_from"]["lift"], figures, notes, lift["limit_t"] == 0
        )

    def _show_wind(self, status: StatusDoc) -> None:
        wind = status["gauges"]["wind"]
        limit = "this lift" if wind["is_for_lift"] else "limit"
        figures = self.units.wind(wind["value_m_s"]), limit, self.units.wind(wind["limit_m_s"], down=True)
        notes = main_lines.wind_notes(status, self.units)
        self._wind.show("Wind", wind, self.link.vessel["caution_from"]["wind"], figures, notes)

    def _draw_gauges(self, status: StatusDoc, rows_of_words: int) -> None:
        """Words come before large figures, and those before pictures."""
        room = Size(self.app.size.width, self.size.height - rows_of_words)
        scales = [
            scale
            for scale in SCALES
            if scale.rows <= max(ROWS_FOR_FIGURES, self.size.height // 4) and self._can_draw(scale)
        ]
        gauges = [each for each in (self._lift, self._wind) if each.display]
        for_pictures = 0 if status["state"] in ("caution", "danger") else LEAST_ROWS_FOR_VIEWS
        self._gauges.styles.height = side_by_side(gauges, room, scales, for_pictures)

    def _can_draw(self, scale: Scale) -> bool:
        return cast(ConsoleApp, self.app).can_draw(scale.blocks)

    def _show_advice(self, status: StatusDoc) -> int:
        """Gives the rows that it takes."""
        lines = main_lines.advice(status)
        self._advice.display = bool(lines)
        self._advice.set_title("What to do" if status["actions"] else "Also")
        self._advice.set_lines(lines)
        return 2 + _rows(lines, self.app.size.width - 4) if lines else 0


def _rows(lines: list[str], width: int) -> int:
    return sum(len(textwrap.wrap(line, max(1, width))) for line in lines)
