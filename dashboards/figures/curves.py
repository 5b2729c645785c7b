"""Torque against twist for one test, with theory and its band."""

import numpy as np

from dashboards.figures import style
from dashboards.figures.style import Figure, Spec, axis, line, marks, numbers
from dashboards.translations import Locale
from fitting.comparison import AgainstTheory, BaseCurve
from labdata.reduction import group_means, group_starts
from model.messages import msg

#: The whole record, unloading included, is drawn at no more points than this.
MOST_POINTS = 300


def _whole_record(test: AgainstTheory, curve: BaseCurve, locale: Locale) -> Spec:
    curves = test.record.curves
    assert curves is not None
    twist, rows = curves.twist[curve.base.name], np.flatnonzero(curves.loading)
    zero = np.nan_to_num(group_means(twist[rows], group_starts(len(rows), len(test.torque)))[0])
    starts = group_starts(len(twist), MOST_POINTS)
    x = numbers((group_means(twist, starts) - zero) / curve.base.length, locale.size("twist rate"))
    y = numbers(group_means(curves.torque, starts), locale.size("torque"))
    return line(x, y, None, {"color": "#a9b4c2", "width": 0.8}, connectgaps=True)


def torque_twist(test: AgainstTheory, locale: Locale, calibrated: bool = True) -> Figure:
    """The measured points of each base, with theory for each different kind of base."""
    torque, rate = numbers(test.torque, locale.size("torque")), locale.size("twist rate")
    under: list[Spec] = []
    theory: list[Spec] = []
    kinds = {
        round((c.base.cracks or 0) / c.base.length, 9): c
        for c in test.bases
        if np.isfinite(c.before).all()
    }
    for index, curve in enumerate(kinds.values()):
        before, after, first = (
            curve.before / curve.base.length,
            curve.after / curve.base.length,
            index == 0,
        )
        if calibrated and curve.band:
            x = numbers(np.r_[after / curve.band, after[::-1] * curve.band], rate)
            name = locale.translate("95 % band") if first else None
            under.append(
                line(
                    x,
                    torque + torque[::-1],
                    name,
                    {"width": 0},
                    fill="toself",
                    fillcolor=style.BAND,
                    hoverinfo="skip",
                )
            )
        theory.append(
            line(
                numbers(before, rate),
                torque,
                locale.translate("As published") if first else None,
                style.PUBLISHED,
            )
        )
        if calibrated and not np.allclose(before, after, rtol=1e-9, atol=0):
            theory.append(
                line(
                    numbers(after, rate),
                    torque,
                    locale.translate("Calibrated") if first else None,
                    style.CALIBRATED,
                )
            )
    measured = []
    for index, curve in enumerate(test.bases):
        name = style.short(curve.base.name, 16) + (
            " (" + locale.translate("excluded") + ")"
        ) * bool(curve.base.exclude)
        stages = [(locale.translate("Stage") + f" {style.plain(stage)}") for stage in test.stages]
        measured.append(
            marks(
                numbers(curve.measured / curve.base.length, rate),
                torque,
                name,
                index,
                text=stages,
                legendrank=index,
            )
        )
        under.append(_whole_record(test, curve, locale))
    shapes = []
    if test.service.any() and not test.service.all():
        limit = float(test.torque[test.service].max() / locale.size("torque"))
        shapes = [
            {
                "type": "line",
                "xref": "paper",
                "x0": 0,
                "x1": 1,
                "y0": limit,
                "y1": limit,
                "line": style.GUIDE,
            }
        ]
    sheet = test.record.sheet
    return style.figure(
        locale,
        f"curve-{sheet.id}",
        " ".join(locale.translate(note) for note in test.notes if note.startswith("No theory")),
        under + theory + measured,
        axis(locale.heading(msg("Twist per length"), "twist rate"), rangemode="tozero"),
        axis(locale.heading(msg("Torque"), "torque"), rangemode="tozero"),
        title=style.short(sheet.id),
        simulated=sheet.simulated,
        shapes=shapes,
    )
