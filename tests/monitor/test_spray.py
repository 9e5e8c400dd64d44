import json

import pytest

from loadcomp.explaining.as_measured import Unentered
from loadcomp.explaining.weights import Cause
from loadcomp.loading.condition import Ice
from loadcomp.loading.entries import Entry
from loadcomp.loading.weighing import weigh, with_ice
from loadcomp.margins.assessment import Assessment
from loadcomp.monitor.monitor import Monitor
from loadcomp.service.mooring import NO_SPRAY, Mooring
from loadcomp.weather.places import Place
from loadcomp.weather.weather import Weather
from tests.monitor.bench import VANE, Bench, sensor, wind
from tests.trip.support import BARGE, GALE_RATE, WORSE_GALE_RATE

THERMOMETERS = sensor("air_temperature", "MTA"), sensor("sea_temperature", "MTW")
GALE = Weather(15, air=-10, sea=2)


@pytest.fixture
def bench(tmp_path):
    bench = Bench(tmp_path, **BARGE)
    bench.monitor.spray.forecast = GALE
    bench.wait(0)
    return bench


def pass_hours(bench, hours):
    for _ in range(round(hours * 10)):
        bench.now += 360
        bench.wait(0)
    return bench.monitor.spray.growth.estimate


def measure(bench, metres):
    bench.monitor.enter(Entry("ice", "both", f"{metres} m"))
    bench.wait(0)


def test_her_own_instruments_tell_of_spray_and_a_dead_anemometer_does_not_end_it(tmp_path):
    bench = Bench(tmp_path, VANE, *THERMOMETERS, **BARGE)
    bench.send(wind(15, reference="T"), "WIMTA,4.0,C", "YXMTW,2.0,C", seconds=10, every=1)
    assert (bench.state, bench.alerts) == ("ok", {})
    bench.send(
        wind(15, reference="T"),
        lambda now: f"WIMTA,{max(-10, 5 - now / 10):.1f},C",
        "YXMTW,2.0,C",
        seconds=300,
        every=2,
    )
    assert bench.alerts["spray"].reason.text.startswith("Freezing spray, about 2.3 cm an hour")
    assert (bench.state, bench.loud_events) == ("ok", [])
    bench.monitor.spray.forecast = NO_SPRAY
    before = bench.monitor.spray.growth.estimate[0]
    assert pass_hours(bench, 1)[0] - before == pytest.approx(GALE_RATE, rel=0.01)


def test_ok_goes_once_the_estimate_could_have_used_her_margin_and_returns_when_it_is_measured(bench):
    now = Assessment(bench.vessel, bench.condition)
    hours = min(now.more_ice().value, now.more_ice_on_one_side().value) / WORSE_GALE_RATE
    pass_hours(bench, hours - 0.2)
    assert bench.state == "ok"
    pass_hours(bench, 0.6)
    assert (bench.state, str(bench.alerts["spray"].reason.priority)) == ("unknown", "warning")
    assert bench.enter("confirm", "all").verdict.outcome == "incomplete"
    measure(bench, 0.01)
    assert bench.state == "ok"
    bench.monitor.undo()
    assert bench.wait(0).verdict.outcome == "incomplete"


@pytest.mark.parametrize(("share", "factor"), [(2, 2), (0.7, 0.7), (0.1, 0.5)])
def test_measured_ice_corrects_the_rate_but_never_below_half(bench, share, factor):
    pass_hours(bench, 1)
    measure(bench, round(share * GALE_RATE, 5))
    assert pass_hours(bench, 1)[0] == pytest.approx(factor * GALE_RATE, rel=0.01)


def test_a_list_that_is_put_down_to_ice_raises_the_rate(bench):
    pass_hours(bench, 1)
    assert weigh(bench.vessel, bench.condition).ice == ()
    layer, _ = with_ice(bench.vessel, bench.condition, Ice(0.0, 3 * GALE_RATE), 0.0)
    aboard, spray = bench.monitor.aboard, bench.monitor.spray
    spray.follow(
        aboard.declared, Unentered(causes=(Cause("list", "ice", "", layer),)), bench.now, aboard.calendar.time
    )
    assert spray.growth.estimate[0] == pytest.approx(3 * GALE_RATE, rel=0.01)


def test_the_estimate_outlasts_a_restart_and_older_state_still_opens(bench):
    pass_hours(bench, 1)
    memento = json.loads(json.dumps(bench.monitor.memento()))
    older = {key: value for key, value in memento.items() if key != "spray"}
    for stored, hours in ((memento, 1.5), (older, 0)):
        monitor = Monitor(bench.vessel, (), bench.condition, 0.0)
        monitor.restore(stored, 0.0, away=1800)
        monitor.update(0.0)
        assert monitor.spray.growth.estimate[0] == pytest.approx(hours * GALE_RATE, rel=0.01)


def test_one_side_alone_is_no_measurement(bench):
    pass_hours(bench, 1)
    for side, left in (("starboard", GALE_RATE), ("port", 0)):
        bench.now += 1
        bench.monitor.enter(Entry("ice", side, "1 cm"))
        bench.wait(0)
        assert bench.monitor.spray.growth.estimate[0] == pytest.approx(left, abs=1e-4)


def test_a_forecast_grows_no_ice_while_she_lies_still():
    mooring, quay, at_sea = Mooring(), Place(54, -166), Place(54.1, -166)
    seen = [mooring.lying(fix, 3600 * hour) for hour, fix in enumerate([quay] * 4 + [at_sea] * 4 + [None])]
    assert seen == [*[Weather()] * 3, NO_SPRAY, None, None, None, NO_SPRAY, None]
