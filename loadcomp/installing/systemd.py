"""The service and the console screen under systemd."""

import os
import re
import shutil
import stat
import sys
from pathlib import Path

from loadcomp.basics.errors import LoadcompError
from loadcomp.installing.manager import Manager, Setup
from loadcomp.system.places import bundled

SERVICE, SCREEN = "loadcomp.service", "loadcomp-screen.service"
# The units as shipped name this command; they are installed with the Python that is running.
SHIPPED_COMMAND = "/opt/loadcomp/bin/loadcomp"
PLACES = {
    SERVICE: f"etc/systemd/system/{SERVICE}",
    SCREEN: f"etc/systemd/system/{SCREEN}",
    "loadcomp.sysusers": "etc/sysusers.d/loadcomp.conf",
    "60-loadcomp.rules": "etc/loadcomp/60-loadcomp.rules.example",
}


class Systemd(Manager):
    where_to_look = "journalctl -u loadcomp"

    def __init__(self, root: Path | None) -> None:
        super().__init__(root)
        self._root = root = root or Path("/")
        self.config, self.data = root / "etc/loadcomp", root / "var/lib/loadcomp"
        self.backups = root / "var/backups/loadcomp"
        self._screen_link = root / "etc/systemd/system/multi-user.target.wants" / SCREEN

    def refuse_unless_fit(self) -> None:
        if not Path("/run/systemd/system").is_dir() or not shutil.which("systemctl"):
            raise LoadcompError("systemd is not running here. To see the files, add: --root some-folder")
        if not os.access("/etc/systemd/system", os.W_OK):
            raise LoadcompError("installing needs root. Run it again with sudo.")
        for path in (Path(sys.executable).resolve(), Path(__file__).resolve()):
            if path.parts[1] in ("home", "root", "tmp"):
                raise LoadcompError(
                    f"{path}: the service may not read {Path(*path.parts[:2])}. Install loadcomp in /opt."
                )
            if closed := [each for each in path.parents if not each.stat().st_mode & stat.S_IXOTH]:
                raise LoadcompError(
                    f"{closed[-1]}: the service may not read it. Mend it with: chmod -R a+rX {closed[-1]}"
                )

    def installed(self) -> Setup | None:
        if not (unit := self._root / PLACES[SERVICE]).exists():
            return None
        text = unit.read_text("utf-8", "replace").replace("\\\n", " ")
        python = re.search(r'(?m)^ExecStart="?([^"\s]+)', text)
        web = re.search(r"""(?m)^ExecStart=.* --web[ =]+["']?([^"'\s]+)""", text)
        return Setup(python[1] if python else "", web[1] if web else "", self._screen_link.is_symlink())

    def files(self, setup: Setup) -> dict[Path, bytes]:
        texts = {name: (bundled("systemd") / name).read_text("utf-8") for name in PLACES}
        if setup.web:
            texts[SERVICE] = re.sub(r"(?m)^ExecStart=.*", rf"\g<0> --web {setup.web}", texts[SERVICE])
        command = f'"{setup.python}" -m loadcomp'
        return {
            self._root / PLACES[name]: text.replace(SHIPPED_COMMAND, command).encode()
            for name, text in texts.items()
        }

    def prepare(self, setup: Setup) -> None:
        # Enabled early, or a first installation that is cut short would pass for one with --no-screen.
        if self.is_live and setup.screen and not self._screen_link.is_symlink() and not self.installed():
            self._screen_link.parent.mkdir(exist_ok=True)
            self._screen_link.symlink_to(self._root / PLACES[SCREEN])
        # Version 0.1 wrote her files with root's umask, which may have shut the service out.
        for path in (self.config, *self.config.rglob("*")):
            if path.exists() and (status := path.stat()).st_gid == 0:
                path.chmod(status.st_mode | (0o055 if path.is_dir() else 0o044))

    def stop(self) -> None:
        self.run("systemctl", "stop", SERVICE, may_fail=True)

    def start(self) -> None:
        self.run("systemd-sysusers")
        self.run("systemctl", "daemon-reload")
        if (setup := self.installed()) and f"path={setup.python} " not in self._property("ExecStart"):
            raise LoadcompError(
                f"a drop-in overrides the service's command. Remove it with: systemctl revert {SERVICE}"
            )
        self.run("systemctl", "enable", SERVICE)
        self.run("systemctl", "restart", "--no-block", SERVICE)

    def start_screen(self, is_wanted: bool) -> None:
        if is_wanted:
            self.run("systemctl", "enable", SCREEN)
            self.run("systemctl", "restart", "--no-block", SCREEN)
        else:
            self.run("systemctl", "disable", "--now", SCREEN)

    def has_failed(self) -> bool:
        return self._property("SubState") == "auto-restart"

    def _property(self, name: str) -> str:
        return self.run("systemctl", "show", "--value", "--property", name, SERVICE).strip()
