"""The campaign's findings in plain words. A value that is not determined is not among them."""

from dashboards.report.cautions import cautions
from dashboards.translations import Locale, Statement, names
from fitting.comparison import Analysis
from fitting.estimates import AT_BOUND, DETERMINED, FIXED, NO_EVIDENCE, REASONS, Estimate
from model.bending import PLANE_VARIATION, SKEW_VARIATION
from model.messages import msg


def _estimate(locale: Locale, key: str, estimate: Estimate, more: str = "") -> Statement:
    title, reason = names.coefficient(locale, key), locale.translate(estimate.reason)
    ends = estimate.value, estimate.low, estimate.high
    figures = 2 if key.startswith(("knag", "from_", "bearing", "angle")) else 3
    value, low, high = (locale.quantity(end, names.kind(key), figures) for end in ends)
    if estimate.verdict == DETERMINED:
        lead = locale.translate("{}: {} (95 % interval {} to {}).", title, value, low, high)
        return Statement(lead, f"{reason} {more}".strip(), "found")
    if estimate.verdict == FIXED:
        return Statement(locale.translate("{}: fixed at {}.", title, value), reason)
    if estimate.verdict == AT_BOUND and estimate.identified:
        assert estimate.value is not None and estimate.low is not None and estimate.high is not None
        nearer_top = estimate.high - estimate.value < estimate.value - estimate.low
        if estimate.reason == REASONS["cut high"] or (
            nearer_top and estimate.reason != REASONS["cut low"]
        ):
            return Statement(
                locale.translate("{}: at least {}.", title, low), f"{reason} {more}".strip(), "open"
            )
        return Statement(
            locale.translate("{}: at most {}.", title, high), f"{reason} {more}".strip(), "open"
        )
    if estimate.identified:
        return Statement(
            locale.translate("{}: between {} and {}.", title, low, high), reason, "open"
        )
    return Statement(locale.translate("{}: not determined.", title), reason, "open")


def _convention(locale: Locale, analysis: Analysis) -> str:
    settings = analysis.calibration.settings
    options = settings.options
    said = locale.translate(
        "Method: {}; torsion constant: {}.",
        settings.method,
        locale.translate(options.torsion_constant),
    )
    if settings.method == "knag" and options.radius == "bar":
        said += " " + locale.translate(
            "Slip is turned into rotation at the governing bar; half the height would give "
            "another Knag."
        )
    elif settings.method == "knag":
        said += " " + locale.translate(
            "Slip is turned into rotation at half the height, not at the governing bar."
        )
    if analysis.calibration.implied_knag:
        said += " " + locale.translate(
            "Its reference length is {}.", locale.quantity(options.reference_length, "length")
        )
    return said


def _published(locale: Locale, estimate: Estimate) -> str:
    if estimate.low is None or estimate.high is None:
        return ""
    plane, skew = (
        locale.translate(
            msg("within") if estimate.low <= value <= estimate.high else msg("outside")
        )
        for value in (PLANE_VARIATION, SKEW_VARIATION)
    )
    return locale.translate(
        "The published 0.40 (plane bending) lies {} this interval, and 0.45 (skew bending) {} it.",
        plane,
        skew,
    )


def _assumption(locale: Locale, widths: Estimate, twist: Estimate) -> str:
    said = locale.translate(
        "This assumes that a crack's shear compliance is proportional to its width."
    )
    if not widths.identified or None in (twist.low, twist.high):
        return said
    if widths.low <= twist.high and twist.low <= widths.high:  # type: ignore[operator]
        compared = msg("The interval overlaps the one from widths.")
    else:
        compared = msg(
            "The interval does not overlap the one from widths, which puts the assumption in doubt."
        )
    return f"{said} {locale.translate(compared)}"


def _agreement(locale: Locale, analysis: Analysis) -> list[Statement]:
    rows = {
        row.theory: row.statistics
        for row in analysis.cov
        if (row.level, row.range) == ("overall", "service")
    }
    if not rows:
        return []
    if len(analysis.counted) == 1 and len(bases := analysis.counted[0].bases) == 1:
        measured, theory = bases[0].stiffness, bases[0].stiffness_before
        if measured and theory:
            stiffness = (
                locale.quantity(measured, "stiffness", 4),
                locale.quantity(theory, "stiffness", 4),
            )
            lead = locale.translate("The measured stiffness is {}; theory gives {}.", *stiffness)
            return [
                Statement(
                    lead, locale.translate("Their ratio is {}.", locale.digits(measured / theory))
                )
            ]
    before, after = (
        (locale.digits(rows[key].mean_ratio), locale.quantity(rows[key].cov, "percent", 2))
        for key in ("before", "after")
    )
    cracked = any(
        t.record.sheet.cracks and t.pairs("after", True)[0].size for t in analysis.counted
    )
    lead = locale.translate(
        "Measured over predicted twist: mean {}, CoV {} before calibration; {} and {} after.",
        *before,
        *after,
    )
    detail = msg("Cracked beams, service range.") if cracked else msg("Service range.")
    return [
        Statement(
            lead,
            locale.translate(
                detail + " " + msg("The second pair is of the same tests that were fitted.")
            ),
        )
    ]


def _checks(locale: Locale, analysis: Analysis) -> list[Statement]:
    said, calibration = [], analysis.calibration
    ranked = [row for row in calibration.ranking if row.rank]
    if ranked:
        best = ranked[0]
        lead = locale.translate(
            "The method with the lowest leave-one-out error is {} (error {}).",
            best.method,
            locale.quantity(best.after, "percent", 2),
        )
        close = [
            row.method
            for row in ranked[1:]
            if (row.after or 0) <= (best.after or 0) + (best.after_error or 0)
        ]
        said.append(
            Statement(
                lead,
                locale.translate(
                    "These do as well, within the standard error: {}.", ", ".join(close)
                )
                if close
                else "",
            )
        )
    for trend in (trend for trend in analysis.trends if trend.clear and abs(trend.change) > 0.01):
        lead = locale.translate(
            "The residuals change with {}, by {} over the range tested.",
            locale.translate(trend.against),
            locale.quantity(trend.change, "percent", 2),
        )
        said.append(Statement(lead, locale.translate("The method may miss this effect."), "open"))
    return said


def findings(analysis: Analysis, locale: Locale) -> list[Statement]:
    """What a reader should take from the campaign, most important first."""
    calibration = analysis.calibration
    more = {
        "knag": _convention(locale, analysis),
        "from_widths": _published(locale, calibration.from_widths),
        "from_twist": f"{_assumption(locale, calibration.from_widths, calibration.from_twist)} "
        + (
            _published(locale, calibration.from_twist)
            if not calibration.from_widths.identified
            else ""
        ),
    }
    cracks = any(record.sheet.cracks or record.widths for record in analysis.records)
    estimates = [
        _estimate(locale, key, estimate, more.get(key, ""))
        for key, estimate in names.estimates(calibration).items()
        if key == "knag" or cracks or estimate.verdict != NO_EVIDENCE
    ]
    return (
        cautions(locale, analysis)
        + estimates
        + _agreement(locale, analysis)
        + _checks(locale, analysis)
    )
