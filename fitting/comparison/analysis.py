"""All that a campaign shows, once it is calibrated."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from fitting.calibration import excluded, mean_widths
from fitting.comparison.curves import AgainstTheory, against_theory
from fitting.comparison.diagnostics import Trend, trends
from fitting.comparison.statistics import Comparison, compare_values
from fitting.comparison.stirrups import StirrupTest, stirrup_tests
from fitting.comparison.theories import TheoryScore, score_theories
from fitting.estimates import DETERMINED, FIXED, Calibration
from labdata.checks import Finding
from labdata.checks.campaign import check_campaign
from labdata.records import Record
from labdata.reduction import Landmarks, landmarks
from model.errors import ModelError
from model.messages import at, msg
from model.normal_cracks import beyond_solid, strength
from model.settings import Coefficients
from model.types import Floats

MOST_NAMED = 8
#: The warnings with which one beam would spoil the statistics of all.
SPOILING = ("far", "hoop")
NOT_TO_FAILURE = msg(
    "The record shows no peak, so its strength is not compared with theory. If the beam failed at "
    "its highest torque, set to_failure = true under [torque]."
)


@dataclass(frozen=True)
class CovRow:
    """Measured over predicted twist for one group of points."""

    level: str  # "overall", "series" or "specimen"
    name: str
    range: str  # "service" or "all"
    theory: str  # "before" or "after" calibration
    statistics: Comparison


@dataclass(frozen=True)
class StrengthRow:
    """A test to failure: its peak, and theory's torques, in N·mm."""

    id: str
    peak: float
    first_crack: float
    before: float
    after: float
    #: Whether the factor in `after` is determined or fixed. If not, `after` means nothing.
    calibrated: bool = True


@dataclass(frozen=True)
class WidthRow:
    """A crack-width test: the mean width in mm at each moment, measured and predicted."""

    id: str
    moment: Floats
    measured: Floats
    before: Floats
    after: Floats
    #: Whether the factor in `after` is determined or fixed. If not, `after` means nothing.
    calibrated: bool = True


@dataclass(frozen=True)
class Analysis:
    records: list[Record]
    calibration: Calibration
    findings: dict[str, list[Finding]]
    twist: list[AgainstTheory]
    #: The tests of `twist` that count in the statistics.
    counted: list[AgainstTheory]
    cov: list[CovRow]
    trends: list[Trend]
    strengths: list[StrengthRow]
    widths: list[WidthRow]
    notes: list[str]
    #: Sheets that could not be read, with their errors; and the stored fit's number.
    errors: dict[str, str] = field(default_factory=dict)
    fit: int | None = None
    #: The tests whose sheets or files are no longer those that a stored fit was made from.
    outdated: list[str] = field(default_factory=list)
    landmarks: dict[str, Landmarks] = field(default_factory=dict)
    #: The tests of beams with stirrups, by id, and how each theory does on those that count.
    stirrups: dict[str, StirrupTest] = field(default_factory=dict)
    theories: list[TheoryScore] = field(default_factory=list)
    #: The beams with stirrups that are kept out of `theories`, as a number of theirs looks wrong.
    far: list[str] = field(default_factory=list)

    @property
    def simulated(self) -> list[str]:
        """The ids of the tests whose readings were simulated."""
        return [record.id for record in self.records if record.sheet.simulated]

    def warnings(self, record: Record) -> list[str]:
        """What the reader and the checks have to say of a test."""
        return [*record.warnings, *map(str, self.findings[record.id])]


def _cov_rows(tests: Sequence[AgainstTheory]) -> list[CovRow]:
    concrete = [test for test in tests if test.record.sheet.concrete]
    cracked = [test for test in tests if test.record.sheet.cracks]
    groups = {("overall", msg("all tests")): concrete or list(tests)}
    if 0 < len(cracked) < len(concrete):
        groups["overall", msg("cracked beams")] = cracked
    for test in concrete:
        sheet = test.record.sheet
        name = sheet.series or (msg("cracked") if sheet.cracks else msg("uncracked"))
        groups.setdefault(("series", name), []).append(test)
    groups |= {("specimen", test.record.id): [test] for test in tests}
    rows = []
    for (level, name), members in groups.items():
        for span in ("service", "all"):
            for theory in ("before", "after"):
                pairs = [p for t in members if (p := t.pairs(theory, span == "service"))[0].size]
                if pairs:
                    measured, predicted = map(np.concatenate, zip(*pairs, strict=True))
                    # Across specimens only they are independent; within one, it is the points'.
                    found = compare_values(
                        measured, predicted, None if level == "specimen" else len(pairs)
                    )
                    rows.append(CovRow(level, name, span, theory, found))
    return rows


def _settled(record: Record, calibration: Calibration, name: str) -> bool:
    """Whether a test's coefficient is determined by the data, or fixed by the user."""
    if key := calibration.keys_for(record.sheet).get(name):
        return calibration.coefficients[key].verdict in (DETERMINED, FIXED)
    return calibration.settings.choice(name).value is not None


def _strength_row(
    record: Record, calibration: Calibration, notes: list[tuple[str, str]]
) -> StrengthRow:
    assert record.peak_torque is not None
    settings, beam = calibration.settings, record.sheet.beam()
    before, after = (
        strength(beam, settings.method, coefficients, settings.options)
        for coefficients in (Coefficients(), calibration.coefficients_for(record.sheet))
    )
    stronger = beyond_solid(beam, settings.method, Coefficients(), settings.options)
    notes += [(record.id, note) for note in (*after.notes, *stronger)]
    torques = before.first_crack_torque, before.failure_torque, after.failure_torque
    settled = _settled(record, calibration, "strength_factor")
    return StrengthRow(record.id, record.peak_torque, *torques, settled)


def _named(notes: Sequence[tuple[str, str]]) -> list[str]:
    """Each different note of these (id, note) pairs once, behind the tests that it is about."""
    about: dict[str, list[str]] = {}
    for test, note in dict.fromkeys(notes):
        about.setdefault(note, []).append(test)
    return [
        at(
            msg("{} and {} more", ", ".join(ids[:MOST_NAMED]), len(ids) - MOST_NAMED)
            if len(ids) > MOST_NAMED
            else ", ".join(ids),
            note,
        )
        for note, ids in about.items()
    ]


def analyse(
    records: Sequence[Record],
    calibration: Calibration,
    findings: dict[str, list[Finding]] | None = None,
) -> Analysis:
    """Check the tests and compare them with theory before and after the calibration."""
    left_out = excluded(records, calibration.settings)
    twist = [against_theory(record, calibration) for record in records if record.curves]
    counted = [test for test in twist if test.record.id not in left_out]
    strengths, widths, notes = [], [], list(calibration.notes)
    own = [(t.record.id, n) for t in counted for n in t.notes if not n.startswith("No theory")]
    # What holds for every cracked beam is said of the method, and needs no names.
    alike = [t for t in counted if t.record.sheet.cracks] or counted
    notes += [note for _, note in own if all(note in test.notes for test in alike)]
    for record in (record for record in records if record.id not in left_out):
        sheet = record.sheet
        try:
            if record.widths:
                moment, measured, before = mean_widths(record)
                factor = calibration.coefficients_for(sheet).spacing_factor
                settled = _settled(record, calibration, "spacing_factor")
                widths.append(
                    WidthRow(record.id, moment, measured, before, before * factor, settled)
                )
            if record.failed and record.peak_torque and sheet.concrete and not sheet.stirrups:
                strengths.append(_strength_row(record, calibration, own))
        except ModelError as error:
            if not any(note.endswith(str(error)) and note.startswith(record.id) for note in notes):
                notes.append(msg("{} is not compared with theory: {}", record.id, str(error)))
    marks = {record.id: landmarks(record) for record in records}
    stirrups = stirrup_tests(records, calibration, marks)
    judged = [test for test in stirrups.values() if test.record.id not in left_out]
    findings = dict(check_campaign(records) if findings is None else findings)
    for test in judged:
        findings[test.record.id] = [*findings[test.record.id], *test.findings]
        unbroken = [NOT_TO_FAILURE] * bool(test.record.curves and not test.measured.peak_torque)
        own += [(test.record.id, note) for note in (*test.notes, *unbroken)]
    far = [t.record.id for t in judged if any(f.kind in SPOILING for f in findings[t.record.id])]
    return Analysis(
        list(records),
        calibration,
        findings,
        twist,
        counted,
        _cov_rows(counted),
        trends(counted),
        strengths,
        widths,
        list(dict.fromkeys(notes + _named([pair for pair in own if pair[1] not in notes]))),
        landmarks=marks,
        stirrups=stirrups,
        theories=score_theories([test for test in judged if test.record.id not in far]),
        far=far,
    )
