"""A wrong clock is told of, the GPS's time stands in for it, and the log keeps its order."""

import json
from datetime import UTC, datetime

import pytest

from drivers import decoder_for
from drivers.protocols.nmea0183 import sentence
from loadcomp.loading.entries import Entry
from loadcomp.logbook import queries
from loadcomp.logbook.database import open_for_reading
from loadcomp.monitor.installation import read_installation
from loadcomp.service.loop import ServiceLoop
from tests.boats import run
from tests.monitor.bench import sensor
from tests.service.rig import Service

NOON = datetime(2026, 7, 1, 12, tzinfo=UTC).timestamp()
JANUARY = datetime(2026, 1, 20, 12, tzinfo=UTC).timestamp()
DEAD, DAY, HOUR = 86400.0, 86400.0, 3600.0


class Run:
    """One run of the service, whose computer's clock begins at this time."""

    def __init__(self, folder, computers, latitude=30):
        files = Service(folder, "/dev/none", [sensor("position", "RMC")])
        files.data.mkdir(exist_ok=True)
        self.now, self.slept, self.data, self.latitude = 0.0, 0.0, files.data, latitude
        installation = read_installation(files.vessel, files.condition, files.sensors)
        self.loop = ServiceLoop(
            installation, files.data, clock=lambda: self.now, utc=lambda: computers + self.now + self.slept
        )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.loop.close()

    def enter(self, wind):
        with self.loop.entering([entry := Entry("wind", "", wind)]) as monitor:
            monitor.enter(entry)

    def wait(self, seconds):
        self.now += seconds
        self.loop.step()

    def hear_gps(self, *times):
        for time in times:
            self.now += 1
            stamp = datetime.fromtimestamp(time, UTC)
            fix = sentence(f"GPRMC,{stamp:%H%M%S},A,{self.latitude}00.0,N,08000.0,W,0,0,{stamp:%d%m%y},,,A")
            self.loop.wiring.deliver("a", list(decoder_for("nmea0183").feed(fix)))
            self.loop.step()

    def hear_gps_from(self, time):
        self.hear_gps(*(time + self.now + 1 + second for second in range(8)))

    @property
    def alerts(self):
        return {each.reason.id: each.reason.text for each in self.loop.snapshot.alerts}


def test_a_dead_clock_is_told_of_and_new_entries_still_come_last(tmp_path):
    with Run(tmp_path, NOON) as first:
        first.enter("5 kn")
    with Run(tmp_path, DEAD) as second:
        second.enter("6 kn")
        assert "clock says 1970" in second.alerts["clock"]
    with open_for_reading(second.data) as db:
        newest_first = [each["text"] for each in queries.history(db, 100) if each["what"] == "entry"]
    assert newest_first == ["wind 6 kn", "wind 5 kn"]
    listed = json.loads(
        run("log", "--data", second.data, "--containing", "wind ", "--last", 9, "--json").stdout
    )
    assert [each["text"] for each in listed if each["kind"] == "entry"] == ["wind 5 kn", "wind 6 kn"]


def test_the_gps_gives_a_dead_clock_its_time_and_makes_nothing_old(tmp_path):
    with Run(tmp_path, DEAD) as watch:
        watch.enter("5 kn")
        watch.hear_gps_from(NOON)
        watch.enter("6 kn")
        assert (list(watch.alerts), "The GPS's time is used" in watch.alerts["clock"]) == (["clock"], True)
    with open_for_reading(watch.data) as db:
        assert [time[:16] for time, _ in queries.entries(db)] == ["1970-01-02T00:00", "2026-07-01T12:00"]


@pytest.mark.parametrize(
    "times",
    [
        [NOON, NOON + 1, NOON + 400 * DAY, NOON + 3, NOON + 4],
        [NOON - DAY] * 9,
        [NOON - 7168 * DAY + n for n in range(9)],
    ],
    ids=["one false date", "a time that stands still", "1,024 weeks behind"],
)
def test_a_gps_that_is_wrong_sets_nothing(tmp_path, times):
    with Run(tmp_path, NOON) as watch:
        watch.hear_gps(*times)
        assert (watch.loop.utc(), watch.alerts) == (NOON + len(times), {})


@pytest.mark.parametrize(("was_off_for", "is_old"), [(0, False), (3 * DAY, True)])
def test_the_gps_shows_a_gap_that_the_clock_slept_through(tmp_path, was_off_for, is_old):
    """As a Raspberry Pi does, it starts at the time when it stopped. It was 20 hours slow already."""
    slow = NOON - 20 * 3600
    with Run(tmp_path, slow) as first:
        first.hear_gps_from(NOON)
        first.enter("5 kn")
    with Run(tmp_path, slow + 10) as second:
        second.hear_gps_from(NOON + 10 + was_off_for)
        assert ("old:wind" in second.alerts, "clock" in second.alerts) == (is_old, True)


@pytest.mark.parametrize("slow_by", [DAY, 20 * HOUR], ids=["a day", "just as long as the sleep"])
def test_a_sleep_is_a_gap_even_when_the_clock_is_slow(tmp_path, slow_by):
    with Run(tmp_path, NOON - slow_by) as watch:
        watch.hear_gps_from(NOON)
        watch.enter("5 kn")
        watch.slept = 20 * 3600
        watch.hear_gps_from(NOON + watch.slept)
        assert "entered 20 h ago" in watch.alerts["old:wind"]


def test_a_gps_that_jumps_out_of_winter_and_keeps_time_leaves_her_in_it(tmp_path):
    with Run(tmp_path, JANUARY, latitude=57) as watch:
        watch.hear_gps_from(JANUARY)
        watch.hear_gps_from(NOON)
        assert watch.loop.utc() == JANUARY + watch.now
        assert "GPS's date has jumped to 1 Jul 2026" in watch.alerts["clock"]
        assert "icing-zone" in watch.alerts
        assert watch.loop.monitor.aboard.calendar.time < 60, "or her tanks would be drawn down for months"
    with Run(tmp_path, JANUARY + 60, latitude=57) as watch:
        watch.hear_gps_from(NOON)
        assert {"icing-zone", "clock"} <= set(watch.alerts)
        watch.hear_gps_from(JANUARY + 60)
        assert "clock" not in watch.alerts


def test_dates_that_never_agreed_are_both_named(tmp_path):
    with Run(tmp_path, JANUARY) as watch:
        watch.hear_gps_from(NOON)
        assert "says 20 Jan 2026, and the GPS 1 Jul 2026" in watch.alerts["clock"]


def test_a_gps_that_comes_right_is_believed_again(tmp_path):
    with Run(tmp_path, JANUARY) as watch:
        watch.hear_gps_from(NOON)
        watch.hear_gps_from(JANUARY)
        assert (watch.loop.utc(), "clock" in watch.alerts) == (JANUARY + watch.now, False)


def test_a_small_step_of_the_computers_clock_does_not_vouch_for_a_gps_that_is_astray(tmp_path):
    with Run(tmp_path, JANUARY, latitude=57) as watch:
        watch.hear_gps_from(JANUARY)
        watch.hear_gps_from(NOON)
        watch.slept = 6
        watch.hear_gps_from(NOON)
        assert "icing-zone" in watch.alerts


@pytest.mark.parametrize("is_restarted", [False, True])
def test_the_icing_season_opens_though_the_gps_is_silent(tmp_path, is_restarted):
    eve = datetime(2026, 11, 14, 22, tzinfo=UTC).timestamp()
    with Run(tmp_path, eve, latitude=57) as watch:
        watch.hear_gps_from(eve)
        watch.wait(HOUR)
        assert "icing-zone" not in watch.alerts
        if not is_restarted:
            watch.wait(HOUR)
            assert "icing-zone" in watch.alerts
    with Run(tmp_path, eve + 3 * HOUR) as watch:
        assert "icing-zone" in watch.alerts


@pytest.mark.parametrize(
    ("first_gps", "computers", "words"),
    [
        (NOON - 11 * HOUR, NOON + 2 * HOUR, "for 13 h"),
        (NOON + 30 * DAY, NOON + 10, "for an unknown time"),
    ],
    ids=["a fast clock was set right meanwhile", "the GPS was ahead"],
)
def test_the_gps_shows_a_gap_that_a_change_of_the_clocks_error_hid(tmp_path, first_gps, computers, words):
    with Run(tmp_path, NOON) as first:
        first.hear_gps_from(first_gps)
    with Run(tmp_path, computers) as second:
        second.hear_gps_from(NOON + 2 * HOUR + 8)
        assert words in second.alerts["old:loading"]


def test_setting_the_clock_to_the_gpss_time_makes_nothing_old(tmp_path):
    with Run(tmp_path, NOON - 20 * HOUR) as watch:
        watch.hear_gps_from(NOON)
        watch.enter("5 kn")
        watch.slept = 20 * HOUR - 30
        watch.hear_gps_from(NOON)
        assert list(watch.alerts) == ["clock"]
