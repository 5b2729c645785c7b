"""The findings in their order, the few that answer the main question, and the conventions."""

from dashboards.report.cautions import cautions
from dashboards.report.conclusions.agreement import agreement, checks, shear_moduli
from dashboards.report.conclusions.estimates import factors
from dashboards.report.conclusions.knag import knag_checks, knag_values
from dashboards.report.conclusions.strength import strength, strength_trends
from dashboards.report.conclusions.variation import from_twist, from_widths
from dashboards.translations import Locale, Statement
from fitting.comparison import Analysis
from model.normal_cracks.methods.knag import ROTATION


def findings(analysis: Analysis, locale: Locale) -> list[Statement]:
    """What a reader should take from the campaign, most important first."""
    parts = knag_values, knag_checks, factors, from_widths, from_twist, shear_moduli, agreement
    after = strength, checks, strength_trends
    said = [statement for part in (*parts, *after) for statement in part(analysis, locale)]
    return cautions(locale, analysis) + said


def headline(analysis: Analysis, locale: Locale) -> list[Statement]:
    """Those of the findings that answer what the campaign was made for."""
    sheets = [record.sheet for record in analysis.records]
    said = knag_values(analysis, locale) if any(s.cracks and s.torque for s in sheets) else []
    if analysis.calibration.from_widths.value is not None:
        said += from_widths(analysis, locale)
    said += strength(analysis, locale)
    return said + shear_moduli(analysis, locale)[:3] + agreement(analysis, locale)


def conventions(analysis: Analysis, locale: Locale) -> list[str]:
    """The choices that the papers leave open, and that a quoted Knag depends on."""
    calibration = analysis.calibration
    settings, options = calibration.settings, calibration.settings.options
    if not any(record.sheet.cracks and record.curves for record in analysis.records):
        return []
    said = [
        locale.translate(
            "Method: {}; torsion constant: {}.",
            settings.method,
            locale.translate(options.torsion_constant),
        )
    ]
    if settings.method == "knag" or calibration.cross_check:
        said.append(locale.translate(ROTATION[options.radius]))
    if calibration.implied_knag or calibration.cross_check:
        length = locale.quantity(options.reference_length, "length", 2)
        said.append(locale.translate("The dowels' Knag is for a bar length of {}.", length))
    return said
