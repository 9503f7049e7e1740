"""Python's many containers are read rightly, or refused."""

from collections import Counter

import numpy as np
import pandas as pd
import pytest

import disr

nx = pytest.importorskip("networkx")
NUMBERED = nx.karate_club_graph()
NAMED = nx.relabel_nodes(NUMBERED, lambda user: f"u{user}")


def blocked_in(graph, users):
    network = disr.Network.from_graphs(graph, weights="none")
    table = disr.risk(network, beta=0.1, blocked=users, no_check=True, quiet=True)
    return set(table["user"][table["p_blocked"] == 1])


def degrees_of(network):
    table = disr.risk(network, beta=0, no_check=True, quiet=True)
    return dict(zip(table["user"], table["k_a"]))


def test_the_users_of_a_series_are_found_in_its_index_or_its_values():
    assert blocked_in(NAMED, pd.Series(dict(NAMED.degree)).nlargest(2)) == {"u33", "u0"}
    assert blocked_in(NUMBERED, pd.Series(nx.degree_centrality(NUMBERED)).nlargest(2)) == {33, 0}
    table = pd.DataFrame({"user": [7, 20, 9], "score": [1, 5, 3]})
    assert blocked_in(NUMBERED, table[table["score"] > 1]["user"]) == {20, 9}
    assert blocked_in(NUMBERED, table.set_index("user")["score"].nlargest(2)) == {20, 9}
    assert blocked_in(NUMBERED, table.set_index("user")) == {7, 20, 9}
    assert blocked_in(NUMBERED, pd.Series([4, 5])) == {4, 5}
    with pytest.warns(disr.ResultWarning, match="give series.index"):
        assert blocked_in(NUMBERED, pd.Series([5, 4])) == {4, 5}
    assert blocked_in(NUMBERED, [0, 1]) == {0, 1}
    assert blocked_in(NUMBERED, NUMBERED.subgraph([3, 8]).nodes) == {3, 8}


@pytest.mark.parametrize(
    "users, words",
    [
        (pd.Series(dict(NUMBERED.degree)).nlargest(3), "its index or its values"),
        (pd.Series(dict(NUMBERED.degree)), "its index or its values"),
        (pd.Series([3, 2, 1], index=[9, 4, 2], name="user"), "its index or its values"),
        ((np.arange(34) > 30).astype(int), "mask"),
        (pd.Series(np.arange(34) > 30, dtype=float), "mask"),
        (NUMBERED.nodes(data=True), "no user has the label"),
    ],
)
@pytest.mark.parametrize("keyword", ["blocked", "sources"])
def test_a_list_with_two_readings_is_refused(keyword, users, words):
    with pytest.raises(disr.InputError, match=words):
        disr.curve(disr.Network.from_graphs(NUMBERED.edges), beta=1, **{keyword: users})


@pytest.mark.parametrize("graph", [NUMBERED, NAMED])
@pytest.mark.parametrize(
    "convert",
    [
        nx.to_pandas_adjacency,
        lambda graph: nx.to_pandas_adjacency(graph).iloc[:, ::-1].rename(columns=str),
        nx.to_dict_of_lists,
        nx.to_dict_of_dicts,
        lambda graph: graph.adj,
        lambda graph: {user: graph.neighbors(user) for user in graph},
        lambda graph: nx.get_edge_attributes(graph, "weight"),
        lambda graph: nx.to_pandas_edgelist(graph).assign(layer="one"),
        lambda graph: nx.to_pandas_edgelist(graph).to_dict("records"),
        lambda graph: nx.to_pandas_edgelist(graph).to_dict("list"),
        lambda graph: nx.to_pandas_edgelist(graph).to_records(),
        lambda graph: [{"from": first, "to": second} for first, second in graph.edges],
        lambda graph: np.ma.array(list(graph.edges)),
    ],
)
def test_every_spelling_of_a_graph_gives_its_degrees(convert, graph):
    network = disr.Network.from_graphs(convert(graph), weights="none")
    assert degrees_of(network) == dict(graph.degree)


@pytest.mark.parametrize("convert", [nx.to_pandas_adjacency, nx.to_dict_of_dicts])
def test_a_matrix_and_a_dict_keep_directions_and_weights(convert):
    chain = nx.DiGraph([("a", "b", {"weight": 0.5}), ("c", "a", {"weight": 1})])
    network = disr.Network.from_graphs(convert(chain), direction="forward", weights="chance")
    table = disr.curve(network, lambda_=1, gamma=1, forget=1, sources=["a"], quiet=True)
    assert table["r_mean"][0] == pytest.approx(1.5 / 3, abs=1e-4)


@pytest.mark.parametrize(
    "graph, words",
    [
        (pd.DataFrame({"source": [1, 2, 3], "target": 4, "Layer": list("xyz")}), "3 layers"),
        (pd.DataFrame({"source": [1, 2], "target": 4, "layer": ["x", None]}), "lacks its layer"),
        (pd.DataFrame({"source": [1, None], "target": 4}), "None or NaN"),
        ({"from": [1, 2], "to": [2, 3]}, "neighbours or columns"),
        ([{"source": 1, "target": 2}, {"source": 3}], "None or NaN"),
        (np.ma.masked_equal([[1, 2], [2, -1]], -1), "masked"),
    ],
)
def test_a_graph_with_two_readings_is_refused(graph, words):
    with pytest.raises(disr.InputError, match=words):
        disr.Network.from_graphs(graph)


def test_degrees_come_from_a_view_and_from_a_counter_of_names():
    ends = Counter(user for link in NAMED.edges for user in link)
    summary = disr.describe(disr.Network.from_degrees(NAMED.degree, ends))
    assert summary.loc[0, ["mean_a", "mean_b", "spearman"]].tolist() == pytest.approx(
        [156 / 34, 156 / 34, 1]
    )
    with pytest.raises(disr.InputError, match="Counter may count"):
        disr.Network.from_degrees(Counter(degree for _, degree in NAMED.degree))
