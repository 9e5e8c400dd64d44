"""The computers that a stick can be made for."""

from typing import NamedTuple

OLDEST_GLIBC = 28  # 2.28: Debian 10, Ubuntu 20.04 and RHEL 8 have it or better


class Target(NamedTuple):
    system: str  # as platform.system() gives it
    machine: str  # as platform.machine() gives it
    platform: str  # as sysconfig.get_platform() gives it, which also tells a 32-bit Python

    @property
    def wheel_tags(self) -> list[str]:
        """pip does not take a newer tag to stand for the older ones too."""
        if self.system == "Windows":
            return ["win_amd64"]
        numbered = [f"manylinux_2_{minor}_{self.machine}" for minor in range(OLDEST_GLIBC, 4, -1)]
        return [*numbered, f"manylinux2014_{self.machine}"]

    def markers(self, python: str) -> dict[str, str]:
        """What a dependency's conditions are judged by. pip would judge them by the computer ashore."""
        is_windows = self.system == "Windows"
        return {
            "os_name": "nt" if is_windows else "posix",
            "sys_platform": "win32" if is_windows else "linux",
            "platform_system": self.system,
            "platform_machine": self.machine,
            "platform_release": "",
            "platform_version": "",
            "platform_python_implementation": "CPython",
            "implementation_name": "cpython",
            "implementation_version": f"{python}.0",
            "python_version": python,
            "python_full_version": f"{python}.0",
        }


TARGETS = {
    "linux-x86_64": Target("Linux", "x86_64", "linux-x86_64"),
    "raspberry-pi": Target("Linux", "aarch64", "linux-aarch64"),
    "windows": Target("Windows", "AMD64", "win-amd64"),
}
