"""How well theory follows the measured twist, and what it misses."""

from dashboards.translations import Locale, Statement
from fitting.comparison import AgainstTheory, Analysis, shear_modulus
from model.messages import msg, sentences


def shear_moduli(analysis: Analysis, locale: Locale) -> list[Statement]:
    """What each metal bar's test gives."""
    said = []
    for test in analysis.counted:
        if test.record.sheet.material and (measured := shear_modulus(test)):
            given = test.record.sheet.beam().concrete.shear_modulus
            lead = locale.translate(
                "The shear modulus G of {} is {}.",
                test.record.id,
                locale.quantity(measured, "stress", 3),
            )
            detail = locale.translate(
                "That is {} times the {} of its sheet.",
                locale.digits(measured / given),
                locale.quantity(given, "stress", 3),
            )
            said.append(Statement(lead, detail, "found"))
    return said


def _one_base(test: AgainstTheory, locale: Locale) -> list[Statement]:
    measured, theory = test.bases[0].stiffness, test.bases[0].stiffness_before
    if not (measured and theory):
        return []
    lead = locale.translate(
        "The measured stiffness is {}; theory gives {}.",
        locale.quantity(measured, "stiffness", 4),
        locale.quantity(theory, "stiffness", 4),
    )
    detail = locale.translate("Their ratio is {}.", locale.digits(measured / theory))
    return [Statement(lead, detail)]


def agreement(analysis: Analysis, locale: Locale) -> list[Statement]:
    """Measured over predicted twist in the service range."""
    rows = {
        row.theory: row.statistics
        for row in analysis.cov
        if (row.level, row.range) == ("overall", "service")
    }
    if not rows:
        return []
    if len(analysis.counted) == 1 == len(analysis.counted[0].bases) and (
        said := _one_base(analysis.counted[0], locale)
    ):
        return said
    before, after = (
        (locale.digits(rows[key].mean_ratio), locale.quantity(rows[key].cov, "percent", 2))
        for key in ("before", "after")
    )
    cracked = any(
        t.record.sheet.cracks and t.pairs("after", True)[0].size for t in analysis.counted
    )
    detail = msg("Cracked beams, service range.") if cracked else msg("Service range.")
    if not analysis.calibration.scatter:
        lead = msg("Measured over predicted twist: mean {}, CoV {}.", *before)
        return [Statement(locale.translate(lead), locale.translate(detail))]
    lead = msg(
        "Measured over predicted twist: mean {}, CoV {} before calibration; {} and {} after.",
        *before,
        *after,
    )
    detail = sentences(detail, msg("The same tests were fitted, so new ones may agree less well."))
    return [Statement(locale.translate(lead), locale.translate(detail))]


def _ranking(analysis: Analysis, locale: Locale) -> list[Statement]:
    if not (ranked := [row for row in analysis.calibration.ranking if row.rank]):
        return []
    best, *others = ranked
    lead = locale.translate(
        "The method with the lowest leave-one-out error is {} (error {}).",
        best.method,
        locale.quantity(best.after, "percent", 2),
    )
    reach = (best.after or 0) + (best.after_error or 0)
    close = ", ".join(row.method for row in others if (row.after or 0) <= reach)
    detail = locale.translate("These do as well, within the standard error: {}.", close)
    return [Statement(lead, detail if close else "")]


def checks(analysis: Analysis, locale: Locale) -> list[Statement]:
    """The best method, and trends of the residuals that are large enough to see in their plots."""
    trends = [
        Statement(
            locale.translate(
                "The residuals change with {}, by {} over the range tested.",
                locale.translate(trend.against),
                locale.quantity(trend.fractions[0], "percent", 2),
            ),
            locale.translate("The method may miss this effect."),
            "open",
        )
        for trend in analysis.trends
        if trend.clear and trend.visible
    ]
    return _ranking(analysis, locale) + trends
