"""Times the graph theory on one thread and without its check, and prints Markdown."""

import pathlib
import shlex
import tempfile
from collections.abc import Iterator

import numpy as np

from program import (BY_RETWEETS, DIRECTED_NETWORKS, Program, duration, parse_arguments,
                     print_heading, print_row, race, write_links)

POINT = "--beta 0.5 --seed-fraction 0.01 --threads 1"
CURVE = f"curve {POINT} --theory graph --no-check"
ROUNDS = 5
CIRCLING = pathlib.Path(__file__).parent.parent / "tests/cli/files/stalls.graphml"


def compare_times(disr: Program, label: str, first: str, second: str) -> None:
    seconds = [one.seconds for one in race(disr, {"1": first, "2": second}, rounds=ROUNDS).values()]
    print_row(label, *map(duration, seconds), f"{seconds[0] / seconds[1]:.2f}")


def time_points(disr: Program, networks: dict[str, str]) -> None:
    print_heading("One point, with reading", "Work", "First", "Second", "Ratio")
    for name, network in networks.items():
        compare_times(disr, f"{name}: with clusters, and without", f"{CURVE} {network}",
                      f"{CURVE} {network} --no-clusters")
    higgs, wiki = networks["Higgs"], DIRECTED_NETWORKS["wiki-Vote"].format(disr.data)
    compare_times(disr, "Higgs: directed and weighted, and neither",
                  f"{CURVE} {higgs} {BY_RETWEETS}", f"{CURVE} {higgs}")
    cascade = f"{CURVE} {wiki} --beta 0.2".replace("--beta 0.5 ", "")
    compare_times(disr, "wiki-Vote, β = 0.2: `--forget 1`, and stifling", f"{cascade} --forget 1",
                  cascade)


def random_graphs(folder: pathlib.Path) -> Iterator[tuple[int, str]]:
    for links in (10**5, 10**6, 10**7):
        ends = np.random.default_rng(1).integers(links // 5, size=(links, 2))
        yield links, write_links(folder / "links.txt", ends)


def time_growth(disr: Program, folder: pathlib.Path) -> None:
    print_heading("Random graphs of mean degree 10, with reading",
                  "Links", "One point", "Peak memory", "β_c", "Peak memory")
    threshold = "threshold --theory graph --threads 1"
    for links, network in random_graphs(folder):
        results = [disr.run_with_memory(f"{work} {network}") for work in (CURVE, threshold)]
        print_row(f"{links:,}", *(cell for one in results
                                  for cell in (duration(one.seconds), f"{one.megabytes:,.0f} MB")))


def time_awkward_graphs(disr: Program, folder: pathlib.Path) -> None:
    print_heading("Graphs on which plain iteration is slow, with reading", "Work", "Time")

    def time(label: str, command: str) -> None:
        print_row(label, duration(disr.run(f"{command} --theory graph --threads 1").seconds))

    users = 300000
    ring = [(user, (user + 1) % users) for user in range(users)] + [(0, users // 2)]
    time(f"β_c of a ring of {users:,} users with one chord",
         f"threshold {write_links(folder / 'ring.txt', np.array(ring))}")
    for users in (2000, 20000, 200000):
        rungs = [(user, user + 1) for user in range(0, users, 2)]
        rails = [(user, user + 2) for user in range(users - 2)]
        time(f"β_c of a ladder of {users:,} users",
             f"threshold {write_links(folder / 'ladder.txt', np.array(rungs + rails))}")
    source, weak = folder / "source.txt", folder / "weak.csv"
    source.write_text("0\n")
    curve = f"curve --lambda 0.5 --sources {shlex.quote(str(source))} --edges-a"
    for weight in ("1e-6", "1e-12"):
        weak.write_text(f"source,target,weight\n0,1,{weight}\n1,2,1\n2,3,1\n")
        time(f"A point on a path of 4 users, whose source has a link of weight {weight}",
             f"{curve} {shlex.quote(str(weak))} --weights chance")
    time("A point on 80 users, where messages circle a directed cycle",
         f"{curve} {shlex.quote(str(CIRCLING))} --direction forward --weights count")


def main() -> None:
    disr, networks = parse_arguments(__doc__)
    if networks:
        time_points(disr, networks)
    with tempfile.TemporaryDirectory() as folder:
        time_growth(disr, pathlib.Path(folder))
        time_awkward_graphs(disr, pathlib.Path(folder))


if __name__ == "__main__":
    main()
