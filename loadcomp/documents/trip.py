"""A forecast for a place, and the outlook for a trip."""

from typing import Any, Literal

from typing_extensions import TypedDict

TripOutcome = Literal["limit", "unknown", "no limit", "no forecast"]


class ForecastStepDoc(TypedDict):
    time: str | None
    wind_m_s: float | None
    gust_m_s: float | None
    air_c: float | None
    sea_c: float | None
    wave_height_m: float | None
    icing_cm_h: float | None
    icing_class: str | None
    worse_icing_cm_h: float | None
    why_unknown: str


class ForecastDoc(TypedDict):
    place: str | None
    issued: str | None
    steps: list[ForecastStepDoc]
    notes: list[str]
    request: str | None  # the email that asks for a forecast


class ReachedDoc(TypedDict):
    hours: float  # from the start; every moment before it passes
    time: str
    leg: str
    limited_by: str
    title: str
    new_ice_m: float
    ice_on: Literal["both", "port", "starboard"]


class RangeDoc(TypedDict):
    outcome: TripOutcome
    text: str
    clear_hours: float  # up to here, all is known and she passes, in the worse weather too
    earliest: ReachedDoc | None  # in somewhat worse weather
    latest: ReachedDoc | None  # as forecast


class UnknownDoc(TypedDict):
    from_hours: float
    to_hours: float
    why: str


class SpellDoc(TypedDict):
    """It ends at `hours`."""

    hours: float
    wind_m_s: float | None
    icing_cm_h: float | None
    new_ice_m: float
    worse_new_ice_m: float


class MarginDoc(TypedDict):
    hours: float
    kg_margin_m: float | None


class LegDoc(TypedDict):
    """Her loading is that at its end."""

    name: str
    ends: str
    hours: float
    position: str | None
    pots: int
    catch_t: float
    strongest_wind_m_s: float | None
    new_ice_m: float


class TripDoc(RangeDoc):
    vessel: str
    name: str
    start: str
    hours: float
    worst_moment: MarginDoc
    unmeasured_ice_m: list[float]  # estimated to be on her at the start: as forecast, and worse
    choices: list[RangeDoc]
    unknown: list[UnknownDoc]
    notes: list[str]
    legs: list[LegDoc]
    spells: list[SpellDoc]
    margins: list[MarginDoc]
    request: str | None


class LiveTripDoc(TypedDict):
    plan: dict[str, Any]  # in the form of a trip file
    legs: list[str]  # each as a line to edit
    weather: list[str]
    outlook: TripDoc | None  # None while it is worked out, or if there is a problem
    problem: str
    is_complete: bool  # what buys time comes some seconds after the rest
