"""One look for every figure. Marks differ in shape and dash as well as colour, for grey print."""

import html
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dashboards.translations import Locale
from model.messages import msg

Spec = dict[str, Any]

COLOURS = ["#004488", "#BB5566", "#117733", "#997700", "#6699CC", "#882255"]
SYMBOLS = ["circle", "square-open", "triangle-up", "diamond-open", "cross", "circle-open", "x"]
DASHES = ["solid", "dash", "dot", "dashdot", "longdash", "longdashdot"]
CALIBRATED = {"color": "#111111", "width": 1.5}
PUBLISHED = {"color": "#D55E00", "width": 1.5, "dash": "dash"}
GUIDE = {"color": "#777777", "width": 1, "dash": "dot"}
BAND = "rgba(120,130,145,0.22)"
#: In pixels. Two narrow figures, or one wide one, fill an A4 page between its margins.
NARROW, WIDE, HEIGHT = 336, 684, 320


@dataclass(frozen=True)
class Figure:
    """A plotly figure as plain data, which is far quicker to build than plotly's objects."""

    key: str
    caption: str
    spec: Spec
    wide: bool = False


def plain(text: str) -> str:
    """A user's text, kept from being read as plotly's markup or as TeX."""
    return html.escape(text, quote=False).replace("$", "&#36;")


def short(text: str, length: int = 24) -> str:
    """A user's text as a label, cut to fit."""
    return plain(text if len(text) <= length else text[: length - 1] + "…")


def numbers(values: ArrayLike, size: float = 1.0) -> list[float | None]:
    """Values in a shown unit, to six figures, with None for a gap."""
    scaled = np.asarray(values, dtype=float).ravel() / size
    return [float(f"{value:.6g}") if np.isfinite(value) else None for value in scaled]


def marks(x: list[Any], y: list[Any], name: str, index: int = 0, **more: Any) -> Spec:
    marker = {
        "color": COLOURS[index % len(COLOURS)],
        "symbol": SYMBOLS[index % len(SYMBOLS)],
        "size": 6,
    }
    return {
        "type": "scatter",
        "mode": "markers",
        "x": x,
        "y": y,
        "name": name,
        "marker": marker,
        **more,
    }


def line(x: list[Any], y: list[Any], name: str | None, style: Spec, **more: Any) -> Spec:
    trace = {"type": "scatter", "mode": "lines", "x": x, "y": y, "line": style}
    return trace | ({"name": name} if name else {"showlegend": False, "hoverinfo": "skip"}) | more


def axis(title: str, **more: Any) -> Spec:
    look = {
        "showline": True,
        "mirror": True,
        "linecolor": "#444",
        "ticks": msg("outside"),
        "ticklen": 3,
    }
    grid = {
        "gridcolor": "#e8e8e8",
        "zeroline": False,
        "automargin": True,
        "exponentformat": "power",
    }
    return {"title": {"text": title, "standoff": 6, "font": {"size": 11}}, **look, **grid, **more}


def figure(
    locale: Locale, key: str, caption: str, traces: list[Spec], x: Spec, y: Spec, *,
    title: str = "", simulated: bool = False, wide: bool = False, **more: Any,
) -> Figure:  # fmt: skip
    """A figure with its legend below, and marked as simulated where it is."""
    heading = " ".join(
        [f"<b>{title}</b>"] * bool(title)
        + [("(" + locale.translate("simulated") + ")")] * simulated
    )
    layout = {
        "xaxis": x,
        "yaxis": y,
        "title": {
            "text": heading,
            "x": 0,
            "xref": "paper",
            "font": {"size": 11},
            "y": 1,
            "yref": "paper",
            "yanchor": "bottom",
            "pad": {"b": 6},
        },
        "height": HEIGHT,
        "font": {"family": msg("Arial, Helvetica, sans-serif"), "size": 10, "color": "#111"},
        "margin": {"l": 48, "r": 12, "t": 26, "b": 38},
        "legend": {"orientation": "h", "x": 0, "y": 0, "yref": "container", "yanchor": "bottom"},
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "separators": ", " if locale.language == "uk" else ". ",
    }
    return Figure(key, caption, {"data": traces, "layout": layout | more}, wide)
