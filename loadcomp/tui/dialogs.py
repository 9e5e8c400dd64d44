"""Questions for the crew. They leave the banner in view, and F9 still acknowledges."""

from collections.abc import Awaitable, Callable, Mapping, Sequence
from typing import ClassVar, NamedTuple

from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.screen import ModalScreen
from textual.widgets import Button, Input, Label, OptionList, Static
from textual.widgets.option_list import Option

from loadcomp.basics.errors import LoadcompError
from loadcomp.basics.text import capitalised
from loadcomp.tui.palettes import BAD

Use = Callable[[str], Awaitable[object]]


class Dialog(ModalScreen[None]):
    """It closes once its answer is taken. A refusal is shown in place, and what was typed is kept.

    An answer may lead to another dialog, which then takes this one's place.
    """

    BINDINGS: ClassVar[list[BindingType]] = [("escape", "dismiss", "Cancel")]

    def __init__(self, title: str, hint: str, use: Use | None) -> None:
        super().__init__()
        self._use, self._is_answered, self._strays = use, False, ""
        self._box = Vertical(id="dialog")
        self._box.border_title = Text(title)
        self._hint = Static(hint, markup=False, id="hint")
        self.objection = ""  # to open with

    def on_mount(self) -> None:
        if self.objection:
            self._refuse(self.objection)

    async def answer(self, text: str = "") -> None:
        if self._is_answered or self._strays:
            return
        try:
            following = await self._use(text) if self._use else None
        except LoadcompError as error:
            self._refuse(capitalised(error))
            return
        self._is_answered = True
        self.dismiss()
        if isinstance(following, Dialog):
            self.app.push_screen(following)

    def _refuse(self, why: str) -> None:
        self._hint.update(f"{BAD} {why}")
        self._hint.add_class("refused")
        self.app.bell()

    async def press(self, character: str) -> None:
        """Keys meant for the main screen must not vanish here, and the Enter after them is no answer."""
        self._strays += character
        self._refuse(f'"{self._strays[:40]}" was NOT entered. Press Esc, and type it again.')

    async def on_key(self, event: events.Key) -> None:
        if event.character and event.is_printable and event.key != "a":  # which acknowledges
            event.stop()  # or, once it has closed this, it would act on the screen behind as well
            await self.press(event.character)

    async def on_button_pressed(self, event: Button.Pressed) -> None:
        if event.button.id == "cancel":
            self.dismiss()
        else:
            await self.answer(event.button.name or self.typed)

    @property
    def typed(self) -> str:
        return ""

    def buttons(self, enter: str = "OK", shortcuts: Sequence[str] = ()) -> Horizontal:
        return Horizontal(
            *(_button(f"Enter: {words}", id="ok") for words in filter(None, [enter])),
            _button("Esc: cancel" if self._use else "Esc: close", id="cancel"),
            *(_button(word, name=word) for word in shortcuts),
        )


def _button(words: str, id: str | None = None, name: str | None = None) -> Button:
    """For the mouse. Each has a key or a word of its own, so a click leaves the focus where the typing is."""
    button = Button(Text(words), id=id, name=name, compact=True)
    button.can_focus = False
    return button


class Prompt(Dialog):
    def __init__(
        self, title: str, hint: str, use: Use, value: str = "", shortcuts: tuple[str, ...] = ()
    ) -> None:
        """`shortcuts` are common answers, offered as buttons."""
        super().__init__(title, hint, use)
        self._input, self._shortcuts = Input(value, compact=True, max_length=150), shortcuts

    def compose(self) -> ComposeResult:
        with self._box:
            yield from (self._input, self._hint, self.buttons(shortcuts=self._shortcuts))

    @property
    def typed(self) -> str:
        return self._input.value

    async def on_input_submitted(self) -> None:
        await self.answer(self.typed)


class Blank(NamedTuple):
    """One line of a form."""

    name: str
    now: str


class Form(Dialog):
    """Several figures that are entered as one. `use` is given what was typed in each blank."""

    AUTO_FOCUS = "Input"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down", "app.focus_next"),
        Binding("up", "app.focus_previous"),
    ]

    def __init__(
        self, title: str, hint: str, blanks: Sequence[Blank], use: Callable[[list[str]], Awaitable[object]]
    ) -> None:
        self._blanks, self._inputs = (
            blanks,
            [Input(placeholder="as it is", compact=True, max_length=40) for _ in blanks],
        )
        super().__init__(title, hint, lambda _: use([each.value.strip() for each in self._inputs]))

    def compose(self) -> ComposeResult:
        with self._box:
            with VerticalScroll(id="listing", can_focus=False):
                for blank, field in zip(self._blanks, self._inputs, strict=True):
                    yield Horizontal(Label(Text(blank.name)), Label(Text(blank.now), classes="now"), field)
            yield from (self._hint, self.buttons())

    async def on_input_submitted(self, event: Input.Submitted) -> None:
        if event.input is self._inputs[-1]:
            await self.answer()
        else:
            self.focus_next()


class Choice(Dialog):
    def __init__(self, title: str, options: Mapping[str, str], use: Use) -> None:
        """`options` maps each answer to the words shown for it."""
        super().__init__(title, "Press its number, or choose with ↑ ↓ and Enter.", use)
        self._options, self._by_number = options, dict(zip("123456789", options, strict=False))

    def compose(self) -> ComposeResult:
        lines = (
            Option(Text(f"{number if number < 10 else ' '}  {words}"), id=key)
            for number, (key, words) in enumerate(self._options.items(), start=1)
        )
        with self._box:
            yield from (OptionList(*lines, compact=True), self._hint, self.buttons(enter=""))

    async def press(self, character: str) -> None:
        if character in self._by_number and not self._strays:
            await self.answer(self._by_number[character])
        else:
            await super().press(character)

    async def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        await self.answer(event.option.id or "")


class Confirmation(Dialog):
    """Something to read, and to agree to with Enter."""

    def __init__(self, title: str, lines: Sequence[str], hint: str, enter: str, use: Use | None) -> None:
        super().__init__(title, hint, use)
        self._lines, self._enter = lines, enter

    def compose(self) -> ComposeResult:
        with self._box:
            with VerticalScroll(id="listing"):
                yield Static("\n".join(self._lines), markup=False)
            yield from (self._hint, self.buttons(self._enter))

    async def key_enter(self, event: events.Key) -> None:
        event.stop()
        await self.answer()


class Notice(Confirmation):
    """It stays until it has been read."""

    def __init__(self, title: str, lines: Sequence[str]) -> None:
        super().__init__(title, lines, "", "", None)
