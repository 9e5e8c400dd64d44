"""What is aboard, how much more she can take, and a what-if copy beside the live condition."""

import time
from contextlib import suppress
from typing import ClassVar

from textual import work
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, VerticalScroll
from textual.widgets import DataTable

from loadcomp.basics.errors import LoadcompError
from loadcomp.documents import requests
from loadcomp.documents.requests import EntryDoc, entry
from loadcomp.documents.status import StandingDoc, StatusDoc
from loadcomp.report.status_text import flood_lines
from loadcomp.tui import rounds
from loadcomp.tui.dialogs import Choice, Dialog, Notice, Prompt
from loadcomp.tui.link import Link, with_unit
from loadcomp.tui.tabs.load_items import NEW_WEIGHT, Item, items
from loadcomp.tui.tabs.load_lines import result_lines, room_lines
from loadcomp.tui.tabs.tab import WORKING, Tab
from loadcomp.tui.widgets.rows import Rows, wrapped
from loadcomp.tui.widgets.text_box import TextBox

ASK_AGAIN_AFTER = 10.0


class LoadTab(Tab):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("u", "undo", "Undo"),
        Binding("i", "what_if", "What if"),
        Binding("i", "drop_what_if", "Drop what-if"),
        Binding("m", "make_live", "Make it live"),
        Binding("v", "save", "Save"),
        Binding("r", "recall", "Recall"),
        Binding("f", "flood", "Flood?"),
        Binding("c", "app.confirm", "Still true"),
    ]

    def __init__(self, name: str, link: Link) -> None:
        super().__init__(name, link)
        self._rows = Rows("Aboard", ">", "", id="aboard")
        self._result, self._room = TextBox("Result", "result"), TextBox("She can still take", "room")
        self._items: dict[str, Item] = {}
        # The what-if's entries, on top of the live condition.
        self._supposed: list[EntryDoc] | None = None
        self._preview: StandingDoc | None = None
        self._basis: object = None
        self._asked_at, self._is_asking = 0.0, False

    def compose(self) -> ComposeResult:
        yield Horizontal(self._rows, VerticalScroll(self._result, self._room, can_focus=False))

    def show(self, status: StatusDoc) -> None:
        what_if = self._preview if self._supposed is not None else None
        self._items = {
            item.key: item for item in items(what_if or status, self.units, is_live=what_if is None)
        }
        self._rows.set_rows(
            {
                key: (wrapped(item.name, max(16, self.size.width - 70)), item.amount, item.remark)
                for key, item in self._items.items()
            }
        )
        self._rows.border_title = "WHAT IF: this is a copy" if what_if else "Live: Enter changes a row"
        self._rows.set_class(what_if is not None, "what-if")
        self._result.set_lines(result_lines(status, what_if, self.units))
        is_due = not self._is_asking and time.monotonic() > self._asked_at + ASK_AGAIN_AFTER
        basis = status["aboard"], what_if and status["assessment"]
        if is_new_state := self.is_new_state(status):
            self._room.set_lines([WORKING])
        if is_new_state or (is_due and basis != self._basis):
            self._basis = basis
            self._ask()

    @work(exclusive=True, group="capacity")
    async def _ask(self) -> None:
        self._is_asking = True
        try:
            if self._supposed is not None:
                self._preview = await self.link.ask(requests.PREVIEW, entries=self._supposed)
            room = await self.link.ask(requests.CAPACITY, entries=self._supposed or [])
            self._room.set_lines(room_lines(room, self.units))
        except LoadcompError as error:
            self._room.set_lines([str(error)])
        finally:
            self._asked_at, self._is_asking = time.monotonic(), False

    async def _changed(self) -> None:
        """Figures for the old condition must not stay up while the new ones are worked out."""
        self._room.set_lines([WORKING])
        await self.link.refresh(at_once=False)
        self._basis, self._asked_at, self._is_asking = None, 0.0, False
        self.show(self.link.status)
        self.refresh_bindings()

    async def _suppose(self, entries: list[EntryDoc]) -> None:
        self._preview = await self.link.ask(requests.PREVIEW, entries=entries)
        self._supposed = entries
        await self._changed()

    async def _enter(self, *changes: EntryDoc) -> None:
        if self._supposed is None:
            await self.enter(*changes)
            with suppress(LoadcompError):  # they were taken, and must not be reported as refused
                await self._changed()
        else:
            await self._suppose([*self._supposed, *changes])

    async def on_data_table_row_selected(self, event: DataTable.RowSelected) -> None:
        item = self._items[event.row_key.value or ""]
        if item.toggle_to:
            await self.reporting(self._enter(entry(item.kind, item.target, item.toggle_to)))
        elif item.kind == NEW_WEIGHT:

            async def named(name: str) -> Dialog:
                return self._prompt_for(Item("weight", name, name, "", hint=item.hint, unit=item.unit))

            self.app.push_screen(Prompt("A new weight", "What is it called? It is put on deck.", named))
        else:
            self.app.push_screen(self._prompt_for(item))

    def _prompt_for(self, item: Item) -> Dialog:
        # One side of a pair alone would list her, and raise a false alarm.
        if twins := [
            each for each in self._items.values() if item.pair and each.pair == item.pair and each != item
        ]:
            return rounds.form(
                "A pair of tanks", rounds.TANKS_HINT, [item, *twins], lambda both: self._enter(*both)
            )

        async def use(typed: str) -> None:
            amount, at, place = typed.partition(" at ")
            await self._enter(entry(item.kind, item.target, with_unit(amount, item.unit) + at + place))

        title = f"{item.name.strip()}: now {item.amount}" if item.amount else item.name
        return Prompt(title, item.hint, use, shortcuts=item.shortcuts)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        is_live = self._supposed is None
        if action == "flood":
            return self.link.is_heard and self.link.vessel["can_flood"]
        return {"what_if": is_live, "drop_what_if": not is_live, "make_live": bool(self._supposed)}.get(
            action, True
        )

    async def action_undo(self) -> None:
        if self._supposed is None:
            await self.app.run_action("undo")
            await self.reporting(self._changed())
        else:
            await self.reporting(self._suppose(self._supposed[:-1]))

    async def action_what_if(self) -> None:
        await self.reporting(self._suppose([]))

    async def action_drop_what_if(self) -> None:
        self._supposed = None
        await self.reporting(self._changed())

    async def action_make_live(self) -> None:
        async def make_live() -> None:
            await self.enter(*self._supposed or ())
            await self.action_drop_what_if()

        await self.reporting(make_live())

    def action_save(self) -> None:
        async def use(name: str) -> None:
            await self.link.ask(requests.SAVE, name=name, entries=self._supposed or [])
            self.replies.tell(f"Saved as {name}")

        self.app.push_screen(
            Prompt("Save this condition", "A name for it. One of the same name is replaced.", use)
        )

    def action_flood(self) -> None:
        async def use(space: str) -> Dialog:
            damage = await self.link.ask(requests.FLOOD, spaces=[space], entries=self._supposed or [])
            return Notice("What if it floods?", flood_lines(damage, self.units))

        spaces = sorted(self.link.status["aboard"]["tanks"], key=lambda each: each["kind"] != "compartment")
        self.app.push_screen(
            Choice("What if this floods?", {each["id"]: each["name"] for each in spaces}, use)
        )

    async def action_recall(self) -> None:
        async def choose() -> None:
            saved = (await self.link.ask(requests.SAVED))["saved"]
            if not saved:
                raise LoadcompError("No condition has been saved yet. V saves one.")
            options = {name: f"{name}  ({stamp[:10]})" for name, stamp in saved.items()}
            self.app.push_screen(
                Choice("Recall a condition", options, lambda name: self._enter(entry("recall", name, "")))
            )

        await self.reporting(choose())
