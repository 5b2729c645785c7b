"""The report: one HTML file that needs no network."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from importlib import metadata, resources

import jinja2

from dashboards.figures import style
from dashboards.figures.campaign import campaign_figures
from dashboards.figures.style import Figure
from dashboards.report.conclusions import Statement, findings
from dashboards.tables import Table
from dashboards.tables.campaign import campaign_tables
from dashboards.tables.statistics import comparison
from dashboards.translations import Locale, names
from fitting.comparison import Analysis, ComparisonResult
from fitting.settings import RANGES
from model.messages import msg


@dataclass(frozen=True)
class Part:
    """A chapter. `empty` says why it has neither a figure nor a table, where it has none."""

    title: str
    text: str = ""
    figures: Sequence[Figure] = ()
    tables: Sequence[Table] = ()
    empty: str = ""
    lines: Sequence[str] = field(default_factory=list)


def page(
    title: str, locale: Locale, parts: Sequence[Part], statements: Sequence[Statement] = ()
) -> str:
    """A self-contained page of chapters."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("dashboards.report"),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    script = (
        resources.files("plotly")
        .joinpath("package_data", "plotly.min.js")
        .read_text(encoding="utf-8")
    )
    return environment.get_template("report.html").render(
        title=title,
        locale=locale,
        _=locale.translate,
        parts=[part for part in parts if part.figures or part.tables or part.lines or part.empty],
        statements=statements,
        plotly=script,
        style=style,
    )


def _provenance(analysis: Analysis, locale: Locale) -> list[str]:
    settings = analysis.calibration.settings
    options, version = settings.options, metadata.version("torsionlab")
    lines = [
        locale.translate(
            "Made by torsionlab {} from stored fit {}; seed {}, {} bootstrap resamples.",
            version,
            analysis.fit or "–",
            settings.seed,
            settings.bootstrap,
        ),
        locale.translate(
            "Method: {}; torsion constant: {}.",
            settings.method,
            locale.translate(options.torsion_constant),
        ),
        locale.translate(
            "As published means Knag computed from the bearing law with a reference length "
            "of {}, and every factor at 1.",
            locale.quantity(options.reference_length, "length"),
        ),
        locale.translate(
            "Twist is zeroed at the first reading, and theory is compared on increments "
            "from it. The service range is the first loading up to 80 % of the peak, "
            "unless a sheet sets another."
        ),
        locale.translate(
            "Intervals on the twist coefficients come from the profile of a restricted "
            "likelihood with scatter between specimens and between cracks."
        ),
    ]
    for name in RANGES:
        choice, title = settings.choice(name), names.coefficient(locale, name)
        low, high = (locale.quantity(v, names.kind(name), 2) for v in (choice.low, choice.high))
        if name in analysis.calibration.coefficients:
            lines.append(locale.translate("{}: sought from {} to {}.", title, low, high))
        elif choice.value is not None:
            lines.append(
                locale.translate(
                    "{}: fixed at {}.", title, locale.quantity(choice.value, names.kind(name))
                )
            )
    return lines


def report(
    title: str, analysis: Analysis, locale: Locale, comparisons: Sequence[ComparisonResult] = ()
) -> str:
    """The campaign's report, findings first."""
    tables, figures = campaign_tables(analysis, locale), campaign_figures(analysis, locale)

    def pick(*keys: str) -> list[Table]:
        return [tables[key] for key in keys if key in tables]

    warnings = [
        *analysis.errors.values(),
        *(w for r in analysis.records for w in analysis.warnings(r)),
    ]
    curves = msg(
        "Points are measured. The band holds 95 % of new gauge bases like these, where there "
        "are enough specimens to tell. The service range ends at the dotted line."
    )
    cracked = any(test.record.sheet.cracks for test in analysis.twist)
    parts = [
        Part(
            msg("Warnings"),
            lines=[locale.translate(w) for w in warnings],
            empty=msg("The checks found nothing wrong with the readings."),
        ),
        Part(
            msg("Estimates"),
            "",
            figures["profiles"],
            pick("estimates", "scatter", "implied-knag"),
            lines=[locale.translate(n) for n in analysis.notes],
        ),
        Part(msg("Specimens"), "", figures["sections"], pick("specimens")),
        Part(msg("Torque against twist"), curves, figures["curves"], pick("stiffness")),
        Part(
            msg("Measured against predicted"),
            "",
            figures["agreement"] + figures["residuals"],
            pick("trends", "influence"),
        ),
        Part(
            msg("Coefficient of variation"),
            "",
            (),
            pick("cov-service", "cov-all", "annex-d", "cov-specimens-service", "cov-specimens-all"),
        ),
        Part(
            msg("Methods side by side"),
            "",
            figures["methods"],
            pick("methods"),
            msg("The methods were not ranked; run with --rank to compare them.") * cracked,
        ),
        Part(msg("Torque shares and strength"), "", figures["shares"], pick("strength")),
        Part(msg("Crack widths"), "", figures["widths"], pick("widths")),
        Part(
            msg("Other comparisons"), "", (), [comparison(found, locale) for found in comparisons]
        ),
        Part(
            msg("Exclusions and corrections"),
            "",
            (),
            pick("exclusions"),
            msg("Nothing was excluded or corrected."),
        ),
        Part(
            msg("Where each number came from"),
            "",
            (),
            pick("sources", "notes"),
            lines=_provenance(analysis, locale),
        ),
    ]
    return page(title, locale, parts, findings(analysis, locale))
