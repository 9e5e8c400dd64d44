"""An installation or an upgrade, step by step. All that can be tried is tried while the old service still runs."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from loadcomp.basics.errors import LoadcompError
from loadcomp.installing import backups, her_files
from loadcomp.installing.changeover import Changeover
from loadcomp.installing.durable import write_whole
from loadcomp.installing.manager import Manager, Setup
from loadcomp.installing.progress import say
from loadcomp.installing.trial import rehearse, what_is_lost
from loadcomp.logbook.database import FILE_NAME
from loadcomp.monitor.installation import read_installation
from loadcomp.office.verification import verify
from loadcomp.report import verification_text
from loadcomp.system.lock import sole_use_of
from loadcomp.vessel.model import Vessel

LEAST_PATIENCE = 60.0


def install(manager: Manager, setup: Setup, vessel: Path, condition: Path, sensors: Path | None) -> None:
    before = manager.installed()
    with ExitStack() as held:
        with _leaving_all_as_it_is(says_so=before is not None):
            boat, _, instruments, _ = read_installation(vessel, condition, sensors)
            if not instruments.bindings:
                say("She has no sensors, so all must be entered by hand. If she has some, give --sensors.")
            hers = her_files.copies(manager.config, boat, condition, sensors)
            manager.prepare(setup)
            held.enter_context(_one_at_a_time(manager.backups))
            backup = _back_up(manager)
            is_upgrade = before is not None and before.python != setup.python
            _verify(boat, is_upgrade)
            seconds = 0.0
            if manager.is_live or backup:
                say("Trying this version on a copy of her data.")
                seconds, lost = rehearse(vessel, condition, sensors, backup, manager.backups)
                if lost and is_upgrade and not her_files.spares(hers) and _has_her_loading(manager.data):
                    raise LoadcompError(
                        f"This version cannot take over what is aboard. It would say: {lost}."
                    )
                if lost:
                    say(f"The crew will be told: {lost}.")
            wanted = her_files.spares(hers) | hers | manager.files(setup)
            files = {
                path: data for path, data in wanted.items() if not path.exists() or path.read_bytes() != data
            }
            if not manager.is_live:
                write_whole(files)
        if manager.is_live:
            say("Starting the service." + " The watch stops until it is up." * bool(before))
            Changeover(manager, backup, LEAST_PATIENCE + 3 * seconds).make(files)
        backups.drop_the_oldest(manager.backups)
    for path in files:
        say(f"Wrote {path}")
    if manager.is_live:
        say("Installed, and keeping watch. Check the rest with: loadcomp doctor")
        try:
            manager.start_screen(setup.screen)  # last, since it may take the console that we write to
        except LoadcompError as error:
            say(f"But the screen could not be set up. {error}")


@contextmanager
def _leaving_all_as_it_is(says_so: bool) -> Iterator[None]:
    ending = "\nWhat was installed before is untouched, and was not stopped." * says_so
    try:
        yield
    except LoadcompError as error:
        raise LoadcompError(f"{error}{ending}") from None
    except OSError as error:
        remedy = "Check the disk, and run this as root or administrator."
        raise LoadcompError(
            f"{error.filename or 'A file'}: cannot be used ({error.strerror}). {remedy}{ending}"
        ) from None


@contextmanager
def _one_at_a_time(folder: Path) -> Iterator[None]:
    folder.parent.mkdir(parents=True, exist_ok=True)
    folder.mkdir(0o700, exist_ok=True)
    with ExitStack() as held:
        try:
            held.enter_context(sole_use_of(folder))
        except LoadcompError:
            raise LoadcompError("another installation is under way. Wait for it to end.") from None
        yield


def _back_up(manager: Manager) -> Path | None:
    if not (manager.data / FILE_NAME).exists():
        return None
    place = backups.new_place(manager.backups, manager.data)
    backups.back_up(manager.data, place)
    say(f"Backed up the logbook to {place}")
    return place


def _has_her_loading(data: Path) -> bool:
    try:
        return not what_is_lost(data, LEAST_PATIENCE)
    except LoadcompError:
        return False


def _verify(boat: Vessel, is_upgrade: bool) -> None:
    """With no other version to keep, a watch that says it differs is better than none."""
    comparisons = verify(boat)
    if not comparisons:
        say("Her vessel file has no booklet conditions, so there is nothing to verify.")
    elif all(each.agrees for each in comparisons):
        say(verification_text.tally(comparisons))
    else:
        say("\n".join(verification_text.lines(comparisons, boat.display)))
        if is_upgrade:
            raise LoadcompError(
                "This version's results differ from her booklet. Show the figures above to her naval architect."
            )
        say("Her state will never be OK until that is mended.")
