"""Times disr against a NumPy and SciPy solver, with the error of each, and prints Markdown."""

import argparse
import os
import time

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # before NumPy loads; threads only slow these small sums

import numpy as np  # noqa: E402

import baseline  # noqa: E402
from baseline import Array  # noqa: E402
from program import ER, SF, Program, Result, listed, print_heading, print_row  # noqa: E402

GAMMA, RHO, DELTA = 0.2, 0.5, 5
BLOCKING = f"--rho {RHO} --delta {DELTA}"
MODEL = f"--gamma {GAMMA} {BLOCKING}"
REPEATS = 15


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 1 else f"{seconds * 1e3:.3g} ms"


def error(values: Array, reference: Array) -> str:
    return f"{np.max(np.abs(values - reference)):.0e}"


def span(disr: Program, setting: str, count: int) -> Array:
    """From 1.05 to 5 times the setting's own threshold."""
    beta_c = float(disr.run(f"threshold {setting}").column("beta_c")[0])
    return np.linspace(1.05 * beta_c, 5 * beta_c, count)


def network_of(disr: Program, layers: str) -> baseline.Network:
    classes = disr.run(f"describe {layers} --classes")
    return baseline.Network(np.stack([classes.column(name) for name in ("k_a", "k_b", "p")], 1))


def time_baseline(network: baseline.Network, betas: Array, reference: Array, stride: int) -> float:
    solver = baseline.Solver(network, GAMMA, RHO, DELTA)
    probes = [0, 10, 40, 100, 200, 300, 399]
    method = solver.fastest_method(betas[probes], reference[probes], 1e-6)
    started = time.perf_counter()
    sizes = np.array([solver.final_size(beta, method) for beta in betas[stride // 2::stride]])
    seconds = (time.perf_counter() - started) / len(sizes)
    print_row(f"SciPy `{method.name}`, rtol {method.rtol:g}", duration(seconds), "1×",
              error(sizes, reference[stride // 2::stride]))
    return seconds


def time_curves(disr: Program, name: str, layers: str, stride: int) -> None:
    print_heading(f"{name}: 400 values of β", "Solver", "Time a point", "Speed", "Largest error")
    seconds = np.nan
    for theory in ("ebcm", "exact"):
        setting = f"{layers} {MODEL} --theory {theory}"
        betas = span(disr, setting, 400)
        curve = f"curve {setting} --beta {listed(betas)}"
        reference = disr.run(f"{curve} --no-compress --tolerance 1e-10").column("r_inf")
        if theory == "ebcm":
            seconds = time_baseline(network_of(disr, layers), betas, reference, stride)
        for label, options, repeats in (
            ("one thread", "--threads 1", REPEATS),
            (f"{os.cpu_count()} threads", f"--threads {os.cpu_count()}", REPEATS),
            ("one thread, portable kernels", "--threads 1 --kernels portable", 3),
            ("one thread, `--no-compress`", "--threads 1 --no-compress", 1),
        ):
            result = disr.run(f"{curve} {options}", repeats=repeats)
            each = result.seconds / len(betas)
            print_row(f"`{theory}`, {label}", duration(each), f"{seconds / each:,.0f}×",
                      error(result.column("r_inf"), reference))
    middle = len(betas) // 2
    runs = disr.run(f"simulate {layers} {MODEL} --beta {betas[middle]} --runs 1000 --threads 1")
    print_row("1,000 simulated runs of 10,000 users, one β", duration(runs.seconds),
              f"{seconds / runs.seconds:.2g}×", error(runs.column("r_inf"), reference[middle]))


def time_thresholds(disr: Program) -> None:
    print_heading("SF: β_c for 101 δ × 50 ρ", "Solver", "Time", "Speed", "Relative difference")
    scan = f"threshold {SF} --gamma {GAMMA} --delta -5:5:0.1 --rho 0.01:0.5:0.01"
    result = disr.run(f"{scan} --threads 1", repeats=5)
    network = network_of(disr, SF)
    pairs = list(zip(result.column("rho"), result.column("delta")))
    started = time.perf_counter()
    reference = np.array([network.threshold(GAMMA, rho, delta) for rho, delta in pairs])
    seconds = time.perf_counter() - started
    print_row("NumPy, 2 × 2 form", duration(seconds), "1×", "")
    for label, run in (("one thread", result), ("all threads", disr.run(scan, repeats=5))):
        print_row(f"disr, {label}", duration(run.seconds), f"{seconds / run.seconds:.0f}×",
                  error(run.column("beta_c") / reference, np.ones(1)))


def time_dense(disr: Program) -> None:
    print_heading("One β_c by the paper's route", "Jacobian", "Time", "Relative difference")
    smaller = SF.replace("kmax=100", "kmax=20")
    for label, layers, options in (("SF, compressed", SF, ""),
                                   ("SF cut at kmax = 20, every class", smaller, "--no-compress")):
        dense = disr.run(f"threshold {layers} {MODEL} --method dense {options} --threads 1")
        reduced = disr.run(f"threshold {layers} {MODEL}")
        print_row(label, duration(dense.seconds),
                  error(dense.column("beta_c") / reduced.column("beta_c"), np.ones(1)))


def curve_command(disr: Program, setting: str, count: int) -> str:
    return f"curve {setting} --beta {listed(span(disr, setting, count))}"


def report(label: str, result: Result) -> None:
    print_row(label, duration(result.seconds), f"{result.megabytes:.0f} MB")


def time_scaling(disr: Program) -> None:
    print_heading("Growth with the work, on one thread", "Work", "Time", "Peak memory")
    commands = {"Start-up (`--version`)": ("--version", REPEATS)}
    for kmax in (100, 1000, 10000):
        layers = SF.replace("kmax=100", f"kmax={kmax}")
        commands[f"200 points, SF with kmax = {kmax:,}"] = (
            curve_command(disr, f"{layers} {MODEL}", 200), REPEATS if kmax < 10000 else 1)
    commands["100,000 points, ER"] = (f"curve {ER} {MODEL} --beta 0.00001:1:0.00001", 1)
    for label, (command, repeats) in commands.items():
        result = disr.run_with_memory(f"{command} --threads 1")
        if repeats > 1:
            result.seconds = disr.run(f"{command} --threads 1", repeats=repeats).seconds
        report(label, result)


def time_small_gamma(disr: Program) -> None:
    print_heading("ER: 50 points against γ, on one thread", "γ", "`ebcm`", "`exact`")
    for gamma in (0.5, 0.1, 0.01, 1e-4, 1e-8):
        settings = [f"{ER} {BLOCKING} --gamma {gamma} --theory {t}" for t in ("ebcm", "exact")]
        commands = [f"{curve_command(disr, setting, 50)} --threads 1" for setting in settings]
        print_row(f"{gamma:g}", *(duration(disr.run(command).seconds) for command in commands))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="the path of disr")
    parser.add_argument("--stride", type=int, default=1,
                        help="time SciPy on only one in so many of the values of β")
    arguments = parser.parse_args()
    disr = Program(arguments.program)
    time_curves(disr, "ER", ER, arguments.stride)
    time_curves(disr, "SF", SF, arguments.stride)
    time_thresholds(disr)
    time_dense(disr)
    time_scaling(disr)
    time_small_gamma(disr)


if __name__ == "__main__":
    main()
