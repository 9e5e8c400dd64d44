"""The outlook for a trip, in the crew's words. Every length of time is rounded down."""

from collections.abc import Iterator
from datetime import UTC, datetime

from loadcomp.basics.text import capitalised
from loadcomp.basics.units import DAY, HOUR, MINUTE
from loadcomp.loading.ice import DENSITY
from loadcomp.margins.limits import BOTH
from loadcomp.rules import icing
from loadcomp.serialising.forecast import UNCHECKED
from loadcomp.trip.buying_time import Choice
from loadcomp.trip.file import time_as_typed
from loadcomp.trip.first_limit import Reached
from loadcomp.trip.outlook import Outlook
from loadcomp.trip.passage import Passage
from loadcomp.weather.icing import CLASS_RATES, SEA_IF_UNKNOWN
from loadcomp.weather.weather import COLDER_AIR, COLDER_SEA, MORE_WIND

MOST_UNKNOWN_SHOWN = 4


def _length(seconds: float) -> str:
    if seconds < HOUR:
        minutes = int(seconds // MINUTE)
        return f"{minutes} minute{'s' * (minutes != 1)}"
    hours = seconds // (HOUR / 10) / 10 if seconds < 5 * HOUR else seconds // HOUR
    return f"{hours:g} hour{'s' * (hours != 1)}"


def _span(early: float, late: float) -> str:
    first, last = _length(early), _length(late)
    if first == last:
        return first
    return f"{first.split()[0] if (early < HOUR) == (late < HOUR) else first} to {last}"


def _day_and_time(passage: Passage, time: float) -> tuple[str, str]:
    moment = datetime.fromtimestamp(passage.trip.start + time, UTC)
    day = f"{moment:%A}" + f" {moment.day} {moment:%B}" * (time > 5 * DAY)
    return day, f"{moment:%H:%M}"


def _when(passage: Passage, early: float, late: float | None = None) -> str:
    first, last = _day_and_time(passage, early), _day_and_time(passage, early if late is None else late)
    if first == last:
        return f"on {first[0]} at {first[1]} UTC"
    if first[0] == last[0]:
        return f"on {first[0]} between {first[1]} and {last[1]} UTC"
    return f"between {' '.join(first)} and {' '.join(last)} UTC"


def _source(passage: Passage, reached: Reached) -> str:
    if reached.needs_wind:
        return "from wind"
    if passage.new_ice(reached.time, reached.worse) >= 0.001:
        return "from ice" if reached.sides == BOTH else "from ice on the windward side"
    return "from her loading"


def headline(outlook: Outlook) -> str:
    passage, early, late = outlook.passage, outlook.earliest, outlook.latest
    pots = sum(passage.condition(early.time if early else 0.0).pots)
    she = f"With {pots} pot{'s' * (pots != 1)} she" if pots else "She"
    if early is None:
        return _without_a_limit(outlook)
    if late and not late.time:
        return f"{she} is at or past her limit from the start. {late.cause.title}."
    source = _source(passage, late or early)
    if outlook.clear_until < early.time:  # what is not known could bring it at any time after that
        limit = f"within {_length(late.time + MINUTE)}" if late else "in somewhat worse weather"
        return f"{she} reaches her limit {limit}, {source}, and it may be much sooner. {_not_known(outlook)}"
    if late is None:
        return (
            f"{she} reaches her limit in {_length(early.time)}, {_when(passage, early.time)}, {source}, "
            f"if the weather is somewhat worse than forecast. {_not_known(outlook)}"
        ).strip()
    when = _when(passage, early.time, late.time)
    text = f"{she} reaches her limit in {_span(early.time, late.time)}, {when}, {source}."
    return (
        f"{text} {_not_known(outlook)}" if outlook.unknown and outlook.unknown[0].start < late.time else text
    )


def _not_known(outlook: Outlook) -> str:
    if not outlook.unknown:
        return ""
    first = outlook.unknown[0]
    return f"Not known {f'after {_length(first.start)}' if first.start else 'from the start'}: {first.why.rstrip('.')}."


def _without_a_limit(outlook: Outlook) -> str:
    if outlook.outcome == "no limit":
        return "No limit is reached in this forecast."
    if outlook.outcome == "no forecast":
        return "No limit is reached by her loading. There is no forecast, so wind and ice are not counted."
    if any(each.why_unknown and each.weather.freezes_without_a_sea for each in outlook.passage.spells):
        return (
            f"{_not_known(outlook)} This wind and air make ice. Type the sea's temperature to get the hours."
        )
    if outlook.unknown:
        return _not_known(outlook) + " No limit is reached in what is known." * bool(outlook.clear_until)
    return f"Not known: {outlook.verdict(outlook.worst_moment).reasons[0].text.rstrip('.')}."


def choice(one: Choice) -> str:
    outlook, early, late = one.outlook, one.outlook.earliest, one.outlook.latest
    at_sea, clear = " at sea" * bool(one.wait), _length(one.hours_at_sea)
    if outlook.outcome in ("no limit", "no forecast"):
        result = "no limit is reached" + " in this forecast" * outlook.has_forecast
    elif early is None or outlook.clear_until < early.time:
        result = f"no limit for {clear}{at_sea}, and then not known"
    elif late is None:
        result = f"{clear}{at_sea}, if the weather is somewhat worse, and no limit in what is forecast"
    else:
        result = _span(early.time - one.wait, late.time - one.wait) + at_sea
        result += ", though not all of that is known" * any(
            each.start < late.time for each in outlook.unknown
        )
    return f"{one.text}: {result}."


def notes(outlook: Outlook, room: float | None) -> Iterator[str]:
    passage, display, time = outlook.passage, outlook.passage.vessel.display, outlook.worst_moment
    early, late = outlook.earliest, outlook.latest

    def moment(time: float) -> str:
        return f"{_when(passage, time)} ({passage.trip.legs[passage.spell_at(time).hour.leg].name})"

    if late:
        yield f"Her limit comes {moment(time)}: {late.cause.title}."
    else:
        yield f"Her worst moment is {moment(time)}: {display.length(room, down=True)} under her KG limit."
    if early and not (late and early.cause == late.cause):
        yield f"In worse weather her limit comes {moment(early.time)}: {early.cause.title}."
    yield from passage.loadings.shortfalls()
    for each in outlook.unknown[:MOST_UNKNOWN_SHOWN]:
        yield f"Not known {_when(passage, each.start, each.end)}: {each.why.rstrip('.')}."
    if (more := len(outlook.unknown) - MOST_UNKNOWN_SHOWN) > 0:
        yield f"{more} more stretches are not known."
    if outlook.has_forecast:
        yield from _about_the_ice(passage)
        yield from _about_the_weather(passage)
    if passage.trip.position is None and icing.NAME in passage.vessel.rules:
        yield "The trip has no position, so the icing zone is the one that she starts with. Give it a position."
    if not any(leg.fuel for leg in passage.trip.legs):
        yield "No leg gives the fuel that she burns."


def _about_the_ice(passage: Passage) -> Iterator[str]:
    vessel, end, ice = passage.vessel, passage.trip.duration, passage.vessel.display.ice
    zone = max(
        (passage.condition(time).ice.zone or "none" for time in passage.turning_points),
        key=icing.SHARES.__getitem__,
    )
    flat, upright = (
        icing.SHARES[zone] * each.of(vessel) / DENSITY for each in (icing.ON_HORIZONTAL, icing.ON_VERTICAL)
    )
    assumed = (
        f"assumes {ice(flat)} of ice on decks and {ice(upright)} on sides" if flat else "assumes no ice here"
    )
    part = (
        "What is known of this forecast"
        if any(each.why_unknown for each in passage.spells)
        else "This forecast"
    )
    made = (
        f" {part} makes {ice(passage.new_ice(end))} over the trip, "
        f"or {ice(passage.new_ice(end, True))} if worse, with none beaten off."
    )
    is_all_unknown = all(each.why_unknown for each in passage.spells) and not passage.new_ice(end, True)
    yield f"The rule {assumed}." + made * (not is_all_unknown)
    if any(passage.unmeasured_ice):
        yield "She starts with {} to {} of ice that is estimated, not measured.".format(
            *map(ice, passage.unmeasured_ice)
        )
    if passage.rate_factor > 1:
        yield f"Ice on her has grown {passage.rate_factor:.1f} times as fast as the formula, and is taken to go on so."


def _about_the_weather(passage: Passage) -> Iterator[str]:
    display, sources = passage.vessel.display, passage.sources
    scale, unit = (1.8, "°F") if display.system == "us" else (1.0, "°C")
    yield (
        f"Somewhat worse means {display.wind(MORE_WIND)} more wind, air {COLDER_AIR * scale:g} {unit} colder "
        f"and sea {COLDER_SEA * scale:g} {unit} colder. Ice is tried on both sides, and on each side alone."
    )
    weathers = [each.weather for each in passage.spells]
    for name, known in (("air", [each.air for each in weathers]), ("sea", [each.sea for each in weathers])):
        if (coldest := min((each for each in known if each is not None), default=None)) is not None:
            yield f"The coldest {name} is {coldest:.0f} °C ({coldest * 1.8 + 32:.0f} °F)."
    if any(each.spray and each.freezes_without_a_sea for each in weathers):
        yield f"Where wind and air are given without the sea, it is taken at {SEA_IF_UNKNOWN:g} °C."
    for spray in dict.fromkeys(each.weather.spray for each in passage.trip.periods):
        if spray and spray != "none":
            rate, worse = (display.ice(each * HOUR) for each in CLASS_RATES[spray])
            yield (
                f"{capitalised(spray)} spray is taken as {rate} an hour, or {worse} if worse."
                + " It can be more." * (spray == "heavy")
            )
    if any(each.weather.wind is None and not each.why_unknown for each in passage.spells):
        yield "Where no wind is given, she is judged in her rules' own wind only."
    if sources.grib:
        yield f"The forecast is {sources.grib.name}, issued {time_as_typed(min(sources.grib.issued))} UTC."
    if sources.measured:
        yield "Her own instruments count for the first hours."
    yield UNCHECKED
