"""Her users on Windows: those whom the data folder's access list names. File modes mean nothing there."""

import ctypes
import msvcrt
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from ctypes import byref, c_void_p, wintypes
from functools import cache
from pathlib import Path

from loadcomp.system import access_lists

assert sys.platform == "win32"

_kernel, _security = (ctypes.WinDLL(name, use_last_error=True) for name in ("kernel32", "advapi32"))
_kernel.CreateFileW.restype = _kernel.GetCurrentProcess.restype = wintypes.HANDLE

_REVISION, _OWNER, _ACCESS_LIST = 1, 0x1, 0x4
_TOKEN_QUERY, _TOKEN_USER = 0x8, 1
_GENERIC_WRITE, _SHARE_ALL, _CREATE_NEW, _NORMAL = 0x40000000, 0x7, 1, 0x80
_LARGEST_DESCRIPTOR = 2**17


class _Attributes(ctypes.Structure):
    _fields_ = (("size", wintypes.DWORD), ("descriptor", c_void_p), ("is_inherited", wintypes.BOOL))


def make_data_folder(folder: Path) -> None:
    """Left to itself, a new folder under C:\\ would let every user in."""
    if not folder.is_dir():
        folder.parent.mkdir(parents=True, exist_ok=True)
        make_folder_like(folder, folder.parent)


def make_folder_like(place: Path, folder: Path) -> None:
    """A new folder that only her users can enter."""
    with _only_for_users_of(folder, is_folder=True) as attributes:
        _check(_kernel.CreateDirectoryW(str(place), byref(attributes)))


def write_secret(path: Path, secret: bytes, folder: Path) -> None:
    """A new file. It has its list from the first moment, since whoever opened it sooner would keep it open."""
    with _only_for_users_of(folder, is_folder=False) as attributes:
        handle = _kernel.CreateFileW(
            str(path), _GENERIC_WRITE, _SHARE_ALL, byref(attributes), _CREATE_NEW, _NORMAL, None
        )
        _check(handle != wintypes.HANDLE(-1).value)
    with os.fdopen(msvcrt.open_osfhandle(handle, os.O_WRONLY | os.O_NOINHERIT), "wb") as file:
        file.write(secret)


def is_made_by_a_user(place: Path, folder: Path) -> bool:
    with suppress(OSError):
        is_link = place.lstat().st_reparse_tag != 0
        return not is_link and access_lists.owner(_descriptor_of(place)) in _users_of(folder)
    return False


def may_write(folder: Path) -> bool:
    """By trying, since `os.access` does not read the list."""
    trial = folder / f"trial-{os.urandom(8).hex()}"
    with suppress(OSError):
        os.close(os.open(trial, os.O_WRONLY | os.O_CREAT | os.O_EXCL | os.O_TEMPORARY))
        return True
    return False


def how_to_close(folder: Path) -> str:
    """The command that mends a folder to which anyone may write. Empty if it needs none."""
    if not access_lists.is_open_to_anyone(_descriptor_of(folder)):
        return ""
    grants = " ".join(f'"{who}:(OI)(CI)F"' for who in ("*S-1-5-18", "*S-1-5-32-544", f"*{_our_sid()}"))
    return f'icacls "{folder}" /inheritance:r /grant:r {grants} /remove:g *S-1-1-0 *S-1-5-11 *S-1-5-32-545'


def _users_of(folder: Path) -> set[str]:
    with _parsed(f"O:{_our_sid()}") as descriptor:  # some accounts have a short name, which lists use
        return access_lists.users(_descriptor_of(folder)) | {access_lists.owner(_as_text(descriptor, _OWNER))}


@contextmanager
def _only_for_users_of(folder: Path, is_folder: bool) -> Iterator[_Attributes]:
    with _parsed(access_lists.only_for(_users_of(folder), is_folder)) as descriptor:
        yield _Attributes(ctypes.sizeof(_Attributes), descriptor, False)


def _descriptor_of(path: Path) -> str:
    buffer, size, parts = (
        ctypes.create_string_buffer(_LARGEST_DESCRIPTOR),
        wintypes.DWORD(),
        _OWNER | _ACCESS_LIST,
    )
    _check(_security.GetFileSecurityW(str(path), parts, buffer, len(buffer), byref(size)))
    return _as_text(ctypes.cast(buffer, c_void_p), parts)


@cache
def _our_sid() -> str:
    token, size, text = wintypes.HANDLE(), wintypes.DWORD(), wintypes.LPWSTR()
    user = ctypes.create_string_buffer(256)
    _check(
        _security.OpenProcessToken(wintypes.HANDLE(_kernel.GetCurrentProcess()), _TOKEN_QUERY, byref(token))
    )
    try:
        _check(_security.GetTokenInformation(token, _TOKEN_USER, user, len(user), byref(size)))
    finally:
        _kernel.CloseHandle(token)
    _check(_security.ConvertSidToStringSidW(c_void_p.from_buffer(user), byref(text)))
    return _taken(text)


@contextmanager
def _parsed(text: str) -> Iterator[c_void_p]:
    descriptor, convert = c_void_p(), _security.ConvertStringSecurityDescriptorToSecurityDescriptorW
    _check(convert(text, _REVISION, byref(descriptor), None))
    try:
        yield descriptor
    finally:
        _kernel.LocalFree(descriptor)


def _as_text(descriptor: c_void_p, parts: int) -> str:
    text, convert = wintypes.LPWSTR(), _security.ConvertSecurityDescriptorToStringSecurityDescriptorW
    _check(convert(descriptor, _REVISION, parts, byref(text), None))
    return _taken(text)


def _taken(text: wintypes.LPWSTR) -> str:
    value = text.value or ""
    _kernel.LocalFree(text)
    return value


def _check(succeeded: object) -> None:
    if not succeeded:
        raise ctypes.WinError(ctypes.get_last_error())
