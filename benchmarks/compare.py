"""Measures `disr compare` as a test: false alarms, mistakes caught, and wrong diagnoses."""

import collections
import csv
import dataclasses
import pathlib
import shlex
import subprocess
import tempfile
import time
import zlib
from collections.abc import Callable
from random import Random

import igraph
import numpy as np

from other_simulator import Network, draw_blocked, final_sizes
from program import ER, SF, Program, duration, parse_arguments, print_heading, print_row

NETWORKS = [ER, SF, "-a poisson:4 -b poisson:3",
            "-a powerlaw:alpha=2.5,kmin=2 -b poisson:4 --rs 0.5"]
SIZES = [2000, 5000, 10000]
RIGHT_FILES = 200
FILES_PER_MISTAKE = 20

# Right simulators, and the share of the wrong ones that draw their blocked users only once.
RIGHT, RIGHT_ONCE = "right", "right, with one blocked set"
SHARE_ONCE = 0.25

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
    "the paper's misprint": ("misprint", "--gamma {rate}"),
    "a blocked seed ends the run": ("blocked-seed", ""),
}

# disr knows no cause for these, so any that it names is wrong.
UNKNOWN_MISTAKES = {
    "blocked neighbours stifle": "blocked-stifle",
    "only layer A stifles": "one-layer",
    "stifling with min(1, γn)": "linear",
    "cut off after 12 steps": "cut-off",
}

# Writes a file into a folder, and returns the arguments of `disr compare`.
Maker = Callable[[Program, str, pathlib.Path, np.random.Generator], list[str]]


@dataclasses.dataclass
class Trial:
    status: int
    causes: list[str]
    seconds: float


@dataclasses.dataclass
class Setting:
    """A random network, the options that read it in three ways, and the stated parameters."""

    network: Network
    graph: str
    degrees: str
    formula: str
    stated: dict[str, str]
    beta_c: float
    blocked_once: pathlib.Path | None


def draw_setting(disr: Program, kind: str, users: int, folder: pathlib.Path,
                 random: np.random.Generator) -> Setting:
    formula = str(random.choice(NETWORKS))
    classes = disr.run(f"describe --classes {formula}")
    chances = classes.column("p")
    chosen = random.choice(len(chances), users, p=chances / chances.sum())
    degrees = [classes.column(name)[chosen].astype(int) for name in ("k_a", "k_b")]
    network = Network(users, [])
    igraph.set_random_number_generator(Random(int(random.integers(10**9))))
    for layer, own in zip("ab", degrees):
        own[0] += own.sum() % 2
        graph = igraph.Graph.Degree_Sequence(own.tolist(), method="no_multiple")
        graph.write_edgelist(str(folder / layer))
        network.links.append(np.array(graph.get_edgelist()))
    np.savetxt(folder / "degrees", np.transpose(degrees), "%d", header="k_a k_b", comments="")
    # One blocked set matters most where many users are blocked, and at random.
    rhos = [0.1, 0.3, 0.5] if kind == RIGHT_ONCE else [0.1, 0.2, 0.3]
    deltas = [-1, 0, 0, 2] if kind == RIGHT_ONCE else [2]
    stated = {"--gamma": str(random.choice([0.3, 0.5, 0.7])), "--rho": str(random.choice(rhos)),
              "--delta": str(random.choice(deltas))}
    beta_c = disr.run(f"threshold --degrees {folder}/degrees --theory exact",
                      *words_of(stated)).column("beta_c")[0]
    is_once = kind == RIGHT_ONCE or (kind != RIGHT and random.random() < SHARE_ONCE)
    return Setting(network, f"--edges-a {folder}/a --edges-b {folder}/b --users {users}",
                   f"--degrees {folder}/degrees --users {users}", f"{formula} --users {users}",
                   stated, beta_c, folder / "blocked" if is_once else None)


def words_of(options: dict[str, str]) -> list[str]:
    return [word for pair in options.items() for word in pair]


def write_runs(path: pathlib.Path, runs: dict[float, list[float]], as_means: bool) -> None:
    with path.open("w", newline="") as file:
        table = csv.writer(file)
        table.writerow(["beta", "mean", "sd", "runs"] if as_means else ["beta", "R"])
        for beta, sizes in runs.items():
            if as_means:
                table.writerow([beta, np.mean(sizes), np.std(sizes, ddof=1), len(sizes)])
            else:
                table.writerows([beta, size] for size in sizes)


def simulated_options(setting: Setting, changes: str, beta: float,
                      random: np.random.Generator) -> list[str]:
    """The words that disr's simulation takes in place of the stated ones."""
    stated = setting.stated
    gamma, rho = float(stated["--gamma"]), float(stated["--rho"])
    rate = beta * (gamma / 2 if "half_gamma" in changes else gamma)
    words = changes.format(gamma=gamma, half_gamma=gamma / 2, larger_rho=rho + 0.05, rate=rate,
                           double_seeds=2 * float(stated.get("--seed-fraction", 0))).split()
    true = stated | dict(zip(words[::2], words[1::2]))
    if setting.blocked_once is not None:
        if not setting.blocked_once.exists():
            # The lists of links do not name the isolated users.
            linked = np.concatenate(setting.network.links)
            blocked = np.intersect1d(draw_blocked(setting.network, true, random), linked)
            np.savetxt(setting.blocked_once, blocked, "%d")
        true = {name: value for name, value in true.items()
                if name not in ("--rho", "--delta", "--block-by")}
        true["--blocked"] = str(setting.blocked_once)
    return [*words_of(true), "--lambda", str(rate), "--seed", str(random.integers(10**9))]


def known_network(setting: Setting, kind: str, random: np.random.Generator) -> list[str]:
    """Right files also come with only the formula, and against simulation."""
    ways = [setting.degrees, setting.formula, setting.graph,
            f"{setting.graph} --against simulation --runs 400"]
    chances = {RIGHT: [0.7, 0.3, 0, 0], RIGHT_ONCE: [0.5, 0.1, 0.2, 0.2]}.get(kind, [1, 0, 0, 0])
    return shlex.split(random.choice(ways, p=chances))


def make_file(disr: Program, kind: str, folder: pathlib.Path,
              random: np.random.Generator) -> list[str]:
    """Right files also come as means, as single runs, and with seeds."""
    setting = draw_setting(disr, kind, int(random.choice(SIZES)), folder, random)
    stated, is_right = setting.stated, kind in (RIGHT, RIGHT_ONCE)
    gamma, rho = float(stated["--gamma"]), float(stated["--rho"])
    if is_right and random.random() < 0.2:
        stated["--seed-fraction"] = str(random.choice([0.0005, 0.01]))
    count = int(random.choice([1, 10, 50, 200, 200])) if kind == RIGHT else 200
    sets = 0 if kind not in UNKNOWN_MISTAKES else 1 if setting.blocked_once else count
    blocked = [draw_blocked(setting.network, stated, random) for _ in range(sets)]
    runs = {}
    for beta in np.round(setting.beta_c * np.array([0.6, 1.1, 1.5, 2, 3, 4.5]), 4):
        if beta * gamma >= 1:
            break
        if kind in UNKNOWN_MISTAKES:
            sizes = final_sizes(setting.network, blocked * (count // sets), beta * gamma, gamma,
                                UNKNOWN_MISTAKES[kind], random)
        else:
            true = simulated_options(setting, "" if is_right else MISTAKES[kind][1], beta, random)
            result = disr.run(f"simulate {setting.graph} --per-run --runs {count}", *true)
            sizes = result.column("r")
        if kind == "dead runs left out":
            sizes = sizes[sizes > setting.network.users ** -0.5]
        elif kind == "a blocked seed ends the run":
            sizes *= random.random(count) >= rho
        elif kind == "share of the unblocked":
            sizes /= 1 - rho
        if len(sizes) > 0:
            runs[beta * gamma if kind == "λ given as β" else beta] = list(sizes)
    write_runs(folder / "runs.csv", runs, is_right and count > 1 and random.random() < 0.3)
    return [str(folder / "runs.csv"), *known_network(setting, kind, random), *words_of(stated)]


def run_compare(disr: Program, arguments: list[str]) -> Trial:
    started = time.perf_counter()
    done = subprocess.run([disr.path, "compare", *arguments, "--threads", "1"],
                          capture_output=True, text=True)
    seconds = time.perf_counter() - started
    if done.returncode > 1:
        raise RuntimeError(done.stderr)
    causes = next(csv.DictReader(done.stdout.splitlines()))["causes"]
    return Trial(done.returncode, causes.split(), seconds)


def print_trials(kind: str, true: str | None, trials: list[Trial]) -> None:
    counts = collections.Counter[str]()
    for trial in trials:
        counts.update(differ=trial.status, named=true in trial.causes,
                      alone=trial.causes == [true],
                      wrong=bool(trial.causes) and true not in trial.causes)
    print_row(kind, len(trials),
              *(int(counts[key]) for key in ("differ", "named", "alone", "wrong")),
              duration(max(trial.seconds for trial in trials)))


def generator_of(kind: str, index: int) -> np.random.Generator:
    """Each file has its own, so that a new kind changes no other."""
    return np.random.default_rng([zlib.crc32(kind.encode()), index])


def measure(title: str, make: Maker, files: dict[str, int], causes: dict[str, str]) -> None:
    disr, _ = parse_arguments(title)
    print_heading(title, "The simulator", "Files", "Differ", "True cause named", "Only it",
                  "Only others", "Slowest")
    for kind, count in files.items():
        trials = []
        for index in range(count):
            with tempfile.TemporaryDirectory() as folder:
                arguments = make(disr, kind, pathlib.Path(folder), generator_of(kind, index))
                trials.append(run_compare(disr, arguments))
        print_trials(kind, causes.get(kind), trials)


FILES = (dict.fromkeys([RIGHT, RIGHT_ONCE], RIGHT_FILES) |
         dict.fromkeys([*MISTAKES, *UNKNOWN_MISTAKES], FILES_PER_MISTAKE))
CAUSES = {kind: cause for kind, (cause, _) in MISTAKES.items()}

if __name__ == "__main__":
    measure("compare", make_file, FILES, CAUSES)
