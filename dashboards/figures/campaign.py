"""All the figures of a campaign, by the part of the report that they belong to."""

from dashboards.figures import agreement, uncertainty
from dashboards.figures.curves import torque_twist
from dashboards.figures.drawing import section
from dashboards.figures.style import Figure
from dashboards.translations import Locale
from fitting.comparison import Analysis
from labdata.sheet import Sheet


def _sections(analysis: Analysis, locale: Locale) -> list[Figure | None]:
    alike: dict[object, list[Sheet]] = {}
    for sheet in (record.sheet for record in analysis.records):
        beam = sheet.beam()
        spots = tuple(gauge.at for gauge in sheet.slip)
        alike.setdefault((beam.section, beam.bars, beam.cracks, spots, sheet.simulated), []).append(
            sheet
        )
    return [
        section(sheets[0], locale, ", ".join(sheet.id for sheet in sheets))
        for sheets in alike.values()
    ]


def campaign_figures(analysis: Analysis, locale: Locale) -> dict[str, list[Figure]]:
    """Those figures that the campaign has data for."""
    theories = ("before", "after") if analysis.calibration.scatter else ("before",)
    parts = {
        "sections": _sections(analysis, locale),
        "curves": [torque_twist(test, locale) for test in analysis.twist if test.bases],
        "agreement": [
            agreement.measured_predicted(analysis, locale, theory) for theory in theories
        ],
        "residuals": [
            agreement.residuals_by_load(analysis, locale),
            agreement.residuals_by_trait(analysis, locale, "bar diameter"),
            agreement.residuals_by_trait(analysis, locale, "crack height"),
        ],
        "methods": [agreement.methods(analysis, locale)],
        "shares": [agreement.torque_shares(analysis, locale)],
        "profiles": uncertainty.profiles(analysis, locale),
        "widths": [
            uncertainty.width_distribution(analysis, locale),
            uncertainty.mean_widths(analysis, locale),
        ],
    }
    return {part: [figure for figure in figures if figure] for part, figures in parts.items()}  # type: ignore[attr-defined]
