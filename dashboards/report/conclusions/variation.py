"""The variation between cracks. Only that of their width is compared with a published value."""

from dashboards.report.conclusions.estimates import stated
from dashboards.translations import Locale, Statement, names
from fitting.comparison import Analysis
from fitting.estimates import NO_EVIDENCE, Calibration, Estimate
from model.bending import PLANE_VARIATION, SKEW_VARIATION
from model.messages import msg


def _beside_published(locale: Locale, estimate: Estimate, skew: bool) -> str:
    value, bending = (
        (SKEW_VARIATION, msg("skew bending")) if skew else (PLANE_VARIATION, msg("plane bending"))
    )
    template = (
        msg("The published {} for {} lies within this interval.")
        if estimate.holds(value)
        else msg("The published {} for {} lies outside this interval.")
    )
    return msg(template, locale.digits(value, 2), bending)


def _cracks(analysis: Analysis) -> bool:
    return any(record.sheet.cracks or record.widths for record in analysis.records)


def from_widths(analysis: Analysis, locale: Locale) -> list[Statement]:
    estimate = analysis.calibration.from_widths
    if estimate.verdict == NO_EVIDENCE and not _cracks(analysis):
        return []
    left_out = analysis.calibration.left_out
    bent = (r.sheet.bending for r in analysis.records if r.widths and r.id not in left_out)
    kinds = sorted({bool(bending and bending.angle) for bending in bent})
    published = (_beside_published(locale, estimate, skew) for skew in kinds)
    title = names.COEFFICIENTS["from_widths"]
    return [stated(locale, title, estimate, *published, key="from_widths")]


def _compared(locale: Locale, calibration: Calibration) -> str:
    widths, twist = calibration.from_widths, calibration.from_twist
    if calibration.twist_measures != "width":
        return ""
    if not widths.identified:
        return _beside_published(locale, twist, skew=False)
    if widths.overlaps(twist):
        return msg("The interval overlaps the one from widths.")
    return msg("The interval does not overlap the one from widths, so trust that one.")


def from_twist(analysis: Analysis, locale: Locale) -> list[Statement]:
    calibration = analysis.calibration
    if calibration.from_twist.verdict == NO_EVIDENCE and not _cracks(analysis):
        return []
    title = names.FROM_TWIST[calibration.twist_measures]
    more = _compared(locale, calibration)
    said = [stated(locale, title, calibration.from_twist, more, key="from_twist")]
    if link := calibration.width_link:
        if link.power.holds(1):
            more = msg("So the data allow a compliance that is proportional to the width (p = 1).")
        else:
            more = msg("So the compliance is not proportional to the width, which needs p = 1.")
        said.append(stated(locale, msg("The power p in compliance ~ width^p"), link.power, more))
    return said
