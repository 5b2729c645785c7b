"""Theory's results against crack height, spacing or bar diameter."""

from dashboards.figures import style
from dashboards.figures.style import Figure, axis, line, numbers
from dashboards.translations import Locale, names
from fitting.prediction import RESULTS, Sweep


def sweep_figures(found: Sweep, locale: Locale) -> list[Figure]:
    """A figure for each result that has values, with a line for each method."""
    figures = []
    for result in found["results"]:
        traces, kind = [], RESULTS[result]
        for index, method in enumerate(dict.fromkeys(row["method"] for row in found["rows"])):
            rows = [row for row in found["rows"] if row["method"] == method]
            if any(row[result] is not None for row in rows):
                look = {"color": style.COLOURS[index], "dash": style.DASHES[index], "width": 1.6}
                x, y = (
                    numbers([row[key] for row in rows], locale.size(of))
                    for key, of in (("value", "length"), (result, kind))
                )
                traces.append(
                    line(
                        x,
                        y,
                        method,
                        look,
                        mode="lines+markers",
                        marker={"size": 4, "symbol": style.SYMBOLS[index]},
                    )
                )
        if traces:
            x_axis = axis(locale.heading(names.SWEEPS[found["sweep"]], "length"))
            y_axis = axis(f"{locale.translate(names.RESULTS[result])} ({locale.unit(kind) or '–'})")
            title = f"{style.short(found['id'])}, {locale.quantity(found['torque'], 'torque')}"
            figures.append(
                style.figure(
                    locale,
                    f"sweep-{result}",
                    "",
                    traces,
                    x_axis,
                    y_axis,
                    title=title,
                    showlegend=True,
                )
            )
    return figures
