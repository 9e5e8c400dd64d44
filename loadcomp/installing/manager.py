"""What the installer needs from whatever starts the service at boot."""

import subprocess
from abc import ABC, abstractmethod
from pathlib import Path
from typing import NamedTuple

from loadcomp.basics.errors import LoadcompError


class Setup(NamedTuple):
    """How the service is started. An upgrade changes only `python`."""

    python: str
    web: str = ""
    screen: bool = True
    user: str = ""  # the crew's account, on Windows


class Manager(ABC):
    """With a `root`, files go under that folder, and nothing is started or stopped."""

    config: Path
    data: Path
    backups: Path
    where_to_look: str  # for why the service failed

    def __init__(self, root: Path | None) -> None:
        self.is_live = root is None

    @abstractmethod
    def refuse_unless_fit(self) -> None:
        """Raises LoadcompError if this computer, this user or this copy of loadcomp will not do."""

    @abstractmethod
    def installed(self) -> Setup | None: ...

    @abstractmethod
    def files(self, setup: Setup) -> dict[Path, bytes]:
        """They name the Python of one version, so writing them is what changes the version."""

    @abstractmethod
    def prepare(self, setup: Setup) -> None:
        """Makes the service's user and folders, without disturbing a service that runs."""

    @abstractmethod
    def stop(self) -> None: ...

    @abstractmethod
    def start(self) -> None:
        """As the files now say, and at every boot. It does not wait."""

    @abstractmethod
    def start_screen(self, is_wanted: bool) -> None: ...

    def has_failed(self) -> bool:
        """True only if that is known."""
        return False

    def run(self, *command: str | Path, may_fail: bool = False) -> str:
        try:
            done = subprocess.run(command, capture_output=True, text=True, errors="replace")
        except OSError as error:
            raise LoadcompError(f"{command[0]}: cannot be run ({error.strerror}).") from None
        if done.returncode and not may_fail:
            said = " ".join((done.stderr or done.stdout).split())
            raise LoadcompError(f"`{' '.join(map(str, command))}` failed: {said}")
        return done.stdout
