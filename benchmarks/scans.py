"""Times maps, and whole curves of the graph theory, on one thread and two, and prints Markdown."""

import numpy as np

from program import SF, Program, Result, duration, parse_arguments, print_heading, print_row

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
SLOWEST_POINTS = "curve --beta 1.98,2 --seed-fraction 0.0001"
ROUNDS = 5


def time_in_turn(*runs: tuple[Program, str]) -> tuple[list[float], list[Result]]:
    """The median time of each, and its last result."""
    rounds = [[one.run(command) for one, command in runs] for _ in range(ROUNDS)]
    return list(np.median([[run.seconds for run in turn] for turn in rounds], axis=0)), rounds[-1]


def time_threads(disr: Program, command: str) -> tuple[float, str, Result]:
    """The time on one thread, the speed of two, and the result."""
    (alone, shared), (result, on_two) = time_in_turn((disr, f"{command} --threads 1"),
                                                     (disr, f"{command} --threads 2"))
    if result.rows != on_two.rows:
        raise SystemExit(f"two threads change the result of {command}")
    return alone, f"{alone / shared:.2f}×", result


def largest_difference(result: Result, reference: Result) -> str:
    if "beta_c" in result.rows[0]:
        ratios = result.column("beta_c") / reference.column("beta_c")
        return f"{np.max(np.abs(ratios - 1)):.0e}, relative"
    return f"{np.max(np.abs(result.column('r_inf') - reference.column('r_inf'))):.0e}"


def main() -> None:
    disr, networks = parse_arguments(__doc__)
    print_heading("Maps", "Map over", "Time", "With `--no-interpolate`", "Speed of two threads",
                  "Largest difference")
    for label, command in {**MAPS, "δ and a Poisson mean": MAP_OF_NETWORKS}.items():
        seconds, speed, result = time_threads(disr, command)
        solved = disr.run(f"{command} --threads 1 --no-interpolate")
        print_row(label, duration(seconds), duration(solved.seconds), speed,
                  largest_difference(result, solved))
    if networks:
        print_heading("The graph theory", "Network", "Work", "Time", "Speed of two threads")
        for name, work in (*GRAPH_WORK, ("Higgs", SLOWEST_POINTS)):
            seconds, speed, _ = time_threads(disr, f"{work} {networks[name]} --theory graph")
            print_row(name, f"`{work}`", duration(seconds), speed)


if __name__ == "__main__":
    main()
