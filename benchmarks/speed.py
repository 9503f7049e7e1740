"""Times disr against a NumPy and SciPy solver, with the error of each, and prints Markdown."""

import contextlib
import itertools
import os
import subprocess
import time
from collections.abc import Callable

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # before NumPy loads; threads only slow these small sums

import numpy as np  # noqa: E402

import baseline  # noqa: E402
from baseline import Array  # noqa: E402
from program import (ER, ROUNDS, SF, Program, duration, listed, parse_arguments,  # noqa: E402
                     print_heading, print_row, race)

GAMMA, RHO, DELTA = 0.2, 0.5, 5
BLOCKING = f"--rho {RHO} --delta {DELTA}"
MODEL = f"--gamma {GAMMA} {BLOCKING}"
LIBRARIES = ("openblas", "archive", "xml2", "gsl", "sundials_cvode", "gomp", "jansson", "z")


def error(values: Array, reference: Array) -> str:
    return f"{np.max(np.abs(values - reference)):.1e}"


def span(disr: Program, setting: str, count: int) -> Array:
    """From 1.05 to 5 times the setting's own threshold."""
    beta_c = float(disr.run(f"threshold {setting}").column("beta_c")[0])
    return np.linspace(1.05 * beta_c, 5 * beta_c, count)


def network_of(disr: Program, layers: str) -> baseline.Network:
    classes = disr.run(f"describe {layers} --classes")
    return baseline.Network(np.stack([classes.column(name) for name in ("k_a", "k_b", "p")], 1))


class SharedOut:
    """Times `solve` on the points 0 to count - 1, a share of them in each round."""

    def __init__(self, solve: Callable[[int], float], count: int) -> None:
        self.solve = solve
        self.values = np.empty(count)
        self.seconds = 0.0

    def __call__(self, turn: int) -> None:
        started = time.perf_counter()
        for i in range(turn, len(self.values), ROUNDS):
            self.values[i] = self.solve(i)
        self.seconds += time.perf_counter() - started


def kernel_variants(disr: Program) -> dict[str, str]:
    """The instruction sets that this processor has."""
    variants = {}
    for name in ("portable", "avx2", "avx512"):
        with contextlib.suppress(subprocess.CalledProcessError):
            disr.run(f"threshold {ER} --kernels {name}")
            variants[f"one thread, `--kernels {name}`"] = f"--threads 1 --kernels {name}"
    return variants


def time_points(disr: Program, name: str, layers: str) -> None:
    variants = {
        **kernel_variants(disr),
        f"{os.cpu_count()} threads": f"--threads {os.cpu_count()}",
        "one thread, `--no-compress`": "--threads 1 --no-compress",
    }
    betas, reference, commands, theory_of = {}, {}, {}, {}
    for theory in ("ebcm", "exact"):
        setting = f"{layers} {MODEL} --theory {theory}"
        betas[theory] = span(disr, setting, 400)
        curve = f"curve {setting} --beta {listed(betas[theory])} --no-interpolate"
        reference[theory] = disr.run(f"{curve} --no-compress --tolerance 1e-10").column("r_inf")
        for variant, options in variants.items():
            commands[f"`{theory}`, {variant}"] = f"{curve} {options}"
            theory_of[f"`{theory}`, {variant}"] = theory

    solver = baseline.Solver(network_of(disr, layers), GAMMA, RHO, DELTA)
    probes = [0, 10, 40, 100, 200, 300, 399]
    method = solver.fastest_method(betas["ebcm"][probes], reference["ebcm"][probes], 1e-6)
    scipy = SharedOut(lambda i: solver.final_size(betas["ebcm"][i], method), 400)
    results = race(disr, commands, scipy)

    print_heading(f"{name}: single points", "Solver", "Time a point", "Speed", "Largest error")
    print_row(f"SciPy `{method.name}`, rtol {method.rtol:g}", duration(scipy.seconds / 400), "1×",
              error(scipy.values, reference["ebcm"]))
    for label, result in results.items():
        print_row(label, duration(result.seconds / 400), f"{scipy.seconds / result.seconds:,.0f}×",
                  error(result.column("r_inf"), reference[theory_of[label]]))
    runs = disr.run(f"simulate {layers} {MODEL} --beta {betas['exact'][200]} --threads 1")
    print_row("1,000 simulated runs of 10,000 users, one β", duration(runs.seconds),
              f"{scipy.seconds / 400 / runs.seconds:.2g}×",
              error(runs.column("r_inf"), reference["exact"][200]))


def time_curve(disr: Program, name: str, layers: str) -> None:
    """Both interpolate, from nodes that are solved to a quarter of the tolerance."""
    betas = span(disr, f"{layers} {MODEL}", 400)
    curve = f"curve {layers} {MODEL} --beta {listed(betas)}"
    reference = disr.run(f"{curve} --no-interpolate --tolerance 1e-10").column("r_inf")
    solver = baseline.Solver(network_of(disr, layers), GAMMA, RHO, DELTA, tail=3e-8)
    probes = [0, 10, 40, 100, 200, 300, 399]
    method = solver.fastest_method(betas[probes], reference[probes], 2.5e-7)
    started = time.perf_counter()
    sizes = solver.curve(betas, method, 1e-6)
    seconds = time.perf_counter() - started
    result = race(disr, {"": f"{curve} --threads 1"})[""]
    print_row(name, duration(seconds), duration(result.seconds), f"{seconds / result.seconds:.0f}×",
              error(sizes, reference), error(result.column("r_inf"), reference))


def time_map(disr: Program) -> None:
    """The baseline interpolates each curve along β, with a method that suits the middle one.
    It takes every tenth δ, and its time is scaled up to all of them."""
    gamma, deltas, betas = 0.5, np.linspace(-5, 5, 11), np.linspace(0, 1, 101)
    command = f"curve {SF} --gamma {gamma} --rho {RHO} --delta -5:5:0.1 --beta 0:1:0.01"
    reference = disr.run(f"{command} --no-interpolate --tolerance 1e-8").column("r_inf")
    curves = reference.reshape(101, len(betas))[::10]
    network = network_of(disr, SF)
    probes = [12, 30, 100]
    method = baseline.Solver(network, gamma, RHO, deltas[5], tail=3e-8).fastest_method(
        betas[probes], curves[5, probes], 2.5e-7)
    sizes = np.zeros((len(deltas), len(betas)))
    started = time.perf_counter()
    for row, delta in zip(sizes, deltas):
        solver = baseline.Solver(network, gamma, RHO, delta, tail=3e-8)
        row[betas > solver.beta_c] = solver.curve(betas[betas > solver.beta_c], method, 1e-6)
    seconds = (time.perf_counter() - started) * 101 / len(deltas)
    result = race(disr, {"": f"{command} --threads 1"}, rounds=5)[""]
    print_heading("SF: R(∞) for 101 δ × 101 β", "Solver", "Time", "Speed", "Largest error")
    print_row(f"SciPy `{method.name}`", duration(seconds), "1×", error(sizes, curves))
    print_row("disr", duration(result.seconds), f"{seconds / result.seconds:.0f}×",
              error(result.column("r_inf"), reference))


def time_thresholds(disr: Program) -> None:
    scan = f"threshold {SF} --gamma {GAMMA} --delta -5:5:0.1 --rho 0.01:0.5:0.01"
    rows = disr.run(scan)
    rho, delta = rows.column("rho"), rows.column("delta")
    network = network_of(disr, SF)
    numpy = SharedOut(lambda i: network.threshold(GAMMA, rho[i], delta[i]), len(rho))
    results = race(disr, {"one thread": f"{scan} --threads 1", "all threads": scan}, numpy)

    print_heading("SF: β_c for 101 δ × 50 ρ", "Solver", "Time", "Speed", "Relative difference")
    print_row("NumPy, 2 × 2 form", duration(numpy.seconds), "1×", "")
    for label, result in results.items():
        print_row(f"disr, {label}", duration(result.seconds),
                  f"{numpy.seconds / result.seconds:.0f}×",
                  error(result.column("beta_c") / numpy.values, np.ones(1)))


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


def time_scaling(disr: Program) -> None:
    def curve_up_to(kmax: int) -> str:
        layers = SF.replace("kmax=100", f"kmax={kmax}")
        return f"{curve_command(disr, f'{layers} {MODEL}', 200)} --threads 1"

    quick = {
        "Start-up (`--version`)": "--version",
        "200 points, SF with kmax = 100": curve_up_to(100),
        "200 points, SF with kmax = 1,000": curve_up_to(1000),
    }
    slow = {
        "200 points, SF with kmax = 10,000": curve_up_to(10000),
        "100,000 points, ER": f"curve {ER} {MODEL} --beta 0.00001:1:0.00001 --threads 1",
    }
    raced = race(disr, quick)
    print_heading("Growth with the work, on one thread", "Work", "Time", "Peak memory")
    for label, command in (quick | slow).items():
        once = disr.run_with_memory(command)
        print_row(label, duration(raced.get(label, once).seconds), f"{once.megabytes:.0f} MB")


def time_libraries(disr: Program) -> None:
    """What each adds to the start of an empty program, with the libraries that it needs itself."""
    loaded = subprocess.run(["ldd", disr.path], check=True, capture_output=True, text=True).stdout
    paths = {"": ""} | {name: path for name in LIBRARIES for path in loaded.split()
                        if f"/lib{name}.so" in path}
    seconds: dict[str, list[float]] = {name: [] for name in paths}
    for _, name in itertools.product(range(10 * ROUNDS), paths):
        started = time.perf_counter()
        subprocess.run(["true"], check=True, env={**os.environ, "LD_PRELOAD": paths[name]})
        seconds[name].append(time.perf_counter() - started)
    empty = float(np.median(seconds.pop("")))
    print_heading("Loading each library", *seconds)
    print_row(*(f"{(np.median(times) - empty) * 1e3:.1f} ms" for times in seconds.values()))


def time_small_gamma(disr: Program) -> None:
    print_heading("One point against γ, on one thread", "γ", "ER, `ebcm`", "ER, `exact`",
                  "SF, `ebcm`", "SF, `exact`")
    for gamma in ("0.5", "0.2", "0.01", "1e-4", "1e-8", "1 --time continuous"):
        cells = []
        for layers, theory in itertools.product((ER, SF), ("ebcm", "exact")):
            if theory == "ebcm" and "continuous" in gamma:
                cells.append("")
                continue
            setting = f"{layers} {BLOCKING} --theory {theory} --gamma {gamma}"
            curve = curve_command(disr, setting, 200)
            cells.append(duration(disr.run(f"{curve} --no-interpolate --threads 1").seconds / 200))
        print_row(f"`{gamma}`", *cells)


def time_hubs(disr: Program, higgs: str) -> None:
    print_heading("One point of `exact` on Higgs at β = 0.5, with reading", "Options", "Time")
    for options in ("--gamma 0.5", "--gamma 1e-3", "--gamma 1e-4",
                    "--time continuous --tolerance 1e-5"):
        point = disr.run(f"curve {higgs} --theory exact --beta 0.5 --threads 1 {options}")
        print_row(f"`{options}`", duration(point.seconds))


def main() -> None:
    disr, networks = parse_arguments(__doc__)
    time_points(disr, "ER", ER)
    time_points(disr, "SF", SF)
    print_heading("Whole curves of 400 values of β, on one thread", "Network", "SciPy", "disr",
                  "Speed", "SciPy's error", "disr's error")
    time_curve(disr, "ER", ER)
    time_curve(disr, "SF", SF)
    time_map(disr)
    time_thresholds(disr)
    time_dense(disr)
    time_scaling(disr)
    time_libraries(disr)
    time_small_gamma(disr)
    if networks:
        time_hubs(disr, networks["Higgs"])


if __name__ == "__main__":
    main()
