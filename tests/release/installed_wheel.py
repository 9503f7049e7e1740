"""Uses an installed wheel as a newcomer would, and checks what it holds and what it loads."""

import importlib.metadata
import io
import os
import pathlib
import re
import subprocess
import sys

import pandas as pd

import disr

PROJECT = pathlib.Path(__file__).resolve().parents[2]
BUNDLE = pathlib.Path(disr.__file__).resolve().parent.parent / "disr.libs"
RUNS = PROJECT / "inputs" / "simulations" / "per-run.csv"
LAYERS = ["-a", "poisson:10", "-b", "poisson:10"]

# The symbols show which library serves a call, whatever else of its name is loaded.
SYMBOLS = {"CVode": "sundials_cvode", "gsl_sf_lnchoose": "gsl", "LAPACKE_dgeev_work": "openblas"}
OF_EVERY_LINUX = re.compile(r"(ld-linux|lib(c|m|dl|rt|pthread|z|gcc_s)\.so)")


def check_main_jobs() -> None:
    """Python and the program give the same rows, with values that are known from elsewhere."""
    network = disr.Network.from_layers("poisson:10", "poisson:10")
    curve = disr.curve(network, beta=0.1026)
    threshold = disr.threshold(network, method="dense", quiet=True)
    verdicts = disr.compare(RUNS, network, rho=0.5, delta=5, users=40000, quiet=True)
    assert abs(curve["r_inf"][0] - 0.26577) < 1e-5
    assert abs(threshold["beta_c"][0] - 1 / (20 - 1 + 0.5)) < 1e-8
    assert "agrees" in set(verdicts["verdict"]) and not verdicts.attrs["disagrees"]
    for table, column, words in (
        (curve, "r_inf", ["curve", "--beta", "0.1026"]),
        (threshold, "beta_c", ["threshold", "--method", "dense"]),
        (verdicts, "z", ["compare", str(RUNS), "--rho", "0.5", "--delta", "5", "--users", "40000"]),
    ):
        rows = subprocess.check_output(["disr", *words, *LAYERS, "--quiet"], text=True)
        pd.testing.assert_series_equal(pd.read_csv(io.StringIO(rows))[column], table[column])


def check_libraries(command: list[str], user: str) -> None:
    """The dynamic loader lists the library to which it binds each symbol of `user`."""
    environment = {**os.environ, "LD_DEBUG": "bindings", "LD_BIND_NOW": "1"}
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
    bindings = re.findall(r"binding file (\S+) \[0\] to (\S+) \[0\]: \w+ symbol `(\w+)'",
                          done.stderr)
    providers = {symbol: pathlib.Path(to) for file, to, symbol in bindings
                 if file.endswith(user) and to != file}
    for symbol, name in SYMBOLS.items():
        assert providers[symbol].name.startswith(f"lib{name}"), (symbol, providers[symbol])
    for symbol, library in providers.items():
        is_bundled = library.resolve().parent == BUNDLE
        assert is_bundled or OF_EVERY_LINUX.match(library.name), (symbol, library)


def check_contents(address: str) -> None:
    wheel = importlib.metadata.distribution("disr")
    assert "Tag: py3-none-manylinux" in str(wheel.read_text("WHEEL"))
    assert wheel.read_text("licenses/LICENSE") == (PROJECT / "LICENSE").read_text()
    owners = dict(re.findall(r"(?m)^(lib\S+): (\S+)", str(wheel.read_text("licenses/BUNDLED.txt"))))
    licensed = {file.parts[2] for file in wheel.files or [] if file.parts[1] == "licenses"}
    assert set(owners) == set(os.listdir(BUNDLE)) and set(owners.values()) <= licensed

    links = re.findall(r"\]\(([^)#]+)", wheel.metadata["Description"])
    assert len(links) > 20
    for link in links:
        found = re.fullmatch(re.escape(address) + r"/(?:blob|raw)/\w+/(.+)", link)
        assert found and (PROJECT / found[1]).exists(), link


if __name__ == "__main__":
    check_main_jobs()
    check_libraries([sys.executable, "-c", "import disr"], "/libdisr.so")
    check_libraries(["disr", "--version"], "/disr")
    check_contents(sys.argv[1])
    print(f"The wheel works under Python {sys.version.split()[0]}.")
