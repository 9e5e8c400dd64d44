"""The requests that the service answers. Only `enter` and `undo` change her condition."""

import json
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import reduce
from typing import Any

from pydantic import BaseModel, Field, ValidationError

from loadcomp.basics.errors import InputError, unknown_name
from loadcomp.basics.file_fields import printable
from loadcomp.documents.answers import DoneDoc, LogDoc, SavedDoc
from loadcomp.documents.status import StandingDoc, StatusDoc
from loadcomp.loading import amounts, entries, entry_units
from loadcomp.loading.condition import Condition, Ice
from loadcomp.loading.condition_file import from_document
from loadcomp.loading.entries import Entry
from loadcomp.logbook import queries, records
from loadcomp.logbook.database import open_for_reading, timestamp
from loadcomp.margins.assessment import Assessment
from loadcomp.monitor.steps import Step
from loadcomp.serialising import answers
from loadcomp.serialising.loading import describe
from loadcomp.serialising.status import standing_doc, status_doc
from loadcomp.service import replies
from loadcomp.service.details import details_of
from loadcomp.service.loop import ServiceLoop
from loadcomp.verdict.decide import decide, is_worse

HISTORY_ROWS = 200


class Asked(BaseModel):
    """Every argument that any request takes."""

    request: str
    entries: list[Entry] = Field([], max_length=100)  # to make, or for a preview, to suppose
    name: str | None = None
    at_once: bool = False
    spaces: list[str] = []
    seconds: float = 3600.0
    plan: answers.Question = answers.Question()
    device: str | None = Field(None, max_length=120)  # the paired device that asks, for the log
    screen: str | None = Field(None, max_length=120)
    after: str | None = None
    trip: dict[str, Any] | None = None


class RequestHandler:
    def __init__(self, loop: ServiceLoop) -> None:
        self._loop, self._vessel = loop, loop.vessel
        self._answers: dict[str, Callable[[Asked], Mapping[str, object]]] = {
            "describe": lambda _: describe(loop.vessel),
            "status": self._status,
            "enter": self._enter,
            "undo": self._undo,
            "acknowledge": lambda request: self._respond(
                silence=False, only=request.name, device=request.device
            ),
            "silence": lambda _: self._respond(silence=True),
            "save": self._save,
            "saved": self._saved,
            "preview": self._preview,
            "capacity": lambda request: answers.capacity(
                self._supposing(request.entries), loop.present().evidence
            ),
            "plan": lambda request: answers.plan(loop.present(), request.plan),
            "chart": lambda request: answers.chart(loop.present(), request.plan),
            "swing": lambda request: loop.swing_mapper.answer(loop.present(), request.plan.gear),
            "flood": lambda request: answers.flood(self._supposing(request.entries), request.spaces),
            "log": self._log,
            "trip": lambda _: loop.trips.present(loop.present(), loop.utc()),
            "set_trip": lambda request: loop.trips.keep(request.trip, loop.present(), loop.utc()),
        }

    def answer(self, message: Mapping[str, object]) -> Mapping[str, object]:
        try:
            request = Asked.model_validate(message)
        except ValidationError as error:
            fault = error.errors()[0]
            raise InputError(f"the request's {'.'.join(map(str, fault['loc']))}: {fault['msg']}.") from None
        if request.request not in self._answers:
            raise unknown_name("request", request.request, self._answers)
        return self._answers[request.request](request)

    def _status(self, request: Asked) -> StatusDoc:
        """With `at_once`, as screens ask, an alarm does not wait for the limits of idle gear and the like."""
        loop, snapshot = self._loop, self._loop.present()
        details = (loop.detailer.newest_ready if request.at_once else details_of)(snapshot.assessment)
        return status_doc(
            snapshot, details, loop.actions(snapshot), loop.wiring.ports, timestamp(loop.utc()), loop.late
        )

    def _done(self, text: str, notes: Iterable[str] = ()) -> DoneDoc:
        return {"done": text, "state": self._loop.present().verdict.state.word, "notes": list(notes)}

    def _enter(self, request: Asked) -> DoneDoc:
        saved = {
            each.target: self._saved_condition(each.target)
            for each in request.entries
            if each.kind == "recall"
        }
        with self._loop.entering(request.entries, device=request.device) as monitor:
            monitor.refuse_unless_after(request.after)
            before = self._loop.snapshot
            displaced = tuple(replies.displaced_loads(request.entries, before))
            step = Step(device=request.device, screen=request.screen, warnings=displaced)
            said = monitor.enter(*request.entries, saved=saved, step=step)
        after = self._loop.snapshot
        notes = (note for entry in request.entries for note in replies.notes(entry, before, after))
        return self._done(said, (*notes, *displaced))

    def _undo(self, request: Asked) -> DoneDoc:
        noted: list[Entry] = []
        with self._loop.entering(noted) as monitor:
            monitor.refuse_unless_after(request.after)
            noted.append(Entry("undo", "", monitor.undo()))
        return self._done(str(noted[0]))

    def _respond(self, silence: bool, only: str | None = None, device: str | None = None) -> DoneDoc:
        self._loop.respond_to_alerts(silence, only)
        if device:
            self._loop.journal.event("device", f"Alerts acknowledged from {device}")
        return self._done("silenced" if silence else "acknowledged")

    def _save(self, request: Asked) -> DoneDoc:
        name, live = printable(request.name or ""), self._supposing(request.entries)[0].condition
        settled = (replace(filling, assume_slack=False) for filling in live.tanks)
        condition = replace(live.without_lifts().as_declared().with_fillings(*settled), name=name, ice=Ice())
        with self._loop.entering([Entry("save", name)], records.saved_condition(self._loop.utc(), condition)):
            return self._done(f"save {name}")

    def _saved(self, _: Asked) -> SavedDoc:
        with open_for_reading(self._loop.folder) as db:
            return {"saved": {name: row["time"] for name, row in queries.saved_conditions(db).items()}}

    def _saved_condition(self, name: str) -> Condition:
        with open_for_reading(self._loop.folder) as db:
            saved = queries.saved_conditions(db)
        if not saved:
            raise InputError("no condition has been saved yet. Save one first.")
        if name not in saved:
            raise unknown_name("saved condition", name, saved)
        return from_document(json.loads(saved[name]["document"]), self._vessel)

    def _supposing(self, changes: list[Entry]) -> list[Assessment]:
        """The live condition, as declared and as measured, with these entries made on a copy."""

        def suppose(state: tuple[Condition, float | None], entry: Entry) -> tuple[Condition, float | None]:
            entry_units.refuse_if_unlikely(self._vessel, entry)
            if entry.kind == "wind":
                return state[0], amounts.wind_speed(entry.amount)
            if entry.kind == "recall":
                live, saved = state[0], self._saved_condition(entry.target)
                return replace(saved, ice=live.ice, kg_rise=live.kg_rise, unentered=live.unentered), state[1]
            return entries.apply(self._vessel, state[0], entry), state[1]

        return [
            Assessment(self._vessel, *reduce(suppose, changes, (live.condition, live.wind)))
            for live in self._loop.snapshot.assessments
        ]

    def _preview(self, request: Asked) -> StandingDoc:
        snapshot, both = self._loop.present(), self._supposing(request.entries)
        supposed = reduce(lambda worst, each: each if is_worse(each, worst) else worst, both)
        verdict = decide(supposed, snapshot.evidence.for_another_condition())
        return standing_doc(snapshot, supposed, verdict, details_of(supposed))

    def _log(self, request: Asked) -> LogDoc:
        seconds = min(max(request.seconds, 60.0), 7 * 86400)
        with open_for_reading(self._loop.folder) as db:
            return {
                "history": queries.history(db, HISTORY_ROWS),
                "trends": queries.trends(db, self._loop.utc(), seconds),
            }
