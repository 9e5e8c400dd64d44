"""One service to a data folder, even one that cannot be written."""

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from loadcomp.basics.errors import LoadcompError
from loadcomp.system import access

LOCK_NAME = "service.lock"


@contextmanager
def sole_use_of(folder: Path) -> Iterator[None]:
    """The lock goes with the process, so a killed service leaves nothing to clear away."""
    with ExitStack() as held:
        try:
            access.make_data_folder(folder)
            _lock(folder, held)
        except BlockingIOError:
            raise LoadcompError(
                f"{folder}: another service is already running on this folder. Stop it, or choose another --data."
            ) from None
        except OSError as error:
            raise LoadcompError(
                f"{folder}: cannot be used for data ({error.strerror}). Choose another --data."
            ) from None
        yield


def _open_lock_file(folder: Path, held: ExitStack) -> int | None:
    """Reading is enough to lock a file."""
    for flags in (os.O_RDWR | os.O_CREAT, os.O_RDONLY):
        with suppress(OSError):
            descriptor = os.open(folder / LOCK_NAME, flags, 0o666)
            held.callback(os.close, descriptor)
            return descriptor
    return None


if sys.platform == "win32":
    import msvcrt

    from loadcomp.system import channel, spare_place

    def _lock(folder: Path, held: ExitStack) -> None:
        os.scandir(folder).close()  # whoever may not even read the folder is no service of hers
        if (descriptor := _open_lock_file(folder, held)) is not None:
            try:
                msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
            except PermissionError:
                raise BlockingIOError from None
        # A folder cannot be locked here, so a service that could make no lock file is known by its answer.
        if spare_place.find(folder):
            try:
                channel.connect(folder, 5.0).close()
            except OSError:
                return
            raise BlockingIOError

else:
    import fcntl

    def _lock(folder: Path, held: ExitStack) -> None:
        """The folder itself can be locked on a read-only disk. Earlier releases lock only the file."""
        itself = os.open(folder, os.O_RDONLY)
        held.callback(os.close, itself)
        if (file := _open_lock_file(folder, held)) is not None:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        try:
            fcntl.flock(itself, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            if file is None or isinstance(error, BlockingIOError):  # some file systems lock only files
                raise
