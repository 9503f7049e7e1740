"""Times disr against its releases, side by side on one thread, and prints Markdown."""

import os

import numpy as np

from program import ER, SF, Program, Result, duration, parse_arguments, print_heading, print_row
from scans import GRAPH_WORK, MAPS, largest_difference, time_in_turn

MODEL = "--gamma 0.2 --rho 0.5 --delta 5"
WORK = {
    "ER, 2,000 values of β": (f"curve {ER} {MODEL} --beta 0.0005:1:0.0005", "r_inf"),
    "SF, `exact`, 11 ρ × 400 β": (
        f"curve {SF} --theory exact --gamma 0.2 --delta 5 --rho 0:0.5:0.05 --beta 0.0025:1:0.0025",
        "r_inf"),
    "ER, one β at each of 250 ρ": (
        f"curve {ER} --gamma 0.2 --delta 5 --rho 0:0.498:0.002 --beta 0.3", "r_inf"),
    "SF, thresholds for 101 δ × 99 ρ": (
        f"threshold {SF} --gamma 0.2 --delta -5:5:0.1 --rho 0.01:0.99:0.01", "lambda_c"),
    "SF with kmax = 10,000, one point": (
        f"curve {SF.replace('kmax=100', 'kmax=10000')} {MODEL} --beta 1", "r_inf"),
    **{f"{name}, `exact`, γ = {gamma}, 20 values of β": (
        f"curve {layers} --theory exact --gamma {gamma} --rho 0.5 --delta 5 --beta 0.1:2:0.1",
        "r_inf") for name, layers in (("ER", ER), ("SF", SF)) for gamma in ("0.01", "1e-4")},
}
ROUNDS, ENOUGH_SECONDS = 15, 10


def time_maps(disr: Program, networks: dict[str, str]) -> None:
    old = Program(os.environ["DISR_RELEASE_1_2"])
    print_heading("Maps against version 1.2", "Map over", "1.2", "Now", "Speed",
                  "Largest difference")
    for label, command in MAPS.items():
        (before, now), (was, result) = time_in_turn((old, f"{command} --threads 1"),
                                                    (disr, f"{command} --threads 1"))
        print_row(label, duration(before), duration(now), f"{before / now:.1f}×",
                  largest_difference(result, was))
    if networks:
        command = f"block {networks['Higgs']} --beta 0.5 --count 1164 --threads 1"
        (before, now), results = time_in_turn((old, command), (disr, command))
        print_heading("1,164 users of Higgs to block", "Version", "Time", "Speed", "`r_mean`")
        for name, seconds, result in zip(("1.2", "Now"), (before, now), results):
            print_row(name, duration(seconds), f"{before / seconds:.1f}×",
                      f"{result.column('r_mean')[-1]:.5f}")


def time_graph_theory(disr: Program, networks: dict[str, str]) -> None:
    old = Program(os.environ["DISR_RELEASE_1_1"])
    print_heading("The graph theory against version 1.1", "Network", "Work", "1.1", "Now", "Speed")
    for name, work in GRAPH_WORK:
        command = f"{work} {networks[name]} --theory graph --threads 1"
        (before, now), _ = time_in_turn((old, command), (disr, command))
        print_row(name, f"`{work}`", duration(before), duration(now), f"{before / now:.1f}×")


def time_degree_theories(disr: Program) -> None:
    programs = Program(os.environ["DISR_RELEASE_1_0"]), disr
    print_heading("Against version 1.0", "Work", "1.0", "Now", "Speed", "Largest difference")
    for label, (command, column) in WORK.items():
        runs: list[list[Result]] = []
        while len(runs) < ROUNDS and sum(pair[0].seconds for pair in runs) < ENOUGH_SECONDS:
            runs.append([one.run(f"{command} --threads 1") for one in programs])
        old, new = np.median([[run.seconds for run in pair] for pair in runs], axis=0)
        before, now = (np.nan_to_num(run.column(column), posinf=-1) for run in runs[0])
        print_row(label, duration(old), duration(new), f"{old / new:.1f}×",
                  f"{np.max(np.abs(now - before)):.0e}")
    hubs = disr.run("curve -a powerlaw:alpha=2.5,kmin=2,kmax=1e6 -b poisson:5 --theory exact "
                    "--threads 1")
    print_row(f"kmax = 1e6, `exact`, {len(hubs.rows)} values of β", "", duration(hubs.seconds),
              "", "")


def main() -> None:
    disr, networks = parse_arguments(__doc__)
    time_degree_theories(disr)
    time_maps(disr, networks)
    if networks:
        time_graph_theory(disr, networks)


if __name__ == "__main__":
    main()
