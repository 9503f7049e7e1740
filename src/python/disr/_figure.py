"""Hands tables to the library, which decides what their picture shows."""

import contextlib
import ctypes
import json
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from . import _arguments
from ._calls import Handle, call, encode, note_collector
from ._library import COLUMNS, DISR_ROLE_PARAMETER, OPTIONS, disr_figure, entries, lib
from ._messages import InputError

Part = tuple[pd.DataFrame, Mapping[str, object]]  # a table, and its options by keyword

_NUMBERS = {column.name.decode(): number for number, column in enumerate(COLUMNS, 1)}
_OPTIONS = {"x": "plot-x", "y": "plot-y", "by": "plot-by", "kind": "plot-kind"}
_STAND_INS = {"x": "difference", "y": "z"}  # the library's columns that carry a user's own
# These are columns only if they were given, so they have gaps where tables were joined.
_UNLESS_GIVEN: dict[str, object] = {
    name.replace("-", "_"): float(OPTIONS[name].fallback)
    for name in ("shared-users", "forget", "layer-ratio")
} | {"block_in": "both"}
_ROWS_AT_ONCE = 10000


def _given_scores(table: pd.DataFrame) -> list[str]:
    """Those of the table's study come first, since its `attrs` refer to them by number."""
    usual = OPTIONS["block-by"].value.decode().split("|")
    shown = table["block_by"].dropna().unique() if "block_by" in table else []
    names = dict.fromkeys([*table.attrs.get("scores", []), *shown])
    return [name for name in names if name not in ("", *usual)]


def _new_plot(table: pd.DataFrame, scores: list[str]) -> tuple[Handle, pd.DataFrame]:
    """A plot for this kind of table, and the table as the library's cells, by column number."""
    names = (ctypes.c_char_p * table.shape[1])(*(encode(str(name), "table") for name in table))
    plot = Handle(lib.disr_plot_free, lib.disr_plot_new, len(names), names)
    for name in scores:
        call(lib.disr_plot_set, plot, b"score", encode(str(name), "block_by"))
    cells = {}
    for position, number in enumerate(lib.disr_plot_describe(plot)[0].columns[: len(names)]):
        values, words = table.iloc[:, position], COLUMNS[number - 1].words
        if number > 0 and words:
            known = [word.decode() for word in entries(words.__getitem__)]
            known += scores if number == _NUMBERS["block_by"] else []
            codes = pd.Index(known).get_indexer(values)
            cells[number] = np.where(values.isna() | (values == ""), np.nan, codes)
        elif number > 0:
            cells[number] = pd.to_numeric(values, errors="coerce").to_numpy(float, na_value=np.nan)
    return plot, pd.DataFrame(cells)


def _add(plot: Handle, cells: pd.DataFrame, plot_only: bool = False) -> None:
    for start in range(0, len(cells), _ROWS_AT_ONCE):
        some = cells.iloc[start:start + _ROWS_AT_ONCE].reindex(columns=range(len(COLUMNS) + 1))
        rows = np.ascontiguousarray(some, dtype=np.float64)
        call(lib.disr_plot_add, plot, *rows.shape, rows.ctypes, plot_only)


def _shared_parameters(first: pd.DataFrame, second: pd.DataFrame) -> list[int]:
    return [n for n in first if n in second and COLUMNS[n - 1].role == DISR_ROLE_PARAMETER]


def _within(extra: pd.DataFrame, cells: pd.DataFrame) -> pd.DataFrame:
    """A table that was cut down still has all its `attrs`; these are the rows that go with it."""
    shared = _shared_parameters(extra, cells)
    if shared:
        extra = extra.merge(cells[shared].drop_duplicates(), on=shared)
    beta, rank = _NUMBERS["beta"], _NUMBERS["rank"]
    if beta in extra and beta in cells:
        extra = extra[extra[beta].between(cells[beta].min(), cells[beta].max())]
    return extra[extra[rank] <= cells[rank].max()] if rank in extra and rank in cells else extra


def _add_rows(
    plot: Handle, cells: pd.DataFrame, attrs: Mapping[Any, Any], scores: list[str]
) -> None:
    extra = pd.DataFrame(json.loads(attrs.get("picture", "{}")), dtype=float).rename(columns=int)
    is_case = extra.reindex(columns=[_NUMBERS["beta"], _NUMBERS["t"]]).isna().all(axis=1)
    shared = _shared_parameters(extra, cells)
    marks = [n for n in (_NUMBERS["beta_c"], _NUMBERS["block_at"]) if n in extra and n not in cells]
    if shared and marks:
        # A case is told from the others only by the parameters that the table has kept.
        cases = extra.loc[is_case, shared + marks].drop_duplicates()
        cells = cells.merge(cases.drop_duplicates(shared, keep=False), how="left", on=shared)
    _add(plot, cells)
    _add(plot, _within(extra[~is_case], cells), plot_only=True)
    if attrs.get("simulated"):
        _add(plot, _within(_new_plot(pd.DataFrame(attrs["simulated"]), scores)[1], cells))


def _make_plot(table: pd.DataFrame, given: Mapping[str, object]) -> Handle:
    options: dict[str, Any] = {"rate": table.attrs.get("rate"), **given}
    attrs = table.attrs
    if any(name in _NUMBERS and name not in table for name in table.index.names):
        table = table.reset_index()
    scores = _given_scores(table)
    table = table.fillna({name: usual for name, usual in _UNLESS_GIVEN.items() if name in table})
    for axis, stand_in in _STAND_INS.items():
        name = options.get(axis)
        if isinstance(name, str) and name in table and name not in _NUMBERS:
            table = table.assign(**{stand_in: table[name]})
            options = {f"{axis}_label": name, **options, axis: stand_in}
    plot, cells = _new_plot(table, scores)
    for keyword, value in options.items():
        if keyword.endswith("_range") and _arguments.is_sequence(value):
            value = ":".join("" if end is None else str(end) for end in value)
        text = _arguments.text(value, keyword)
        try:
            if text is not None:
                name = _OPTIONS.get(keyword, keyword.replace("_", "-"))
                call(lib.disr_plot_set, plot, encode(name, "an option"), text)
        except InputError as error:
            raise InputError(f"{keyword}: {error}") from None
    _add_rows(plot, cells, attrs, scores)
    return plot


@contextlib.contextmanager
def arranged(parts: Sequence[Part], notes: list[Warning]) -> Iterator[disr_figure]:
    """The figure of tables that share their axes. It lasts to the end of the block."""
    plots = [
        _make_plot(table, {"panel": "all", "job": f"table {number}", **options})
        for number, (table, options) in enumerate(parts, 1)
    ]
    addresses = (ctypes.c_void_p * len(plots))(*(plot.address for plot in plots))
    arguments = len(plots), addresses, note_collector(notes), None
    figure = Handle(lib.disr_figure_free, lib.disr_figure_arrange, *arguments)
    yield disr_figure.from_address(figure.address or 0)
