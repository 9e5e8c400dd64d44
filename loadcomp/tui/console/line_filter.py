"""Every line passes through here on its way to the console, so no widget need know of it."""

from functools import lru_cache

from rich.cells import cell_len, set_cell_size
from rich.color import Color as RichColor
from rich.segment import Segment
from rich.style import Style
from textual.color import Color
from textual.filter import LineFilter
from textual.theme import Theme

from loadcomp.tui.console.characters import stand_in


def palette_of(theme: Theme) -> list[Color]:
    """The console has only eight backgrounds, but each can be set to any colour.

    They are in the order of its own: black, red, green, brown, blue, magenta, cyan and white.
    """
    black, white = (theme.background, theme.foreground)[:: 1 if theme.dark else -1]
    states = theme.error, theme.success, theme.warning
    return [
        Color.parse(str(each))
        for each in (black, *states, theme.primary, theme.secondary, theme.surface, white)
    ]


class ConsoleFilter(LineFilter):
    """It leaves only the font's characters, and only the numbers of the palette's colours."""

    def __init__(self, theme: Theme, font: frozenset[str]) -> None:
        super().__init__()
        self.font, self.palette = font, palette_of(theme)
        self._paper, self._ink, self._faint = (0, 7, 5) if theme.dark else (7, 0, 5)
        self._style = lru_cache(1024)(self._in_palette)

    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [
            Segment(self._in_font(text), self._style(style or Style(), background), control)
            for text, style, control in segments
        ]

    def _in_font(self, text: str) -> str:
        if self.font.issuperset(text):
            return text
        return set_cell_size("".join(stand_in(each, self.font) for each in text), cell_len(text))

    def _in_palette(self, style: Style, background: Color) -> Style:
        """Bold, italic and the like are dropped: the console would show each as a change of colour."""
        front = self._nearest(style.color) if style.color else self._ink
        back = self._nearest(style.bgcolor or background.rich_color)
        if front == back and style.color != style.bgcolor:
            front = self._faint if back == self._paper else self._paper
        if style.reverse:
            front, back = back, front
        return Style(color=RichColor.from_ansi(front), bgcolor=RichColor.from_ansi(back)) + Style(
            meta=style.meta or None
        )

    def _nearest(self, colour: RichColor) -> int:
        wanted = colour.get_truecolor()
        distances = [
            sum((a - b) ** 2 for a, b in zip(each.rgb, wanted, strict=True)) for each in self.palette
        ]
        return distances.index(min(distances))
