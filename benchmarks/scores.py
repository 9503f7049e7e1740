"""Times scans of 101 δ with k_A k_B from a file against the built-in score, and prints Markdown."""

import csv
import pathlib
import shlex
import tempfile

import numpy as np

from program import ER, SF, Program, duration, parse_arguments, print_heading, print_row, race

SCAN = "--rho 0.3 --delta -5:5:0.1 --threads 1"


def write_products(disr: Program, listing: str, keys: list[str], path: pathlib.Path) -> str:
    """Returns the option that reads them."""
    with path.open("w", newline="") as file:
        table = csv.writer(file)
        table.writerow([*keys, "own"])
        for row in disr.run(listing).rows:
            table.writerow([*(row[key] for key in keys), int(row["k_a"]) * int(row["k_b"])])
    return f"--scores {shlex.quote(str(path))}"


def time_scan(disr: Program, name: str, command: str, scores: str, rounds: int = 20) -> None:
    results = race(disr, {"built-in": f"{command} {SCAN}", "given": f"{command} {SCAN} {scores}"},
                   rounds=rounds)
    usual, given = results["built-in"], results["given"]
    column = "beta_c" if command.startswith("threshold") else "r_inf"
    difference = np.max(np.abs(given.column(column) - usual.column(column)))
    print_row(name, duration(usual.seconds), duration(given.seconds),
              f"{given.seconds / usual.seconds:.2f}", f"{difference:.0e}")


def main() -> None:
    disr, networks = parse_arguments(__doc__)
    print_heading("101 δ, with reading", "Scan", "Built-in", "Given", "Ratio", "Largest difference")
    with tempfile.TemporaryDirectory() as folder:
        path = pathlib.Path(folder, "scores.csv")
        for name, layers in (("ER", ER), ("SF", SF)):
            scores = write_products(disr, f"describe {layers} --classes", ["k_a", "k_b"], path)
            for theory in ("ebcm", "exact"):
                time_scan(disr, f"{name}, β_c of `{theory}`",
                          f"threshold {layers} --theory {theory}", scores)
            time_scan(disr, f"{name}, R(∞) of `ebcm`", f"curve {layers} --beta 0.5", scores)
        large = SF.replace("kmax=100", "kmax=1000")
        scores = write_products(disr, f"describe {large} --classes", ["k_a", "k_b"], path)
        time_scan(disr, "SF with kmax = 1,000, β_c of `ebcm`", f"threshold {large}", scores, 3)
        if networks:
            graph = networks["ff-tw"]
            scores = write_products(disr, f"risk {graph} --beta 0 --no-check", ["user"], path)
            time_scan(disr, "ff-tw by user, β_c of `graph`", f"threshold {graph} --theory graph",
                      scores, 1)


if __name__ == "__main__":
    main()
