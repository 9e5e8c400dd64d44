"""Keys typed ahead are all taken, in order, as if each had been typed once the last had done its work.

Left alone, Textual sends each key to whatever has the focus as it arrives. In a burst, that is not yet
the prompt that the key before it opens.
"""

import asyncio
import time
from collections import deque
from collections.abc import Awaitable, Callable
from contextlib import suppress

from textual import events
from textual.app import App
from textual.message_pump import MessagePump
from textual.widgets import Input

from loadcomp.basics.errors import LoadcompError
from loadcomp.tui.link import Link

# Without contact for longer than this, what was typed may no longer be true.
KEPT_FOR = 30.0
RETRY_AFTER = 0.2
LONGEST_ENTRY = 20  # keys
_OPTION_DIGITS = dict(zip("¡™£¢∞§¶•ªº", "1234567890", strict=True))

Typed = events.Key | events.Paste


class Keyboard:
    def __init__(
        self,
        app: App[None],
        link: Link,
        deliver: Callable[[Typed], Awaitable[None]],
        on_dropped: Callable[[int], None],
    ) -> None:
        self._app, self._link, self._deliver, self._on_dropped = app, link, deliver, on_dropped
        self._waiting, self._has_keys = deque[Typed](), asyncio.Event()

    def take(self, typed: Typed) -> None:
        if isinstance(typed, events.Key) and (key := _after_escape(typed)):
            self._waiting += events.Key("escape", None), events.Key(key, key)
        else:
            self._waiting.append(typed)
        self._has_keys.set()

    @property
    def waiting(self) -> int:
        return len(self._waiting)

    @property
    def is_behind(self) -> bool:
        return len(self._waiting) > LONGEST_ENTRY

    async def run(self) -> None:
        while await self._has_keys.wait():
            await self._settle()
            while self._waiting:
                if await self._is_up_to_date(self._waiting[0]):
                    await self._deliver(self._waiting.popleft())
                    await self._settle()
            self._has_keys.clear()

    async def _is_up_to_date(self, typed: Typed) -> bool:
        """A command acts on the service's state of this moment, not on what was last drawn."""
        is_letter = isinstance(typed, events.Key) and (typed.character or "").isalpha()
        is_command = is_letter and not isinstance(self._app.focused, Input)
        if self._link.is_in_contact and not is_command:
            return True
        give_up_at = time.monotonic() + KEPT_FOR
        while time.monotonic() < give_up_at:
            with suppress(LoadcompError, TimeoutError):
                await asyncio.wait_for(self._link.refresh(), give_up_at - time.monotonic())
                return True
            await asyncio.sleep(RETRY_AFTER)
        self._on_dropped(len(self._waiting))
        self._waiting.clear()
        return False

    async def _settle(self) -> None:
        """Follows a key from the focus up to the app, and again for the messages that it caused."""
        path, quiet_rounds = self._path(), 0
        while quiet_rounds < 2:
            for node in path:
                await _has_caught_up(node)
            before, path = path, self._path()
            quiet_rounds = quiet_rounds + 1 if path == before else 0

    def _path(self) -> list[MessagePump]:
        return [*(self._app.focused or self._app.screen).ancestors_with_self]


def _after_escape(key: events.Key) -> str | None:
    """Esc and a quick key after it arrive as one: a letter with Alt, or a digit as a Mac's Option key gives it."""
    return key.character if key.key.startswith("alt+") else _OPTION_DIGITS.get(key.character or "")


async def _has_caught_up(node: MessagePump) -> None:
    """With every message that it has been sent so far; or has closed."""
    reached = asyncio.get_running_loop().create_future()
    if node.call_later(reached.set_result, None):
        while node.is_attached and not reached.done():
            await asyncio.wait([reached], timeout=RETRY_AFTER)
