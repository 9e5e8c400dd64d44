"""What is drawn in place of a character that the console's font lacks."""

import unicodedata
from collections.abc import Container

from rich.cells import cell_len

ASCII = frozenset(map(chr, range(32, 127)))
# In the kernel's font and in those that Debian's console-setup loads. Those have no half blocks.
IN_EVERY_FONT = ASCII | frozenset("─│┌┐└┘├┤┬┴┼═║╔╗╚╝█░▒■°±·»↑↓→←▲▼≤≥")

_LOOK_ALIKES = {
    **dict(zip("━┃┏┓┗┛┣┫┳┻╋╭╮╰╯╍╏╴╶╵╷", "─│┌┐└┘├┤┬┴┼┌┐└┘-|──││", strict=True)),
    **dict(zip("┠┨┯┷┝┥┰┸╸╺╹╻", "├┤┬┴├┤┬┴──││", strict=True)),
    **dict(zip("▁▂▃▄▀▅▆▇▌▐", "   .'███││", strict=True)),
    **dict(zip("✓✗✕×▶…•–—−‘’′“”″˚", "+XXx>»·---'''\"\"\"°", strict=True)),
    **dict(zip("øØłŁđĐðÐþÞæÆœŒßı", "oOlLdDdDtTaAoOsi", strict=True)),
}
_BRAILLE, _UPPER_DOTS, _LOWER_DOTS = range(0x2800, 0x2900), 0b00011011, 0b11100100


def stand_in(character: str, font: Container[str]) -> str:
    """As wide as the character, so that nothing else on its line moves."""
    width = cell_len(character)
    if width != 1:  # the console would give an accent a cell of its own
        return "?" * width
    if character in font:
        return character
    if (code := ord(character)) in _BRAILLE:  # the dots of a plot
        halves = " ▀▄█" if "▀" in font and "▄" in font else " '.:"
        return halves[bool(code & _UPPER_DOTS) + 2 * bool(code & _LOWER_DOTS)]
    bare = "".join(
        each for each in unicodedata.normalize("NFKD", character) if not unicodedata.combining(each)
    )
    return next((each for each in (_LOOK_ALIKES.get(character, ""), bare) if each in font), "?")
