"""Where things are kept."""

import os
import sys
from pathlib import Path

# SHARED_SCRATCH is the same folder for every user. On Linux it is in memory, and systemd's sandbox leaves it open.
if sys.platform == "win32":
    SHARED_SCRATCH = Path(os.environ.get("PROGRAMDATA", r"C:\ProgramData"))
    SYSTEM_CONFIG, SYSTEM_DATA = SHARED_SCRATCH / "loadcomp" / "config", SHARED_SCRATCH / "loadcomp" / "data"
else:
    SHARED_SCRATCH = Path("/dev/shm" if Path("/dev/shm").is_dir() else "/tmp")
    SYSTEM_CONFIG, SYSTEM_DATA = Path("/etc/loadcomp"), Path("/var/lib/loadcomp")


def default_data_folder() -> Path:
    """$LOADCOMP_DATA; else the installed service's folder if there is one; else the user's own."""
    if named := os.environ.get("LOADCOMP_DATA"):
        return Path(named)
    if SYSTEM_DATA.is_dir():
        return SYSTEM_DATA
    from platformdirs import user_data_path

    return user_data_path("loadcomp", appauthor=False)


def bundled(name: str) -> Path:
    """`config`, `systemd` or `constraints.txt`: inside the installed package, or at the top of a checkout."""
    package = Path(__file__).resolve().parents[1]
    return installed if (installed := package / "bundled" / name).exists() else package.parent / name
