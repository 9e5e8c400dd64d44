"""The whole of an assessment, with the limits of idle gear, worked out behind the screens' backs."""

import time
from functools import lru_cache

from loadcomp.margins.assessment import Assessment
from loadcomp.serialising.assessment import assessment_doc
from loadcomp.serialising.status import Details
from loadcomp.service.background import Background

# Details older than this are no longer shown.
MOST_BEHIND = 4.0
# Whoever has only just begun to ask waits this long for them.
FIRST_WAIT = 1.0


@lru_cache(maxsize=4)
def details_of(assessment: Assessment) -> Details:
    return Details(assessment, assessment_doc(assessment))


@lru_cache(maxsize=1)
def _outline_of(assessment: Assessment) -> Details:
    return Details(assessment, assessment_doc(assessment, is_whole=False), is_whole=False)


class Detailer:
    def __init__(self) -> None:
        self._worker: Background[Assessment, Details] = Background("details", details_of, rest=0.2)
        self._last_present: dict[Assessment, float] = {}

    def newest_ready(self, present: Assessment) -> Details:
        """On a computer too slow to keep them recent, they are the present ones without the slow limits."""
        now = time.monotonic()
        recent = {each: then for each, then in self._last_present.items() if now - then <= MOST_BEHIND}
        self._last_present = wanted = recent | {present: now}
        self._worker.ask(present, wait=0.0 if recent else FIRST_WAIT)
        latest = self._worker.latest
        return latest[1] if latest and latest[0] in wanted else _outline_of(present)

    def stop(self) -> None:
        self._worker.stop()
