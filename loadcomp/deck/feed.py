"""Asks the service for her status once, however many pages are open, and hands each the same bytes.

A page asks for each frame in turn. So nothing queues up for a slow one, and it can tell by its own clock how
old a frame may be: hardly older than its request.
"""

import asyncio
import json
import math
import time
from pathlib import Path
from typing import NamedTuple

from loadcomp.basics.errors import LoadcompError
from loadcomp.deck import view
from loadcomp.deck.swing_feed import SwingFeed
from loadcomp.documents import requests
from loadcomp.documents.deck import DeckDoc
from loadcomp.documents.loading import VesselDoc
from loadcomp.documents.status import NoWatchDoc
from loadcomp.service.client import NoService, NoWatch, ask

REST = 0.025
# A frame is sent again this often when nothing has changed. None is handed out once it is older than FRESH_FOR.
HEARTBEAT, FRESH_FOR = 0.25, 0.4
PATIENCE = 2.0
IDLE_AFTER = 3.0


class Frame(NamedTuple):
    serial: str
    asked_at: float
    body: bytes
    late: float = 0.0  # a stalled watch still answers, with old figures


class Feed:
    def __init__(self, folder: Path) -> None:
        self._folder, self._frame = folder, Frame("", -math.inf, b"")
        self._vessel: VesselDoc | None = None
        self._news: object = None
        self._no_watch: NoWatchDoc | None = None
        self._published, self._wanted = asyncio.Condition(), asyncio.Event()
        self._wanted_at, self._swing = -math.inf, SwingFeed(folder)

    async def after(self, serial: str | None) -> Frame:
        """A fresh frame, other than the one that the page has."""
        self._wanted_at = now = time.monotonic()
        self._wanted.set()
        try:
            async with asyncio.timeout(PATIENCE), self._published:
                await self._published.wait_for(
                    lambda: self._frame.serial != serial and self._frame.asked_at > now - FRESH_FOR
                )
        except TimeoutError:
            raise NoWatch(self._no_watch) if self._no_watch else NoService from None
        return self._frame

    async def run(self) -> None:
        while await self._wanted.wait():
            asked_at = time.monotonic()
            try:
                (doc, late), self._no_watch = await self._fetch(), None
            except LoadcompError as error:  # then there is no frame, and every page says so
                self._no_watch = error.status if isinstance(error, NoWatch) else None
            else:
                news = {**doc, "heel": None}  # she never stops rolling, so her heel waits for the heartbeat
                if news != self._news or asked_at - self._frame.asked_at >= HEARTBEAT:
                    self._news, body = news, json.dumps(doc, separators=(",", ":")).encode()
                    async with self._published:
                        self._frame = Frame(f"{asked_at:.3f}", asked_at, body, late)
                        self._published.notify_all()
            if time.monotonic() - self._wanted_at > IDLE_AFTER:
                self._wanted.clear()
            await asyncio.sleep(REST)

    async def _fetch(self) -> tuple[DeckDoc, float]:
        status = await asyncio.to_thread(lambda: ask(self._folder, requests.STATUS, PATIENCE, at_once=True))
        if self._vessel is None or self._vessel["fingerprint"] != status["vessel_data"]:
            self._vessel = await asyncio.to_thread(lambda: ask(self._folder, requests.DESCRIBE, PATIENCE))
        return view.deck_doc(
            self._vessel, status, self._swing.latest(view.most_urgent_first(status))
        ), status["late_s"]
