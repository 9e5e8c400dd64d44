"""A key that falls where it means nothing is refused aloud, and so is the figure that was typed after it.

Otherwise that figure's digits would change tabs, and the last of them would be taken as a weight.
"""

import math
from collections.abc import Callable, Container
from dataclasses import dataclass

from textual import events

from loadcomp.tui.replies import Replies

# Keys typed within this many seconds of each other belong together.
ONE_BURST = 1.5
# For this long, a digit that opened a tab may have been meant as the start of a figure.
ONE_SLOW_FIGURE = 15.0
ENTRY_KEYS = frozenset("edhxpoibwtkcguDH")
_ALARM_KEYS = frozenset("as")
_STARTS_NO_UNIT = ENTRY_KEYS - set("tku")
_UNITS = ("lbs", "lt", "kg", "kn", "kt", "tons", "in", "cm", "ft")


@dataclass(frozen=True)
class Place:
    """Where a key would fall, with no dialog open."""

    tab: str
    keys: Container[str]  # those that do something there
    is_in_box: bool


class Strays:
    def __init__(self, replies: Replies, go_to: Callable[[str], None]) -> None:
        self._replies, self._go_to = replies, go_to
        self._last, self._last_at = "", -math.inf
        self._left: str | None = None  # the tab, if the last key was a digit that left it
        self._is_typing = self._has_caps_lock = False
        self._refused = self._advice = ""
        self._bursts = 0

    def without_caps_lock(self, key: events.Key) -> events.Key:
        """For a command. A terminal does not report Caps Lock, but a capital other than D or H shows it."""
        letter = key.character or ""
        if not (letter.isascii() and letter.isalpha()):
            return key
        if letter not in "DH":
            self._has_caps_lock = letter.isupper()
        elif self._has_caps_lock:
            self._replies.warn("Caps Lock is on, so D and H are taken without Shift. Turn it off.")
        if not self._has_caps_lock:
            return key
        small = events.Key(letter.lower(), letter.lower())
        small.time = key.time
        return small

    def admits(self, key: events.Key, place: Place | None) -> bool:
        """There is no place while a dialog is open: it answers for its own keys."""
        typed, pause = (key.character or "") if key.is_printable else "", key.time - self._last_at
        if pause > ONE_BURST:
            if (
                self._left
                and pause < ONE_SLOW_FIGURE
                and _is_of_a_figure(typed)
                and place
                and place.is_in_box
            ):
                self._replies.warn(
                    f'"{self._last}" opened the {place.tab.capitalize()} tab, and is NOT part of this figure.'
                )
            self._last, self._refused, self._left = "", "", None
        is_admitted = place is None or self._admits(key.key, typed, place)
        is_in_box = place is None or place.is_in_box
        self._left = place.tab if place and is_admitted and typed.isdigit() and not is_in_box else None
        self._last, self._last_at = typed if typed.isdigit() or not is_in_box else "", key.time
        self._is_typing = is_admitted and is_in_box and key.key not in ("enter", "up", "down", "tab")
        return is_admitted

    def _admits(self, key: str, typed: str, place: Place) -> bool:
        if self._refused and key in ("enter", "backspace"):
            self._refused *= key != "enter"
            return False
        if self._refused and typed and _goes_on(self._refused, typed):
            self._refuse(self._refused + typed)
            return False
        self._refused = ""
        if advice := typed and self._objection(key, typed, place):
            self._advice, self._bursts = advice, self._bursts + 1
            if self._left and not typed.isalpha():  # that digit was the start of a figure
                self._go_to(self._left)
                typed = self._last + typed
            self._refuse(typed)
        return not advice

    def _objection(self, key: str, typed: str, place: Place) -> str:
        elsewhere = "Esc goes to the main screen, where entries are made."
        if self._left and _is_of_a_figure(typed):
            return "Press E before a load, or L to ask about one. F1 to F7 go to the tabs."
        if place.is_in_box:
            return elsewhere if typed.lower() in _STARTS_NO_UNIT and not self._is_typing else ""
        if typed.isdigit() and self._last == "h":
            return "H uses the same hold again. U undoes that, and Shift+H picks another."
        if typed.isdigit() and (self._last.isdigit() or self._last in ENTRY_KEYS):
            return "The key before it takes no figure. F1 to F7 go to the tabs."
        if key in place.keys or typed in _ALARM_KEYS:
            return ""
        return "? shows the keys." if place.tab == "watch" else elsewhere

    def _refuse(self, keys: str) -> None:
        self._refused = keys
        self._replies.warn(f'"{keys[:20]}" was NOT entered. {self._advice}', about=f"burst {self._bursts}")


def _is_of_a_figure(typed: str) -> bool:
    return typed.isdigit() or typed in (".", ",")


def _goes_on(refused: str, typed: str) -> bool:
    """Whether it is more of the same amount: of its figure, or of the unit after it."""
    if not typed.isalpha():
        return typed.isdigit() or typed in " .,+-%'\""
    so_far = (refused + typed).lower()
    figure = so_far.rstrip("abcdefghijklmnopqrstuvwxyz")
    return figure.rstrip()[-1:].isdigit() and any(unit.startswith(so_far[len(figure) :]) for unit in _UNITS)
