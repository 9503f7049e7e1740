"""Running the disr program, and printing Markdown tables."""

import argparse
import csv
import dataclasses
import os
import pathlib
import shlex
import subprocess
import time
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

ER = "-a poisson:10 -b poisson:10"
SF = "-a powerlaw:alpha=2.3,mean=10,kmax=100 -b powerlaw:alpha=3,mean=10,kmax=100"
REAL_NETWORKS = {
    "Copenhagen": "--edges-a {0}/copenhagen/fb_friends.csv --edges-b {0}/copenhagen/sms.csv",
    "ff-tw": "--network {0}/ff-tw-yt/fftwyt.mpx --layers ff,tw",
    "Higgs": "--edges-a {0}/higgs/higgs-mention_network.edgelist "
             "--edges-b {0}/higgs/higgs-reply_network.edgelist",
}
DIRECTED_NETWORKS = {
    "email": "--edges-a {0}/email/email-Eu-core.txt --direction forward",
    "wiki-Vote": "--edges-a {0}/wiki-vote/wiki-Vote.txt --direction forward",
}
EXAMPLES = pathlib.Path(__file__).resolve().parent.parent / "inputs" / "examples"
BY_RETWEETS = "--direction backward --weights count"
RETWEETS = f"--edges-a {shlex.quote(str(EXAMPLES / 'retweets.csv'))} {BY_RETWEETS}"
ROUNDS = 20


@dataclasses.dataclass
class Result:
    seconds: float
    megabytes: float
    rows: list[dict[str, str]]

    def column(self, name: str) -> NDArray[np.float64]:
        return np.array([float(row[name] or "nan") for row in self.rows])

    def by_user(self, name: str) -> NDArray[np.float64]:
        """The column in the order of the users' labels."""
        return self.column(name)[np.argsort([row["user"] for row in self.rows])]


@dataclasses.dataclass
class Program:
    path: str
    data: str = ""  # the folder of the public data sets, quoted for a shell

    def run(self, words: str, *more: str) -> Result:
        """The wall time includes start-up. `more` is not split into words."""
        started = time.perf_counter()
        done = subprocess.run([self.path, *shlex.split(words), *more, "--quiet"], check=True,
                              capture_output=True, text=True)
        seconds = time.perf_counter() - started
        return Result(seconds, np.nan, list(csv.DictReader(done.stdout.splitlines())))

    def run_with_memory(self, words: str, *more: str) -> Result:
        """One run under GNU time. Python's own count would include the memory of Python."""
        command = [self.path, *shlex.split(words), *more, "--quiet"]
        done = subprocess.run(["time", "-f", "%e %M", *command], check=True, capture_output=True,
                              text=True)
        seconds, kilobytes = map(float, done.stderr.split()[-2:])
        return Result(seconds, kilobytes / 1000, list(csv.DictReader(done.stdout.splitlines())))


def parse_arguments(description: str) -> tuple[Program, dict[str, str]]:
    """The program, and the options that read each real network, if their folder is known."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("program", help="the path of disr")
    parser.add_argument("data", nargs="?", default=os.environ.get("DISR_TEST_DATA"),
                        help="the folder of the public data sets (default: $DISR_TEST_DATA)")
    arguments = parser.parse_args()
    data = shlex.quote(arguments.data) if arguments.data else ""
    return Program(arguments.program, data), {name: options.format(data)
                                              for name, options in REAL_NETWORKS.items() if data}


def write_links(path: pathlib.Path, ends: NDArray[np.int64]) -> str:
    """Returns the option that reads them."""
    with path.open("w") as file:
        for block in np.array_split(ends, 100):
            file.write("".join(f"{u} {v}\n" for u, v in block.tolist()))
    return f"--edges-a {shlex.quote(str(path))}"


def race(disr: Program, commands: dict[str, str],
         between: Callable[[int], None] = lambda _: None,
         rounds: int = ROUNDS) -> dict[str, Result]:
    """Mean times over rounds of every command, so that a slow spell falls on all of them alike."""
    seconds = dict.fromkeys(commands, 0.0)
    results = {}
    for turn in range(rounds):
        between(turn)
        for label, command in commands.items():
            results[label] = disr.run(command)
            seconds[label] += results[label].seconds
    return {label: Result(seconds[label] / rounds, np.nan, results[label].rows)
            for label in commands}


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 1 else f"{seconds * 1e3:.3g} ms"


def listed(values: NDArray[np.float64]) -> str:
    return ",".join(repr(float(value)) for value in values)


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_heading(title: str, *columns: str) -> None:
    print(f"\n## {title}\n")
    print_row(*columns)
    print("|---" * len(columns) + "|")
