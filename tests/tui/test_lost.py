"""A slow service is not a lost one, and a lost one says why."""

import threading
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


def test_a_danger_is_shown_while_the_slow_limits_are_still_being_worked_out(tmp_path, monkeypatch):
    may_finish, whole = threading.Event(), details.details_of
    monkeypatch.setattr(details, "details_of", lambda each: may_finish.wait(PATIENCE) and whole(each))
    monkeypatch.setattr(details, "FIRST_WAIT", 0.01)
    with Service(tmp_path, in_process=True) as service:
        status = service.ask("status", at_once=True)
        (crane,) = status["gauges"]["lifts"]
        assert (status["state"], crane["limit_t"], crane["set_by"]["id"]) == ("ok", None, "pending")
        assert status["assessment"]["limits"]["lift_t"] == {"crane": None}
        service.enter("load", "crane", "30 t")

        async def script(pilot):
            await sees(pilot, "DANGER", "30.00 t", absent=["NO CONTACT"])
            for tab in pilot.app.tabs:
                pilot.app.action_tab(tab)
                await sees(pilot, "DANGER")

        drive(service.data, script)
        after = service.ask("status", at_once=True)["assessment"]
        assert after["displacement_t"] == pytest.approx(status["assessment"]["displacement_t"] + 30)
        may_finish.set()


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
