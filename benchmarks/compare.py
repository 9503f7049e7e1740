"""Measures `disr compare` as a test: false alarms, mistakes caught, and wrong diagnoses."""

import collections
import csv
import dataclasses
import pathlib
import shlex
import subprocess
import tempfile
import time
from random import Random

import igraph
import numpy as np

from program import ER, SF, Program, duration, parse_arguments, print_heading, print_row

NETWORKS = [ER, SF, "-a poisson:4 -b poisson:3",
            "-a powerlaw:alpha=2.5,kmin=2 -b poisson:4 --rs 0.5"]
SIZES = [2000, 5000, 10000]
RIGHT_FILES = 400
FILES_PER_MISTAKE = 20

# The keyword of the cause, and the options that replace the stated ones in the simulation.
MISTAKES = {
    "λ given as β": ("rate", ""),
    "share of the unblocked": ("scale", ""),
    "dead runs left out": ("average", ""),
    "same-step stifling": ("stifling", "--stifling same-step"),
    "continuous time": ("continuous", "--time continuous"),
    "SIR recovery": ("recovery", "--gamma 1e-8 --forget {gamma}"),
    "blocked by k_A + k_B": ("block-by", "--block-by sum"),
    "blocked at random": ("delta", "--delta 0"),
    "blocked strictly": ("delta", "--delta inf"),
    "ρ too large by 0.05": ("rho", "--rho {larger_rho}"),
    "γ halved": ("gamma", "--gamma {half_gamma}"),
}


@dataclasses.dataclass
class Trial:
    status: int
    causes: list[str]
    seconds: float


def draw_graph(disr: Program, network: str, users: int, folder: pathlib.Path,
               random: np.random.Generator) -> tuple[str, str]:
    """The options that read a random graph, and those that read only its degrees."""
    classes = disr.run(f"describe --classes {network}")
    chances = classes.column("p")
    chosen = random.choice(len(chances), users, p=chances / chances.sum())
    degrees = [classes.column(name)[chosen].astype(int) for name in ("k_a", "k_b")]
    for layer, own in zip("ab", degrees):
        own[0] += own.sum() % 2
        graph = igraph.Graph.Degree_Sequence(own.tolist(), method="no_multiple")
        graph.write_edgelist(str(folder / layer))
    np.savetxt(folder / "degrees", np.transpose(degrees), "%d", header="k_a k_b", comments="")
    return (f"--edges-a {folder}/a --edges-b {folder}/b --users {users}",
            f"--degrees {folder}/degrees --users {users}")


def write_runs(path: pathlib.Path, runs: dict[float, list[float]], as_means: bool) -> None:
    with path.open("w", newline="") as file:
        table = csv.writer(file)
        table.writerow(["beta", "mean", "sd", "runs"] if as_means else ["beta", "R"])
        for beta, sizes in runs.items():
            if as_means:
                table.writerow([beta, np.mean(sizes), np.std(sizes, ddof=1), len(sizes)])
            else:
                table.writerows([beta, size] for size in sizes)


def true_options(stated: dict[str, str], changes: str) -> list[str]:
    """The words that the simulation takes in place of the stated ones."""
    gamma, rho = float(stated["--gamma"]), float(stated["--rho"])
    words = changes.format(gamma=gamma, half_gamma=gamma / 2, larger_rho=rho + 0.05,
                           double_seeds=2 * float(stated.get("--seed-fraction", 0))).split()
    return [word for pair in (stated | dict(zip(words[::2], words[1::2]))).items() for word in pair]


def run_compare(disr: Program, path: pathlib.Path, network: str, stated: dict[str, str]) -> Trial:
    started = time.perf_counter()
    done = subprocess.run([disr.path, "compare", str(path), "--threads", "1", *shlex.split(network),
                           *true_options(stated, "")], capture_output=True, text=True)
    seconds = time.perf_counter() - started
    if done.returncode > 1:
        raise RuntimeError(done.stderr)
    causes = next(csv.DictReader(done.stdout.splitlines()))["causes"]
    return Trial(done.returncode, causes.split(), seconds)


def start_table(title: str) -> None:
    print_heading(title, "The simulator", "Files", "Differ", "True cause named", "Only it",
                  "Only others", "Slowest")


def print_trials(mistake: str | None, true: str | None, trials: list[Trial]) -> None:
    counts = collections.Counter[str]()
    for trial in trials:
        counts.update(differ=trial.status, named=true in trial.causes,
                      alone=trial.causes == [true],
                      wrong=bool(trial.causes) and true not in trial.causes)
    print_row(mistake or "right", len(trials),
              *(int(counts[key]) for key in ("differ", "named", "alone", "wrong")),
              duration(max(trial.seconds for trial in trials)))


def try_file(disr: Program, mistake: str | None, folder: pathlib.Path,
             random: np.random.Generator) -> Trial:
    """Right files also come as means, as single runs, with seeds, and with only the formula."""
    network = str(random.choice(NETWORKS))
    users = int(random.choice(SIZES))
    gamma, rho = float(random.choice([0.3, 0.5, 0.7])), float(random.choice([0.1, 0.2, 0.3]))
    graph, degrees = draw_graph(disr, network, users, folder, random)
    stated = {"--gamma": str(gamma), "--rho": str(rho), "--delta": "2"}
    if mistake is None and random.random() < 0.2:
        stated["--seed-fraction"] = str(random.choice([0.0005, 0.01]))
    beta_c = disr.run(f"threshold {degrees.split(' --users')[0]} --theory exact --gamma {gamma} "
                      f"--rho {rho} --delta 2").column("beta_c")[0]
    betas = [b for b in np.round(beta_c * np.array([0.6, 1.1, 1.5, 2, 3, 4.5]), 4) if b * gamma < 1]

    true_gamma = gamma / 2 if mistake == "γ halved" else gamma
    count = 200 if mistake else int(random.choice([1, 10, 50, 200, 200]))
    result = disr.run(f"simulate {graph} --per-run --runs {count} --seed {random.integers(10**9)}",
                      "--lambda", ",".join(str(beta * true_gamma) for beta in betas),
                      *true_options(stated, MISTAKES[mistake][1] if mistake else ""))
    runs = {}
    for beta, sizes in zip(betas, result.column("r").reshape(len(betas), count)):
        if mistake == "dead runs left out":
            sizes = sizes[sizes > users ** -0.5]
        if len(sizes) > 0:
            scale = 1 - rho if mistake == "share of the unblocked" else 1
            runs[beta * gamma if mistake == "λ given as β" else beta] = list(sizes / scale)
    write_runs(folder / "runs.csv", runs, mistake is None and count > 1 and random.random() < 0.3)

    known = f"{network} --users {users}" if mistake is None and random.random() < 0.3 else degrees
    return run_compare(disr, folder / "runs.csv", known, stated)


def main() -> None:
    disr, _ = parse_arguments(__doc__)
    random = np.random.default_rng(2)
    igraph.set_random_number_generator(Random(2))
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        start_table("compare")
        for mistake in [None, *MISTAKES]:
            trials = [try_file(disr, mistake, folder, random)
                      for _ in range(FILES_PER_MISTAKE if mistake else RIGHT_FILES)]
            print_trials(mistake, MISTAKES[mistake][0] if mistake else None, trials)


if __name__ == "__main__":
    main()
