"""The tables of what was calibrated, and of how far to trust it."""

from dataclasses import astuple

from dashboards.tables import Cell, Heading, Table, table
from dashboards.translations import Locale, names
from fitting.comparison import Analysis
from fitting.estimates import DETERMINED, FIXED
from model.messages import msg


def _in_units(locale: Locale, key: str, *values: float | None) -> list[Cell]:
    return [None if value is None else value / locale.size(names.kind(key)) for value in values]


def _titled(locale: Locale, analysis: Analysis, key: str) -> str:
    unit = locale.unit(names.kind(key))
    return names.in_calibration(locale, analysis.calibration, key) + f" ({unit})" * bool(unit)


def estimates(analysis: Analysis, locale: Locale) -> Table:
    calibration, rows = analysis.calibration, []
    for key, e in names.estimates(calibration).items():
        value = e.value if e.verdict in (DETERMINED, FIXED) else None
        resampled = calibration.bootstrap.get(key, (None, None)) if calibration.bootstrap else ()
        rows.append(
            [
                _titled(locale, analysis, key),
                *_in_units(locale, key, value, e.low, e.high, *resampled),
                locale.translate(e.verdict),
            ]
        )
    numbers = [
        msg("Value"),
        msg("95 % from"),
        msg("95 % to"),
        *([msg("Bootstrap from"), msg("Bootstrap to")] * bool(calibration.bootstrap)),
    ]
    columns: list[Heading] = [
        msg("Coefficient"),
        *((text, "number") for text in numbers),
        msg("Verdict"),
    ]
    note = msg(
        "Each specimen counts as one piece of evidence. A value stands here only if the data "
        "determine it."
    )
    return table(locale, "estimates", msg("Estimates"), columns, rows, note)


def scatter(analysis: Analysis, locale: Locale) -> Table:
    titles = {
        "modulus": msg("Modulus, between specimens"),
        "crack": msg("Compliance, between cracks"),
        "base": msg("Twist, between uncracked bases"),
        "slip": msg("Slip, between gauges"),
        "prism": msg("Modulus, between prisms and their beam"),
    }
    rows: list[list[Cell]] = [
        [locale.translate(titles[name]), value]
        for name, value in analysis.calibration.scatter.items()
    ]
    note = msg("Point estimates beyond the reading noise; with few specimens they are rough.")
    return table(
        locale,
        "scatter",
        msg("Scatter in the fitted model"),
        [msg("Source"), (msg("CoV"), "percent", 2)],
        rows if analysis.calibration.freedom > 0 else [],
        note,
    )


def ranking(analysis: Analysis, locale: Locale) -> Table:
    rows: list[list[Cell]] = [
        [r.rank, r.method, r.beams, r.before, r.after, r.after_error, locale.translate(r.reason)]
        for r in analysis.calibration.ranking
    ]
    columns: list[Heading] = [(msg("Rank"), "number"), msg("Method"), (msg("Beams"), "number")]
    columns += [
        (text, "percent", 2)
        for text in (msg("As published"), msg("Left out of the fit"), msg("Standard error"))
    ]
    note = msg(
        "Root-mean-square error in each cracked beam's twist. A method that suits only some "
        "of the beams takes no rank."
    )
    return table(
        locale, "methods", msg("Methods side by side"), [*columns, msg("Does not suit")], rows, note
    )


def influence(analysis: Analysis, locale: Locale) -> Table:
    found = analysis.calibration.influence
    keys = [
        k
        for k in next(iter(found.values()), {})
        if analysis.calibration.coefficients[k].verdict == DETERMINED
    ]
    rows: list[list[Cell]] = [
        [test, *(_in_units(locale, key, values[key])[0] for key in keys)]
        for test, values in found.items()
    ]
    columns: list[Heading] = [
        msg("Without"),
        *((_titled(locale, analysis, key), "number") for key in keys),
    ]
    return table(
        locale,
        "influence",
        msg("Each specimen's influence"),
        columns,
        rows if keys else [],
        msg("The determined coefficients, refitted without one specimen."),
    )


def trends(analysis: Analysis, locale: Locale) -> Table:
    rows: list[list[Cell]] = [
        [
            locale.translate(t.against),
            t.specimens,
            *t.fractions,
            locale.translate(msg("yes") if t.clear and t.visible else msg("no")),
        ]
        for t in analysis.trends
    ]
    columns: list[Heading] = [
        msg("Against"),
        (msg("Beams"), "number"),
        *((text, "percent", 2) for text in (msg("Change"), msg("95 % from"), msg("95 % to"))),
    ]
    note = msg(
        "The change of measured over calibrated twist across the range tested, in the cracked "
        "beams' service range. A trend is reported if its interval is clear of zero and it is "
        "large enough to see in the plot."
    )
    return table(
        locale,
        "trends",
        msg("Trends of the residuals"),
        [*columns, msg("Reported")],
        rows,
        note,
    )


def implied_knag(analysis: Analysis, locale: Locale) -> Table:
    calibration = analysis.calibration
    found = calibration.implied_knag if calibration.knag.verdict == DETERMINED else []
    rows: list[list[Cell]] = [list(astuple(row)) for row in found]
    columns: list[Heading] = [
        msg("Test"),
        (msg("Bar"), "number"),
        (msg("Diameter"), "length"),
        (msg("Torque"), "torque"),
        ("Knag", "number"),
    ]
    note = locale.translate(
        "Its reference length is {}.",
        locale.quantity(calibration.settings.options.reference_length, "length"),
    )
    return table(
        locale, "implied-knag", msg("Knag implied by the bearing factor"), columns, rows, note
    )
