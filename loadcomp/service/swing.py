"""Answers "where may this load go?" at once, from a map of safe loads that is worked out in the background."""

from dataclasses import replace

from loadcomp.basics.errors import InputError
from loadcomp.documents.deck import SectorDoc, SwingDoc
from loadcomp.margins.gauges import Gauge
from loadcomp.monitor.monitor import Snapshot
from loadcomp.planning import swing
from loadcomp.planning.swing import Basis, Sector
from loadcomp.serialising.assessment import limit_value
from loadcomp.service.background import Background
from loadcomp.verdict.decide import decide
from loadcomp.vessel.model import find

REST = 1.5


class SwingMapper:
    def __init__(self) -> None:
        self._worker: Background[list[Basis], list[Sector]] = Background("swing", _worst_of, REST)

    def answer(self, snapshot: Snapshot, name: str) -> SwingDoc:
        vessel = snapshot.assessment.vessel
        gear = find("gear", name, vessel.gear)
        if (crane := gear.crane) is None:
            raise InputError(f"{gear.name} does not move. Name a crane.")
        # As declared and as measured, where those differ.
        bases = [swing.basis_of(each, gear.id, crane) for each in snapshot.assessments]
        self._worker.ask([each.with_margin() for each in bases])
        mapped, sectors = self._worker.latest or ([], [])
        holds = len(mapped) == len(bases) and all(map(Basis.holds_for, mapped, bases))
        return {
            "length_m": vessel.dimensions.length,
            "breadth_m": vessel.dimensions.breadth,
            "pivot_m": list(crane.pivot),
            "greatest_reach_m": crane.reach[1],
            "tip_m": list(snapshot.assessment.condition.lift(gear.id).tip or gear.tip),
            "sectors": _judged(snapshot, bases[0], sectors) if holds else None,
        }

    def stop(self) -> None:
        self._worker.stop()


def _worst_of(bases: list[Basis]) -> list[Sector]:
    return [
        replace(same[0], safe_load=swing.least_of(each.safe_load for each in same))
        for same in zip(*map(swing.sectors, bases), strict=True)
    ]


def _judged(snapshot: Snapshot, basis: Basis, sectors: list[Sector]) -> list[SectorDoc]:
    """By her verdict without this load: one that is too heavy where it hangs may be safe further in."""
    verdict = decide(basis.unloaded, snapshot.evidence.for_another_condition())
    load = max(each.condition.lift(basis.gear).load for each in snapshot.assessments)
    caution_share = 1 - basis.unloaded.vessel.cautions.lift

    def judged(sector: Sector) -> SectorDoc:
        limit = verdict.allowed(sector.safe_load)
        shown = verdict.shown(Gauge("lift", basis.gear, load, limit, caution_share * (limit.value or 0.0)))
        return {
            "slew_deg": list(sector.slew),
            "reach_m": [round(each, 3) for each in sector.reach],
            "safe_load_t": limit_value(shown.gauge.limit),
            "state": shown.state.word,
        }

    return list(map(judged, sectors))
