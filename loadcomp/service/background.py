"""Slow work that must never delay a warning."""

import logging
import threading
from collections.abc import Callable
from typing import Generic, TypeVar

_log = logging.getLogger(__name__)
# What raises an alarm also raises a question here. The screens fetch the alarm before this work competes with them.
HEAD_START = 0.2
_Question = TypeVar("_Question")
_Answer = TypeVar("_Answer")


class Background(Generic[_Question, _Answer]):
    """Answers the newest question on its own thread, resting in between. Older ones are dropped, not queued."""

    def __init__(self, name: str, work: Callable[[_Question], _Answer], rest: float) -> None:
        self.latest: tuple[_Question, _Answer] | None = None
        self._work, self._rest = work, rest
        self._question: _Question | None = None
        self._asked, self._stopping = threading.Event(), threading.Event()
        self._answered = threading.Condition()
        threading.Thread(target=self._run, name=name, daemon=True).start()

    def ask(self, question: _Question, wait: float = 0.0) -> None:
        """It waits for the answer, for that many seconds at most."""
        if question != self._question:
            self._question = question
            self._asked.set()
        if wait:
            with self._answered:
                self._answered.wait_for(lambda: (latest := self.latest) and latest[0] == question, wait)

    def stop(self) -> None:
        self._stopping.set()
        self._asked.set()

    def _run(self) -> None:
        while self._asked.wait() and not self._stopping.wait(HEAD_START):
            self._asked.clear()
            if (question := self._question) is not None:
                try:
                    self.latest = question, self._work(question)
                except Exception:  # better no answer than an old one
                    self.latest = None
                    if not self._stopping.is_set():  # a process that is ending can start no helper thread
                        _log.exception("%s failed", threading.current_thread().name)
                with self._answered:
                    self._answered.notify_all()
            self._stopping.wait(self._rest)
