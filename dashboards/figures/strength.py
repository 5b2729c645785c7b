"""Beams with stirrups against the theories: measured against predicted torque, and trends."""

from collections.abc import Sequence

import numpy as np

from dashboards.figures import style
from dashboards.figures.style import Figure, Spec, axis, line, marks, numbers
from dashboards.translations import Locale
from dashboards.translations.names import TORQUES
from fitting.comparison import Analysis, TheoryScore
from model.messages import msg
from model.stirrups import THEORIES
from model.types import Floats

#: With more series than this, all beams get one mark.
MOST_SERIES = 14
_TRAITS = {
    "size": (msg("Size, √Ac"), "length"),
    "concrete strength": (msg("Concrete strength"), "stress"),
    "reinforcement": (msg("Reinforcement, (F + q ph) / (Ac fc)"), "number"),
}
_SYMBOLS = ["circle", "square-open", "triangle-up-open"]


def ratio_axis(title: str, values: Floats) -> Spec:
    """An axis for values above zero: logarithmic with round ticks if they spread widely."""
    low, high = float(values.min()), float(values.max())
    if high < 4 * low:
        margin = max(0.08 * (high - low), 0.05 * high)
        return axis(title, range=[low - margin, high + margin])
    ends = np.log10([low, high]) + 0.05 * np.log10(high / low) * np.array([-1, 1])
    steps = [1, 1.5, 2, 3, 5, 7] if high < 15 * low else [1, 2, 5] if high < 1e3 * low else [1]
    ticks = np.outer(10.0 ** np.arange(np.floor(ends[0]), ends[1] + 1), steps)
    return axis(title, type="log", range=ends.tolist(), tickvals=numbers(ticks), tickformat="~g")


def by_series(x: Floats, y: Floats, series: Sequence[str], ids: Sequence[str]) -> list[Spec]:
    """Points with a mark for each series."""
    names = np.array(series if len(set(series)) <= MOST_SERIES else [""] * len(series))
    traces = []
    for index, name in enumerate(dict.fromkeys(names.tolist())):
        rows = np.flatnonzero(names == name)
        text = [style.plain(ids[row]) for row in rows]
        label = style.short(name or "–", 14)
        traces.append(marks(numbers(x[rows]), numbers(y[rows]), label, index, text=text))
        traces[-1]["marker"]["size"] = 5 if len(x) > 40 else 7
        traces[-1]["showlegend"] = any(names)
    return traces


def against_equality(
    locale: Locale, key: str, caption: str, traces: list[Spec], titles: Sequence[str],
    span: Floats, title: str, simulated: bool = False,
) -> Figure:  # fmt: skip
    """Measured values against predicted ones, on equal axes that hold all of `span`."""
    x, y = (ratio_axis(each, span) for each in titles)
    ends = numbers(np.power(10, x["range"]) if "type" in x else x["range"])
    equal = line(ends, ends, None, style.CALIBRATED | {"width": 1})
    return style.figure(
        locale, key, caption, [equal, *traces], x, y, title=title, simulated=simulated,
        showlegend=True,
    )  # fmt: skip


def _simulated(scores: Sequence[TheoryScore]) -> bool:
    return any(test.record.sheet.simulated for score in scores for test in score.tests)


def _theory_marks(score: TheoryScore, x: Floats, y: Floats) -> Spec:
    marker = {
        "color": style.THEORIES.get(score.theory, style.GUIDE)["color"],
        "symbol": _SYMBOLS[list(THEORIES).index(score.theory) % len(_SYMBOLS)],
        "size": 4 if len(x) > 40 else 7,
    }
    ids = [style.plain(test.record.id) for test in score.tests]
    return marks(numbers(x), numbers(y), score.theory, marker=marker, text=ids)


def _torques(analysis: Analysis, locale: Locale, torque: str, alone: str = "") -> Figure | None:
    every = [score for score in analysis.theories if score.torque == torque]
    if not (scores := [score for score in every if alone in ("", score.theory)]):
        return None
    span = np.concatenate([np.append(score.measured, score.predicted) for score in every])
    first = scores[0]
    kind = style.torque_kind(span.max())
    size, title = locale.size(kind), locale.translate(TORQUES[first.torque])
    caption = locale.translate("One point for each beam. Above the line it was stronger.")
    key = "theories-" + first.torque.removesuffix("_torque")
    if alone:
        sheets = [test.record.sheet for test in first.tests]
        series, ids = [s.series for s in sheets], [s.id for s in sheets]
        traces = by_series(first.predicted / size, first.measured / size, series, ids)
        key, title = f"{key}-{first.theory}", f"{title}: {first.theory}"
    else:
        traces = [_theory_marks(s, s.predicted / size, s.measured / size) for s in scores]
    titles = [locale.heading(text, kind) for text in (msg("Predicted"), msg("Measured"))]
    return against_equality(
        locale, key, caption, traces, titles, span / size, title, _simulated(scores)
    )


def measured_predicted(
    analysis: Analysis, locale: Locale, theory: str, torque: str = "peak_torque"
) -> Figure | None:
    """One theory, with a mark for each series."""
    return _torques(analysis, locale, torque, theory)


def all_theories(analysis: Analysis, locale: Locale, torque: str = "peak_torque") -> Figure | None:
    """All the theories on one pair of axes."""
    return _torques(analysis, locale, torque)


def theory_figures(analysis: Analysis, locale: Locale) -> list[Figure]:
    """Each theory on the peak torque, and all of them on the cracking torque."""
    found = [measured_predicted(analysis, locale, theory) for theory in THEORIES]
    return [each for each in [*found, all_theories(analysis, locale, "cracking_torque")] if each]


def _trend(scores: Sequence[TheoryScore], trait: str, locale: Locale) -> Figure:
    text, kind = _TRAITS[trait]
    traces, lines = [], []
    for score in scores:
        x = np.array([test.traits[trait] for test in score.tests]) / locale.size(kind)
        traces.append(_theory_marks(score, x, score.measured / score.predicted))
        if (fitted := score.trend_line(trait)) is not None:
            look = style.THEORIES.get(score.theory, style.GUIDE)
            along = numbers(fitted[0], locale.size(kind))
            lines.append(line(along, numbers(fitted[1]), None, look, legendgroup=score.theory))
        traces[-1]["legendgroup"] = score.theory
    x, y = (np.concatenate([trace[name] for trace in traces]) for name in "xy")
    level = line(numbers([x.min(), x.max()]), [1, 1], None, style.GUIDE)
    torque = scores[0].torque
    return style.figure(
        locale,
        f"trend-{torque.removesuffix('_torque')}-{trait.replace(' ', '-')}",
        locale.translate("The lines are fitted to the logarithms of all the points."),
        [level, *traces, *lines],
        ratio_axis(locale.heading(text, kind), x),
        ratio_axis(locale.translate("Measured / predicted"), np.append(y, 1)),
        title=locale.translate(TORQUES[torque]),
        simulated=_simulated(scores),
        showlegend=True,
    )


def trend_figures(analysis: Analysis, locale: Locale) -> list[Figure]:
    """Measured over predicted against each trait that the beams differ in."""
    figures = []
    for torque in TORQUES:
        scores = [score for score in analysis.theories if score.torque == torque]
        for trait in _TRAITS:
            if any(score.trend_line(trait) is not None for score in scores):
                figures.append(_trend(scores, trait, locale))
    return figures
