"""Measures the theories against the simulator, and prints Markdown."""

from collections.abc import Sequence

import numpy as np

from program import ER, SF, Program, listed, parse_arguments, print_heading, print_row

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


def real_networks(disr: Program, networks: dict[str, str]) -> None:
    theories = ("graph", "exact", "ebcm")
    print_heading("Real networks: ε = 0.02, 1,000 runs", "Network", "Top k_A + k_B blocked", "β",
                  "Simulated R(∞)", *(f"`{theory}`" for theory in theories))
    for name, network in networks.items():
        heavy = 0.01 if name == "Higgs" else 0.2
        for rho, beta in ((0, 0.1), (0, 0.5), (heavy, 0.5), (heavy, 1), (2 * heavy, 1)):
            point = (f"{network} --rho {rho} --delta inf --block-by sum --beta {beta} "
                     "--seed-fraction 0.02")
            size = disr.run(f"simulate {point}").column("r_inf")[0]
            predicted = disr.run(f"curve {point} --theory {','.join(theories)}").column("r_inf")
            print_row(name, f"{rho:.0%}", beta, f"{size:.4f}",
                      *(f"{value - size:+.4f}" for value in predicted))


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
    if networks:
        real_networks(disr, networks)
    threshold_window(disr)
    random_networks(disr)


if __name__ == "__main__":
    main()
