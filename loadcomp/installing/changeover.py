"""Changes the running service for another version or other files, and changes back if that keeps no watch.

A power cut must leave something that starts. So on the way there the files that name the version are written
before the logbook is migrated, and on the way back the logbook is restored before they are.
"""

import time
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from itertools import groupby
from pathlib import Path

from loadcomp.basics.errors import LoadcompError
from loadcomp.documents import requests
from loadcomp.installing import backups
from loadcomp.installing.backups import EntryRow
from loadcomp.installing.durable import write_whole
from loadcomp.installing.manager import Manager
from loadcomp.installing.progress import say
from loadcomp.installing.trial import await_watch
from loadcomp.service.client import ask
from loadcomp.system.lock import LOCK_NAME, sole_use_of

STEADY_FOR = 5.0
STOP_PATIENCE = 10


class Changeover:
    def __init__(self, manager: Manager, backup: Path | None, patience: float) -> None:
        """`backup` is None if she has no logbook yet."""
        self._manager, self._backup, self._patience = manager, backup, patience
        self._may_have_written = False

    def make(self, files: Mapping[Path, bytes]) -> None:
        before = {path: path.read_bytes() if path.exists() else None for path in files}
        has_a_way_back = self._manager.installed() is not None
        try:
            with self._stopped():
                if self._backup:  # again, for what was entered since the first copy
                    backups.back_up(self._manager.data, self._backup)
                write_whole(files)
            self._may_have_written = True
            self._start()
        except (Exception, KeyboardInterrupt) as error:
            cause = f"{str(error) or 'Interrupted.'}\nSee more with: {self._manager.where_to_look}"
            outcome = self._go_back(before) if has_a_way_back else "NO WATCH IS BEING KEPT."
            raise LoadcompError(f"{cause}\n{outcome}") from None

    @contextmanager
    def _stopped(self) -> Iterator[None]:
        """The lock shows that it has really gone, and that no service was started by hand."""
        self._manager.stop()
        with ExitStack() as held:
            if (self._manager.data / LOCK_NAME).exists():  # one that we made would not be the service's own
                for _ in range(STOP_PATIENCE):
                    with suppress(LoadcompError):
                        held.enter_context(sole_use_of(self._manager.data))
                        break
                    time.sleep(1)
                else:
                    raise LoadcompError(f"{self._manager.data}: another service is using it. Stop that one.")
            yield
            self._manager.stop()  # Task Scheduler may have started it again meanwhile

    def _start(self) -> None:
        self._manager.start()
        await_watch(self._manager.data, self._manager.has_failed, self._patience, STEADY_FOR)

    def _go_back(self, before: Mapping[Path, bytes | None]) -> str:
        say("It failed. Putting back what was there.")
        data, entries = self._manager.data, []
        try:
            self._manager.stop()
            if self._backup and self._may_have_written:
                with self._stopped():
                    entries = backups.entries_since(self._backup, data)
                    with suppress(LoadcompError, OSError):  # it may be what failed
                        backups.back_up(data, self._backup / "failed")
                    backups.restore(self._backup, data)
            write_whole(
                {path: old for path, old in before.items() if old is not None and path.read_bytes() != old}
            )
            for path in (path for path, old in before.items() if old is None):
                path.unlink(missing_ok=True)
            self._start()
        except (LoadcompError, OSError) as error:
            with suppress(LoadcompError):
                self._manager.start()  # so that it goes on trying
            outcome = f"What was there before could not be put back either ({error}). NO WATCH IS BEING KEPT."
        else:
            outcome = "What was there before has been put back, and is keeping watch."
            entries = _enter_again(data, entries)
        return "\n".join(
            [outcome, *(f"ENTER THIS AGAIN: {' '.join(filter(None, row[2:]))}" for row in entries)]
        )


def _enter_again(data: Path, entries: list[EntryRow]) -> list[EntryRow]:
    """What the crew told the version that failed. Gives back the first that is refused, and all after it."""
    done = 0
    with suppress(LoadcompError):
        for _, together in groupby(entries, lambda row: row[1]):
            made = [requests.entry(*row[2:]) for row in together]
            if made[0]["kind"] == "undo":
                ask(data, requests.UNDO)
            elif made[0]["kind"] == "save":
                ask(data, requests.SAVE, name=made[0]["target"])
            else:
                ask(data, requests.ENTER, entries=made)
            done += len(made)
    return entries[done:]
