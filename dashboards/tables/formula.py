"""The tables of a calibrated formula."""

from collections.abc import Mapping
from typing import Any

from dashboards.tables import Cell, Heading, Table, table
from dashboards.translations import Locale
from model.messages import msg, sentences


def coefficients(found: Mapping[str, Any], locale: Locale) -> Table:
    rows: list[list[Cell]] = [
        [name, own["value"], own["low"], own["high"], locale.translate(own["verdict"])]
        for name, own in found["coefficients"].items()
    ]
    numbers = msg("Value"), msg("95 % from"), msg("95 % to")
    columns: list[Heading] = [msg("Coefficient"), *((text, "number", 4) for text in numbers)]
    note = msg(
        "For columns in N, mm, MPa and rad. The values belong together: quote one by itself only "
        "if it is determined."
    )
    return table(locale, "coefficients", msg("Estimates"), [*columns, msg("Verdict")], rows, note)


def scatter(found: Mapping[str, Any], locale: Locale) -> Table:
    """Measured over predicted: as fitted, with each series or row left out, and for each series."""
    grouped = found["fitted"]["independent"] > 1 and found["series"]
    unseen = msg("Each series left out") if grouped else msg("Each row left out")
    groups = [(locale.translate("As fitted"), found["fitted"])]
    if left_out := found["left_out"]:
        groups.append((locale.translate(unseen), left_out))
        if grouped:
            groups += [(locale.translate("{} left out", g["group"]), g) for g in left_out["groups"]]
    keys = "count", "mean_ratio", "cov", "cov_low", "cov_high", "min_ratio", "max_ratio"
    columns: list[Heading] = [msg("Prediction"), (msg("Rows"), "number")]
    columns += [(msg("Mean ratio"), "number"), (msg("CoV"), "percent")]
    columns += [(text, "percent", 2) for text in (msg("CoV from"), msg("CoV to"))]
    columns += [(text, "number") for text in (msg("Least"), msg("Greatest"))]
    note = sentences(
        msg("A row that is left out of its fit shows how well the formula predicts a new test."),
        msg("The first two intervals count series, not rows.") if grouped else "",
    )
    rows = [[name, *(own[key] for key in keys)] for name, own in groups]
    return table(locale, "formula", msg("Measured / predicted"), columns, rows, note)
