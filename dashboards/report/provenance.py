"""How the report's numbers were made, and what was said against each test."""

from importlib import metadata

from dashboards.report.conclusions import conventions
from dashboards.translations import Locale, names
from fitting.comparison import Analysis
from fitting.settings import RANGES
from model.messages import at


def warnings(analysis: Analysis) -> list[str]:
    """Each warning behind the id of its test, the gravest first."""
    found = [finding for record in analysis.records for finding in analysis.findings[record.id]]
    return [
        *(str(finding) for finding in sorted(found, key=lambda finding: not finding.gross)),
        *(at(record.id, warning) for record in analysis.records for warning in record.warnings),
    ]


def notes(analysis: Analysis, locale: Locale) -> list[str]:
    """The conventions, and the notes that say something else."""
    cracked = any(record.sheet.cracks for record in analysis.records)
    kept = [note for note in analysis.notes if cracked or "no cross-check" not in note]
    said = [*conventions(analysis, locale), *map(locale.translate, kept)]
    return list(dict.fromkeys(said))


def choices(analysis: Analysis, locale: Locale) -> list[str]:
    """What the comparison of twist rests on, and where each coefficient was sought."""
    settings, lines = analysis.calibration.settings, []
    if any(record.sheet.cracks for record in analysis.records):
        lines.append(
            locale.translate(
                "As published means Knag computed from the bearing law with a reference length "
                "of {}, and every factor at 1.",
                locale.quantity(settings.options.reference_length, "length"),
            )
        )
    if analysis.twist:
        lines.append(
            locale.translate(
                "Twist is zeroed at the first reading, and theory is compared on increments from "
                "it. Unless a sheet sets a limit, the service range is the first loading up to "
                "80 % of the peak, the first inclined crack or the end of the straight part, "
                "whichever comes first."
            )
        )
    if analysis.calibration.scatter:
        lines.append(
            locale.translate(
                "Intervals on the twist coefficients come from the profile of a restricted "
                "likelihood with scatter between specimens and between cracks."
            )
        )
    for name in RANGES:
        choice, title = settings.choice(name), names.coefficient(locale, name)
        low, high = (locale.quantity(v, names.kind(name), 2) for v in (choice.low, choice.high))
        if name in analysis.calibration.coefficients:
            lines.append(locale.translate("{}: sought from {} to {}.", title, low, high))
        elif choice.value is not None:
            value = locale.quantity(choice.value, names.kind(name))
            lines.append(locale.translate("{}: fixed at {}.", title, value))
    return lines


def made_by(analysis: Analysis, locale: Locale) -> str:
    """The release, the stored fit and its seed."""
    settings = analysis.calibration.settings
    return locale.translate(
        "Made by torsionlab {} from stored fit {}; seed {}, {} bootstrap resamples.",
        metadata.version("torsionlab"),
        analysis.fit or "–",
        settings.seed,
        settings.bootstrap,
    )
