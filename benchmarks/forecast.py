"""Measures `disr fit` on real cascades: its forecast beside a Bass curve's, and its time."""

import pathlib
import shlex
import tempfile

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares

from program import (BY_RETWEETS, EXAMPLES, RETWEETS, Program, duration, parse_arguments,
                     print_heading, print_row)

USERS = 10000
DISTRIBUTION = f"-a powerlaw:alpha=2.5,mean=10 --users {USERS}"
HOURS = 48


def read_counts(path: pathlib.Path) -> NDArray[np.float64]:
    counts: NDArray[np.float64] = np.loadtxt(path, delimiter=",", skiprows=1)[:HOURS, 1]
    return counts


def bass_counts(logarithms: NDArray[np.float64]) -> NDArray[np.float64]:
    """Bass (1969), with market m, innovation p and imitation q."""
    m, p, q = np.exp(logarithms)
    fading = np.exp(-(p + q) * np.arange(HOURS + 1))
    return np.diff(m * (1 - fading) / (1 + q / p * fading))


def bass_forecast(counts: NDArray[np.float64]) -> NDArray[np.float64]:
    """By least squares on the scale that disr uses, and among as many users."""
    def residuals(logarithms: NDArray[np.float64]) -> NDArray[np.float64]:
        line = bass_counts(logarithms)[:len(counts)]
        differences: NDArray[np.float64] = np.sqrt(line + 3 / 8) - np.sqrt(counts + 3 / 8)
        return differences

    bounds = np.log([1, 1e-6, 1e-6]), np.log([USERS, 10, 10])
    fits = [least_squares(residuals, np.log([1.5 * counts.sum(), p, q]), bounds=bounds)
            for p in (0.01, 0.3) for q in (0.05, 1)]
    return bass_counts(min(fits, key=lambda fit: float(fit.cost)).x)


def score_forecasts(disr: Program, paths: list[pathlib.Path], known: int,
                    scratch: pathlib.Path) -> list[str]:
    errors, inside, misfits = [], [], 0
    for counts in map(read_counts, paths):
        scratch.write_text("t,new\n" + "".join(f"{t},{counts[t]:.0f}\n" for t in range(known)))
        result = disr.run(f"fit {DISTRIBUTION} --forecast --times 0:{HOURS - 1}:1", str(scratch))
        lines = result.column("new"), bass_forecast(counts[:known])
        errors.append([abs((counts[:known].sum() + line[known:].sum()) / counts.sum() - 1)
                       for line in lines])
        holds = (result.column("new_low") <= counts) & (counts <= result.column("new_high"))
        inside += holds[known:].tolist()
        misfits += "misfit" in result.rows[0]["status"]
    return [*(f"{error:.1%}" for error in np.median(errors, axis=0)),
            f"{np.mean(inside):.0%} of {len(inside)}", f"{misfits} of {len(paths)}"]


def time_fits(disr: Program, name: str, network: str, paths: list[pathlib.Path]) -> None:
    results = [disr.run(f"fit {network}", str(path)) for path in paths]
    seconds = [result.seconds for result in results]
    print_row(name, len(paths), sum("misfit" in result.rows[0]["status"] for result in results),
              duration(float(np.median(seconds))), duration(max(seconds)))


def time_own_runs(disr: Program, folder: pathlib.Path) -> None:
    network = f"{RETWEETS} --sources {shlex.quote(str(EXAMPLES / 'known-accounts.txt'))}"
    paths = [folder / f"run-{seed}.csv" for seed in range(1, 21)]
    for seed, path in enumerate(paths, 1):
        disr.run(f"simulate {network} --beta 0.3 --times 0:30:1 --per-run --runs 1 --seed {seed}",
                 "-o", str(path))
    time_fits(disr, "retweets.csv, disr's own runs", network, paths)


def main() -> None:
    disr, real = parse_arguments(__doc__)
    paths = sorted(pathlib.Path(*shlex.split(disr.data), "cascades").glob("*.csv")) if real else []
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        if paths:
            print_heading("forecast", "Hours known", "Error of disr", "Error of a Bass curve",
                          "Later hours inside the band", "Misfits")
            for known in 6, 24:
                print_row(known, *score_forecasts(disr, paths, known, folder / "start.csv"))
        print_heading("time of a fit", "Network", "Courses", "Misfits", "Median", "Slowest")
        time_own_runs(disr, folder)
    if paths:
        time_fits(disr, "a power law", DISTRIBUTION, paths)
        time_fits(disr, "ff-tw", real["ff-tw"], paths)
        time_fits(disr, "Higgs, directed and weighted", f"{real['Higgs']} {BY_RETWEETS}", paths)


if __name__ == "__main__":
    main()
