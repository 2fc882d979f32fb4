"""Runs the built programs for the sections, and keeps each finished result."""

import csv
import functools
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import Any, TypeVar, cast

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"
MISSIONS = ROOT / "bench/missions"
PEAKS = MISSIONS / "peaks.yaml"

Item = TypeVar("Item")
Result = TypeVar("Result")
Word = str | Path
Figures = dict[str, float]


class Skipped(Exception):
    """A section lacks something that only the user can supply."""


class Failed(Exception):
    """A program failed, or did not print what a section reads."""


def say(line: str) -> None:
    sys.stderr.write(f"{line}\n")


def shown(words: Iterable[Word]) -> str:
    return shlex.join(word.name if isinstance(word, Path) else word for word in words)


def execute(*command: Word) -> str:
    """The standard output of a command that must succeed."""
    try:
        done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True)
    except OSError as error:
        raise Failed(f"{shown(command)} did not start: {error}") from error
    if done.returncode != 0:
        last_lines = done.stdout.splitlines()[-20:] + done.stderr.splitlines()[-20:]
        raise Failed("\n".join([f"{shown(command)} ended with {done.returncode}", *last_lines]))
    return done.stdout


def find_all(pattern: str, output: str) -> list[Any]:
    """As re.findall, but a program that no longer prints the pattern is an error."""
    if found := re.findall(pattern, output, re.MULTILINE):
        return found
    raise Failed(f"expected output like '{pattern}', but got:\n{output[-2000:]}")


def set_options(settings: Iterable[str]) -> list[str]:
    return [word for setting in settings for word in ("--set", setting)]


@functools.cache
def digest(file: Path) -> str:
    return hashlib.sha256(file.read_bytes()).hexdigest()


@dataclass(frozen=True)
class Lab:
    build: Path
    folder: Path
    jobs: int
    quick: bool
    depot: Path | None
    sarenv: Sequence[Path]

    @property
    def ergoswarm(self) -> Path:
        return self.built("bin/ergoswarm")

    def built(self, program: str) -> Path:
        if not (self.build / program).is_file():
            raise Skipped(f"it needs {self.build / program}; run ./quickstart build-tests")
        return self.build / program

    def count(self, full: int, quick: int = 1) -> int:
        return quick if self.quick else full

    def seeds(self, count: int) -> range:
        return range(1, 1 + self.count(count))

    def each(self, work: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
        """Does --jobs items at a time, so it is not for work that is timed."""
        with ThreadPoolExecutor(self.jobs) as pool:
            return list(pool.map(work, items))

    def place(self, inputs: Sequence[Word]) -> Path:
        """Where a result belongs. Files count by content, so a new build measures afresh."""
        words = [self.ergoswarm, self.built("bin/ergoswarm-agent"), *inputs]
        text = json.dumps([digest(word) if isinstance(word, Path) else word for word in words])
        return self.folder / hashlib.sha256(text.encode()).hexdigest()[:16]

    def kept(self, inputs: Sequence[Word], measure: Callable[[], Result]) -> Result:
        """The result of an earlier call with these inputs, or else a new one. It must suit JSON."""
        file = self.place(inputs).with_suffix(".json")
        if not file.exists():
            say(f"    {shown(inputs)}")
            draft = file.with_suffix(f".{os.getpid()}.part")
            draft.write_text(json.dumps({"of": shown(inputs), "result": measure()}))
            draft.replace(file)
        return cast(Result, json.loads(file.read_text())["result"])

    def output(self, *command: Word, repeat: int = 1) -> str:
        """What a command prints. Each number of a repeat is a run of its own."""
        return self.kept([*command, f"run {repeat}"], lambda: execute(*command))

    def sweep(self, mission: Path, *settings: str, seeds: int = 5,
              reads: Sequence[Path] = ()) -> list[Figures]:
        """A row of sweep.csv for each seed. `reads` has the files that the settings name."""
        words: list[Word] = ["sweep", mission, "--seeds", str(self.count(seeds))]
        words += set_options(settings)

        def measure() -> list[Figures]:
            folder = self.place([*words, *reads])
            execute(self.ergoswarm, *words, "-o", folder, "--jobs", str(self.jobs))
            with open(folder / "sweep.csv", newline="") as table:
                return [{name: float(cell) for name, cell in row.items() if cell}
                        for row in csv.DictReader(table)]

        return self.kept([*words, *reads], measure)

    def median(self, mission: Path, *settings: str, of: str = "settled_metric",
               seeds: int = 5) -> float:
        return median(run[of] for run in self.sweep(mission, *settings, seeds=seeds))

    @contextmanager
    def flown(self, *words: Word) -> Iterator[Path]:
        """The output folder of a `sim`, `run` or `plan`, for as long as it is needed."""
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch)
            execute(self.ergoswarm, *words, "-o", folder)
            # A run that Ctrl-C has cut short ends with 0 too.
            if not json.loads((folder / "summary.json").read_text())["complete"]:
                raise Failed(f"{shown(words)} was interrupted")
            yield folder

    def summary(self, *words: Word, repeat: int = 1) -> Any:
        """The summary.json of a `sim`, `run` or `plan`."""
        def measure() -> Any:
            with self.flown(*words) as folder:
                return json.loads((folder / "summary.json").read_text())

        return self.kept([*words, f"run {repeat}"], measure)
