"""Runs one of the library's studies, and turns its rows into a DataFrame."""

import ctypes
import functools
import json
import sys
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Optional, Union

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from . import _arguments, _library
from ._calls import Handle, call, encode, in_thread, note_collector
from ._library import COLUMNS, COMMANDS, OPTIONS, entries, lib
from ._messages import InputError, keyword
from ._scores import GivenScores
from ._users import number_users

_OPTION_NAMES = {keyword(name): name.encode() for name in OPTIONS}
_OF_SIMULATION = ("users", "runs", "networks", "seed", "simulated_points")
_COUNTS = {"blocked": "blocked_count", "keep": "keep_count", "sources": "source_count"}


@dataclass(frozen=True)
class Parts:
    """The library's side of a network."""

    layers: Optional[tuple[Union[Handle, str], Union[Handle, str]]] = None  # tables or formulas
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


def _check_sources(
    study: Handle, lists: Mapping[str, NDArray[np.uint32]], labels: tuple[Hashable, ...]
) -> None:
    """The library would refuse a blocked source too, but knows only its number."""
    steps = lib.disr_study_values(study, b"block-at")[0]
    layers = lib.disr_study_values(study, b"block-in")[0]
    both = np.intersect1d(lists.get("sources", []), lists.get("blocked", []))
    if len(both) > 0 and 0 in steps.values[: steps.count] and 0 in layers.values[: layers.count]:
        raise InputError(
            f"sources: {labels[int(both[0])]!r} is blocked beforehand, and so could start nothing; "
            "take it off one of the lists, or give a later block_at"
        )


def _column_name(column: int) -> str:
    return str(COLUMNS[column - 1].name.decode())


def _words(study: Handle, column: int) -> list[str]:
    return [word.decode() for word in entries(lib.disr_study_words(study, column).__getitem__)]


def _copy(source: Any, rows: int, width: int) -> NDArray[np.float64]:
    cells = np.empty((rows, width))
    ctypes.memmove(cells.ctypes.data, source, cells.nbytes)
    return cells


def _picture(summary: _library.disr_study_summary) -> str:
    """The rows for disr.plot, by column number. pandas copies anything but text at each step."""
    numbers = list(entries(summary.plot_columns.__getitem__))
    columns = zip(numbers, _copy(summary.plot_cells, summary.plot_rows, len(numbers)).T)
    return json.dumps({n: cells.tolist() for n, cells in columns if not np.isnan(cells).all()})


def _tabulate(
    study: Handle, numbers: Any, rows: int, source: Any, labels: tuple[Hashable, ...] = ()
) -> pd.DataFrame:
    columns = list(entries(numbers.__getitem__))
    cells = _copy(source, rows, len(columns))
    data: dict[str, Any] = {}
    for column, values in zip(columns, cells.T):
        name, kind = _column_name(column), COLUMNS[column - 1].kind
        if kind == _library.DISR_CELL_WORD:
            words = np.array([*_words(study, column), ""], dtype=object)
            data[name] = words[np.nan_to_num(values, nan=-1).astype(int)]
        elif kind == _library.DISR_CELL_USER:
            users = [labels[number] for number in values.astype(int).tolist()]
            are_whole = all(type(user) is int and abs(user) < 2**63 for user in users)
            data[name] = pd.Series(users, dtype=np.int64 if are_whole else object)
        elif kind == _library.DISR_CELL_CAUSES:
            data[name] = [lib.disr_study_describe(study)[0].causes.decode()] * rows
        elif kind == _library.DISR_CELL_WHOLE and not np.isnan(values).any():
            data[name] = values.astype(np.int64)
        else:
            data[name] = values
    return pd.DataFrame(data)


def _records(table: pd.DataFrame) -> Any:
    """Plain values, since pandas compares `attrs` and saves them as JSON."""
    return table.astype(object).where(table.notna(), None).to_dict("records")


def _new_study(command: str, parts: Parts, note: Any) -> Handle:
    setup = _library.disr_study_setup(
        size=ctypes.sizeof(_library.disr_study_setup),
        command=COMMANDS.index(command),
        network=parts.kind,
        lacks_layer_b=parts.lacks_layer_b,
        for_plot=not (command == "compare" and parts.graph),  # its curves would take long
        note=note,
        column_limit=sys.maxsize,
    )
    study = Handle(lib.disr_study_free, lib.disr_study_new, setup)
    for name, layer in zip("ab", parts.layers or ()):
        if isinstance(layer, str):
            option = f"layer-{name}".encode()
            call(lib.disr_study_set, study, option, encode(layer, name), name.encode())
    return study


def check_network(parts: Parts, options: Mapping[str, object], notes: list[Warning]) -> None:
    """A mistake then shows where the network is made, and not later."""
    collector = note_collector(notes)
    study = _new_study("describe", parts, collector)
    for name, value in options.items():
        if value is not None:
            _set_option(study, name, value)

    def check(_: object = collector) -> None:
        call(lib.disr_study_check, study)

    in_thread(check)


def _solve(
    command: str,
    parts: Parts,
    options: Mapping[str, object],
    notes: list[Warning],
    quiet: bool,
    leader: Optional[tuple[Handle, int]] = None,
) -> tuple[pd.DataFrame, Handle]:
    """`leader` is the study of a theory that a simulation follows, and the number of points."""
    collector = note_collector(notes)
    study = _new_study(command, parts, collector)
    handles = (*(parts.layers or (None, None)), parts.distribution, parts.graph)
    network = _library.disr_study_network(
        ctypes.sizeof(_library.disr_study_network),
        *(h.address if isinstance(h, Handle) else None for h in handles),
    )
    borrowed: list[object] = [parts, collector]
    lists: dict[str, NDArray[np.uint32]] = {}
    scores = None
    for name, value in options.items():
        if value is not None and name == "scores":
            scores = GivenScores(value, parts.numbers, notes)
            borrowed.append(scores)
            call(lib.disr_study_set_scores, study, scores.handle)
        elif value is not None and name in _COUNTS:
            users = lists[name] = number_users(parts.numbers, value, name, notes)
            borrowed.append(users)
            setattr(network, name, users.ctypes.data)
            setattr(network, _COUNTS[name], len(users))
            _set_option(study, name, "given")
        elif value is not None:
            _set_option(study, name, value)
    if leader is not None:
        call(lib.disr_study_follow, study, *leader)

    def solve(_: object = borrowed) -> None:
        call(lib.disr_study_check, study)
        _check_sources(study, lists, parts.labels)
        try:
            call(lib.disr_study_run_cells, study, network, None, None)
        finally:
            if scores is not None and scores.failures:
                raise scores.failures[0] from None

    # Simulations take longest, and ask a theory only for a range of β that is not given.
    has_rates = any(options.get(name) is not None for name in ("beta", "lambda_"))
    in_thread(solve, study, quiet, takes_locks=not (command == "simulate" and has_rates))
    summary = lib.disr_study_describe(study)[0]
    table = _tabulate(study, summary.columns, summary.rows, summary.cells, parts.labels)
    table.attrs["plotted"] = [_column_name(c) for c in entries(summary.plotted.__getitem__)]
    if scores is not None:
        words = _words(study, OPTIONS["block-by"].column)
        table.attrs["scores"] = words[_library.DISR_BLOCK_BY_GIVEN:]
    if summary.plot_rows > 0:
        table.attrs["picture"] = _picture(summary)
    if options.get("lambda_") is not None:
        table.attrs["rate"] = "lambda"
    if summary.total_rows > 0:
        totals = _tabulate(study, summary.total_columns, summary.total_rows, summary.total_cells)
        table.attrs["summary"] = _records(totals)
    table.attrs["command"] = command
    if command == "compare":
        table.attrs["disagrees"] = bool(summary.disagrees)
        table.attrs["verdict"] = summary.verdict.decode()
    return table, study


def _is_taken(name: str, command: str) -> bool:
    return bool(OPTIONS[_OPTION_NAMES[name].decode()].commands >> COMMANDS.index(command) & 1)


def run_study(
    command: str,
    parts: Parts,
    options: Mapping[str, object],
    notes: list[Warning],
    quiet: bool = True,
) -> pd.DataFrame:
    """With the option `simulate`, a simulation follows the theory."""
    if "simulate" not in options:
        return _solve(command, parts, options, notes, quiet)[0]
    own = dict(options)
    is_wanted = _arguments.flag(own.pop("simulate"), "simulate")
    later = {name: own.pop(name) for name in _OF_SIMULATION}
    if not is_wanted:
        for name in (name for name, value in later.items() if value is not None):
            raise InputError(f"{name} has no effect without simulate=True; leave it out")
        return _solve(command, parts, own, notes, quiet)[0]
    points = _arguments.whole(later.pop("simulated_points"), "simulated_points", 2)
    # Both studies read the lists, and an iterator would be spent after the first.
    own = {name: list(x) if isinstance(x, Iterator) else x for name, x in own.items()}
    later.update((name, x) for name, x in own.items() if _is_taken(name, "simulate"))
    later["variability_peak"] = command == "threshold" or None
    table, study = _solve(command, parts, own, notes, quiet)
    simulated, _ = _solve("simulate", parts, later, notes, quiet, (study, points))
    table.attrs["simulated"] = _records(simulated)
    return table
