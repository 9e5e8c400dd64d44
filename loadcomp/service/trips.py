"""The trip that the service keeps. Its outlook is worked out only when asked for, and never on the watch's thread."""

import json
import math
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from loadcomp.basics.errors import InputError, LoadcompError
from loadcomp.basics.file_fields import FORMAT
from loadcomp.basics.units import HOUR, MINUTE
from loadcomp.documents.trip import LiveTripDoc, TripDoc
from loadcomp.loading.condition import Condition
from loadcomp.monitor.ages import Times
from loadcomp.monitor.monitor import Snapshot
from loadcomp.monitor.spray import Growth, Spray
from loadcomp.rules.severe_wind import GUST_FACTOR
from loadcomp.sensors.kinds import POSITION
from loadcomp.serialising.trip import trip_doc
from loadcomp.service import forecasts
from loadcomp.service.background import Background
from loadcomp.service.forecasts import ForecastFile
from loadcomp.service.mooring import NO_SPRAY, Mooring
from loadcomp.system import files
from loadcomp.trip.buying_time import choices
from loadcomp.trip.file import LONGEST_TRIP, time_as_typed, trip_from
from loadcomp.trip.lines import line_of, with_lines_read
from loadcomp.trip.outlook import Outlook
from loadcomp.trip.passage import Passage
from loadcomp.trip.plan import Trip
from loadcomp.trip.spells import Sources
from loadcomp.verdict.decide import Evidence
from loadcomp.verdict.reasons import Bearing
from loadcomp.vessel.model import Vessel
from loadcomp.weather.icing import SEA_IF_UNKNOWN
from loadcomp.weather.places import Place
from loadcomp.weather.typed import Period
from loadcomp.weather.weather import Weather

FILE_NAME = "trip.json"
MEASURED_HOLDS = 3 * HOUR
# An outlook is worked out again after the first time, and is no longer shown after the second.
REFRESHED_AFTER, SHOWN_FOR = 2 * MINUTE, 10 * MINUTE
LEVEL_CHANGE = 0.05  # of a tank; less is slosh
KG_CHANGE = 0.02
NO_PLAN: dict[str, Any] = {"format": FORMAT}


class _Superseded(Exception):
    """The question has changed while it was being answered."""


class _Situation(NamedTuple):
    """What the crew has given. Work on an outlook stops when this changes."""

    plan: dict[str, Any]
    files: tuple[ForecastFile, ...]
    entered: Times
    last_entry: str | None


class _Question(NamedTuple):
    situation: _Situation
    now: float
    fix: Place | None
    conditions: tuple[Condition, ...]  # as declared and as measured, the worse first
    evidence: Evidence
    measured: Weather
    growth: Growth


class TripKeeper:
    def __init__(self, vessel: Vessel, folder: Path, spray: Spray, is_watch_busy: Callable[[], bool]) -> None:
        self._vessel, self._spray, self._is_watch_busy = vessel, spray, is_watch_busy
        self._path, self._folder = folder / FILE_NAME, folder / forecasts.FOLDER_NAME
        self._plan, self._lock = self._stored(), threading.Lock()
        self._asked: _Question | None = None
        self._is_stopping, self._mooring = False, Mooring()
        self._first_word: tuple[_Question, TripDoc] | None = None  # without what buys time
        self._outlooks: Background[_Question, TripDoc | str | None] = Background(
            "trip", self._work_out, rest=0.5
        )
        self._here: Background[tuple[dict[str, Any], float, Place | None], Weather] = Background(
            "forecast", lambda asked: self._weather_here(*asked), rest=1.0
        )
        with suppress(OSError):
            self._folder.mkdir(exist_ok=True)

    def stop(self) -> None:
        self._outlooks.stop()
        self._is_stopping = True
        self._here.stop()

    def _stored(self) -> dict[str, Any]:
        with suppress(OSError, ValueError):
            if isinstance(plan := json.loads(self._path.read_text("utf-8")), dict):
                return plan
        return NO_PLAN

    def follow(self, snapshot: Snapshot, utc: float) -> None:
        """Called by the watch, so it only passes on what is ready."""
        self._here.ask((self._plan, MINUTE * (utc // MINUTE), _fix(snapshot, places=1)))
        forecast = latest[1] if (latest := self._here.latest) else Weather()
        self._spray.forecast = self._mooring.lying(_fix(snapshot), snapshot.time) or forecast

    def _weather_here(self, plan: dict[str, Any], now: float, fix: Place | None) -> Weather:
        try:
            trip = trip_from(plan, None, now, fix)
        except InputError:
            trip = Trip("", now, fix, ())
        rest = trip.from_now(now, fix)
        here, has_sailed = fix or rest.position, now >= trip.start or fix
        grib, _ = forecasts.latest_run(forecasts.newest_files(self._folder), [here] if here else [])
        is_sheltered = now >= trip.start and rest.legs and rest.legs[0].sheltered
        if is_sheltered or not has_sailed or not (grib or trip.periods):
            return NO_SPRAY
        return Sources(now, grib).at(trip, now, here)

    def keep(self, typed: dict[str, Any] | None, snapshot: Snapshot, utc: float) -> LiveTripDoc:
        plan = self._plan if typed is None else self._pinned(typed, utc, _fix(snapshot))
        with self._lock:
            try:
                (draft := self._path.with_suffix(".new")).write_text(json.dumps(plan), "utf-8")
                files.replace(draft, self._path)
            except OSError as error:
                raise LoadcompError(
                    f"{self._path}: cannot be written ({error.strerror}). Check the disk."
                ) from None
            self._plan = plan
        return self.present(snapshot, utc)

    def _pinned(self, typed: dict[str, Any], now: float, fix: Place | None) -> dict[str, Any]:
        """Times and the place are fixed as they are now, or an old forecast would slide along with the clock."""
        plan = NO_PLAN | with_lines_read(typed)
        trip = trip_from(plan, self._vessel, now, fix)
        periods, delay = [], 0.0
        for given, table, period in zip(
            typed.get("weather", ()), plan.get("weather", ()), trip.periods, strict=True
        ):
            # What is typed from the radio on the third day is not the weather of the first.
            is_from_now = isinstance(given, str) and "start" not in table
            delay = max(delay, now - period.start) if is_from_now else 0.0
            periods.append(table | {"start": time_as_typed(period.start + delay)})
        if plan.get("legs"):
            plan["start"] = time_as_typed(trip.start)
            plan |= {"position": str(trip.position)} if trip.position and "position" not in plan else {}
        elif trip.start <= now:
            plan.pop("start", None)
        return plan | {"weather": periods}

    def present(self, snapshot: Snapshot, utc: float) -> LiveTripDoc:
        plan = self._plan
        question = self._question(plan, snapshot, utc)
        with self._lock:
            if not (self._asked and _still_holds(self._asked, question, REFRESHED_AFTER)):
                self._asked = question
                self._outlooks.ask(question)
        whole, first = (
            each[1] if each and _still_holds(each[0], question, SHOWN_FOR) else None
            for each in (self._outlooks.latest, self._first_word)
        )
        answer = whole or first
        return {
            "plan": plan,
            "legs": list(map(line_of, plan.get("legs", ()))),
            "weather": list(map(line_of, plan.get("weather", ()))),
            "outlook": None if isinstance(answer, str) else answer,
            "problem": answer if isinstance(answer, str) else "",
            "is_complete": bool(whole),
        }

    def _question(self, plan: dict[str, Any], snapshot: Snapshot, utc: float) -> _Question:
        conditions = tuple(each.condition.without_lifts() for each in snapshot.assessments)
        # The estimate of ice is put aboard, so its own reason would count twice.
        reasons = tuple(
            each
            for each in snapshot.evidence.reasons
            if (each.casts_doubt or each.bearing is Bearing.HEELED) and each.id != "spray"
        )
        situation = _Situation(
            plan, forecasts.newest_files(self._folder), snapshot.declared.times, snapshot.last_entry
        )
        measured, growth = self._spray.measured, self._spray.growth
        if wind := snapshot.assessment.wind:  # with its gusts, or as the crew entered it
            measured = replace(measured, wind=measured.wind or wind, gust=wind * math.sqrt(GUST_FACTOR))
        return _Question(situation, utc, _fix(snapshot), conditions, Evidence(reasons), measured, growth)

    def _work_out(self, asked: _Question) -> TripDoc | str | None:
        try:
            trip = trip_from(asked.situation.plan, self._vessel, asked.now, asked.fix).from_now(
                asked.now, asked.fix
            )
        except InputError as error:
            return f"The trip no longer fits: {error}"
        if not trip.legs:
            return "The trip is over. Give it another start, or other legs."
        grib, refusals = forecasts.latest_run(asked.situation.files, trip.route)
        if asked.situation.files and not trip.route:
            refusals.append("The GRIB file is not used, since her position is not known.")
        has_other = bool(grib or trip.periods)
        sources = Sources(asked.now, grib, _as_periods(asked.measured, asked.now, has_other))
        growth = asked.growth
        known = growth.estimate, max(1.0, growth.factor)
        passages = (
            Passage(self._vessel, each, trip, sources, asked.evidence, *known) for each in asked.conditions
        )
        outlooks = (Outlook(replace(each, give_way=partial(self._give_way, asked))) for each in passages)
        try:
            outlook = min(outlooks, key=lambda each: each.earliest.time if each.earliest else math.inf)
            self._first_word = asked, trip_doc(outlook, [], refusals)
            return trip_doc(outlook, choices(outlook), refusals)
        except _Superseded:
            return None

    def _give_way(self, asked: _Question) -> None:
        """Two threads that both compute each go at half speed, so this one waits while the watch works."""
        while self._is_watch_busy():
            time.sleep(0.002)
        if self._is_stopping or (self._asked and self._asked.situation != asked.situation):
            raise _Superseded


def _still_holds(then: _Question, now: _Question, seconds: float) -> bool:
    """Her sensors keep nudging her condition, and only a real change is worth another outlook."""
    old, new = then.conditions[0], now.conditions[0]
    levels = ((old.filling(each.tank), new.filling(each.tank)) for each in (*old.tanks, *new.tanks))
    return (
        0 <= now.now - then.now < seconds
        and (then.situation, len(then.conditions)) == (now.situation, len(now.conditions))
        and {each.id for each in then.evidence.reasons} == {each.id for each in now.evidence.reasons}
        and (old.ice, old.open_valves, old.shut_openings) == (new.ice, new.open_valves, new.shut_openings)
        and (then.measured.air is None) == (now.measured.air is None)
        and new.kg_rise - old.kg_rise < KG_CHANGE
        and all(
            abs(a.share - b.share) < LEVEL_CHANGE
            and (a.share < 1, a.assume_slack) == (b.share < 1, b.assume_slack)
            for a, b in levels
        )
    )


def _as_periods(measured: Weather, now: float, has_forecast: bool) -> tuple[Period, ...]:
    """With nothing else to go on, the present weather is carried on, but vouches for nothing."""
    if measured.air is None and not has_forecast:
        return ()
    start = MINUTE * (now // MINUTE)
    if has_forecast:
        return (Period(start, start + MEASURED_HOLDS, measured),) * (measured != Weather())
    measured = replace(measured, sea=SEA_IF_UNKNOWN) if measured.sea is None else measured
    later = replace(measured, doubt="there is no forecast, so the present weather is taken to hold")
    return Period(start, start + MEASURED_HOLDS, measured), Period(
        start + MEASURED_HOLDS, start + 2 * LONGEST_TRIP, later
    )


def _fix(snapshot: Snapshot, places: int = 2) -> Place | None:
    """Rounded, so that a forecast is not read again for every few metres that she moves."""
    for view in snapshot.sensors:
        if view.binding.kind is POSITION and not view.is_stale:
            latitude, longitude = view.extra.get("latitude_deg"), view.extra.get("longitude_deg")
            if latitude is not None and longitude is not None:
                return Place(round(latitude, places), round(longitude, places))
    return None
