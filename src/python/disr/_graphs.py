"""The links of other libraries' graphs, between numbered users."""

import contextlib
import math
import numbers
import sys
from collections.abc import Hashable, Iterator, Mapping, Set
from typing import Any, NamedTuple, Optional, Union

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._arguments import is_sequence, masked_entries
from ._link_tables import LinkTable
from ._messages import InputError, Note, ResultWarning


class Layer(NamedTuple):
    labels: list[Hashable]
    ends: NDArray[Any]  # two positions in `labels` for each link
    is_directed: Optional[bool] = None  # None if the source does not say
    weight: Any = None  # an entry for each link, which is None where it is missing
    is_matrix: bool = False  # which lists a link twice, and so has no repeats to speak of
    undirected: Optional[NDArray[np.bool_]] = None  # of each link, where they may differ
    name: str = ""


class Links(NamedTuple):
    """A layer as the library takes it. `direction` and `weights` are numbers of its enums."""

    start: NDArray[np.uint32]
    end: NDArray[np.uint32]
    weight: Optional[NDArray[np.float64]] = None
    direction: int = 0
    weights: int = 0
    is_undirected: Union[bool, NDArray[np.bool_]] = False  # for all links, or for each


NO_LAYER = Layer([], np.empty(0, dtype=np.intp))
DIRECTIONS = ("both", "forward", "backward")
WEIGHTS = ("none", "count", "chance", "in-degree")


def _from_pairs(pairs: Any, labels: Any = ()) -> Layer:
    known = {label: number for number, label in enumerate(labels)}
    ends = []
    for index, pair in enumerate(pairs):
        both = tuple(pair) if is_sequence(pair) and not isinstance(pair, Mapping) else ()
        if len(both) != 2:
            raise InputError(f"entry {index} is {pair!r}; give two labels for each link")
        try:
            ends += [known.setdefault(label, len(known)) for label in both]
        except TypeError:
            raise InputError(f"entry {index} is {pair!r}; give labels that are hashable") from None
    return Layer(list(known), np.array(ends, dtype=np.intp))


def _from_array(array: NDArray[Any]) -> Layer:
    if array.size > 0 and (array.ndim != 2 or array.shape[1] != 2):
        raise InputError(
            f"the shape is {array.shape}; give a row of two labels for each link, or an adjacency "
            "matrix as scipy.sparse.csr_array(matrix)"
        )
    if array.dtype.kind not in "iu":
        return _from_pairs(array.tolist())
    ends, labels = pd.factorize(array.ravel().astype(array.dtype.newbyteorder("=")))
    return Layer(labels.tolist(), ends)


def _from_neighbours(neighbours: Mapping[Any, Any]) -> Layer:
    """Each user's list of neighbours, or dict of them with the links' weights or attributes."""
    pairs = [(user, other) for user, others in neighbours.items() for other in others]
    weight = [
        entry.get("weight") if isinstance(entry, Mapping) else entry
        for others in neighbours.values()
        for entry in (others.values() if isinstance(others, Mapping) else [None] * len(others))
    ]
    is_symmetric = set(pairs) == {(second, first) for first, second in pairs}
    return _from_pairs(pairs, neighbours)._replace(
        is_directed=None if is_symmetric else True,
        weight=weight if any(entry is not None for entry in weight) else None,
        is_matrix=True,
    )


def _from_mapping(given: Mapping[Any, Any]) -> Any:
    given = {key: list(x) if isinstance(x, Iterator) else x for key, x in given.items()}
    lists = [x for x in given.values() if is_sequence(x)]
    are_users = all(other in given for x in lists for other in x)
    if len(lists) == len(given) and are_users and any(map(len, lists)):
        return _from_neighbours(given)
    if {"source", "target"} <= set(given):
        return pd.DataFrame(dict(given), dtype=object)
    if all(isinstance(x, numbers.Real) and is_sequence(pair) for pair, x in given.items()):
        return _from_pairs(given)._replace(weight=list(given.values()))
    raise InputError(
        "this dict may hold neighbours or columns; give every user a key, or call the columns "
        "source and target"
    )


def _from_adjacency(frame: Any) -> Layer:
    """CSV gives back the labels of the columns as text, and those of the rows as numbers."""
    labels = frame.index.tolist()
    matrix = frame.rename(columns=str)[[str(label) for label in labels]].to_numpy(dtype=float)
    if np.isnan(matrix).any():
        raise InputError("the matrix holds NaN; put 0 where there is no link")
    linked = matrix != 0
    is_directed = True if (linked != linked.T).any() else None
    return Layer(labels, np.argwhere(linked).ravel(), is_directed, matrix[linked].tolist(), True)


def _is_adjacency(frame: Any) -> bool:
    """Two pairs in a table without names are square too."""
    rows, columns = (sorted(map(str, names)) for names in (frame.index, frame.columns))
    return len(set(rows)) == len(rows) > 0 and rows == columns and rows != ["0", "1"]


def _from_frame(frame: Any, allows_loners: bool, notes: list[Warning]) -> list[Layer]:
    """Each layer has all the users that the table names."""
    if frame.shape[0] == frame.shape[1] and _is_adjacency(frame):
        return [_from_adjacency(frame)]
    table = LinkTable(frame, allows_loners, notes)
    labels, ends = _from_array(table.ends)[:2]
    ends = ends.reshape(-1, 2)
    ends[table.backward] = ends[table.backward, ::-1]
    return [
        Layer(
            labels,
            ends[rows].ravel(),
            is_directed=True if table.directed[rows].any() else None,
            weight=None if table.weight is None else [table.weight[row] for row in rows],
            undirected=table.undirected[rows],
            name=name,
        )
        for name, rows in table.layers.items()
    ] or [Layer(labels, ends[:0].ravel())]


def _from_networkx(graph: Any) -> Layer:
    weight = [weight for *_, weight in graph.edges(data="weight")]
    return _from_pairs(graph.edges(), graph.nodes)._replace(
        is_directed=graph.is_directed(),
        weight=weight if any(entry is not None for entry in weight) else None,
    )


def _from_igraph(graph: Any) -> Layer:
    names = [name for name in ("name", "_nx_name") if name in graph.vs.attributes()]
    labels = graph.vs[names[0]] if names else list(range(graph.vcount()))
    if len(set(labels)) < len(labels):
        raise InputError("two vertices have the same name; make the names distinct, or delete them")
    ends = np.array(graph.get_edgelist(), dtype=np.intp).ravel()
    weight = graph.es["weight"] if graph.is_weighted() else None
    return Layer(labels, ends, graph.is_directed(), weight)


def _from_sparse(given: Any) -> Layer:
    if len(given.shape) != 2 or given.shape[0] != given.shape[1]:
        raise InputError(f"the shape is {given.shape}; give a square adjacency matrix")
    matrix = given.tocsr(copy=True)
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    if np.isnan(matrix.data).any():
        raise InputError("the matrix holds NaN; put 0 where there is no link")
    linked = matrix != 0
    entries = matrix.tocoo()
    return Layer(
        list(range(matrix.shape[0])),
        np.column_stack([entries.row, entries.col]).ravel(),
        True if (linked != linked.T).nnz > 0 else None,
        entries.data.tolist(),
        is_matrix=True,
    )


def _convert(graph: Any) -> Any:
    """A Layer, or a DataFrame for whatever is a table."""
    # Whoever has one of these graphs has imported its library.
    networkx, igraph, sparse = map(sys.modules.get, ("networkx", "igraph", "scipy.sparse"))
    if networkx and isinstance(graph, networkx.Graph):
        return _from_networkx(graph)
    if igraph and isinstance(graph, igraph.Graph):
        return _from_igraph(graph)
    if sparse and sparse.issparse(graph):
        return _from_sparse(graph)
    if isinstance(graph, pd.DataFrame):
        return graph
    if isinstance(graph, np.ndarray):
        if any(np.asarray(masked_entries(graph)).tobytes()):
            raise InputError("some entries are masked; drop the links that lack an end")
        array = np.asarray(graph)
        return pd.DataFrame(array) if array.dtype.names else _from_array(array)
    if isinstance(graph, Mapping) and not isinstance(graph, Set):  # as networkx's edges are
        return _from_mapping(graph)
    if is_sequence(graph):
        links = list(graph)
        are_records = links and all(isinstance(link, Mapping) for link in links)
        return pd.DataFrame(links, dtype=object) if are_records else _from_pairs(links)
    raise InputError(
        f"this {type(graph).__name__} is no graph; give one from networkx or igraph, a sparse "
        "matrix or pairs of labels, or read a file with Network.read"
    )


def choose(value: Any, keyword: str, words: tuple[str, ...]) -> list[Optional[int]]:
    """The position of each layer's word, from one word or two. None if there is no value."""
    if value is None:
        return [None, None]
    given = value.split(",") if isinstance(value, str) else value if is_sequence(value) else [value]
    chosen = [str(word).strip().lower() for word in given]
    if len(chosen) not in (1, 2) or not set(chosen) <= set(words):
        raise InputError(
            f"{keyword}: {value!r} will not do; give one of {', '.join(words)}, "
            "or one for each layer"
        )
    return [words.index(chosen[0]), words.index(chosen[-1])]


def _take_weights(layer: Layer, kind: str) -> Optional[NDArray[np.float64]]:
    if layer.weight is None or kind not in ("count", "chance"):
        return None
    for index, weight in enumerate(layer.weight):
        if not (isinstance(weight, numbers.Real) and 0 <= float(weight) < math.inf):
            first, second = (layer.labels[end] for end in layer.ends[2 * index:2 * index + 2])
            raise InputError(
                f"the link from {first!r} to {second!r} has the weight {weight!r}; "
                "give a finite number from 0"
            )
    return np.array(layer.weight, dtype=np.float64)


def _has_weights(layer: Layer) -> bool:
    return layer.weight is not None and any(
        weight is not None and not (isinstance(weight, numbers.Real) and weight == 1)
        for weight in layer.weight
    )


@contextlib.contextmanager
def _blaming(name: str) -> Iterator[None]:
    try:
        yield
    except (ValueError, TypeError, OverflowError) as error:
        raise InputError(f"layer {name}: {error}") from None


def list_layers(a: object, b: object, notes: list[Warning]) -> list[Layer]:
    """Layer A, and B if there is one. A table that comes alone may hold both."""
    layers: list[Layer] = []
    for name, graph in zip("ab", [a] if b is None else [a, b]):
        with _blaming(name):
            given = _convert(graph)
            is_frame = isinstance(graph, pd.DataFrame)  # elsewhere a missing target is a mistake
            found = [given] if isinstance(given, Layer) else _from_frame(given, is_frame, notes)
            if len(found) > 1 and b is not None:
                raise InputError(
                    f"the table holds both {found[0].name} and {found[1].name}; give it alone, "
                    "keep the rows of one layer, or drop the column to merge them"
                )
        layers += found
    if b is None and len(layers) > 1:
        notes.append(Note(f"the table's layer {layers[0].name} is a, and {layers[1].name} is b"))
    return layers


def number_links(
    layer: Layer,
    name: str,
    direction: Optional[int],
    weights: Optional[int],
    users: dict[Hashable, int],
    notes: list[Warning],
) -> Links:
    """New users are added to `users`, and losses to `notes`."""
    with _blaming(name):
        if any(x is None or x is pd.NA or x is pd.NaT or x != x for x in layer.labels):
            raise InputError("a label is None or NaN; drop the links that lack an end")
        own = [users.setdefault(label, len(users)) for label in layer.labels]
        weight = _take_weights(layer, WEIGHTS[weights or 0])
    if layer.is_directed and direction is None:
        notes.append(ResultWarning(
            f"layer {name}: directions are dropped; every link works both ways unless "
            'you give direction="forward" or "backward"'
        ))
    if WEIGHTS[weights or 0] == "chance" and weight is None and len(layer.ends) > 0:
        notes.append(ResultWarning(f'layer {name}: the links have no "weight", so each is 1'))
    if weights is None and _has_weights(layer):
        notes.append(ResultWarning(
            f"layer {name}: weights are dropped; every link counts the same unless you "
            'give weights="count" or "chance"'
        ))
    ends = np.array(own, dtype=np.uint32)[layer.ends]
    start, end = ends[0::2].copy(), ends[1::2].copy()
    links = Links(start, end, weight, direction or 0, weights or 0, layer.is_directed is False)
    return links if layer.undirected is None else links._replace(is_undirected=layer.undirected)
