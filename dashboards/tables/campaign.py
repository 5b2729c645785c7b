"""All the tables of a calibrated campaign."""

from collections.abc import Sequence
from dataclasses import replace

from dashboards.tables import Table, estimates, statistics, strength, tests
from dashboards.tables.cross_check import cross_check
from dashboards.translations import Locale
from fitting.comparison import Analysis
from model.messages import msg

_BUILDERS = [
    estimates.estimates,
    cross_check,
    estimates.scatter,
    estimates.ranking,
    estimates.influence,
    estimates.trends,
    estimates.implied_knag,
    tests.specimens,
    tests.stiffness,
    tests.strengths,
    *strength.BUILDERS,
    tests.widths,
    tests.exclusions,
    tests.sources,
    tests.stage_notes,
    statistics.twist_cov,
    statistics.annex_d,
]


def campaign_tables(analysis: Analysis, locale: Locale) -> dict[str, Table]:
    """Every table that has a row, by its key; titled as simulated where it is."""
    made = [build(analysis, locale) for build in _BUILDERS]
    made += [
        statistics.cov(
            analysis,
            locale,
            "cov-service",
            msg("Coefficient of variation, service range"),
            "service",
            False,
        ),
        statistics.cov(
            analysis, locale, "cov-all", msg("Coefficient of variation, all points"), "all", False
        ),
        statistics.cov(
            analysis,
            locale,
            "cov-specimens-service",
            msg("Each specimen, service range"),
            "service",
            True,
        ),
        statistics.cov(
            analysis, locale, "cov-specimens-all", msg("Each specimen, all points"), "all", True
        ),
    ]
    return labelled(made, analysis, locale)


def labelled(made: Sequence[Table], analysis: Analysis, locale: Locale) -> dict[str, Table]:
    """Those of some tables that have a row, by their keys; titled as simulated where they are."""
    mark = (" (" + locale.translate("simulated data") + ")") if analysis.simulated else ""
    return {each.key: replace(each, title=each.title + mark) for each in made if each.rows}
