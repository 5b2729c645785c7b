"""A figure as a paper takes it: with no title, a compact legend, and its numbers as a table."""

import html
from dataclasses import replace

import numpy as np

from dashboards.figures import style
from dashboards.figures.style import Figure, Spec
from dashboards.tables import Cell, Table
from dashboards.translations import Locale
from model.types import Floats

#: In pixels: a legend's row, its sample of a line with the padding, and one letter.
_ROW, _SAMPLE, _LETTER, _CYRILLIC_LETTER = 19, 46, 4.9, 5.3
#: Below the plot: the axis with its title, and a row of the legend.
_BELOW, _CLOSE_ROW = 38, 14
#: What the axes and their labels take of a figure's width and height.
_AROUND = 64, 56


def _along(figure: Figure, name: str) -> Floats | None:
    """Points all along the traces, as fractions of one axis; None if it is not a plain one."""
    keys, parts = figure.spec["layout"][f"{name}axis"], []
    if keys.get("type") == "category" or "scaleanchor" in keys:
        return None
    for trace in figure.spec["data"]:
        if trace.get("type") != "scatter" or any(isinstance(v, str) for v in trace[name]):
            return None
        values = np.array(trace[name], dtype=float)
        if keys.get("type") == "log":  # as its range is
            values = np.log10(np.where(values > 0, values, np.nan))
        if "lines" in trace.get("mode", "") and len(values) > 1:
            values = np.linspace(values[:-1], values[1:], 2 + 60 // len(values)).ravel()
        parts.append(values)
    values = np.concatenate([np.empty(0), *parts])
    known = np.r_[values[np.isfinite(values)], [0.0] * (keys.get("rangemode") == "tozero")]
    if not known.size:
        return None
    low, high = keys.get("range") or (known.min(), known.max() + 0.05 * np.ptp(known))
    return (values - low) / (high - low) if high > low else None


def _entries(traces: list[Spec]) -> dict[str, float]:
    """Each name in the legend, in its order, with its width in pixels."""
    listed = [trace for trace in traces if trace.get("showlegend", "name" in trace)]
    names = [trace["name"] for trace in sorted(listed, key=lambda t: t.get("legendrank", 1000))]
    letters = {name: _LETTER if name.isascii() else _CYRILLIC_LETTER for name in names}
    return {name: _SAMPLE + size * len(html.unescape(name)) for name, size in letters.items()}


def _in_a_corner(figure: Figure, entries: dict[str, float], pixels: int) -> Spec | None:
    """The legend in a corner that the data leave free, if there is one."""
    x, y = _along(figure, "x"), _along(figure, "y")
    if not entries or x is None or y is None:
        return None
    width = max(entries.values()) / (pixels - _AROUND[0]) + 0.04
    height = (_ROW * len(entries) + 10) / (style.HEIGHT - _AROUND[1]) + 0.07
    for right, top in ((1, 0), (0, 1), (1, 1), (0, 0)) if max(width, height) < 0.9 else ():
        if not ((np.abs(x - right) < width) & (np.abs(y - top) < height)).any():
            return style.COMPACT | {
                "x": abs(right - 0.01),
                "y": abs(top - 0.01),
                "xanchor": "right" if right else "left",
                "yanchor": "top" if top else "bottom",
                # Without a frame, its marks would pass for readings.
                "bordercolor": "#999",
                "borderwidth": 0.6,
            }
    return None


def _in_rows(traces: list[Spec], layout: Spec, pixels: int) -> None:
    """Put the legend below the plot, as close-set rows.

    Plotly makes each entry of a legend that wraps as wide as the widest. So here each row is a
    legend of its own.
    """
    row_of, rows, free = {}, 0, 0.0
    for name, width in _entries(traces).items():
        if width > free:
            rows, free = rows + 1, pixels - 24.0
        row_of[name], free = rows, free - width
    keys = {row: f"legend{row if row > 1 else ''}" for row in range(1, rows + 1)}
    layout["margin"]["b"] = _BELOW + _CLOSE_ROW * rows + 14 * bool(rows)
    plot = style.HEIGHT - layout["margin"]["b"] - layout["margin"]["t"]
    x = (4 - layout["margin"]["l"]) / (pixels - layout["margin"]["l"])  # the figure's left edge
    for row, key in keys.items():
        y = -(_BELOW - 2 + _CLOSE_ROW * (row - 1)) / plot
        place = {"x": x, "xanchor": "left", "y": y, "yanchor": "top"}
        layout[key] = style.COMPACT | place | {"orientation": "h", "bgcolor": "rgba(0,0,0,0)"}
    for trace in traces:
        if own := row_of.get(trace.get("legendgroup", "")) or row_of.get(trace.get("name", "")):
            trace["legend"] = keys[own]


def _fitted(axis: Spec, pixels: int) -> Spec:
    """An axis whose title, if long, is set smaller so as not to be cut."""
    text = html.unescape(axis["title"]["text"])
    at_nine = max(len(text), 1) * (_LETTER if text.isascii() else _CYRILLIC_LETTER)
    size = float(np.clip(9.5 * pixels / at_nine, 7, 11))
    return axis | {"title": axis["title"] | {"font": {"size": round(size, 1)}}}


def for_paper(figure: Figure, width: int | None = None) -> Figure:
    """The figure without its title, which a paper sets as a caption. "Simulated" stays on it."""
    width = width or (style.WIDE if figure.wide else style.NARROW)
    traces = [{k: v for k, v in trace.items() if k != "legend"} for trace in figure.spec["data"]]
    layout = {k: v for k, v in figure.spec["layout"].items() if not k.startswith("legend")}
    titled = layout.pop("title", None) is not None
    layout["margin"] = layout["margin"] | {"t": 16 if figure.simulated else 8, "b": _BELOW}
    layout["xaxis"] = _fitted(layout["xaxis"], width - _AROUND[0] + 20)
    layout["yaxis"] = _fitted(layout["yaxis"], style.HEIGHT - _AROUND[1])
    if corner := _in_a_corner(figure, _entries(traces), width):
        layout["legend"] = corner
    elif layout.get("showlegend", True):
        _in_rows(traces, layout, width)
    if figure.simulated and titled:
        place = {"xref": "paper", "yref": "paper", "x": 1, "y": 1, "yanchor": "bottom"}
        mark = {"text": figure.simulated, "showarrow": False, "xanchor": "right", **place}
        layout["annotations"] = [*layout.get("annotations", ()), mark]
    return replace(figure, spec={"data": traces, "layout": layout})


def plotted_numbers(figure: Figure, locale: Locale) -> Table:
    """Each point of each named line, in the units of the axes."""
    layout = figure.spec["layout"]
    axes = [html.unescape(layout[f"{name}axis"]["title"]["text"]) or name for name in "xy"]
    rows: list[list[Cell]] = [
        [
            html.unescape(cell) if isinstance(cell, str) else cell
            for cell in (trace.get("meta", trace["name"]), *xy)
        ]
        for trace in figure.spec["data"]
        if "name" in trace
        for xy in zip(trace["x"], trace["y"], strict=True)
        if None not in xy
    ]
    title = locale.translate("Plotted numbers")
    title += f" ({locale.translate('simulated data')})" * bool(figure.simulated)
    headings = [locale.translate("Line"), *axes]
    return Table(figure.key, title, headings, [None, 6, 6], rows, figure.caption, locale)
