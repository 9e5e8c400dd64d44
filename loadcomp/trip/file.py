"""The trip file."""

from contextlib import suppress
from datetime import UTC, datetime
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from loadcomp.basics import file_fields, units
from loadcomp.basics.errors import InputError
from loadcomp.basics.file_fields import Name, Table, validate, within
from loadcomp.basics.units import DAY, HOUR, KNOT, MINUTE
from loadcomp.loading import amounts
from loadcomp.trip.plan import Leg, Trip
from loadcomp.vessel.model import Vessel, find
from loadcomp.weather.icing import SprayClass
from loadcomp.weather.places import Place, distance, parse_place, reckoned
from loadcomp.weather.typed import Period, as_heard, check_sea, parse_temperature, parse_wind

LONGEST_TRIP, MOST_LEGS, MOST_PERIODS = 45 * DAY, 60, 500
FASTEST = 40 * KNOT

Hours = Annotated[float, file_fields.quantity(units.HOURS), Field(gt=0)]


def parse_time(typed: object) -> float:
    """In UTC, unless it gives its own offset."""
    text = str(typed).upper().removesuffix("UTC").strip().replace("/", "-")
    for parse in (datetime.fromisoformat, lambda text: datetime.strptime(text, "%d %b %Y %H:%M")):
        with suppress(ValueError):
            time = parse(text)
            if len(text) > 10 and 1970 < time.year < 2200:
                return (time if time.tzinfo else time.replace(tzinfo=UTC)).timestamp()
    raise InputError(f'"{str(typed)[:40]}" is not a date and time. Write it in UTC, like "2026-01-20 06:00".')


def time_as_typed(seconds: float) -> str:
    return f"{datetime.fromtimestamp(seconds, UTC):%Y-%m-%d %H:%M}"


_Time = Annotated[str, BeforeValidator(lambda value: str(value))]  # TOML has dates of its own


class LegTable(Table):
    name: Name | None = None
    """What the leg is called. Default: its number."""
    to: str | None = None
    """Where it ends, such as `"56 42 N 169 18 W"`. Default: she stays where she is."""
    course: Annotated[file_fields.Angle, Field(ge=0, le=360)] | None = None
    """In place of `to`: her true course, with `speed` and `hours`."""
    speed: Any = None
    """Her speed over the ground. Unit: kn."""
    hours: Hours | None = None
    """How long it takes. Default: from `to` and `speed`."""
    sheltered: bool = False
    """Whether she lies in port or in a lee, where she takes no spray."""
    fuel: str | None = None
    """The fuel burned, such as `"600 gal"` or `"30 gal/h"`. Each consumable fuel tank gives the same share."""
    water: str | None = None
    """The fresh water used, in the same form. Default: the tanks' `daily_consumption`."""
    set: file_fields.Count = 0
    """How many pots are set."""
    haul: file_fields.Count = 0
    """How many pots are hauled and stacked."""
    catch: dict[Name, str] = Field(default_factory=dict)
    """`hold = weight` for the catch taken, with its unit."""
    tanks: dict[Name, Any] = Field(default_factory=dict)
    """`id = amount` for each tank that is filled or pumped out: its level at the end of the leg. Unit: %."""


class PeriodTable(Table):
    start: _Time | None = None
    """When it begins, in UTC. Default: when the period before ends, or the trip starts."""
    hours: Hours
    """How long it lasts."""
    wind: Any = None
    """The mean wind. Of `"30 to 40 kn"` the greater counts. Unit: kn."""
    gust: Any = None
    """The gusts. Unit: kn."""
    air: str | None = None
    """The air's temperature, such as `"-10 C"` or `"14 F"`."""
    sea: str | None = None
    """The sea's temperature, in the same form."""
    spray: SprayClass | None = None
    """The class of freezing spray, where the forecast gives no temperatures."""


class TripFile(Table):
    format: int
    """The version of the file format."""
    name: Name = "Trip"
    """What the trip is called."""
    start: _Time | None = None
    """When it starts, in UTC, such as `"2026-01-20 06:00"`. Default: now."""
    position: str | None = None
    """Where it starts, such as `"53 54 N 166 32 W"`. Default: the GPS's, aboard."""
    legs: Annotated[tuple[LegTable, ...], Field(max_length=MOST_LEGS)] = ()
    """The legs, in order. With none, she stays as she is until the weather ends, or for a day."""
    weather: Annotated[tuple[PeriodTable, ...], Field(max_length=MOST_PERIODS)] = ()
    """The forecast as heard on the radio, a period at a time."""


def trip_from(document: dict[str, Any], vessel: Vessel | None, now: float, fix: Place | None = None) -> Trip:
    """Without a vessel, only the route, the times and the weather are read."""
    if "hull" in document or "tanks" in document:
        raise InputError(
            "this is not a trip file. Give the vessel, the condition and the trip in that order."
        )
    file = validate(TripFile, document, "metric")
    with within("start"):
        start = MINUTE * ((now if file.start is None else parse_time(file.start)) // MINUTE)
    with within("position"):
        position = here = fix if file.position is None else parse_place(file.position)
    legs, periods = list[Leg](), list[Period]()
    for number, table in enumerate(file.legs, start=1):
        with within(f'leg "{table.name}"' if table.name else f"leg {number}"):
            duration, end = _passage(table, here)
            leg = Leg(table.name or f"Leg {number}", duration, end, table.sheltered)
            legs.append(_with_work(leg, table, vessel) if vessel else leg)
        here = end or here
    for number, period in enumerate(file.weather, start=1):
        with within(f"weather {number}"):
            periods.append(_period(period, periods[-1].end if periods else start, position))
    if not legs:
        covered = max((each.end for each in periods), default=start) - start
        legs.append(Leg("As she is", min(covered, LONGEST_TRIP) if covered > 0 else DAY))
    trip = Trip(file.name, start, position, tuple(legs), tuple(periods))
    if trip.duration > LONGEST_TRIP:
        raise InputError(
            f"the legs come to more than {LONGEST_TRIP / DAY:.0f} days. Check their hours and speeds."
        )
    return trip


def _whole_minutes(seconds: float) -> float:
    if seconds > LONGEST_TRIP:
        raise InputError(f"it lasts more than {LONGEST_TRIP / DAY:.0f} days. Check its figures.")
    return MINUTE * max(1, round(seconds / MINUTE))


def _passage(table: LegTable, here: Place | None) -> tuple[float, Place | None]:
    with within("speed"):
        speed = None if table.speed is None else units.parse(table.speed, units.SPEED, "metric")
        if speed is not None and not 0 < speed <= FASTEST:
            raise InputError(f'"{table.speed}" cannot be her speed. Write it like "9 kn".')
    if table.to is not None and table.course is not None:
        raise InputError("has both to and course. Give one of them.")
    if table.to is None and table.course is None:
        if not table.hours or speed:
            raise InputError(
                "needs hours alone, if she stays where she is; or else to or course, with speed."
            )
        return _whole_minutes(table.hours), None
    if here is None:
        raise InputError('where she starts is not known. Give the trip a position, such as "54 N 166.5 W".')
    if table.course is not None:
        if not (speed and table.hours):
            raise InputError("a course needs speed and hours. Add them.")
        return _whole_minutes(table.hours), reckoned(here, table.course, speed * table.hours)
    with within("to"):
        end = parse_place(table.to)
    if bool(speed) == bool(table.hours):
        raise InputError("to needs either speed or hours. Give one of them.")
    duration = _whole_minutes(distance(here, end) / speed if speed else table.hours or 0.0)
    if distance(here, end) > FASTEST * (duration + MINUTE):
        raise InputError(f"she cannot reach {end} in that time. Check the position and the hours.")
    return duration, end


def _with_work(leg: Leg, table: LegTable, vessel: Vessel) -> Leg:
    if table.set and table.haul:
        raise InputError("has both set and haul. Make them two legs, so that their order is known.")
    if table.set or table.haul:
        amounts.pot_stack(vessel)
    with within("fuel"):
        fuel = _used(table.fuel, leg.duration)
    with within("water"):
        water = _used(table.water, leg.duration)
    with within("catch"):
        catch = {
            find("hold", hold, vessel.holds).id: _with_unit(typed, units.WEIGHT)
            for hold, typed in table.catch.items()
        }
        for hold, weight in catch.items():
            amounts.check_catch(vessel, vessel.holds[hold], weight)
    with within("tanks"):
        tanks = tuple(
            (name, amounts.tank_share(vessel, find("tank", name, vessel.tanks), level, vessel.units))
            for name, level in table.tanks.items()
        )
    pots = table.haul - table.set
    return Leg(
        leg.name, leg.duration, leg.end, leg.sheltered, fuel or 0.0, water, pots, tuple(catch.items()), tanks
    )


def _used(typed: str | None, duration: float) -> float | None:
    if typed is None:
        return None
    amount, is_rate, time = typed.partition("/")
    each = {"h": HOUR, "hr": HOUR, "hour": HOUR, "d": DAY, "day": DAY}.get(time.strip().lower())
    if is_rate and not each:
        raise InputError(f'"{typed[:40]}" is not a rate. Write it like "30 gal/h" or "600 l/day".')
    return _with_unit(amount, units.VOLUME) * duration / (each or duration)


def _with_unit(typed: str, dimension: units.Dimension) -> float:
    if units.is_bare(typed) or (amount := units.parse(typed, dimension, "metric")) < 0:
        raise InputError(
            f'"{typed[:40]}" is not a {dimension.name} with its unit. Write {dimension.example}.'
        )
    return amount


def _period(table: PeriodTable, follows: float, place: Place | None) -> Period:
    figures: dict[str, float | None] = {}
    parsers = {"wind": parse_wind, "air": parse_temperature, "sea": parse_temperature, "gust": parse_wind}
    for key, parse in (parsers | {"start": parse_time}).items():
        with within(key):
            figures[key] = None if (typed := getattr(table, key)) is None else parse(typed)
    with within("sea"):
        check_sea(figures["sea"], place)
    if table.spray is None and all(figures[key] is None for key in parsers):
        raise InputError("gives no weather. Add wind, air and sea; or spray.")
    start = MINUTE * ((figures["start"] or follows) // MINUTE)
    weather = as_heard(figures["wind"], figures["air"], figures["sea"], figures["gust"], table.spray)
    return Period(start, start + _whole_minutes(table.hours), weather)
