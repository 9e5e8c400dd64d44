"""Can I lift this? Nothing here changes the live condition until the crew says that the load is on."""

import time
from typing import ClassVar

from rich.text import Text
from textual import on, work
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Grid, Horizontal, VerticalScroll
from textual.widgets import Input, Label, Select

from loadcomp.basics import units
from loadcomp.basics.errors import InputError, LoadcompError
from loadcomp.basics.text import capitalised
from loadcomp.documents import requests
from loadcomp.documents.answers import AtAngleDoc, AtReachDoc, ChartDoc, PosePart
from loadcomp.documents.requests import End, QuestionDoc, entry
from loadcomp.documents.status import StatusDoc
from loadcomp.report.status_text import plan_lines
from loadcomp.tui.link import Link, with_unit
from loadcomp.tui.palettes import MARKS
from loadcomp.tui.tabs.tab import WORKING, Tab
from loadcomp.tui.widgets.text_box import TextBox

POSE_PARTS: tuple[PosePart, ...] = ("reach", "height", "slew")
ENDS: dict[End, str] = {"pick_up": "Pick up", "set_down": "Set down"}
OVER_THE_SIDE = "over the side"
ASK_AGAIN_AFTER = 1.5
_INSTRUCTIONS = [
    "Type the weight and press Enter.",
    "",
    "↑ ↓ picks the gear.",
    "Tab moves to the other boxes.",
]


class Field(Input):
    def __init__(self, id: str, classes: str = "") -> None:
        super().__init__(id=id, classes=classes, compact=True, max_length=30)

    def check_consume_key(self, key: str, character: str | None) -> bool:
        """No unit has an A in it, so that key goes on acknowledging."""
        return key not in ("a", "A") and super().check_consume_key(key, character)


class LiftTab(Tab):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down", "next_gear(1)", "Gear", key_display="↑↓"),
        Binding("up", "next_gear(-1)", show=False),
        Binding("escape", "app.tab('watch')", "Back"),
        Binding("f8", "hook_on", "It is on the hook"),
    ]

    def __init__(self, name: str, link: Link) -> None:
        super().__init__(name, link)
        self._gear: Select[str] = Select([("", "")], allow_blank=False, compact=True, id="gear")
        self._source: Select[str] = Select(
            [(OVER_THE_SIDE, "")], allow_blank=False, compact=True, id="source"
        )
        self._weight, self._angle = Field("weight"), Field("angle")
        self._weight_label = Label("Load")
        self._poses = {end: {part: Field(f"{end}-{part}", "pose") for part in POSE_PARTS} for end in ENDS}
        self._answer, self._chart = TextBox("Can I lift this?", "answer"), TextBox(id="chart")
        self._choices: dict[Select[str], list[tuple[str, str]]] = {}
        self._question: QuestionDoc | None = None  # the one that the answer on show belongs to
        self._basis: object = None
        self._asked_at, self._is_asking = 0.0, False

    def compose(self) -> ComposeResult:
        with Horizontal(id="question"):
            with Grid(id="form") as form:
                form.border_title = "The lift"
                yield from (
                    Label("Gear"),
                    self._gear,
                    self._weight_label,
                    self._weight,
                    Label("From"),
                    self._source,
                )
                yield from (Label("Warp at"), self._angle)
                yield from (Label(part, classes="pose") for part in ("", *POSE_PARTS))
                for end, label in ENDS.items():
                    yield from (Label(label, classes="pose"), *self._poses[end].values())
            yield self._answer
        with VerticalScroll(id="charts", can_focus=False) as charts:
            charts.border_title = "Safe load, in the present tanks and wind"
            yield self._chart

    def opened(self) -> None:
        self._weight.focus()
        self._weight.select_all()
        self._forget_answer()

    def show(self, status: StatusDoc) -> None:
        self._offer(self._gear, [(gear["name"], gear["id"]) for gear in self.link.gear] or [("none", "")])
        self._offer(
            self._source, [(OVER_THE_SIDE, ""), *((name, name) for name in status["aboard"]["movable"])]
        )
        if (label := f"Load, {self.units.weight_unit}") != self._weight_label.content:
            self._weight_label.update(label)
        gear = next((each for each in self.link.gear if each["id"] == self._gear.value), None)
        for widget in self.query(".pose"):
            widget.display = bool(gear and gear["moves"])
        self._angle.placeholder = "worst angle" if gear and gear["is_towed"] else "hangs straight"
        # An answer is only good for the condition that it was worked out in.
        basis = status["assessment"], [(each["id"], each["state"]) for each in status["reasons"]]
        is_due = not self._is_asking and time.monotonic() > self._asked_at + ASK_AGAIN_AFTER
        if (is_new_state := self.is_new_state(status)) and self._question:
            self._show_answer("", [WORKING])
        if gear and (is_new_state or (is_due and basis != self._basis)):
            self._basis = basis
            self._ask()

    def _offer(self, select: Select[str], choices: list[tuple[str, str]]) -> None:
        if choices != self._choices.get(select):
            self._choices[select], chosen = choices, select.value
            select.set_options((Text(words), key) for words, key in choices)
            if any(key == chosen for _, key in choices):
                select.value = chosen

    def _typed(self) -> QuestionDoc:
        def pose(end: End) -> dict[PosePart, str]:
            return {part: field.value.strip() for part, field in self._poses[end].items() if field.display}

        load = with_unit(self._weight.value, self.units.weight_unit)
        if self.units.weight(units.parse(load, units.WEIGHT, self.units.system)) == self.units.weight(0):
            raise InputError(f"{load} is no load to ask about. Type the whole weight.")
        return {
            "gear": str(self._gear.value),
            "load": load,
            "angle": self._angle.value.strip(),
            "picked_from": str(self._source.value),
            "pick_up": pose("pick_up"),
            "set_down": pose("set_down"),
        }

    @on(Input.Changed)
    def _forget_answer(self) -> None:
        self._question = None
        self._show_answer(
            "", _INSTRUCTIONS if self.link.gear or not self.link.is_heard else ["Her file describes no gear."]
        )

    @on(Select.Changed)
    def _choice_changed(self) -> None:
        self._forget_answer()
        self._basis, self._asked_at = None, 0.0
        if self.link.is_heard:
            self.show(self.link.status)

    def on_input_submitted(self) -> None:
        if self._weight.value.strip():
            try:
                self._question = self._typed()
            except InputError as error:
                self._question = None
                self._show_answer("unknown", ["? NO ANSWER", capitalised(error)])
                self.app.bell()
                return
            self._show_answer("", [WORKING])
        self._ask()

    @work(exclusive=True, group="plan")
    async def _ask(self) -> None:
        question, self._is_asking = self._question, True
        usual: QuestionDoc = {"gear": str(self._gear.value), "picked_from": str(self._source.value)}
        try:
            if question:
                plan = await self.link.ask(requests.PLAN, plan=question)
                if question is self._question:
                    answer, *rest = plan_lines(plan, self.units)
                    self._show_answer(plan["state"], [f"{MARKS[plan['state']]} {answer}", *rest])
            self._show_chart(await self.link.ask(requests.CHART, plan=question or usual))
        except LoadcompError as error:
            self._show_answer("unknown", ["? NO ANSWER", capitalised(error)])
        finally:
            self._asked_at, self._is_asking = time.monotonic(), False

    def _show_answer(self, state: str, lines: list[str]) -> None:
        self._answer.set_classes(state)
        first = Text(f" {lines[0]} ", "bold reverse") if state else Text(lines[0])
        self._answer.set_lines(
            [first, *(Text(line, self._answer.colour("foreground")) for line in lines[1:])]
        )
        self.refresh_bindings()

    def _show_chart(self, chart: ChartDoc) -> None:
        for end in ENDS:
            for part, value in (chart[end] or {}).items():
                size = 1.0 if part == "slew" else self.units.length_size
                self._poses[end][part].placeholder = (
                    f"{value / size:.0f}°" if part == "slew" else f"{value / size:.1f}"
                )

        def row(name: str, cells: list[str], style: str = "") -> Text:
            return Text(f"{name:<9}" + "".join(f"{cell:>11}" for cell in cells), style)

        def loads(points: list[AtReachDoc] | list[AtAngleDoc]) -> list[str]:
            return [self.units.weight(point["safe_load_t"], down=True) for point in points]

        lines = []
        if by_reach := chart["by_reach"]:
            reaches = [self.units.length(point["reach_m"], 0.1) for point in next(iter(by_reach.values()))]
            lines += [
                row("Reach", reaches, "bold"),
                *(row(side, loads(points)) for side, points in by_reach.items()),
            ]
        angles = [f"{point['angle_deg']:.0f}°" for point in chart["by_angle"]]
        self._chart.set_lines(
            [*lines, row("Warp at", angles, "bold"), row("Come fast", loads(chart["by_angle"]))]
        )

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return self._question is not None if action == "hook_on" else True

    def action_next_gear(self, step: int) -> None:
        if names := [gear["id"] for gear in self.link.gear]:
            self._gear.value = names[(names.index(str(self._gear.value)) + step) % len(names)]

    async def action_hook_on(self) -> None:
        """Makes the planned lift the live one, at the worst point of its path."""
        if self._question and await self.reporting(self._hook_on(self._question)):
            await self.app.run_action("tab('watch')")

    async def _hook_on(self, question: QuestionDoc) -> None:
        gear, plan = question["gear"], await self.link.ask(requests.PLAN, plan=question)
        entries = [
            entry("load", gear, question["load"]),
            entry("pick", gear, question["picked_from"] or "overboard"),
        ]
        entries += [entry("angle", gear, question["angle"])] * bool(question["angle"])
        for part, value in (plan["worst_pose"] or {}).items():
            size, unit = (1.0, "deg") if part == "slew" else (self.units.length_size, self.units.length_unit)
            entries.append(entry(part, gear, f"{round(value / size, 6):.10g} {unit}"))
        await self.enter(*entries)
