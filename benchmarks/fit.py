"""Measures `disr fit` on simulated cascades: its error, and how often its intervals hold."""

import csv
import dataclasses
import pathlib
import resource
import shlex
import subprocess
import tempfile

import numpy as np

from program import (BY_RETWEETS, DIRECTED_NETWORKS, RETWEETS, Program, duration, parse_arguments,
                     print_heading, print_row)

POISSON = "-a poisson:4 -b poisson:3 --users 5000"
POWER_LAW = "-a powerlaw:alpha=2.5,kmin=2,kmax=100 -b poisson:3 --users 5000"


@dataclasses.dataclass
class Case:
    name: str
    network: str
    seeds: int
    beta: float = 0.4
    gamma: float = 0.3
    steps: int = 60
    cascades: int = 30
    courses: int = 1


CASES = [
    Case("Poisson, 20,000 users", POISSON.replace("5000", "20000"), 200, cascades=20),
    Case("Poisson", POISSON, 50),
    Case("Poisson", POISSON, 10),
    Case("Poisson", POISSON, 1),
    Case("power law", POWER_LAW, 50),
    Case("power law", POWER_LAW, 10),
    Case("Poisson, continuous time", f"{POISSON} --time continuous", 50, cascades=20),
    Case("Poisson, three courses at once", POISSON, 50, cascades=10, courses=3),
    Case("Poisson, the first five steps", POISSON, 50, steps=5),
    Case("retweets.csv, directed and weighted", RETWEETS, 10, beta=0.5),
]
REAL_CASES = [
    Case("Copenhagen", "", 8, beta=0.2),
    Case("ff-tw", "", 30, beta=0.2, cascades=20),
    Case("Higgs", "", 100, beta=0.5, cascades=2),
    Case("email, directed", "", 10, beta=0.2),
    Case("wiki-Vote, directed", "", 70, beta=0.2, cascades=15),
    Case("Higgs, directed and weighted", "", 1000, beta=0.5, steps=30, cascades=8),
]


@dataclasses.dataclass
class Trial:
    errors: list[float]  # of β and γ, relative; NaN without an estimate
    holds: list[bool]
    is_warned: bool
    seconds: float


def processor_time() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def write_cascades(disr: Program, case: Case, users: float, path: pathlib.Path,
                   random: np.random.Generator) -> None:
    """On a formula, each file has a network of its own. Runs that die out are passed over."""
    while True:
        runs = disr.run(f"simulate {case.network} --beta {case.beta} --gamma {case.gamma} "
                        f"--seed-fraction {case.seeds / users} --times 0:{case.steps}:1 --per-run "
                        f"--runs {case.courses} --seed {random.integers(10**9)}")
        new = np.round(runs.column("new") * users).reshape(case.courses, -1)
        if new.sum(axis=1).min() > case.seeds + users ** 0.5:
            break
    path.write_text("run,t,new\n" + "".join(f"{run},{t},{count:.0f}\n"
                                            for (run, t), count in np.ndenumerate(new)))


def try_fit(disr: Program, case: Case, path: pathlib.Path, seed: int) -> Trial:
    started = processor_time()
    done = subprocess.run([disr.path, "fit", str(path), "--threads", "1", "--seed", str(seed),
                           *shlex.split(case.network)], check=True, capture_output=True, text=True)
    rows = list(csv.DictReader(done.stdout.splitlines()))
    trial = Trial([], [], rows[0]["status"] != "ok", processor_time() - started)
    for row, truth in zip(rows, (case.beta, case.gamma)):
        estimate, low, high = (float(row[name] or "nan") for name in ("estimate", "low", "high"))
        trial.errors.append(abs(estimate / truth - 1))
        trial.holds.append(low <= truth <= high)
    return trial


def describe(trials: list[Trial]) -> list[str]:
    errors = np.array([trial.errors for trial in trials])
    held = [holds for trial in trials for holds, error in zip(trial.holds, trial.errors)
            if not np.isnan(error)]
    return [str(len(trials)), *(f"{error:.0%}" for error in np.nanmedian(errors, axis=0)),
            f"{np.mean(held):.0%} of {len(held)}", str(sum(trial.is_warned for trial in trials)),
            duration(max(trial.seconds for trial in trials))]


def main() -> None:
    disr, real = parse_arguments(__doc__)
    random = np.random.default_rng(3)
    if real:
        real["Higgs, directed and weighted"] = f"{real['Higgs']} {BY_RETWEETS}"
        real |= {f"{name}, directed": options.format(disr.data)
                 for name, options in DIRECTED_NETWORKS.items()}
    cases = CASES + [dataclasses.replace(case, network=real[case.name])
                     for case in REAL_CASES if real]
    print_heading("fit", "Network", "Seeds", "Files", "Error of β", "Error of γ",
                  "Intervals that hold", "Warned", "Slowest")
    everything = []
    with tempfile.TemporaryDirectory() as folder:
        path = pathlib.Path(folder) / "cascades.csv"
        for case in cases:
            users = disr.run(f"simulate {case.network} --beta 0 --runs 1").column("users")[0]
            trials = []
            for _ in range(case.cascades):
                write_cascades(disr, case, users, path, random)
                trials.append(try_fit(disr, case, path, int(random.integers(10**9))))
            print_row(case.name, case.seeds, *describe(trials))
            everything += trials
    for label, is_warned in ("all without a warning", False), ("all with one", True):
        print_row(label, "", *describe([one for one in everything if one.is_warned == is_warned]))


if __name__ == "__main__":
    main()
