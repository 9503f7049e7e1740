"""The caller's own scores: functions of the degrees, values by user or class, or a file."""

import ctypes
import os
from collections.abc import Callable, Hashable, Mapping
from typing import Any, Union

import numpy as np
import pandas as pd
from numpy.ctypeslib import as_array
from numpy.typing import ArrayLike, NDArray

from . import _arguments
from ._calls import Handle, encode, in_thread, note_collector
from ._library import ScoreFunction, disr_read_options, lib
from ._messages import InputError, ResultWarning
from ._users import are_labels, find_user, text_labels

Rule = Callable[[NDArray[np.float64], NDArray[np.float64]], ArrayLike]
Scores = Union[Rule, Mapping[Any, Any], pd.Series, pd.DataFrame, _arguments.Path, None]

_USUAL_NAME = "score"
_KEYS = {"user": "user", "ka": "k_a", "kb": "k_b"}


def _names(columns: Any) -> tuple[int, Any]:
    names = [encode(str(name), "a name") for name in columns]
    return len(names), (ctypes.c_char_p * len(names))(*names)


def _is_rule(value: object) -> bool:
    """networkx's view of the degrees can be called too."""
    return callable(value) and not _arguments.is_sequence(value)


def _evaluate(rule: Rule, k_a: NDArray[np.float64], k_b: NDArray[np.float64]) -> Any:
    values = np.asanyarray(rule(k_a, k_b))
    if values.shape not in ((), k_a.shape) or values.dtype.kind not in "biuf":
        raise InputError(
            f"scores: the function gave {values.dtype} values of shape {values.shape} for "
            f"{len(k_a)} classes; return one real number for each"
        )
    return np.where(_arguments.masked_entries(values), np.nan, values)


def _wrap(rules: list[Rule], failures: list[BaseException]) -> Any:
    """The degrees come as floats, whose powers and differences cannot wrap around."""

    def fill(_: int, column: int, count: int, degrees_a: Any, degrees_b: Any, scores: Any) -> int:
        try:
            k_a, k_b = (as_array(k, (count,)).astype(np.float64) for k in (degrees_a, degrees_b))
            as_array(scores, (count,))[:] = _evaluate(rules[column], k_a, k_b)
        except BaseException as error:  # no exception can pass through the library
            failures.append(error)
        return len(failures)

    return ScoreFunction(fill)


def _as_series(values: Any) -> Any:
    if isinstance(values, pd.Series):
        return values
    values = dict(values)
    return pd.Series(list(values.values()), pd.Index(list(values), tupleize_cols=False))


def _as_table(scores: Any) -> pd.DataFrame:
    if isinstance(scores, pd.DataFrame):
        return scores
    if isinstance(scores, Mapping) and scores:
        if all(isinstance(column, (Mapping, pd.Series)) for column in scores.values()):
            columns = {name: _as_series(column) for name, column in scores.items()}
            if len({frozenset(column.index) for column in columns.values()}) > 1:
                raise InputError("these scores list different users; give each the same, with 0s")
            return pd.concat(columns, axis=1, sort=False)
    if isinstance(scores, (Mapping, pd.Series)) or type(scores).__name__.endswith("DegreeView"):
        series = _as_series(scores)
        return pd.DataFrame({series.name if isinstance(series.name, str) else _USUAL_NAME: series})
    raise InputError(
        "give a function of k_a and k_b, a dict, Series or DataFrame by user, or a path"
    )


def _values(table: pd.DataFrame) -> NDArray[np.float64]:
    """The library would refuse the same values, but knows only the numbers of their rows."""
    if table.index.has_duplicates:
        twin = table.index[table.index.duplicated()].tolist()[0]
        raise InputError(f"{twin!r} is listed twice; keep one row")
    try:
        values = table.to_numpy(np.float64, na_value=np.nan)
    except (TypeError, ValueError):
        raise InputError("not every value is a number; keep only the columns of scores") from None
    for row, column in np.argwhere(~((values >= 0) & np.isfinite(values)))[:1]:
        raise InputError(
            f"the score {table.columns[column]} of {table.index.tolist()[row]!r} is "
            f"{values[row, column]:g}; it must be finite and not negative"
        )
    return np.ascontiguousarray(values)


def _by_class(table: pd.DataFrame) -> Handle:
    k_a, k_b = (_arguments.degrees(table[name], name) for name in ("k_a", "k_b"))
    table = table.set_index(["k_a", "k_b"])
    arrays = k_a.ctypes, k_b.ctypes, _values(table).ctypes
    return Handle(
        lib.disr_scores_free, lib.disr_scores_from_classes, *_names(table), len(table), *arrays
    )


def _by_user(table: pd.DataFrame, numbers: Mapping[Hashable, int], notes: list[Warning]) -> Handle:
    values, users, unknown = _values(table), np.full(len(table), -1), []
    for row, label in enumerate(table.index.tolist()):
        try:
            users[row] = find_user(numbers, label)
        except InputError as error:
            unknown.append(str(error))
    if unknown and len(unknown) == len(table):
        raise InputError(unknown[0])
    if unknown:
        notes.append(ResultWarning(f"scores: {unknown[0]}; skipped {len(unknown)} of the rows"))
    known = users[users >= 0].astype(np.uint32)
    arrays = known.ctypes, values[users >= 0].ctypes
    return Handle(
        lib.disr_scores_free, lib.disr_scores_from_users, *_names(table), len(known), *arrays
    )


def _check_index(table: pd.DataFrame, numbers: Mapping[Hashable, int]) -> None:
    """An index without a name may be the users, or only the numbers of the rows."""
    if table.index.name is None and table.shape[1] > 1 and len(table) > 1:
        if set(table.index) == set(range(len(table))) or not are_labels(numbers, table.index):
            for name, column in table.items():
                if are_labels(numbers, column) and column.is_unique:
                    raise InputError(
                        f"the users may be in the index or in the column {name!r}; give "
                        f"table.set_index({name!r}), or table.rename_axis('user')"
                    )


def _from_table(
    table: pd.DataFrame, numbers: Mapping[Hashable, int], notes: list[Warning]
) -> Handle:
    table = table.rename(columns=lambda name: _KEYS.get(str(name).lower().replace("_", ""), name))
    if {"k_a", "k_b"} <= set(table.index.names):
        table = table.reset_index()
    table = table.set_index("user") if "user" in table else table
    if {"k_a", "k_b"} <= set(table) and not (numbers and table.index.name == "user"):
        return _by_class(table)
    if not numbers:
        raise InputError(
            "these are by user, and a degree distribution has no users; give a function of k_a and "
            "k_b, or a DataFrame with those columns"
        )
    _check_index(table, numbers)
    return _by_user(table.drop(columns=["k_a", "k_b"], errors="ignore"), numbers, notes)


def _read(path: bytes, numbers: Mapping[Hashable, int], notes: list[Warning]) -> Handle:
    options = disr_read_options(size=ctypes.sizeof(disr_read_options), note=note_collector(notes))
    labels = text_labels(numbers) if numbers else None
    return Handle(lib.disr_scores_free, lib.disr_scores_read, path, options, labels)


class GivenScores:
    """The library's scores. `failures` holds what a function raised while the library called it."""

    def __init__(self, scores: Any, numbers: Mapping[Hashable, int], notes: list[Warning]) -> None:
        self.failures: list[BaseException] = []
        if _is_rule(scores):
            scores = {_USUAL_NAME: scores}
        try:
            if isinstance(scores, (str, os.PathLike)):
                path = _arguments.path(scores, "the path")
                self.handle = in_thread(lambda: _read(path, numbers, notes))
            elif isinstance(scores, Mapping) and scores and all(map(_is_rule, scores.values())):
                self._function = _wrap(list(scores.values()), self.failures)
                made = lib.disr_scores_from_function, *_names(scores), self._function, None
                self.handle = Handle(lib.disr_scores_free, *made)
            else:
                self.handle = _from_table(_as_table(scores), numbers, notes)
        except InputError as error:
            raise InputError(f"scores: {error}") from None
