"""Theory alone: its results over a sweep, and the whole curve of a beam with stirrups."""

from dashboards.figures import style
from dashboards.figures.style import Figure, Spec, axis, line, numbers
from dashboards.tables.theory import at_torque, sweep_rows
from dashboards.translations import Locale, names
from fitting.prediction import RESULTS, SWEEPS, Prediction, Sweep


def _traces(found: Sweep, result: str, locale: Locale) -> list[Spec]:
    """A line for each method, in the band of its calibration if it has one."""
    bands, lines = [], []
    across, up = locale.size(SWEEPS[found["sweep"]]), locale.size(RESULTS[result])
    for index, (method, rows) in enumerate(sweep_rows(found).items()):
        if all(row[result] is None for row in rows):
            continue
        look = {"color": style.COLOURS[index], "dash": style.DASHES[index], "width": 1.6}
        marker = {"size": 4, "symbol": style.SYMBOLS[index]}
        x, y = numbers([r["value"] for r in rows], across), numbers([r[result] for r in rows], up)
        lines.append(line(x, y, method, look, mode="lines+markers", marker=marker))
        if banded := [row for row in rows if row.get(f"{result}_low")]:
            x = numbers([row["value"] for row in (*banded, *banded[::-1])], across)
            y = [r[f"{result}_low"] for r in banded] + [r[f"{result}_high"] for r in banded[::-1]]
            name = f"{method}, 95 %"
            bands.append(style.theory(x, numbers(y, up), name, "band", style.COLOURS[index]))
    return bands + lines


def sweep_figures(found: Sweep, locale: Locale) -> list[Figure]:
    """A figure for each result that has values."""
    figures, what = [], found["sweep"]
    title = f"{style.short(found['id'])}. {at_torque(found['torque'], locale)}"
    for result in (name for name in found["results"] if not name.endswith(("_low", "_high"))):
        if traces := _traces(found, result, locale):
            x = axis(locale.heading(names.SWEEPS[what], SWEEPS[what]))
            unit = locale.unit(RESULTS[result]) or "–"
            y = axis(f"{locale.translate(names.RESULTS[result])} ({unit})")
            key = f"sweep-{result}"
            figures.append(
                style.figure(locale, key, "", traces, x, y, title=title, showlegend=True)
            )
    return figures


def curve_figure(found: Prediction, locale: Locale) -> Figure:
    """The whole curve, with the peak torque of each code as a level."""
    size = locale.size("moment")
    x = numbers([point["twist"] for point in found["curve"]], locale.size("twist rate"))
    y = numbers([point["torque"] for point in found["curve"]], size)
    traces = [line(x, y, "truss", style.CALIBRATED)]
    for index, (name, peak) in enumerate(found["theories"].items()):
        if peak and name != "truss":
            look = {"color": style.COLOURS[index], "dash": style.DASHES[index], "width": 1.2}
            traces.append(line([0, x[-1]], numbers([peak, peak], size), name, look))
    across = axis(locale.heading("Twist", "twist rate"), rangemode="tozero")
    up = axis(locale.heading("Torque", "moment"), rangemode="tozero")
    title = style.short(found["id"])
    return style.figure(locale, "curve", "", traces, across, up, title=title, showlegend=True)
