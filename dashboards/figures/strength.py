"""Measured against predicted strength: by the theories, with their trends, or by a formula."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from dashboards.figures import style
from dashboards.figures.composer.legend import fewer_names
from dashboards.figures.style import Figure, Spec, axis, line, marks, numbers
from dashboards.translations import Locale
from dashboards.translations.names import TORQUES
from dashboards.translations.names import theory as title_of
from fitting.comparison import Analysis, TheoryScore
from model.messages import msg
from model.stirrups import THEORIES
from model.types import Floats

_TRAITS = {
    "size": (msg("Size, √Ac"), "length"),
    "concrete strength": (msg("Concrete strength"), "stress"),
    "reinforcement": (msg("Reinforcement, (F + q ph) / (Ac fc)"), "number"),
}
#: A paper's figure has no title, so its axes say which torque it is.
_AXES = {
    "peak_torque": (msg("Predicted peak torque"), msg("Measured peak torque")),
    "cracking_torque": (msg("Predicted cracking torque"), msg("Measured cracking torque")),
}
_RATIOS = {
    "peak_torque": msg("Peak: measured / predicted"),
    "cracking_torque": msg("Cracking: measured / predicted"),
}
_SYMBOLS = ["circle", "square-open", "triangle-up-open"]


def _axis(title: str, values: Floats) -> Spec:
    """An axis for values above zero: logarithmic with round ticks if they spread widely."""
    low, high = float(values.min()), float(values.max())
    if high < 4 * low:
        margin = max(0.08 * (high - low), 0.05 * high)
        return axis(title, range=[low - margin, high + margin])
    margin = (high / low) ** 0.05
    return axis(title, **style.logarithmic(low / margin, high * margin))


def _by_series(
    x: Floats, y: Floats, series: Sequence[str], ids: Sequence[str], locale: Locale
) -> list[Spec]:
    """Points with a mark for each series."""
    names = np.array(fewer_names([name or locale.translate("Tests") for name in series], locale))
    traces = []
    for index, name in enumerate(dict.fromkeys(names.tolist())):
        rows = np.flatnonzero(names == name)
        text = [style.plain(ids[row]) for row in rows.tolist()]
        label = style.short(name, 16)
        traces.append(marks(numbers(x[rows]), numbers(y[rows]), label, index, text=text))
        traces[-1]["marker"]["size"] = 5 if len(x) > 40 else 7
    return traces


def _against_equality(
    locale: Locale, key: str, caption: str, traces: list[Spec], titles: Sequence[str],
    span: Floats, title: str, simulated: bool = False,
) -> Figure:  # fmt: skip
    """Measured values against predicted ones, on equal axes that hold all of `span`."""
    x, y = (_axis(each, span) for each in titles)
    low, high = np.power(10, x["range"]).tolist() if "type" in x else x["range"]
    equal = style.equality(low, high, locale) | {"legendrank": 2000}
    return style.figure(
        locale, key, caption, [equal, *traces], x, y, title=title, simulated=simulated,
        showlegend=True,
    )  # fmt: skip


def _simulated(scores: Sequence[TheoryScore]) -> bool:
    return any(test.record.sheet.simulated for score in scores for test in score.tests)


def _name(score: TheoryScore, locale: Locale) -> str:
    return locale.translate(title_of(score.theory))


def _theory_marks(score: TheoryScore, x: Floats, y: Floats, locale: Locale) -> Spec:
    marker = {
        "color": style.THEORIES.get(score.theory, style.GUIDE)["color"],
        "symbol": _SYMBOLS[list(THEORIES).index(score.theory) % len(_SYMBOLS)],
        "size": 4 if len(x) > 40 else 7,
    }
    ids = [style.plain(test.record.id) for test in score.tests]
    return marks(numbers(x), numbers(y), _name(score, locale), marker=marker, text=ids)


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
        traces = _by_series(first.predicted / size, first.measured / size, series, ids, locale)
        key, title = f"{key}-{first.theory}", _name(first, locale)
    else:
        traces = [_theory_marks(s, s.predicted / size, s.measured / size, locale) for s in scores]
    titles = [locale.heading(text, kind) for text in _AXES[torque]]
    return _against_equality(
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
        traces.append(_theory_marks(score, x, score.measured / score.predicted, locale))
        if (fitted := score.trend_line(trait)) is not None:
            look = style.THEORIES.get(score.theory, style.GUIDE)
            along = numbers(fitted[0], locale.size(kind))
            name = locale.translate("{}: trend", _name(score, locale))
            lines.append(line(along, numbers(fitted[1]), name, look, showlegend=False))
            lines[-1]["legendgroup"] = score.theory
        traces[-1]["legendgroup"] = score.theory
    x, y = (np.concatenate([trace[name] for trace in traces]) for name in "xy")
    level = line(
        numbers([x.min(), x.max()]), [1, 1], locale.translate("Test = theory"), style.GUIDE
    )
    torque = scores[0].torque
    return style.figure(
        locale,
        f"trend-{torque.removesuffix('_torque')}-{trait.replace(' ', '-')}",
        locale.translate("The lines are fitted to the logarithms of all the points."),
        [*traces, *lines, level],
        _axis(locale.heading(text, kind), x),
        _axis(locale.translate(_RATIOS[torque]), np.append(y, 1)),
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


def formula_figures(found: Mapping[str, Any], locale: Locale) -> list[Figure]:
    """A calibrated formula against its table, in the unit of the measured column."""
    rows, size = found["rows"], found["unit_size"]
    columns = {
        key: np.array([row[key] for row in rows], dtype=float) / size
        for key in ("measured", "fitted", "left_out")
    }
    span = np.concatenate(list(columns.values()))
    unit = f" ({style.short(found['unit'])})" if found["unit"] else ""
    titles = [locale.translate("Predicted") + unit, style.short(found["measured"], 30) + unit]
    series, lines = [row["series"] for row in rows], [str(row["line"]) for row in rows]
    kinds = {
        "fitted": (msg("As fitted"), msg("By the formula alone, without the level of a series.")),
        "left_out": (
            msg("Left out of the fit"),
            msg("Each row by a fit without it, and without the rest of its series."),
        ),
    }
    return [
        _against_equality(
            locale,
            f"formula-{key}",
            locale.translate(caption),
            _by_series(columns[key], columns["measured"], series, lines, locale),
            titles,
            span[np.isfinite(span)],
            locale.translate(title),
        )
        for key, (title, caption) in kinds.items()
        if found[key]
    ]
