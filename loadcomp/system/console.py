"""The Linux console that standard input is, as a device. Elsewhere these do nothing."""

import array
import select
import struct
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

_STDIN, _GIO_UNIMAP, _MOST_CHARACTERS = 0, 0x4B66, 0xFFFF
LONGEST_HELD = 0.25


def font() -> frozenset[str]:
    """The characters that its font has now. There are none for any other terminal."""
    if sys.platform != "linux":
        return frozenset()
    import fcntl

    pairs = array.array("H", bytes(4 * _MOST_CHARACTERS))  # a character, and its place in the font
    try:
        answer = fcntl.ioctl(_STDIN, _GIO_UNIMAP, struct.pack("HP", _MOST_CHARACTERS, pairs.buffer_info()[0]))
    except OSError:
        return frozenset()
    count, _ = struct.unpack("HP", answer)
    return frozenset(filter(str.isprintable, map(chr, pairs[: 2 * count : 2])))


@contextmanager
def kept_flowing() -> Iterator[None]:
    """Undoes Scroll Lock, which stops all output whatever the terminal's settings are.

    It takes a thread, since whoever writes to a stopped console is stopped too.
    """
    ended = threading.Event()
    threading.Thread(target=_release_until, args=(ended,), name="scroll lock", daemon=True).start()
    try:
        yield
    finally:
        ended.set()


def _release_until(ended: threading.Event) -> None:
    if sys.platform != "linux":
        return
    import termios

    while not ended.wait(LONGEST_HELD):
        with suppress(OSError, termios.error):
            if not select.select([], [_STDIN], [], 0)[1]:
                termios.tcflow(_STDIN, termios.TCOOFF)  # the kernel restarts only what this has stopped
                termios.tcflow(_STDIN, termios.TCOON)
