"""The compiled kernel: exact integration of a closed mesh below a plane, and floating at free trim.

It is one file because numba's cache does not notice a change to a function that lies in another.

A solid is a tree of bounding boxes, stored depth first, as three arrays:
  triangles  a column for each: its corners (9), volume, weight
  nodes      box centre (3), half sizes (3), summed volume and its moments (4)
  links      the next node outside this one's subtree; its first and end triangle
A triangle stands for the signed tetrahedron between it and the origin. A box wholly under water adds
its stored sums, so only the triangles near the waterplane are touched.

The loop over those triangles only ever chooses between values, and never between things to do, so that the
processor can take several triangles in each instruction. That is three times as fast as skipping any.
"""

import math
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from loadcomp.geometry.kernel_cache import make_ready

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Indices = NDArray[np.uint32]
Vector = tuple[float, float, float]
Sums = tuple[float, float, float, float]
Balance = tuple[
    float, float, float, float
]  # GZ, level, trim, and the centre of flotation's lever about the keel

LEAF_SIZE = 16
VOLUME, WEIGHT = 9, 10
SUMS = 6
NEXT, FIRST, END = range(3)
NEWTON_STEPS = 12
LAST_STEP = 3e-3  # in radians of trim, and shares of the draft; the error left is its square
STEEPEST_TRIM = math.radians(89)
_AHEAD, _UP = (1.0, 0.0, 0.0), (0.0, 0.0, 1.0)
_NO_BALANCE = math.nan, math.nan, math.nan, math.nan

# Fused multiply-add and the like, but nothing that would assume NaN away: it marks a failed solve.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "fastmath": {"contract", "arcp", "nsz"}}

_Function = TypeVar("_Function", bound=Callable[..., object])


def compiled(function: _Function, **options: Any) -> _Function:
    try:
        cached = numba.njit(cache=True, **_OPTIONS | options)(function)
        make_ready(Path(cached.stats.cache_path))
        return cast(_Function, cached)
    except RuntimeError:  # nowhere to write the cache: slower to start, but still right
        return cast(_Function, numba.njit(**_OPTIONS | options)(function))


def _inner(function: _Function, **options: Any) -> _Function:
    """For what allocates nothing and is never called from Python. It counts no references."""
    return compiled(function, _nrt=False, no_cpython_wrapper=True, forceinline=True, **options)


def _summing(function: _Function) -> _Function:
    """For sums that may be taken in any order. Nothing else may: that licence also breaks tests for infinity."""
    return _inner(function, fastmath={*_OPTIONS["fastmath"], "reassoc"})


def _alongside(function: _Function) -> _Function:
    """For what runs long enough to be worth letting other threads go on meanwhile."""
    return compiled(function, nogil=True)


class Tree(NamedTuple):
    triangles: Floats
    nodes: Floats
    links: Indices


class Body(NamedTuple):
    """The nodes from `first` to `end` of a tree."""

    triangles: Floats
    nodes: Floats
    links: Indices
    first: int
    end: int


class Liquids(NamedTuple):
    """Liquids that shift. Liquid i lies in nodes starts[i] to starts[i + 1] of the tree."""

    triangles: Floats
    nodes: Floats
    links: Indices
    starts: Integers
    volumes: Floats
    densities: Floats  # relative to the sea


class Frame(NamedTuple):
    """The earth's directions in the vessel's axes."""

    ahead: Vector
    across: Vector
    up: Vector


class Cut(NamedTuple):
    """What lies below a plane. The surface's integrals are over u (ahead) and v (across)."""

    volume: float
    moment: Vector
    area: float
    area_u: float
    area_v: float
    area_uu: float
    area_uv: float
    area_vv: float


@_inner
def frame(heel: float, trim: float) -> Frame:
    """Heel about the keel, then trim about the level transverse axis; both in radians."""
    sin_heel, cos_heel, sin_trim, cos_trim = math.sin(heel), math.cos(heel), math.sin(trim), math.cos(trim)
    return Frame(
        (cos_trim, sin_heel * sin_trim, -cos_heel * sin_trim),
        (0.0, cos_heel, sin_heel),
        (sin_trim, -sin_heel * cos_trim, cos_heel * cos_trim),
    )


@_inner
def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@_inner
def _plus(a: Vector, factor: float, b: Vector) -> Vector:
    return a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]


@_inner
def _triple(rows: Floats, row: int, column: int) -> Vector:
    return rows[row, column], rows[row, column + 1], rows[row, column + 2]


@_inner
def _corners(triangles: Floats, column: int) -> tuple[Vector, Vector, Vector]:
    return (
        (triangles[0, column], triangles[1, column], triangles[2, column]),
        (triangles[3, column], triangles[4, column], triangles[5, column]),
        (triangles[6, column], triangles[7, column], triangles[8, column]),
    )


@_inner
def _meeting(a: Vector, b: Vector, up: Vector, level: float) -> tuple[Vector, float]:
    """Where an edge meets the plane, and how far along. One that does not cross it gives one of its ends."""
    share = (level - dot(a, up)) / (dot(b, up) - dot(a, up))
    share = share if share > 0.0 else 0.0
    share = share if share < 1.0 else 1.0
    return _plus(a, share, _plus(b, -1.0, a)), share


@_inner
def _either(is_first: bool, a: Vector, b: Vector) -> Vector:
    return a[0] if is_first else b[0], a[1] if is_first else b[1], a[2] if is_first else b[2]


@_summing
def _add_tetrahedron(sums: Sums, volume: float, a: Vector, b: Vector, c: Vector) -> Sums:
    """Its volume, and four times its moments."""
    return (
        sums[0] + volume,
        sums[1] + volume * (a[0] + b[0] + c[0]),
        sums[2] + volume * (a[1] + b[1] + c[1]),
        sums[3] + volume * (a[2] + b[2] + c[2]),
    )


@_inner
def _heights(nodes: Floats, node: int, up: Vector) -> tuple[float, float]:
    middle = dot(_triple(nodes, node, 0), up)
    half = dot(_triple(nodes, node, 3), (abs(up[0]), abs(up[1]), abs(up[2])))
    return middle - half, middle + half


@_summing
def _add_triangles(triangles: Floats, first: int, end: int, axes: Frame, level: float, so_far: Cut) -> Cut:
    """Adds the wet part of each, and its edge in the waterplane."""
    sums = so_far.volume, so_far.moment[0], so_far.moment[1], so_far.moment[2]
    _, _, area, area_u, area_v, area_uu, area_uv, area_vv = so_far
    for column in range(np.uint64(first), np.uint64(end)):
        a, b, c = _corners(triangles, column)
        wet_a, wet_b, wet_c = dot(a, axes.up) < level, dot(b, axes.up) < level, dot(c, axes.up) < level
        is_mostly_wet, crosses = (
            (wet_a & wet_b) | (wet_c & (wet_a | wet_b)),
            (wet_a ^ wet_b) | (wet_b ^ wet_c),
        )
        volume = triangles[VOLUME, column]
        sums = _add_tetrahedron(sums, volume if is_mostly_wet else 0.0, a, b, c)

        # Corner a is to be the one alone on its side. Its tip is added if wet, and taken off if dry.
        is_b, is_c = wet_b != is_mostly_wet, wet_c != is_mostly_wet
        a, b, c = (
            _either(is_b, b, _either(is_c, c, a)),
            _either(is_b, c, _either(is_c, a, b)),
            _either(is_b, a, _either(is_c, b, c)),
        )
        (p, share_b), (q, share_c) = _meeting(a, b, axes.up, level), _meeting(a, c, axes.up, level)
        sign = (-1.0 if is_mostly_wet else 1.0) if crosses else 0.0
        sums = _add_tetrahedron(sums, sign * share_b * share_c * volume, a, p, q)

        # The cut edge bounds the waterplane: Green's theorem gives its area and moments.
        u0, v0, u1, v1 = dot(q, axes.ahead), dot(q, axes.across), dot(p, axes.ahead), dot(p, axes.across)
        cross, u, v = sign * triangles[WEIGHT, column] * (u0 * v1 - u1 * v0), u0 + u1, v0 + v1
        area += cross
        area_u += cross * u
        area_v += cross * v
        area_uu += cross * (u * u - u0 * u1)
        area_uv += cross * (u * v + u0 * v0 + u1 * v1)
        area_vv += cross * (v * v - v0 * v1)
    return Cut(sums[0], (sums[1], sums[2], sums[3]), area, area_u, area_v, area_uu, area_uv, area_vv)


@_inner
def cut(body: Body, axes: Frame, level: float) -> Cut:
    """Integrates what lies below the plane up · p = level."""
    triangles, nodes, links, node, last = body
    raw = Cut(0.0, (0.0, 0.0, 0.0), 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    volume, moment = 0.0, (0.0, 0.0, 0.0)
    first = end = 0  # a run of leaves that the surface passes through
    while node < last:
        lowest, highest = _heights(nodes, node, axes.up)
        following = int(links[node, NEXT])
        if highest < level:
            volume, moment = volume + nodes[node, SUMS], _plus(moment, 1.0, _triple(nodes, node, SUMS + 1))
        elif lowest <= level and following > node + 1:
            following = node + 1
        elif lowest <= level:
            if links[node, FIRST] != end:
                raw, first = _add_triangles(triangles, first, end, axes, level, raw), int(links[node, FIRST])
            end = int(links[node, END])
        node = following
    raw = _add_triangles(triangles, first, end, axes, level, raw)

    # The cone from the origin to the waterplane closes the wet surface.
    area, area_u, area_v = raw.area / 2, raw.area_u / 6, raw.area_v / 6
    moment = _plus(_plus(moment, 0.25, raw.moment), level * level * area / 4, axes.up)
    moment = _plus(_plus(moment, level * area_u / 4, axes.ahead), level * area_v / 4, axes.across)
    volume += raw.volume + level * area / 3
    return Cut(volume, moment, area, area_u, area_v, raw.area_uu / 12, raw.area_uv / 24, raw.area_vv / 12)


@_inner
def fill(body: Body, axes: Frame, volume: float, level: float) -> tuple[float, Cut]:
    """The level below which the given volume lies: Newton's method from `level`, kept inside a bracket."""
    low, high, node = math.inf, -math.inf, body.first
    while node < body.end:
        lowest, highest = _heights(body.nodes, node, axes.up)
        low, high, node = min(low, lowest), max(high, highest), int(body.links[node, NEXT])
    steps = 0
    while True:
        if not low < level < high:
            level = (low + high) / 2
        below = cut(body, axes, level)
        excess = below.volume - volume
        if abs(excess) <= 1e-10 * volume or high - low < 1e-11:
            return level, below
        low, high = (low, level) if excess > 0 else (level, high)
        steps += 1
        level = level - excess / below.area if steps < NEWTON_STEPS and below.area > 0 else math.nan


@_inner
def _weight_moment(fixed: Vector, liquids: Liquids, levels: Floats, axes: Frame) -> tuple[Vector, float]:
    """The moment of all weight with each liquid level, and the trim stiffness that the liquids take away."""
    moment, slackness = fixed, 0.0
    for index in range(len(levels)):
        first, end = liquids.starts[index], liquids.starts[index + 1]
        tank = Body(liquids.triangles, liquids.nodes, liquids.links, first, end)
        levels[index], liquid = fill(tank, axes, liquids.volumes[index], levels[index])
        moment = _plus(moment, liquids.densities[index], liquid.moment)
        if liquid.area > 0:
            slackness += liquids.densities[index] * (liquid.area_uu - liquid.area_u**2 / liquid.area)
    return moment, slackness


@_inner
def _keep_mirrored(twin: Floats, heel: float, level: float, trim: float, wet: Cut) -> None:
    """A symmetric hull has this cut at the opposite heel."""
    twin[0], twin[1], twin[2], twin[3] = -heel, level, trim, wet.volume
    twin[4], twin[5], twin[6] = wet.moment[0], -wet.moment[1], wet.moment[2]
    twin[7], twin[8], twin[9] = wet.area, wet.area_u, -wet.area_v
    twin[10], twin[11], twin[12] = wet.area_uu, -wet.area_uv, wet.area_vv


@_inner
def _settle_by_newton(
    hull: Body,
    volume: float,
    fixed: Vector,
    liquids: Liquids,
    levels: Floats,
    heel: float,
    guess: Vector,
    twin: Floats,
) -> Balance:
    """By a 2×2 Newton step on sinkage and trim; NaN if it does not close in.

    If `twin` holds a cut at this heel, it starts from that. It leaves its last cut there, mirrored.
    """
    has_twin = twin[0] == heel
    level, trim = (twin[1], twin[2]) if has_twin else (guess[1], guess[2])
    for step in range(NEWTON_STEPS):
        axes = frame(heel, trim)
        if has_twin and step == 0:
            wet = Cut(
                twin[3], (twin[4], twin[5], twin[6]), twin[7], twin[8], twin[9], twin[10], twin[11], twin[12]
            )
        else:
            wet = cut(hull, axes, level)
        _keep_mirrored(twin, heel, level, trim, wet)
        weight_moment, slackness = _weight_moment(fixed, liquids, levels, axes)
        couple = _plus(wet.moment, -1.0, weight_moment)
        flotation_centre = wet.area_u / wet.area
        stiffness = wet.area_uu - flotation_centre * wet.area_u + dot(couple, axes.up) - slackness
        sinkage = (volume - wet.volume) / wet.area
        turn = (dot(couple, axes.ahead) + wet.area_u * sinkage) / stiffness
        if not (wet.area > 0 and stiffness > 0 and abs(turn) < 0.1):
            break
        rise = sinkage + flotation_centre * turn
        level, trim = level + rise, trim + turn
        small = LAST_STEP if heel else LAST_STEP / 200
        if abs(sinkage) * wet.area < 3 * small * volume and abs(turn) < small:
            # The last small step is applied through the waterplane's moments, which saves a cut.
            righting_moment = dot(couple, axes.across) + wet.area_v * rise - wet.area_uv * turn
            return righting_moment / volume, level, trim, wet.area_v / wet.area
    return _NO_BALANCE


@_inner
def _settle_by_bracket(
    hull: Body, volume: float, fixed: Vector, liquids: Liquids, levels: Floats, heel: float, guess: Vector
) -> Balance:
    """By letting her trim a degree at a time until the moment turns, then bisecting."""
    _, level, trim = guess
    too_low, too_high = -math.inf, math.inf
    while abs(trim) < STEEPEST_TRIM:
        axes = frame(heel, trim)
        level, wet = fill(hull, axes, volume, level)
        couple = _plus(wet.moment, -1.0, _weight_moment(fixed, liquids, levels, axes)[0])
        lever = dot(couple, axes.ahead) / volume
        too_low, too_high = (trim, too_high) if lever > 0 else (too_low, trim)
        if too_high - too_low < 1e-10:
            if abs(lever) < 1e-4 and abs(wet.volume - volume) < 1e-6 * volume:
                return dot(couple, axes.across) / volume, level, trim, wet.area_v / wet.area
            break
        is_bracketed = math.isfinite(too_high - too_low)
        trim = (too_low + too_high) / 2 if is_bracketed else trim + math.copysign(math.radians(1), lever)
    return _NO_BALANCE


@_inner
def _sweep(
    hull: Body,
    volume: float,
    fixed: Vector,
    liquids: Liquids,
    levels: Floats,
    heels: Floats,
    rows: Floats,
    twins: Floats,
) -> None:
    """Fills in the balance for each heel, going out from the first, and stops where none is found."""
    guess = 0.0, fill(hull, frame(heels[0], 0.0), volume, rows[0, 1])[0], 0.0
    for index in range(len(heels)):
        start = guess
        if index >= 3:  # a parabola through the last three balances
            start = 0.0, 0.0, 0.0
            for known in range(index - 3, index):
                share = 1.0
                for other in range(index - 3, index):
                    if other != known:
                        share *= (heels[index] - heels[other]) / (heels[known] - heels[other])
                start = _plus(start, share, _triple(rows, known, 0))
        found = _settle_by_newton(hull, volume, fixed, liquids, levels, heels[index], start, twins[index])
        if not abs(found[2]) < STEEPEST_TRIM:
            twins[index, 0] = math.nan
            found = _settle_by_bracket(hull, volume, fixed, liquids, levels, heels[index], guess)
        if math.isnan(found[0]):
            break
        rows[index, 0], rows[index, 1], rows[index, 2], rows[index, 3] = found
        guess = _triple(rows, index, 0)


# What Python calls takes plain arrays and figures: numba is slow to recognise anything else.


@_alongside
def float_freely(
    triangles: Floats,
    nodes: Floats,
    links: Indices,
    volume: float,
    fixed: Vector,
    heels: Floats,
    is_symmetric: bool,
    shifting: tuple[Floats, Floats, Indices, Integers, Floats, Floats],
) -> Floats:
    """A balance for each of the ascending heels, in radians; NaN from where none is found.

    Each side starts from upright, so that she follows the path of a real capsize.
    `fixed` is the moment of the weight that does not shift, divided by the density of the sea.
    """
    liquids = Liquids(*shifting)
    hull = Body(triangles, nodes, links, 0, len(nodes))
    rows, levels = np.full((len(heels), 4), math.nan), np.full(len(liquids.volumes), math.nan)
    upright = 0
    while upright + 1 < len(heels) and heels[upright + 1] <= 0:
        upright += 1
    twins = np.full((len(heels), 13), math.nan)
    _sweep(hull, volume, fixed, liquids, levels, heels[upright::1], rows[upright::1], twins)
    if not is_symmetric:
        twins[:, 0] = math.nan
    _sweep(hull, volume, fixed, liquids, levels, heels[upright::-1], rows[upright::-1], twins)
    return rows


@compiled
def immersion(
    triangles: Floats, nodes: Floats, links: Indices, heel: float, trim: float, level: float, volume: float
) -> tuple[float, float, Vector, float]:
    """The level, volume, centre and surface inertia of what lies below a level; or if that is NaN, of a volume."""
    body, axes = Body(triangles, nodes, links, 0, len(nodes)), frame(heel, trim)
    level, wet = fill(body, axes, volume, level) if math.isnan(level) else (level, cut(body, axes, level))
    centre = _plus((0.0, 0.0, 0.0), 1 / wet.volume if wet.volume > 0 else 0.0, wet.moment)
    return level, wet.volume, centre, wet.area_vv - wet.area_v**2 / wet.area if wet.area > 1e-12 else 0.0


@compiled
def brim_full(
    triangles: Floats, nodes: Floats, links: Indices, rim: Floats, heels: Floats, trim: float
) -> Floats:
    """For each heel: the volume held below the lowest point of the rim, and its moment about the keel."""
    body, rows = Body(triangles, nodes, links, 0, len(nodes)), np.empty((2, len(heels)))
    for index in range(len(heels)):
        axes, level = frame(heels[index], trim), math.inf
        for point in range(len(rim)):
            level = min(level, dot(_triple(rim, point, 0), axes.up))
        held = cut(body, axes, level)
        rows[0, index], rows[1, index] = held.volume, dot(held.moment, axes.across)
    return rows


@compiled
def sides_of_sections(triangles: Floats, stations: Floats, height: float) -> Floats:
    """Two rows: how far each section reaches to starboard and to port; at this height, or if that is NaN, at any."""
    sides = np.full((2, len(stations)), -math.inf)
    for column in range(triangles.shape[1]):
        a, b, c = _corners(triangles, column)
        for index, x in enumerate(stations):
            is_aft = a[0] < x, b[0] < x, c[0] < x
            if is_aft[0] == is_aft[1] == is_aft[2] or not triangles[WEIGHT, column]:
                continue
            lone, one, other = (
                (c, a, b) if is_aft[0] == is_aft[1] else (b, c, a) if is_aft[0] == is_aft[2] else (a, b, c)
            )
            p, q = _meeting(lone, one, _AHEAD, x)[0], _meeting(lone, other, _AHEAD, x)[0]
            if not math.isnan(height):
                if (p[2] < height) == (q[2] < height):
                    continue
                p = q = _meeting(p, q, _UP, height)[0]
            sides[0, index], sides[1, index] = (
                max(sides[0, index], p[1], q[1]),
                max(sides[1, index], -p[1], -q[1]),
            )
    return sides
