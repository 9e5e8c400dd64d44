"""`loadcomp demo`."""

import sys
import time
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from loadcomp.basics.errors import LoadcompError, unknown_name
from loadcomp.documents import requests
from loadcomp.service.client import ask
from loadcomp.system.places import bundled

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

    from textual.app import App

    from loadcomp.loading.entries import Entry
    from loadcomp.monitor.installation import Installation
    from loadcomp.simulator.stories import Story

# A story at real speed runs in minutes what takes hours at sea, so its filters are quicker than a real boat's.
_SMOOTHING = {"wind": 8, "tank": 5}
_TALL, _LINK_SHOWN_FOR = 30, 60.0


def demo(
    story: Annotated[
        str,
        typer.Option(help="lift, ice, storm; or what nobody enters: side-lift, snag, hidden-ice, flooding."),
    ] = "lift",
    data: Annotated[Path | None, typer.Option(help="Keep the logbook in this new folder.")] = None,
    web: Annotated[str | None, typer.Option(metavar="HOST:PORT", help="Also serve the deck page.")] = None,
) -> None:
    """A simulated crabber, the service and the screen together. + - change the load; [ ] the wind."""
    import multiprocessing
    import tempfile

    from loadcomp.basics.files import read_toml
    from loadcomp.deck import devices
    from loadcomp.deck.process import DeckProcess
    from loadcomp.logbook.database import FILE_NAME
    from loadcomp.simulator.boat import Boat
    from loadcomp.simulator.instruments import SimulatedInstruments
    from loadcomp.simulator.player import Player
    from loadcomp.simulator.stories import STORIES
    from loadcomp.tui.demo import DemoWheelhouse

    if story not in STORIES:
        raise unknown_name("story", story, STORIES)
    if data and (data / FILE_NAME).exists():
        raise LoadcompError(
            f"{data}: holds a logbook already, and a made-up voyage must not join it. Name a new folder."
        )
    print("Starting. The first run compiles the kernel, which takes some seconds.", file=sys.stderr)
    vessel, condition, instruments, _ = _example("unused", STORIES[story])
    boat = Boat(vessel, condition, STORIES[story].sea, seed=1)
    with ExitStack() as stack:
        folder = data or Path(
            stack.enter_context(
                tempfile.TemporaryDirectory(prefix="loadcomp-demo-", ignore_cleanup_errors=True)
            )
        )
        deck = stack.enter_context(DeckProcess(folder, web))
        wired = SimulatedInstruments(boat, instruments.bindings, seed=1)
        player = Player(boat, wired, STORIES[story], partial(_enter, folder))
        stack.callback(player.stop)
        spawn = multiprocessing.get_context("spawn")
        ours, theirs = spawn.Pipe()
        service = spawn.Process(target=_serve, args=(player.port, story, folder, theirs), daemon=True)
        service.start()
        theirs.close()
        stack.callback(service.join, 10)
        stack.callback(ours.close)
        try:
            problem = ours.recv()
        except EOFError:
            problem = "the demo's service did not start. See the message above."
        if problem:
            raise LoadcompError(problem)
        screen = DemoWheelhouse(folder, player)
        if url := deck.announce():
            screen.call_later(_show_link, screen, devices.link(url, devices.pair(folder, "Demo", "crew")))
        if trip := STORIES[story].trip:
            ask(folder, requests.SET_TRIP, trip=read_toml(bundled("config") / "crabber" / trip))
        player.start()
        screen.run()


def _show_link(screen: "App[None]", link: str) -> None:
    """A small screen needs the line back."""
    from textual.widgets import Link

    line = Link(f" Deck page (click): {link}", url=link)
    line.can_focus = False
    screen.screen_stack[0].mount(line, after="#demo")
    if screen.size.height < _TALL:
        screen.set_timer(_LINK_SHOWN_FOR, line.remove)


def _enter(folder: Path, entry: "Entry") -> None:
    with suppress(LoadcompError):  # the screen shows for itself that the service is lost
        ask(folder, requests.ENTER, entries=[requests.entry(entry.kind, entry.target, entry.amount)])


def _example(port: str, story: "Story") -> "Installation":
    from loadcomp.basics.files import read_toml
    from loadcomp.loading.condition_file import read_condition
    from loadcomp.monitor.installation import Installation
    from loadcomp.sensors.file import instruments_from
    from loadcomp.vessel.reader import read_vessel

    folder = bundled("config") / "crabber"
    vessel, sensors = read_vessel(folder / "vessel.toml"), read_toml(folder / "sensors.toml")
    sensors["ports"][0]["url"] = port
    if not story.has_load_cell:
        sensors["sensors"] = [each for each in sensors["sensors"] if not each["measures"].startswith("load:")]
    for channel, measures in (
        ("MTA", "air_temperature"),
        ("MTW", "sea_temperature"),
    ) * story.has_thermometers:
        sensors["sensors"].append({"port": "instruments", "channel": channel, "measures": measures})
    for sensor in sensors["sensors"]:
        if story.speed > 1:  # a moment's delay in this computer is many seconds of the story
            sensor["max_age"] = 5 * story.speed
        elif smoothing := _SMOOTHING.get(sensor["measures"].partition(":")[0]):
            sensor["smoothing"] = smoothing
    return Installation(
        vessel, read_condition(folder / story.condition, vessel), instruments_from(sensors, vessel)
    )


def _serve(port: str, name: str, folder: Path, parent: "Connection") -> None:
    """The real service, in a process of its own, until the demo lets go of the pipe."""
    from loadcomp.service.run import running
    from loadcomp.simulator.stories import STORIES

    story, started = STORIES[name], time.monotonic()

    def clock() -> float:
        return (time.monotonic() - started) * story.speed

    try:
        with running(
            _example(port, story), folder, resume=False, clock=clock, utc=lambda: story.begins + clock()
        ):
            parent.send("")
            with suppress(BrokenPipeError):  # Windows' way of saying that it has let go
                parent.poll(None)
    except LoadcompError as error:
        parent.send(str(error))
    except KeyboardInterrupt:
        return
