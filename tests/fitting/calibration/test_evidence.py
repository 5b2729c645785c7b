"""What may count as evidence of what. Each campaign's own truth is expected."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.campaigns import sheet_texts, simulated
from dashboards.report import findings
from dashboards.translations import Locale
from fitting.calibration import calibrate
from fitting.comparison import analyse
from fitting.planning import Truth
from fitting.settings import read_settings
from labdata.records import Record
from labdata.sheet import parse_sheet
from model.normal_cracks import strength
from model.settings import Coefficients

MEASURED = 'modulus = "25 GPa"\n'
STIRRUPS = '\n[stirrups]\ndiameter = "6 mm"\nspacing = "80 mm"\ncover = "10 mm"\n'


def fitted(records, **coefficients):
    tables = {"fit": {"cross_check": False}, "coefficients": coefficients}
    return calibrate(records, read_settings(tables))


def rewritten(records, change):
    return [Record(parse_sheet(change(r.sheet.text)), r.curves) for r in records]


def assuming(records):
    """The same readings, of 25 GPa concrete, under sheets whose strength suggests 30 GPa."""
    return rewritten(records, lambda text: text.replace(MEASURED, ""))


def test_controls_correct_an_assumed_modulus():
    found = fitted(assuming(simulated(sheet_texts())))
    assert found.knag.verdict == "determined" and found.knag.holds(0.2)
    assert found.coefficients["modulus_factor"].holds(25 / (22 * 2.8**0.3))  # EN 1992-1-1
    assert "assumed from the strength" in " ".join(found.notes)


def test_measured_controls_say_nothing_of_a_modulus_that_was_assumed():
    records = simulated(sheet_texts())
    found = fitted(assuming(records[:6]) + records[6:])
    assert found.knag.holds(0.2)
    assert found.knag.high / found.knag.low > fitted(records).knag.high / fitted(records).knag.low


def test_an_assumed_modulus_cannot_be_held_fixed_for_a_finding():
    records = simulated(sheet_texts(6, 0))
    assert fitted(records, modulus_factor=1).knag.verdict == "determined"
    knag = fitted(assuming(records), modulus_factor=1).knag
    assert knag.verdict != "determined" and "assumed" in knag.reason


def test_each_kind_of_beam_has_its_own_strength_factor():
    def broken(record, factor, more=""):
        own = Coefficients(knag=0.2, strength_factor=factor)
        peak = strength(record.sheet.beam(), coefficients=own).failure_torque
        results = f'{more}\n[results]\npeak_torque = "{peak} N*mm"\n'
        return rewritten([record], lambda text: text + results)[0]

    records = simulated(sheet_texts(2, 4))
    records = (
        [broken(record, 0.8) for record in records[:2]]
        + [broken(record, 1.2) for record in records[2:4]]
        + [broken(record, 3.0, STIRRUPS) for record in records[4:]]
    )
    found = fitted(records, knag=0.2, modulus_factor=1).coefficients
    factors = [e.value for name, e in found.items() if name.startswith("strength_factor")]
    assert factors == pytest.approx([0.8, 1.2])


def test_an_interval_that_runs_to_the_end_of_the_range_is_not_determined():
    truth = Truth(Coefficients(knag=0.7))
    found = [fitted(simulated(sheet_texts(), truth, seed)).knag for seed in range(3)]
    assert {knag.verdict for knag in found if knag.high > 0.999} == {"at a bound"}


@pytest.mark.parametrize("growth", [0.0, 0.15, -0.15])
def test_a_trend_with_load_is_that_of_the_plotted_residuals(growth):
    def drifting(record):
        curves = record.curves
        share = curves.torque / curves.torque[curves.service].max()
        twist = {name: values * (1 + growth * share) for name, values in curves.twist.items()}
        return Record(record.sheet, replace(curves, twist=twist))

    records = [drifting(record) for record in simulated(sheet_texts())]
    analysis = analyse(records, fitted(records))
    ratios = np.mean(
        [b.measured[1:9] / b.after[1:9] for t in analysis.twist[:6] for b in t.bases], 0
    )
    (trend,) = (trend for trend in analysis.trends if trend.against == "load")
    assert trend.change == pytest.approx(ratios[-1] - ratios[0], abs=0.03)
    assert ("change with load" in "\n".join(map(str, findings(analysis, Locale())))) == bool(growth)
