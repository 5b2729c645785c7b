"""A formula's coefficients from a table, and how well it predicts rows that it has not seen."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from fitting.estimates import Estimate
from fitting.formula.expression import Formula, refusal
from fitting.formula.intervals import estimates
from fitting.formula.levels import basis_of
from fitting.formula.operations import CONSTANTS
from fitting.formula.problem import Problem
from fitting.formula.starts import search
from labdata.errors import suggest
from model.messages import msg
from model.types import Flags, Floats

MOST_COEFFICIENTS = 12
#: More series than this, or rows if there are no series, are left out in this many groups.
MOST_FOLDS = 200


@dataclass(frozen=True, eq=False)
class FormulaFit:
    """The arrays have a value for each row that is `used`."""

    coefficients: dict[str, Estimate]
    #: The formula's text with the fitted numbers in it.
    text: str
    #: False for a row in which the formula is not above zero, from any start that was tried.
    used: Flags
    #: By the formula alone, without the level of the row's series.
    fitted: Floats
    #: By a fit without the row's series; NaN where that fit cannot predict it.
    left_out: Floats
    #: Standard deviations of the logarithm: "within" a series and "between" series.
    scatter: dict[str, float | None]
    #: In how many groups the series were left out, if not one by one.
    grouped: int | None


def _coefficients(formula: Formula, columns: Mapping[str, Floats]) -> list[str]:
    names = [n.text for n in formula.names if n.text not in columns and n.text not in CONSTANTS]
    names = list(dict.fromkeys(names))
    if len(names) > MOST_COEFFICIENTS:
        raise refusal(
            msg(
                "it has {} coefficients, and the limit is {}. Any name that is not a column is one",
                len(names),
                MOST_COEFFICIENTS,
            )
        )
    return names


def _left_out(problem: Problem, theta: Floats) -> tuple[Floats, int | None]:
    """Each row by a fit without its series, or without itself where there is only one series."""
    units = problem.series if problem.series.any() else np.arange(len(problem.series))
    if not problem.names:
        return problem.predicted(theta), None
    folds, found = units % MOST_FOLDS, np.full(len(units), np.nan)
    slopes, logs = problem.slopes(theta), problem.factors(theta)
    rank = basis_of(slopes).shape[1]
    for fold in range(folds.max() + 1):
        out = folds == fold
        # A coefficient that only these rows reveal would keep the value that they gave it.
        if (~out).sum() >= len(theta) and basis_of(slopes[~out]).shape[1] >= rank:
            without = problem.only(~out).fit_with_levels(theta, logs)[0]
            found[out] = problem.only(out).predicted(without)
    found[~np.isfinite(found) | (found <= 0)] = np.nan
    return found, MOST_FOLDS if units.max() >= MOST_FOLDS else None


def calibrate_formula(
    formula: Formula,
    columns: Mapping[str, Floats],
    measured: Floats,
    series: Sequence[object] | None = None,
    start: Mapping[str, float] | None = None,
) -> FormulaFit:
    """Fit the logarithms of measured values above zero, with a random level for each series."""
    names, count = _coefficients(formula, columns), len(measured)
    for name in (start or {}).keys() - set(names):
        raise refusal(msg('it has no coefficient "{}" to start. {}', name, suggest(name, names)))
    numbers: dict[object, int] = {}
    labels = [numbers.setdefault(label, len(numbers)) for label in series or range(count)]
    constants = {name: np.full(count, value) for name, value in CONSTANTS.items()}
    problem = Problem(formula, names, {**constants, **columns}, np.log(measured), np.array(labels))
    if count <= len(names):
        cause = msg("it has {} coefficients, so it needs more rows than {}", len(names), count)
        raise refusal(cause)
    theta, used = search(problem, start or {})
    if used.sum() <= max(len(names), count / 2):
        cause = msg(
            "it gives no number above zero in {} of the {} rows. Check it, or give its "
            "coefficients a start, such as --start k=0.3",
            int((~used).sum()),
            count,
        )
        raise refusal(cause)
    problem = problem.only(used)
    theta, levels = problem.fit_with_levels(theta)
    freedom = int(used.sum()) - basis_of(problem.slopes(theta)).shape[1]
    within = float(np.sqrt(problem.squares(theta, levels) / freedom))
    grouped = 1 < len(levels.sizes) < used.sum()
    left_out, folds = _left_out(problem, theta)
    return FormulaFit(
        estimates(problem, theta, levels),
        formula.with_values(dict(zip(names, theta.tolist(), strict=True))),
        used,
        problem.predicted(theta),
        left_out,
        {"within": within, "between": within * levels.ratio**0.5 if grouped else None},
        folds,
    )
