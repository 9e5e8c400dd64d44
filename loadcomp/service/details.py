"""The whole of an assessment, with the limits of idle gear, worked out behind the screens' backs."""

import time
from functools import lru_cache

from loadcomp.margins.assessment import Assessment
from loadcomp.serialising.assessment import assessment_doc
from loadcomp.serialising.status import Details
from loadcomp.service.background import Background

# Details older than this are no longer shown as her limits.
MOST_BEHIND = 4.0
# A slow screen may take some seconds between requests. After this long, it is one that has only just attached.
NEWLY_ATTACHED_AFTER = 30.0


@lru_cache(maxsize=4)
def details_of(assessment: Assessment) -> Details:
    return Details(assessment, assessment_doc(assessment))


class Detailer:
    def __init__(self) -> None:
        self._worker: Background[Assessment, Details] = Background("details", details_of, rest=0.2)
        self._last_present: dict[Assessment, float] = {}
        self._asked_at = 0.0

    def newest_ready(self, present: Assessment, is_danger: bool = False) -> Details:
        """For a screen that has only just attached, it is the present one, unless an alarm would wait for that."""
        now, asked_before = time.monotonic(), self._asked_at
        recent = {each: then for each, then in self._last_present.items() if now - then <= MOST_BEHIND}
        self._last_present, self._asked_at = recent | {present: now}, now
        latest = self._worker.latest
        if latest is None or (now - asked_before > NEWLY_ATTACHED_AFTER and not is_danger):
            latest = self._worker.latest = present, details_of(present)
            self._asked_at = time.monotonic()  # or a slow computer would take each request for the first
        self._worker.ask(present)
        return latest[1]._replace(is_recent=latest[0] in self._last_present)

    def stop(self) -> None:
        self._worker.stop()
