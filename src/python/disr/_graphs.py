"""The links of other libraries' graphs, between numbered users."""

import sys
from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._arguments import is_sequence
from ._messages import InputError


class Layer(NamedTuple):
    labels: list[Hashable]
    ends: NDArray[Any]  # two positions in `labels` for each link
    is_directed: bool = False
    is_weighted: bool = False


def _from_pairs(pairs: Any, labels: Any = ()) -> Layer:
    numbers = {label: number for number, label in enumerate(labels)}
    ends = []
    for index, pair in enumerate(pairs):
        both = tuple(pair) if is_sequence(pair) else ()
        if len(both) != 2:
            raise InputError(f"entry {index} is {pair!r}; give two labels for each link")
        try:
            ends += [numbers.setdefault(label, len(numbers)) for label in both]
        except TypeError:
            raise InputError(f"entry {index} is {pair!r}; give labels that are hashable") from None
    return Layer(list(numbers), np.array(ends, dtype=np.intp))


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


def _from_frame(frame: Any) -> Layer:
    ends = frame[["source", "target"]] if {"source", "target"} <= set(frame.columns) else frame
    if ends.shape[1] != 2:
        raise InputError("give two columns, or call those of the ends source and target")
    are_alike = ends.dtypes.nunique() == 1 and ends.dtypes.iloc[0].kind in "iu"
    layer = _from_array(ends.to_numpy(dtype=None if are_alike else object))
    return layer._replace(is_weighted="weight" in frame.columns)


def _from_networkx(graph: Any) -> Layer:
    return _from_pairs(graph.edges(), graph.nodes)._replace(
        is_directed=graph.is_directed(),
        is_weighted=any(weight != 1 for *_, weight in graph.edges(data="weight", default=1)),
    )


def _from_igraph(graph: Any) -> Layer:
    names = [name for name in ("name", "_nx_name") if name in graph.vs.attributes()]
    labels = graph.vs[names[0]] if names else list(range(graph.vcount()))
    if len(set(labels)) < len(labels):
        raise InputError("two vertices have the same name; make the names distinct, or delete them")
    ends = np.array(graph.get_edgelist(), dtype=np.intp).ravel()
    is_weighted = graph.is_weighted() and any(weight != 1 for weight in graph.es["weight"])
    return Layer(labels, ends, graph.is_directed(), is_weighted)


def _from_sparse(given: Any) -> Layer:
    if len(given.shape) != 2 or given.shape[0] != given.shape[1]:
        raise InputError(f"the shape is {given.shape}; give a square adjacency matrix")
    matrix = given.tocsr(copy=True)
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    if np.isnan(matrix.data).any():
        raise InputError("the matrix holds NaN; put 0 where there is no link")
    linked = matrix != 0
    rows, columns = (linked + linked.T).nonzero()
    return Layer(
        list(range(matrix.shape[0])),
        np.column_stack([rows, columns])[rows <= columns].ravel(),
        (linked != linked.T).nnz > 0,
        bool((matrix.data != 1).any()),
    )


def _convert(graph: Any) -> Layer:
    # Whoever has one of these graphs has imported its library.
    networkx, igraph, sparse = map(sys.modules.get, ("networkx", "igraph", "scipy.sparse"))
    if networkx and isinstance(graph, networkx.Graph):
        return _from_networkx(graph)
    if igraph and isinstance(graph, igraph.Graph):
        return _from_igraph(graph)
    if sparse and sparse.issparse(graph):
        return _from_sparse(graph)
    if isinstance(graph, pd.DataFrame):
        return _from_frame(graph)
    if isinstance(graph, np.ndarray):
        return _from_array(np.asarray(graph))
    if is_sequence(graph):
        return _from_pairs(graph)
    raise InputError(
        f"this {type(graph).__name__} is no graph; give one from networkx or igraph, a sparse "
        "matrix or pairs of labels, or read a file with Network.read"
    )


def number_links(
    graph: object, name: str, numbers: dict[Hashable, int], notes: list[str]
) -> NDArray[np.uint32]:
    """The ends of a layer's links. New users are added to `numbers`, and losses to `notes`."""
    try:
        layer = _convert(graph)
        if any(x is None or x is pd.NA or x is pd.NaT or x != x for x in layer.labels):
            raise InputError("a label is None or NaN; drop the links that lack an end")
        own = [numbers.setdefault(label, len(numbers)) for label in layer.labels]
    except (InputError, TypeError) as error:
        raise InputError(f"layer {name}: {error}") from None
    if layer.is_directed:
        notes.append(f"warning: layer {name}: directions are dropped; every link works both ways")
    if layer.is_weighted:
        notes.append(f"warning: layer {name}: weights are dropped; every link counts the same")
    ends: NDArray[np.uint32] = np.array(own, dtype=np.uint32)[layer.ends]
    return ends
