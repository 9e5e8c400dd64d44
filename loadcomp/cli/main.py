"""The `loadcomp` command."""

import argparse
import atexit
import gc
import io
import os
import sys
from contextlib import suppress
from pathlib import Path

from loadcomp.basics.errors import LoadcompError
from loadcomp.cli.status import show_status
from loadcomp.system.places import default_data_folder


def _run() -> None:
    """Scripts poll `status`, and importing typer takes longer than all the rest of it."""
    if sys.argv[1:2] == ["status"]:
        parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False, exit_on_error=False)
        parser.add_argument("--data", type=Path)
        parser.add_argument("--json", action="store_true")
        with suppress(argparse.ArgumentError):
            options, others = parser.parse_known_args(sys.argv[2:])
            if not others:
                show_status(options.data or default_data_folder(), options.json)
                return
    from loadcomp.cli.commands import app

    app(prog_name="loadcomp")


def main() -> None:
    atexit.register(gc.freeze)  # sweeping up numba's objects on the way out takes a quarter of a second
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a console in a legacy code page has no ≥ or →
            # Windows would write a file or a pipe in such a page too, unless told otherwise.
            is_utf8 = sys.platform == "win32" and "PYTHONIOENCODING" not in os.environ
            stream.reconfigure(encoding="utf-8" if is_utf8 else None, errors="replace")
    try:
        _run()
    except LoadcompError as error:
        print(error, file=sys.stderr)
        sys.exit(2)
    except BrokenPipeError:  # as when piped into `head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
