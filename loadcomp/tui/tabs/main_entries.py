"""The day's entries, each in a key or two from the main screen."""

from typing import ClassVar

from textual.binding import Binding, BindingType

from loadcomp.basics.errors import LoadcompError
from loadcomp.documents.requests import EntryDoc, entry
from loadcomp.documents.status import LiftGaugeDoc
from loadcomp.report.status_text import urgency
from loadcomp.tui import rounds
from loadcomp.tui.dialogs import Choice, Prompt
from loadcomp.tui.link import Link, with_unit
from loadcomp.tui.tabs.tab import Tab

_PLACES = {"deck": "on deck", "loose": "on deck, not as pots", "overboard": "let go"}


class MainEntries(Tab):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("d", "land('deck')", "Deck"),
        Binding("D", "land('loose')", show=False),
        Binding("h", "land_in_hold", "Hold"),
        Binding("H", "choose_hold", show=False),
        Binding("x", "land('overboard')", "Let go"),
        Binding("l", "app.tab('lift')", "Lift?"),
        Binding("e", "enter_load", "Load on"),
        Binding("p", "pots('+1')", "Pot on"),
        Binding("o", "pots('-1')", "Pot off"),
        Binding("i", "enter_ice", "Ice"),
        Binding("b", "switch", "Door"),
        Binding("w", "enter_wind", "Wind"),
        Binding("t", "sound_tanks", "Tanks"),
        Binding("k", "departure_check", "Departure"),
        Binding("c", "app.confirm", "Still true"),
        Binding("g", "next_gear", "Gear"),
        # Reached only when the same key above does not apply.
        Binding("d,D,h,H,x", "refuse_to_land", show=False),
        Binding("e,p,o,i,b,t", "refuse", show=False),
    ]

    def __init__(self, name: str, link: Link) -> None:
        super().__init__(name, link)
        self._chosen: str | None = None  # the gear that the crew has picked
        self._hold: str | None = None
        self._last_loads: dict[str, str] = {}

    @property
    def gear(self) -> LiftGaugeDoc | None:
        """The gear on show: one near its limit; else the one picked; else the most loaded."""

        def claim(lift: LiftGaugeDoc) -> tuple[int, bool, float]:
            return urgency(lift), lift["gear"] == self._chosen, lift["share"] or 0.0

        lifts = self.link.status["gauges"]["lifts"] if self.link.is_heard else []
        return max(lifts, key=claim, default=None)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if not self.link.is_heard:
            return False
        gear, vessel, aboard = self.gear, self.link.vessel, self.link.status["aboard"]
        can_land = bool(gear and gear["to_land_t"])
        applies = {
            "land": can_land,
            "land_in_hold": can_land and vessel["holds"],
            "choose_hold": can_land and vessel["holds"],
            "enter_load": gear,
            "next_gear": len(vessel["gear"]) > 1,
            "pots": aboard["pots"],
            "enter_ice": vessel["can_carry_ice"],
            "switch": aboard["openings"] or aboard["valves"],
            "sound_tanks": any(each["kind"] != "compartment" for each in aboard["tanks"]),
        }
        return bool(applies.get(action, True))

    def action_refuse(self) -> None:
        self.replies.warn("Nothing was entered: her vessel file describes nothing for that key.")

    def action_refuse_to_land(self) -> None:
        if (gear := self.gear) and not gear["to_land_t"]:
            loaded = [
                f"{each['name']} has {self.units.weight(each['to_land_t'])}"
                for each in self.link.status["gauges"]["lifts"]
                if each["to_land_t"]
            ]
            advice = f"{', '.join(loaded)}: press G." if loaded else "E enters its load."
            self.replies.warn(f"There is nothing to land from {gear['name']}.\n{advice}")
        else:
            self.action_refuse()

    def action_next_gear(self) -> None:
        names = [gear["id"] for gear in self.link.gear]
        self._chosen = names[(names.index(self.gear["gear"]) + 1) % len(names)] if self.gear else None
        self.show(self.link.status)

    def action_enter_load(self) -> None:
        """The last load is offered again, so that the next pot or bag is two keys: E, Enter."""
        if (gear := self.gear) is None:
            return

        async def use(typed: str) -> None:
            await self.enter(entry("load", gear["gear"], with_unit(typed, self.units.weight_unit)))
            self._chosen, self._last_loads[gear["gear"]] = gear["gear"], typed

        hint = f"The weight on the hook, in {self.units.weight_unit}. 0 clears it."
        if told := next(
            (each for each in self.link.status["entered"] if each["id"] == f"load:{gear['gear']}"), None
        ):
            hint += (
                f"\n{told['amount']} is NOT LANDED, and this takes its place. To keep it: Esc, and land it."
            )
        self.app.push_screen(
            Prompt(f"Load on {gear['name']}", hint, use, self._last_loads.get(gear["gear"], ""))
        )

    async def _land(self, place: str) -> None:
        if (gear := self.gear) is None:
            raise LoadcompError("her file describes no gear.")
        done = await self.link.enter(entry("land", gear["gear"], place))
        holds = {hold["id"]: f"in {hold['name']}" for hold in self.link.vessel["holds"]}
        self._hold = place if place in holds else self._hold
        said = f"{self.units.weight(gear['to_land_t'])} {(_PLACES | holds)[place]}."
        as_pots = "".join(f" {note} Shift+D is for other loads." for note in done["notes"][1:])
        self.replies.tell(f"{said}{as_pots} U undoes it.")

    async def action_land(self, place: str) -> None:
        await self.reporting(self._land(place))

    async def action_land_in_hold(self) -> None:
        """In the hold last used, or the only one; it asks the first time that there is a choice."""
        holds = self.link.vessel["holds"]
        if hold := self._hold or (holds[0]["id"] if len(holds) == 1 else None):
            await self.action_land(hold)
        else:
            self.action_choose_hold()

    def action_choose_hold(self) -> None:
        holds = {hold["id"]: hold["name"] for hold in self.link.vessel["holds"]}
        self.app.push_screen(
            Choice("Which hold? H then uses it again; Shift+H changes it", holds, self._land)
        )

    async def _enter_and_tell(self, change: EntryDoc, said: str = "") -> None:
        done = await self.link.enter(change)
        self.replies.tell(" ".join([*filter(None, [said]), *done["notes"], "U undoes it."]))

    async def action_pots(self, change: str) -> None:
        await self.reporting(self._enter_and_tell(entry("pots", "count", change)))

    def action_enter_ice(self) -> None:
        async def use(typed: str) -> None:
            thickness = with_unit(typed, self.units.ice_unit)
            await self._enter_and_tell(entry("ice", "both", thickness), f"Ice {thickness}.")

        hint = f"Its thickness ({self.units.ice_unit}), as measured. For one side alone, use the Load tab."
        self.app.push_screen(Prompt("Ice", hint, use, shortcuts=("0",)))

    async def action_switch(self) -> None:
        switches = {item.key: item for item in rounds.of_kinds(self.link, "opening")}
        switches |= {item.key: item for item in rounds.of_kinds(self.link, "valve")}

        async def flip(key: str) -> None:
            item = switches[key]
            said = f"{item.name}: entered as {item.toggle_to.upper()}."
            await self._enter_and_tell(entry(item.kind, item.target, item.toggle_to), said)

        if len(switches) == 1:
            await self.reporting(flip(*switches))
        else:
            options = {
                key: f"{item.name}: {item.amount} → {item.toggle_to}" for key, item in switches.items()
            }
            self.app.push_screen(Choice("Which has been opened or shut?", options, flip))

    def action_enter_wind(self) -> None:
        async def use(typed: str) -> None:
            await self.enter(entry("wind", "", with_unit(typed, self.units.wind_unit)))

        hint = f"The steady wind, in {self.units.wind_unit}. A working sensor counts if it reads more."
        self.app.push_screen(Prompt("Wind", hint, use, shortcuts=("none",)))

    def action_sound_tanks(self) -> None:
        asked = rounds.tanks(self.link)
        self.app.push_screen(
            rounds.form("Tanks", rounds.TANKS_HINT, asked, lambda entries: self.enter(*entries))
        )

    def action_departure_check(self) -> None:
        self.app.push_screen(rounds.DepartureCheck(self.link, self.replies.tell).step())
