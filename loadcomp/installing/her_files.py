"""Her files, as they are to lie in the service's own folder."""

from collections.abc import Mapping
from itertools import count
from pathlib import Path

from loadcomp.basics.errors import LoadcompError
from loadcomp.vessel.model import Vessel
from loadcomp.vessel.source_files import APPROVAL, VESSEL_FILE


def copies(config: Path, vessel: Vessel, condition: Path, sensors: Path | None) -> dict[Path, bytes]:
    source = vessel.source_files
    files = {
        name.replace("\\", "/") or "vessel.toml": data
        for name, data in source.files.items()
        if name != APPROVAL
    }
    if outside := [name for name in files if Path(name).is_absolute() or ".." in Path(name).parts]:
        raise LoadcompError(
            f'{source.path(VESSEL_FILE)}: "{outside[0]}" lies outside its folder. Move it beside the vessel file.'
        )
    if vessel.approval:
        files["vessel.approved.json"] = source.path(APPROVAL).read_bytes()
    for name, data in (
        ("condition.toml", condition.read_bytes()),
        ("sensors.toml", sensors.read_bytes() if sensors else b"format = 1\n"),
    ):
        if files.setdefault(name, data) != data:
            raise LoadcompError(
                f'{source.path(VESSEL_FILE)}: uses a file "{name}", and the service needs that name. Rename it.'
            )
    return {config / name: data for name, data in files.items()}


def spares(files: Mapping[Path, bytes]) -> dict[Path, bytes]:
    """A file that is there already, and differs, is kept beside the new one."""
    found = {}
    for path, data in files.items():
        if path.exists() and (old := path.read_bytes()) != data:
            names = (path.with_name(f"{path.name}.{number}.bak") for number in count(1))
            found[next(name for name in names if not name.exists())] = old
    return found
