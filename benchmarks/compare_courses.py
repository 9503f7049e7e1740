"""Measures `disr compare` on time courses: false alarms, mistakes caught, and wrong diagnoses."""

import pathlib

import numpy as np
import pandas as pd

from compare import (MISTAKES, RIGHT, RIGHT_ONCE, SIZES, draw_setting, known_network, measure,
                     simulated_options, words_of)
from program import Program

RIGHT_FILES = 100
FILES_PER_MISTAKE = 6
COURSE_MISTAKES = {kind: mistake for kind, mistake in MISTAKES.items()
                   if mistake[0] not in ("average", "blocked-seed")}
COURSE_MISTAKES["the start called t = 1"] = ("shift", "")
COURSE_MISTAKES["twice the seeds"] = ("seed-fraction", "--seed-fraction {double_seeds}")
STATES = ["ignorant", "spreader", "stifler", "reached", "new"]
SELECTIONS = [["spreader", "reached"], ["ignorant", "spreader", "stifler"], ["reached"], ["new"],
              ["spreader"]]


def make_file(disr: Program, kind: str, folder: pathlib.Path,
              random: np.random.Generator) -> list[str]:
    """Right files also come as means, in counts, with few runs, and in continuous time."""
    users = int(random.choice(SIZES[:2]))
    setting = draw_setting(disr, kind, users, folder, random)
    stated, is_right = setting.stated, kind in (RIGHT, RIGHT_ONCE)
    gamma, rho = float(stated["--gamma"]), float(stated["--rho"])
    seeds = int(random.choice([10, 50, 200] if is_right else [50, 200]))
    stated["--seed-fraction"] = str(seeds / users / (1 - rho))
    if is_right and random.random() < 0.15:
        stated["--time"] = "continuous"
    factor = random.choice([0.6, 1.3, 2, 4.5] if is_right else [2, 3, 4.5])
    beta = min(1 / gamma, setting.beta_c * factor)
    count = int(random.choice({RIGHT: [1, 10, 50, 200], RIGHT_ONCE: [50, 200]}.get(kind, [50])))
    true = simulated_options(setting, "" if is_right else COURSE_MISTAKES[kind][1], beta, random)
    rows = disr.run(f"simulate {setting.graph} --per-run --times 0:40:1 --runs {count}", *true).rows
    table = pd.DataFrame(rows)[["run", "t", *STATES]].astype(float)
    table["t"] += kind == "the start called t = 1"
    table[STATES] /= 1 - rho if kind == "share of the unblocked" else 1
    if is_right and random.random() < 0.3:
        table[STATES] = (table[STATES] * users).round()
    table = table[["run", "t", *SELECTIONS[random.integers(len(SELECTIONS) if is_right else 3)]]]
    if is_right and random.random() < 0.3:
        table = table.groupby("t", as_index=False).mean().drop(columns="run").assign(runs=count)
    table.assign(beta=beta * gamma if kind == "λ given as β" else beta).to_csv(
        folder / "runs.csv", index=False)
    return [str(folder / "runs.csv"), *known_network(setting, kind, random), *words_of(stated)]


FILES = (dict.fromkeys([RIGHT, RIGHT_ONCE], RIGHT_FILES) |
         dict.fromkeys(COURSE_MISTAKES, FILES_PER_MISTAKE))
CAUSES = {kind: cause for kind, (cause, _) in COURSE_MISTAKES.items()}

if __name__ == "__main__":
    measure("compare, on time courses", make_file, FILES, CAUSES)
