import os

from loadcomp.geometry.kernel_cache import make_ready


def test_a_cache_that_a_power_cut_left_short_is_cleared(tmp_path):
    for folder, last in (("sound", b"\x80\x05N."), ("cut", b"")):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "a.nbi").write_bytes(b"\x80\x05N.")
        (tmp_path / folder / "a.1.nbc").write_bytes(last)
        make_ready(tmp_path / folder, installers=tmp_path)
    assert [len(list((tmp_path / folder).iterdir())) for folder in ("sound", "cut")] == [2, 0]


def test_another_user_takes_the_installers_kernel_whole_and_compiles_nothing(tmp_path):
    ours, theirs = tmp_path / "ours", tmp_path / "installers"
    for folder, names in ((ours, ["a.nbi", "a.2.nbc"]), (theirs, ["a.nbi", "a.1.nbc"])):
        folder.mkdir()
        for name in names:
            (folder / name).write_text(f"{folder.name}.")
            os.utime(folder / name, (1, 1 + (folder == theirs)))
    make_ready(ours, theirs)
    assert {path.name: path.read_text() for path in ours.iterdir()} == dict.fromkeys(names, "installers.")
