"""One look for every figure. Marks differ in shape and dash as well as colour, for grey print."""

import html
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dashboards.tables import torque_kind as torque_kind
from dashboards.translations import Locale
from model.messages import msg

Spec = dict[str, Any]

COLOURS = ["#004488", "#BB5566", "#117733", "#997700", "#6699CC", "#882255", "#44AA99", "#555555"]
SYMBOLS = ["circle", "square-open", "triangle-up", "diamond-open", "cross", "circle-open", "x"]
DASHES = ["solid", "dash", "dot", "dashdot", "longdash", "longdashdot"]
INK = "#111111"
CALIBRATED = {"color": INK, "width": 1.5}
PUBLISHED = {"color": "#D55E00", "width": 1.5, "dash": "dash"}
GUIDE = {"color": "#777777", "width": 1, "dash": "dot"}
BAND = "rgba(120,130,145,0.22)"
#: Each theory's line. Among several tests it keeps its dash, and takes its test's colour.
THEORIES: dict[str, Spec] = {
    "published": PUBLISHED,
    "calibrated": CALIBRATED,
    "solid": {"color": "#009988", "width": 1.5, "dash": "dashdot"},
    "truss": {"color": INK, "width": 1.5, "dash": "9px,2px"},
    "ec2": {"color": "#AA3377", "width": 1.2, "dash": "dot"},
    "aci": {"color": "#0077BB", "width": 1.2, "dash": "8px,2px,2px,2px,2px,2px"},
}
_LANDMARKS = {"cracking": (msg("Cracking"), "diamond"), "peak": (msg("Peak"), "star")}
#: The ticks in each decade of a logarithmic axis of up to so many decades.
_TICKS = (1.2, (1, 1.5, 2, 3, 5, 7)), (2.6, (1, 2, 5)), (4, (1, 3)), (math.inf, (1,))
#: Readings with more points than this are drawn as a line without marks.
MOST_MARKS = 60
#: So are all readings in a figure with more lines than this.
MOST_MARKED_LINES = 24
COMPACT = {"font": {"size": 9}, "tracegroupgap": 0, "traceorder": "normal"}
LEGEND_BELOW = COMPACT | {
    "orientation": "h",
    "x": 0,
    "xref": "container",
    "y": 0,
    "yref": "container",
    "yanchor": "bottom",
}
#: In pixels. Two narrow figures, or one wide one, fill an A4 page between its margins.
NARROW, WIDE, HEIGHT = 336, 684, 320


@dataclass(frozen=True)
class Figure:
    """A plotly figure as plain data, which is far quicker to build than plotly's objects."""

    key: str
    caption: str
    spec: Spec
    wide: bool = False
    #: The words that mark its data as simulated, if they are.
    simulated: str = ""


def plain(text: str) -> str:
    """A user's text, kept from being read as plotly's markup or as TeX."""
    return html.escape(text, quote=False).replace("$", "&#36;")


def short(text: str, length: int = 24) -> str:
    """A user's text as a label, cut to fit."""
    return plain(text if len(text) <= length else text[: length - 1] + "…")


def some(names: Sequence[str], most: int = 6) -> str:
    """The first few of some names, for a sentence."""
    listed = ", ".join(names[:most])
    return msg("{} and {} more", listed, len(names) - most) if len(names) > most else listed


def colour(index: int) -> str:
    return COLOURS[index % len(COLOURS)]


def numbers(values: ArrayLike | Sequence[float | None], size: float = 1.0) -> list[float | None]:
    """Values in a shown unit, to six figures, with None for a gap."""
    scaled = np.asarray(values, dtype=float).ravel() / size
    return [float(f"{value:.6g}") if math.isfinite(value) else None for value in scaled.tolist()]


def marks(x: list[Any], y: list[Any], name: str, index: int = 0, **more: Any) -> Spec:
    marker = {
        "color": colour(index),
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


def readings(
    x: list[Any], y: list[Any], name: str, index: int, stages: Sequence[str], locale: Locale
) -> Spec:
    """Measured points on a thin line, or for a logged record the line alone."""
    trace = marks(x, y, name, index, connectgaps=True)
    if len(x) > MOST_MARKS:
        return trace | {"mode": "lines", "line": {"color": colour(index), "width": 1.2}}
    word = locale.translate("Stage")
    return trace | {
        "mode": "lines+markers",
        "line": {"color": colour(index), "width": 0.9},
        "marker": trace["marker"] | {"size": 5},
        "text": [f"{word} {plain(stage)}" for stage in stages],
    }


def _tinted(key: str, tint: str) -> Spec:
    """In a test's colour no theory is a full line, which would pass for the readings."""
    return {"color": tint, "width": 1.2, "dash": THEORIES[key].get("dash", "3px,2px")}


def theory(x: list[Any], y: list[Any], name: str, key: str, tint: str | None = None) -> Spec:
    """A theory's line or its "band", in its own colour or in another."""
    if key != "band":
        return line(x, y, name, THEORIES[key] | (_tinted(key, tint) if tint else {}))
    fill = "rgba({},{},{},0.15)".format(*bytes.fromhex(tint[1:])) if tint else BAND
    return line(x, y, name, {"width": 0}, fill="toself", fillcolor=fill, hoverinfo="skip")


def equality(low: float, high: float, locale: Locale) -> Spec:
    """The line on which a measured value equals the predicted one."""
    name = locale.translate("Test = theory")
    return line([low, high], [low, high], name, CALIBRATED | {"width": 1}, hoverinfo="skip")


def landmark(
    x: list[Any], y: list[Any], kind: str, locale: Locale, tint: str | None = None
) -> Spec:
    """The mark of "cracking" or of the "peak"; among several tests, in its test's colour."""
    name, symbol = _LANDMARKS[kind]
    look = {
        "symbol": symbol,
        "size": 8 + 3 * (kind == "peak"),
        "color": tint or "#FFDD55",
        "line": {"color": INK, "width": 0.8},
    }
    return marks(x, y, locale.translate(name), marker=look)


def labelled(trace: Spec, position: str) -> Spec:
    """A trace that is named on the plot, at its first point, and not in the legend."""
    text = [trace["name"], *[""] * (len(trace["x"]) - 1)]
    look = {"textposition": position, "textfont": {"color": "#444"}, "cliponaxis": False}
    return trace | look | {"mode": trace["mode"] + "+text", "text": text, "showlegend": False}


def listed_once(traces: list[Spec]) -> list[Spec]:
    """The traces, with one entry in the legend for all that share a name."""
    seen: set[str] = set()
    for trace in traces:
        if trace.get("showlegend", True):
            trace |= {"legendgroup": trace["name"], "showlegend": trace["name"] not in seen}
            seen.add(trace["name"])
    return traces


def axis(title: str, **more: Any) -> Spec:
    look = {
        "showline": True,
        "mirror": True,
        "linecolor": "#444",
        "ticks": "outside",
        "ticklen": 3,
    }
    grid = {
        "gridcolor": "#e8e8e8",
        "zeroline": False,
        "automargin": True,
        "exponentformat": "power",
    }
    return {"title": {"text": title, "standoff": 6, "font": {"size": 11}}, **look, **grid, **more}


def logarithmic(low: float, high: float) -> Spec:
    """The keys of a logarithmic axis between two values, with ticks written as plain numbers."""
    decades = math.log10(high / low)
    steps = next(steps for most, steps in _TICKS if decades < most)
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    ticks = [float(f"{step}e{power}") for power in powers for step in steps]
    ends = [math.log10(low), math.log10(high)]
    return {"type": "log", "range": ends, "tickvals": ticks, "tickformat": "~f"}


def figure(
    locale: Locale, key: str, caption: str, traces: list[Spec], x: Spec, y: Spec, *,
    title: str = "", simulated: bool = False, wide: bool = False, **more: Any,
) -> Figure:  # fmt: skip
    """A figure with its legend below, and marked as simulated where it is."""
    mark = locale.translate("simulated") if simulated else ""
    heading = " ".join([f"<b>{title}</b>"] * bool(title) + [f"({mark})"] * simulated)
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
        "font": {"family": "Arial, Helvetica, sans-serif", "size": 10, "color": "#111"},
        "margin": {"l": 48, "r": 12, "t": 26, "b": 38},
        "legend": LEGEND_BELOW,
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "separators": ", " if locale.language == "uk" else ". ",
    }
    return Figure(key, caption, {"data": traces, "layout": layout | more}, wide, mark)
