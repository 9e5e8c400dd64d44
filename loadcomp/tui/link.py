"""The screen's line to the service."""

import asyncio
import time
from contextlib import suppress
from pathlib import Path
from typing import Unpack
from uuid import uuid4

from loadcomp.basics import units
from loadcomp.basics.display import Display
from loadcomp.basics.errors import InputError, LoadcompError
from loadcomp.documents import requests
from loadcomp.documents.answers import DoneDoc
from loadcomp.documents.loading import GearDoc, VesselDoc
from loadcomp.documents.requests import Answer, Arguments, EntryDoc, Request
from loadcomp.documents.status import AlertDoc, StatusDoc, StepDoc
from loadcomp.service import client
from loadcomp.system import channel
from loadcomp.tui.contact import Contact

LONGEST_ANSWER = 2**24
# A question that is given up is still worked on, so to ask again soon only slows a slow service further.
GIVEN_UP_AFTER = 60.0
TOO_LATE = 10.0  # to be shown as her state, unless it is danger
# A bare figure under this many pounds or kilograms may well be meant as tons.
FEW, _TONS = 50, {"lb": "LT", "kg": "t"}
LEAST_PER_CENT = 1


class Link:
    """`vessel` and `status` are the last that were heard. They are there once `is_heard`."""

    vessel: VesselDoc
    status: StatusDoc

    def __init__(self, folder: Path) -> None:
        self.folder, self.is_heard, self.is_in_contact = folder, False, False
        self.contact, self._refreshes, self._newest = Contact(time.monotonic()), 0, 0
        self._is_described = False
        self.display = Display("metric", "t")
        self.name = uuid4().hex  # by which this screen knows its own entries

    async def ask(
        self, request: Request[Answer], timeout: float = 30.0, **arguments: Unpack[Arguments]
    ) -> Answer:
        with client.explaining_silence(self.folder):
            async with asyncio.timeout(timeout):
                reader, writer = await channel.open_streams(self.folder, timeout, LONGEST_ANSWER)
                try:
                    writer.write(client.encode(request, arguments))
                    return client.decode(request, await reader.readline())
                finally:
                    writer.close()

    async def enter(self, *entries: EntryDoc, after: str | None = None) -> DoneDoc:
        """As one step to undo, and only if the last step is `after`. `status` then has them in it."""
        arguments: Arguments = {"entries": list(entries), "screen": self.name}
        if after is not None:
            arguments["after"] = after
        done = await self.ask(requests.ENTER, **arguments)
        with suppress(LoadcompError):  # they were taken, and must not be reported as refused
            await self.refresh()
        return done

    async def refresh(self, at_once: bool = True) -> None:
        self._refreshes = number = self._refreshes + 1
        asked_at = time.monotonic()
        try:
            status = await self.ask(requests.STATUS, timeout=GIVEN_UP_AFTER, at_once=at_once)
        except client.NoWatch:
            self._is_described = False
            raise
        is_danger = status["state"] == "danger"
        if (wait := time.monotonic() - asked_at) > TOO_LATE and not is_danger:
            raise client.NoService(f"The service took {wait:.0f} s to answer. If it stays so, restart it.")
        if not self._is_described or status["vessel_data"] != self.vessel["fingerprint"]:
            self.vessel = await self.ask(requests.DESCRIBE, timeout=GIVEN_UP_AFTER)
            self.display, self._is_described = Display(**self.vessel["display"]), True
        self.is_in_contact = True
        if number > self._newest:  # a slow answer must not replace a later one
            self.status, self.is_heard, self._newest = status, True, number
            self.contact.hear(time.monotonic(), is_danger)

    @property
    def last_step(self) -> str:
        """Its id, or "" if there is none."""
        return self.status["steps"][-1]["id"] if self.status["steps"] else ""

    def who_else(self, step: StepDoc) -> str:
        """Who entered it, unless this screen did."""
        if step["screen"] == self.name:
            return ""
        return step["device"] or ("another screen" if step["screen"] else "the command line")

    @property
    def alerts(self) -> list[AlertDoc]:
        return self.status["alerts"] if self.is_heard else []

    @property
    def gear(self) -> list[GearDoc]:
        return self.vessel["gear"] if self.is_heard else []


def with_unit(typed: str, unit: str) -> str:
    """On the screen a bare number is in the unit that the screen shows.

    Raises InputError, with the question, for one so small that it is likelier tons, or a share of a tank.
    """
    typed = typed.strip()
    if not (unit and units.is_bare(typed)):
        return typed
    amount = f"{typed} {unit}"
    if tons := _TONS.get(unit):
        if 0 < abs(units.parse(amount, units.WEIGHT, "metric")) < FEW * units.WEIGHT.units[unit]:
            raise InputError(f"is that {amount}, or {typed} {tons}? Type the unit after the figure.")
    elif unit == "%" and 0 < (figure := units.parse(typed, units.WEIGHT, "metric")) < LEAST_PER_CENT:
        raise InputError(f'a bare number is per cent. Type {100 * figure:g}, or "{amount}" if you mean that.')
    return amount
