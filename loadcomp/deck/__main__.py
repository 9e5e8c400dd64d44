"""The web server's process. `DeckProcess` starts it with the data folder, the host and the port."""

import asyncio
import gc
import logging
import os
import signal
import sys
import threading
from pathlib import Path

from aiohttp import web

from loadcomp.deck.connections import Connections
from loadcomp.deck.feed import Feed
from loadcomp.deck.guard import Guard
from loadcomp.deck.routes import Routes

LARGEST_BODY = 16_384


async def _serve(folder: Path, host: str, port: int) -> None:
    feed, connections = Feed(folder), Connections()
    guard = Guard(folder, host, connections)
    app = web.Application(middlewares=[guard.check], client_max_size=LARGEST_BODY)
    app.add_routes(Routes(folder, feed).table())
    # aiohttp logs a malformed request with its text, which could hold a token, and as often as it is sent.
    logging.getLogger("aiohttp").setLevel(logging.CRITICAL)
    runner = web.AppRunner(app, access_log=None, auto_decompress=False, max_headers=64)
    await runner.setup()
    try:
        await web.TCPSite(runner, host, port).start()
    except (OSError, UnicodeError) as error:
        print(error, flush=True)
        return
    print(runner.addresses[0][1], flush=True)
    gc.freeze()  # a full collection would hold up a frame
    assert runner.server
    await asyncio.gather(feed.run(), connections.sweep(runner.server))


def _end_with_the_service() -> None:
    while os.read(sys.stdin.fileno(), 1):
        pass
    os._exit(0)


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the service, which then ends this
    threading.Thread(target=_end_with_the_service, daemon=True).start()
    # Windows' usual loop stops listening for good if a device drops its connection as it is accepted.
    with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as loop:
        loop.run(_serve(Path(sys.argv[1]), sys.argv[2], int(sys.argv[3])))
