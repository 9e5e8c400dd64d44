"""Day and night. Colour only repeats what words and marks already say."""

from textual.theme import Theme
from textual_hires_canvas import HiResMode

FINE_LINES = HiResMode.BRAILLE
GOOD, BAD = "✓", "✗"

MARKS = {"ok": GOOD, "unknown": "?", "caution": "!", "danger": BAD}
# The theme's colour for each state.
COLOURS = {"ok": "success", "unknown": "secondary", "caution": "warning", "danger": "error"}


def _theme(name: str, *, ink: str, paper: str, faint: str, field: str, dark: bool, **colours: str) -> Theme:
    """Every colour that Textual would pick for itself is given, so that nothing white appears at night."""
    inks = ("text", "text-primary", "text-secondary", "text-accent", "button-foreground", "footer-foreground")
    on_paper = ("block-cursor-foreground", "input-cursor-foreground", "button-color-foreground")
    variables = {
        **dict.fromkeys((*inks, "footer-description-foreground", "block-cursor-blurred-foreground"), ink),
        **dict.fromkeys(on_paper, paper),
        **dict.fromkeys(("text-muted", "text-disabled", "border-blurred", "scrollbar"), faint),
        **dict.fromkeys(("block-cursor-background", "input-cursor-background", "border"), colours["primary"]),
        **dict.fromkeys(
            ("footer-background", "block-cursor-blurred-background", "scrollbar-background"), field
        ),
        **dict.fromkeys(
            ("block-hover-background", "input-selection-background"), f"{colours['primary']} 30%"
        ),
        "footer-key-foreground": colours["primary"],
    }
    return Theme(
        name,
        primary=colours["primary"],
        secondary=colours["unknown"],
        success=colours["ok"],
        warning=colours["caution"],
        error=colours["danger"],
        accent=colours["primary"],
        foreground=ink,
        background=paper,
        surface=field,
        panel=field,
        boost=f"{ink}10",
        dark=dark,
        variables=variables,
    )


DAY = _theme(
    "day",
    **{"ink": "#10161c", "paper": "#fbfbf8", "faint": "#66707a", "field": "#e4e8ec", "primary": "#0b5394"},
    **{"ok": "#15702f", "unknown": "#55586b", "caution": "#b45f00", "danger": "#c01218"},
    dark=False,
)
NIGHT = _theme(
    "night",
    **{"ink": "#a81800", "paper": "#000000", "faint": "#701000", "field": "#200400", "primary": "#a81800"},
    **{"ok": "#801200", "unknown": "#901400", "caution": "#b81a00", "danger": "#e02000"},
    dark=True,
)
