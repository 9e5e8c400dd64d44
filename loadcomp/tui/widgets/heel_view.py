"""Her midship section from astern, with the sea and any hanging load."""

import math

from textual_hires_canvas import Canvas

from loadcomp.basics import display as shown
from loadcomp.documents.loading import VesselDoc
from loadcomp.documents.status import StatusDoc
from loadcomp.tui.palettes import FINE_LINES

LEAST_ROWS = 3  # in fewer she is only a blot


class HeelView(Canvas):
    def __init__(self) -> None:
        super().__init__(1, 1, default_hires_mode=FINE_LINES, id="heel")
        self.border_title = "Heel, from astern"
        self._drawn: object = None

    def show(self, vessel: VesselDoc, status: StatusDoc) -> None:
        result, lifts = status["assessment"], status["gauges"]["lifts"]
        roll = next((each for each in status["sensors"] if each["measures"] == "roll"), None)
        is_measured = roll is not None and not roll["stale"]
        heel = roll["value"] if roll and is_measured else result["heel_deg"]
        captions = [
            "CAPSIZES" if result["heel_deg"] is None else f"{shown.heel(result['heel_deg'])} expected"
        ]
        if roll:
            captions.append(f"{shown.heel(heel)} measured" if is_measured else "roll sensor stale")
        tips = [(lift["tip_m"][1], lift["tip_m"][2], bool(lift["value_t"])) for lift in lifts]
        drawing = (self.content_size, self.app.theme, captions, tips, result["draft_mid_m"])
        if drawing != self._drawn and self.content_size.height > len(captions):
            self._drawn = drawing
            with self.batch_refresh():
                self.reset(self.content_size)
                rows = self.content_size.height - len(captions)
                if rows >= LEAST_ROWS:
                    self._draw(vessel, heel or 0.0, result["draft_mid_m"] or vessel["depth_m"], tips, rows)
                self._caption(captions, rows if rows >= LEAST_ROWS else rows // 2)

    def _draw(
        self,
        vessel: VesselDoc,
        heel: float,
        draft: float,
        tips: list[tuple[float, float, bool]],
        rows: int,
    ) -> None:
        colours, width, depth = self.app.theme_variables, self.content_size.width, vessel["depth_m"]
        half_width = 1.3 * max([vessel["breadth_m"] / 2, *(abs(y) for y, _, _ in tips)])
        above, below = 1.1 * max([1.8 * depth, *(z for _, z, _ in tips)]) - draft, 1.15 * draft
        # A cell is twice as high as it is wide.
        scale = min(width / 2 / half_width, 2 * rows / (above + below))
        sea = math.floor(rows / 2 + (above - below) * scale / 4) + 0.5
        sin, cos = math.sin(math.radians(heel)), math.cos(math.radians(heel))

        def place(y: float, z: float) -> tuple[float, float]:
            across, up = y * cos + (z - draft) * sin, (z - draft) * cos - y * sin
            return width / 2 + scale * across, sea - scale / 2 * up

        self.draw_line(0, int(sea), width - 1, int(sea), "~", colours["primary"])
        lines = [(*place(y0, z0), *place(y1, z1)) for y0, z0, y1, z1 in vessel["section_m"]]
        lines.append((*place(0, depth), *place(0, 1.8 * depth)))
        hooks = [place(y, z) for y, z, is_loaded in tips if is_loaded]
        for x, y in hooks:
            lines += [(*place(0, depth), x, y), (x, y, x, y + scale * 0.9)]
        self.draw_hires_lines(lines, style=colours["foreground"])
        for x, y in hooks:
            self.set_pixel(int(x), int(y + scale * 0.9) + 1, "■", colours["warning"])

    def _caption(self, captions: list[str], top: int) -> None:
        width, ink = self.content_size.width, self.app.theme_variables["foreground"]
        for row, caption in enumerate(captions, start=top):
            self.set_pixels(((column, row) for column in range(width)), " ")
            self.write_text(max(0, (width - len(caption)) // 2), row, f"[{ink}]{caption[:width]}")
