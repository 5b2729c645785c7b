"""The table of the two values of Knag."""

from dashboards.tables import Cell, Heading, Table, table
from dashboards.translations import Locale
from fitting.comparison import Analysis
from fitting.estimates import DETERMINED, Estimate
from model.messages import msg


def cross_check(analysis: Analysis, locale: Locale) -> Table:
    """Empty where the calibration has no cross-check."""

    def row(title: str, method: str, e: Estimate) -> list[Cell]:
        value = e.value if e.verdict == DETERMINED else None
        return [locale.translate(title), method, value, e.low, e.high, locale.translate(e.verdict)]

    rows: list[list[Cell]] = []
    if check := analysis.calibration.cross_check:
        rows = [
            row(msg("Knag of the dowels"), check.method, check.knag),
            row(msg("Bearing factor"), check.method, check.bearing_factor),
            row(msg("Knag of the published method"), "knag", check.rigid_knag),
        ]
        computed = locale.translate("Knag by the published bearing law")
        rows.append([computed, "knag", check.published_knag, None, None, None])
    numbers = msg("Value"), msg("95 % from"), msg("95 % to")
    columns: list[Heading] = [msg("Coefficient"), msg("Method"), *((n, "number") for n in numbers)]
    note = msg(
        "The dowels' Knag holds for other sections. That of the published method holds only for "
        "sections like those tested. The last row is computed, with nothing fitted."
    )
    title = msg("Cross-check of Knag")
    return table(locale, "cross-check", title, [*columns, msg("Verdict")], rows, note)
