"""Holds the Python package to a release's signatures, results and pickled networks.

Usage: same_python.py record|check FILE, in the release's folder of example files. Record with the
release's package, and check with a later one.
"""

import inspect
import pickle
import sys
import warnings
from typing import Any

import pandas as pd

import disr

# Each package keeps its theory's default tolerance.
TOLERANCE = {"degrees": 2e-6, "links": 2e-4}

Call = tuple[str, str, dict[str, Any]]
WIDER = {"time": ["steps", "continuous"], "forget": 0.1, "layer_ratio": [1, 0.5], "block_by": "sum"}
CALLS: list[Call] = [
    ("layers", "curve", {"beta": [0.2, 0.5], "rho": 0.2, "delta": [0, 2], **WIDER}),
    ("layers", "curve", {"lambda_": 0.3, "seed_fraction": 0.01, "theory": ["ebcm", "exact"]}),
    ("layers", "threshold", {"rho": [0, 0.3], "delta": 5, "method": "dense"}),
    ("layers", "spectrum", {"beta": "0:1:0.5", "gamma": 1}),
    ("degrees", "evolve", {"beta": 1, "times": range(4), "stifling": "same-step"}),
    ("degrees", "plan", {"beta": 1.5, "target": 0.1, "delta": [0, 3]}),
    ("tree", "curve", {"beta": 1, "blocked": ["b"], "seed_fraction": 0.2}),
    ("tree", "risk", {"beta": 1, "seed_fraction": 0.2}),
    ("tree", "block", {"beta": 1, "count": 1, "keep": ["e"], "seed_fraction": 0.2}),
    ("tree", "simulate", {"lambda_": 1, "runs": 3, "seed": 2, "per_run": True}),
]


def make_networks() -> dict[str, disr.Network]:
    return {
        "layers": disr.Network.from_layers("poisson:5", {2: 1, 6: 1}, rs=[0, 0.5]),
        "one layer": disr.Network.from_layers("table:layer-degrees.txt"),
        "degrees": disr.Network.from_degrees([2, 4, 7], [1, 3, 0], weight=[3, 2, 1]),
        "table": disr.Network.read_degrees("joint-degrees.csv"),
        "tree": disr.Network.from_graphs([("a", "b"), ("a", "c"), ("c", "e")], [("a", 4)]),
        "pair": disr.Network.read("friends.edges", "colleagues.csv"),
        "multiplex": disr.Network.read("office.mpx"),
    }


def make_tables(networks: dict[str, disr.Network]) -> dict[str, pd.DataFrame]:
    calls = CALLS + [
        (name, "describe", {"classes": classes}) for name in networks for classes in (False, True)
    ]
    tables = {
        f"{command}({name}, {keywords})": getattr(disr, command)(
            networks[name], quiet=True, **keywords
        )
        for name, command, keywords in calls
    }
    observed = pd.DataFrame({"beta": [1, 1.5], "r_mean": [0.3, 0.9], "se": 0.01})
    tables["compare"] = disr.compare(
        observed, networks["degrees"], seed_fraction=0.01, users=9000, quiet=True
    )
    for name, network in networks.items():
        tables[f"labels of {name}"] = pd.DataFrame({"label": list(network.labels)})
    return tables


def list_signatures() -> dict[str, list[tuple[str, str, str]]]:
    """Each function's parameters: the name, the kind, and for a positional one, the position."""
    members = [*inspect.getmembers(disr), *inspect.getmembers(disr.Network)]
    return {
        name: [
            (one.name, one.kind.name, "" if one.kind == one.KEYWORD_ONLY else str(position))
            for position, one in enumerate(inspect.signature(member).parameters.values())
        ]
        for name, member in members
        if inspect.isroutine(member) and not name.startswith("_")
    }


def check_tables(released: dict[str, pd.DataFrame], tables: dict[str, pd.DataFrame]) -> None:
    """Later releases may add columns at the end, and fill cells that were empty."""
    for call, old in released.items():
        new = tables[call].iloc[:, : len(old.columns)].where(old.notna())
        kept = [column for column in old if column not in ("variability", "z")]
        allowed = TOLERANCE["links" if "(tree" in call else "degrees"]
        pd.testing.assert_frame_equal(new[kept], old[kept], atol=allowed, rtol=0, obj=call)


def main() -> None:
    mode, path = sys.argv[1:]
    warnings.simplefilter("ignore", UserWarning)
    networks = make_networks()
    if mode == "record":
        with open(path, "wb") as output:
            pickle.dump((list_signatures(), networks, make_tables(networks)), output)
        return
    with open(path, "rb") as stored:
        signatures, unpickled, released = pickle.load(stored)
    for name, parameters in signatures.items():
        lost = set(parameters) - set(list_signatures()[name])
        assert not lost, f"{name} has lost {lost}"
    check_tables(released, make_tables(networks))
    check_tables(released, make_tables(unpickled))
    print(f"{len(signatures)} functions, {len(released)} tables and {len(unpickled)} pickled "
          "networks are as released")


if __name__ == "__main__":
    main()
