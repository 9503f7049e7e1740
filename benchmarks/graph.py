"""Times the graph theory and the choice of blockers on one thread, and prints Markdown."""

import pathlib
import tempfile

import numpy as np

from program import Program, duration, parse_arguments, print_heading, print_row, race

POINT = "--beta 0.5 --seed-fraction 0.01 --threads 1"
BUDGETS = (("Copenhagen", 166, 0.2), ("ff-tw", 641, 0.5), ("ff-tw", 1281, 0.5),
           ("Higgs", 1164, 0.5))


def time_points(disr: Program, networks: dict[str, str]) -> None:
    print_heading("One point at β = 0.5, ε = 0.01, with reading",
                  "Network", "`graph`", "30 simulated runs")
    for name, network in networks.items():
        results = race(disr, {"graph": f"curve {network} {POINT} --theory graph",
                              "runs": f"simulate {network} {POINT} --runs 30"})
        print_row(name, *(duration(result.seconds) for result in results.values()))


def time_growth(disr: Program, folder: pathlib.Path) -> None:
    print_heading("The same point on random graphs of mean degree 10",
                  "Links", "Time", "Peak memory")
    path = folder / "links.txt"
    for links in (10**5, 10**6, 10**7):
        ends = np.random.default_rng(1).integers(links // 5, size=(links, 2))
        with path.open("w") as file:
            for block in np.array_split(ends, 100):
                file.write("".join(f"{u} {v}\n" for u, v in block.tolist()))
        result = disr.run_with_memory(f"curve {POINT} --theory graph --edges-a", str(path))
        print_row(f"{links:,}", duration(result.seconds), f"{result.megabytes:,.0f} MB")


def time_blocking(disr: Program, networks: dict[str, str], folder: pathlib.Path) -> None:
    print_heading("Whom to block: simulated R(∞) at ε = 0.01, from 2,000 runs", "Network",
                  "Blocked", "β", "Top k_A k_B", "Top k_A + k_B", "`disr block`", "Predicted",
                  "Time")
    chosen = str(folder / "chosen.csv")
    for name, count, beta in BUDGETS:
        setting = f"{networks[name]} --beta {beta} --seed-fraction 0.01"
        search = disr.run(f"block {setting} --count {count} --threads 1 -o", chosen)
        rho = count / disr.run(f"describe {networks[name]}").column("users")[0]
        runs = f"simulate {setting} --runs 2000"
        sizes = [*disr.run(f"{runs} --rho {rho} --delta inf --block-by product,sum")
                 .column("r_inf"), *disr.run(f"{runs} --blocked", chosen).column("r_inf"),
                 *disr.run(f"curve {setting} --blocked", chosen).column("r_inf")]
        print_row(name, f"{count:,}", beta, *(f"{size:.4f}" for size in sizes),
                  duration(search.seconds))


def main() -> None:
    disr, networks = parse_arguments(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        if networks:
            time_points(disr, networks)
            time_blocking(disr, networks, pathlib.Path(folder))
        time_growth(disr, pathlib.Path(folder))


if __name__ == "__main__":
    main()
