"""Talks to the service: one line of JSON each way, over the local channel. It imports nothing heavy."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Unpack, cast

from loadcomp.basics.errors import LoadcompError
from loadcomp.documents.requests import Answer, Arguments, Request
from loadcomp.documents.status import NoWatchDoc
from loadcomp.service import last_word
from loadcomp.system import channel


class NoService(LoadcompError):
    """Nothing answers."""


class NoWatch(NoService):
    """The service answers, but only to say why it keeps no watch."""

    def __init__(self, status: NoWatchDoc) -> None:
        super().__init__(status["no_watch"])
        self.status = status


def encode(request: str, arguments: Arguments) -> bytes:
    return json.dumps({"request": request, **arguments}).encode() + b"\n"


def decode(_: Request[Answer], line: bytes) -> Answer:
    answer = json.loads(line)
    if "no_watch" in answer:
        raise NoWatch(answer)
    if "error" in answer:
        raise LoadcompError(answer["error"])
    return cast(Answer, answer)


@contextmanager
def explaining_silence(folder: Path) -> Iterator[None]:
    try:
        yield
    except PermissionError:
        raise NoService(
            f"{folder}: you may not use this service. Join the group that owns the folder."
        ) from None
    except TimeoutError:
        raise NoService(f"{folder}: the service does not answer. If it stays so, restart it.") from None
    except (OSError, ValueError):
        why = last_word.read(folder) or "Start `loadcomp serve`, or check --data."
        raise NoService(f"{folder}: no service answers here. {why}") from None


def ask(
    folder: Path, request: Request[Answer], timeout: float = 30.0, **arguments: Unpack[Arguments]
) -> Answer:
    """The service's answer. Raises NoService if there is none, and LoadcompError if it refuses."""
    with explaining_silence(folder), channel.connect(folder, timeout) as connection:
        connection.sendall(encode(request, arguments))
        with connection.makefile("rb") as stream:
            return decode(request, stream.readline())
