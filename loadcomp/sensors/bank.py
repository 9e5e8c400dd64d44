"""All the sensors, and the routing of each reading to those that it feeds."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial

from drivers import Reading
from loadcomp.basics.units import DAY
from loadcomp.documents.status import SensorExtra
from loadcomp.loading.condition import IceZone
from loadcomp.rules.icing import SHARES, zone_then
from loadcomp.sensors import plain
from loadcomp.sensors.file import Binding
from loadcomp.sensors.kinds import HEADING, POSITION, RATE_OF_TURN, WIND
from loadcomp.sensors.navigation import OVERHEARD, Navigation
from loadcomp.sensors.sensor import Doubt, Sensor, Surroundings
from loadcomp.sensors.source import Source
from loadcomp.sensors.switch import Switch
from loadcomp.sensors.tank_level import TankSender
from loadcomp.sensors.types import Anemometer, Gps, Inclinometer, LoadCell
from loadcomp.stability.afloat import Afloat
from loadcomp.vessel.model import Vessel

SENSOR_TYPES: dict[str, type[Sensor]] = {
    "tank": TankSender,
    "load": LoadCell,
    "wind": Anemometer,
    "roll": Inclinometer,
    "pitch": Inclinometer,
    "position": Gps,
    "draft": plain.DraftGauge,
    "heading": plain.Compass,
    "rate_of_turn": plain.TurnGyro,
    "acceleration": plain.Accelerometer,
    "air_temperature": plain.Thermometer,
    "sea_temperature": plain.Thermometer,
    "float": Switch,
    "opening": Switch,
    "valve": Switch,
    "slew": plain.Slew,
    "luff": plain.Luff,
    "extension": plain.Extension,
}


@dataclass(frozen=True, slots=True)
class SensorView:
    """A sensor at one moment."""

    binding: Binding  # of the source in use
    value: float | None
    unit: str
    is_stale: bool  # or in doubt
    age: float | None
    fault: str
    extra: dict[SensorExtra, float | None]
    doubt: Doubt | None = None
    remark: str = ""


class SensorBank:
    def __init__(self, vessel: Vessel, bindings: Iterable[Binding]) -> None:
        self.around = Surroundings()
        grouped = defaultdict(list)
        for binding in bindings:
            grouped[binding.measures].append(binding)
        self.sensors: dict[str, Sensor] = {
            measures: SENSOR_TYPES[group[0].kind.name](vessel, group, self.around)
            for measures, group in grouped.items()
        }
        self._routes: dict[tuple[str, str], list[tuple[Sensor, Source]]] = defaultdict(list)
        for sensor in self.sensors.values():
            for source in sensor.sources:
                self._routes[source.binding.port, source.binding.channel.lower()].append((sensor, source))
        gps_ports, compass = (
            {each.port for each in grouped.get(POSITION.name, ())},
            self.sensors.get(HEADING.name),
        )
        self._navigation = Navigation(gps_ports or None, has_compass=compass is not None)
        if compass:
            compass.listeners.append(partial(self._navigation.take_heading, ("", "")))
        self.port_heard: dict[str, float] = {}
        self.dates_have_agreed = False

    def feed(self, port: str, readings: Iterable[Reading], now: float) -> None:
        self.port_heard[port] = now
        for reading in readings:
            for sensor, source in self._routes.get((port, reading.channel.lower()), ()):
                sensor.take(source, reading, now)
            if reading.quantity in OVERHEARD:
                self._navigation.take(port, reading, now)
                self._note_motion(now)

    def _note_motion(self, now: float) -> None:
        around, heard, gyro = self.around, self._navigation, self.sensors.get(RATE_OF_TURN.name)
        around.boat_speed, around.course = heard.speed.value(now), heard.course.value(now)
        around.heading = heard.heading.value(now)
        around.rate_of_turn = gyro.value if gyro and not gyro.is_stale(now) else heard.turning.rate(now)

    def tick(self, now: float) -> None:
        for sensor in self.sensors.values():
            sensor.tick(now)
        self._note_motion(now)
        vane = self.sensors.get(WIND.name)
        self.around.wind = vane.shown if vane and not vane.is_stale(now) else None

    def mean_angle(self, measures: str, now: float) -> float | None:
        sensor = self.sensors.get(measures)
        return sensor.recent.mean if isinstance(sensor, Inclinometer) and not sensor.is_stale(now) else None

    def _live_gps(self, now: float) -> Gps | None:
        gps = self.sensors.get(POSITION.name)
        return gps if isinstance(gps, Gps) and not gps.is_stale(now) else None

    def gps_time(self, now: float) -> float | None:
        return gps.utc if (gps := self._live_gps(now)) else None

    def fix(self, now: float, utc: float) -> tuple[float, float] | None:
        """Her latitude, and the GPS's time or else the computer's."""
        if not (gps := self._live_gps(now)) or gps.value is None:
            return None
        return (gps.value, time) if (time := gps.utc or utc) else None

    def icing_zone(self, now: float, utc: float | None) -> IceZone | None:
        """From a fresh fix, on the GPS's date or else the computer's. Where the GPS's is in doubt, the worse."""
        if not (gps := self._live_gps(now)) or gps.value is None:
            return None
        dates = [gps.utc or utc]
        if gps.utc and utc:
            self.dates_have_agreed |= abs(utc - gps.utc) < DAY
            if self.dates_have_agreed:
                dates.append(utc)
        zones = (zone_then(gps.value, each) for each in dates if each)
        return max(zones, key=SHARES.__getitem__, default=None)

    def note_attitude(self, afloat: Afloat, now: float) -> None:
        """Her heel and trim as measured, or else as calculated."""
        heel, trim = self.mean_angle("roll", now), self.mean_angle("pitch", now)
        self.around.heel = afloat.curve.equilibrium_angle or 0.0 if heel is None else heel
        self.around.trim = afloat.trim_angle if trim is None else trim
        self.around.draft, self.around.roll_axis = afloat.draft, max(afloat.kg, afloat.draft)

    def views(self, now: float) -> tuple[SensorView, ...]:
        return tuple(_view(sensor, now) for sensor in self.sensors.values())


def _view(sensor: Sensor, now: float) -> SensorView:
    source, extra = sensor.source, dict[SensorExtra, float | None]()
    if isinstance(sensor, Anemometer):
        extra = {"gust_m_s": sensor.gust, "angle_deg": sensor.true_angle, "profile": sensor.profile}
    elif isinstance(sensor, Gps):
        extra = {"latitude_deg": sensor.value, "longitude_deg": sensor.longitude}
    elif isinstance(sensor, Inclinometer) and sensor.recent:
        extra = {"mean_deg": sensor.recent.mean}
    age = None if source.last_good is None else now - source.last_good
    doubt, remark = sensor.doubt(now), sensor.remark(now)
    fault = doubt.why if doubt else source.trouble(now) or remark
    is_stale = sensor.is_stale(now) or doubt is not None
    return SensorView(source.binding, sensor.shown, sensor.unit, is_stale, age, fault, extra, doubt, remark)
