"""Finds how long simulation needs to be as accurate as the graph theory, and prints Markdown."""

import numpy as np

from program import (Program, Result, duration, listed, parse_arguments, print_heading, print_row,
                     race)

SEEDS = "--seed-fraction 0.01"
RUNS = 400
ROUNDS = 5


def repeat(disr: Program, command: str) -> Result:
    return race(disr, {"": command}, rounds=ROUNDS)[""]


def print_times(work: str, theory: float, error: float, scatter: float, per_run: float,
                reading: float) -> None:
    """`scatter` is one run's standard deviation, so n runs are off by scatter/√n."""
    runs = max(1, int(np.ceil((scatter / error) ** 2)))
    print_row(work, duration(theory), f"{error:.1g}", f"{runs:,}",
              duration(reading + runs * per_run))


def compare_means(disr: Program, work: str, setting: str, reading: float) -> None:
    theory = repeat(disr, f"curve {setting} --theory graph --no-check --threads 1")
    simulated = disr.run(f"simulate {setting} --runs {RUNS} --threads 1")
    error = np.sqrt(np.mean((theory.column("r_mean") - simulated.column("r_mean")) ** 2))
    noise = np.sqrt(np.mean(simulated.column("r_mean_se") ** 2))
    print_times(work, theory.seconds, max(error, noise), noise * np.sqrt(RUNS),
                (simulated.seconds - reading) / RUNS, reading)


def compare_users(disr: Program, work: str, setting: str, reading: float) -> None:
    """The errors are root mean squares over the users, less the simulation's own noise."""
    theory = repeat(disr, f"risk {setting} --no-check --threads 1")
    simulated = disr.run(f"simulate {setting} --per-user --runs {5 * RUNS} --threads 1")
    noise = np.mean(simulated.column("p_reached_se") ** 2)
    squares = np.mean((theory.by_user("p_reached") - simulated.by_user("p_reached")) ** 2)
    print_times(work, theory.seconds, np.sqrt(max(squares - noise, noise / 10)),
                np.sqrt(noise * 5 * RUNS), (simulated.seconds - reading) / (5 * RUNS), reading)


def compare_thresholds(disr: Program, networks: dict[str, str]) -> None:
    print_heading("The threshold", "Network", "`graph`", "Time",
                  "Peak of the variability, from 1,000 runs at each β", "Time")
    # The default list lies around the threshold of the degrees, which is far below these peaks.
    search = f"simulate --variability-peak --beta {listed(0.002 * 1.25 ** np.arange(18))}"
    for name, network in networks.items():
        theory, peak = (disr.run(f"{command} {network} --threads 1")
                        for command in ("threshold --theory graph", search))
        print_row(name, f"{theory.column('beta_c')[0]:.3g}", duration(theory.seconds),
                  f"{peak.column('beta_c')[0]:.4f} ± {peak.column('beta_c_se')[0]:.4f}",
                  duration(peak.seconds))


def main() -> None:
    disr, networks = parse_arguments(__doc__)
    networks.pop("Copenhagen", None)
    print_heading("As accurate as `graph`, at ε = 0.01 and with reading", "Work", "`graph`",
                  "Its error", "Runs that match it", "Their time")
    for name, network in networks.items():
        reading = repeat(disr, f"simulate {network} {SEEDS} --beta 0 --runs 1 --threads 1").seconds
        compare_means(disr, f"{name}, the mean at β = 0.5", f"{network} {SEEDS} --beta 0.5",
                      reading)
        compare_means(disr, f"{name}, 5 values of β up to 1",
                      f"{network} {SEEDS} --beta 0.2:1:0.2", reading)
        compare_users(disr, f"{name}, each user at β = 0.5", f"{network} {SEEDS} --beta 0.5",
                      reading)
    compare_thresholds(disr, networks)


if __name__ == "__main__":
    main()
