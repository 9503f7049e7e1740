"""Measures `disr compare` on time courses: false alarms, mistakes caught, and wrong diagnoses."""

import pathlib
import tempfile
from random import Random

import igraph
import numpy as np
import pandas as pd

from compare import (MISTAKES, NETWORKS, SIZES, Trial, draw_graph, print_trials, run_compare,
                     start_table, true_options)
from program import Program, parse_arguments

RIGHT_FILES = 200
FILES_PER_MISTAKE = 6
COURSE_MISTAKES = {name: mistake for name, mistake in MISTAKES.items() if mistake[0] != "average"}
COURSE_MISTAKES["the start called t = 1"] = ("shift", "")
COURSE_MISTAKES["twice the seeds"] = ("seed-fraction", "--seed-fraction {double_seeds}")
STATES = ["ignorant", "spreader", "stifler", "reached", "new"]
SELECTIONS = [["spreader", "reached"], ["ignorant", "spreader", "stifler"], ["reached"], ["new"],
              ["spreader"]]


def try_file(disr: Program, mistake: str | None, folder: pathlib.Path,
             random: np.random.Generator) -> Trial:
    """Right files also come as means, in counts, with few runs, and with only the formula."""
    network, users = str(random.choice(NETWORKS)), int(random.choice(SIZES[:2]))
    gamma, rho = float(random.choice([0.3, 0.5, 0.7])), float(random.choice([0.1, 0.2, 0.3]))
    graph, degrees = draw_graph(disr, network, users, folder, random)
    seeds = int(random.choice([50, 200] if mistake else [10, 50, 200]))
    stated = {"--gamma": str(gamma), "--rho": str(rho), "--delta": "2",
              "--seed-fraction": str(seeds / users / (1 - rho))}
    if mistake is None and random.random() < 0.15:
        stated["--time"] = "continuous"
    beta_c = disr.run(f"threshold {degrees.split(' --users')[0]} --theory exact --gamma {gamma} "
                      f"--rho {rho} --delta 2").column("beta_c")[0]
    beta = min(1 / gamma, beta_c * random.choice([2, 3, 4.5] if mistake else [0.6, 1.3, 2, 4.5]))
    count = 50 if mistake else int(random.choice([1, 10, 50, 200]))
    true = true_options(stated, COURSE_MISTAKES[mistake][1] if mistake else "")
    rate = beta * (gamma / 2 if mistake == "γ halved" else gamma)
    rows = disr.run(f"simulate {graph} --per-run --times 0:40:1 --runs {count} --lambda {rate} "
                    f"--seed {random.integers(10**9)}", *true).rows
    table = pd.DataFrame(rows)[["run", "t", *STATES]].astype(float)
    table["t"] += mistake == "the start called t = 1"
    table[STATES] /= 1 - rho if mistake == "share of the unblocked" else 1
    if mistake is None and random.random() < 0.3:
        table[STATES] = (table[STATES] * users).round()
    table = table[["run", "t", *SELECTIONS[random.integers(3 if mistake else len(SELECTIONS))]]]
    if mistake is None and random.random() < 0.3:
        table = table.groupby("t", as_index=False).mean().drop(columns="run").assign(runs=count)
    table.assign(beta=beta * gamma if mistake == "λ given as β" else beta).to_csv(
        folder / "runs.csv", index=False)
    known = f"{network} --users {users}" if mistake is None and random.random() < 0.3 else degrees
    return run_compare(disr, folder / "runs.csv", f"{known} --theory exact", stated)


def main() -> None:
    disr, _ = parse_arguments(__doc__)
    random = np.random.default_rng(4)
    igraph.set_random_number_generator(Random(4))
    with tempfile.TemporaryDirectory() as name:
        start_table("compare, on time courses")
        for mistake in [None, *COURSE_MISTAKES]:
            trials = [try_file(disr, mistake, pathlib.Path(name), random)
                      for _ in range(FILES_PER_MISTAKE if mistake else RIGHT_FILES)]
            print_trials(mistake, COURSE_MISTAKES[mistake][0] if mistake else None, trials)


if __name__ == "__main__":
    main()
