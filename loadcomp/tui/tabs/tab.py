"""What the tabs have in common."""

from collections.abc import Awaitable

from textual.containers import Vertical

from loadcomp.basics.display import Display
from loadcomp.basics.errors import LoadcompError
from loadcomp.basics.text import capitalised
from loadcomp.documents.requests import EntryDoc
from loadcomp.documents.status import StatusDoc
from loadcomp.tui.link import Link
from loadcomp.tui.replies import Replies

WORKING = "Working it out ..."


class Tab(Vertical):
    replies: Replies  # given by the app

    def __init__(self, name: str, link: Link) -> None:
        super().__init__(id=name)
        self.link = link
        self._state_seen = ""

    @property
    def units(self) -> Display:
        return self.link.display

    async def enter(self, *entries: EntryDoc) -> None:
        """As one. What the service remarks of a load, such as that the last was never landed, is a warning."""
        if entries and (notes := (await self.link.enter(*entries))["notes"]):
            is_of_a_load = any(each["kind"] == "load" for each in entries)
            (self.replies.warn if is_of_a_load else self.replies.tell)(" ".join(notes))

    async def reporting(self, request: Awaitable[object]) -> bool:
        """Whether the request went through. If not, the crew is told why."""
        try:
            await request
        except LoadcompError as error:
            self.replies.warn(capitalised(error))
            return False
        return True

    def is_new_state(self, status: StatusDoc) -> bool:
        """Since this was last asked. What was offered in another state must not stand a moment longer."""
        before, self._state_seen = self._state_seen, status["state"]
        return before != self._state_seen

    def show(self, status: StatusDoc) -> None:
        """Called with each new status, while this tab is in front."""

    def opened(self) -> None:
        """Called as the tab comes to the front."""
        first = next((widget for widget in self.query("*") if widget.focusable), self)
        first.focus()
