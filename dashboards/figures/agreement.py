"""Tests against theory across a campaign: the scatter plot, residuals, shares and methods."""

from collections.abc import Sequence

import numpy as np

from dashboards.figures import style
from dashboards.figures.composer import series_entries
from dashboards.figures.style import Figure, Spec, axis, marks, numbers
from dashboards.translations import Locale, names
from fitting.comparison import AgainstTheory, Analysis, residual, traits
from model.messages import msg, sentences
from model.types import Floats

_ZERO = [
    {
        "type": "line",
        "xref": "paper",
        "x0": 0,
        "x1": 1,
        "y0": 0,
        "y1": 0,
        "line": style.CALIBRATED | {"width": 1},
    }
]
_GREYS = ["#c9d6e6", "#6699CC", "#DDAA33", "#002b57"]
MOST_BARS = 40
_EACH_POINT = msg(
    "Each point is one gauge base at one load. Pale points are beyond the service range."
)
_PALE = 0.35


def _series(analysis: Analysis, locale: Locale) -> dict[str, list[AgainstTheory]]:
    """The tests by their entry in the legend: their series, or one for all the smallest."""
    named = series_entries([test.record for test in analysis.counted], {}, locale)
    groups: dict[str, list[AgainstTheory]] = {}
    for test, name in zip(analysis.counted, named, strict=True):
        groups.setdefault(style.short(name), []).append(test)
    return groups


def _pairs(tests: Sequence[AgainstTheory], theory: str, size: float) -> tuple[Floats, list[str]]:
    """Rows of predicted twist, measured twist and being in the service range; and their ids."""
    points, ids = [np.empty((3, 0))], []
    for test in tests:
        measured, predicted = test.pairs(theory, False)
        service = np.isin(measured, test.pairs(theory, True)[0])
        points.append(np.array([predicted / size, measured / size, service]))
        ids += [style.plain(test.record.id)] * len(measured)
    return np.hstack(points), ids


def measured_predicted(analysis: Analysis, locale: Locale, theory: str) -> Figure | None:
    """The axes are logarithmic if one series would otherwise be lost in the corner."""
    traces, tops, least = [], [], np.inf
    for index, (name, tests) in enumerate(_series(analysis, locale).items()):
        points, ids = _pairs(tests, theory, locale.size("twist rate"))
        if ids:
            tops.append(points[:2].max())
            least = min(least, points[:2].min())
            traces.append(marks(numbers(points[0]), numbers(points[1]), name, index, text=ids))
            traces[-1]["marker"] |= {"size": 5, "opacity": np.where(points[2], 1, _PALE).tolist()}
    if (top := max(tops, default=0)) <= 0:
        return None
    low, scale = 0.0, {"range": [0, 1.05 * top]}
    if top > 2.5 * min(tops) and least > 0:
        low, scale = least, style.logarithmic(least / 1.2, 1.2 * top)
    cracked = any(test.record.sheet.cracks for test in analysis.counted)
    method = msg("Theory is the {} method.", analysis.calibration.settings.method)
    caption = sentences(method if cracked else "", _EACH_POINT)
    return style.figure(
        locale,
        f"measured-predicted-{theory}",
        locale.translate(caption),
        [*traces, style.equality(low, top, locale)],
        axis(locale.heading(msg("Predicted twist"), "twist rate"), **scale),
        axis(locale.heading(msg("Measured twist"), "twist rate"), **scale),
        title=locale.translate(
            msg("Test against theory as published")
            if theory == "before"
            else msg("Test against calibrated theory")
        ),
        simulated=bool(analysis.simulated),
        showlegend=True,
    )


def _residuals(
    analysis: Analysis, locale: Locale, key: str, caption: str, traces: list[Spec], x: str
) -> Figure | None:
    if not any(trace["x"] for trace in traces):
        return None
    y = axis(locale.heading(msg("Measured above theory"), "percent"))
    return style.figure(
        locale,
        f"residuals-{key}",
        locale.translate(caption),
        traces,
        axis(x),
        y,
        title=locale.translate("Residuals"),
        simulated=bool(analysis.simulated),
        shapes=_ZERO,
        showlegend=True,
    )


def residuals_by_load(analysis: Analysis, locale: Locale) -> Figure | None:
    traces = []
    for index, (name, tests) in enumerate(_series(analysis, locale).items()):
        x, y, ids, opacity = [], [], [], []
        for test in tests:
            rows = test.torque - test.torque[0] > 0.02 * np.ptp(test.torque)
            for curve in (curve for curve in test.bases if not curve.base.exclude and rows.any()):
                x += numbers(test.torque[rows] / np.abs(test.torque).max(), 0.01)
                y += numbers(curve.measured[rows] / curve.after[rows] - 1, 0.01)
                ids += [style.plain(f"{test.record.id} {curve.base.name}")] * int(rows.sum())
                opacity += np.where(test.service[rows], 1, _PALE).tolist()
        traces.append(marks(x, y, name, index, text=ids))
        traces[-1]["marker"] |= {"size": 4, "opacity": opacity}
    across = locale.heading(msg("Torque / peak"), "percent")
    return _residuals(analysis, locale, "load", _EACH_POINT, traces, across)


def _trend_line(analysis: Analysis, trait: str, points: list[Spec], locale: Locale) -> list[Spec]:
    """The trend through these residuals, if the findings report one."""
    found = [t for t in analysis.trends if t.against == trait and t.clear and t.visible]
    if not found:
        return []
    x, y = (np.concatenate([trace[name] for trace in points]) for name in "xy")
    along = np.linspace(x.min(), x.max(), 12)
    logs = np.log1p(y / 100).mean() + found[0].change * (along - x.mean()) / np.ptp(x)
    name = locale.translate("Trend")
    return [style.line(numbers(along), numbers(np.expm1(logs), 0.01), name, style.PUBLISHED)]


def residuals_by_trait(analysis: Analysis, locale: Locale, trait: str) -> Figure | None:
    title, kind = {
        "bar diameter": (msg("Bar diameter"), "length"),
        "crack height": (msg("Crack height / beam height"), "percent"),
    }[trait]
    traces = []
    for index, (name, tests) in enumerate(_series(analysis, locale).items()):
        found = [
            (own[trait], y, t.record.id)
            for t in tests
            if trait in (own := traits(t)) and (y := residual(t)) is not None
        ]
        if found:
            x, logs, ids = zip(*found, strict=True)
            traces.append(
                marks(
                    numbers(x, locale.size(kind)),
                    numbers(np.expm1(logs), 0.01),
                    name,
                    index,
                    text=list(map(style.plain, ids)),
                )
            )
    traces += _trend_line(analysis, trait, traces, locale)
    caption = msg("One point for each cracked beam, over its service range.")
    return _residuals(
        analysis, locale, trait.replace(" ", "-"), caption, traces, locale.heading(title, kind)
    )


def _bars(x: list[str], y: list[float | None], name: str, index: int) -> Spec:
    pattern = {"shape": ["", "/", ".", ""][index], "fillmode": "overlay", "size": 5}
    marker = {"color": _GREYS[index], "line": {"color": "#222", "width": 0.6}, "pattern": pattern}
    return {"type": "bar", "x": x, "y": y, "name": name, "marker": marker}


def torque_shares(analysis: Analysis, locale: Locale) -> Figure | None:
    tests = [test for test in analysis.counted if test.record.sheet.cracks and test.shares][
        :MOST_BARS
    ]
    if not tests:
        return None
    ids = [style.plain(test.record.id) for test in tests]
    traces = [
        _bars(
            ids,
            numbers([test.shares.get(key, 0) for test in tests], 0.01),
            locale.translate(text),
            index,
        )
        for index, (key, text) in enumerate(names.SHARES.items())
        if any(key in test.shares for test in tests)
    ]
    return style.figure(
        locale,
        "torque-shares",
        locale.translate(
            "How the torque crosses a crack by the calibrated theory, at the top of the "
            "service range."
        ),
        traces,
        axis(
            "", type="category", tickvals=ids, ticktext=[style.short(t.record.id, 8) for t in tests]
        ),
        axis(locale.heading(msg("Share of the torque"), "percent")),
        title=locale.translate("Torque shares"),
        simulated=bool(analysis.simulated),
        wide=True,
        barmode="relative",
    )


def methods(analysis: Analysis, locale: Locale) -> Figure | None:
    rows = [row for row in analysis.calibration.ranking if row.rank]
    if not rows:
        return None
    x = [row.method for row in rows]
    before, after, error = (
        numbers([getattr(row, key) for row in rows], 0.01)
        for key in ("before", "after", "after_error")
    )
    whiskers = {"error_y": {"array": error, "thickness": 1, "color": "#222"}}
    return style.figure(
        locale,
        "methods",
        locale.translate("Whiskers are one standard error."),
        [
            _bars(x, before, locale.translate("As published"), 0),
            _bars(x, after, locale.translate("Left out of the fit"), 1) | whiskers,
        ],
        axis(locale.translate("Method"), type="category"),
        axis(locale.heading(msg("Error in twist"), "percent")),
        title=locale.translate("Methods side by side"),
        simulated=bool(analysis.simulated),
        wide=True,
    )
