"""Runs a release's scenarios with its program and with others, and compares columns and values.

Usage: same_results.py INPUTS RELEASED_PROGRAM OTHER_PROGRAM...
"""

import csv
import math
import pathlib
import subprocess
import sys
import tempfile

# Each program keeps the default tolerance of 1e-6.
ABSOLUTE, RELATIVE = 2e-6, 1e-6

# These depend on the network that a seed draws, or magnify an error without bound.
UNCOMPARED = {"variability", "z"}
DRAWN = {"r", "r_mean", "r_mean_se", "r_inf", "r_inf_se", "p_outbreak", "beta_c", "lambda_c",
         "beta_c0", "gain"}

# The changelog lists it: a mean of runs that all took off may differ by more than its own error.
CORRECTED = {("annotated.ini", "compare.csv"): ["row 5, verdict: agrees, not differs"]}

# It lists these too: the graph theory allows for short loops, with seeds counts all runs, and lets
# no loop feed itself through a source. A fit's estimate is that of its line, and its intervals
# are wider.
CORRECTED_COLUMNS = {("annotated.ini", "risk.csv"): {"p_reached", "p_outbreak"},
                     ("annotated.ini", "late.csv"): {"r_inf", "r_mean"},
                     ("annotated.ini", "fit.csv"): {"estimate", "low", "high"}}

Table = list[dict[str, str]]


def run(program: str, scenario: pathlib.Path) -> dict[str, Table]:
    runs = "40" if "\n[fit" in scenario.read_text() else "4"  # an interval needs 40
    fewer_runs = ["--runs", runs] if scenario.stem in ("annotated", "claims", "validation") else []
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([program, "run", scenario, "--output-dir", folder, "--plot", "all.gp",
                        "--quiet", *fewer_runs], check=True, capture_output=True)
        return {path.name: list(csv.DictReader(path.read_text().splitlines()))
                for path in pathlib.Path(folder).glob("*.csv")}


def is_same(old: str, new: str) -> bool:
    try:
        return math.isclose(float(old), float(new), rel_tol=RELATIVE, abs_tol=ABSOLUTE)
    except ValueError:
        return old == new


def differences(old: Table, new: Table, corrected: set[str]) -> list[str]:
    if len(old) != len(new) or list(new[0])[:len(old[0])] != list(old[0]):
        return [f"{len(new)} rows of {list(new[0])}, not {len(old)} of {list(old[0])}"]
    if "p_reached" in corrected:  # which gives the order of the rows
        old, new = (sorted(table, key=lambda row: row["user"]) for table in (old, new))
    skipped = UNCOMPARED | corrected | (DRAWN if "users" in old[0] else set())
    return [f"row {number}, {column}: {row[column]}, not {value}"
            for number, (released, row) in enumerate(zip(old, new), 1)
            for column, value in released.items()
            if column not in skipped and not is_same(value, row[column])]


def main() -> None:
    inputs, released, *others = sys.argv[1:]
    failures = tables = 0
    for scenario in sorted(pathlib.Path(inputs).glob("*.ini")):
        old = run(released, scenario)
        for program in others:
            new = run(program, scenario)
            for name, table in old.items():
                columns = CORRECTED_COLUMNS.get((scenario.name, name), set())
                found = differences(table, new[name], columns) if name in new else ["it is missing"]
                corrected = CORRECTED.get((scenario.name, name), [])
                found = [difference for difference in found if difference not in corrected]
                tables += 1
                failures += bool(found)
                for difference in found[:3]:
                    print(f"{program}, {scenario.name}, {name}: {difference}")
    print(f"{tables - failures} tables are as released, {failures} are not")
    sys.exit(failures > 0 or tables == 0)


if __name__ == "__main__":
    main()
