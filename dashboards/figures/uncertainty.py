"""Likelihood profiles, and the distribution of crack widths."""

import numpy as np

from dashboards.figures import style
from dashboards.figures.style import Figure, axis, line, marks, numbers
from dashboards.translations import Locale, names
from fitting.comparison import Analysis
from fitting.estimates import relative_widths
from model.messages import msg

_TICKS = [0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30]


def profiles(analysis: Analysis, locale: Locale) -> list[Figure]:
    figures, estimates = [], names.estimates(analysis.calibration)
    for key, profile in analysis.calibration.profiles.items():
        estimate, kind, top = estimates[key], names.kind(key), 2.5 * profile.cutoff
        points = dict(zip(profile.values, profile.rise, strict=True))
        for end in (estimate.low, estimate.high):
            points.setdefault(end or 0.0, profile.cutoff)
        values, rise = np.array(sorted(points.items())).T
        seen = np.flatnonzero(rise < top)
        rows = slice(max(seen[0] - 1, 0), seen[-1] + 2)
        # The root of the rise is nearly straight, so that is what is interpolated.
        logs = key != "from_twist"
        along = np.log(values[rows]) if logs else values[rows]
        fine = np.union1d(np.linspace(along[0], along[-1], 200), along)
        sides = np.sign(values[rows] - values[rise.argmin()])
        drawn = np.interp(fine, along, sides * np.sqrt(rise[rows])) ** 2
        x, drawn = (np.exp(fine) if logs else fine)[drawn < 1.05 * top], drawn[drawn < 1.05 * top]
        shown = numbers(x, locale.size(kind))
        scale = (
            {"type": "log", "tickvals": _TICKS, "tickformat": "g"}
            if logs and x[-1] > 15 * x[0]
            else {}
        )
        traces = [
            line(
                shown,
                numbers(drawn),
                locale.translate("Profile"),
                {"color": style.COLOURS[0], "width": 1.8},
            ),
            line(
                [shown[0], shown[-1]],
                [profile.cutoff] * 2,
                locale.translate("95 % limit"),
                style.PUBLISHED,
            ),
        ]
        figures.append(
            style.figure(
                locale,
                f"profile-{key}",
                locale.translate("Values below the limit make up the interval."),
                traces,
                axis(
                    f"{style.plain(names.coefficient(locale, key))} ({locale.unit(kind) or '–'})",
                    **scale,
                ),
                axis(locale.translate("Rise in deviance") + " (–)", range=[0, top]),
                title=locale.translate(estimate.verdict).capitalize(),
                simulated=bool(analysis.simulated),
            )
        )
    return figures


def width_distribution(analysis: Analysis, locale: Locale) -> Figure | None:
    variation = analysis.calibration.from_widths.value
    tests = [
        r.widths for r in analysis.records if r.widths and r.id not in analysis.calibration.left_out
    ]
    if variation is None:
        return None
    relative = np.concatenate([relative_widths(widths) for widths in tests])
    edges = np.linspace(0, max(2.4, 1.01 * relative.max()), 13)
    bars = {
        "type": "bar",
        "x": numbers((edges[1:] + edges[:-1]) / 2),
        "y": np.histogram(relative, edges)[0].tolist(),
    }
    traces = [
        bars
        | {
            "name": locale.translate("Measured"),
            "marker": {"color": "#c9d6e6", "line": {"color": "#222", "width": 0.6}},
        }
    ]
    x = np.linspace(0.01, edges[-1], 120)
    for value, text, look in (
        (variation, msg("Lognormal, CoV {}"), style.CALIBRATED),
        (0.45, msg("Published, CoV {}"), style.PUBLISHED),
    ):
        if variance := np.log1p(value**2):
            density = np.exp(-((np.log(x) + variance / 2) ** 2) / (2 * variance)) / (
                x * np.sqrt(2 * np.pi * variance)
            )
            traces.append(
                line(
                    numbers(x),
                    numbers(density * len(relative) * edges[1]),
                    locale.translate(text, locale.digits(value, 2)),
                    look,
                )
            )
    return style.figure(
        locale,
        "width-distribution",
        locale.translate("Each crack counts once, by its mean over the stages."),
        traces,
        axis(locale.translate("Width / mean width of its beam") + " (–)"),
        axis(locale.translate("Number of cracks")),
        title=locale.translate("Crack widths"),
        simulated=bool(analysis.simulated),
        bargap=0,
    )


def mean_widths(analysis: Analysis, locale: Locale) -> Figure | None:
    size = locale.size("length")
    top = max(
        (float(np.r_[row.measured, row.before].max()) / size for row in analysis.widths), default=0
    )
    if not top:
        return None
    traces = [
        marks(numbers(r.before, size), numbers(r.measured, size), style.short(r.id, 12), n)
        for n, r in enumerate(analysis.widths)
    ]
    return style.figure(
        locale,
        "mean-widths",
        locale.translate("The mean width at each moment against the published theory."),
        [*traces, line([0, top], [0, top], None, style.CALIBRATED | {"width": 1})],
        axis(locale.heading(msg("Predicted width"), "length"), range=[0, 1.08 * top]),
        axis(locale.heading(msg("Measured width"), "length"), range=[0, 1.08 * top]),
        title=locale.translate("Mean crack width"),
        simulated=bool(analysis.simulated),
        showlegend=len(traces) <= 12,
    )
