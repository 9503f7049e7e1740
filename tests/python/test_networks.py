import pickle
import shutil

import numpy as np
import pandas as pd
import pytest

import disr

pytestmark = pytest.mark.filterwarnings("ignore::disr.Note")

KITE = [(0, 1), (0, 2), (1, 2), (2, 3), (3, 4)]


def degrees(network):
    table = disr.risk(network, beta=0, no_check=True)
    return dict(zip(table["user"], table["k_a"]))


def sparse_matrix(pairs, weight=1):
    sparse = pytest.importorskip("scipy.sparse")
    return sparse.coo_matrix(([weight] * len(pairs), tuple(zip(*pairs))), shape=(5, 5))


@pytest.mark.filterwarnings("ignore:.*loops:disr.ResultWarning")
@pytest.mark.parametrize(
    "make",
    [
        lambda: iter(KITE),
        lambda: np.array(KITE, dtype=">i2"),
        lambda: np.array(KITE).T.copy().T[:, ::-1],
        lambda: pd.DataFrame(KITE, columns=["source", "target"]).assign(when=1.5),
        lambda: pytest.importorskip("networkx").MultiGraph(KITE + KITE),
        lambda: pytest.importorskip("igraph").Graph(KITE),
        lambda: sparse_matrix(KITE) + sparse_matrix(KITE).T,
    ],
)
def test_every_kind_of_graph_gives_the_same_network(make):
    assert degrees(disr.Network.from_graphs(make())) == {0: 2, 1: 2, 2: 3, 3: 2, 4: 1}


def test_labels_come_back_unchanged():
    labels = [(1, 2), "=SUM(A1)", frozenset("a"), 2**70, 1.5, object(), pd.Timestamp(0)]
    network = disr.Network.from_graphs([(labels[0], other) for other in labels[1:]])
    users = disr.risk(network, beta=1, seed_fraction=0.2)["user"]
    assert set(map(id, users)) == set(map(id, labels))
    assert disr.block(network, beta=1, count=1, seed_fraction=0.2)["user"][0] is labels[0]


def test_users_without_links_count():
    graph = pytest.importorskip("networkx").path_graph(3)
    graph.add_node("alone")
    assert disr.Network.from_graphs(graph, [(0, "new")]).labels == (0, 1, 2, "alone", "new")


@pytest.mark.parametrize(
    "make, lost",
    [
        (lambda: pytest.importorskip("networkx").DiGraph(KITE), "directions"),
        (lambda: pytest.importorskip("networkx").Graph([(0, 1, {"weight": 2})]), "weights"),
        (lambda: pytest.importorskip("igraph").Graph(KITE, directed=True), "directions"),
        (lambda: pytest.importorskip("igraph").Graph(KITE, edge_attrs={"weight": [2]}), "weights"),
        (lambda: sparse_matrix(KITE), "directions"),
        (lambda: sparse_matrix([(0, 1), (1, 0)], 3), "weights"),
    ],
)
def test_what_is_dropped_gives_a_warning(make, lost):
    with pytest.warns(disr.ResultWarning, match=f"layer b: {lost} are dropped"):
        disr.Network.from_graphs(KITE, make())


def test_layers_with_different_labels_give_a_warning():
    with pytest.warns(disr.ResultWarning, match="no user has links in both"):
        disr.Network.from_graphs([(1, 2)], [("1", "2")])


def test_a_file_of_layers_is_recognised(examples, program):
    theirs = program("describe --network office.mpx")
    for layers in (None, ("friends", "colleagues")):
        table = disr.describe(disr.Network.read("office.mpx", layers=layers))
        assert table["links_b"][0] == theirs["links_b"][0] > 0


@pytest.mark.filterwarnings("ignore::disr.ResultWarning")
@pytest.mark.parametrize(
    "make",
    [
        lambda: disr.Network.from_layers("table:layer-degrees.txt", {1: 2, 5: 1}, rs=[0, 0.5]),
        lambda: disr.Network.from_layers("poisson:4"),
        lambda: disr.Network.from_degrees([1, 3, 9]),
        lambda: disr.Network.read_degrees("joint-degrees.csv"),
        lambda: disr.Network.read("friends.edges", users=40),
        lambda: disr.Network.from_graphs(KITE, [(0, (1, 2))]),
    ],
)
def test_a_pickled_network_needs_no_files(make, examples, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(".", tmp_path / "copy"))
    network = make()
    monkeypatch.chdir(tmp_path)
    copy = pickle.loads(pickle.dumps(network))
    assert copy.labels == network.labels
    tables = [disr.curve(x, beta=1.5, rho=0.1, delta=2) for x in (network, copy)]
    pd.testing.assert_frame_equal(*tables, rtol=1e-9)


def test_labelled_degrees_pair_by_label():
    a, b = {"x": 1, "y": 2, "z": 5}, {"z": 3, "x": 0, "y": 1}
    for kind in (dict, pd.Series):
        table = disr.describe(disr.Network.from_degrees(kind(a), kind(b)), classes=True)
        assert list(zip(table["k_a"], table["k_b"])) == [(1, 0), (2, 1), (5, 3)]
    with pytest.raises(disr.InputError, match="k_b: its labels differ"):
        disr.Network.from_degrees(a, {"x": 1, "y": 1, "w": 1})


def test_degrees_by_user_are_no_distribution():
    with pytest.warns(disr.ResultWarning, match="from_degrees"):
        disr.Network.from_layers({user: 2 + user % 3 for user in range(100)})


@pytest.mark.filterwarnings("ignore::disr.ResultWarning")
def test_a_mask_is_no_list_of_users_and_a_count_may_be_a_float():
    network = disr.Network.from_graphs(KITE)
    with pytest.raises(disr.InputError, match="mask"):
        disr.curve(network, beta=1, blocked=np.arange(5) > 2)
    assert len(disr.block(network, beta=1, count=2.0)) == 2
