"""What the web server answers. The guard has already admitted each request."""

import asyncio
import json
import time
from pathlib import Path
from typing import TypeVar
from urllib.parse import quote

from aiohttp import web
from pydantic import BaseModel, ConfigDict, Field, ValidationError

from loadcomp.basics.display import Display
from loadcomp.basics.errors import InputError
from loadcomp.deck.feed import Feed
from loadcomp.deck.guard import DEVICE
from loadcomp.deck.pacing import Lane, RateLimit
from loadcomp.documents import requests
from loadcomp.documents.deck import LiftAnswerDoc
from loadcomp.report.status_text import plan_lines
from loadcomp.service.client import NoWatch, ask

PAGE = Path(__file__).with_name("page")
BODY_PATIENCE, SERVICE_PATIENCE = 5.0, 10.0
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}


class _Body(BaseModel):
    model_config = ConfigDict(coerce_numbers_to_str=True, str_max_length=200)


class _Entry(_Body):
    kind: str
    target: str = ""
    amount: str = ""


class _Entries(_Body):
    entries: list[_Entry] = Field(min_length=1, max_length=100)


class _Lift(_Body):
    gear: str
    load: str


_Read = TypeVar("_Read", bound=_Body)


class Routes:
    def __init__(self, folder: Path, feed: Feed) -> None:
        self._folder, self._feed = folder, feed
        self._files = {path.name: path.read_bytes() for path in PAGE.iterdir() if path.suffix in _TYPES}
        # Apart, so that a horn is never left sounding behind somebody's questions.
        self._statuses, self._questions = Lane(share=0.2), Lane(share=0.4)
        self._entries, self._acknowledgements = Lane(share=0.5), Lane(share=0.1)
        self._posts = RateLimit(5, burst=60)
        self._status_asked_at, self._status_text = 0.0, ""

    def table(self) -> list[web.RouteDef]:
        return [
            web.get("/{file:[a-z.]*}", self._file),
            web.get("/api/deck", self._frame),
            web.get("/api/status", self._status),
            web.post("/api/lift", self._lift),
            web.post("/api/entries", self._enter),
            web.post("/api/acknowledge", self._acknowledge),
        ]

    async def _file(self, request: web.Request) -> web.Response:
        if (name := request.match_info["file"] or "index.html") not in self._files:
            raise web.HTTPNotFound
        return web.Response(body=self._files[name], content_type=_TYPES[Path(name).suffix], charset="utf-8")

    async def _frame(self, request: web.Request) -> web.Response:
        frame, device = await self._feed.after(request.query.get("after")), request[DEVICE]
        headers = {"Deck-Frame": frame.serial, "Deck-Role": device.role, "Deck-Device": quote(device.name)}
        headers["Deck-Late"] = str(frame.late)
        return web.Response(body=frame.body, content_type="application/json", headers=headers)

    async def _status(self, _: web.Request) -> web.Response:
        """Those who wait together share one answer, but none gets one from before it asked."""
        arrived = time.monotonic()

        def fetch() -> str:
            if self._status_asked_at <= arrived:
                now = time.monotonic()
                try:
                    self._status_text = json.dumps(ask(self._folder, requests.STATUS, SERVICE_PATIENCE))
                except NoWatch as no_watch:
                    self._status_text = json.dumps(no_watch.status)
                self._status_asked_at = now
            return self._status_text

        return web.json_response(text=await self._statuses.run(fetch))

    async def _lift(self, request: web.Request) -> web.Response:
        self._posts.spend(request[DEVICE].name)
        lift = await _read(request, _Lift)

        def answer() -> LiftAnswerDoc:
            display = Display(**ask(self._folder, requests.DESCRIBE, SERVICE_PATIENCE)["display"])
            plan = ask(
                self._folder, requests.PLAN, SERVICE_PATIENCE, plan={"gear": lift.gear, "load": lift.load}
            )
            return {"state": plan["state"], "lines": plan_lines(plan, display)}

        return web.json_response(await self._questions.run(answer))

    async def _enter(self, request: web.Request) -> web.Response:
        device, body = self._crew(request), await _read(request, _Entries)
        entries = [requests.entry(each.kind, each.target, each.amount) for each in body.entries]
        done = await self._entries.run(
            lambda: ask(self._folder, requests.ENTER, SERVICE_PATIENCE, entries=entries, device=device)
        )
        return web.json_response(done)

    async def _acknowledge(self, request: web.Request) -> web.Response:
        device = self._crew(request)
        done = await self._acknowledgements.run(
            lambda: ask(self._folder, requests.ACKNOWLEDGE, SERVICE_PATIENCE, device=device)
        )
        return web.json_response(done)

    def _crew(self, request: web.Request) -> str:
        """The device's name, if it may change things."""
        device = request[DEVICE]
        if device.role != "crew":
            raise web.HTTPForbidden(reason="This device is view-only. Pair it again as crew.")
        self._posts.spend(device.name)
        return device.name


async def _read(request: web.Request, shape: type[_Read]) -> _Read:
    try:
        async with asyncio.timeout(BODY_PATIENCE):
            return shape.model_validate_json(await request.read())
    except (TimeoutError, ConnectionError, web.RequestPayloadError):
        raise web.HTTPRequestTimeout(reason="The request did not arrive whole. Nothing was done.") from None
    except ValidationError as error:
        fault = error.errors()[0]
        raise InputError(
            f"the request's {'.'.join(map(str, fault['loc'])) or 'body'}: {fault['msg']}."
        ) from None
