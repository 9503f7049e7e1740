"""A DataFrame of links, read as the library reads the same table from a file."""

import csv
import ctypes
import os
import re
import tempfile
from typing import Any, Optional

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from . import _arguments
from ._calls import call, in_thread
from ._library import lib
from ._messages import InputError, ResultWarning

_ROLES = ("source", "target", "weight", "layer", "to_layer", "way")
_SAMPLED_ROWS = 5000
_LONGEST_CELL = 200
_BACKWARD = ("<-", "<--", "+-")
_DIRECTED = ("directed", "->", "-->", "=>", "-+", *_BACKWARD)
_UNDIRECTED = ("undirected", "mutual", "--", "-", "<->", "~")


def _spell(cell: Any) -> str:
    return "" if pd.isna(cell) is True else re.sub(r"[\0-\x1f]", " ", str(cell)[:_LONGEST_CELL])


def _ask_library(frame: Any) -> list[int]:
    """Only a sample of rows goes through a file, since labels must come back unchanged."""
    sample = frame.iloc[:: 1 + len(frame) // _SAMPLED_ROWS]
    # As pandas writes it: the row numbers show that names such as 0 and 1 are a header.
    rows = [["", *frame.columns]]
    rows += [[number, *row] for number, row in enumerate(sample.itertuples(index=False, name=None))]
    columns = (ctypes.c_size_t * len(_ROLES))()
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "table")
        with open(path, "w", encoding="utf-8", errors="replace", newline="") as file:
            csv.writer(file, quoting=csv.QUOTE_ALL).writerows(map(_spell, row) for row in rows)
        call(lib.disr_link_columns_read, _arguments.path(path, "the table"), columns)
    return [column - 1 for column in columns]


def _cast(frame: Any) -> Optional[dict[str, Any]]:
    """The column of each role that has one. None if the ends are unclear."""
    try:
        columns = in_thread(lambda: _ask_library(frame)) if len(frame) > 0 else [0, 1]
    except InputError:
        return None
    found = {role: x for role, x in zip(_ROLES, columns) if 0 <= x < frame.shape[1]}
    return {role: frame.iloc[:, x] for role, x in found.items()} if "target" in found else None


def _find_columns(frame: Any) -> dict[str, Any]:
    """An index with a name counts among the columns, as after `groupby`."""
    cast = None
    if any(name is not None for name in frame.index.names):
        parts = frame.index.to_frame(index=False), frame.reset_index(drop=True)
        cast = _cast(pd.concat(parts, axis=1))
    cast = cast or _cast(frame.reset_index(drop=True))
    if cast is None and frame.shape[1] == 2:  # one of them has no name
        cast = _cast(frame.reset_index(drop=True).set_axis(["source", "target"], axis=1))
    if cast is None:
        raise InputError("give two columns, or call those of the ends source and target")
    return cast


def _is_missing(column: Any) -> Any:
    return column.isna() | column.isin([""])


def _plain(value: Any) -> str:
    """A file's 7, 7.0 and " 7" are the same."""
    return re.sub(r"^(\d+)\.0$", r"\1", str(value).strip())


def _list_ends(source: Any, target: Any) -> NDArray[Any]:
    if source.dtype == target.dtype and isinstance(source.dtype, np.dtype):
        if source.dtype.kind in "iu":
            return np.column_stack([source, target])
    ends = np.column_stack([source.to_numpy(dtype=object), target.to_numpy(dtype=object)])
    # read_csv makes text of a column with a single word in it, and numbers of the other column.
    for end, (own, other) in enumerate([(source, target), (target, source)]):
        if own.dtype.kind in "iuf" and other.dtype.kind == "O":
            texts = own.map(_plain, na_action="ignore")
            if texts.dropna().isin(other).any():
                ends[:, end] = texts
    return ends


def _list_weights(column: Any) -> list[Any]:
    def number(cell: Any) -> Any:
        try:
            return float(cell) if isinstance(cell, str) else cell
        except ValueError:
            return cell

    return [number(cell) for cell in column.tolist()]


def _split_layers(cast: dict[str, Any]) -> dict[str, NDArray[np.bool_]]:
    """The rows of each layer. Numbered layers go in their order, whichever comes first."""
    everywhere = np.ones(len(cast["source"]), dtype=bool)
    if "layer" not in cast:
        return {"": everywhere}
    given = [cast[role] for role in ("layer", "to_layer") if role in cast]
    if any(_is_missing(column).any() for column in given):
        raise InputError("a link lacks its layer; fill it in, or drop the row")
    layers = np.column_stack([column.astype(object).map(_plain) for column in given])
    names = list(dict.fromkeys(layers.ravel().tolist()))
    if len(names) > 2:
        raise InputError(
            f"the table has {len(names)} layers, among them {', '.join(names[:3])}; keep the rows "
            "of two, or drop the column to merge them"
        )
    if all(name.isdecimal() for name in names):
        names.sort(key=int)
    return {name: (layers == name).all(axis=1) for name in names}


class LinkTable:
    """Its arrays have an entry for each row. `layers` says which rows are each layer's links."""

    def __init__(self, frame: Any, allows_loners: bool, notes: list[Warning]) -> None:
        cast = _find_columns(frame)
        self.ends = _list_ends(cast["source"], cast["target"])
        self.weight = _list_weights(cast["weight"]) if "weight" in cast else None
        ways = cast.get("way", pd.Series("", cast["source"].index))
        ways = ways.astype(str).str.strip().str.lower() if "way" in cast else ways
        self.directed = ways.isin(_DIRECTED).to_numpy()
        self.undirected = ways.isin(_UNDIRECTED).to_numpy()
        self.backward = ways.isin(_BACKWARD).to_numpy()
        lacks_target = _is_missing(cast["target"]).to_numpy()
        if _is_missing(cast["source"]).any() or (lacks_target.any() and not allows_loners):
            raise InputError("a label is None or NaN, or empty; drop the links that lack an end")
        if lacks_target.any():
            self.ends[lacks_target, 1] = self.ends[lacks_target, 0]
            notes.append(ResultWarning(
                f"{lacks_target.sum()} of the table's rows have no target, and so a user "
                "but no link; drop any that is a total or has lost its end"
            ))
        linked = np.flatnonzero(~lacks_target)
        parts = _split_layers({role: column.iloc[linked] for role, column in cast.items()})
        self.layers = {name: linked[rows] for name, rows in parts.items()}
