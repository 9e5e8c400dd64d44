"""Reads and writes Windows' access lists in their text form (SDDL), such as `O:BAD:(A;OICI;FA;;;SY)`."""

import re
from collections.abc import Iterable

_SYSTEM_AND_ADMINISTRATORS = {"SY", "BA"}
# Everyone, Users, Authenticated Users, Interactive, Network, Anonymous, Guests, Domain Users and Guests,
# Services, Store apps, Batch, Local, Console, and Local accounts.
_ANYONE = re.compile(
    r"WD|BU|AU|IU|NU|AN|BG|DU|DG|SU|AC|S-1-15-2-2|S-1-5-3|S-1-2-[01]|S-1-5-113|S-1-5-21-.*-51[34]"
)
_STAND_INS = {"CO", "CG", "OW"}  # for whoever makes or owns a file
_ADD_FILE = 0x2 | 0x10000000 | 0x40000000  # by itself, or within "all" or "write"
_ADD_FILE_NAMES = {"DC", "FA", "FW", "GA", "GW"}


def owner(descriptor: str) -> str:
    found = re.match(r"O:(S-[-0-9]+|[A-Z]{2})", descriptor)
    return found[1] if found else ""


def _writers(descriptor: str) -> set[str]:
    if "D:" not in descriptor or "NO_ACCESS_CONTROL" in descriptor:  # as on a FAT disk
        return {"WD"}
    return {
        who
        for rights, who in re.findall(r"\(A;\w*;(\w*);;;([-\w]+)\)", descriptor)
        if (
            int(rights, 16) & _ADD_FILE
            if rights[:2] == "0x"
            else _ADD_FILE_NAMES & {*re.findall("..", rights)}
        )
    }


def is_open_to_anyone(descriptor: str) -> bool:
    return any(map(_ANYONE.fullmatch, _writers(descriptor)))


def users(descriptor: str) -> set[str]:
    """A folder's owner, the administrators, and the users and groups who may write to it by name."""
    named = {owner(descriptor), *_writers(descriptor)} - _STAND_INS
    return {who for who in named if who and not _ANYONE.fullmatch(who)} | _SYSTEM_AND_ADMINISTRATORS


def only_for(accounts: Iterable[str], is_folder: bool) -> str:
    """It inherits nothing. A folder's list is passed on to what is made in it."""
    return "D:P" + "".join(f"(A;{'OICI' * is_folder};FA;;;{who})" for who in sorted(accounts))
