"""Amounts as files and the crew give them, checked against the vessel."""

from loadcomp.basics import units
from loadcomp.basics.errors import InputError
from loadcomp.basics.units import UnitSystem
from loadcomp.loading.weighing import FLESH_DENSITY
from loadcomp.vessel.model import PotStack, Tank, Vessel
from loadcomp.vessel.plausibility import UNITS_HINT

_TANK_WORDS = {"full": 1.0, "pressed": 1.0, "empty": 0.0}
# Capacities are quoted in round figures, so this much more than a tank holds is taken as full.
_ROUNDING = 1.005
STRONGEST_WIND = 100.0
THICKEST_ICE = 1.0


def tank_share(vessel: Vessel, tank: Tank, amount: object, system: UnitSystem, catch: float = 0.0) -> float:
    """How full the tank is, from a per cent, a sounding, or the volume or weight of the water around any catch."""
    if isinstance(amount, str) and amount.strip().lower() in _TANK_WORDS:
        return _TANK_WORDS[amount.strip().lower()]
    dimension, value = units.parse_any(
        amount, (units.PER_CENT, units.VOLUME, units.WEIGHT, units.LENGTH), system
    )
    shape, display = tank.shape, vessel.display
    full, shown = {
        units.PER_CENT: (1.0, "100 %"),
        units.VOLUME: (tank.capacity, display.volume(tank.capacity)),
        units.WEIGHT: (tank.capacity * tank.density, display.weight(tank.capacity * tank.density)),
        units.LENGTH: (shape.top - shape.bottom, display.length(shape.top - shape.bottom)),
    }[dimension]
    if not 0 <= value <= full * (1 if dimension is units.PER_CENT else _ROUNDING):
        raise InputError(f'"{amount}" does not fit the tank, which takes 0 to {shown}. {UNITS_HINT}')
    if dimension is units.LENGTH and 0 < value < full:
        return shape.below(shape.bottom + value).volume / tank.capacity
    share = value / full
    if catch and tank.catch_density and dimension in (units.VOLUME, units.WEIGHT):
        stowed, solid = catch / catch_capacity(tank), min(tank.catch_density / FLESH_DENSITY, 0.999)
        share = min(share / (1 - solid), share + stowed * solid)
    return min(share, 1.0)


def check_load(vessel: Vessel, load: float) -> None:
    if load < 0:
        raise InputError("a load cannot be negative. Enter 0 to clear it.")
    if load > vessel.heaviest:
        shown = vessel.display.displacement(load)
        raise InputError(f'{shown} is more than the whole hull floats. Write its unit, as in "4200 lb".')


def catch_capacity(hold: Tank) -> float:
    return hold.capacity * (hold.catch_density or 0.0)


def check_catch(vessel: Vessel, hold: Tank, weight: float) -> None:
    if not 0 <= weight <= catch_capacity(hold) * _ROUNDING:
        most = vessel.display.weight(catch_capacity(hold), down=True)
        raise InputError(f"{hold.name} takes 0 to {most} of catch, not {vessel.display.weight(weight)}.")


def pot_stack(vessel: Vessel) -> PotStack:
    if vessel.pots is None:
        raise InputError("this vessel has no pot stack. Describe it under [pots] in the vessel file.")
    return vessel.pots


def stacked(stack: PotStack, count: int, as_it_stands: tuple[int, ...] = ()) -> tuple[int, ...]:
    """That many pots in all. More go into the lowest tier with room; fewer come off the top."""
    room = sum(tier.capacity for tier in stack.tiers)
    if not 0 <= count <= room:
        raise InputError(f"the stack takes 0 to {room} pots, not {count}.")
    counts, to_add = [], max(0, count - sum(as_it_stands))
    for tier, there in zip(stack.tiers, in_tiers(stack, as_it_stands), strict=True):
        added = min(to_add, tier.capacity - there)
        counts.append(min(there + added, count))
        count, to_add = count - counts[-1], to_add - added
    return tuple(counts)


def in_tiers(stack: PotStack, counts: tuple[int, ...]) -> tuple[int, ...]:
    """The counts, with a figure for every tier."""
    if len(counts) > len(stack.tiers):
        raise InputError(f"the stack has {len(stack.tiers)} tiers, not {len(counts)}.")
    for number, (count, tier) in enumerate(zip(counts, stack.tiers, strict=False), start=1):
        if not 0 <= count <= tier.capacity:
            raise InputError(f"tier {number} takes 0 to {tier.capacity} pots, not {count}.")
    return counts + (0,) * (len(stack.tiers) - len(counts))


def wind_speed(amount: object) -> float:
    speed = units.parse(amount, units.SPEED, "metric")
    if not 0 <= speed <= STRONGEST_WIND:
        raise InputError(
            f'"{amount}" is not a possible wind. Enter 0 to {STRONGEST_WIND / units.KNOT:.0f} kn.'
        )
    return speed


def pull_angle(amount: object) -> float:
    angle = units.parse(amount, units.ANGLE, "metric")
    if not 0 <= angle <= 90:
        raise InputError(f'"{amount}" is not an angle from the vertical. Enter 0 to 90.')
    return angle


def check_ice(vessel: Vessel, thickness: float) -> None:
    if not 0 <= thickness <= THICKEST_ICE:
        raise InputError(
            f'ice cannot be {vessel.display.length(thickness)} thick. Write its unit, as in "2 in".'
        )
