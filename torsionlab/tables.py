"""The public functions on a table of results."""

from typing import Any

from fitting.comparison import ComparisonResult, compare_groups
from ingest.channels import read_pairs
from ingest.tables import Hints
from torsionlab.files import PathLike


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
