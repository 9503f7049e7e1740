"""Runs one of the library's studies, and turns its rows into a DataFrame."""

import ctypes
import functools
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any, Optional

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from . import _arguments, _library
from ._calls import Handle, call, in_thread, note_collector
from ._library import COMMANDS, OPTIONS, entries, lib
from ._messages import InputError, keyword

_OPTION_NAMES = {keyword(name): name.encode() for name in OPTIONS}
_TRUTHS = (bool, np.bool_)  # which equal the labels 0 and 1


@dataclass(frozen=True)
class Parts:
    """The library's side of a network."""

    layers: Optional[tuple[Handle, Handle]] = None
    distribution: Optional[Handle] = None
    graph: Optional[Handle] = None
    labels: tuple[Hashable, ...] = ()
    lacks_layer_b: bool = False

    @property
    def kind(self) -> int:
        if self.layers:
            return _library.DISR_NETWORK_LAYERS
        return _library.DISR_NETWORK_GRAPH if self.graph else _library.DISR_NETWORK_DEGREES

    @functools.cached_property
    def numbers(self) -> dict[Hashable, int]:
        return {label: number for number, label in enumerate(self.labels)}


def _number_users(parts: Parts, users: Any, name: str) -> NDArray[np.uint32]:
    if isinstance(users, pd.DataFrame):
        users = users.get("user")
    if not _arguments.is_sequence(users) or isinstance(users, Mapping):
        raise InputError(f"{name}: give a sequence of labels, or a table with a column 'user'")
    numbers = []
    for label in users if parts.graph else ():  # without a graph, the library refuses the option
        try:
            numbers.append(parts.numbers[label])
        except (KeyError, TypeError):
            raise InputError(
                f"{name}: no user has the label {label!r}; give labels such as {parts.labels[0]!r}"
            ) from None
        if isinstance(label, _TRUTHS) and not isinstance(parts.labels[numbers[-1]], _TRUTHS):
            raise InputError(f"{name}: this is a mask; give the labels that it selects")
    return np.unique(np.array(numbers, dtype=np.uint32))


def _set_option(study: Handle, name: str, value: object) -> None:
    option, place = _OPTION_NAMES[name], name.encode()
    if OPTIONS[option.decode()].value == b"LIST" and _arguments.is_sequence(value):
        values = _arguments.doubles(value, name)
        call(lib.disr_study_set_numbers, study, option, len(values), values.ctypes.data, place)
    else:
        text = (
            _arguments.path(value, "observed") if name == "file" else _arguments.text(value, name)
        )
        call(lib.disr_study_set, study, option, text, place)


@functools.cache
def _describe_column(column: int) -> tuple[str, int, NDArray[Any]]:
    entry = lib.disr_column_describe(column)[0]
    words = [word.decode() for word in entries(entry.words.__getitem__)] if entry.words else []
    return entry.name.decode(), entry.kind, np.array(words, dtype=object)


def _tabulate(summary: _library.disr_study_summary, labels: tuple[Hashable, ...]) -> pd.DataFrame:
    columns = [_describe_column(column) for column in entries(summary.columns.__getitem__)]
    shape = (summary.rows, len(columns))
    size = summary.rows * len(columns) * ctypes.sizeof(ctypes.c_double)
    cells = np.empty(shape)
    ctypes.memmove(cells.ctypes.data, summary.cells, size)
    data: dict[str, Any] = {}
    for (name, kind, words), values in zip(columns, cells.T):
        if kind == _library.DISR_CELL_WORD:
            data[name] = words[values.astype(int)]
        elif kind == _library.DISR_CELL_USER:
            users = [labels[number] for number in values.astype(int).tolist()]
            are_whole = all(type(user) is int and abs(user) < 2**63 for user in users)
            data[name] = pd.Series(users, dtype=np.int64 if are_whole else object)
        elif kind == _library.DISR_CELL_CAUSES:
            data[name] = [summary.causes.decode()] * summary.rows
        elif kind == _library.DISR_CELL_WHOLE and not np.isnan(values).any():
            data[name] = values.astype(np.int64)
        else:
            data[name] = values
    table = pd.DataFrame(data)
    table.attrs["plotted"] = [_describe_column(c)[0] for c in entries(summary.plotted.__getitem__)]
    return table


def run_study(
    command: str, parts: Parts, options: Mapping[str, object], notes: list[str], quiet: bool = True
) -> pd.DataFrame:
    collector = note_collector(notes)
    setup = _library.disr_study_setup(
        size=ctypes.sizeof(_library.disr_study_setup),
        command=COMMANDS.index(command),
        network=parts.kind,
        lacks_layer_b=parts.lacks_layer_b,
        note=collector,
    )
    study = Handle(lib.disr_study_free, lib.disr_study_new, setup)
    handles = (*(parts.layers or (None, None)), parts.distribution, parts.graph)
    network = _library.disr_study_network(
        ctypes.sizeof(_library.disr_study_network), *(h.address if h else None for h in handles)
    )
    borrowed: list[object] = [parts, collector]
    for name, value in options.items():
        if value is not None and name in ("blocked", "keep"):
            users = _number_users(parts, value, name)
            borrowed.append(users)
            setattr(network, name, users.ctypes.data)
            setattr(network, f"{name}_count", len(users))
            _set_option(study, name, "given")
        elif value is not None:
            _set_option(study, name, value)

    def solve(_: object = borrowed) -> None:
        call(lib.disr_study_run, study, network, None, None)

    in_thread(solve, study, quiet)
    summary = lib.disr_study_describe(study)[0]
    table = _tabulate(summary, parts.labels)
    table.attrs["command"] = command
    if command == "compare":
        table.attrs["disagrees"] = bool(summary.disagrees)
    return table
