"""The SIR epidemic through percolation, against the rumor with a vanishing γ."""

from program import ER, SF, Program, duration, parse_arguments, print_heading, print_row, race

RATES = "--no-interpolate --no-check --forget 0.25 --lambda 0.02:0.2"


def time_job(disr: Program, name: str, job: str) -> None:
    commands = {gamma: f"{job} --threads 1 --gamma {gamma}" for gamma in ("1e-8", "0")}
    results = race(disr, commands, rounds=5)
    slow, fast = (result.seconds / len(result.rows) for result in results.values())
    print_row(name, duration(slow), duration(fast), f"{slow / fast:.1f}")


def main() -> None:
    disr, networks = parse_arguments(__doc__)
    print_heading("One point of SIR, on one thread", "Point", "γ = 1e-8", "γ = 0", "Times faster")
    for name, layers in (("ER", ER), ("SF", SF)):
        time_job(disr, f"{name}, from one seed", f"curve {layers} {RATES}:0.00005")
        time_job(disr, f"{name}, from 1% seeds",
                 f"curve {layers} {RATES}:0.00005 --seed-fraction 0.01")
        time_job(disr, f"{name}, in continuous time",
                 f"curve {layers} {RATES}:0.0005 --time continuous")
        time_job(disr, f"{name}, threshold",
                 f"threshold {layers} --no-interpolate --forget 0.1:0.5:0.0005")
    for name, network in networks.items():
        graph = f"{network} --theory graph"
        time_job(disr, f"{name}, from one seed", f"curve {graph} {RATES}:0.02")
        time_job(disr, f"{name}, from 1% seeds",
                 f"curve {graph} {RATES}:0.02 --seed-fraction 0.01")
        time_job(disr, f"{name}, threshold", f"threshold {graph} --forget 0.1:0.5:0.1")


if __name__ == "__main__":
    main()
