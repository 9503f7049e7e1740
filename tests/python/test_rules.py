"""Scores of the caller's own in each of their forms, and bans from one layer."""

import warnings

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import disr

LAYERS = disr.Network.from_layers("poisson:3", "powerlaw:alpha=2.5,kmin=1,kmax=20", rs=0.3)
RULE = dict(rho=0.2, delta=[-1, 2, np.inf], quiet=True)
GRID = nx.grid_2d_graph(5, 6)
GRID.add_edges_from(((0, 0), (4, y)) for y in range(6))
GRAPH = disr.Network.from_graphs(GRID, quiet=True)


def thresholds(network, **options):
    return disr.threshold(network, **RULE, **options)["beta_c"].to_numpy()


def test_a_function_or_a_table_of_the_degrees_is_the_built_in_score():
    expected = thresholds(LAYERS, block_by="sum")
    classes = disr.describe(LAYERS, classes=True)[["k_a", "k_b"]].eval("own = k_a + k_b")
    for scores in (np.add, lambda a, b: a + b, classes, classes.set_index(["k_a", "k_b"])["own"]):
        assert thresholds(LAYERS, scores=scores) == pytest.approx(expected, rel=1e-9)


def test_functions_have_names_and_follow_a_list_of_networks():
    rules = {"both": np.multiply, "first": lambda k_a, k_b: k_a}
    given = disr.threshold(LAYERS, scores=rules, kmax_b=[10, 50], **RULE)
    usual = disr.threshold(LAYERS, block_by=["product", "a"], kmax_b=[10, 50], **RULE)
    assert given["block_by"].tolist() == ["both", "first"] * 6
    assert given["beta_c"].tolist() == pytest.approx(usual["beta_c"].tolist(), rel=1e-9)


def test_every_form_by_user_is_the_same():
    expected = thresholds(GRAPH, block_by="a", theory="graph")
    series = pd.Series(dict(GRID.degree), name="degree").iloc[::-1]
    table = pd.DataFrame({"user": list(GRID), "degree": [k for _, k in GRID.degree]})
    forms = (dict(GRID.degree), GRID.degree, series, series.to_frame(), table, {"k": series})
    for scores in forms:
        assert thresholds(GRAPH, scores=scores) == pytest.approx(expected, rel=1e-7)


def test_a_file_and_its_table_are_the_same(tmp_path):
    club = nx.Graph(nx.karate_club_graph().edges)
    table = pd.DataFrame({"core": nx.core_number(club), "near": nx.closeness_centrality(club)})
    table.to_csv(tmp_path / "scores.csv")
    network = disr.Network.from_graphs(club, quiet=True)
    from_file = disr.threshold(network, scores=tmp_path / "scores.csv", **RULE)
    pd.testing.assert_frame_equal(from_file, disr.threshold(network, scores=table, **RULE))
    assert set(from_file["theory"]) == {"graph"}


@pytest.mark.parametrize(
    "network, scores, words",
    [
        (GRAPH, {(0, 1): 1, (2, 2): -1}, r"scores: the score score of \(2, 2\) is -1"),
        (GRAPH, pd.Series([1, np.nan], [(0, 1), (0, 2)], name="x"), r"x of \(0, 2\) is nan"),
        (GRAPH, pd.Series([1, 2], [(0, 1), (0, 1)]), r"\(0, 1\) is listed twice"),
        (GRAPH, {"nobody": 1}, "no user has the label 'nobody'"),
        (GRAPH, {(0, 1): "high"}, "not every value is a number"),
        (GRAPH, pd.Series({(0, 1): 1}, name="sum"), "the name of a built-in score"),
        (GRAPH, [1.0] * 30, "give a function of k_a and k_b, a dict"),
        (LAYERS, {"someone": 1}, "a degree distribution has no users"),
        (LAYERS, lambda k_a, k_b: k_a - k_b, "at k_a = 0, k_b = 1: the score score is -1"),
        (LAYERS, lambda k_a, k_b: k_a[1:], "return one real number for each"),
    ],
)
def test_bad_scores_are_refused(network, scores, words):
    with pytest.raises(disr.InputError, match=words):
        thresholds(network, scores=scores)


def test_row_numbers_are_not_taken_for_users_beside_a_column_of_labels():
    star = disr.Network.from_graphs(nx.wheel_graph(9), quiet=True)
    table = pd.DataFrame({"node": range(8, -1, -1), "k": [3] * 8 + [8]})
    for rows in (table, table.sort_values("node"), table.iloc[3:].set_axis(range(20, 26))):
        with pytest.raises(disr.InputError, match=r"give table.set_index\('node'\)"):
            thresholds(star, scores=rows)
    expected = thresholds(star, block_by="a", theory="graph")
    for scores in (table.set_index("node"), table.rename(columns={"node": "User"})):
        assert thresholds(star, scores=scores) == pytest.approx(expected, rel=1e-7)


def test_a_function_s_own_exception_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        thresholds(LAYERS, scores=lambda k_a, k_b: 1 / 0)


def test_strangers_and_users_without_a_score_are_counted():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        thresholds(GRAPH, scores={(0, 0): 1, (1, 1): 2, (2, 2): 3, "stranger": 4})
    text = " ".join(str(warning.message) for warning in caught)
    assert "skipped 1 of the rows" in text and "90% of the users are not listed" in text


def legend_of(table):
    return [text.get_text() for text in disr.plot(table).get_legend().get_texts()]


def test_a_label_of_several_lines_is_told_of_in_one(tmp_path):
    path = tmp_path / "scores.csv"
    path.write_text('user,own\n0,1\n1,2\n2,3\n"no\nbody",4\n')
    network = disr.Network.from_graphs(nx.complete_graph(3), quiet=True)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        disr.threshold(network, scores=path, rho=0.2, delta=1)
    assert any('no user "no body"' in str(one.message) for one in caught)


def test_pictures_name_the_scores_of_joined_and_simulated_tables():
    some = dict(rho=0.2, delta=2, beta=[0.5, 1], quiet=True)
    first = disr.curve(LAYERS, scores={"wide": np.add}, **some)
    second = disr.curve(LAYERS, scores={"tall": np.maximum, "low": np.minimum}, **some)
    names = " ".join(legend_of(pd.concat([first, second])))
    assert all(f"blocked by {name}" in names for name in ("wide", "tall", "low"))
    both = disr.curve(LAYERS, scores={"x": np.add, "y": np.minimum}, block_by=["y", "sum"],
                      simulate=True, users=200, runs=3, **some)
    assert [row["block_by"] for row in both.attrs["simulated"]] == ["y", "y", "sum", "sum"]
    assert legend_of(both)[:2] == ["blocked by y", "blocked by sum"]


def test_a_banned_source_starts_the_rumor_in_the_other_layer():
    network = disr.Network.from_graphs(nx.path_graph(4), nx.Graph([(0, 3)]), quiet=True)
    table = disr.curve(network, blocked=[0], sources=[0], block_in=["a", "b"], beta=2, quiet=True)
    assert table["r_mean"].tolist() == pytest.approx([1, 1])
    assert disr.plot(table, x="beta") is not None
    with pytest.raises(disr.InputError, match="is blocked beforehand"):
        disr.curve(network, blocked=[0], sources=[0], block_in=["a", "both"], beta=2)


@pytest.mark.parametrize("a, b", [("poisson:10", "poisson:4"), ("sf:alpha=2.3,mean=10", "er:10")])
def test_the_sum_is_close_to_the_best_score_of_the_degrees(a, b):
    def best_for(v_a):
        v_b = 1 - v_a
        return lambda k_a, k_b: v_a**2 * k_a * (k_a - 1) + v_b * k_b * (
            v_b * (k_b - 1) + 2 * v_a * k_a
        )

    rules = {f"v{v:.2f}": best_for(v) for v in np.linspace(0, 1, 51)}
    network = disr.Network.from_layers(a, b)
    for rho in (0.1, 0.5):
        best = disr.threshold(network, scores=rules, rho=rho, delta=np.inf)["beta_c"].max()
        by_sum = disr.threshold(network, block_by="sum", rho=rho, delta=np.inf)["beta_c"][0]
        assert 1 - 1e-4 < best / by_sum < 1.021
