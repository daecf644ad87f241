"""Figures in Ham's form, drawn with matplotlib, which nothing else in the package needs."""

from __future__ import annotations

import importlib
import textwrap
from typing import Any

import numpy as np

from ._errors import HamError

_PANEL_INCHES = (6.4, 2.6)
# More panels than this stand in two columns.
_MOST_IN_A_COLUMN = 3
# Of a figure with a plot for each group or element, only the first are drawn.
_MOST_PLOTS = 4
_TITLE_LETTERS = 80
_DATA_COLOUR = "0.6"
# Okabe and Ito's, which the colour-blind can tell apart.
_COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"]


def draw_figures(figures: list[dict[str, Any]]) -> Any:
    if not figures:
        raise HamError("There is nothing to draw.")
    try:
        pyplot = importlib.import_module("matplotlib.pyplot")
    except ImportError:
        raise HamError("Drawing needs matplotlib: pip install matplotlib.") from None

    figures = [plot for figure in figures for plot in _plots_of(figure)]
    columns = 1 if len(figures) <= _MOST_IN_A_COLUMN else 2
    rows = -(-len(figures) // columns)
    page = pyplot.figure(figsize=(_PANEL_INCHES[0] * columns, _PANEL_INCHES[1] * rows), constrained_layout=True)
    for place, figure in enumerate(figures, start=1):
        _draw(page.add_subplot(rows, columns, place), figure)
    return page


def _plots_of(figure: dict[str, Any]) -> list[dict[str, Any]]:
    names = list(dict.fromkeys(layer["panel"] for layer in figure["layers"] if layer.get("panel") is not None))

    def plot(name: str) -> dict[str, Any]:
        layers = [layer for layer in figure["layers"] if layer.get("panel") in (name, None)]
        return {**figure, "title": f"{figure['title']}: {name}", "layers": layers}

    return [plot(name) for name in names[:_MOST_PLOTS]] or [figure]


def _draw(axes: Any, figure: dict[str, Any]) -> None:
    lines = 0
    for layer in figure["layers"]:
        is_data = layer["label"] == "data"
        _draw_layer(axes, layer, figure.get("xAxis"), _DATA_COLOUR if is_data else _COLOURS[lines % len(_COLOURS)])
        lines += not is_data and layer["kind"] in ("line", "steps", "points")

    axes.set_title(textwrap.fill(_plain(figure["title"]), _TITLE_LETTERS), loc="left", fontsize="small")
    axes.set(xlabel=_plain(figure.get("xLabel")), ylabel=_plain(figure.get("yLabel")))
    axes.spines[["top", "right"]].set_visible(False)
    if figure.get("xAxis") == "log":
        axes.set_xscale("log")
    if categories := figure.get("categories"):
        axes.set_xticks(range(len(categories)), [_plain(name) for name in categories], rotation=30, ha="right")
    if figure.get("yMaximum") is not None:
        axes.set_ylim(top=min(figure["yMaximum"], axes.get_ylim()[1]))
    if len(axes.get_legend_handles_labels()[1]) > 1:
        axes.legend(fontsize="small", frameon=False)


def _draw_layer(axes: Any, layer: dict[str, Any], axis: str | None, colour: str) -> None:
    x, y, upper = (np.array(layer.get(part) or [], dtype=float) for part in ("x", "y", "upper"))
    positions = x.astype("datetime64[D]") if axis == "date" else x
    style = {"label": _plain(layer["label"]), "color": colour}
    kind = layer["kind"]
    if kind == "band":
        axes.fill_between(positions, y, upper, alpha=0.2, linewidth=0, **style)
    elif kind == "shade":
        whole_height = axes.get_xaxis_transform()
        axes.fill_between(positions, 0, 1, where=y > 0.5, transform=whole_height, alpha=0.15, linewidth=0, **style)
    elif kind == "ranges":
        axes.vlines(positions, y, upper, **style)
    elif kind == "points":
        axes.plot(positions, y, ".", **style)
    elif kind == "guide":
        axes.plot(positions, y, "--", linewidth=0.8, **{**style, "color": "0.3"})
    else:
        axes.plot(positions, y, drawstyle="steps-post" if kind == "steps" else "default", linewidth=1, **style)


def _plain(text: str | None) -> str:
    """matplotlib reads the text between two dollar signs as mathematics."""
    return (text or "").replace("$", r"\$")
