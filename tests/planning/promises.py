"""Random vessels and conditions under every rule, and the promise that each answer makes:

whatever is called safe is not danger when it is really entered, nor at any smaller amount.
Entries go through a real monitor, as the crew's do. `benchmarks/promises.py` runs many more seeds.
"""

import random
import shutil
import tomllib
from dataclasses import replace

import loadcomp
from loadcomp.loading.condition import Lift, Weight
from loadcomp.loading.entries import Entry
from loadcomp.margins.assessment import Assessment
from loadcomp.margins.gauges import State, wind_gauge
from loadcomp.monitor.monitor import Monitor
from loadcomp.office.tables_export import HEELS, table_rows, usual_drafts, usual_trims
from loadcomp.planning import capacity, planner
from loadcomp.planning.advice import advise
from loadcomp.planning.load_table import load_table
from loadcomp.report.pages.poster import safe_load_shown
from loadcomp.report.tables_csv import booklet_files
from loadcomp.verdict.decide import decide
from tests.boats import CRABBER, condition, tank, write_barge, write_toml

EVERY_RULE = ["28.545", "28.550", "28.565", "28.570", "28.575", "28.580", "imo-2008"]


def random_vessel(folder, chance):
    """A box or the example's hull, with everything that a rule can ask for."""
    between = chance.uniform
    is_box = chance.random() < 0.6
    length, breadth, depth = (
        (between(22, 40), between(7, 10), between(3.6, 5)) if is_box else (30.48, 8.53, 3.96)
    )
    ends = [round(share * length, 2) for share in (0, 0.12, 0.26, 0.42, 0.58, 0.72, 0.86, 1)]
    half, wing = breadth / 2, 0.36 * breadth
    fuel = {"kind": "consumable", "contents": "diesel", "specific_gravity": 0.85, "pair": "wings"}
    hold = {"catch_specific_gravity": between(0.5, 0.95)}
    keys = {
        "rules": [rule for rule in EVERY_RULE if chance.random() < 0.8] or EVERY_RULE,
        "intact_routes": chance.choice([["a"], ["a", "b"], ["a", "c"], ["a", "b", "c"]]),
        "free_surface": chance.choice(["inertia"] * 4 + ["transference"]),
        "waters": chance.choice(["exposed"] * 3 + ["protected"]),
        "landing": [between(0.15, 0.6) * length, chance.choice([0, between(-wing, wing)]), depth + 0.6],
        "bulkheads": ends[1:-1],
        "tanks": [
            tank("p", [ends[2], ends[3], -half, -wing, 0, 0.9 * depth], **fuel),
            tank("s", [ends[2], ends[3], wing, half, 0, 0.9 * depth], **fuel),
            tank(
                "hold",
                [ends[3], ends[4], -(side := between(0.6, 1) * wing), side, 0.2 * depth, 0.95 * depth],
                **hold,
            ),
            tank(
                "well",
                [ends[2], ends[3], -wing / 2, between(0.3, 1) * wing, 0.3 * depth, 0.95 * depth],
                **hold,
            ),
        ],
        "compartments": [
            {
                "id": f"c{n}",
                "use": chance.choice(["void", "stores", "machinery"]),
                "box": [ends[n], ends[n + 1], -half, half, 0, depth],
            }
            for n in (0, 1, 4, 5, 6)
            if chance.random() < 0.85 or not n
        ],
        "cross_connections": [{"id": "crossover", "tanks": ["p", "s"]}],
        "hatches": {"meets": "(b)(1)", "spaces": ["well"]},
        "deck_well": {
            "box": [0.1 * length, between(0.3, 0.6) * length, -half, half, depth, depth + between(0.3, 0.9)]
        },
        "openings": [
            {
                "id": "vent",
                "position": [0.7 * length, between(0.1, 0.3) * breadth, depth + between(1.5, 3)],
                "both_sides": True,
            },
            {
                "id": "door",
                "position": [0.6 * length, between(-0.3, 0.3) * breadth, depth + 0.8],
                "closable": True,
            },
        ],
        "windage": [
            {"id": "side", "outline": [[0, 0], [length, 0], [length, depth + between(1, 4)], [0, depth + 1]]}
        ],
        "surfaces": [
            {
                "id": "deck",
                "facing": "horizontal",
                "area": 0.8 * length * breadth,
                "centre": [length / 2, 0, depth + 1],
            }
        ],
        "pots": {
            "weight": between(0.2, 0.4),
            "x": [0.05 * length, 0.45 * length],
            "base": depth,
            "tiers": [{"capacity": 40, "height": 2}, *[{"capacity": 20, "height": 0.9}] * 4],
        },
        "gear": [
            {
                "id": "crane",
                "tip": [0.45 * length, wing + 5, depth + 7],
                "swl": between(5, 25),
                "crane": {"pivot": [0.45 * length, wing], "reach": [2, 8], "height": [depth + 2, depth + 9]},
                **(
                    {
                        "boom": {
                            "weight": 1.5,
                            "heel": [0.45 * length, wing, depth + 2],
                            "stowed_tip": [0.25 * length, wing, depth + 2],
                        }
                    }
                    if chance.random() < 0.5
                    else {}
                ),
            },
            {
                "id": "block",
                "tip": [0.55 * length, -half - 0.5, depth + 3],
                "swl": between(3, 20),
                **({"max_angle": 40} if chance.random() < 0.3 else {}),
            },
            {"id": "gantry", "tip": [0.02 * length, 0, depth + between(4, 8)], "swl": between(10, 60)},
        ],
        "limits": {
            key: value
            for key, value in {
                "greatest_draft": between(0.68, 0.85) * depth,
                "least_freeboard": between(0.2, 0.7),
                "greatest_trim_by_stern": between(0.6, 1.5),
                "greatest_trim_by_head": between(0.3, 1),
                "greatest_list": between(4, 9),
            }.items()
            if chance.random() < 0.3
        },
    }
    if is_box:
        file = write_barge(
            folder, length, breadth, depth, between(0.33, 0.48) * depth, between(0.5, 0.72) * depth, **keys
        )
    else:
        folder.mkdir(parents=True, exist_ok=True)
        shutil.copy(CRABBER / "hull.stl", folder / "crabber.stl")
        keys["hull"] = {"mesh": "crabber.stl", "unit": "ft"}
        keys["lightship"] = {
            "weight": between(240, 290),
            "centre": [between(13.4, 14.2), 0, between(2.6, 3.3)],
        }
        file = write_barge(folder, length, breadth, depth, **keys)
    vessel = loadcomp.read_vessel(file)
    return as_tables(vessel, file) if chance.random() < 0.12 else vessel


def as_tables(vessel, file):
    rows = table_rows(
        vessel,
        vessel.hull,
        usual_drafts(vessel, vessel.hull, 14),
        usual_trims(vessel),
        shut=frozenset(["door"]),
    )
    for name, text in booklet_files(rows, HEELS, vessel.display).items():
        file.with_name(name).write_text(text)
    document = tomllib.loads(file.read_text())
    document["hull"] = {
        key: f"{key.replace('_', '-')}.csv" for key in ("hydrostatics", "cross_curves", "flooding_angles")
    }
    document["rules"] = [rule for rule in document["rules"] if rule != "28.580"] or ["28.570"]
    document["openings"], document["compartments"] = [], []
    return loadcomp.read_vessel(write_toml(file, **document))


def random_assessment(vessel, chance):
    between, maybe, size = chance.uniform, lambda odds: chance.random() < odds, vessel.dimensions
    fuel = chance.choice([100, between(5, 99), between(5, 99)])
    aboard = condition(
        vessel,
        tanks={
            "p": fuel,
            "s": min(100, max(0, fuel + maybe(0.3) * between(-40, 40))),
            "well": chance.choice([0, 0, 100, between(0, 100)]),
        },
        open_valves=["crossover"] * maybe(0.1),
        shut_openings=["door"] * (maybe(0.8) and "door" in vessel.openings),
        catch=[
            {
                "hold": "hold",
                "weight": maybe(0.5)
                * between(0, 0.9)
                * vessel.holds["hold"].capacity
                * vessel.holds["hold"].catch_density,
                "can_shift": maybe(0.7),
            }
        ],
        pots={"count": chance.choice([0, chance.randrange(90)])},
        weights=[
            {
                "name": "Net",
                "weight": between(0.5, 8),
                "centre": [
                    between(0.1, 0.7) * size.length,
                    between(-0.4, 0.4) * size.breadth,
                    size.depth + 1,
                ],
            }
        ]
        * maybe(0.6),
        ice={
            "zone": chance.choice(["none", "none", "half", "full"]),
            "port": maybe(0.15) * between(0, 0.03),
            "starboard": maybe(0.15) * between(0, 0.03),
        },
        lifts=[{"gear": gear, "load": between(0.2, 3)} for gear in vessel.gear if maybe(0.13)],
    )
    return Assessment(vessel, aboard, chance.choice([None, between(0, 15), between(0, 30)]))


def verdict_after(now, *entries):
    monitor = Monitor(now.vessel, (), now.condition, 0.0)
    wind = [] if now.wind is None else [Entry("wind", "", f"{now.wind!r} m/s")]
    monitor.enter(*wind, *(Entry(*words) for words in entries))
    return monitor.update(0.0).verdict


def up_to(most, chance):
    """The amount itself, and some smaller ones."""
    return (
        [most * share for share in (1, chance.uniform(0.9, 1), chance.random(), chance.uniform(0, 0.15))]
        if most
        else []
    )


# Each promise gives what it calls safe: the condition that it starts from, and the entries to make.


def safe_load(now, chance):
    gear = chance.choice(list(now.vessel.gear))
    for load in up_to(now.safe_load(gear).value, chance):
        yield now, [("load", gear, f"{load!r} t")]
        for other in now.condition.hanging:
            if other.gear != gear and load:
                yield now, [("load", gear, f"{load!r} t"), ("land", other.gear, "overboard")]


def wind_limit(now, chance):
    shown = decide(now).shown(wind_gauge(now)).gauge.limit.value
    if decide(replace(now, wind=None)).outcome != "fail":  # else the gauge only says what wind alone would do
        for speed in up_to(shown, chance):
            yield now, [("wind", "", f"{speed!r} m/s")]


def greatest_kg(now, chance):
    if decide(at_rest := replace(now.without_lifts(), wind=None)).outcome == "pass":
        afloat, (x, y, z) = at_rest.judgement.case.afloat, now.vessel.lightship_centre
        # The limit is for her present trim, so the weight is raised along the true vertical.
        lean = afloat.trim / now.vessel.dimensions.length
        for rise in up_to(max(0, now.greatest_kg().value - afloat.kg), chance):
            up = rise * afloat.mass.weight / 100
            hoisted = Weight("From", -100, (x, y, z)), Weight("To", 100, (x + lean * up, y, z + up))
            yield (
                replace(
                    at_rest,
                    condition=replace(at_rest.condition, weights=(*at_rest.condition.weights, *hoisted)),
                ),
                [],
            )


def more_ice(now, chance):
    ice, side = now.condition.ice, chance.choice(["port", "starboard", "as it is"])
    limit = now.more_ice() if side == "as it is" else now.more_ice_on_one_side()
    growing = {"port": ice.port >= ice.starboard / 2, "starboard": ice.starboard >= ice.port / 2}
    for more in up_to(limit.value, chance):
        yield (
            now,
            [
                ("ice", each, f"+{more!r} m")
                for each, grows in growing.items()
                if each == side or (grows and side == "as it is")
            ],
        )


def more_catch(now, chance):
    hold, to_port = chance.choice(list(now.vessel.holds.values())), chance.random() < 0.3
    for more in up_to(capacity.more_catch(now, hold, to_port=to_port).value, chance):
        yield _somewhere_on_the_way(now, to_port, chance), [("catch", hold.id, f"+{more!r} t")]


def more_pots(now, chance):
    to_port = chance.random() < 0.3
    for more in up_to(capacity.more_pots(now, now.vessel.pots, to_port=to_port).value, chance):
        yield _somewhere_on_the_way(now, to_port, chance), [("pots", "count", f"+{round(more)}")]


def arrival(now, chance):
    if capacity.arrival(now).outcome == "pass":
        yield from ((_somewhere_on_the_way(now, True, chance), []) for _ in range(3))


def _somewhere_on_the_way(now, to_port, chance):
    way = chance.choice([1, chance.uniform(0.001, 1)])
    return replace(now, condition=capacity.on_arrival(now.vessel, now.condition, way)) if to_port else now


def planned_lift(now, chance):
    gear = chance.choice(list(now.vessel.gear))
    most = planner.plan_lift(now, planner.Plan(Lift(gear, 0.01))).worst.safe_load.value
    outcome = planner.plan_lift(
        now, planner.Plan(Lift(gear, load := chance.choice([1, 1, chance.uniform(0.5, 1.1)]) * (most or 1)))
    )
    for less in up_to(load * (outcome.answer == "yes"), chance):
        pose = chance.choice(outcome.stations).pose
        moves = (
            [
                (part, gear, f"{value!r} {'deg' if part == 'slew' else 'm'}")
                for part, value in vars(pose).items()
            ]
            if pose
            else []
        )
        yield now, [("load", gear, f"{less!r} t"), *moves]
        yield now, [("load", gear, f"{less!r} t"), ("land", gear, "deck")]
        if outcome.holds_to_wind and less == load:
            yield now, [("load", gear, f"{less!r} t"), *moves, ("wind", "", f"{outcome.holds_to_wind!r} m/s")]


def poster(now, chance):
    table = load_table(
        now.vessel, now.condition, now.wind or 0.0, chance.choice(["pots", "catch", "deck", "slack"])
    )
    row, gear = chance.choice(table.rows), chance.choice(list(now.vessel.gear))
    figures = [safe_load_shown(each, gear).value for each in row.assessments]
    for load in up_to(None not in figures and min(figures), chance):
        yield chance.choice(row.assessments), [("load", gear, f"{load!r} t")]


def advice(now, chance):
    near = replace(
        now,
        condition=now.condition.with_load(
            "crane", chance.uniform(0.8, 1.2) * (now.safe_load("crane").value or 0)
        ),
    )
    now = chance.choice([now, near])
    for action in advise(now):
        was_safe = decide(now).state < State.DANGER
        for state in (
            action.remedy.states if was_safe else action.remedy.states[-1:] * (action.state < State.DANGER)
        ):
            yield replace(now, condition=state), []


PROMISES = [
    safe_load,
    wind_limit,
    greatest_kg,
    more_ice,
    more_catch,
    more_pots,
    arrival,
    planned_lift,
    poster,
    advice,
]


def cases(folder, seed, count):
    """For one random vessel: (what was asked, how many things it called safe, those of them that were danger)."""
    chance = random.Random(seed)
    vessel = random_vessel(folder, chance)
    for number in range(count):
        now, promise = random_assessment(vessel, chance), PROMISES[(seed + number) % len(PROMISES)]
        called_safe = list(promise(now, chance))
        broken = [
            (entries, verdict.reasons[0].text)
            for each, entries in called_safe
            if (verdict := verdict_after(each, *entries)).state is State.DANGER
        ]
        yield promise.__name__, len(called_safe), broken
