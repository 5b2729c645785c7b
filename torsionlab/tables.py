"""The public functions on a table of results."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict
from itertools import compress
from typing import Any

import numpy as np

from fitting.comparison import ComparisonResult, compare_groups
from fitting.formula import FormulaFit, calibrate_formula, parse_formula
from ingest.channels import Values, read_pairs, read_values
from ingest.tables import Hints
from labdata.errors import InputError, first_ten
from model.messages import msg
from model.types import Floats
from torsionlab.files import PathLike
from torsionlab.results import FormulaResult
from torsionlab.summary import plain

_NATURAL_LOG = msg("log is taken as the natural logarithm; for Excel's LOG, write log10")


def compare(
    table: PathLike | Any,
    measured: str,
    predicted: str,
    *,
    by: str | None = None,
    specimen: str | None = None,
    **hints: Any,
) -> ComparisonResult:
    """The scatter of one column of a file or pandas table about another, and `by` a third.

    `specimen` names the column that tells which rows are stages of one specimen.
    """
    pairs = read_pairs(
        table, measured, predicted, [name for name in (by, specimen) if name], Hints(**hints)
    )
    labels = [pairs.labels[name] if name else None for name in (by, specimen)]
    overall, groups = compare_groups(pairs.measured, pairs.predicted, *labels)
    return {
        "measured": measured,
        "predicted": predicted,
        **overall,
        "groups": groups,
        "warnings": pairs.warnings,
    }


def _start(name: str, value: float | str) -> float:
    with suppress(TypeError, ValueError):
        if math.isfinite(number := float(value)):
            return number
    raise InputError("", "start", msg('the start of {} must be a number, not "{}"', name, value))


def _formula_warnings(values: Values, found: FormulaFit) -> list[str]:
    lines, labels, said = np.array(values.lines), values.series, list(values.warnings)
    if missed := lines[~found.used].tolist():
        said.append(
            msg("line {} is left out: the formula is not above zero there", first_ten(missed))
        )
    if unseen := lines[found.used][np.isnan(found.left_out)].tolist():
        said.append(
            msg(
                "left out of its own fit, line {} cannot be predicted: the other rows do not give "
                "every coefficient, or the formula is not above zero",
                first_ten(unseen),
            )
        )
    if labels is None:
        said.append(msg("the rows count as independent; if they come in series, name that column"))
    elif len(set(labels)) == 1 and labels[0]:
        said.append(msg("there is one series, so the intervals hold for that series alone"))
    elif "" in labels:
        said.append(
            msg(
                "{} of the rows name no series, and each counts as one of its own; if the cells "
                "were merged, fill each in",
                labels.count(""),
            )
        )
    if found.grouped:
        said.append(msg("to save time, the rows were left out in {} groups", found.grouped))
    return said


def fit_formula(
    table: PathLike | Any,
    measured: str,
    formula: str,
    series: str | None = None,
    start: Mapping[str, float | str] | None = None,
    **hints: Any,
) -> FormulaResult:
    """What `formula` returns, with messages that can still be translated."""
    parsed = parse_formula(formula)
    starts = {name: _start(name, value) for name, value in (start or {}).items()}
    needed, maybe = ([n.text for n in parsed.names if n.quoted == sure] for sure in (True, False))
    values = read_values(table, measured, needed, maybe, series, Hints(**hints))
    names = values.series or [""] * len(values.lines)
    units = [f"series {name}" if name else f"row {row}" for row, name in enumerate(names)]
    found = calibrate_formula(parsed, values.columns, values.measured, units, starts)
    names, units = (list(compress(own, found.used)) for own in (names, units))
    lines, seen = list(compress(values.lines, found.used)), values.measured[found.used]

    def statistics(predicted: Floats, name: str) -> ComparisonResult:
        rows = np.isfinite(predicted)
        by, specimen = list(compress(names, rows)), list(compress(units, rows))
        overall = compare_groups(seen[rows], predicted[rows], None, specimen)[0]
        groups = compare_groups(seen[rows], predicted[rows], by, None)[1]
        named = [group for group in groups if group["group"]]
        return {"measured": measured, "predicted": name, **overall, "groups": named, "warnings": []}

    keys = "line", "series", "measured", "fitted", "left_out"
    cells = zip(lines, names, seen, found.fitted, found.left_out, strict=True)
    predicts = np.isfinite(found.left_out).any()
    coefficients: Any = {name: asdict(own) for name, own in found.coefficients.items()}
    return {
        "measured": measured,
        "formula": formula,
        "series": series,
        "fitted_formula": found.text,
        "columns": list(values.columns),
        "coefficients": coefficients,
        "fitted": statistics(found.fitted, "fitted"),
        "left_out": statistics(found.left_out, "left_out") if predicts else None,
        "scatter": found.scatter,
        "unit": values.unit,
        "unit_size": values.unit_size,
        "rows": [dict(zip(keys, row, strict=True)) for row in cells],
        "warnings": _formula_warnings(values, found) + [_NATURAL_LOG] * bool(parsed.logs),
    }


def formula(
    table: PathLike | Any,
    measured: str,
    formula: str,
    *,
    series: str | None = None,
    start: Mapping[str, float] | None = None,
    **hints: Any,
) -> FormulaResult:
    """Calibrate a formula for one column of a file or pandas table, with errors as proportional.

    In the formula a column's name is its value in N, mm, MPa and rad, and any other name is a
    coefficient. Rows alike in `series` share a random level. `start` begins a coefficient's search.
    """
    return plain(fit_formula(table, measured, formula, series, start, **hints))
