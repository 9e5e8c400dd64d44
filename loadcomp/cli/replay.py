"""`loadcomp replay`."""

import json
import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from loadcomp.basics.errors import InputError
from loadcomp.cli.common import JsonOption
from loadcomp.cli.decode import print_readings
from loadcomp.cli.recordings import (
    PortOption,
    ProtocolOption,
    RecordingArgument,
    SensorsOption,
    playback_of,
    report_damage,
)

if TYPE_CHECKING:
    from loadcomp.monitor.installation import Installation
    from loadcomp.monitor.playback import Playback

TICK = 0.1


def replay(
    file: RecordingArgument,
    vessel: Annotated[
        Path | None, typer.Option(help="With --condition and --sensors, keep watch on it.")
    ] = None,
    condition: Annotated[Path | None, typer.Option(help="Her condition when the recording starts.")] = None,
    sensors: SensorsOption = None,
    speed: Annotated[float, typer.Option(min=0, help="Times real speed; 0 for as fast as it goes.")] = 1.0,
    protocol: ProtocolOption = "nmea0183",
    port: PortOption = None,
    watch: Annotated[bool, typer.Option("--watch", help="Show it on the wheelhouse screen.")] = False,
    as_json: JsonOption = False,
) -> None:
    """Play a recording through the live decoders: as readings, or with her files, as states and alerts.

    It opens no port, drives no output, and never touches the real logbook.
    """
    speed = speed if speed > 0 else math.inf
    if not (vessel or condition or watch):
        print_readings(playback_of(file, protocol, sensors, port, speed), as_json, flush=True)
        return
    if not (vessel and condition and sensors):
        raise InputError(
            "keeping watch on a recording needs --vessel, --condition and --sensors. Give all three."
        )

    from loadcomp.monitor.installation import read_installation

    installation = read_installation(vessel, condition, sensors)
    playback = playback_of(file, protocol, sensors, port, speed)
    if watch:
        _on_screen(playback, installation, speed)
    else:
        _as_timeline(playback, installation, as_json)


def _as_timeline(playback: "Playback", installation: "Installation", as_json: bool) -> None:
    """The monitor is given the recording's own time, so the result is the same at any speed."""
    from loadcomp.monitor.monitor import Monitor

    monitor = Monitor(installation.vessel, installation.instruments.bindings, installation.start, 0.0)
    state, updated = None, -TICK

    def update(now: float) -> None:
        nonlocal state, updated
        snapshot, updated = monitor.update(now), now
        lines = (
            []
            if snapshot.verdict.state is state
            else [{"event": "state", "text": str(snapshot.verdict.state)}]
        )
        lines += [
            {"event": e.what, "id": e.id, "priority": str(e.priority), "text": e.text}
            for e in snapshot.events
        ]
        state = snapshot.verdict.state
        for line in lines:
            words = f"{now:9.1f} s  {line.get('priority', '') + ' ' + line['event']:<22} {line['text']}"
            print(
                json.dumps({"time_s": round(now, 2), "state": str(state)} | line) if as_json else words,
                flush=True,
            )

    def wait_until(now: float) -> None:
        """Sensors go stale during a gap."""
        for _ in range(1, min(int(now - updated), 120)):
            update(updated + 1)

    for elapsed, port, readings in playback:
        wait_until(elapsed)
        monitor.feed(port, readings, elapsed)
        if elapsed - updated >= 0.9 * TICK:
            update(elapsed)
    wait_until(playback.elapsed)
    update(playback.elapsed)
    report_damage(playback)


def _on_screen(playback: "Playback", installation: "Installation", speed: float) -> None:
    import itertools
    import tempfile
    import threading
    import time

    from loadcomp.service.run import running
    from loadcomp.tui.app import Wheelhouse

    if math.isinf(speed):
        raise InputError("--watch needs a speed that can be followed. Give one such as --speed 10.")
    bindings, chunks = installation.instruments.bindings, iter(playback)
    ahead = time.time() - time.monotonic() * speed

    def clock() -> float:
        return time.monotonic() * speed

    with (
        tempfile.TemporaryDirectory(prefix="loadcomp-replay-") as folder,
        running(installation.unplugged(), Path(folder), clock=clock, utc=lambda: ahead + clock()) as service,
    ):
        # A file that cannot be read is reported before the screen opens.
        first = list(itertools.islice(chunks, 1))
        bound = {binding.port for binding in bindings}

        def play() -> None:
            for _, port, readings in itertools.chain(first, chunks):
                if port in bound:
                    service.wiring.deliver(port, readings)

        threading.Thread(target=play, daemon=True).start()
        Wheelhouse(Path(folder)).run()
