"""Draws the library's figures with matplotlib."""

import json
import os
import re
from typing import Any, Optional, Union

import numpy as np
import pandas as pd

from . import _library
from ._arguments import Path, Words
from ._figure import Part, arranged
from ._messages import InputError, warn

_STROKES = ("none", "-", "--", "-.", ":")  # by disr_stroke
_MARKERS = ("none", "o", "o", "s", "D", "^", "v", "p", "x")  # by disr_marker
_SCRIPTED = re.compile(r"(\w)@?((?:[_^]\w)+)")  # as in β_c
_PANEL_INCHES = (3.8, 3.0)
_LEGEND_ROW_INCHES = 0.25
_PADDING = 0.02  # of the y axis, so that the frame hides no data


def _text(caption: Any) -> str:
    text = _SCRIPTED.sub(r"$\1\2$", caption.text.decode().replace("$", r"\$"))
    return re.sub(r"\\([^$])", r"\1", text)


def _pen(look: _library.disr_style) -> dict[str, Any]:
    return dict(
        color=f"#{look.colour:06X}",
        linestyle=_STROKES[look.line],
        marker=_MARKERS[look.marker],
        markersize=4,
        fillstyle="full" if look.marker == _library.DISR_MARKER_DOT else "none",
    )


def _vertices(series: _library.disr_series) -> Any:
    """The rows x, y and z."""
    if series.count == 0:
        return np.empty((3, 0))
    return np.ctypeslib.as_array(series.vertices, (series.count, 3)).T.copy()


def _limits(axis: _library.disr_axis, low: Any, high: Any) -> tuple[Any, Any]:
    if axis.scale == _library.DISR_SCALE_LOGARITHMIC and low is not None and not low > 0:
        low = axis.least_positive if axis.least_positive > 0 else None
    first, second = axis.bounds
    return low if np.isnan(first) else first, high if np.isnan(second) else second


def _draw_curves(ax: Any, panel: _library.disr_panel) -> None:
    for series in panel.series[: panel.count]:
        x, y, error = _vertices(series)
        pen = dict(_pen(series.look), label=_text(series.name))
        if series.origin == _library.DISR_ORIGIN_SIMULATION:
            ax.errorbar(x, y, np.nan_to_num(error), elinewidth=1, **pen)
        else:
            ax.plot(x, y, alpha=1 if series.origin == _library.DISR_ORIGIN_THEORY else 0.25, **pen)
        if series.mark.line:
            mark = _pen(series.mark)
            where = ax.get_xaxis_transform()
            ax.vlines(series.threshold, 0, 1, mark["color"], mark["linestyle"], transform=where)


def _draw_map(ax: Any, panel: _library.disr_panel) -> None:
    from matplotlib import colors

    is_logarithmic = panel.z.scale == _library.DISR_SCALE_LOGARITHMIC
    scale = colors.LogNorm if is_logarithmic else colors.Normalize
    palette = dict(cmap="viridis", norm=scale(*_limits(panel.z, panel.z.low, panel.z.high)))
    x, y, z = _vertices(panel.series[0])
    if panel.x.scale == _library.DISR_SCALE_DEGREES:
        cells = ax.scatter(x, y, c=z, marker="s", s=12, linewidths=0, **palette)
    else:
        across, up = (
            np.arange(axis.low, axis.high + 1)
            if panel.shows_classes
            else np.array(axis.grid.values[: axis.grid.count])
            for axis in (panel.x, panel.y)
        )
        grid = np.full((len(up), len(across)), np.nan)
        grid[up.searchsorted(y), across.searchsorted(x)] = z
        cells = ax.pcolormesh(_edges(across), _edges(up), grid, rasterized=True, **palette)
    ax.figure.colorbar(cells, ax=ax, label=_text(panel.z.name))
    for boundary in panel.series[1:panel.count]:
        ax.plot(*_vertices(boundary)[:2], label=_text(boundary.name), **_pen(boundary.look))


def _edges(centres: Any) -> Any:
    """A cell reaches half way to its neighbours."""
    halves = np.diff(centres) / 2 if len(centres) > 1 else np.array([0.5])
    return np.r_[centres[0] - halves[0], centres + np.r_[halves[: len(centres) - 1], halves[-1]]]


def _draw_panel(ax: Any, panel: _library.disr_panel, title: str) -> None:
    for axis, set_scale in ((panel.x, ax.set_xscale), (panel.y, ax.set_yscale)):
        if axis.scale == _library.DISR_SCALE_LOGARITHMIC:
            set_scale("log")
        elif axis.scale == _library.DISR_SCALE_DEGREES:
            set_scale("symlog", linthresh=1, linscale=0.3)
    if panel.is_map and panel.count > 0:
        _draw_map(ax, panel)
        heights = _limits(panel.y, None, None)
    else:
        _draw_curves(ax, panel)
        is_linear = ax.get_yscale() == "linear"
        bottom = panel.y.low - _PADDING * panel.y.high if is_linear else None
        heights = _limits(panel.y, bottom, panel.y.high) if panel.count > 0 else (None, None)
    ax.autoscale()
    ax.set_xlim(*_limits(panel.x, None, None), auto=None)
    ax.set_ylim(*heights, auto=None)
    ax.set(xlabel=_text(panel.x.name), ylabel=_text(panel.y.name))
    ax.set_title(title, loc="left", fontsize="medium")


def _new_axes(pyplot: Any, figure: _library.disr_figure) -> list[Any]:
    if figure.count == 1:
        return [pyplot.subplots(layout="constrained")[1]]
    rows = -(-figure.count // figure.columns)
    size = _PANEL_INCHES[0] * figure.columns, _PANEL_INCHES[1] * rows + 1
    page = pyplot.figure(figsize=size, layout="constrained")
    page.suptitle(_text(figure.heading), fontsize="medium")
    return [page.add_subplot(rows, figure.columns, i + 1) for i in range(figure.count)]


def _draw_legend(axes: list[Any], figure: _library.disr_figure) -> None:
    from matplotlib.lines import Line2D

    entries = figure.legend[: figure.entries]
    keys = [Line2D([], [], **_pen(entry.look)) for entry in entries]
    names = [_text(entry.name) for entry in entries]
    if keys and len(axes) == 1:
        axes[0].legend(keys, names, fontsize="small", ncol=-(-len(keys) // 14))
    elif keys:
        page, across = axes[0].figure, 3 * figure.columns
        page.legend(keys, names, loc="lower center", ncol=across, frameon=False, fontsize="small")
        share = (0.5 - (-len(keys) // across)) * _LEGEND_ROW_INCHES / page.get_figheight()
        page.set_layout_engine("constrained", rect=(0, share, 1, 1 - share))


def _load(table: object) -> pd.DataFrame:
    if isinstance(table, (str, os.PathLike)):
        try:
            with open(table, encoding="utf-8") as file:
                is_json = os.fspath(table).lower().endswith(".json")
                table = pd.DataFrame(json.load(file)["rows"]) if is_json else pd.read_csv(file)
        except (OSError, ValueError, KeyError, TypeError) as error:
            raise InputError(f"cannot read {table} ({error}); give disr's CSV or JSON") from None
    if not isinstance(table, pd.DataFrame) or table.empty:
        raise InputError("table: give rows that one of disr's functions returned")
    return table.copy()


def _drawn_before(ax: Any) -> tuple[list[Part], list[Any]]:
    """The tables and the artists of earlier calls, unless the axes have been cleared since."""
    earlier: Any = getattr(ax, "_disr_drawn", ([], []))
    parts, artists = earlier
    if artists and set(artists) <= set(ax.get_children()):
        return parts, artists
    return [], []


def _erase(ax: Any, artists: list[Any]) -> None:
    for artist in artists:
        if getattr(artist, "colorbar", None) is not None:
            artist.colorbar.remove()
        artist.remove()
    ax.containers[:] = [bars for bars in ax.containers if bars[0] not in artists]


def plot(
    table: Union[pd.DataFrame, Path],
    *others: Union[pd.DataFrame, Path],
    x: Optional[str] = None,
    y: Words = None,
    by: Optional[str] = None,
    kind: Optional[str] = None,
    ax: Any = None,
    **options: object,
) -> Any:
    """Draws the picture that the program's --plot does, and returns its first matplotlib axes.

    A table is a result, or the path of one that was saved. Several share their axes, and so does
    one that is drawn on the `ax` of an earlier call; a simulation then shows the theory's quantity.
    `x` and `y` name columns, `by` a parameter whose values get a panel each, and `kind` is "lines"
    or "map". The other options are the program's, such as `label`, `title` and `x_scale`.

    >>> import disr
    >>> table = disr.curve(disr.Network.from_layers("poisson:5"), rho=[0, 0.2])
    >>> len(plot(table).lines)
    2
    """
    try:
        from matplotlib import pyplot
    except ImportError as error:
        raise ImportError("disr.plot draws with matplotlib; install it") from error
    options.update(x=x, y=y, by=by, kind=kind)
    parts, artists = _drawn_before(ax)
    parts = [*parts, *((_load(one), options) for one in (table, *others))]
    notes: list[Warning] = []
    room: dict[str, object] = {} if ax is None else {"one_panel": True}
    fitted = [(one, {**own, **room}) for one, own in parts]
    with arranged(fitted, notes) as figure:
        if ax is not None and figure.count > 1:
            raise InputError(f"ax: the picture has {figure.count} panels; leave ax out")
        axes = _new_axes(pyplot, figure) if ax is None else [ax]
        _erase(axes[0], artists)
        others_own = set(axes[0].get_children())
        for number, (one, panel) in enumerate(zip(axes, figure.panels[: figure.count])):
            letter = f"({chr(ord('a') + number)}) " if figure.count > 1 else ""
            _draw_panel(one, panel, letter + _text(panel.title))
        if figure.count == 1:
            drawn = [artist for artist in axes[0].get_children() if artist not in others_own]
            axes[0]._disr_drawn = parts, drawn
        _draw_legend(axes, figure)
    warn(notes, quiet=False)
    return axes[0]
