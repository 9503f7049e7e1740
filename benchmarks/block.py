"""Times the choice of users to block on one thread, simulates it, and prints Markdown."""

import pathlib
import shlex
import tempfile

from program import (DIRECTED_NETWORKS, Program, duration, parse_arguments, print_heading,
                     print_row)

BUDGETS = (("Copenhagen", 166, 0.2, 0), ("ff-tw", 641, 0.5, 0), ("ff-tw", 1281, 0.5, 0),
           ("Higgs", 1164, 0.5, 0), ("ff-tw", 200, 0.15, 4))
CHANCES = {"1/in-degree": ("--lambda 1 --weights in-degree", 40000), "0.1": ("--lambda 0.1", 4000)}


def from_random_seeds(disr: Program, networks: dict[str, str], chosen: str) -> None:
    print_heading("From random seeds: the mean of 500 runs", "Network", "Blocked", "β", "ε",
                  "From step", "Nobody blocked", "`disr block`", "Predicted", "Time")
    for name, count, beta, step in BUDGETS:
        seeds = 0.005 if step > 0 else 0.01
        setting = f"{networks[name]} --beta {beta} --seed-fraction {seeds}"
        blocking = f"{setting} --block-at {step}"
        search = disr.run(f"block {blocking} --count {count} --threads 1 --no-check -o", chosen)
        means = [disr.run(f"simulate {setting} --runs 500"),
                 disr.run(f"simulate {blocking} --runs 500 --blocked", chosen),
                 disr.run(f"curve {blocking} --no-check --blocked", chosen)]
        print_row(name, f"{count:,}", beta, seeds, step,
                  *(f"{one.column('r_mean')[0]:.4f}" for one in means), duration(search.seconds))


def from_sources(disr: Program, sources: pathlib.Path, chosen: str) -> None:
    print_heading("Independent cascades from ten sources: the mean users reached in simulation",
                  "Network", "Chance", "Blocked", "`disr block`", "Time")
    for name, network in DIRECTED_NETWORKS.items():
        listed = shlex.quote(str(sources / f"{name.lower()}.txt"))
        for chance, (options, runs) in CHANCES.items():
            setting = f"{network.format(disr.data)} --forget 1 {options} --sources {listed}"
            for count in (20, 100):
                search = disr.run(f"block {setting} --count {count} --threads 1 -o", chosen)
                result = disr.run(f"simulate {setting} --runs {runs} --blocked", chosen)
                mean, error = (result.column(column)[0] * result.column("users")[0]
                               for column in ("r_mean", "r_mean_se"))
                print_row(name, chance, count, f"{mean:,.1f} ± {error:.1f}",
                          duration(search.seconds))


def main() -> None:
    """The lists of sources lie in the folder `sources`, beside that of the data."""
    disr, networks = parse_arguments(__doc__)
    if not networks:
        return
    with tempfile.TemporaryDirectory() as folder:
        chosen = str(pathlib.Path(folder) / "chosen.csv")
        from_sources(disr, pathlib.Path(shlex.split(disr.data)[0]).parent / "sources", chosen)
        from_random_seeds(disr, networks, chosen)


if __name__ == "__main__":
    main()
