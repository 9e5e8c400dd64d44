"""Quantities as people type them. Inside, everything is in metres, tonnes, seconds and degrees."""

import math
import re
from dataclasses import dataclass
from typing import Literal

from loadcomp.basics.errors import InputError

UnitSystem = Literal["metric", "us"]

GRAVITY = 9.80665
INCH = 0.0254
FOOT = 0.3048
POUND = 0.45359237e-3
LONG_TON = 2240 * POUND
GALLON = 3.785411784e-3
MINUTE, HOUR = 60.0, 3600.0
DAY = 24 * HOUR
KNOT = 1852 / HOUR

LARGEST_NUMBER = 1e9


@dataclass(frozen=True, eq=False)
class Dimension:
    """A kind of quantity: its units, and the size of a bare number in each system."""

    name: str
    example: str
    units: dict[str, float]
    bare_metric: float = 1.0
    bare_us: float = 1.0

    def bare(self, system: UnitSystem) -> float:
        return self.bare_us if system == "us" else self.bare_metric


def _spellings(sizes: dict[str, float]) -> dict[str, float]:
    return {spelling: size for spellings, size in sizes.items() for spelling in spellings.split("|")}


LENGTH = Dimension(
    "length",
    '"3.8 m" or "12 ft 6 in"',
    _spellings(
        {
            "m|metre|metres|meter|meters": 1.0,
            "cm": 0.01,
            "mm": 0.001,
            "ft|foot|feet|'": FOOT,
            'in|inch|inches|"': INCH,
        }
    ),
    bare_us=FOOT,
)
WEIGHT = Dimension(
    "weight",
    '"840 lb" or "2.5 t"',
    _spellings(
        {
            "t|mt|tonne|tonnes|metricton|metrictons": 1.0,
            "kg|kgs|kilo|kilos": 0.001,
            "lb|lbs|pound|pounds|#": POUND,
            "lt|longton|longtons|lton|ltons": LONG_TON,
            "shortton|shorttons": 2000 * POUND,
        }
    ),
    bare_us=LONG_TON,
)
VOLUME = Dimension(
    "volume",
    '"1200 gal" or "4.5 m3"',
    _spellings(
        {
            "m3|cum": 1.0,
            "l|litre|litres|liter|liters": 0.001,
            "gal|gals|usgal|gallon|gallons": GALLON,
            "ft3|cuft": FOOT**3,
        }
    ),
    bare_us=FOOT**3,
)
AREA = Dimension(
    "area", '"4.4 m2" or "47 ft2"', _spellings({"m2|sqm": 1.0, "ft2|sqft": FOOT**2}), bare_us=FOOT**2
)
MOMENT = Dimension(
    "moment",
    '"12 t.m" or "40 ft.LT"',
    _spellings({"tm|mt": 1.0, "ftlt|ltft": FOOT * LONG_TON, "ftlb|lbft": FOOT * POUND, "kgm": 0.001}),
    bare_us=FOOT * LONG_TON,
)
SPEED = Dimension(
    "speed",
    '"35 kn" or "18 m/s"',
    _spellings({"m/s": 1.0, "kn|kt|kts|knot|knots": KNOT, "km/h": 1 / 3.6, "mph": 0.44704}),
    bare_metric=KNOT,
    bare_us=KNOT,
)
CURVE_AREA = Dimension(
    "area under the curve",
    '"0.09 m.rad" or "16.9 ft.deg"',
    _spellings({"mrad": 1.0, "mdeg": math.radians(1), "ftdeg": FOOT * math.radians(1), "ftrad": FOOT}),
    bare_us=FOOT * math.radians(1),
)
ANGLE = Dimension("angle", '40 or "40 deg"', _spellings({"deg|degree|degrees|°": 1.0}))
_TIMES = _spellings({"s|sec|seconds": 1.0, "min|minutes": 60.0, "h|hr|hour|hours": HOUR, "d|day|days": DAY})
DURATION = Dimension("time", '30 or "2 min"', _TIMES)
HOURS = Dimension("time", '3 or "90 min"', _TIMES, bare_metric=HOUR, bare_us=HOUR)
PER_CENT = Dimension("share", '"40%"', _spellings({"%|percent|pct": 0.01}), bare_metric=0.01, bare_us=0.01)

_NUMBER_AND_UNIT = re.compile(r"([+-]?(?:\d{1,3}(?: \d{3})+|[\d.,]*\d)(?:[.,]\d*)?(?:e[+-]?\d+)?) ?(.*)")
_FEET_AND_INCHES = re.compile(
    r"""([+-]?)(\d+) ?(?:ft|feet|foot|')[ -]*(\d+(?:\.\d+)?) ?(?:in|inch|inches|"|'')"""
)
_FRACTION_OF_AN_INCH = re.compile(r"""(?:(\d{1,3})[ -])?([1357])/([248]) ?(?:in|inch|inches|"|'')""")
_TYPOGRAPHY = str.maketrans({"−": "-", "–": "-", "’": "'", "′": "'", "”": '"', "″": '"', "²": "2", "³": "3"})
# Amounts in these run to thousands, so "4,200" is not 4.2.
_SMALL_UNITS = {0.001, POUND, GALLON}


def parse(value: object, dimension: Dimension, system: UnitSystem) -> float:
    """A bare number in the system's unit, or text with a unit of its own, in metres, tonnes and so on."""
    return parse_any(value, (dimension,), system)[1]


def parse_any(
    value: object, dimensions: tuple[Dimension, ...], system: UnitSystem
) -> tuple[Dimension, float]:
    """As `parse`, where the unit tells which of several dimensions is meant. A bare number is the first."""
    first = dimensions[0]
    wanted = f"Write the {first.name}, such as {' or '.join(each.example for each in dimensions)}."
    if isinstance(value, bool) or not isinstance(value, int | float | str):
        raise InputError(f"{str(value)[:40]} is not a number. {wanted}")
    if not isinstance(value, str):
        return first, _scaled(value, first.bare(system))

    text = " ".join(value[:200].translate(_TYPOGRAPHY).lower().split())
    if LENGTH in dimensions and (parts := _FEET_AND_INCHES.fullmatch(text)):
        length = _finite(float(parts[2]) * FOOT + float(parts[3]) * INCH)
        return LENGTH, -length if parts[1] == "-" else length
    if LENGTH in dimensions and (parts := _FRACTION_OF_AN_INCH.fullmatch(text)):
        return LENGTH, (int(parts[1] or 0) + int(parts[2]) / int(parts[3])) * INCH
    if len(value) > 200 or not (parts := _NUMBER_AND_UNIT.fullmatch(text)):
        raise InputError(f'"{value[:40]}" is not a number. {wanted}')

    digits, unit = parts[1], re.sub(r"[ .·^-]", "", parts[2])
    if not unit:
        return first, _scaled(_number(digits, small_unit=False), first.bare(system))
    if unit in ("ton", "tons"):
        raise InputError(f'"{value}" is ambiguous. Write "t" (1,000 kg), "LT" (2,240 lb) or "short ton".')
    for dimension in dimensions:
        if size := dimension.units.get(unit):
            return dimension, _scaled(_number(digits, size in _SMALL_UNITS), size)
    raise InputError(f'"{value}" has no unit that fits here. {wanted}')


def is_bare(text: str) -> bool:
    """Whether it is a figure with no unit."""
    parts = _NUMBER_AND_UNIT.fullmatch(" ".join(text[:200].translate(_TYPOGRAPHY).lower().split()))
    return parts is not None and not parts[2].strip(" .·^-")


def _number(digits: str, small_unit: bool) -> float:
    """Reads thousands separators and decimal commas, and refuses what could be either."""
    digits = digits.replace(" ", "")
    if grouped := re.fullmatch(r"[+-]?[1-9]\d{0,2}([.,])\d{3}", digits):
        is_plain = small_unit == (grouped[1] == ",")
        if not is_plain:
            as_thousands, as_decimal = re.sub("[.,]", "", digits), float(digits.replace(",", "."))
            plain = f"{as_decimal:g}" if digits.endswith("0") else f"{as_decimal:.4f}"
            raise InputError(f'"{digits}" is ambiguous. Write {as_thousands} or {plain}.')
    if re.fullmatch(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", digits):
        digits = digits.replace(",", "")
    try:
        number = float(digits.replace(",", "."))
    except ValueError:
        raise InputError(f'"{digits}" is not a number. Write it like 1234.5.') from None
    return number


def _scaled(number: float, size: float) -> float:
    """The limit holds in our own units too, or the logbook could store what it cannot read back."""
    return _finite(_finite(number) * size)


def _finite(number: float) -> float:
    if abs(number) > LARGEST_NUMBER or math.isnan(number):
        raise InputError(f"{str(number)[:20]} is not a usable number. Write the real figure.")
    return float(number)
