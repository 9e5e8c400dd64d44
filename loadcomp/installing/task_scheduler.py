"""The service at boot, and the screen at log-on, under Windows' Task Scheduler."""

import ctypes
import getpass
import os
import re
import subprocess
import sys
from pathlib import Path, PureWindowsPath
from xml.sax.saxutils import escape, unescape

from loadcomp.basics.errors import LoadcompError
from loadcomp.installing.manager import Manager, Setup
from loadcomp.system.places import SYSTEM_CONFIG

SERVICE, SCREEN = "loadcomp", "loadcomp-screen"
# By number, since their names are translated.
SYSTEM, ADMINISTRATORS, LOCAL_SERVICE = "S-1-5-18", "S-1-5-32-544", "S-1-5-19"
USERS, EVERYONE, SIGNED_IN = "S-1-5-32-545", "S-1-1-0", "S-1-5-11"

# Left to its defaults, a task runs at low priority, and is ended after three days or on a UPS's battery.
_TASK = """\
<?xml version="1.0" encoding="UTF-16"?>
<Task version="1.2" xmlns="http://schemas.microsoft.com/windows/2004/02/mit/task">
  <RegistrationInfo><Description>{description}</Description></RegistrationInfo>
  <Triggers>{triggers}</Triggers>
  <Principals><Principal id="Author"><UserId>{user}</UserId>{log_on}</Principal></Principals>
  <Settings>
    <MultipleInstancesPolicy>IgnoreNew</MultipleInstancesPolicy>
    <DisallowStartIfOnBatteries>false</DisallowStartIfOnBatteries>
    <StopIfGoingOnBatteries>false</StopIfGoingOnBatteries>
    <StartWhenAvailable>true</StartWhenAvailable>
    <Enabled>{is_enabled}</Enabled>
    <ExecutionTimeLimit>PT0S</ExecutionTimeLimit>
    <Priority>4</Priority>
  </Settings>
  <Actions Context="Author">
    <Exec><Command>"{python}"</Command><Arguments>{arguments}</Arguments></Exec>
  </Actions>
</Task>
"""
# The second brings back a supervisor that has itself been ended. While one runs, it does nothing.
_AT_BOOT_AND_EVERY_MINUTE = (
    "<BootTrigger/><TimeTrigger><Repetition><Interval>PT1M</Interval></Repetition>"
    "<StartBoundary>2000-01-01T00:00:00</StartBoundary></TimeTrigger>"
)


class TaskScheduler(Manager):
    def __init__(self, root: Path | None) -> None:
        super().__init__(root)
        self._home = home = root / "ProgramData" / "loadcomp" if root else SYSTEM_CONFIG.parent
        self.config, self.data, self.backups = home / "config", home / "data", home / "backups"
        self.where_to_look = f'type "{self.data / "service.log"}"'

    def refuse_unless_fit(self) -> None:
        if sys.platform == "win32" and not ctypes.windll.shell32.IsUserAnAdmin():
            raise LoadcompError("installing needs a Command Prompt that is run as administrator.")
        for path in map(PureWindowsPath, (sys.base_prefix, __file__)):
            if path.parts[1:2] == ("Users",) or "WindowsApps" in path.parts:
                raise LoadcompError(
                    f"{path}: belongs to one user, so the service may not read it. "
                    "Install Python for all users, and loadcomp in Program Files."
                )

    def installed(self) -> Setup | None:
        if not self._file(SERVICE).exists():
            return None
        return Setup(
            python=self._read(SERVICE, r'<Command>"(.*)"</Command>'),
            web=self._read(SERVICE, r"--web ([^<]*)"),
            screen=self._read(SCREEN, r"<Enabled>(\w*)") != "false",
            user=self._read(SCREEN, r"<UserId>([^<]*)"),
        )

    def files(self, setup: Setup) -> dict[Path, bytes]:
        serve: list[str | Path] = [self._home / "cache", self.data]
        for name in ("vessel", "condition", "sensors"):
            serve += [f"--{name}", self.config / f"{name}.toml"]
        serve += ["--web", setup.web] * bool(setup.web)
        python, user = escape(setup.python), escape(_crew(setup))
        service = _TASK.format(
            description="loadcomp, the loading computer's watch",
            triggers=_AT_BOOT_AND_EVERY_MINUTE,
            user=LOCAL_SERVICE,
            log_on="",
            is_enabled="true",
            python=python,
            arguments=_arguments("loadcomp.installing.supervisor", *serve),
        )
        screen = _TASK.format(
            description="loadcomp, the wheelhouse screen",
            triggers=f"<LogonTrigger><UserId>{user}</UserId></LogonTrigger>",
            user=user,
            log_on="<LogonType>InteractiveToken</LogonType>",
            is_enabled=str(setup.screen).lower(),
            python=python,
            arguments=_arguments("loadcomp", "watch", "--data", self.data),
        )
        return {self._file(SERVICE): service.encode("utf-16"), self._file(SCREEN): screen.encode("utf-16")}

    def prepare(self, setup: Setup) -> None:
        """Any user may add files under ProgramData, so each folder is cut off from its parent's list."""
        rights = {
            self._home: {f"*{USERS}": "RX", f"*{LOCAL_SERVICE}": "RX"},
            self.config: {f"*{USERS}": "RX", f"*{LOCAL_SERVICE}": "RX"},
            self.data: {f"*{LOCAL_SERVICE}": "F", _crew(setup): "M"},
            self._home / "cache": {f"*{LOCAL_SERVICE}": "M"},
            self.backups: {},
        }
        for folder, others in rights.items():
            folder.mkdir(parents=True, exist_ok=True)
            everyone = {f"*{SYSTEM}": "F", f"*{ADMINISTRATORS}": "F"} | others
            grants = [f"{who}:(OI)(CI){right}" for who, right in everyone.items()]
            strangers = [f"*{who}" for who in (EVERYONE, SIGNED_IN, USERS) if f"*{who}" not in others]
            if self.is_live:
                self.run("icacls", folder, "/setowner", f"*{ADMINISTRATORS}")
                self.run("icacls", folder, "/inheritance:r", "/grant:r", *grants)
                self.run("icacls", folder, "/remove:g", *strangers)

    def stop(self) -> None:
        """The task is never disabled, or a power cut now would leave nothing to start."""
        self.run("schtasks", "/End", "/TN", SERVICE, may_fail=True)

    def start(self) -> None:
        self._register(SERVICE)
        self.run("schtasks", "/Run", "/TN", SERVICE)

    def start_screen(self, is_wanted: bool) -> None:
        self._register(SCREEN)
        if is_wanted:
            self.run("schtasks", "/Run", "/TN", SCREEN, may_fail=True)  # the crew may not be logged on

    def _register(self, task: str) -> None:
        """Whatever still runs under that name is of the version before."""
        self.run("schtasks", "/Create", "/F", "/TN", task, "/XML", self._file(task))
        self.run("schtasks", "/End", "/TN", task, may_fail=True)

    def _file(self, task: str) -> Path:
        return self.config / f"{task}.task.xml"

    def _read(self, task: str, pattern: str) -> str:
        path = self._file(task)
        found = path.exists() and re.search(pattern, path.read_bytes().decode("utf-16", "replace"))
        return unescape(found[1]) if found else ""


def _crew(setup: Setup) -> str:
    domain = os.environ.get("USERDOMAIN")
    return setup.user or (f"{domain}\\{getpass.getuser()}" if domain else getpass.getuser())


def _arguments(module: str, *words: str | Path) -> str:
    return escape(subprocess.list2cmdline(["-P", "-m", module, *words]))
