"""Running the disr program, and printing Markdown tables."""

import csv
import dataclasses
import subprocess
import time

import numpy as np
from numpy.typing import NDArray

ER = "-a poisson:10 -b poisson:10"
SF = "-a powerlaw:alpha=2.3,mean=10,kmax=100 -b powerlaw:alpha=3,mean=10,kmax=100"


@dataclasses.dataclass
class Result:
    seconds: float
    megabytes: float
    rows: list[dict[str, str]]

    def column(self, name: str) -> NDArray[np.float64]:
        return np.array([float(row[name] or "nan") for row in self.rows])


@dataclasses.dataclass
class Program:
    path: str

    def run(self, words: str, *more: str) -> Result:
        """The wall time includes start-up. `more` is not split into words."""
        started = time.perf_counter()
        done = subprocess.run([self.path, *words.split(), *more, "--quiet"], check=True,
                              stdout=subprocess.PIPE, text=True)
        seconds = time.perf_counter() - started
        return Result(seconds, np.nan, list(csv.DictReader(done.stdout.splitlines())))

    def run_with_memory(self, words: str, *more: str) -> Result:
        """One run under GNU time. Python's own count would include the memory of Python."""
        done = subprocess.run(["time", "-f", "%e %M", self.path, *words.split(), *more, "--quiet"],
                              check=True, capture_output=True, text=True)
        seconds, kilobytes = map(float, done.stderr.split()[-2:])
        return Result(seconds, kilobytes / 1000, list(csv.DictReader(done.stdout.splitlines())))


def listed(values: NDArray[np.float64]) -> str:
    return ",".join(repr(float(value)) for value in values)


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_heading(title: str, *columns: str) -> None:
    print(f"\n## {title}\n")
    print_row(*columns)
    print("|---" * len(columns) + "|")
