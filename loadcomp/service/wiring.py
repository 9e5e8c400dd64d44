"""The ports and what is connected to them: readings in, the raw recording, and the horn and bridge out."""

import queue
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

from drivers import Login, Port, Quantity, Reading
from drivers.recording import Recorder
from loadcomp.sensors.file import Instruments
from loadcomp.sensors.navigation import OVERHEARD
from loadcomp.service.outputs import Bridge, Plotter, Standing, drive_signal
from loadcomp.verdict.reasons import Priority, Reason

RECORDING_FOLDER = "recording"
# Readings waiting from one port. Beyond this the oldest are dropped: the newest matter, and memory is bounded.
MOST_WAITING = 5000
SMALLEST_RECORDING = 100_000
FAULT_LINGERS = 30.0


class Wiring:
    def __init__(self, instruments: Instruments, folder: Path, clock: Callable[[], float]) -> None:
        self.has_news = threading.Event()
        self._clock, self._outputs = clock, instruments.outputs
        self._bound = {(binding.port, binding.channel.lower()) for binding in instruments.bindings}
        self._waiting: dict[str, deque[tuple[float, Reading]]] = {
            port: deque(maxlen=MOST_WAITING)
            for port in {
                *(each.id for each in instruments.ports),
                *(each.port for each in instruments.bindings),
            }
        }
        self._heard: dict[str, float] = {}
        self._flooded: dict[str, float] = {}
        self._raw: queue.Queue[tuple[str, bytes, float] | None] = queue.Queue(maxsize=2000)
        size = instruments.recording_bytes if instruments.ports else 0
        self._recorder = Recorder(folder / RECORDING_FOLDER, max(size, SMALLEST_RECORDING)) if size else None
        self._recording = threading.Thread(target=self._record, name="recording", daemon=True)
        on_bytes = self._on_bytes if self._recorder else None
        notified = {each.port: each for each in self._outputs if each.kind == "signalk"}
        self.ports = {
            each.id: Port(
                each, self.deliver, on_bytes, Login(folder, may_ask=True, writes=each.id in notified)
            )
            for each in instruments.ports
        }
        self._plotters = [Plotter(output, self.ports[port]) for port, output in notified.items()]
        self._bridges = {
            each.port: Bridge(each, self.ports[each.port]) for each in self._outputs if each.kind == "nmea"
        }
        self._output_trouble_since: dict[str, float] = {}

    def start(self) -> None:
        self._recording.start()
        for port in self.ports.values():
            port.start()

    def stop(self) -> None:
        self.signal_trouble()
        for port in self.ports.values():
            port.stop()
        with suppress(queue.Full):
            self._raw.put(None, timeout=1)
            self._recording.join(2)

    def deliver(self, port: str, readings: list[Reading]) -> None:
        """Called on the port's own thread. Only what someone listens for goes on to the watch."""
        now, waiting = self._clock(), self._waiting[port]
        self._heard[port] = now
        for reading in readings:
            is_wanted = reading.quantity in (*OVERHEARD, Quantity.ACKNOWLEDGE)
            if is_wanted or (port, reading.channel.lower()) in self._bound:
                if len(waiting) == MOST_WAITING:
                    self._flooded[port] = now
                waiting.append((now, reading))
                self.has_news.set()

    def take_readings(self) -> Iterator[tuple[str, float, list[Reading]]]:
        for port, waiting in self._waiting.items():
            for _ in range(len(waiting)):
                heard, reading = waiting.popleft()
                yield port, heard, [reading]
            if port in self._heard:  # a port that talks only of other things is still alive
                yield port, self._heard[port], []

    def acknowledged_by(self, port: str, reading: Reading) -> str | None:
        """The alert that this reading acknowledges, if it is an ACK from a port that is sent alerts."""
        if reading.quantity is Quantity.ACKNOWLEDGE and reading.value is not None and port in self._bridges:
            return self._bridges[port].alert_numbered(round(reading.value))
        return None

    def drive_outputs(self, standing: Standing) -> None:
        for output in self._outputs:
            drive_signal(output, self.ports[output.port], standing)
        for bridge in self._bridges.values():
            bridge.report(standing)
        for plotter in self._plotters:
            plotter.report(standing)

    def signal_trouble(self) -> None:
        """Sounds every horn and lights every beacon: the watch is not being kept."""
        for output in self._outputs:
            drive_signal(output, self.ports[output.port], None)
        for plotter in self._plotters:
            plotter.report(None)

    def faults(self, now: float) -> list[Reason]:
        found = [
            Reason(
                f"flood:{port}",
                Priority.CAUTION,
                f'Port "{port}" sends more than can be read; the newest is used',
            )
            for port, flooded in list(self._flooded.items())
            if now - flooded < FAULT_LINGERS
        ]
        if self._recorder and self._recorder.fault:
            found.append(
                Reason("recording", Priority.CAUTION, f"Raw data is not recorded: {self._recorder.fault}")
            )
        for port in dict.fromkeys(output.port for output in self._outputs):
            if not (fault := self.ports[port].status.fault):
                self._output_trouble_since.pop(port, None)
            elif now - self._output_trouble_since.setdefault(port, now) > 5:
                found.append(
                    Reason(
                        f"output:{port}", Priority.CAUTION, f'The output on "{port}" may not work: {fault}'
                    )
                )
        return found

    def _on_bytes(self, port: str, data: bytes) -> None:
        with suppress(queue.Full):  # a stalled disk costs the recording, never a reading
            self._raw.put_nowait((port, data, time.time()))

    def _record(self) -> None:
        while self._recorder and (chunk := self._raw.get()):
            self._recorder.write(*chunk)
        if self._recorder:
            self._recorder.close()
