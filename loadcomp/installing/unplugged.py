"""The service with her sensors but none of her ports, which the running one holds. It ends with its input.

python -m loadcomp.installing.unplugged DATA VESSEL CONDITION [SENSORS]
"""

import sys
from pathlib import Path

from loadcomp.basics.errors import LoadcompError
from loadcomp.monitor.installation import read_installation
from loadcomp.service.run import running


def serve(data: Path, vessel: Path, condition: Path, sensors: Path | None = None) -> None:
    try:
        with running(read_installation(vessel, condition, sensors).unplugged(), data):
            sys.stdin.read()
    except LoadcompError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    serve(*map(Path, sys.argv[1:]))
