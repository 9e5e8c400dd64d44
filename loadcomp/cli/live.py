"""The service, and the commands that talk to it."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from loadcomp.cli.common import DataOption, JsonOption, print_json
from loadcomp.cli.entry_words import entries_in
from loadcomp.cli.status import display_of, show_status
from loadcomp.documents import requests
from loadcomp.documents.answers import DoneDoc, PosePart
from loadcomp.documents.requests import QuestionDoc
from loadcomp.report import status_text
from loadcomp.service.client import ask


def serve(
    vessel: Annotated[Path, typer.Option(help="The vessel file.", show_default=False)],
    condition: Annotated[Path, typer.Option(help="The starting condition, used when the folder holds none.")],
    data: DataOption,
    sensors: Annotated[
        Path | None, typer.Option(help="The sensors file; leave it out if she has none.")
    ] = None,
    fresh: Annotated[bool, typer.Option("--fresh", help="Start from --condition in any case.")] = False,
    web: Annotated[str | None, typer.Option(metavar="HOST:PORT", help="Also serve the deck page.")] = None,
) -> None:
    """Keep watch: read the sensors, assess every change, raise alerts and write the logbook."""
    from loadcomp.deck.process import DeckProcess
    from loadcomp.monitor.installation import Installation
    from loadcomp.service import run
    from loadcomp.service.her_files import HerFiles, Unreadable, faults_in
    from loadcomp.system.signals import stop_on_signals

    def announce(found: Installation | Unreadable) -> None:
        notes = (f"{sensors}: {each.label}: {each.note}" for each in found.instruments.bindings if each.note)
        for line in (*faults_in(found), *notes):
            print(line, file=sys.stderr)
        if isinstance(found, Unreadable):
            print("No watch is kept until that is mended. The screens and the horn say so.", file=sys.stderr)
        else:
            print(
                f"Keeping watch on {found.vessel.name}. See it with: loadcomp watch --data {data}", flush=True
            )
        if url := deck.announce():
            print(f"The deck page is at {url} Pair a device with: loadcomp pair --data {data}", flush=True)

    with DeckProcess(data, web) as deck:
        run.serve(HerFiles(vessel, condition, sensors), data, not fresh, stop_on_signals(), announce)


def watch(
    data: DataOption,
    night: Annotated[bool, typer.Option("--night", help="Start in the dim red palette.")] = False,
) -> None:
    """The wheelhouse screen. Closing it does not stop the watch."""
    from loadcomp.system.awake import kept_awake
    from loadcomp.tui.app import Wheelhouse

    with kept_awake():
        Wheelhouse(data, night=night).run()


def status(data: DataOption, as_json: JsonOption = False) -> None:
    """The service's present state. Exit 2 when no service answers."""
    show_status(data, as_json)


def set_(
    kind: Annotated[str, typer.Argument(help="What to set; see below.", show_default=False)],
    words: Annotated[list[str], typer.Argument(metavar="[ID] AMOUNT", show_default=False)],
    data: DataOption,
) -> None:
    """Make a crew entry. Exit 0 once it is on disk and in the state. A bare number is in the vessel's units.

    \b
    tank ID 40% | "1200 gal" | "3 ft" | full | empty | sensor
    load GEAR "4200 lb"          land GEAR deck | loose | overboard | HOLD
    wind "35 kn" | none          angle GEAR 40 | unknown
    reach | height GEAR "20 ft"  slew GEAR -90     pick GEAR NAME
    catch HOLD "+900 lb"         shifting HOLD yes | no
    pots count | TIER 120        pots weight "780 lb"
    valve ID open | shut         opening ID open | shut
    ice both | port | starboard "2 in"             ice zone none | half | full | gps
    weight NAME "2 t at 10, 0, 5"                  stow NAME HOLD
    draft aft | mid | fwd "9 ft 6 in"              roll calibrate | clear
    confirm all | sensor:MEASURES                  recall NAME

    Entries joined by "and" are made as one: tank fuel-p 40% and tank fuel-s 40%
    """
    _confirm(ask(data, requests.ENTER, entries=entries_in([kind, *words])))


def undo(data: DataOption) -> None:
    """Take back the last crew entry."""
    _confirm(ask(data, requests.UNDO))


def acknowledge(data: DataOption) -> None:
    """Acknowledge every alert that stands."""
    _confirm(ask(data, requests.ACKNOWLEDGE))


def lift(
    gear: Annotated[str, typer.Argument(help="The gear's id.", show_default=False)],
    load: Annotated[list[str], typer.Argument(help='Such as "4200 lb".', show_default=False)],
    data: DataOption,
    reach: Annotated[str, typer.Option(help="Of a crane, at the pick-up.")] = "",
    height: Annotated[str, typer.Option(help="Of a crane's tip above the baseline.")] = "",
    slew: Annotated[str, typer.Option(help="Degrees from the bow, positive to starboard.")] = "",
    angle: Annotated[str, typer.Option(help="Of a warp come fast, from the vertical.")] = "",
    picked_from: Annotated[str, typer.Option("--from", help="The weight aboard that it is part of.")] = "",
    as_json: JsonOption = False,
) -> None:
    """Can I lift this? Changes nothing. Exit 0 for yes, 1 for no or not sure."""
    pose: dict[PosePart, str] = {"reach": reach, "height": height, "slew": slew}
    question: QuestionDoc = {
        "gear": gear,
        "load": " ".join(load),
        "angle": angle,
        "picked_from": picked_from,
        "pick_up": pose,
    }
    plan = ask(data, requests.PLAN, plan=question)
    if as_json:
        print_json(plan)
    else:
        print("\n".join(status_text.plan_lines(plan, display_of(data))))
    raise typer.Exit(0 if plan["answer"] == "yes" else 1)


def flood(
    spaces: Annotated[list[str], typer.Argument(help="Compartments or tanks, by id.", show_default=False)],
    data: DataOption,
    as_json: JsonOption = False,
) -> None:
    """What if these spaces flood? Changes nothing. Exit 0 if she survives, 1 if not."""
    damage = ask(data, requests.FLOOD, spaces=spaces)
    if as_json:
        print_json(damage)
    else:
        print("\n".join(status_text.flood_lines(damage, display_of(data))))
    raise typer.Exit(0 if damage["survives"] else 1)


def _confirm(answer: DoneDoc) -> None:
    print(f"Done: {answer['done']}. State: {answer['state']}.", *answer["notes"], sep="\n")
