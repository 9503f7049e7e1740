"""Measures the theories against the simulator, and prints Markdown."""

import pathlib
import tempfile
from collections.abc import Sequence

import numpy as np

from program import (ER, SF, Program, listed, parse_arguments, print_heading, print_row,
                     write_links)

BLOCKED = "--rho 0.5 --delta 5"
COLUMNS = ("Network", "ρ, δ", "β", "Simulated R(∞)", "`exact`", "`ebcm`", "Simulated p",
           "`exact` p")


def compare(disr: Program, name: str, network: list[str], rho: float, delta: float,
            betas: Sequence[float], protocol: str) -> None:
    points = f"--rho {rho} --delta {delta} --beta {listed(np.array(betas))}"
    simulated = disr.run(f"simulate {points} {protocol}", *network)
    exact = disr.run(f"curve {points} --theory exact", *network)
    ebcm = disr.run(f"curve {points}", *network)
    for i, beta in enumerate(betas):
        size = simulated.column("r_inf")[i]
        print_row(name, f"{rho:g}, {delta:g}", f"{beta:g}",
                  f"{size:.4f} ± {simulated.column('r_inf_se')[i]:.4f}",
                  *(f"{theory.column('r_inf')[i] - size:+.4f}" for theory in (exact, ebcm)),
                  *(f"{source.column('p_outbreak')[i]:.3f}" for source in (simulated, exact)))


def random_networks(disr: Program) -> None:
    print_heading("The paper's networks: 100,000 users, 400 runs", *COLUMNS)
    for name, layers in (("ER", ER), ("SF", SF)):
        for rho, delta in ((0, 0), (0.5, 5), (0.5, -5)):
            threshold = disr.run(f"threshold {layers} --rho {rho} --delta {delta} --theory exact")
            betas = [float(f"{ratio * threshold.column('beta_c')[0]:.2g}") for ratio in (1.5, 3)]
            compare(disr, name, layers.split(), rho, delta, betas, "--users 100000 --runs 400")


def compare_on_links(disr: Program, name: str, network: str, rho: float, beta: float) -> None:
    point = f"{network} --rho {rho} --delta inf --block-by sum --beta {beta} --seed-fraction 0.02"
    simulated = disr.run(f"simulate {point} --per-user").by_user("p_reached")
    errors = [disr.run(f"risk {point} --no-check {option}").by_user("p_reached") - simulated
              for option in ("", "--no-clusters")]
    by_degrees = disr.run(f"curve {point} --theory exact,ebcm").column("r_inf") - simulated.mean()
    print_row(name, f"{rho:.0%}", beta, f"{simulated.mean():.4f}",
              *(f"{error.mean():+.4f}, {np.abs(error).max():.2f}" for error in errors),
              *(f"{error:+.4f}" for error in by_degrees))


def made_networks(folder: pathlib.Path) -> dict[str, str]:
    """A ring of 5,000 users with 6 neighbours and a twentieth of its links moved, and a lattice."""
    random = np.random.default_rng(1)
    ring = np.array([(user, (user + step) % 5000) for user in range(5000) for step in (1, 2, 3)])
    is_moved = random.random(len(ring)) < 0.05
    ring[is_moved, 1] = random.integers(5000, size=is_moved.sum())
    lattice = np.array([(70 * x + y, 70 * ((x + right) % 70) + (y + 1 - right) % 70)
                        for x in range(70) for y in range(70) for right in (0, 1)])
    return {"small world": write_links(folder / "ring.txt", ring),
            "square lattice": write_links(folder / "lattice.txt", lattice)}


def networks_with_loops(disr: Program, networks: dict[str, str]) -> None:
    print_heading("With loops: ε = 0.02, 1,000 runs; the errors of the mean and the worst user",
                  "Network", "Top k_A + k_B blocked", "β", "Simulated mean", "`graph`",
                  "`--no-clusters`", "`exact`", "`ebcm`")
    for name, network in networks.items():
        heavy = 0.01 if name == "Higgs" else 0.2
        for rho, beta in ((0, 0.1), (0, 0.5), (heavy, 0.5), (heavy, 1), (2 * heavy, 1)):
            compare_on_links(disr, name, network, rho, beta)
    with tempfile.TemporaryDirectory() as folder:
        for name, network in made_networks(pathlib.Path(folder)).items():
            for beta in (0.3, 0.5, 0.7):
                compare_on_links(disr, name, network, 0, beta)


def courses(disr: Program, networks: dict[str, str]) -> None:
    print_heading("Courses at ε = 0.01, 300 runs: the largest error in any of 60 steps",
                  "Network", "Top k_A + k_B blocked", "β", "Reached", "Spreaders")
    for name, network in networks.items():
        for rho, beta in ((0, 0.3), (0.01 if name == "Higgs" else 0.2, 1)):
            point = (f"{network} --rho {rho} --delta inf --block-by sum --beta {beta} "
                     "--seed-fraction 0.01 --times 0:60:1")
            theory = disr.run(f"evolve {point} --theory graph")
            simulated = disr.run(f"simulate {point} --runs 300")
            print_row(name, f"{rho:.0%}", beta,
                      *(f"{np.abs(theory.column(share) - simulated.column(share)).max():.4f}"
                        for share in ("reached", "spreader")))


def threshold_window(disr: Program) -> None:
    """The largest difference over four settings, at each distance from the threshold."""
    distances = np.array([-6, -3, -1.5, 0, 1.5, 3, 6])
    print_heading("Simulation less theory near the threshold, by ln(β/β_c) N^(1/3)",
                  "N", "Average", *(f"{distance:g}" for distance in distances))
    for users in (1000, 10000, 100000):
        differences: dict[str, list[object]] = {"r_mean": [], "r_inf": []}
        for setting in (ER, SF, f"{ER} {BLOCKED}", f"{SF} {BLOCKED}"):
            beta_c = disr.run(f"threshold {setting} --theory exact").column("beta_c")[0]
            points = f"{setting} --beta {listed(beta_c * np.exp(distances / np.cbrt(users)))}"
            theory = disr.run(f"curve {points} --theory exact")
            simulated = disr.run(f"simulate {points} --users {users} --runs 1000")
            for name, found in differences.items():
                found.append(np.nan_to_num(simulated.column(name)) - theory.column(name))
        for name, label in (("r_mean", "all runs"), ("r_inf", "outbreaks")):
            largest = np.abs(np.array(differences[name])).max(axis=0)
            print_row(f"{users:,}", label, *(f"{value:.3f}" for value in largest))


def main() -> None:
    disr, networks = parse_arguments(__doc__)
    networks_with_loops(disr, networks)
    courses(disr, networks)
    threshold_window(disr)
    random_networks(disr)


if __name__ == "__main__":
    main()
