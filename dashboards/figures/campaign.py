"""All the figures of a campaign, by the part of the report that they belong to."""

from collections.abc import Sequence
from dataclasses import replace

from dashboards.figures import agreement, strength, style, uncertainty
from dashboards.figures.composer import FigureKeys, draw, series_of
from dashboards.figures.curves import Source, curve, sources_of
from dashboards.figures.drawing import section
from dashboards.figures.style import Figure
from dashboards.figures.width_link import width_link
from dashboards.translations import Locale
from fitting.comparison import Analysis
from labdata.sheet import Sheet


def _sections(analysis: Analysis, locale: Locale, most: int | None) -> list[Figure | None]:
    alike: dict[object, list[Sheet]] = {}
    for sheet in (record.sheet for record in analysis.records):
        beam, spots = sheet.beam(), tuple(gauge.at for gauge in sheet.slip)
        hoop = beam.stirrups and replace(beam.stirrups, yield_force=1.0, yield_strength=None)
        look = beam.section, beam.bars, beam.cracks, hoop, spots, sheet.simulated
        alike.setdefault(look, []).append(sheet)
    if most is not None and len(alike) > most:
        return []
    return [
        section(sheets[0], locale, ", ".join(sheet.id for sheet in sheets))
        for sheets in alike.values()
    ]


def headline_figures(analysis: Analysis, locale: Locale) -> list[Figure]:
    """Test against theory for the whole campaign, with what most of its tests show first."""
    theories = ("after", "before") if analysis.calibration.scatter else ("before",)
    twist = [agreement.measured_predicted(analysis, locale, theory) for theory in theories]
    peaks = strength.all_theories(analysis, locale)
    cracked = sum(bool(test.record.sheet.cracks) for test in analysis.counted)
    found = [peaks, *twist] if len(analysis.stirrups) > cracked else [twist[0], peaks, *twist[1:]]
    return [figure for figure in found if figure]


def _is_control(sources: Sequence[Source]) -> bool:
    return not any(s.record.sheet.cracks or s.record.sheet.stirrups for s in sources)


def series_figures(analysis: Analysis, locale: Locale) -> list[Figure]:
    """For each series, the mean curves of its tests on one pair of axes, with theory.

    The controls come last.
    """
    series: dict[str, list[Source]] = {}
    for source in sources_of(analysis):
        if source.record.curves and source.record.sheet.twist:
            series.setdefault(series_of(source.record, locale), []).append(source)
    figures = []
    for name, sources in sorted(series.items(), key=lambda item: _is_control(item[1])):
        wanted = ["truss"] * any(source.reaches_cracking for source in sources)
        wanted += ["calibrated", "published"]
        theories = [key for key in wanted if any(s.offers(key) for s in sources)][:1]
        keys = FigureKeys(theories=tuple(theories), landmarks=True)
        figures.append(
            replace(draw(keys, sources, locale, style.short(name, 34)), key=f"series-{name}")
        )
    return figures


def campaign_figures(
    analysis: Analysis, locale: Locale, most_sections: int | None = None
) -> dict[str, list[Figure]]:
    """Those figures that the campaign has data for; no sections if there are more than a limit."""
    parts: dict[str, Sequence[Figure | None]] = {
        "sections": _sections(analysis, locale, most_sections),
        "curves": [curve(s, locale) for s in sources_of(analysis) if s.test and s.test.bases],
        "series": series_figures(analysis, locale),
        "agreement": headline_figures(analysis, locale),
        "residuals": [
            agreement.residuals_by_load(analysis, locale),
            agreement.residuals_by_trait(analysis, locale, "bar diameter"),
            agreement.residuals_by_trait(analysis, locale, "crack height"),
        ],
        "theories": strength.theory_figures(analysis, locale),
        "trends": strength.trend_figures(analysis, locale),
        "methods": [agreement.methods(analysis, locale)],
        "shares": [agreement.torque_shares(analysis, locale)],
        "profiles": uncertainty.profiles(analysis, locale),
        "widths": [
            uncertainty.width_distribution(analysis, locale),
            uncertainty.mean_widths(analysis, locale),
            width_link(analysis, locale),
        ],
    }
    return {part: [figure for figure in figures if figure] for part, figures in parts.items()}
