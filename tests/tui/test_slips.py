"""A slip of the fingers, or an entry from elsewhere, never gives a wrong answer or loses an entry unsaid."""

import pytest
from textual import events

from loadcomp.basics.errors import InputError, LoadcompError
from loadcomp.monitor.installation import Installation
from loadcomp.sensors.file import Instruments
from loadcomp.service.client import ask
from loadcomp.service.run import running
from loadcomp.tui import strays
from loadcomp.tui.link import with_unit
from loadcomp.tui.tabs import lift, load
from tests.service.rig import Service
from tests.tui.screen import drive, sees
from tests.tui.test_typing_ahead import burst, logged


class Boat:
    rows = Service.rows

    def __init__(self, data):
        self.data = data

    def ask(self, request, **arguments):
        return ask(self.data, request, **arguments)

    def from_deck(self, kind, target, amount):
        self.ask("enter", entries=[{"kind": kind, "target": target, "amount": amount}], device="Ola's phone")


@pytest.fixture
def boat(tmp_path, crabber, fishing):
    with running(Installation(crabber, fishing, Instruments()), tmp_path):
        yield Boat(tmp_path)


@pytest.mark.parametrize(
    ("typed", "unit", "question"),
    [
        ("2", "lb", "2 lb, or 2 LT"),
        ("2.", "lb", "2. lb, or 2. LT"),
        ("+1.5", "kg", "1.5 kg, or .1.5 t"),
        ("49", "lb", "49 lb, or 49 LT"),
        (".5", "%", "per cent. Type 50,"),
    ],
)
def test_a_small_bare_figure_is_asked_about(typed, unit, question):
    with pytest.raises(InputError, match=question):
        with_unit(typed, unit)


@pytest.mark.parametrize(
    ("typed", "unit", "amount"),
    [
        ("0", "lb", "0 lb"),
        ("50", "lb", "50 lb"),
        ("4,200", "lb", "4,200 lb"),
        ("2 lb", "lb", "2 lb"),
        ("2", "t", "2 t"),
        ("0", "%", "0 %"),
        (".5 %", "%", ".5 %"),
        ("full", "%", "full"),
    ],
)
def test_any_other_is_taken_in_the_unit_shown(typed, unit, amount):
    assert with_unit(typed, unit) == amount


def test_a_bare_2_is_no_yes_and_no_entry_until_it_has_its_unit(boat):
    async def script(pilot):
        burst(pilot, "l000\r")
        await sees(pilot, "Load, lb", "NO ANSWER", "no load")
        burst(pilot, "\x1bl2\r")
        await sees(pilot, "Is that 2 lb, or 2 LT?")
        burst(pilot, "LT\r")
        await sees(pilot, "4,480 lb")
        burst(pilot, "\x1bt.5\r" + "\r" * 20)
        await sees(pilot, "A bare number is per cent")
        burst(pilot, "\x1be2\r")
        await sees(pilot, "Is that 2 lb, or 2 LT?")
        assert logged(boat) == []

    drive(boat.data, script)


def test_with_caps_lock_the_keys_do_the_same(boat):
    async def script(pilot):
        burst(pilot, "E750\rDPOL12500\r")
        await sees(pilot, "NO   12,500 lb", "Caps Lock is on")
        burst(pilot, "\x1be900\rD")
        await sees(pilot, "900 lb on deck, not as pots")
        assert logged(boat) == [
            *("load crane 750 lb", "land crane deck", "pots count +1", "pots count -1"),
            *("load crane 900 lb", "land crane loose"),
        ]
        burst(pilot, "E20000\rL")
        await sees(pilot, "Load, lb", "a Acknowledge")
        burst(pilot, "A")
        await sees(pilot, "DANGER", absent=["Acknowledge"])

    drive(boat.data, script)


def test_a_2_that_opened_the_lift_tab_is_said_to_be_no_part_of_the_weight(boat):
    async def script(pilot):
        slow = events.Key("2", "2")
        slow.time -= 2 * strays.ONE_BURST
        pilot.app.post_message(slow)
        burst(pilot, "500\r")
        await sees(pilot, "YES   500 lb", '"2" opened the Lift tab, and is NOT part')

    drive(boat.data, script)


@pytest.mark.parametrize("slip", ["750", "2500", "z12500 lb", "9"])
def test_a_figure_without_its_key_is_refused_whole_and_the_next_entry_is_taken(boat, slip):
    async def script(pilot):
        burst(pilot, f"{slip}\rde1200\r")
        await sees(pilot, f'"{slip}" was NOT entered', "d Deck", absent=["YES"])
        assert logged(boat) == ["load crane 1200 lb"]

    drive(boat.data, script)


@pytest.mark.parametrize("tab", ["l", "l500\r", "3", "4", "5", "6", "7"])
def test_an_entry_key_on_another_tab_says_that_it_was_not_entered(boat, tab):
    async def script(pilot):
        burst(pilot, f"{tab}pp")
        await sees(pilot, '"p" was NOT entered')
        assert logged(boat) == []

    drive(boat.data, script)


def test_a_digit_straight_after_an_entry_key_changes_no_tab_but_one_after_a_pause_does(boat):
    async def script(pilot):
        burst(pilot, "e900\rh1e700\rh2e800\r")
        await sees(pilot, '"2" was NOT entered', "Shift+H", "h Hold")
        assert logged(boat)[-1] == "load crane 800 lb"
        burst(pilot, "p")
        await pilot.pause(strays.ONE_BURST + 0.1)
        burst(pilot, "3")
        await sees(pilot, "Live: Enter")

    drive(boat.data, script)


def test_undo_asks_before_it_takes_back_anothers_entry_and_takes_no_later_one(boat):
    async def script(pilot):
        burst(pilot, "p")
        await sees(pilot, "U undoes it")
        boat.from_deck("load", "crane", "12000 lb")
        burst(pilot, "u")
        await sees(pilot, "from Ola's phone", "load crane 12000 lb", "DANGER")
        boat.from_deck("wind", "", "20 kn")
        burst(pilot, "\r")
        await sees(pilot, "Something changed")
        assert logged(boat) == ["pots count +1", "load crane 12000 lb", "wind 20 kn"]
        burst(pilot, "\x1bu\r")
        await sees(pilot, "Done: undo wind 20 kn")

    drive(boat.data, script)


def test_a_request_for_a_step_that_is_no_longer_the_last_does_nothing(boat):
    boat.from_deck("pots", "count", "5")
    first = boat.ask("status")["steps"][-1]["id"]
    boat.from_deck("pots", "count", "5")
    for after in (first, ""):
        with pytest.raises(LoadcompError, match="something changed"):
            boat.ask("undo", after=after)
    boat.ask("undo")
    assert boat.ask("undo", after=first)["done"] == "undo pots count 5"


def test_the_departure_check_shows_fresh_drafts_and_confirms_only_what_it_showed(boat):
    async def go_on_to(pilot, words):
        while words not in await sees(pilot, " of 6"):
            burst(pilot, "\r")

    async def script(pilot):
        burst(pilot, "k")
        await sees(pilot, "1 of 6")
        boat.from_deck("pots", "count", "60")
        await go_on_to(pilot, "4 of 6")
        await sees(pilot, f"{boat.ask('status')['assessment']['draft_aft_m'] / 0.3048:.2f} ft")
        await go_on_to(pilot, "6 of 6")
        boat.from_deck("pots", "count", "140")
        burst(pilot, "\r")
        await sees(pilot, "Something changed", "Pots: 140")
        assert logged(boat) == ["pots count 60", "pots count 140"]
        assert pilot.app.screen.query_one("#dialog").region.y >= 5  # the tabs, and four lines of banner
        burst(pilot, "\r")
        await sees(pilot, "The departure check is logged")

    drive(boat.data, script)


def test_warnings_are_said_once_and_stay_clear_of_the_banner(boat):
    async def script(pilot):
        burst(pilot, "dddp")
        assert (await sees(pilot, "U undoes it")).count("nothing to land") == 1
        burst(pilot, "zyjmvfrp")
        await sees(pilot, '"r" was NOT', "more before these", "U undoes it")
        assert min(toast.region.y for toast in pilot.app.query("Toast")) >= 8

    drive(boat.data, script)


def test_a_load_replaced_from_the_deck_or_on_other_gear_is_named(boat):
    async def script(pilot):
        burst(pilot, "e3000\r")
        await sees(pilot, "d Deck")
        boat.from_deck("load", "crane", "700 lb")
        boat.from_deck("land", "crane", "overboard")
        await sees(pilot, "From Ola's phone: load crane 700 lb", "3,000 lb")
        boat.from_deck("load", boat.ask("describe")["gear"][1]["id"], "800 lb")
        burst(pilot, "d")
        await sees(pilot, "Pot hauler has 800 lb: press G")

    drive(boat.data, script)


def test_a_lift_is_hooked_on_in_her_own_units(boat):
    async def script(pilot):
        burst(pilot, "l1000\r")
        await sees(pilot, "Worst point")
        await pilot.press("f8")
        await sees(pilot, "d Deck")
        assert {"slew crane 105 deg", "height crane 38 ft"} <= set(logged(boat))

    drive(boat.data, script)


def test_a_number_that_picks_from_a_list_does_not_change_the_tab_too(boat):
    async def script(pilot):
        burst(pilot, "b2e12000\r")
        await sees(pilot, "DANGER")
        assert [each.split()[0] for each in logged(boat)] == ["opening", "load"]

    drive(boat.data, script)


@pytest.mark.parametrize(("keys", "offer"), [("l1000\r", "YES"), ("3", "✓ passes")])
def test_an_offer_is_withdrawn_as_soon_as_her_state_changes(boat, monkeypatch, keys, offer):
    async def script(pilot):
        burst(pilot, keys)
        await sees(pilot, offer)
        for tab in (lift, load):
            monkeypatch.setattr(tab, "ASK_AGAIN_AFTER", 1e9)
        boat.from_deck("pots", "count", "140")
        assert offer not in await sees(pilot, "DANGER")

    drive(boat.data, script, (132, 40))
