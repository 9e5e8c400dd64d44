"""`loadcomp status`. It imports nothing heavy."""

import json
from pathlib import Path

from loadcomp.basics.display import Display
from loadcomp.documents import requests
from loadcomp.report.status_text import status_lines
from loadcomp.service.client import NoWatch, ask


def display_of(data: Path) -> Display:
    return Display(**ask(data, requests.DESCRIBE)["display"])


def show_status(data: Path, as_json: bool) -> None:
    try:
        present = ask(data, requests.STATUS, timeout=8)
    except NoWatch as no_watch:
        print(json.dumps(no_watch.status, indent=1) if as_json else f"UNKNOWN  {no_watch}")
        return
    print(json.dumps(present, indent=1) if as_json else "\n".join(status_lines(present, display_of(data))))
