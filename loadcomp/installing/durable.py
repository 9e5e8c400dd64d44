"""Writes files so that a power cut leaves each one whole: as it was, or as it should be."""

import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from loadcomp.system.files import write_to_disk


def write_whole(files: Mapping[Path, bytes]) -> None:
    """All are on the disk before the first is put in place, so that they change as nearly together as can be."""
    drafts = {path: path.with_name(f"{path.name}.draft") for path in files}
    try:
        for path, draft in drafts.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            draft.unlink(missing_ok=True)
            write_to_disk(draft, files[path], "xb")
        for path, draft in drafts.items():
            draft.replace(path)
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()
    for folder in {path.parent for path in files}:
        sync_folder(folder)


def sync_folder(folder: Path) -> None:
    with suppress(OSError):  # Windows cannot open a folder, and journals a rename itself
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
