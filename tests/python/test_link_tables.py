"""A DataFrame of links gives what the same table gives as a file."""

import io

import pandas as pd
import pytest

import disr

pytestmark = pytest.mark.filterwarnings("ignore")

CASCADE = {"lambda_": 0.5, "forget": 1, "tolerance": 1e-8}
GEPHI = "Source,Target,Type,Id,Weight\na,b,Undirected,0,1\nc,b,Directed,1,2\nb,d,Mutual,2,1\n"
LAYERED = "from,to,layer,count\nb,a,2,1\nb,c,1,2\nc,d,2,1\ne,d,1,1\n"


def results(network, source):
    table = disr.risk(network, sources=[source], **CASCADE)
    table.index = [str(user).removesuffix(".0") for user in table["user"]]
    return table[["k_a", "k_b", "p_reached"]].sort_index()


@pytest.mark.parametrize("weights", ["none", "count"])
@pytest.mark.parametrize("direction", ["both", "forward", "backward,forward"])
@pytest.mark.parametrize("dtype", [None, str, "category"])
@pytest.mark.parametrize(
    "text",
    [
        GEPHI,
        LAYERED,
        "Source,Target,Type,Layer\na,b,undirected,x\nc,b,directed,y\nb,d,,y\nd,e,directed,x\n",
        "target,source\na,b\nb,c\nd,b\n",
        "time,recipient,sender,value\n1,a,b,2\n2,b,c,1\n3,d,b,3\n",
        "user1,user2,relation\na,b,work\nb,c,home\nc,d,work\n",
        "node1,layer1,node2,layer2\na,x,b,x\nb,x,e,y\nb,y,c,y\n",
        "source,target,weight\n1,2,1\n2,3,2\n4,,\n",
        "source,target\n1,2\n2,3\n3,b\n",
    ],
)
def test_a_frame_agrees_with_its_file(tmp_path, text, dtype, direction, weights):
    (tmp_path / "links.csv").write_text(text)
    options = {"direction": direction, "weights": weights}
    filed = disr.Network.read(tmp_path / "links.csv", **options)
    framed = disr.Network.from_graphs(pd.read_csv(io.StringIO(text), dtype=dtype), **options)
    wanted, found = (results(x, sorted(x.labels, key=str)[1]) for x in (filed, framed))
    pd.testing.assert_frame_equal(found, wanted, atol=1e-6)


def test_the_type_and_the_layer_have_their_meanings():
    gephi = disr.Network.from_graphs(pd.read_csv(io.StringIO(GEPHI)), direction="forward")
    assert results(gephi, "b")["p_reached"].tolist() == pytest.approx([0.5, 1, 0, 0.5], abs=1e-6)
    layered = results(disr.Network.from_graphs(pd.read_csv(io.StringIO(LAYERED))), "b")
    assert layered[["k_a", "k_b"]].T.values.tolist() == [[0, 1, 1, 1, 1], [1, 1, 1, 1, 0]]


def test_a_table_of_two_layers_must_come_alone():
    with pytest.raises(disr.InputError, match="layer b: the table holds both 1 and 2"):
        disr.Network.from_graphs([("a", "b")], pd.read_csv(io.StringIO(LAYERED)))


def test_a_named_index_holds_columns():
    calls = pd.DataFrame({"caller": list("aab"), "callee": list("bbc")})
    counted = calls.groupby(["caller", "callee"]).size().to_frame("count")
    network = disr.Network.from_graphs(counted, weights="count")
    assert results(network, "a")["p_reached"].tolist() == pytest.approx([1, 0.75, 0.375], abs=1e-6)


@pytest.mark.parametrize("columns", [None, ["a", "b"], ["to", 7], ["", "x"], [("x", 1), ("x", 2)]])
def test_labels_come_back_unchanged(columns):
    labels = ["a", "b", (1, 2), 'say "a,\nb"', 7, "7", pd.Timestamp(0), "#c", "NA"]
    frame = pd.DataFrame(list(zip(labels, labels[1:])), columns=columns)
    assert disr.Network.from_graphs(frame).labels == tuple(labels)


def test_ends_that_the_values_deny_are_refused():
    users = [number // 2 for number in range(60)]
    friends = [user + 1 + number % 2 for number, user in enumerate(users)]
    with pytest.raises(disr.InputError, match="source and target"):
        disr.Network.from_graphs(pd.DataFrame({"id": users, "friend_id": friends, "since": 2000}))
