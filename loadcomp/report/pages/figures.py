"""Figures for the pages' tables, in the vessel's units."""

from markupsafe import Markup

from loadcomp.basics.display import UNKNOWN, Display, degrees
from loadcomp.report.pages.markup import tag

# Each outcome has a sign as well as a colour, for a black-and-white printer.
_SIGNS = {"pass": "✓", "fail": "✕", "incomplete": "?", "not assessed": "?"}


def outcome(word: str) -> Markup:
    sign = _SIGNS.get(word.lower())
    kind = {"✓": "good", "✕": "bad", "?": "unknown", None: "idle"}[sign]
    return tag("span", f"{sign} {word}" if sign else word, class_=f"outcome {kind}")


def bare(value: float | None, size: float = 1.0, places: int = 2) -> str:
    """For a column whose heading has the unit."""
    return UNKNOWN if value is None else f"{round(value / size, places) + 0.0:,.{places}f}"


def by_key(key: str, value: float | bool | None, display: Display) -> str:
    """A figure from the JSON, whose key ends in its unit."""
    if value is None or isinstance(value, bool):
        return UNKNOWN if value is None else "yes" if value else "no"
    if key.endswith("_m_s"):
        return display.wind(value)
    match key.rpartition("_")[2] if "_" in key else "":
        case "m":
            return display.figure(value, "m", fine=True)
        case "deg":
            return degrees(value)
        case "t":
            return display.displacement(value)
        case "tm":
            unit, size = display.moment_unit
            return f"{bare(value, size)} {unit}"
        case "s":
            return f"{value:.1f} s"
        case "pa":
            return f"{value:.0f} Pa"
    return f"{value:.3f}"
