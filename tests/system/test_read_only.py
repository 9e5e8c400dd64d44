"""The lock and the channel, when the data folder cannot be written."""

import fcntl
import os
import subprocess
import sys

import pytest

from loadcomp.basics.errors import LoadcompError
from loadcomp.service.client import NoService
from loadcomp.system import channel, spare_place
from loadcomp.system.lock import LOCK_NAME, sole_use_of
from tests.system.rig import echoing, is_echoed

OWNER, MEMBER, STRANGER, CREW = 60001, 60002, 60003, 60010
SERVE = """
import sys, pathlib
from loadcomp.system.lock import sole_use_of
from tests.system.rig import echoing
with sole_use_of(folder := pathlib.Path(sys.argv[1])), echoing(folder):
    print("up", flush=True)
    sys.stdin.read()
"""
as_root = pytest.mark.skipif(os.geteuid() != 0, reason="only root can give a folder to another user")


@pytest.fixture
def stuck(tmp_path):
    """Not even root can put a socket here."""
    (tmp_path / channel.SOCKET_NAME).mkdir()
    yield tmp_path
    spare_place.clear(tmp_path)


@pytest.mark.parametrize("kind", ["unix", "loopback"])
def test_on_a_read_only_mount_one_service_runs_and_is_found_even_after_a_kill(tmp_path, monkeypatch, kind):
    monkeypatch.setenv("LOADCOMP_CHANNEL", kind)
    mounted = ["unshare", "-rm", "sh", "-c", 'mount --bind -o ro "$0" "$0" && exec "$@"', tmp_path]
    if subprocess.run(["env", *mounted, "true"], capture_output=True).returncode:
        pytest.skip("this user cannot make a read-only mount")
    serve = [sys.executable, "-c", SERVE, tmp_path]
    for command, is_killed in ((serve, True), (mounted + serve, True), (mounted + serve, False)):
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as service:
            assert service.stdout.readline() == b"up\n"
            assert is_echoed(tmp_path)
            assert len(spare_place.find(tmp_path)) == (command is not serve)
            with pytest.raises(LoadcompError, match="already running"), sole_use_of(tmp_path):
                pass
            if is_killed:
                service.kill()
    assert spare_place.find(tmp_path) == []


def test_the_lock_holds_with_no_lock_file(tmp_path):
    (tmp_path / LOCK_NAME).symlink_to("nowhere/at-all")
    with sole_use_of(tmp_path), pytest.raises(LoadcompError, match="already running"), sole_use_of(tmp_path):
        pass


def test_the_lock_of_an_earlier_release_is_respected(tmp_path):
    with (tmp_path / LOCK_NAME).open("a") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        with pytest.raises(LoadcompError, match="already running"), sole_use_of(tmp_path):
            pass


@pytest.mark.parametrize(("folder_mode", "place_mode"), [(0o770, 0o750), (0o755, 0o700), (0o700, 0o700)])
def test_the_spare_place_lets_in_no_more_than_the_folders_own_users(stuck, folder_mode, place_mode):
    stuck.chmod(folder_mode)
    with echoing(stuck):
        (place,) = spare_place.find(stuck)
        assert (place.stat().st_mode & 0o777, place.stat().st_gid) == (place_mode, stuck.stat().st_gid)
        assert is_echoed(stuck)


@as_root
def test_only_a_spare_place_made_by_one_of_her_users_is_believed(stuck):
    os.chown(stuck, OWNER, CREW)
    stuck.chmod(0o770)
    with echoing(stuck):
        (place,) = spare_place.find(stuck)
        os.chown(place, STRANGER, STRANGER)
        with pytest.raises(NoService):
            is_echoed(stuck)
        for user in ((MEMBER, CREW), (OWNER, OWNER)):
            os.chown(place, *user)
            assert is_echoed(stuck)
        place.chmod(0o777)
        with pytest.raises(NoService):
            is_echoed(stuck)
        place.chmod(0o750)
