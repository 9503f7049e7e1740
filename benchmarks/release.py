"""Times disr against its releases, side by side on one thread, and prints Markdown."""

import os

import numpy as np

from program import ER, SF, Program, Result, duration, parse_arguments, print_heading, print_row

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
DELTAS = "--delta -5:5:0.1"
MAPS = {
    "δ and r_s": f"curve {SF} --rho 0.5 {DELTAS} --rs -1:1:0.02 --beta 0.4",
    "δ and ρ": f"curve {SF} --rho 0:0.8:0.008 {DELTAS} --beta 0.4",
    "δ and β": f"curve {SF} --rho 0.5 {DELTAS} --beta 0:1:0.01",
    "δ and ρ, thresholds of `exact`": f"threshold {SF} --theory exact --rho 0.01:0.8:0.01 {DELTAS}",
    "δ and γ, `exact`":
        f"curve {SF} --theory exact --rho 0.3 --beta 0.6 {DELTAS} --gamma 0.1:0.9:0.01",
}
MAP_OF_NETWORKS = f"curve -a poisson:5:15:0.1 -b same --rho 0.5 {DELTAS} --beta 0.4"
GRAPH_WORK = (("Higgs", "curve --beta 0.02:1.9:0.02 --seed-fraction 0.01"),
              ("ff-tw", "curve --beta 0.02:2:0.02"),
              ("Higgs", "curve --beta 0.001:0.096:0.001"),
              ("ff-tw", "threshold --rho 0.1,0.3 --delta -5:5:0.5"))
SLOWEST_POINTS = "curve --beta 1.98,2 --seed-fraction 0.0001 --theory graph"
ROUNDS, ENOUGH_SECONDS = 15, 10
GRAPH_ROUNDS = 5


def time_in_turn(*runs: tuple[Program, str]) -> tuple[list[float], list[Result]]:
    """The median time of each, and its last result."""
    rounds = [[one.run(command) for one, command in runs] for _ in range(GRAPH_ROUNDS)]
    return list(np.median([[run.seconds for run in turn] for turn in rounds], axis=0)), rounds[-1]


def time_maps(disr: Program, networks: dict[str, str]) -> None:
    """Differences are relative in β_c. Version 1.2 takes no list in a layer's formula."""
    old = Program(os.environ["DISR_RELEASE_1_2"])
    print_heading("Maps against version 1.2", "Map over", "1.2", "Now", "Speed", "Two threads",
                  "Largest difference")
    for label, command in MAPS.items():
        (before, now, shared), (was, result, on_two) = time_in_turn(
            (old, f"{command} --threads 1"), (disr, f"{command} --threads 1"),
            (disr, f"{command} --threads 2"))
        if result.rows != on_two.rows:
            raise SystemExit(f"two threads change the map over {label}")
        difference = (result.column("beta_c") / was.column("beta_c") - 1
                      if command.startswith("threshold")
                      else result.column("r_inf") - was.column("r_inf"))
        print_row(label, duration(before), duration(now), f"{before / now:.1f}×",
                  f"{now / shared:.2f}×", f"{np.max(np.abs(difference)):.0e}")
    (now, shared), _ = time_in_turn((disr, f"{MAP_OF_NETWORKS} --threads 1"),
                                    (disr, f"{MAP_OF_NETWORKS} --threads 2"))
    print_row("δ and a Poisson mean", "", duration(now), "", f"{now / shared:.2f}×", "")
    if networks:
        command = f"block {networks['Higgs']} --beta 0.5 --count 1164 --threads 1"
        (before, now), results = time_in_turn((old, command), (disr, command))
        print_heading("1,164 users of Higgs to block", "Version", "Time", "Speed", "`r_mean`")
        for name, seconds, result in zip(("1.2", "Now"), (before, now), results):
            print_row(name, duration(seconds), f"{before / seconds:.1f}×",
                      f"{result.column('r_mean')[-1]:.5f}")


def time_graph_theory(disr: Program, networks: dict[str, str]) -> None:
    """Version 1.1 takes minutes for the last row, and so sits it out."""
    old = Program(os.environ["DISR_RELEASE_1_1"])
    print_heading("The graph theory against version 1.1", "Network", "Work", "1.1", "Now", "Speed",
                  "In single rounds", "Two threads")
    for name, work in GRAPH_WORK:
        command = f"{work} {networks[name]} --theory graph --threads"
        seconds = np.array([[one.run(f"{command} {threads}").seconds
                             for one, threads in ((old, 1), (disr, 1), (disr, 2))]
                            for _ in range(GRAPH_ROUNDS)])
        before, now, shared = np.median(seconds, axis=0)
        ratios = seconds[:, 0] / seconds[:, 1]
        print_row(name, f"`{work}`", duration(before), duration(now), f"{before / now:.1f}×",
                  f"{ratios.min():.1f} to {ratios.max():.1f}", f"{now / shared:.2f}×")
    now = disr.run(f"{SLOWEST_POINTS} {networks['Higgs']} --threads 1").seconds
    print_row("Higgs", f"`{SLOWEST_POINTS}`", "", duration(now), "", "", "")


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
