"""The usual picture of a result, with matplotlib."""

from typing import Any, Optional

import numpy as np
import pandas as pd

from ._messages import InputError

_SWEPT = ("beta", "rho", "delta", "rs", "gamma", "forget", "layer_ratio")
_WORDS = ("theory", "time", "block_by")
_OWN_X = {"evolve": "t", "block": "rank", "describe": "k_a", "risk": "place"}
_DEGREES = ["k_a", "k_b"]
_FINE_SWEEP = 16  # two parameters with this many values make a map
_WIDE_SPAN = 20  # beyond this factor, a map's colours are logarithmic
_SYMBOLS = {
    "beta": "β",
    "lambda": "λ",
    "gamma": "γ",
    "rho": "ρ",
    "delta": "δ",
    "rs": "$r_s$",
    "r_inf": "R(∞)",
    "r_mean": "mean R(∞) of all runs",
    "beta_c": "$β_c$",
    "nu": "ν",
    "r0": "$R_0$",
    "k_a": "$k_A$",
    "k_b": "$k_B$",
    "p": "P(k)",
    "place": "users, the most exposed first",
}


def _symbol(column: str) -> str:
    return _SYMBOLS.get(column, column)


def _draw_map(ax: Any, table: pd.DataFrame, x: str, y: str, result: str) -> None:
    from matplotlib.colors import LogNorm

    grid = table.pivot_table(index=y, columns=x, values=result, dropna=False)
    values = grid.to_numpy()
    finite = values[np.isfinite(values)]
    is_wide = finite.size > 0 and 0 < _WIDE_SPAN * finite.min() < finite.max()
    norm = LogNorm() if is_wide else None
    mesh = ax.pcolormesh(grid.columns, grid.index, values, shading="nearest", norm=norm)
    ax.figure.colorbar(mesh, ax=ax, label=_symbol(result))
    ax.set_ylabel(_symbol(y))


def _draw_lines(ax: Any, table: pd.DataFrame, x: str, results: list[str], by: list[str]) -> None:
    is_simulated = table.attrs["command"] == "simulate"
    for _, rows in table.groupby(by if len(by) > 1 else by[0], sort=False) if by else [(0, table)]:
        rows = rows.sort_values(x, kind="stable")
        first = rows.iloc[0]
        case = [first[c] if c in _WORDS else f"{_symbol(c)} = {first[c]:g}" for c in by]
        for result in results:
            label = ", ".join(([_symbol(result)] if len(results) > 1 else []) + case)
            if is_simulated or result == "observed":
                errors = rows.get("se" if result == "observed" else f"{result}_se")
                ax.errorbar(rows[x], rows[result], errors, fmt="o", markersize=4, label=label)
            elif rows[result].notna().any():
                ax.plot(rows[x], rows[result], "o" if len(rows) == 1 else "-", label=label)
    ax.set_ylabel(_symbol(results[0]) if len(results) == 1 else "")
    if by or len(results) > 1:
        ax.legend()


def plot(
    table: pd.DataFrame, *, x: Optional[str] = None, y: Optional[str] = None, ax: Any = None
) -> Any:
    """Draws a result against the parameter with the most values, and returns matplotlib's axes.

    Each other combination has a line, and two fine sweeps make a map. `x` and `y` name other
    columns, and `ax` is axes to draw on.

    >>> import disr
    >>> table = disr.curve(disr.Network.from_layers("poisson:5"), rho=[0, 0.2])
    >>> len(plot(table).lines)
    2
    """
    try:
        from matplotlib import pyplot
    except ImportError as error:
        raise ImportError("disr.plot draws with matplotlib; install it") from error
    if not isinstance(table, pd.DataFrame) or "command" not in table.attrs or table.empty:
        raise InputError("table: give rows that one of disr's functions returned")
    command = table.attrs["command"]
    usual = {"block": _DEGREES, "risk": ["p_reached"]}.get(command, table.attrs["plotted"])
    results = usual if y is None else [y]
    if not results:
        raise InputError("table: a summary has no picture; use describe with classes=True")
    swept = [c for c in _SWEPT if c in table and (c, command) != ("rho", "plan")]
    if command == "risk":
        table = table.assign(place=table.groupby(swept, dropna=False).cumcount() + 1)
    x = x or _OWN_X.get(command) or max(swept, key=lambda c: int(table[c].nunique()))
    for column in (x, *results):
        if column not in table:
            raise InputError(f"there is no column {column!r}; give one of {', '.join(table)}")
    # β = λ/γ follows γ where the rates were given as λ.
    if "beta" in swept and table["lambda"].nunique() < table["beta"].nunique():
        swept[0] = "lambda"
        x = "lambda" if x == "beta" else x
    others = [c for c in (*_WORDS, *swept) if c in table and table[c].nunique() > 1]
    by = [c for c in others if c != x and {c, x} != {"beta", "lambda"}]
    ax = pyplot.subplots()[1] if ax is None else ax
    if command == "describe":
        _draw_map(ax, table, x, "k_b", results[0])
    elif len(by) == len(results) == 1 and min(table[[x, *by]].nunique()) >= _FINE_SWEEP:
        _draw_map(ax, table, x, by[0], results[0])
    else:
        _draw_lines(ax, table, x, results, by)
    ax.set_xlabel(_symbol(x))
    return ax
