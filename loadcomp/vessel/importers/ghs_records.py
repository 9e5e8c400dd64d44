"""The records of a GHS geometry file, in its own axes: feet, with x aft, y to starboard and z up."""

import re
from dataclasses import dataclass, field

import numpy as np

from loadcomp.basics.errors import InputError
from loadcomp.basics.text import printable_part
from loadcomp.geometry.kernel import Floats

MOST_SECTIONS = 1000
MOST_POINTS = 1000
LARGEST_FIGURE = 1e5

_REMEDY = "Export the file again."


@dataclass(frozen=True, eq=False)
class Shape:
    line: int
    name: str
    locations: list[float]
    outlines: list[Floats]
    has_shell: bool


@dataclass(frozen=True)
class Component:
    name: str
    side: int  # 1 as given, -1 flipped, 0 both halves
    effectiveness: float
    shift: list[float]
    shape: Shape


@dataclass(frozen=True)
class Part:
    name: str
    fluid: str
    kind: int
    specific_gravity: float
    components: list[Component]


@dataclass
class Records:
    length: float | None = None
    parts: list[Part] = field(default_factory=list)
    points: list[tuple[str, list[float]]] = field(default_factory=list)


class _Lines:
    def __init__(self, text: str) -> None:
        stripped = (line.strip() for line in text.split("\n"))
        self._lines = [(number, line) for number, line in enumerate(stripped, 1) if not line.startswith("\\")]
        self._lines.reverse()
        self.number = 0

    def fault(self, cause: str) -> InputError:
        return InputError(f"line {self.number}: {cause}")

    def text(self) -> str:
        while self._lines:
            self.number, line = self._lines.pop()
            if line:
                return line
        raise self.fault(
            f"the file ends here, without its closing ****. It is cut short, or no GHS file. {_REMEDY}"
        )

    def upcoming(self) -> str:
        return next((line for _, line in reversed(self._lines) if line), "")

    def numbers(self, count: int, what: str) -> list[float]:
        line = self.text()
        try:
            numbers = [float(each) for each in re.split(r"\s*,\s*|\s+", line)[:count]]
        except ValueError:
            numbers = []
        if len(numbers) < count or not all(abs(each) < LARGEST_FIGURE for each in numbers):
            shown = printable_part(line[:40])
            raise self.fault(
                f'"{shown}" should be {what}. Check the counts above it, or export the file again.'
            )
        return numbers

    def count(self, value: float, what: str, least: int, most: int) -> int:
        if not (least <= value <= most and value.is_integer()):
            raise self.fault(f"{what} is {value:g}, but must be {least} to {most}. {_REMEDY}")
        return int(value)

    def whole(self, what: str, least: int, most: int) -> int:
        return self.count(self.numbers(1, what)[0], what, least, most)

    def name(self) -> str:
        return printable_part(self.text().partition("\\")[0][:80]).strip()


def read_records(text: str) -> Records:
    lines, records = _Lines(text), Records()
    shapes: dict[str, Shape] = {}
    components: dict[str, Component] = {}
    while (line := lines.text().upper()) != "****":
        if line == "*":
            shape = _shape(lines)
            shapes[shape.name.upper()] = shape
        elif line == "**":
            component = _component(lines, shapes)
            components[component.name.upper()] = component
        elif line == "***":
            records.parts.append(_part(lines, components))
        elif line.startswith("*CRT"):
            number, _, description = lines.name().partition(",")
            records.points.append(
                (description.strip() or number, lines.numbers(3, "a point's three coordinates"))
            )
        elif not shapes and (length := re.fullmatch(r"L: *(\d{1,5}\.?\d*)", line)):
            records.length = float(length[1])
    return records


def _shape(lines: _Lines) -> Shape:
    name, line = lines.name(), lines.number
    locations: list[float] = []
    outlines = []
    for _ in range(lines.whole("the count of sections", 2, MOST_SECTIONS)):
        location, count = lines.numbers(2, "a section's location and count of points")
        if locations and location < locations[-1]:
            raise lines.fault(
                f"this section lies forward of the one before. They must run from bow to stern. {_REMEDY}"
            )
        locations.append(location)
        points = range(lines.count(count, "the count of points", 1, MOST_POINTS))
        outlines.append(np.array([lines.numbers(2, "a point's two coordinates") for _ in points]))
    has_shell = False
    if re.match(r"[-+.\d]", lines.upcoming()):
        has_shell = any(lines.numbers(3, "the shell's three thicknesses, after the last section"))
    if re.match(r"[-+.\d]", lines.upcoming()):
        lines.text()
        raise lines.fault(f'shape "{name}" has more sections or points than its counts say. {_REMEDY}')
    return Shape(line, name, locations, outlines, has_shell)


def _component(lines: _Lines, shapes: dict[str, Shape]) -> Component:
    name, side = lines.name(), lines.whole("the side", -1, 1)
    (effectiveness,) = lines.numbers(1, "the effectiveness")
    if abs(effectiveness) > 1.1:
        raise lines.fault(f"an effectiveness of {effectiveness:g} is not possible. Write it from -1 to 1.")
    shift, shape = lines.numbers(3, "the three coordinates of the shift"), lines.name()
    if shape.upper() not in shapes:
        raise lines.fault(f'there is no shape "{shape}" above this line. {_REMEDY}')
    return Component(name, side, effectiveness, shift, shapes[shape.upper()])


def _part(lines: _Lines, components: dict[str, Component]) -> Part:
    name = lines.name()
    is_unnamed = re.fullmatch(r"\d+", lines.upcoming())
    fluid = "" if is_unnamed else lines.name()
    kind, (specific_gravity,) = (
        lines.whole("the type of part", 0, 99),
        lines.numbers(1, "the specific gravity"),
    )
    lines.numbers(3, "the three coordinates of the reference point")
    members = []
    for _ in range(lines.whole("the count of components", 0, 1000)):
        if (member := lines.name()).upper() not in components:
            raise lines.fault(f'there is no component "{member}" above this line. {_REMEDY}')
        members.append(components[member.upper()])
    return Part(name, fluid, kind, specific_gravity, members)
