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
_ROW, _SAMPLE, _LETTER = 19, 46, 4.9
#: What the axes and their labels take of a figure's width and height.
_AROUND = 64, 56


def _along(figure: Figure, name: str) -> Floats | None:
    """Points all along the traces, as fractions of one axis; None if it is not a plain one."""
    keys, parts = figure.spec["layout"][f"{name}axis"], []
    if keys.get("type", "linear") != "linear" or "scaleanchor" in keys:
        return None
    for trace in figure.spec["data"]:
        if trace.get("type") != "scatter" or any(isinstance(v, str) for v in trace[name]):
            return None
        values = np.array(trace[name], dtype=float)
        if "lines" in trace.get("mode", "") and len(values) > 1:
            values = np.linspace(values[:-1], values[1:], 2 + 60 // len(values)).ravel()
        parts.append(values)
    values = np.concatenate([np.empty(0), *parts])
    known = np.r_[values[np.isfinite(values)], [0.0] * (keys.get("rangemode") == "tozero")]
    if not known.size:
        return None
    low, high = keys.get("range") or (known.min(), known.max() + 0.05 * np.ptp(known))
    return (values - low) / (high - low) if high > low else None


def _legend(figure: Figure, pixels: int) -> Spec:
    """The legend in a corner that the data leave free, or else below the plot."""
    names = [t["name"] for t in figure.spec["data"] if t.get("showlegend", "name" in t)]
    x, y = _along(figure, "x"), _along(figure, "y")
    if not names or x is None or y is None:
        return style.LEGEND_BELOW
    plot = pixels - _AROUND[0]
    width = (_SAMPLE + _LETTER * max(len(html.unescape(name)) for name in names)) / plot + 0.04
    height = (_ROW * len(names) + 10) / (style.HEIGHT - _AROUND[1]) + 0.04
    for right, top in ((1, 0), (0, 1), (1, 1), (0, 0)) if max(width, height) < 0.9 else ():
        if not ((np.abs(x - right) < width) & (np.abs(y - top) < height)).any():
            return style.COMPACT | {
                "x": abs(right - 0.01),
                "y": abs(top - 0.01),
                "xanchor": "right" if right else "left",
                "yanchor": "top" if top else "bottom",
                "bgcolor": "rgba(255,255,255,0.8)",
            }
    return style.LEGEND_BELOW


def for_paper(figure: Figure, width: int | None = None) -> Figure:
    """The figure without its title, which a paper sets as a caption. "Simulated" stays on it."""
    layout = dict(figure.spec["layout"])
    titled = layout.pop("title", None) is not None
    layout["margin"] = layout["margin"] | {"t": 16 if figure.simulated else 8}
    layout["legend"] = _legend(figure, width or (style.WIDE if figure.wide else style.NARROW))
    if figure.simulated and titled:
        place = {"xref": "paper", "yref": "paper", "x": 1, "y": 1, "yanchor": "bottom"}
        mark = {"text": figure.simulated, "showarrow": False, "xanchor": "right", **place}
        layout["annotations"] = [*layout.get("annotations", ()), mark]
    return replace(figure, spec={"data": figure.spec["data"], "layout": layout})


def title_of(figure: Figure) -> str:
    """A figure's title as plain text."""
    text = figure.spec["layout"].get("title", {}).get("text", "")
    return html.unescape(text.replace("<b>", "").replace("</b>", ""))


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
