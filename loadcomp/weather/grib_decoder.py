"""The child process that reads a GRIB file, since ecCodes can crash or hang on a damaged one.

It takes the file's path and the places as JSON. It gives an .npz of each figure, by time and place.
"""

import io
import json
import sys
from collections.abc import Iterator
from datetime import UTC, datetime
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from loadcomp.system.memory import limit_memory
from loadcomp.weather.icing import COLDEST_SEA

Floats = NDArray[np.float64]
REFUSED = 3
MOST_POINTS, MOST_TIMES, MOST_MEMORY = 7_000_000, 500, 3 * 2**30
KELVIN = 273.15
ON_A_GRID_LINE = 2e-3  # of a cell: GRIB 1 gives its corners to a thousandth of a degree

# Values outside these are missing (9999) or damaged.
_RANGES = {
    "u": (-120, 120),
    "v": (-120, 120),
    "speed": (0, 120),
    "gust": (0, 150),
    "air": (180, 335),
    "water": (180, 320),
    "surface": (180, 350),
    "waves": (0, 40),
    "land": (0, 1.01),
    "ice": (0, 1.01),
}
_AT_A_HEIGHT = {
    **dict.fromkeys((("10u", 10), ("u", 10)), "u"),
    **dict.fromkeys((("10v", 10), ("v", 10)), "v"),
    **dict.fromkeys((("10si", 10), ("ws", 10)), "speed"),
    **dict.fromkeys((("2t", 2), ("t", 2)), "air"),
}
_AT_ANY_LEVEL = {
    **{"10u": "u", "10v": "v", "10si": "speed", "2t": "air", "skt": "surface", "swh": "waves", "lsm": "land"},
    **dict.fromkeys(("gust", "10fg", "10fg3", "i10fg", "fg10", "max_i10fg"), "gust"),
    **dict.fromkeys(("sst", "wtmp"), "water"),
    **dict.fromkeys(("ci", "icec", "siconc"), "ice"),
}
# The numbers of GRIB 1's table 2, for files from a centre whose names ecCodes does not have.
_TABLE_2 = {11: "t", 32: "ws", 33: "u", 34: "v", 80: "wtmp", 81: "lsm", 91: "ci", 100: "swh", 180: "gust"}


class Refused(Exception):
    """With the cause and the remedy."""


class Field(NamedTuple):
    """One figure at one time, at the four grid points around each place."""

    issued: float
    corners: Floats
    weights: Floats  # NaN for a place that is off the grid


class Message:
    def __init__(self, eccodes: Any, handle: int) -> None:
        self._eccodes, self._handle = eccodes, handle

    def __getitem__(self, key: str) -> Any:
        is_there = self._eccodes.codes_is_defined(self._handle, key)
        return self._eccodes.codes_get(self._handle, key) if is_there else None

    @property
    def figure(self) -> str | None:
        """A minimum or a mean can sit beside the instant value, under nearly the same name."""
        name, level = self["shortName"], self["typeOfLevel"]
        if self["edition"] == 1 and self["table2Version"] <= 3:
            name = _TABLE_2.get(self["indicatorOfParameter"], name)
        figure = _AT_ANY_LEVEL.get(name) or ("surface" if (name, level) == ("t", "surface") else None)
        if level == "heightAboveGround":
            figure = figure or _AT_A_HEIGHT.get((name, self["level"]))
        return figure if self["stepType"] == "instant" or figure == "gust" else None

    def time(self, which: str) -> float:
        stamp = f"{self[which + 'Date']:08d}{self[which + 'Time']:04d}"
        return datetime.strptime(stamp, "%Y%m%d%H%M").replace(tzinfo=UTC).timestamp()

    def around(self, places: Floats, low: float, high: float) -> Field:
        if self["gridType"] != "regular_ll":
            raise Refused("its grid is not of plain latitudes and longitudes. Ask for one that is.")
        columns, rows = self["Ni"], self["Nj"]
        if max(columns * rows, self["numberOfDataPoints"], self["numberOfValues"]) > MOST_POINTS:
            raise Refused("its grid is too large, or it is damaged. Ask for a smaller area.")
        by_column = self["jPointsAreConsecutive"]
        lines = self._eccodes.codes_get_values(self._handle).reshape(-1, rows if by_column else columns)
        if self["alternativeRowScanning"]:
            lines[1::2] = lines[1::2, ::-1].copy()
        grid = (lines.T if by_column else lines).reshape(rows, columns)

        (south, north), (west, east) = (
            [self[f"{axis}Of{end}GridPointInDegrees"] for end in ("First", "Last")]
            for axis in ("latitude", "longitude")
        )
        way = -1 if self["iScansNegatively"] else 1
        step = (way * (east - west) % 360 or 360) / (columns - 1) if columns > 1 else 1.0
        slack = ON_A_GRID_LINE * step
        across = ((way * (places[:, 1] - west) + slack) % 360 - slack) / step
        up = (places[:, 0] - south) / ((north - south) / (rows - 1) if rows > 1 and north != south else 1.0)
        is_round_the_world = abs(columns * step - 360) < step / 2
        (j, j_shares), (i, i_shares) = _sides(up, rows - 1), _sides(across, columns - 1 + is_round_the_world)
        corners = grid[j[:, [0, 0, 1, 1]], i[:, [0, 1, 0, 1]] % columns]
        weights = j_shares[:, [0, 0, 1, 1]] * i_shares[:, [0, 1, 0, 1]]
        is_sound = (corners >= low - 1e-3) & (corners <= high) & ~np.isnan(weights)
        return Field(self.time("data"), np.where(is_sound, corners, np.nan), weights)


def _sides(along: Floats, last: int) -> tuple[NDArray[np.int64], Floats]:
    """The grid lines on each side, and their shares. On a line, both are that line."""
    along = np.where(abs(along - along.round()) < ON_A_GRID_LINE, along.round(), along)
    lines = np.stack([np.floor(along), np.ceil(along)], axis=1)
    share = np.where((along >= 0) & (along <= last), along - lines[:, 0], np.nan)
    return lines.clip(0, last).astype(np.int64), np.stack([1 - share, share], axis=1)


def _messages(path: str) -> Iterator[Message]:
    try:
        import eccodes
    except (ImportError, RuntimeError):  # the package is there without its library
        raise Refused('ecCodes does not start. Install it again with: pip install "loadcomp[grib]"') from None

    eccodes.codes_grib_multi_support_on()  # or the v wind vanishes where it shares a message with u
    with open(path, "rb") as file:  # noqa: PTH123
        while handle := eccodes.codes_grib_new_from_file(file):
            yield Message(eccodes, handle)
            eccodes.codes_release(handle)


def _fields(path: str, places: Floats) -> dict[float, dict[str, Field]]:
    by_time: dict[float, dict[str, Field]] = {}
    for message in _messages(path):
        if figure := message.figure:
            fields, new = (
                by_time.setdefault(message.time("validity"), {}),
                message.around(places, *_RANGES[figure]),
            )
            fields[figure] = _of_two(figure, fields[figure], new) if figure in fields else new
            if len(by_time) > MOST_TIMES:
                raise Refused(f"it holds more than {MOST_TIMES} times. Ask for fewer.")
    if not by_time:
        raise Refused("it holds no surface wind, temperature or waves. Is it a GRIB forecast?")
    return dict(sorted(by_time.items()))


def _of_two(figure: str, one: Field, other: Field) -> Field:
    """The later run; or within one run, as in an ensemble, the harsher value."""
    if one.issued != other.issued:
        return max(one, other, key=lambda field: field.issued)
    sign = -1 if figure in ("air", "water", "surface") else 1
    keeps = (sign * abs(one.corners) >= sign * abs(other.corners)) | np.isnan(other.corners)
    weights = np.where(np.isnan(one.weights), other.weights, one.weights)
    return Field(one.issued, np.where(keeps, one.corners, other.corners), weights)


def _figures(fields: dict[str, Field], nowhere: Field) -> dict[str, Floats]:
    def at_places(field: Field) -> Floats:
        return np.asarray((field.corners * field.weights).sum(axis=1))

    u, v, land, ice = (fields.get(name, nowhere) for name in ("u", "v", "land", "ice"))
    sea = fields.get("water") or fields.get("surface", nowhere)
    # Speeds are interpolated, since the parts of a wind that veers would cancel.
    wind = at_places(u._replace(corners=np.hypot(u.corners, v.corners)))
    not_open = (land.corners >= 0.5) | (ice.corners > 0.01) | (sea.corners - KELVIN < COLDEST_SEA)
    return {
        "wind": np.fmax(wind, at_places(fields.get("speed", nowhere))),
        "gust": at_places(fields.get("gust", nowhere)),
        "air": at_places(fields.get("air", nowhere)) - KELVIN,
        "sea": np.where(not_open.any(axis=1), np.nan, at_places(sea) - KELVIN),
        "waves": at_places(fields.get("waves", nowhere)),
        "not_open_sea": not_open.any(axis=1).astype(float),
        "on_grid": np.any([~np.isnan(each.weights[:, 0]) for each in fields.values()], axis=0).astype(float),
    }


def decode(path: str, places: Floats) -> bytes:
    by_time, masks = _fields(path, places), dict[str, Field]()
    nowhere = Field(0.0, *np.full((2, len(places), 4), np.nan))
    for fields in reversed(by_time.values()):  # land and ice are often given for one time only
        masks |= {name: fields[name] for name in ("land", "ice") if name in fields}
    forecasts = {time: fields for time, fields in by_time.items() if fields.keys() - masks.keys()} or by_time
    steps = [_figures(masks | fields, nowhere) for fields in forecasts.values()]
    arrays: dict[str, Any] = {name: [step[name] for step in steps] for name in steps[0]}
    arrays["issued"] = [
        min(field.issued for name, field in fields.items() if name not in masks or forecasts is by_time)
        for fields in forecasts.values()
    ]
    np.savez(packed := io.BytesIO(), times=list(forecasts), **arrays)
    return packed.getvalue()


def main() -> None:
    limit_memory(MOST_MEMORY)
    path, places = json.load(sys.stdin)
    try:
        sys.stdout.buffer.write(decode(path, np.array(places, dtype=float)))
    except Refused as refusal:
        sys.stdout.buffer.write(str(refusal).encode())
        sys.exit(REFUSED)


if __name__ == "__main__":
    main()
