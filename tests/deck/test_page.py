"""The page in real Chromium, against the real service on the example crabber. Pictures go to pytest's folder."""

import shutil
import signal

import pytest
from playwright.sync_api import expect

from loadcomp.deck import devices
from loadcomp.deck.process import DeckProcess
from tests.boats import CRABBER
from tests.deck.rig import Deck, open_page
from tests.drivers.rigs import PseudoTerminal
from tests.monitor.bench import CELL, force
from tests.service.rig import PATIENCE, Service, load_of, talking

SIZES = {
    "phone": (360, 640),
    "phone-sideways": (800, 350),
    "tablet": (768, 1024),
    "tablet-sideways": (1024, 700),
}
MARKUP = "<img src=x onerror=alert(1)>"
expect.set_options(timeout=1000 * PATIENCE / 2)

COUNT_BEEPS = """() => {
    const start = OscillatorNode.prototype.start;
    window.beeps = [];
    OscillatorNode.prototype.start = function () { beeps.push(this.frequency.value); start.call(this); };
}"""
LONG_ALARM = "A storm on the beam could roll her over, with the winter ice allowance. Get weight down low"
CUT_OFF = """(headline) => {
    if (headline) document.querySelector("#headline").textContent = headline;
    return [...document.querySelectorAll("#live, #banner, #state, .dial, button")]
        .filter((each) => each.scrollWidth > each.clientWidth + 1 || each.scrollHeight > each.clientHeight + 8)
        .map((each) => each.id || each.textContent);
}"""


@pytest.fixture(scope="module")
def deck(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("boat")
    with PseudoTerminal(folder / "tty") as line, talking(line, force(0)) as saying:
        service = Service(folder, line.url, [CELL])
        shutil.copy(CRABBER / "hull.stl", folder)
        shutil.copy(CRABBER / "fishing.toml", service.condition)
        vessel = (CRABBER / "vessel.toml").read_text().replace('"Pot hauler"', f'"{MARKUP}"')
        service.vessel.write_text(vessel.replace('"Northern Dawn (fictional)"', f'"{MARKUP}"'))
        for path in CRABBER.glob("*.toml"):  # her booklet's conditions
            if not (folder / path.name).exists():
                shutil.copy(path, folder)
        with Deck(service) as deck:
            deck.saying = saying
            yield deck


@pytest.fixture
def show(deck, browser):
    def show(size="phone", name=None, role="crew"):
        page = open_page(browser, devices.link(deck.url, deck.pair(name, role)), SIZES[size])
        expect(page.locator("#state")).to_be_visible()
        return page

    deck.saying[:] = [force(0)]
    deck.service.until(lambda status: not load_of(status) and status["state"] == "ok")
    deck.service.ask("acknowledge")
    yield show
    for context in browser.contexts:
        context.close()


def expect_no_figures(page, title):
    expect(page.locator("#veil-title")).to_have_text(title)
    expect(page.locator("#veil")).to_be_visible()
    assert " lb" not in page.locator("body").inner_text()


def test_a_rising_load_is_shown_at_every_size_sounds_and_is_acknowledged(deck, show, tmp_path):
    pages = {size: show(size) for size in SIZES}
    phone, limit = pages["phone"], deck.service.ask("status")["gauges"]["lifts"][0]["limit_t"]
    phone.evaluate(COUNT_BEEPS)
    phone.tap("#night")
    expect(phone.locator("#no-sound")).to_be_hidden()
    for share, state in ((0.0, "OK"), (0.9, "CAUTION"), (1.1, "DANGER")):
        deck.saying[:] = [force(share * limit)]
        for size, page in pages.items():
            expect(page.locator("#load .value")).to_have_text(f"{round(share * limit * 2204.62, -1):,.0f} lb")
            expect(page.locator("#state")).to_have_text(state)
            page.screenshot(path=tmp_path / f"{size}-{state}.png")
            assert page.evaluate(CUT_OFF) == [], size
    expect(phone.locator("#first-action")).to_contain_text("ower the load")
    for state in ("ok", "danger"):
        expect(phone.locator(f".sector.{state}").first).to_be_visible()
    assert 1400 in phone.evaluate("beeps")
    phone.tap("#acknowledge")
    expect(pages["tablet"].locator("#acknowledge")).to_be_disabled()
    for size, page in pages.items():
        assert page.evaluate(CUT_OFF, LONG_ALARM) == [], size


def test_the_buttons_ask_and_enter(deck, show):
    page = show(name="Winch")
    for keys, answer in (("1000", "YES"), ("19000", "NO ")):
        page.tap("#ask")
        for key in (*keys, "Ask"):
            page.locator("#keys").get_by_text(key, exact=True).tap()
        expect(page.locator("#answer p").first).to_contain_text(answer)
        page.tap("#ask")
    for button, pots in (("#pot-aboard", 99), ("#pot-set", 98)):
        page.tap(button)
        expect(page.locator("#about")).to_contain_text(f"{pots} pots")
    deck.saying[:] = [force(0.5)]
    page.tap("#land")
    page.locator("#landing").get_by_text("let go").tap()
    expect(page.locator("#reply")).to_contain_text("Done: Land")
    assert deck.service.rows("select kind, amount from entries where device = 'Winch'") == [
        ("pots", "+1"),
        ("pots", "-1"),
        ("land", "overboard"),
    ]


def test_no_figure_is_shown_while_the_service_hangs_or_the_network_is_down(deck, show):
    page = show()
    deck.service.process.send_signal(signal.SIGSTOP)
    try:
        expect_no_figures(page, "NO DATA")
    finally:
        deck.service.process.send_signal(signal.SIGCONT)
    expect(page.locator("#state")).to_be_visible()
    page.context.set_offline(True)
    page.tap("#pot-aboard")
    expect_no_figures(page, "NO DATA")
    page.context.set_offline(False)
    expect(page.locator("#reply")).to_be_visible()
    expect(page.locator("#reply")).to_contain_text("may or may not be entered")


def test_a_page_that_wakes_shows_nothing_until_it_hears_afresh(show):
    page = show()
    wake = "() => { document.dispatchEvent(new Event('visibilitychange')); return document.body.innerText }"
    assert page.evaluate(wake).startswith("NO DATA")
    expect(page.locator("#state")).to_be_visible()


def test_it_says_when_it_cannot_sound_or_stay_awake(show):
    page = show()
    page.add_init_script("delete Navigator.prototype.wakeLock; delete window.AudioContext")
    page.reload()
    for warning in ("#no-sound", "#may-sleep"):
        expect(page.locator(warning)).to_be_visible()


def test_pairing_lasts_until_it_is_revoked(deck, show, browser):
    expect_no_figures(open_page(browser, deck.url, SIZES["phone"]), "NOT PAIRED")
    page = show("tablet", "Galley", "view-only")
    assert page.url == deck.url
    page.reload()
    expect(page.locator("#buttons button:visible")).to_have_text(["Can I lift this?"])
    devices.revoke(deck.service.data, "Galley")
    expect_no_figures(page, "NOT PAIRED")


def test_markup_in_a_name_stays_text(show):
    page = show(name=MARKUP)
    page.tap("#ask")
    expect(page.locator("#gears button").last).to_have_text(MARKUP)
    expect(page.locator("#about")).to_contain_text(f"{MARKUP} · {MARKUP}")
    assert page.locator("img").count() == 0


def test_no_figure_is_shown_while_the_watch_is_stalled_but_still_answers(browser, tmp_path, monkeypatch):
    monkeypatch.setattr("loadcomp.service.loop.STALLED_AFTER", 1000)
    with Service(tmp_path, in_process=True) as service, DeckProcess(service.data, "127.0.0.1:0") as server:
        link = devices.link(server.announce(), devices.pair(service.data, "phone", "crew"))
        page = open_page(browser, link, SIZES["phone"])
        expect(page.locator("#state")).to_be_visible()
        service.enter("load", "crane", "30 t")
        expect(page.locator("#state")).to_have_text("DANGER")
        with service.watch._lock:
            expect_no_figures(page, "NO DATA")
            expect(page.locator("#veil-text")).to_contain_text("She was in DANGER")
        expect(page.locator("#state")).to_be_visible()


def test_it_says_why_no_watch_is_kept(browser, tmp_path):
    service = Service(tmp_path)
    service.vessel.write_text("[[tanks")
    with Deck(service) as deck:
        page = open_page(browser, devices.link(deck.url, token := deck.pair()), SIZES["phone"])
        expect_no_figures(page, "NO WATCH")
        expect(page.locator("#veil-text")).to_contain_text("her vessel file cannot be read")
        page.screenshot(path=tmp_path / "no-watch.png")
        assert deck.request("/api/status", token)[1]["state"] == "unknown"
