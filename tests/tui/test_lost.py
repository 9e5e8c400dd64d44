"""A slow service is not a lost one, and a lost one says why."""

import time

import pytest
from textual import events

from loadcomp.service import details
from loadcomp.service.client import NoWatch
from loadcomp.tui import contact, link
from loadcomp.tui.contact import Contact
from tests.boats import write_barge
from tests.monitor.bench import FUEL
from tests.service.rig import PATIENCE, Service
from tests.tui.screen import drive, sees, text_of
from tests.tui.test_typing_ahead import burst


@pytest.fixture
def service(tmp_path):
    with Service(tmp_path, in_process=True) as service:
        yield service


@pytest.mark.parametrize(
    ("pace", "is_danger", "patience"),
    [(0.2, False, 2.4), (2.0, False, 4.2), (20.0, False, 5.0), (0.2, True, 15.0)],
)
def test_patience_follows_the_computers_pace_but_is_always_short_for_an_ok(pace, is_danger, patience):
    heard = Contact(0.0)
    for count in range(1, 200):
        heard.hear(100 + count * pace, is_danger)
    last = 100 + 199 * pace
    assert [heard.is_overdue(last + patience + more) for more in (-0.05, 0.05)] == [False, True]


def test_a_danger_that_comes_late_stays_in_view_but_nothing_milder_does(service, monkeypatch):
    monkeypatch.setattr(contact, "LEAST_PATIENCE", 0.1)
    monkeypatch.setattr(contact, "MOST_PATIENCE", 0.1)
    monkeypatch.setattr(link, "TOO_LATE", 0.5)
    service.enter("load", "crane", "30 t")

    async def script(pilot):
        await sees(pilot, "DANGER", absent=["NO CONTACT"])
        present = service.watch.present
        monkeypatch.setattr(service.watch, "present", lambda: time.sleep(0.8) or present())
        until = time.monotonic() + 1.5
        while time.monotonic() < until:
            await pilot.pause(0.05)
            assert "NO CONTACT" not in text_of(pilot.app)
        service.enter("load", "crane", "0 t")
        await sees(pilot, "NO CONTACT", "The service took", absent=["OK"])

    drive(service.data, script)


def test_one_slow_status_does_not_make_the_next_wait_for_the_details_too(monkeypatch):
    monkeypatch.setattr(details, "NEWLY_ATTACHED_AFTER", 0.2)
    monkeypatch.setattr(details, "details_of", lambda each: time.sleep(0.3) or details.Details(each, {}))
    detailer = details.Detailer()
    try:
        assert [detailer.newest_ready(each).assessment for each in ("first", "second")] == ["first", "first"]
        detailer.stop()
        time.sleep(0.3)
        assert detailer.newest_ready("third", is_danger=True).assessment != "third"
    finally:
        detailer.stop()


def test_no_watch_gives_its_whole_cause_keeps_the_danger_and_ends_by_itself(service, tmp_path):
    async def visit_tabs(pilot):
        for tab in (*pilot.app.tabs, "watch"):
            pilot.app.action_tab(tab)
            await pilot.pause(0.03)

    async def script(pilot):
        service.enter("load", "crane", "30 t")
        await visit_tabs(pilot)
        burst(pilot, "w")
        await sees(pilot, "DANGER", "Esc: cancel")
        service.stop()
        await sees(pilot, "NO CONTACT", "DANGER when last heard", absent=["Esc: cancel"])
        with Service(tmp_path, colour="red") as unreadable:
            with pytest.raises(NoWatch) as cause:
                unreadable.ask("status")
            words, seen = ("NO WATCH", "DANGER when last heard", "Crane is over", "show the rest"), ""
            for _ in range(3):
                seen += await sees(pilot, *words)
                pilot.app.post_message(events.Key("pagedown", None))
                await pilot.pause(0.1)
            assert [word for word in str(cause.value).split() if word[:30] not in seen] == []
            burst(pilot, "A")
            await sees(pilot, "Done: acknowledged")
            unreadable.until(lambda status: not status["alerts"][0]["sounding"])
            write_barge(tmp_path, name="Renamed", waters="protected", tanks=[FUEL], gear=[])
            await sees(pilot, "Renamed", "Esc: cancel", absent=["NO WATCH"], patience=PATIENCE)
            burst(pilot, "\x1b")
            await visit_tabs(pilot)
            await sees(pilot, "Wind", absent=["safe in calm"])

    drive(service.data, script, (80, 18))
