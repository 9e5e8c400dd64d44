"""Covers the whole display while no watch can be shown: an old figure must never pass for a live one."""

from textual.app import ComposeResult
from textual.containers import Vertical, VerticalScroll

from loadcomp.documents.status import AlertDoc, StatusDoc
from loadcomp.report.status_text import summary
from loadcomp.service.client import NoWatch
from loadcomp.tui.keyboard import KEPT_FOR
from loadcomp.tui.palettes import BAD
from loadcomp.tui.widgets.text_box import TextBox

SCROLL_KEYS = "up", "down", "pageup", "pagedown"


class ServiceLost(Vertical):
    """It is no screen of its own, so a half-typed entry keeps its prompt and its keys."""

    def __init__(self) -> None:
        super().__init__()
        self._heading, self._danger = TextBox(id="lost-heading"), TextBox(id="lost-danger")
        self._cause, self._keys, self._reply = TextBox(), TextBox(), TextBox()
        self._scroller = VerticalScroll(self._cause, can_focus=False)
        self.service_answers = False  # though it keeps no watch
        self.alerts: list[AlertDoc] = []  # those that it then has

    def compose(self) -> ComposeResult:
        yield from (self._heading, self._danger, self._scroller, self._reply, self._keys)

    def cover(self, cause: Exception, last: StatusDoc | None) -> None:
        self.service_answers = isinstance(cause, NoWatch)
        self.alerts = cause.status["alerts"] if isinstance(cause, NoWatch) else []
        heading = "NO WATCH IS BEING KEPT" if self.service_answers else "NO CONTACT WITH THE LOADING COMPUTER"
        self._heading.set_lines(
            [f"?  {heading}  ?", "This screen cannot warn you. Use her stability instructions."]
        )
        self._danger.set_class(bool(last and last["state"] == "danger"), "danger")
        if last and last["state"] == "danger":
            self._danger.set_lines(
                [f"{BAD} DANGER when last heard, at {last['time'][11:16]} UTC", summary(last)]
            )
        else:
            self._danger.set_lines(["Her state is UNKNOWN."])
        self._cause.set_lines([str(cause)])
        sounds = any(alert["flashing"] for alert in self.alerts)
        keys = "Press A to stop the horn." if sounds else f"Keys wait for up to {KEPT_FOR:.0f} s."
        more = ["↑ ↓ show the rest of the cause."] * self.has_more
        self._keys.set_lines([*more, f"{keys} This screen comes back by itself. Q closes it."])
        self.display = True
        self.app.add_class("lost")

    def uncover(self) -> None:
        self.display = self.service_answers = False
        self.app.remove_class("lost")
        self.reply("")

    def reply(self, text: str) -> None:
        self._reply.set_lines([text])

    @property
    def has_more(self) -> bool:
        return self._scroller.max_scroll_y > 0

    def scroll_cause(self, key: str) -> None:
        rows = self._scroller.size.height if key.startswith("page") else 1
        self._scroller.scroll_relative(y=-rows if key.endswith("up") else rows, animate=False)

    async def on_click(self) -> None:
        await self.app.run_action("acknowledge")
