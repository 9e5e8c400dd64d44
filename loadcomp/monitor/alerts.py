"""Alerts as bridge practice has them (IMO MSC.302(87)): one for each cause, acknowledged, silenced, escalated."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Any, Literal

SILENCE = 30.0
ESCALATE_AFTER = 60.0

Happening = Literal["raised", "worsened", "eased", "escalated", "acknowledged", "silenced", "cleared"]


class Priority(IntEnum):
    CAUTION = 1  # for awareness: silent, and needs no acknowledgement
    WARNING = 2  # attend to it now
    ALARM = 3  # act now

    def __str__(self) -> str:
        return self.name.lower()


@dataclass(frozen=True)
class Concern:
    """A cause for an alert, as it stands at this moment."""

    id: str
    priority: Priority
    text: str


@dataclass(frozen=True)
class Alert:
    concern: Concern
    since: float  # when it was raised, or last grew worse
    acknowledged: bool = False
    is_escalated: bool = False
    silent_until: float = 0.0

    @property
    def priority(self) -> Priority:
        return Priority.ALARM if self.is_escalated else self.concern.priority

    @property
    def needs_acknowledging(self) -> bool:
        return not self.acknowledged and self.priority > Priority.CAUTION

    def is_sounding(self, now: float) -> bool:
        return self.needs_acknowledging and now >= self.silent_until


@dataclass(frozen=True)
class AlertEvent:
    what: Happening
    id: str
    priority: Priority
    text: str


class AlertBook:
    def __init__(self) -> None:
        self._standing: dict[str, Alert] = {}
        self._events: list[AlertEvent] = []
        # Alarms that ended before anyone acknowledged them. They are silent, but stay until someone has seen them.
        self.missed: dict[str, str] = {}

    @property
    def standing(self) -> tuple[Alert, ...]:
        """The most urgent first."""
        return tuple(
            sorted(self._standing.values(), key=lambda a: (-a.concern.priority, a.acknowledged, a.since))
        )

    def take_events(self) -> list[AlertEvent]:
        events, self._events = self._events, []
        return events

    def update(self, concerns: Iterable[Concern], now: float) -> None:
        present = {concern.id: concern for concern in concerns}
        for name in [name for name in self._standing if name not in present]:
            self._note_if_missed(self._standing[name])
            self._record("cleared", self._standing.pop(name))
        for name, concern in present.items():
            old = self._standing.get(name)
            if old is None or concern.priority > old.concern.priority:
                self._put("worsened" if old else "raised", Alert(concern, now))
                if concern.priority is Priority.ALARM:
                    self.missed.pop(name, None)
            elif concern.priority < old.concern.priority:
                self._note_if_missed(old)
                self._put("eased", replace(old, concern=concern, since=now, is_escalated=False))
            elif (
                not old.acknowledged
                and old.priority is Priority.WARNING
                and now - old.since >= ESCALATE_AFTER
            ):
                self._put("escalated", replace(old, concern=concern, is_escalated=True, silent_until=0.0))
            elif concern != old.concern:
                self._standing[name] = replace(old, concern=concern)

    def acknowledge(self, only: str | None = None) -> None:
        for name, alert in self._standing.items():
            if alert.needs_acknowledging and only in (None, name):
                self._put("acknowledged", replace(alert, acknowledged=True, is_escalated=False))
        for name in [name for name in self.missed if only in (None, name)]:
            self._events.append(AlertEvent("acknowledged", name, Priority.ALARM, self.missed.pop(name)))

    def silence(self, now: float) -> None:
        """For 30 s, and only those that stand now: a new or worse alert sounds at once."""
        for alert in self._standing.values():
            if alert.needs_acknowledging:
                self._put("silenced", replace(alert, silent_until=now + SILENCE))

    def _note_if_missed(self, alert: Alert) -> None:
        if alert.concern.priority is Priority.ALARM and not alert.acknowledged:
            self.missed[alert.concern.id] = alert.concern.text

    def _put(self, what: Happening, alert: Alert) -> None:
        self._standing[alert.concern.id] = alert
        self._record(what, alert)

    def _record(self, what: Happening, alert: Alert) -> None:
        self._events.append(AlertEvent(what, alert.concern.id, alert.priority, alert.concern.text))

    def memento(self) -> dict[str, Any]:
        """What `restore` needs after a restart."""
        standing = [
            {
                "id": name,
                "priority": str(a.concern.priority),
                "text": a.concern.text,
                "acknowledged": a.acknowledged,
            }
            for name, a in self._standing.items()
        ]
        return {"standing": standing, "missed": dict(self.missed)}

    def restore(self, memento: dict[str, Any], now: float) -> None:
        self.missed = dict(memento["missed"])
        for each in memento["standing"]:
            concern = Concern(each["id"], Priority[each["priority"].upper()], each["text"])
            self._standing[concern.id] = Alert(concern, now, each["acknowledged"])


class Relapses:
    """Keeps a fault that comes and goes as one alert. The first time, it clears as soon as its cause does."""

    WITHIN = 60.0

    def __init__(self) -> None:
        # Each with when it last stood, and whether it has relapsed.
        self._last: dict[str, tuple[Concern, float, bool]] = {}
        self._before: set[str] = set()

    def held(self, concerns: Iterable[Concern], now: float) -> list[Concern]:
        present = {concern.id: concern for concern in concerns}
        self._last = {name: last for name, last in self._last.items() if now - last[1] < self.WITHIN}
        for name, concern in present.items():
            has_relapsed = name in self._last and (self._last[name][2] or name not in self._before)
            self._last[name] = concern, now, has_relapsed
        self._before = set(present)
        return [
            concern
            for name, (concern, _, has_relapsed) in self._last.items()
            if has_relapsed or name in present
        ]
