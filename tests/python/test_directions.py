"""Directions, weights, sources and late blocking, from every kind of graph and list."""

import pickle

import numpy as np
import pandas as pd
import pytest

import disr

pytestmark = pytest.mark.filterwarnings("ignore")

ARCS = [(0, 1, 0.5), (1, 2, 0.25), (3, 1, 1.0)]
CASCADE = {"lambda_": 0.8, "forget": 1, "tolerance": 1e-8}


def from_networkx():
    graph = pytest.importorskip("networkx").DiGraph()
    graph.add_weighted_edges_from(ARCS)
    return graph


def from_igraph():
    return pytest.importorskip("igraph").Graph(
        [arc[:2] for arc in ARCS], directed=True, edge_attrs={"weight": [arc[2] for arc in ARCS]}
    )


def from_matrix():
    rows, columns, weights = zip(*ARCS)
    return pytest.importorskip("scipy.sparse").coo_matrix((weights, (rows, columns)), (4, 4))


def from_table():
    return pd.DataFrame(ARCS, columns=["source", "target", "weight"])


def reached(network, sources, **options):
    table = disr.risk(network, sources=sources, **CASCADE, **options)
    return table.sort_values("user")["p_reached"].tolist()


@pytest.mark.parametrize("make", [from_networkx, from_igraph, from_matrix, from_table])
@pytest.mark.parametrize(
    "direction, weights, source, wanted",
    [
        ("forward", "chance", 0, [1, 0.4, 0.08, 0]),
        ("backward", "chance", 2, [0.08, 0.2, 1, 0.16]),
        ("both", "chance", 0, [1, 0.4, 0.08, 0.32]),
        ("forward", "none", 0, [1, 0.8, 0.64, 0]),
        ("forward", "in-degree", 0, [1, 0.4, 0.32, 0]),
        ("forward", "count", 1, [0, 1, 1 - 0.2**0.25, 0]),
    ],
)
def test_every_kind_of_graph_and_its_pickle(make, direction, weights, source, wanted):
    network = disr.Network.from_graphs(make(), direction=direction, weights=weights)
    assert reached(network, [source]) == pytest.approx(wanted, abs=1e-5)
    assert reached(pickle.loads(pickle.dumps(network)), [source]) == pytest.approx(wanted, abs=1e-5)


def test_an_undirected_graph_serves_both_ways():
    network = disr.Network.from_graphs(from_networkx().to_undirected(), direction="forward")
    assert reached(network, [2]) == pytest.approx([0.64, 0.8, 1, 0.64], abs=1e-5)


def test_each_layer_has_its_own_direction():
    network = disr.Network.from_graphs([(0, 1)], [(2, 1)], direction=("forward", "backward"))
    assert reached(network, [0]) == pytest.approx([1, 0.8, 0.64], abs=1e-5)


def test_directions_select_the_graph_theory():
    network = disr.Network.from_graphs(from_table(), direction="forward")
    assert disr.threshold(network)[["theory", "beta_c"]].values.tolist() == [["graph", np.inf]]
    with pytest.raises(disr.InputError, match="sees only degrees, and so no directions"):
        disr.curve(network, theory="exact")


@pytest.mark.parametrize("weight", [-1, np.nan, None, "heavy", np.inf])
def test_a_bad_weight_names_its_link(weight):
    table = pd.DataFrame([("a", "b", 1), ("b", "c", weight)], columns=from_table().columns)
    with pytest.raises(disr.InputError, match="layer a: the link from 'b' to 'c'"):
        disr.Network.from_graphs(table, weights="count")


def test_a_file_agrees_with_the_program(examples, program):
    network = disr.Network.read("friends.csv", direction="forward", weights="count")
    table = disr.curve(network, beta=1, sources="sources.txt", blocked=["Dev"], block_at=9)
    wanted = program(
        "curve --edges-a friends.csv --direction forward --weights count --beta 1 "
        "--sources sources.txt"
    )
    assert table["r_mean"][0] == pytest.approx(wanted["r_mean"][0], abs=1e-3)


def test_a_saved_list_is_taken_as_a_path_or_a_table(tmp_path):
    (tmp_path / "links").write_text("10 11\n11 12\n")
    path = tmp_path / "chosen.csv"
    pd.DataFrame({"rank": [1], "user": [12]}).to_csv(path, index=False)
    pairs = disr.Network.from_graphs([(10, 11), (11, 12)])
    for network in (pairs, disr.Network.read(tmp_path / "links")):
        for saved in (path, str(path), pd.read_csv(path)):
            assert reached(network, [10], blocked=saved) == pytest.approx([1, 0.8, 0], abs=1e-5)
            assert reached(network, saved) == pytest.approx([0.64, 0.8, 1], abs=1e-5)


@pytest.mark.parametrize(
    "options, message",
    [
        ({"sources": []}, "sources: the list is empty"),
        ({"sources": ["x"]}, "sources: no user has the label 'x'"),
        ({"sources": "a"}, r"as in \['a'\]"),
        ({"sources": ["a"], "seed_fraction": 0.1}, "sources= names the first spreaders"),
        ({"sources": ["b"], "blocked": ["b"]}, "sources: 'b' is blocked beforehand"),
        ({"block_at": 2}, "no effect without blocked="),
    ],
)
def test_mistakes_are_named(options, message):
    with pytest.raises(disr.InputError, match=message):
        disr.curve(disr.Network.from_graphs([("a", "b")]), beta=1, **options)


@pytest.mark.parametrize("step, wanted", [(1, [1, 0.8, 0]), (2, [1, 0.8, 0.64])])
def test_each_user_is_simulated_as_risk_predicts(step, wanted):
    network = disr.Network.from_graphs([(0, 1), (1, 2)])
    late = {"blocked": [1], "block_at": step}
    table = disr.simulate(
        network, lambda_=0.8, forget=1, sources=[0], per_user=True, runs=4000, **late
    )
    assert reached(network, [0], **late) == pytest.approx(wanted, abs=1e-5)
    assert table["user"].tolist() == [0, 1, 2]
    assert (abs(table["p_reached"] - wanted) <= 4 * table["p_reached_se"]).all()
    assert table["p_reached_se"][1] == pytest.approx((0.16 / 4000) ** 0.5, rel=0.1)
