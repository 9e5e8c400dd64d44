"""Coverage-guided fuzzing of one parser: pip install atheris; python benchmarks/fuzz.py nmea0183

A parser may refuse its input with a LoadcompError, and nothing else. The shortest input of each different
failure is left in the working folder, and the run goes on.
"""

import argparse
import os
import random
import re
import sys
import time
import traceback
import warnings
from collections import deque
from pathlib import Path

import atheris

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

with atheris.instrument_imports(
    include=["drivers", "loadcomp"], exclude=["loadcomp.geometry.kernel"], enable_loader_override=False
):
    from benchmarks.fuzz_targets import TARGETS
    from loadcomp.basics.errors import LoadcompError

TOKEN = re.compile(rb'"[^"\n]*"|\[[^\[\]\n]*\]|-?\d[\d.]*|[A-Za-z_]+')
AWKWARD = (
    *b"0 -0.0 1 -1 0.5 1e-9 1e-320 1e9 -1e9 1e308 nan inf true null [] [[]] {} 2026-01-01 1,5 1/0".split(),
    *(b"", b'""', b'"0 ft"', b'"1e308 t"', b'"-1 m"', b'"100%"', b'"\\u0000"', b'"\\ud800"', b"9" * 5000),
    *(text.encode() for text in ("²", "½", "٣", '"²"')),
)


def mutate(data: bytes, largest: int, chance: random.Random) -> bytes:
    """Changed bytes seldom get past a text's syntax, so most often a whole value or line is changed."""
    tokens, lines = list(TOKEN.finditer(data)), data.splitlines(keepends=True)
    if not tokens or chance.random() < 0.3:
        return atheris.Mutate(data, largest)
    if chance.random() < 0.25:
        place = chance.randrange(len(lines))
        lines[place : place + chance.choice((0, 1, 1, 5, 1000))] = chance.choices(
            lines, k=chance.randrange(2)
        )
        return b"".join(lines)[:largest]
    token, new = chance.choice(tokens), chance.choice((chance.choice(AWKWARD), chance.choice(tokens)[0]))
    return (data[: token.start()] + new + data[token.end() :])[:largest]


class Run:
    """Ends on processor time, so that a busy machine fuzzes no less."""

    def __init__(self, parser: str, seconds: float) -> None:
        self._parser, self._end = parser, time.process_time() + seconds
        self._inputs = self._accepted = 0
        self._findings: dict[str, bytes] = {}
        self._sound: deque[bytes] = deque(maxlen=50)

    def next_input(self, data: bytes, largest: int, seed: int) -> bytes:
        """The corpus fills with input that is refused early, so half the time one that was read is taken."""
        chance = random.Random(seed)
        if chance.random() < 0.5:
            data = chance.choice(chance.choice((self._sound, ())) or TARGETS[self._parser].seeds)
        return mutate(data, largest, chance)

    def try_one(self, data: bytes) -> None:
        self._inputs += 1
        try:
            TARGETS[self._parser].parse(data)
            self._accepted += 1
            self._sound.append(data)
        except LoadcompError:
            pass
        except Exception as error:
            self._keep(error, data)
        if time.process_time() > self._end:
            counts = f"{self._inputs} inputs, {self._accepted} accepted, {len(self._findings)} findings"
            print(f"{self._parser}: {counts}", flush=True)
            os._exit(bool(self._findings))  # libFuzzer would report an exception as a crash

    def _keep(self, error: Exception, data: bytes) -> None:
        frames = traceback.extract_tb(error.__traceback__)
        ours = [frame for frame in frames if "site-packages" not in frame.filename][-1]
        name = f"{self._parser}-{type(error).__name__}-{Path(ours.filename).stem}-{ours.lineno}"
        if name not in self._findings:
            traceback.print_exception(error)
        if name not in self._findings or len(data) < len(self._findings[name]):
            self._findings[name] = data
            Path(name).write_bytes(data)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parser", choices=TARGETS)
    parser.add_argument("--seconds", type=int, default=600)
    options = parser.parse_args()
    warnings.simplefilter("error", RuntimeWarning)  # numpy's word for an overflow or a NaN
    (corpus := Path(f"corpus-{options.parser}")).mkdir(exist_ok=True)
    for number, seed in enumerate(TARGETS[options.parser].seeds):
        (corpus / str(number)).write_bytes(seed)
    flags = [
        "-timeout=120",
        "-max_len=8000",
        "-len_control=20",
        "-mutate_depth=2",
        f"-artifact_prefix={options.parser}-",
    ]
    run = Run(options.parser, options.seconds)
    atheris.Setup([sys.argv[0], str(corpus), *flags], run.try_one, custom_mutator=run.next_input)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
