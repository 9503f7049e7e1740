"""Lists of users, as labels, tables or files."""

import ctypes
import os
from collections.abc import Hashable, Mapping, Set
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from . import _arguments
from ._calls import Handle, call, encode, in_thread, note_collector
from ._library import disr_read_options, lib
from ._messages import InputError, ResultWarning

_TRUTHS = (bool, np.bool_)  # which equal the labels 0 and 1
_REALS = (int, float, np.integer, np.floating)


def text_labels(numbers: Mapping[Hashable, int]) -> Handle:
    """For the library's readers. Labels are written by str."""
    texts = [encode(str(label), "a label") for label in numbers]
    array = (ctypes.c_char_p * len(texts))(*texts)
    return Handle(lib.disr_labels_free, lib.disr_labels_from_texts, len(texts), array)


def _read(
    numbers: Mapping[Hashable, int], path: bytes, skips_unknown: bool, notes: list[Warning]
) -> list[int]:
    """The library's reader knows the forms that a list may have."""
    options = disr_read_options(size=ctypes.sizeof(disr_read_options), note=note_collector(notes))
    options.skips_unknown = skips_unknown
    labels = text_labels(numbers)
    users, count = ctypes.POINTER(ctypes.c_uint32)(), ctypes.c_size_t()
    call(lib.disr_user_list_read, path, options, labels, ctypes.byref(users), ctypes.byref(count))
    try:
        return list(users[: count.value])
    finally:
        lib.disr_user_list_free(users)


def find_user(numbers: Mapping[Hashable, int], label: Any) -> int:
    """A network that was read has strings for labels, which pandas reads back as numbers."""
    if isinstance(label, (int, np.integer)) and label not in numbers:
        label = str(label) if str(label) in numbers else label
    try:
        return numbers[label]
    except (KeyError, TypeError):
        raise InputError(
            f"no user has the label {label!r}; give labels such as {next(iter(numbers))!r}"
        ) from None


def are_labels(numbers: Mapping[Hashable, int], labels: Any) -> bool:
    try:
        for label in labels:
            find_user(numbers, label)
    except InputError:
        return False
    return True


def _unknown(numbers: Mapping[Hashable, int], labels: Any) -> list[Any]:
    return [label for label in labels if not are_labels(numbers, [label])]


def _without_unknown(
    numbers: Mapping[Hashable, int], entries: list[Any], notes: list[Warning]
) -> list[Any]:
    """They stay, and so are refused, if they are the majority."""
    known = [label for label in entries if are_labels(numbers, [label])]
    unknown = list(dict.fromkeys(map(repr, _unknown(numbers, entries))))
    total = len(unknown) + len({find_user(numbers, label) for label in known})
    if 2 * len(unknown) > total:
        return entries
    if unknown:
        notes.append(ResultWarning(f"sources: no user has the label {unknown[0]}; skipped "
                                   f"{len(unknown)} of the {total} users as unknown"))
    return known


def _is_mask(numbers: Mapping[Hashable, int], entries: list[Any]) -> bool:
    if any(isinstance(entry, _TRUTHS) for entry in entries):
        return not any(isinstance(label, _TRUTHS) for label in numbers)
    return len(entries) > 2 and all(isinstance(x, _REALS) and x in (0, 1) for x in entries)


def _from_series(numbers: Mapping[Hashable, int], series: Any, notes: list[Warning]) -> Any:
    """Its values may be users, or the scores of the users in its index, as after `nlargest`."""
    index = series.index
    if not pd.api.types.is_numeric_dtype(series.infer_objects()):
        return series
    if 2 * len(_unknown(numbers, index)) > len(index) or (
        not are_labels(numbers, index) and are_labels(numbers, series) and series.is_unique
    ):
        return series
    # pandas 3 makes a range of any evenly spaced selection, so only one from 0 may be no selection.
    is_counting = isinstance(index, pd.RangeIndex) and (index.start, index.step) == (0, 1)
    if not is_counting or index.name is not None:
        are_scores = not pd.api.types.is_numeric_dtype(index) or index.name == "user"
        is_partial = len(series) < len(numbers) and (series != 0).all()
        if is_partial and (are_scores or not are_labels(numbers, series)):
            return index
        is_ranked = series.is_monotonic_decreasing and not index.is_monotonic_increasing
        is_column = series.name == "user" and not are_scores and not is_ranked
    else:
        is_column = series.name == "user" or series.is_unique
        is_falling = len(series) > 1 and series.is_monotonic_decreasing
        if is_column and is_falling and series.name != "user":
            notes.append(ResultWarning("the values of this Series are taken for users; if they are "
                                       "the scores of the users in its index, give series.index"))
    if not is_column:
        raise InputError(
            "the users of this Series may be its index or its values; give series.index for the "
            "rows that you mean, or series.tolist()"
        )
    return series


def _list(
    numbers: Mapping[Hashable, int], users: Any, skips_unknown: bool, notes: list[Warning]
) -> list[int]:
    if isinstance(users, (str, os.PathLike)):
        path = _arguments.path(users, "the path")
        if isinstance(users, str) and users in numbers and not os.path.exists(path):
            raise InputError(f"give a sequence of labels, as in [{users!r}], or a file's path")
        return in_thread(lambda: _read(numbers, path, skips_unknown, notes))
    if isinstance(users, pd.DataFrame):
        users = users.get("user", users.index if users.index.name == "user" else None)
    # networkx's view of nodes is both a set and a mapping.
    is_dict = isinstance(users, Mapping) and not isinstance(users, Set)
    if not _arguments.is_sequence(users) or is_dict:
        raise InputError("give a sequence of labels, a table with a column 'user', or a path")
    entries = list(users)
    if _is_mask(numbers, entries):
        raise InputError("this is a mask; give the labels that it selects")
    if isinstance(users, pd.Series) and entries:
        entries = list(_from_series(numbers, users, notes))
    if skips_unknown:
        entries = _without_unknown(numbers, entries, notes)
    return [find_user(numbers, label) for label in entries]


def number_users(
    numbers: Mapping[Hashable, int], users: object, name: str, notes: list[Warning]
) -> NDArray[np.uint32]:
    """`numbers` is empty without a graph, and then the library refuses the option."""
    try:
        found = _list(numbers, users, name == "sources", notes) if numbers else []
        return np.unique(np.array(found, dtype=np.uint32))
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
