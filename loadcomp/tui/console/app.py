"""An app that looks after the Linux console, if that is where it runs."""

import os
from collections.abc import Sequence
from contextlib import ExitStack

from textual.app import App
from textual.filter import LineFilter

from loadcomp.system import console
from loadcomp.tui.console.characters import IN_EVERY_FONT
from loadcomp.tui.console.line_filter import ConsoleFilter

# The kernel, systemd and `wall` can all write over the screen, and console-setup can change its font.
REDRAWN_EVERY = 5.0
# From console_codes(4): never blank, never power down, and unblank now.
_STAY_LIT, _OWN_PALETTE = "\x1b[9;0]\x1b[14;0]\x1b[13]", "\x1b]R"


class ConsoleApp(App[None]):
    def __init__(self) -> None:
        super().__init__()
        self._is_console = os.environ.get("TERM", "").startswith("linux")
        self._console_filter: ConsoleFilter | None = None
        self._filtered_for: object = None
        self._until_closed = ExitStack()

    def can_draw(self, characters: str) -> bool:
        return self._console_filter is None or self._console_filter.font.issuperset(characters)

    def get_line_filters(self) -> Sequence[LineFilter]:
        return [*super().get_line_filters(), *filter(None, [self._console_filter])]

    def on_mount(self) -> None:
        if self._is_console:
            self.add_class("console")
            if not self.is_headless:
                self._until_closed.enter_context(console.kept_flowing())
            self._take_console()
            self.theme_changed_signal.subscribe(self, lambda _: self._take_console())
            self.set_interval(REDRAWN_EVERY, self._take_console)

    def on_unmount(self) -> None:
        self._until_closed.close()
        if self._is_console:
            self._send(_OWN_PALETTE)

    def _take_console(self) -> None:
        font = (not self.is_headless and console.font()) or IN_EVERY_FONT
        if self._console_filter is None or self._filtered_for != (self.theme, font):
            self._console_filter, self._filtered_for = (
                ConsoleFilter(self.current_theme, font),
                (self.theme, font),
            )
        colours = enumerate(self._console_filter.palette)
        self._send(_STAY_LIT + "".join(f"\x1b]P{number}{each.hex6[1:]}" for number, each in colours))
        self.screen.refresh()

    def _send(self, codes: str) -> None:
        if self._driver:
            self._driver.write(codes)
            self._driver.flush()
