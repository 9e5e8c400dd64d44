"""The screen's line to the service."""

import asyncio
from pathlib import Path
from typing import Any

from loadcomp.basics.display import Display
from loadcomp.basics.documents import Json
from loadcomp.service import client

LONGEST_ANSWER = 2**24


class Link:
    """`vessel` and `status` are the last that were heard; both are empty until the service first answers."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.vessel: Json = {}
        self.status: Json = {}
        self.display = Display("metric", "t")

    async def ask(self, request: str, timeout: float = 30.0, **arguments: Any) -> Json:
        with client.explaining_silence(self.folder), client.socket_address(self.folder) as address:
            async with asyncio.timeout(timeout):
                reader, writer = await asyncio.open_unix_connection(address, limit=LONGEST_ANSWER)
                try:
                    writer.write(client.encode(request, arguments))
                    return client.decode(await reader.readline())
                finally:
                    writer.close()

    async def refresh(self, at_once: bool = True) -> None:
        status = await self.ask("status", timeout=10, at_once=at_once)
        if status["vessel_data"] != self.vessel.get("fingerprint"):
            self.vessel = await self.ask("describe", timeout=10)
            self.display = Display(**self.vessel["display"])
        self.status = status

    def with_unit(self, typed: str, unit: str) -> str:
        """On the screen a bare number is in the unit that the screen shows."""
        typed = typed.strip()
        return (
            f"{typed} {unit}"
            if typed[-1:].isdigit() and not any(map(str.isalpha, typed)) and "'" not in typed
            else typed
        )


def entry(kind: str, target: str, amount: str) -> dict[str, str]:
    return {"kind": kind, "target": target, "amount": amount}
