"""Whatever has happened to her data folder, she keeps watch, and is never OK on a loading that was lost."""

import json
import random
import shutil
import sqlite3
from contextlib import closing

import pytest

from loadcomp.loading.entries import Entry
from loadcomp.monitor.installation import read_installation
from loadcomp.service.loop import ServiceLoop
from tests.boats import write_barge, write_toml

TANK = {
    "id": "ballast",
    "contents": "sea water",
    "specific_gravity": 1.025,
    "kind": "other",
    "box": [10, 14, -1, 1, 0, 2],
}
ENTERED = Entry("tank", "ballast", "70%"), Entry("load", "crane", "0.5 t")


def watch(folder, data="data", tank=TANK):
    vessel = write_barge(folder, tanks=[tank])
    (folder / data).mkdir(exist_ok=True)
    return ServiceLoop(
        read_installation(vessel, write_toml(folder / "c.toml", name="c"), None), folder / data
    )


def enter(loop, *entries):
    with loop.entering(list(entries)) as monitor:
        monitor.enter(*entries)


def seen(loop):
    """Her state, what is aboard, and what she is told has been lost."""
    loop.close()
    condition, verdict = loop.snapshot.assessment.condition, loop.snapshot.verdict
    lost = " ".join(each.text for each in verdict.reasons if each.id == "lost")
    return str(verdict.state), (condition.filling("ballast").share, condition.lift("crane").load), lost


@pytest.fixture
def used(tmp_path):
    """With a copy of the folder as a power cut would leave it."""
    loop = watch(tmp_path)
    assert str(loop.snapshot.verdict.state) == "ok"
    enter(loop, *ENTERED)
    shutil.copytree(tmp_path / "data", tmp_path / "cut")
    loop.close()
    return tmp_path


@pytest.mark.parametrize("source", ["data", "cut"])
def test_each_file_damaged_in_turn(used, source):
    chance = random.Random(1)

    def with_a_byte_changed(data):
        near = data.rfind(b"ballast")
        at = (
            near + chance.randrange(20) if near > 0 and chance.random() < 0.7 else chance.randrange(len(data))
        )
        return data[:at] + bytes([data[at] ^ 1 << chance.randrange(4)]) + data[at + 1 :]

    damages = [
        lambda _: b"",
        lambda data: data[: chance.randrange(len(data))],
        *[with_a_byte_changed] * 4,
        None,
    ]
    for file in (each for each in (used / source).iterdir() if each.is_file() and each.stat().st_size):
        for damage in damages:
            shutil.rmtree(used / "trial", ignore_errors=True)
            copy = shutil.copytree(used / source, used / "trial") / file.name
            copy.write_bytes(damage(file.read_bytes())) if damage else copy.unlink()
            state, aboard, lost = seen(watch(used, "trial"))
            assert aboard == pytest.approx((0.7, 0.5)), file.name
            assert (state == "ok") == (not lost)


@pytest.mark.parametrize("damage", [lambda file: file.write_bytes(b""), lambda file: file.unlink()])
def test_with_both_copies_gone_she_is_unknown_until_the_crew_confirms(used, damage):
    for name in ("logbook.sqlite", "state.json"):
        damage(used / "data" / name)
    for _ in range(2):
        state, aboard, lost = seen(watch(used))
        assert (state, aboard, "has been lost from the disk" in lost) == ("unknown", (0, 0), True)
    loop = watch(used)
    enter(loop, Entry("confirm", "all", ""))
    assert seen(loop) == seen(watch(used)) == ("ok", (0, 0), "")


def test_an_emptied_logbook_is_reported(used):
    (used / "data" / "logbook.sqlite").write_bytes(b"")
    assert "The logbook has been lost" in seen(watch(used))[2]


def test_a_damaged_key_in_a_state_with_no_check_gives_way_to_the_spare(used):
    with closing(sqlite3.connect(used / "data" / "logbook.sqlite")) as db, db:
        state = json.loads(db.execute("select document from present_state").fetchone()[0])
        del state["check"], state["serial"], state["aboard"]["by_hand"]
        db.execute("update present_state set document = ?", [json.dumps(state)])
    assert seen(watch(used))[:2] == ("unknown", pytest.approx((0.7, 0.5)))


def test_a_renamed_tank_is_named_and_the_rest_is_kept(used):
    state, aboard, lost = seen(watch(used, tank=TANK | {"id": "wb1"}))
    assert (state, aboard, 'had no place for: tank "ballast"' in lost) == ("unknown", (0, 0.5), True)


def test_a_logbook_that_has_lost_its_last_entry_is_doubted_even_with_no_spare(used):
    shutil.copy(used / "data" / "logbook.sqlite", used / "older.sqlite")
    loop = watch(used)
    enter(loop, Entry("load", "crane", "30 t"))
    loop.close()
    shutil.copy(used / "older.sqlite", used / "data" / "logbook.sqlite")
    (used / "data" / "state.json").write_bytes(b"")
    state, _, lost = seen(watch(used))
    assert (state, "the last entries may have been lost" in lost) == ("unknown", True)
