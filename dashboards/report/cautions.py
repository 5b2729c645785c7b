"""What a reader must know before any finding: what is simulated, missing or in doubt."""

from dashboards.translations import Locale, Statement
from fitting.calibration import excluded
from fitting.comparison import Analysis, apart, straight_limit
from labdata.remedies import Remedy
from model.messages import msg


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


def _leave_out(test: str, why: str) -> Remedy:
    return Remedy(msg("Leave {} out of the fit", test), None, {"exclude": {test: why}})


def _suspect_tests(locale: Locale, analysis: Analysis) -> list[Statement]:
    said = []
    if analysis.errors:
        lead = locale.translate(
            "Not read, and missing from every result: {}.", ", ".join(analysis.errors)
        )
        said.append(Statement(lead, "", "warning"))
    chosen = excluded(analysis.records, analysis.calibration.settings)
    gross = analysis.calibration.gross
    if gross:
        lead = locale.translate("Readings that look grossly wrong in: {}.", ", ".join(gross))
        detail = locale.translate(
            "No value that rests on them is determined. Correct them as their warnings say, or "
            "leave the test out."
        )
        why = locale.translate("its readings look grossly wrong")
        said.append(Statement(lead, detail, "warning", tuple(_leave_out(t, why) for t in gross)))
    if analysis.far:
        lead = locale.translate(
            "Left out of the theories' statistics: {}.", ", ".join(analysis.far)
        )
        detail = locale.translate("A torque or a hoop looks far wrong; see the warnings.")
        said.append(Statement(lead, detail, "warning"))
    warned = (
        test for test, findings in analysis.findings.items() if any(f.suspect for f in findings)
    )
    if suspect := [test for test in warned if test not in (*chosen, *gross, *analysis.far)]:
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
        remedy = _leave_out(test, locale.translate("it stands apart from the other beams"))
        said.append(Statement(lead, detail, "warning", (remedy,) * (test not in gross)))
    return said


def _bent(locale: Locale, analysis: Analysis) -> list[Statement]:
    fitted = [t for t in analysis.counted if t.record.id not in analysis.calibration.left_out]
    limits = {t.record.id: limit for t in fitted if (limit := straight_limit(t))}
    if not limits:
        return []
    lead = locale.translate("The curve bends within the service range in: {}.", ", ".join(limits))
    detail = locale.translate(
        "The fit allows for a gradual bend, but takes a sharper one for a softer beam. End the "
        "service range where the curve is still straight: {}.",
        ", ".join(f"{test} {locale.quantity(top, 'torque')}" for test, top in limits.items()),
    )
    remedies = tuple(
        Remedy(
            msg("End the service range of {} at the bend", test),
            test,
            {"torque": {"service_limit": f"{1.001 * top / 1000:.5g} N*m"}},
        )
        for test, top in limits.items()
    )
    return [Statement(lead, detail, "warning", remedies)]


def _near_clamps(locale: Locale, analysis: Analysis) -> list[Statement]:
    left_out = analysis.calibration.left_out
    tests = [
        test
        for test, findings in analysis.findings.items()
        if test not in left_out and any(finding.kind == "clamp" for finding in findings)
    ]
    lead = locale.translate("The distance from the clamp is not given in: {}.", ", ".join(tests))
    detail = locale.translate(
        "These sections are open, so a clamp near the gauges makes them read too stiff. Give the "
        "distance, and the fit corrects for it."
    )
    return [Statement(lead, detail, "warning")] * bool(tests)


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
    parts = _simulated, outdated, _suspect_tests, _bent, _near_clamps, _left_out
    return [statement for part in parts for statement in part(locale, analysis)]
