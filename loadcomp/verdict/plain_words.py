"""A criterion that is not met, as a deckhand would say it. Its paragraph stays with the criterion."""

from loadcomp.loading.condition import Condition
from loadcomp.margins.search import Cause
from loadcomp.rules import icing
from loadcomp.vessel.model import Vessel

GET_WEIGHT_LOW = "get weight down low"
_LOWER, _LOWER_ALL = "Lower the load, or slack off", "Lower the loads together"
SEEK_SHELTER = "Head into the wind and seek shelter"
_TOP_HEAVY = "Too much weight up high"
# By how the criterion's id begins. The first that fits counts.
_UNDER_LOAD = {
    "28.545(c)": "The load heels her too far",
    "lift.swl": "The load is too heavy for the gear",
    "lift.freeboard": "The load puts her deck edge under",
    "": "The load could pull her over",
}
_WRONG = {
    "28.575": "A storm on the beam could roll her over",
    "IS A/2.3": "A storm on the beam could roll her over",
    "28.565": "A sea on deck could roll her over",
    "28.580": "She might not survive a flooded compartment",
    **dict.fromkeys(("28.570(a)(1)", "28.570(a)(3)", "170.173(c)(1)", "170.173(c)(2)"), _TOP_HEAVY),
    **dict.fromkeys(("IS B/2.1.3", "IS A/2.2.3", "limit.gm", "limit.kg_curve"), _TOP_HEAVY),
    "": "She might not come back from a heavy roll",
}
# For the way that she lies: what is wrong, and what to do.
OWN_LIMITS = {
    "list": ("She lists too far", "Find the cause before you move weight"),
    "freeboard": ("She is too low in the water", "Shut every door, and lighten her"),
    "draft": ("She is loaded too deep", "Take no more aboard, and lighten her"),
    "trim": ("She is too far down at one end", "Move weight toward the high end"),
}


def failure(cause: Cause, vessel: Vessel, condition: Condition) -> str:
    """Such as "Too much weight up high, with the winter ice allowance. Pen the catch, and get weight down low"."""
    name = cause.id.rpartition("28.570(b)/")[2].removeprefix(f"{icing.NAME}/")
    iced = ", with the winter ice allowance" * cause.id.startswith(icing.NAME)
    if name.startswith(("28.545", "lift.")):
        return f"{_first_fit(name, _UNDER_LOAD)}{iced}. {ease_the_load(condition)}"
    if name.startswith("limit.") and (own := OWN_LIMITS.get(name.split(".")[1])):
        return ". ".join(own)
    wrong = _first_fit(name, _WRONG)
    doors_matter = wrong != _TOP_HEAVY and not name.startswith("28.580")
    if wrong == _TOP_HEAVY and _has_loose_weight(vessel, condition):
        wrong += ", or loose liquid or catch"
    return f"{wrong}{iced}. {steady_her(vessel, condition, doors_matter)}"


def ease_the_load(condition: Condition) -> str:
    """Two loads may be holding each other up."""
    return _LOWER_ALL if len(condition.hanging) > 1 else _LOWER


def before_lifting(text: str) -> str:
    """A reason against a lift that is only planned, with nothing yet to lower."""
    return text.removesuffix(f". {_LOWER}").removesuffix(f". {_LOWER_ALL}")


def steady_her(vessel: Vessel, condition: Condition, doors_matter: bool = False) -> str:
    """The cheapest first. Pumping can do harm on the way, so it is left to the advice, which tries it."""
    is_open = any(
        each.closable and each.id not in condition.shut_openings for each in vessel.openings.values()
    )
    steps = {
        "shut the doors": doors_matter and is_open,
        "shut the crossover": bool(condition.open_valves),
        "pen the catch": any(catch.weight and catch.can_shift for catch in condition.catch),
        "break the ice off": condition.ice.thickness > 0,
    }
    first = ", ".join(step for step, applies in steps.items() if applies)
    return (f"{first}, and {GET_WEIGHT_LOW}" if first else GET_WEIGHT_LOW).capitalize()


def _first_fit(name: str, words: dict[str, str]) -> str:
    return next(text for start, text in words.items() if name.startswith(start))


def _has_loose_weight(vessel: Vessel, condition: Condition) -> bool:
    """Apart from fuel and water, which are always slack."""
    return (
        bool(condition.open_valves)
        or any(catch.weight and catch.can_shift for catch in condition.catch)
        or any(
            vessel.tanks[each.tank].kind == "other" and (each.share < 1 or each.assume_slack)
            for each in condition.tanks
        )
    )
