"""What a forecast holds for a place."""

from datetime import UTC, datetime

from loadcomp.basics.display import duration
from loadcomp.basics.units import DAY
from loadcomp.documents.trip import ForecastDoc, ForecastStepDoc
from loadcomp.weather.grib import OLD_AFTER, Grib
from loadcomp.weather.icing import CM_PER_HOUR, class_of
from loadcomp.weather.places import Place
from loadcomp.weather.saildocs import request_for
from loadcomp.weather.weather import Weather

UNCHECKED = "The icing rate is rough, and has not been checked against ice on a real boat."


def iso_time(seconds: float) -> str:
    return f"{datetime.fromtimestamp(seconds, UTC):%Y-%m-%dT%H:%M:%SZ}"


def figure(value: float | None, unit: float = 1.0) -> float | None:
    return None if value is None else round(value / unit, 4)


def step_doc(weather: Weather, time: float | None = None) -> ForecastStepDoc:
    return {
        "time": None if time is None else iso_time(time),
        "wind_m_s": figure(weather.wind),
        "gust_m_s": figure(weather.gust),
        "air_c": figure(weather.air),
        "sea_c": figure(weather.sea),
        "wave_height_m": figure(weather.wave_height),
        "icing_cm_h": figure(weather.icing, CM_PER_HOUR),
        "icing_class": None if weather.icing is None else class_of(weather.icing),
        "worse_icing_cm_h": figure(weather.worse_icing, CM_PER_HOUR),
        "why_unknown": weather.why_unknown,
    }


def typed_doc(weather: Weather, place: Place | None) -> ForecastDoc:
    return {
        "place": str(place) if place else None,
        "issued": None,
        "steps": [step_doc(weather)],
        "notes": [UNCHECKED],
        "request": None,
    }


def forecast_doc(grib: Grib, place: Place, now: float) -> ForecastDoc:
    age = now - min(grib.issued)
    return {
        "place": str(place),
        "issued": iso_time(min(grib.issued)),
        "steps": [step_doc(grib.step(index, place), time) for index, time in enumerate(grib.times)],
        "notes": [*[f"This forecast is {duration(age)} old."] * (age > OLD_AFTER), UNCHECKED],
        "request": request_for([place], DAY),
    }
