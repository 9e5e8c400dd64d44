"""From `bundle` to the stick's script, with the real pip and tiny wheels in place of an index."""

import json
import os
import platform
import shutil
import subprocess
import sys
import zipfile
from importlib.metadata import PathDistribution

import pytest

from loadcomp.basics.errors import LoadcompError
from loadcomp.installing import stick
from loadcomp.installing.bundle import make_bundle, refuse_unless_free
from loadcomp.installing.dependencies import download
from loadcomp.installing.own_wheel import repacked
from loadcomp.installing.targets import TARGETS

PYTHON = "{}.{}".format(*sys.version_info)
HERE = "raspberry-pi" if platform.machine() == "aarch64" else "linux-x86_64"
MAIN = "import sys, aboard; print(aboard.NAME, *sys.argv[1:]); sys.exit('--fail' in sys.argv)"


def wheel(folder, name, version="1", needs=(), tag="py3-none-any", files=()):
    path, info = folder / f"{name}-{version}-{tag}.whl", f"{name}-{version}.dist-info"
    lines = ["Metadata-Version: 2.1", f"Name: {name}", f"Version: {version}"]
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr(f"{info}/METADATA", "\n".join(lines + [f"Requires-Dist: {each}" for each in needs]))
        archive.writestr(f"{info}/WHEEL", f"Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: {tag}")
        for member, text in dict(files).items():
            archive.writestr(member, text)
    return path


@pytest.fixture(scope="module")
def ashore(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ashore")
    for version in "12":
        wheel(
            folder,
            "aboard",
            version,
            files={f"aboard-{version}.data/purelib/aboard.py": f"NAME = 'v{version}'"},
        )
    for tag in ("win_amd64", "manylinux2014_x86_64"):
        wheel(folder, "colours", tag=f"py3-none-{tag}")
    wheel(folder, "grib", needs=["colours; os_name == 'nt'", "unix; sys_platform == 'linux'"])
    needs = ["aboard", "grib; extra == 'grib'", "pytest; extra == 'dev'"]
    wheel(folder, "loadcomp", needs=needs, files={"loadcomp/__main__.py": MAIN})
    (folder / "pins.txt").write_text("aboard==1\ncolours==1\ngrib==1\n")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PIP_NO_INDEX", "1")
        patch.setenv("PIP_FIND_LINKS", str(folder))
        yield folder / "loadcomp-1-py3-none-any.whl", folder / "pins.txt"


@pytest.fixture(scope="module")
def sound(ashore, tmp_path_factory):
    folder = tmp_path_factory.mktemp("stick")
    make_bundle(folder, HERE, *ashore, [PYTHON], [])
    return folder


def aboard(folder, root, *more):
    command = [sys.executable, "-S", "-I", folder / "install.py", "--root", root, *more]
    return subprocess.run(command, capture_output=True, text=True, umask=0o077)


def test_dependencies_are_chosen_for_her_computer_and_not_for_this_one(ashore, tmp_path):
    own, pins = ashore
    found = download(own, ["grib"], pins, TARGETS["windows"], "3.12", tmp_path)
    assert [path.stem for path in found] == [
        "aboard-1-py3-none-any",
        "colours-1-py3-none-win_amd64",
        "grib-1-py3-none-any",
    ]


def test_a_dependency_with_no_pin_is_refused(ashore, tmp_path):
    own = wheel(tmp_path, "loadcomp", needs=["unix; platform_machine == 'aarch64'"])
    with pytest.raises(LoadcompError, match="no version for unix"):
        download(own, [], ashore[1], TARGETS["raspberry-pi"], PYTHON, tmp_path / "wheels")


def test_a_folder_of_other_things_is_not_written_over(tmp_path):
    (tmp_path / "wheels").mkdir()
    with pytest.raises(LoadcompError, match="is no bundle"):
        refuse_unless_free(tmp_path)


def test_an_installed_copy_packs_itself_without_what_pip_added(tmp_path):
    info = tmp_path / "loadcomp-1.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Name: loadcomp\nVersion: 1\n")
    (info / "direct_url.json").write_text("{}")
    (tmp_path / "a.py").write_text("")
    (tmp_path / "a.pyc").write_text("")
    hashed = "a.py", f"{info.name}/METADATA", f"{info.name}/direct_url.json"
    (info / "RECORD").write_text("a.pyc,,\n" + "".join(f"{name},sha256=x,0\n" for name in hashed))
    with zipfile.ZipFile(repacked(PathDistribution(info), tmp_path)) as archive:
        assert archive.namelist() == [*hashed[:2], f"{info.name}/RECORD"]


def test_the_command_changes_only_when_an_installation_succeeds(sound, tmp_path):
    command, versions = tmp_path / "usr/local/bin/loadcomp", tmp_path / "opt/loadcomp/versions"
    for name in ("0.0-last", "0.0-older"):
        (versions / name).mkdir(parents=True)
    (versions / stick.IN_USE).write_text("0.0-last")
    failed = aboard(sound, tmp_path, "--fail")
    assert (failed.returncode, command.exists()) == (2, False)
    assert "NOT been installed" in failed.stderr
    (new,) = (path.parent for path in versions.glob(f"*/{stick.COMPLETE}"))
    for cut_short in (new / stick.COMPLETE, *new.rglob("aboard.py")):
        cut_short.unlink()
    assert aboard(sound, tmp_path).returncode == 0
    next(new.rglob("aboard.py")).write_text("damaged in use")
    assert aboard(sound, tmp_path).returncode == 0
    alone = os.environ | {"PYTHONPATH": ""}
    assert subprocess.check_output([command, "status"], text=True, env=alone) == "v1 status\n"
    assert {path.name for path in versions.iterdir()} == {"0.0-last", new.name, stick.IN_USE}
    assert all(path.stat().st_mode & 0o004 for path in new.rglob("*"))


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:-70], lambda data: b"\xff" + data[1:], None]
)
def test_a_damaged_stick_is_refused_by_the_name_of_the_file(sound, tmp_path, damage):
    for number, name in enumerate(path.relative_to(sound) for path in sound.rglob("*") if path.is_file()):
        path = shutil.copytree(sound, tmp_path / str(number)) / name
        path.write_bytes(damage(path.read_bytes())) if damage else path.unlink()
        with pytest.raises(stick.Refusal, match="The stick is damaged") as refusal:
            stick.checked_manifest(tmp_path / str(number))
        assert str(name) in str(refusal.value) or name.name == stick.SUMS


@pytest.mark.parametrize(
    ("change", "words"),
    [({"platform": "win-amd64"}, "this computer is"), ({"wheels": {"3.99": []}}, f"--python {PYTHON}")],
)
def test_a_stick_for_another_computer_says_so(sound, change, words):
    with pytest.raises(stick.Refusal, match=words):
        stick.wheels_for_this_computer(json.loads((sound / stick.MANIFEST).read_text()) | change)
