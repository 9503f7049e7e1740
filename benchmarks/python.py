"""Times what the Python package adds to the library, and prints Markdown."""

import timeit
from collections.abc import Callable

import numpy as np

import disr
from program import duration, print_heading, print_row


def best(work: Callable[[], object], number: int) -> str:
    return duration(min(timeit.repeat(work, number=number, repeat=5)) / number)


def main() -> None:
    print_heading("The Python package", "Work", "Time")
    network = disr.Network.from_layers("regular:3", "regular:3")
    print_row("A whole call that leaves the library next to nothing to do",
              best(lambda: disr.curve(network, beta=0.01, threads=1), 200))
    links = np.random.default_rng(1).integers(200_000, size=(1_000_000, 2))
    print_row("A million links from a NumPy array",
              best(lambda: disr.Network.from_graphs(links, quiet=True), 1))


if __name__ == "__main__":
    main()
