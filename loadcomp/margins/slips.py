"""Looks a vessel over for what her file allows but is probably a slip, and for rules that lack their data."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations

import numpy as np

from loadcomp.geometry import bodies
from loadcomp.geometry.mesh import Mesh
from loadcomp.geometry.solid import Point, Solid
from loadcomp.loading.condition import Condition, Ice
from loadcomp.margins.kg_curve import level_loadings
from loadcomp.rules.registry import judge
from loadcomp.vessel.booklet import Booklet
from loadcomp.vessel.model import Tank, Vessel
from loadcomp.vessel.tabulated_tank import TabulatedTank

# An opening this near the hull's surface is on it.
SKIN = 0.25
OVERLAP = 0.005  # of the smaller tank


def rules_lacking_data(vessel: Vessel) -> dict[str, str]:
    """Each with the reason. They are tried at a middling displacement, in an icing zone."""
    loadings, iced = level_loadings(vessel), Condition(ice=Ice(zone="half"))
    loaded = loadings[len(loadings) // 3]
    sections = {**judge(loaded, iced).sections, **judge(loaded, iced, slow=True).sections}
    return {name: section.note for name, section in sections.items() if section.status == "not assessed"}


def warnings(vessel: Vessel) -> list[str]:
    return [*_hull(vessel), *_tanks(vessel), *_openings(vessel), *_aloft(vessel)]


def is_inside(solid: Solid, point: Point) -> bool:
    """A line straight up from a point inside crosses the surface an odd number of times."""
    x, y, z = point
    y += 1e-7  # off the centreline's own edges
    crossed = (
        z0 + (z1 - z0) * (y - y0) / (y1 - y0) for y0, z0, y1, z1 in solid.section(x) if (y0 < y) != (y1 < y)
    )
    return sum(height > z for height in crossed) % 2 == 1


def _probes(point: Point) -> list[Point]:
    return [(x, y, z) for x, y, z in (point + SKIN * np.vstack((np.eye(3), -np.eye(3)))).tolist()]


def _hull(vessel: Vessel) -> Iterator[str]:
    light = judge(vessel, Condition())
    if light.problem:
        yield f"As a lightship, {light.problem}."
    elif light.case and light.case.afloat.curve.gm <= 0:
        yield f"As a lightship her GM is {vessel.display.length(light.case.afloat.curve.gm)}. Check its centre."
    if isinstance(hull := vessel.hull, Booklet):
        if hull.flooding_angles is None:
            yield "She has no flooding_angles under [hull], so criteria that end there cannot pass."
        if len(hull.cross_curves.pages) == 1:
            yield "Her cross curves are for one trim, which can flatter her at another. Add more if she has them."
    elif not vessel.openings:
        yield "She has no [[openings]], so she is taken never to flood. Add her vents, doors and hatches."
    if not vessel.booklet_conditions:
        yield "She has no [[booklet_conditions]], so nothing holds these results against her booklet."


def _tanks(vessel: Vessel) -> Iterator[str]:
    tanks, size = [tank for tank in vessel.tanks.values() if not tank.is_compartment], vessel.dimensions
    for tank in tanks:
        x, y, z = centre = tank.shape.whole.centre
        if isinstance(hull := vessel.hull, Solid):
            is_aboard = any(is_inside(hull, probe) for probe in (centre, *_probes(centre)))
        else:
            is_aboard = -0.1 < x / size.length < 1.1 and abs(y) < size.breadth / 2 and z > 0
        if not is_aboard:
            yield f'The centre of tank "{tank.id}" lies outside the hull. Unless it is on deck, check its place.'
    # A sounding table gives no shape to hold against another.
    for one, other in combinations((tank for tank in tanks if not isinstance(tank.shape, TabulatedTank)), 2):
        if (shared := _shared_volume(one, other)) > OVERLAP * min(one.capacity, other.capacity):
            volume = vessel.display.volume(shared)
            yield f'Tanks "{one.id}" and "{other.id}" overlap by {volume}. End one where the other begins.'


def _shared_volume(one: Tank, other: Tank) -> float:
    a, b = one.shape, other.shape
    if (np.minimum(a.highest, b.highest) - np.maximum(a.lowest, b.lowest)).min() > 0.005:
        with suppress(bodies.NotSolid):  # a tank of several touching parts
            if both := bodies.common(Mesh.welded(a.triangles), Mesh.welded(b.triangles)):
                return both.solid().volume
    return 0.0


def _openings(vessel: Vessel) -> Iterator[str]:
    light, deepest = judge(vessel, Condition()).case, vessel.dimensions.deepest_draft
    for opening in vessel.openings.values():
        x, _, z = point = opening.points[0]
        drafts = (light.afloat.draft_aft, light.afloat.draft_forward) if light else (0.0, 0.0)
        if z <= max(drafts[0] + (drafts[1] - drafts[0]) * x / vessel.dimensions.length, deepest or 0.0):
            yield f'Opening "{opening.id}" is under water when she is upright. Give its height above the baseline.'
        elif isinstance(vessel.hull, Solid) and all(is_inside(vessel.hull, at) for at in _probes(point)):
            yield f'Opening "{opening.id}" lies inside the hull. Give the point at which the sea would enter.'
    if vessel.openings and isinstance(vessel.hull, Booklet):
        yield "With tables the flooding angle is the table's, unless an opening plainly floods much sooner."


def _aloft(vessel: Vessel) -> Iterator[str]:
    depth = vessel.dimensions.depth
    for gear in vessel.gear.values():
        if gear.tip[2] < depth:
            yield f'The tip of gear "{gear.id}" is below her deck. Give its height above the baseline.'
    if vessel.pots and vessel.pots.tiers[0].bottom < 0.9 * depth:
        yield "The pot stack begins below her deck. Give its base above the baseline."
    tops = [max((z for _, z in each.outline), default=each.height) for each in vessel.windage]
    if tops and max(tops) < depth:
        yield "All her windage is below her deck. Give its heights above the baseline."
