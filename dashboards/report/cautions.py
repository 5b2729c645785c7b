"""What a reader must know before any finding: what is simulated, missing or in doubt."""

import math

from dashboards.translations import Locale, Statement
from fitting.calibration import excluded
from fitting.comparison import Analysis, apart, straight_share


def _simulated(locale: Locale, analysis: Analysis) -> list[Statement]:
    if not (simulated := analysis.simulated):
        return []
    if len(simulated) == len(analysis.records):
        detail = locale.translate(
            "Every test here is simulated: nothing below is agreement with experiment."
        )
    else:
        detail = locale.translate(
            "These tests are simulated, and mixed with real ones: {}.", ", ".join(simulated)
        )
    return [Statement(locale.translate("Simulated data."), detail, "warning")]


def outdated(locale: Locale, analysis: Analysis) -> list[Statement]:
    """That a stored fit is not of the campaign as it stands now."""
    lead = locale.translate(
        "Changed, added or removed since this fit: {}.", ", ".join(analysis.outdated)
    )
    detail = locale.translate(
        "The results are those of the fit. Run the campaign again for the present ones."
    )
    return [Statement(lead, detail, "warning")] * bool(analysis.outdated)


def _suspect_tests(locale: Locale, analysis: Analysis) -> list[Statement]:
    said = []
    if analysis.errors:
        lead = locale.translate(
            "Not read, and missing from every result: {}.", ", ".join(analysis.errors)
        )
        said.append(Statement(lead, "", "warning"))
    chosen = excluded(analysis.records, analysis.calibration.settings)
    if suspect := [t for t, findings in analysis.findings.items() if findings and t not in chosen]:
        lead = locale.translate("Suspect readings in: {}.", ", ".join(suspect))
        detail = locale.translate(
            "They are used as they stand, so settle the warnings before quoting a result."
        )
        said.append(Statement(lead, detail, "warning"))
    for test, ratio in apart(analysis.counted).items():
        lead = locale.translate(
            "Against theory, {} twists {} times as much as the rest.", test, locale.digits(ratio, 2)
        )
        detail = locale.translate(
            "Check its sheet. If that is right, the method may not suit this beam."
        )
        said.append(Statement(lead, detail, "warning"))
    return said


def _bent(locale: Locale, analysis: Analysis) -> list[Statement]:
    fitted = [t for t in analysis.counted if t.record.id not in analysis.calibration.left_out]
    shares = {t.record.id: share for t in fitted if (share := straight_share(t)) is not None}
    if not shares:
        return []
    lead = locale.translate("The curve bends within the service range in: {}.", ", ".join(shares))
    detail = locale.translate(
        "The fit takes that for a softer beam, and its intervals do not allow for it. Put "
        "service_fraction = {} under [torque] in those sheets.",
        max(math.ceil(100 * min(shares.values())) / 100, 0.1),
    )
    return [Statement(lead, detail, "warning")]


def _left_out(locale: Locale, analysis: Analysis) -> list[Statement]:
    metal = {record.id for record in analysis.records if record.sheet.material}
    chosen = excluded(analysis.records, analysis.calibration.settings)
    tests: dict[str, list[str]] = {}
    for test, reason in analysis.calibration.left_out.items():
        if test not in metal:
            tests.setdefault(reason if test in chosen else locale.translate(reason), []).append(
                test
            )
    return [
        Statement(
            locale.translate("Left out of the calibration: {}.", ", ".join(ids)),
            locale.translate("The reason: {}.", reason.removesuffix(".")),
            "open",
        )
        for reason, ids in tests.items()
    ]


def cautions(locale: Locale, analysis: Analysis) -> list[Statement]:
    """The gravest first."""
    parts = _simulated, outdated, _suspect_tests, _bent, _left_out
    return [statement for part in parts for statement in part(locale, analysis)]
