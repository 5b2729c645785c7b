"""Likelihood profiles, and the distribution of crack widths."""

import numpy as np

from dashboards.figures import style
from dashboards.figures.composer import Legend
from dashboards.figures.style import Figure, axis, line, marks, numbers
from dashboards.translations import Locale, names
from fitting.comparison import Analysis
from fitting.estimates import DETERMINED, relative_widths
from model.bending import PLANE_VARIATION, SKEW_VARIATION
from model.messages import msg

#: The published variation of crack width, by whether the bending is skew.
_PUBLISHED = {
    False: (PLANE_VARIATION, msg("Published for plane bending, {}"), style.PUBLISHED),
    True: (SKEW_VARIATION, msg("Published for skew bending, {}"), style.THEORIES["solid"]),
}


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
            style.logarithmic(shown[0] or 1, shown[-1] or 1) if logs and x[-1] > 15 * x[0] else {}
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
        title = names.in_calibration(locale, analysis.calibration, key)
        figures.append(
            style.figure(
                locale,
                f"profile-{key}",
                locale.translate("Values below the limit make up the interval."),
                traces,
                axis(
                    f"{style.plain(title)} ({locale.unit(kind) or '–'})",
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
    tests = [r for r in analysis.records if r.widths and r.id not in analysis.calibration.left_out]
    if variation is None:
        return None
    relative = np.concatenate([relative_widths(r.widths) for r in tests if r.widths])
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
    skews = sorted({bool(r.sheet.bending and r.sheet.bending.angle) for r in tests})
    fitted = (variation, msg("Lognormal, CoV {}"), style.CALIBRATED)
    known = analysis.calibration.from_widths.verdict == DETERMINED
    for value, text, look in [fitted] * known + [_PUBLISHED[skew] for skew in skews]:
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
    records = {record.id: record for record in analysis.records}
    legend = Legend([(row.id, records[row.id]) for row in analysis.widths], {}, locale)
    traces = style.listed_once(
        [
            marks(
                numbers(r.before, size), numbers(r.measured, size), *entry, meta=style.plain(r.id)
            )
            for r, entry in zip(analysis.widths, legend.entries, strict=True)
        ]
    )
    return style.figure(
        locale,
        "mean-widths",
        locale.translate("The mean width at each moment against the published theory."),
        [*traces, style.equality(0, top, locale)],
        axis(locale.heading(msg("Predicted width"), "length"), range=[0, 1.08 * top]),
        axis(locale.heading(msg("Measured width"), "length"), range=[0, 1.08 * top]),
        title=locale.translate("Mean crack width"),
        simulated=bool(analysis.simulated),
        showlegend=True,
    )
