import pytest

from loadcomp.system.access_lists import is_open_to_anyone, only_for, users

SKIPPER, CREW, VISITOR = (f"S-1-5-21-1-2-3-{number}" for number in (1001, 1002, 1003))
ADMINISTRATION = "(A;OICIID;FA;;;SY)(A;OICIID;FA;;;BA)"


@pytest.mark.parametrize(
    ("descriptor", "named", "is_open"),
    [
        (f"O:{SKIPPER}D:AI{ADMINISTRATION}(A;OICIID;FA;;;{SKIPPER})", {SKIPPER}, False),
        (f"O:{SKIPPER}D:AI{ADMINISTRATION}(A;OICIID;0x1200a9;;;BU)(A;ID;0x1301bf;;;AU)", {SKIPPER}, True),
        (f"O:BAD:AI{ADMINISTRATION}(A;OICIIOID;GA;;;CO)(A;CIID;DCLCRPCR;;;BU)", set(), True),
        (
            f"O:BAD:P(A;OICI;FA;;;LS)(A;OICI;0x1301bf;;;{CREW})(A;OICI;0x1200a9;;;{VISITOR})",
            {"LS", CREW},
            False,
        ),
        (f"O:BAD:(D;;FA;;;{VISITOR})(A;;FR;;;WD)", set(), False),
        ("O:WDD:NO_ACCESS_CONTROL", set(), True),
    ],
    ids=["a profile", "under C:", "under ProgramData", "a crew's group", "denied", "a FAT disk"],
)
def test_her_users_are_those_who_may_write_to_the_folder_by_name(descriptor, named, is_open):
    assert (users(descriptor), is_open_to_anyone(descriptor)) == (named | {"SY", "BA"}, is_open)


def test_the_key_file_inherits_nothing():
    assert only_for({"SY", CREW}, is_folder=False) == f"D:P(A;;FA;;;{CREW})(A;;FA;;;SY)"
