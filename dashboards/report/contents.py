"""What stands where in a campaign's report: the answer, the curves, the CoV, and an appendix."""

from collections.abc import Sequence
from dataclasses import dataclass

from dashboards.figures.campaign import campaign_figures
from dashboards.figures.style import Figure
from dashboards.report import provenance
from dashboards.report.cautions import cautions
from dashboards.report.conclusions import findings, headline
from dashboards.report.conclusions.knag import knag_checks
from dashboards.report.html import Part, page
from dashboards.tables import Table
from dashboards.tables.campaign import campaign_tables
from dashboards.tables.statistics import comparison
from dashboards.translations import Locale, Statement, names
from fitting.comparison import Analysis, ComparisonResult
from fitting.estimates import NO_EVIDENCE
from model.messages import at, joined, msg

#: Beyond these numbers, warnings and series go to the appendix; sections only to `export`.
MOST_WARNINGS, MOST_SERIES, MOST_SECTIONS = 6, 8, 24
#: So few findings all fit on the first screen.
FEW_FINDINGS = 6


@dataclass
class _Stock:
    """All that there is to show. What is taken is gone, so that nothing stands twice."""

    all_tables: dict[str, Table]
    all_figures: dict[str, list[Figure]]

    def tables(self, *keys: str) -> list[Table]:
        return [self.all_tables.pop(key) for key in keys if key in self.all_tables]

    def figures(self, *parts: str, most: int | None = None) -> list[Figure]:
        taken = [figure for part in parts for figure in self.all_figures[part]][:most]
        for part in parts:
            self.all_figures[part] = [f for f in self.all_figures[part] if f not in taken]
        return taken


def _statements(analysis: Analysis, locale: Locale) -> tuple[list[Statement], list[Statement]]:
    """The answer with all that changes it, and the other findings."""
    first = [
        *cautions(locale, analysis),
        *headline(analysis, locale),
        *knag_checks(analysis, locale),
    ]
    rest = [statement for statement in findings(analysis, locale) if statement not in first]
    few = len(first) + len(rest) <= FEW_FINDINGS
    grave = [statement for statement in rest if few or statement.tone == "warning"]
    return first + grave, [statement for statement in rest if statement not in grave]


def _scope(analysis: Analysis) -> str:
    """How many tests there are, and of which kinds."""
    records = analysis.records
    counts = {
        msg("Tests: {}"): len(records),
        msg("with normal cracks: {}"): sum(bool(record.sheet.cracks) for record in records),
        msg("with stirrups: {}"): sum(bool(record.sheet.stirrups) for record in records),
        msg("with crack widths: {}"): sum(bool(record.widths) for record in records),
    }
    return joined(" · ", (msg(text, count) for text, count in counts.items() if count))


def _body(analysis: Analysis, locale: Locale, stock: _Stock, warnings: list[str]) -> list[Part]:
    shown = warnings[:MOST_WARNINGS]
    if more := len(warnings) - len(shown):
        shown.append(locale.translate("{} more are in the appendix.", more))
    curves = msg(
        "Each curve is the mean of a test's gauge bases. The appendix has every base, with the "
        "95 % band of theory."
    )
    return [
        Part(
            msg("Warnings"),
            lines=shown,
            empty=msg("The checks found nothing wrong with the readings.") * bool(analysis.twist),
        ),
        Part(
            msg("Torque against twist"),
            curves,
            stock.figures("series", most=MOST_SERIES),
            empty=msg("No test has readings of twist.") * (not analysis.twist),
        ),
        Part(
            msg("Test against theory"),
            figures=[] if analysis.twist else stock.figures("theories"),
            tables=stock.tables("theories", "cov"),
        ),
    ]


def _appendix(
    analysis: Analysis, locale: Locale, stock: _Stock, comparisons: Sequence[ComparisonResult]
) -> list[Part]:
    curves = msg(
        "Points are measured. The band holds 95 % of new gauge bases like these, where there "
        "are enough specimens to tell."
    )
    cracked = any(test.record.sheet.cracks for test in analysis.twist)
    sections = stock.figures("sections")
    hidden = not sections and len(analysis.records) > MOST_SECTIONS
    if all(e.verdict == NO_EVIDENCE for e in names.estimates(analysis.calibration).values()):
        stock.tables("estimates")
    parts = [
        Part(
            msg("Estimates"),
            empty=msg("Nothing was fitted to these tests."),
            tables=stock.tables("cross-check", "estimates", "scatter", "implied-knag"),
        ),
        Part(
            msg("Profiles and influence"),
            figures=stock.figures("profiles"),
            tables=stock.tables("influence"),
        ),
        Part(
            msg("Conventions and limits"),
            lines=[*provenance.notes(analysis, locale), *provenance.choices(analysis, locale)],
        ),
        Part(
            msg("Specimens"),
            figures=sections,
            tables=stock.tables("specimens"),
            lines=[locale.translate("The sections are many, so only the export draws them.")]
            * hidden,
        ),
        Part(
            msg("Curves of each test"),
            curves if stock.all_figures["curves"] else "",
            stock.figures("series", "curves"),
            stock.tables("stiffness", "landmarks"),
        ),
        Part(
            msg("Theories of strength"),
            figures=stock.figures("theories", "trends"),
            tables=stock.tables(
                "theories-trends", "theories-series", "theories-tests", "theories-cracking"
            ),
        ),
        Part(msg("Residuals"), "", stock.figures("agreement", "residuals"), stock.tables("trends")),
        Part(
            msg("Coefficient of variation"),
            tables=stock.tables(
                "cov-service", "cov-all", "annex-d", "cov-specimens-service", "cov-specimens-all"
            ),
        ),
        Part(
            msg("Methods side by side"),
            figures=stock.figures("methods"),
            tables=stock.tables("methods"),
            empty=msg("To compare the methods, calibrate again and rank all methods.") * cracked,
        ),
        Part(
            msg("Torque shares and strength"), "", stock.figures("shares"), stock.tables("strength")
        ),
        Part(msg("Crack widths"), "", stock.figures("widths"), stock.tables("widths")),
    ]
    last = [
        Part(
            msg("Exclusions and corrections"),
            tables=stock.tables("exclusions"),
            empty=msg("Nothing was excluded or corrected."),
        ),
        Part(
            msg("Where each number came from"),
            tables=stock.tables("sources", "notes"),
            lines=[provenance.made_by(analysis, locale)],
        ),
    ]
    others = Part(
        msg("Other comparisons"),
        figures=stock.figures(*stock.all_figures),
        tables=[
            *stock.tables(*stock.all_tables),
            *(comparison(found, locale) for found in comparisons),
        ],
    )
    return [*parts, others, *last]


def report(
    title: str, analysis: Analysis, locale: Locale, comparisons: Sequence[ComparisonResult] = ()
) -> str:
    """The campaign's report as one HTML file."""
    stock = _Stock(
        campaign_tables(analysis, locale), campaign_figures(analysis, locale, MOST_SECTIONS)
    )
    first, rest = _statements(analysis, locale)
    errors = [at(test, error) for test, error in analysis.errors.items()]
    warnings = [locale.translate(each) for each in [*errors, *provenance.warnings(analysis)]]
    lead = ["agreement", "widths"]
    if len(analysis.records) == 1:  # one test is best seen as its own curve
        lead.insert(0, "curves")
        stock.figures("series")
    answer = Part(msg("Result"), _scope(analysis), stock.figures(*lead, most=1), statements=first)
    body = _body(analysis, locale, stock, warnings)
    appendix = [
        Part(msg("More findings"), statements=rest),
        Part(msg("More warnings"), lines=warnings[MOST_WARNINGS:]),
        *_appendix(analysis, locale, stock, comparisons),
    ]
    return page(title, locale, body, answer, appendix)
