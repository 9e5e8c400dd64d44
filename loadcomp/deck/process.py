"""Keeps the web server running in a process of its own, where nothing that a client does can hold up the watch."""

import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import Self

from loadcomp.deck import address

RESTART_AFTER, LONGEST_RESTART = 1.0, 15.0
START_PATIENCE = 20.0


class DeckProcess:
    """With no address it does nothing. If it cannot listen it goes on trying: her network may come up later."""

    def __init__(self, folder: Path, web: str | None) -> None:
        self._folder, self._address = folder.absolute(), None if web is None else address.parse(web)
        self._tried, self._stopping = threading.Event(), threading.Event()
        self._server: subprocess.Popen[str] | None = None
        self._starting, self._is_announced = threading.Lock(), False

    def __enter__(self) -> Self:
        if self._address:
            threading.Thread(
                target=self._keep_running, args=(self._address,), name="deck", daemon=True
            ).start()
        return self

    def __exit__(self, *_: object) -> None:
        with self._starting:
            self._stopping.set()
        if self._server:
            self._server.kill()
            self._server.wait()
        if self._is_announced:
            self._note_url("")

    def announce(self) -> str | None:
        """The page's URL, which is noted for `loadcomp pair`. Call it once the data folder is ours."""
        if self._address:
            self._tried.wait(START_PATIENCE)
        url, self._is_announced = self._address.url if self._address else None, True
        self._note_url(url or "")
        return url

    def _note_url(self, url: str) -> None:
        path = self._folder / address.URL_FILE
        with suppress(OSError):  # a full disk must not end the watch
            path.unlink(missing_ok=True)
            if url:
                path.write_text(url, "utf-8")

    def _keep_running(self, where: address.Address) -> None:
        pause, last_fault = RESTART_AFTER, ""
        while not self._stopping.is_set():
            try:
                said = self._start(where)
            except OSError as error:
                said = str(error)
            if said.isdigit():
                self._address = where = where._replace(port=int(said))
                pause, last_fault = RESTART_AFTER, ""
            elif said != last_fault and not self._stopping.is_set():
                print(
                    f"--web {where.host}:{where.port}: the deck page cannot be served ({said}). "
                    "The watch goes on, and this is tried again. Check the address, or choose another port.",
                    file=sys.stderr,
                )
                last_fault = said
            self._tried.set()
            if server := self._server:
                server.wait()
                server.communicate()  # closes its pipes
            self._stopping.wait(pause)
            pause = min(2 * pause, LONGEST_RESTART)

    def _start(self, where: address.Address) -> str:
        """The server's first line: its port, or why it has none. It ends when its input closes, as when we die."""
        command = [sys.executable, "-m", "loadcomp.deck", str(self._folder), where.host, str(where.port)]
        with self._starting:
            self._server = None
            if self._stopping.is_set():
                return ""
            self._server = server = subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                text=True,
                errors="replace",
                cwd=Path(__file__).parents[2],
            )
        return (server.stdout.readline().strip() if server.stdout else "") or "it ended as it started"
