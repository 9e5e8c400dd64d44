"""The wheelhouse screen: it follows the service, sounds its alerts, and holds the tabs."""

import asyncio
import time
from pathlib import Path
from typing import ClassVar

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.widgets import ContentSwitcher, Input

from loadcomp.basics.errors import LoadcompError
from loadcomp.basics.text import capitalised
from loadcomp.documents import requests
from loadcomp.documents.answers import DoneDoc
from loadcomp.documents.requests import Request, entry
from loadcomp.service.client import NoService
from loadcomp.system.notify import Notifier
from loadcomp.tui import palettes, rounds
from loadcomp.tui.console.app import ConsoleApp
from loadcomp.tui.dialogs import Confirmation, Notice
from loadcomp.tui.help import KEYS
from loadcomp.tui.keyboard import Keyboard, Typed
from loadcomp.tui.link import Link
from loadcomp.tui.lost import SCROLL_KEYS, ServiceLost
from loadcomp.tui.replies import Replies
from loadcomp.tui.strays import Place, Strays
from loadcomp.tui.tabs.lift import LiftTab
from loadcomp.tui.tabs.load import LoadTab
from loadcomp.tui.tabs.log import LogTab
from loadcomp.tui.tabs.main import MainTab
from loadcomp.tui.tabs.sensors import SensorsTab
from loadcomp.tui.tabs.stability import StabilityTab
from loadcomp.tui.tabs.tab import Tab
from loadcomp.tui.tabs.trip import TripTab
from loadcomp.tui.widgets.banner import Banner
from loadcomp.tui.widgets.key_bar import HELP, KeyBar
from loadcomp.tui.widgets.tab_bar import TabBar

TABS: dict[str, type[Tab]] = {
    "watch": MainTab,
    "lift": LiftTab,
    "load": LoadTab,
    "stability": StabilityTab,
    "sensors": SensorsTab,
    "log": LogTab,
    "trip": TripTab,
}
TAB_KEYS = {str(number) for number in range(1, len(TABS) + 1)}
POLL_EVERY, BEAT = 0.2, 0.5
ONE_FRAME, UNDRAWN_FOR = 0.05, 0.95
BEATS_BETWEEN_BELLS = {"alarm": 1, "warning": 6, "lost": 20}


class Wheelhouse(ConsoleApp):
    TITLE = "loadcomp"
    CSS_PATH = Path(__file__).with_name("wheelhouse.tcss")
    ON_CLOSING = "The computer keeps watch, but this screen will show and sound no alarms."
    ENABLE_COMMAND_PALETTE = False
    ALLOW_SELECT = False
    HORIZONTAL_BREAKPOINTS = [(0, "narrow"), (110, "wide")]  # noqa: RUF012
    VERTICAL_BREAKPOINTS = [(0, "short"), (34, "tall")]  # noqa: RUF012
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("A", "acknowledge", show=False, priority=True),  # in a box, with Caps Lock
        Binding("a", "acknowledge", "Acknowledge", priority=True),
        Binding("f9", "acknowledge(True)", show=False, priority=True),
        Binding("s", "silence", "Silence"),
        Binding("escape", "tab('watch')", "Back", show=False),
        Binding("u", "undo", show=False),
        Binding("n", "palette", "Night"),
        Binding("q", "ask_to_quit", "Quit"),
        Binding("ctrl+q", "ask_to_quit", show=False, priority=True),
        Binding(HELP, "help", "Help"),
        *(Binding(f"{n},f{n}", f"tab({name!r})", show=False) for n, name in enumerate(TABS, start=1)),
    ]

    def __init__(self, folder: Path, night: bool = False) -> None:
        super().__init__()
        self.link = Link(folder)
        self.tabs = {name: tab(name, self.link) for name, tab in TABS.items()}
        self._tab_bar, self._banner = TabBar(TABS), Banner()
        self._switcher = ContentSwitcher(*self.tabs.values(), initial="watch")
        self._beats, self._systemd = 0, Notifier()
        self._lost, self._key_bar, self._replies = ServiceLost(), KeyBar(), Replies(self)
        self._keyboard = Keyboard(self, self.link, self._deliver, self._tell_of_dropped_keys)
        self._strays = Strays(self._replies, self.action_tab)
        self._steps_seen: set[str] | None = None
        for tab in self.tabs.values():
            tab.replies = self._replies
        self.register_theme(palettes.DAY)
        self.register_theme(palettes.NIGHT)
        self.theme = "night" if night else "day"

    def compose(self) -> ComposeResult:
        yield from (self._tab_bar, self._banner, self._switcher, self._key_bar, self._lost)

    def on_mount(self) -> None:
        self.action_tab("watch")
        self.run_worker(self._follow_service())
        self.run_worker(self._keyboard.run())
        self.set_interval(BEAT, self._beat)
        self.call_after_refresh(self._systemd.send, "READY=1")  # the watchdog must not time the first drawing

    async def on_event(self, event: events.Event) -> None:
        key = event.key if isinstance(event, events.Key) else None
        if not isinstance(event, events.Key | events.Paste) or event.is_forwarded or key == "f9":
            await super().on_event(event)
        elif not (key and self._lost.display and self._acts_while_lost(key.lower())):
            self._keyboard.take(event)

    def _acts_while_lost(self, key: str) -> bool:
        """These keys do not wait for the watch to come back."""
        if key in ("q", "ctrl+q"):  # there is no watch here to lose
            lost = self._keyboard.waiting
            self.exit(message=f"What was typed was NOT entered (keys lost: {lost})." if lost else None)
        elif key in SCROLL_KEYS and self._lost.has_more:
            self._lost.scroll_cause(key)
        elif key == "n" and not isinstance(self.focused, Input):
            self.action_palette()
        elif key in ("a", "s") and self._lost.service_answers:
            self.action_acknowledge() if key == "a" else self.action_silence()
        else:
            return False
        return True

    async def _deliver(self, typed: Typed) -> None:
        if isinstance(typed, events.Key):
            is_in_box, place = isinstance(self.focused, Input), None
            if not is_in_box:
                typed = self._strays.without_caps_lock(typed)
            if len(self.screen_stack) == 1:
                place = Place(
                    self._switcher.current or "watch", {*self.active_bindings, *TAB_KEYS}, is_in_box
                )
            if not self._strays.admits(typed, place):
                return
        await super().on_event(typed)

    def _tell_of_dropped_keys(self, count: int) -> None:
        """Any prompt is closed too: half of a figure must not be entered."""
        while len(self.screen_stack) > 1:
            self.pop_screen()
        lines = [
            f"There was no contact, so what was typed was NOT entered (keys lost: {count}).",
            "Tab 6, the log, shows the last entry that was.",
        ]
        self.push_screen(Notice("Enter it again", lines))
        self._lost.reply(lines[0])

    def on_resize(self) -> None:
        self.call_after_refresh(self._show)

    async def _follow_service(self) -> None:
        while True:
            try:
                await self.link.refresh()
            except LoadcompError as error:
                self._lose_contact(error)
            else:
                self._lost.uncover()
                self._show()
                self._pass_on_warnings()
            await self._rest()

    def _pass_on_warnings(self) -> None:
        """Of entries made elsewhere, such as a load that took the place of one entered here."""
        steps = self.link.status["steps"]
        if self._steps_seen is None:
            self._steps_seen = {step["id"] for step in steps}
        for step in steps:
            if step["warnings"] and step["id"] not in self._steps_seen and (who := self.link.who_else(step)):
                self._steps_seen.add(step["id"])
                self._replies.warn(" ".join([f"From {who}: {step['text']}.", *step["warnings"]]))

    async def _rest(self) -> None:
        """Drawing is most of what a key costs, so while keys pile up the screen is drawn once a second."""
        if not self._keyboard.is_behind:
            await asyncio.sleep(POLL_EVERY)
            return
        await asyncio.sleep(ONE_FRAME)
        with self.batch_update():
            await asyncio.sleep(UNDRAWN_FOR)
        for screen in self.screen_stack:
            screen.check_idle()

    def _lose_contact(self, cause: LoadcompError) -> None:
        self.link.is_in_contact = False
        if not self._lost.display:
            self.bell()
        self._lost.cover(cause, self.link.status if self.link.is_heard else None)

    def _show(self) -> None:
        if self.is_running and self.link.is_heard:
            status = self.link.status
            self._tab_bar.show(status)
            self._banner.show(status, self._is_flash_phase)
            self.tabs[self._switcher.current or "watch"].show(status)
            self._key_bar.show()

    @property
    def _is_flash_phase(self) -> bool:
        return self._beats % 2 == 1

    def _beat(self) -> None:
        self._beats += 1
        self._systemd.feed_watchdog()  # a screen that hangs would go on showing OK
        if not self._lost.display and self.link.contact.is_overdue(time.monotonic()):
            self._lose_contact(NoService("The service does not answer."))
        alerts = self._lost.alerts if self._lost.display else self.link.alerts
        reasons = [alert["priority"] for alert in alerts if alert["sounding"]] + ["lost"] * self._lost.display
        if any(self._beats % BEATS_BETWEEN_BELLS[why] == 0 for why in reasons):
            self.bell()
        if self.link.is_heard:
            self._banner.show(self.link.status, self._is_flash_phase)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        alerts = self.link.alerts
        if action == "acknowledge":
            if self._lost.service_answers:
                return True
            if not parameters and isinstance(self.focused, Input) and self._switcher.current == "trip":
                return False  # a leg is being typed, in words
            return any(alert["flashing"] for alert in alerts) or (
                self.link.is_heard and bool(self.link.status["missed_alarms"])
            )
        if action == "silence":
            return any(alert["sounding"] for alert in alerts)
        return parameters != (self._switcher.current,) if action == "tab" else True

    def action_tab(self, name: str) -> None:
        self._switcher.current = name
        self._tab_bar.select(name)
        self.tabs[name].opened()
        self._show()  # now, for the keys that follow; and again once it has its size
        self.call_after_refresh(self._show)

    def action_palette(self) -> None:
        self.theme = "day" if self.theme == "night" else "night"
        self.call_after_refresh(self._show)

    async def _tell_service(self, request: Request[DoneDoc]) -> None:
        try:
            done = await self.link.ask(request, timeout=8)
        except LoadcompError as error:
            self._replies.warn(capitalised(error))
        else:
            if self._lost.display:
                self._lost.reply(f"Done: {done['done']}.")

    def action_acknowledge(self, _is_by_f9: bool = False) -> None:
        self.run_worker(self._tell_service(requests.ACKNOWLEDGE))

    def action_silence(self) -> None:
        self.run_worker(self._tell_service(requests.SILENCE))

    def action_confirm(self) -> None:
        async def use(after: str) -> None:
            await self.link.enter(entry("confirm", "all", ""), after=after)

        if self.link.is_heard:
            self.push_screen(rounds.still_true(self.link, "Is all of this still true?", use))

    async def action_undo(self) -> None:
        """This screen's own entry goes at once, and another's is asked about. No other can go in its place."""
        last = self.link.last_step

        async def undo() -> None:
            done = await self.link.ask(requests.UNDO, timeout=8, after=last)
            self._replies.tell(f"Done: {done['done']}")

        async def go_on(_: str = "") -> None:
            await self.tabs["watch"].reporting(undo())

        if last and (who := self.link.who_else(step := self.link.status["steps"][-1])):
            lines = [f"The last entry is from {who}:", f"  {step['text']}"]
            question = Confirmation("Undo someone else's entry?", lines, "", "undo it", go_on)
            question.objection = "Nothing is undone yet. Ask them first."
            self.push_screen(question)
        else:
            await go_on()

    def action_help(self) -> None:
        self.push_screen(Notice("Keys on the main screen", KEYS.splitlines()))

    def action_ask_to_quit(self) -> None:
        async def use(_: str) -> None:
            self.exit()

        self.push_screen(Confirmation("Close this screen?", [self.ON_CLOSING], "", "close it", use))
