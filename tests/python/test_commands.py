"""Each function gives the program's columns and numbers."""

import warnings

import numpy as np
import pandas as pd
import pytest

import disr

pytestmark = pytest.mark.filterwarnings("ignore::disr.Note", "ignore::disr.ResultWarning")

SOURCES = {
    "layers": (
        "-a poisson:4 -b regular:3 --rs 0.5",
        lambda: disr.Network.from_layers("poisson:4", "regular:3", rs=0.5),
    ),
    "one": ("-a poisson:4", lambda: disr.Network.from_layers("poisson:4")),
    "degrees": (
        "--degrees joint-degrees.csv",
        lambda: disr.Network.read_degrees("joint-degrees.csv"),
    ),
    "graph": (
        "--edges-a friends.edges --edges-b colleagues.csv",
        lambda: disr.Network.read("friends.edges", "colleagues.csv"),
    ),
}
CASES = [
    ("curve", "layers", dict(rho=[0, 0.2], delta=5)),
    ("curve", "one", dict(lambda_=[0.2, 0.4], gamma=[0.5, 1], forget=0.1, rho=0.1, delta=2)),
    ("curve", "graph", dict(beta=[0.5, 1], theory=["exact", "graph"])),
    ("threshold", "degrees", dict(rho=[0, 0.5, 1], delta=[-np.inf, 2], block_by=["sum", "a"])),
    ("spectrum", "layers", dict(theory=["ebcm", "exact"])),
    ("evolve", "graph", dict(beta=0.8, theory="graph")),
    ("describe", "graph", {}),
    ("describe", "layers", {}),
    ("describe", "degrees", dict(classes=True, rho=0.2, delta=1)),
    ("plan", "layers", dict(beta=0.6, delta=[0, 5], target=0.1)),
    ("risk", "graph", dict(beta=1, seed_fraction=0.1)),
    ("block", "graph", dict(beta=1, count=3)),
    ("simulate", "layers", dict(beta=[0.5, 1], users=300, runs=20, seed=2**63 + 1)),
    ("simulate", "graph", dict(beta=1, runs=5, per_run=True, time="continuous")),
]


def typed(options):
    words = []
    for name, value in options.items():
        words.append("--" + name.rstrip("_").replace("_", "-"))
        if value is not True:
            words.append(",".join(map(str, value)) if isinstance(value, list) else str(value))
    return " ".join(words)


def assert_same(ours, theirs):
    assert list(ours) == list(theirs) and len(ours) == len(theirs) > 0
    for name in ours:
        if pd.api.types.is_numeric_dtype(ours[name]):
            np.testing.assert_allclose(ours[name], theirs[name], rtol=1e-11, err_msg=name)
        else:
            assert ours[name].tolist() == theirs[name].fillna("").astype(str).tolist()


@pytest.mark.parametrize("command, source, options", CASES)
def test_the_program_agrees(command, source, options, examples, program):
    arguments, make = SOURCES[source]
    ours = getattr(disr, command)(make(), **options)
    assert_same(ours, program(f"{command} {arguments} {typed(options)}"))


def test_compare_agrees_for_a_path_and_a_table(tmp_path, program):
    network = disr.Network.from_layers("poisson:4")
    runs = disr.simulate(network, beta=[0.8, 1.2], runs=200, per_run=True, stifling="same-step")
    runs.to_csv(tmp_path / "runs.csv", index=False)
    theirs = program(f"compare {tmp_path / 'runs.csv'} -a poisson:4")
    assert_same(disr.compare(tmp_path / "runs.csv", network), theirs)
    with pytest.warns(disr.ResultWarning, match='^the table differs.*stifling="same-step"'):
        table = disr.compare(runs, network)
    assert_same(table, theirs)
    assert table.attrs["disagrees"] and "stifling" in table["causes"][0]


def test_chosen_users_can_be_blocked(examples, program, tmp_path):
    arguments, make = SOURCES["graph"]
    chosen = disr.block(make(), beta=1, count=2)
    chosen.to_csv(tmp_path / "chosen.csv", index=False)
    theirs = program(f"curve {arguments} --beta 1 --blocked {tmp_path / 'chosen.csv'}")
    assert_same(disr.curve(make(), beta=1, blocked=chosen), theirs)
    assert_same(disr.curve(make(), beta=1, blocked=chosen["user"]), theirs)
    assert disr.curve(make(), beta=1, blocked=[])["rho"][0] == 0
    others = disr.block(make(), beta=1, count=2, keep=chosen)
    assert not set(others["user"]) & set(chosen["user"])
    assert disr.block(make(), beta=1, count=0).empty


def test_any_sequence_is_a_list():
    network = disr.Network.from_layers("poisson:4")
    wanted = disr.curve(network, beta=[0, 1, 2])
    for beta in (
        range(3),
        iter([0, 1, 2]),
        np.arange(0, 3, 0.5)[::2],
        pd.Series([0, 1, 2]),
        "0:2:1",
    ):
        assert disr.curve(network, beta=beta).equals(wanted)


def test_notes_point_at_the_caller_and_can_be_silenced():
    network = disr.Network.from_layers("poisson:4")
    with pytest.warns(disr.Note, match="^delta has no effect at rho = 0") as caught:
        disr.threshold(network, delta=5)
    assert caught[0].filename == __file__
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        disr.threshold(network, delta=5, quiet=True)


@pytest.mark.parametrize("command, source, options", [c for c in CASES if c[2]])
def test_every_table_has_a_picture(command, source, options, examples):
    pyplot = pytest.importorskip("matplotlib.pyplot")
    axes = disr.plot(getattr(disr, command)(SOURCES[source][1](), **options))
    assert axes.has_data() and axes.get_xlabel()
    pyplot.close(axes.figure)


def test_two_fine_sweeps_make_a_map():
    pytest.importorskip("matplotlib")
    network = disr.Network.from_layers("poisson:4")
    axes = disr.plot(disr.threshold(network, rho="0:0.9:0.02", delta="-5:5:0.5"))
    assert (axes.get_xlabel(), axes.get_ylabel(), len(axes.lines)) == ("ρ", "δ", 0)


def test_seed_fractions_are_swept_and_label_a_plot():
    network = disr.Network.from_layers("poisson:5")
    table = disr.curve(network, beta=0, seed_fraction=[0.1, 0.2, 0.3])
    assert table["r_inf"].tolist() == pytest.approx(table["seed_fraction"].tolist())
    assert disr.plot(table).get_xlabel() == "ε"
    assert disr.plot(disr.threshold(network, gamma=[0.5, 1])).get_ylabel() == "$β_c$"


def test_the_figures_of_blocks_note_are_in_attrs():
    tree = disr.Network.from_graphs([("hub", "a"), ("hub", "b"), ("hub", "c"), ("c", "d")])
    (total,) = disr.block(tree, lambda_=1, sources=["a"], count=1, quiet=True).attrs["summary"]
    names = ["count", "r_before", "r_mean", "r_neighbours", "r_simulated", "r_simulated_se"]
    assert [total[name] for name in names] == pytest.approx([1, 1, 0.2, 0.2, 0.2, 0], abs=1e-4)
    assert total["r_top_sum"] is None
