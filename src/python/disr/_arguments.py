"""Python values as the text and arrays that the library takes."""

import ctypes
import numbers
import os
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any, Optional, Union

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from ._calls import call, encode
from ._library import lib
from ._messages import InputError

Path = Union[str, "os.PathLike[str]"]
Numbers = Union[ArrayLike, Iterable[float], None]
Words = Union[str, Iterable[str], None]
Pair = Union[str, int, Iterable[Union[str, int]], None]


def is_sequence(value: object) -> bool:
    is_scalar = isinstance(value, (str, bytes)) or getattr(value, "ndim", None) == 0
    return isinstance(value, Iterable) and not is_scalar


def masked_entries(values: object) -> Any:
    return values.mask if isinstance(values, np.ma.MaskedArray) else False


def _word(value: Any, keyword: str) -> str:
    if isinstance(value, (np.generic, np.ndarray)) and value.ndim == 0:
        value = np.nan if masked_entries(value) else value.item()
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str) or (isinstance(value, int) and value.bit_length() < 1000):
        return str(value)
    if isinstance(value, numbers.Real) and not isinstance(value, int):
        return repr(float(value)).removesuffix(".0")  # a count may come as 120.0
    raise InputError(f"{keyword}: this {type(value).__name__} will not do; give a number or a word")


def text(value: Any, keyword: str) -> Optional[bytes]:
    """A value as it would be typed: a sequence with commas, and a dict as KEY=VALUE."""
    if value is None:
        return None
    if isinstance(value, dict):
        words = [f"{_word(key, keyword)}={_word(item, keyword)}" for key, item in value.items()]
    else:
        words = [_word(item, keyword) for item in (value if is_sequence(value) else [value])]
    return encode(",".join(words), keyword)


def flag(value: object, keyword: str) -> bool:
    given = text(value, keyword)
    if given not in (None, b"yes", b"no"):
        raise InputError(f"{keyword}: give True or False")
    return given == b"yes"


def whole(value: object, keyword: str, least: int) -> int:
    """0 stands for None."""
    number = ctypes.c_uint64()
    if value is not None:
        given = text(value, keyword)
        try:
            call(lib.disr_parse_whole, given, least, 2**63, ctypes.byref(number))
        except InputError as error:
            raise InputError(f"{keyword}: {error}") from None
    return number.value


def path(value: object, keyword: str) -> bytes:
    if not isinstance(value, (str, bytes, os.PathLike)):
        raise InputError(f"{keyword}: this {type(value).__name__} is no path; give a file's name")
    return encode(os.fsdecode(value), keyword)


def doubles(values: Any, keyword: str) -> NDArray[np.float64]:
    """A contiguous copy, which no other thread can change."""
    try:
        array = np.asarray(values if hasattr(values, "__array__") else list(values))
        is_flat = is_sequence(values) and not isinstance(values, Mapping) and array.ndim == 1
        if is_flat and array.dtype.kind in "iufO":
            return np.where(masked_entries(values), np.nan, array.astype(np.float64))
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{keyword}: this is no flat sequence of real numbers; give a list or array")


def degrees(values: object, keyword: str) -> NDArray[np.uint32]:
    array = doubles(values, keyword)
    unfit = ~((array >= 0) & (array <= np.iinfo(np.uint32).max) & (array == np.floor(array)))
    if unfit.any():
        index = int(unfit.argmax())
        raise InputError(
            f"{keyword}: entry {index} is {array[index]:g}, which is no degree; "
            "give whole numbers from 0"
        )
    return array.astype(np.uint32)


def align(**columns: Any) -> list[Any]:
    """Puts dicts and Series in the order of the first of them, so that entries pair by label."""
    order = None
    aligned = []
    for keyword, column in columns.items():
        if type(column).__name__.endswith("DegreeView"):  # of networkx
            column = dict(column)
        if isinstance(column, Counter) and keyword != "weight":
            if not all(isinstance(key, str) for key in column):
                raise InputError(
                    f"{keyword}: this Counter may count the users of each degree, or the links of "
                    "each user; give list(counter.elements()) for the first, or dict(counter)"
                )
        if isinstance(column, Mapping):
            column = pd.Series(list(column.values()), pd.Index(list(column), tupleize_cols=False))
        if isinstance(column, pd.Series):
            order = column.index if order is None else order
            if not column.index.equals(order):
                if column.index.has_duplicates or set(column.index) != set(order):
                    raise InputError(
                        f"{keyword}: its labels differ from those before it; give every user an "
                        "entry in each, or give arrays, which pair by position"
                    )
                column = column.reindex(order)
        aligned.append(column)
    return aligned
