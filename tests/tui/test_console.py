"""The Linux console: its font, its eight colours, and Scroll Lock."""

import os
import select
import subprocess
import sys
import termios
import time

import pytest
from rich.cells import cell_len
from rich.color import ColorType
from rich.segment import Segment
from textual.color import Color

from loadcomp.tui import palettes
from loadcomp.tui.console.characters import IN_EVERY_FONT
from loadcomp.tui.console.line_filter import ConsoleFilter, palette_of
from tests.service.rig import PATIENCE, Service
from tests.tui.screen import drive, sees, text_of
from tests.tui.test_typing_ahead import BOAT, burst

KERNELS_FONT = frozenset(bytes([*range(32, 127), *range(128, 255)]).decode("cp437") + "↑↓→←▲▼")
CONSOLE = 80, 25
NAME = "Sjø船É🐟"
# The keys from the main screen, and words that show that they have arrived.
TOUR = {
    "l3\r": "Come fast",
    "l\t\r": "over the side",
    "3": "Live: Enter",
    "3i": "WHAT IF",
    "3if": "Press its number",
    "4": "28.5",
    "5": "None is configured",
    "6": "GM, m",
    "7": "KG margin",
    "?": "A pot comes aboard",
    "eZoë…\r": "X ",
    "t": "as it is",
    "c": "still true",
    "z": "NOT entered",
}


@pytest.fixture(autouse=True)
def console(monkeypatch):
    monkeypatch.setenv("TERM", "linux")


def colours_of(app, words):
    """The numbers of the two colours. It also checks all else that is on the screen."""
    segments = [segment for strip in app.screen._compositor.render_strips() for segment in strip]
    assert set(text_of(app)) - {"\n"} <= IN_EVERY_FONT
    for text, style, _ in segments:
        assert {(each.type, each.number < 8) for each in (style.color, style.bgcolor)} == {
            (ColorType.STANDARD, True)
        }
        assert not (style.bold or style.dim or style.italic or style.underline or style.reverse)
        assert style.color != style.bgcolor or not any(map(str.isalnum, text)), text
    return next(((s.color.number, s.bgcolor.number) for text, s, _ in segments if words in text), None)


def test_what_is_taken_to_be_in_every_font_is_in_the_kernels():
    assert IN_EVERY_FONT < KERNELS_FONT


def test_every_tab_dialog_and_state_uses_only_the_font_and_the_palette(tmp_path):
    async def banner(pilot, word):
        await sees(pilot, word)
        service.ask("acknowledge")
        await sees(pilot, word, absent=["Acknowledge"])
        return colours_of(pilot.app, word)

    async def script(pilot):
        await sees(pilot, "Sjo??E??", "█")
        assert await banner(pilot, "+ OK") == (7, 2)
        service.enter("weight", NAME, "1 t")
        service.enter("load", "crane", f"{0.9 * service.ask('status')['gauges']['lifts'][0]['limit_t']} t")
        assert await banner(pilot, "! CAUTION") == (7, 3)
        service.enter("load", "crane", "30 t")
        assert await banner(pilot, "X DANGER") == (7, 1)
        for keys, words in TOUR.items():
            burst(pilot, keys)
            await sees(pilot, words)
            colours_of(pilot.app, words)
            burst(pilot, "\x1b\x1b")
        pilot.app.action_palette()
        await pilot.pause(0.1)
        service.stop()
        await sees(pilot, "NO CONTACT")
        assert colours_of(pilot.app, "NO CONTACT") == (1, 0)
        assert colours_of(pilot.app, "X DANGER") == (0, 1)

    with Service(tmp_path, in_process=True, name=NAME, **BOAT) as service:
        drive(service.data, script, CONSOLE)


@pytest.mark.parametrize(
    ("font", "text", "drawn"),
    [
        (KERNELS_FONT, "Éva ⠉⣀⡇ ½", "Éva ▀▄█ ½"),
        (IN_EVERY_FONT, "Éva ⠉⣀⡇ ½", "Eva '.: ?"),
        (IN_EVERY_FONT, "E\u0301va 船 m³ ╭━✗", "Eva ?? m3 ┌─X"),
        (IN_EVERY_FONT | set("Волна"), "Волна", "Волна"),
    ],
)
def test_a_character_that_the_font_lacks_has_a_stand_in_of_its_width(font, text, drawn):
    (segment,) = ConsoleFilter(palettes.DAY, font).apply([Segment(text)], Color(0, 0, 0))
    assert (segment.text, cell_len(segment.text)) == (drawn, cell_len(text))


def test_the_real_screen_sets_its_palette_stays_lit_and_cannot_be_stopped(tmp_path):
    def reads(words):
        heard, deadline = b"", time.monotonic() + PATIENCE
        while words not in heard:
            assert time.monotonic() < deadline, words
            heard += os.read(master, 1 << 16) if select.select([master], [], [], 0.1)[0] else b""
        return heard

    master, slave = os.openpty()
    termios.tcsetwinsize(slave, CONSOLE[::-1])
    with Service(tmp_path, in_process=True) as service:
        command = [sys.executable, "-m", "loadcomp", "watch", "--data", service.data]
        with subprocess.Popen(
            command, stdin=slave, stdout=slave, stderr=slave, start_new_session=True
        ) as screen:
            try:
                start = reads(b"Within every limit")
                assert b"\x1b[9;0]" in start
                assert f"\x1b]P1{palette_of(palettes.DAY)[1].hex6[1:]}".encode() in start
                settings = termios.tcgetattr(slave)
                assert not settings[0] & termios.IXON
                settings[0] |= termios.IXON  # so that Ctrl-S does to this terminal what Scroll Lock would
                termios.tcsetattr(slave, termios.TCSANOW, settings)
                os.write(master, b"\x13")
                service.stop()
                reads(b"NO CONTACT")
                os.write(master, b"q")
                reads(b"\x1b]R")
            finally:
                screen.kill()
                os.close(master)
                os.close(slave)
