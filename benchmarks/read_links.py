#!/usr/bin/env python3
"""Times `disr describe` on 10 million links, and checks it against 5 s and 500 MB."""

import argparse
import csv
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

LINKS = 10_000_000
USERS = 1_000_000
MAX_SECONDS = 5.0
MAX_MEGABYTES = 500.0
ROWS_AT_ONCE = 100_000
REPEATS = 3


class Measurement(NamedTuple):
    seconds: float
    megabytes: float
    links: int


def write_links(path: Path, ids: list[str], count: int, prefix: str, seed: int) -> None:
    """Appends random links in random order, which is the worst case for the caches."""
    generator = random.Random(seed)
    with path.open("a", encoding="ascii") as file:
        for _ in range(count // ROWS_AT_ONCE):
            ends = iter(generator.choices(ids, k=2 * ROWS_AT_ONCE))
            file.write("".join([f"{prefix}{u} {v}\n" for u, v in zip(ends, ends)]))


def write_cases(folder: Path) -> dict[str, list[str]]:
    """Writes the files, and returns the arguments that read each case."""
    ids = [str(number) for number in random.Random(0).sample(range(10**8, 10**9), USERS)]
    large, small, layered = (folder / name for name in ("large", "small", "layered"))
    write_links(large, ids, LINKS, "", seed=1)
    small.write_text(f"{ids[0]} {ids[1]}\n", encoding="ascii")
    for layer in (1, 2):
        write_links(layered, ids, LINKS // 2, f"{layer} ", seed=layer)
    return {
        "edge list": ["--edges-a", str(large), "--edges-b", str(small)],
        "layered list": ["--network", str(layered)],
    }


def measure(program: str, arguments: list[str]) -> Measurement:
    command = [program, "describe", "--quiet", "--format", "csv", *arguments]
    with tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=output)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != 0:
            sys.exit(f"{' '.join(command)} ended with status {process.returncode}")
        output.seek(0)
        row = next(csv.DictReader(output))
    links = int(row["links_a"]) + int(row["links_b"])
    return Measurement(seconds, usage.ru_maxrss * 1024 / 1e6, links)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", metavar="PATH/TO/disr")
    program = parser.parse_args().program
    all_met = True
    print(f"{USERS} users with 9-digit ids; the best of {REPEATS} runs")
    with tempfile.TemporaryDirectory() as folder:
        for name, arguments in write_cases(Path(folder)).items():
            best = min(measure(program, arguments) for _ in range(REPEATS))
            # A few random links are self-loops or repeats.
            complete = best.links > 0.999 * LINKS
            met = complete and best.seconds <= MAX_SECONDS and best.megabytes <= MAX_MEGABYTES
            all_met &= met
            print(f"{name}: {best.links} links, {best.seconds:.2f} s, {best.megabytes:.0f} MB"
                  f"{'' if met else ' (misses the target)'}")
    return 0 if all_met else 1


if __name__ == "__main__":
    sys.exit(main())
