"""Simulated curves. Expected values are those that each curve was drawn with, or worked by hand."""

import numpy as np
import pytest

from benchmarks.landmarks import (
    CRACKING,
    SHAPES,
    SHEET,
    STIFFNESS,
    record_of,
    straight_but_cut,
    trial,
    within_one_stage,
)
from labdata.checks import check_record
from labdata.records import Record
from labdata.reduction import landmarks, stiffness
from labdata.sheet import parse_sheet

#: The twist per length at cracking.
UNIT = CRACKING / STIFFNESS
#: Corners of a curve, in multiples of cracking: ten times softer to the peak, then falling.
TWIST, TORQUE = [0, 1, 11, 21], [0, 1, 2, 1.2]
STAGES = np.array([0, 0.25, 0.5, 0.75, 1, 3, 5, 7, 9, 11, 13, 17, 21])


def drawn(twist, more="", corners=(TWIST, TORQUE)):
    return record_of(np.interp(twist, *corners) * CRACKING, twist * UNIT, more)


def service_stiffness(record):
    return stiffness(record.curves, record.sheet.twist[0])


@pytest.mark.parametrize("twist", [STAGES, np.linspace(0, 21, 4201)], ids=["typed", "logged"])
def test_every_landmark_of_a_curve_with_a_falling_branch(twist):
    record = drawn(twist)
    found = landmarks(record)
    # 80 % of the peak is reached at 16; the secant through 75 %, at 6, meets the peak at 8.
    expected = {
        "cracking_torque": CRACKING,
        "cracking_twist": UNIT,
        "uncracked_stiffness": STIFFNESS,
        "cracked_stiffness": STIFFNESS / 10,
        "peak_torque": 2 * CRACKING,
        "peak_twist": 11 * UNIT,
        "ultimate_twist": 16 * UNIT,
        "ductility": 2,
        "energy": (0.5 + 15 + 9) * CRACKING * UNIT,
    }
    assert {key: getattr(found, key) for key in expected} == pytest.approx(expected, rel=0.01)
    assert record.failed and not found.ends_early and not check_record(record)
    assert service_stiffness(record) == pytest.approx(STIFFNESS, rel=0.01)


@pytest.mark.parametrize("between", [1, 40], ids=["typed", "logged"])
def test_cycles_change_no_landmark(between):
    torque, twist = list(np.interp(STAGES, TWIST, TORQUE)), list(STAGES)
    for row in (8, 6, 2):  # unloaded to nothing and back, with a lasting twist
        torque[row + 1 : row + 1] = [torque[row] / 2, 0, torque[row] / 2, torque[row]]
        twist[row + 1 : row + 1] = np.multiply([0.7, 0.2, 0.55, 1], twist[row])
    rows = np.arange((len(torque) - 1) * between + 1) / between
    torque, twist = (np.interp(rows, np.arange(len(each)), each) for each in (torque, twist))
    record = record_of(torque * CRACKING, twist * UNIT)
    found, plain = landmarks(record), landmarks(drawn(STAGES))
    for key in ("cracking_torque", "cracked_stiffness", "peak_twist", "ductility", "energy"):
        assert getattr(found, key) == pytest.approx(getattr(plain, key), rel=0.02)
    assert not check_record(record)


@pytest.mark.parametrize("twist", [STAGES, np.linspace(0, 21, 4201)], ids=["typed", "logged"])
def test_a_torque_that_drops_as_the_beam_cracks(twist):
    record = drawn(twist, corners=([0, 1, 3, 11, 21], [0, 1, 0.85, 2, 1.2]))
    assert landmarks(record).cracking_torque == pytest.approx(CRACKING, rel=0.02)
    assert service_stiffness(record) == pytest.approx(STIFFNESS, rel=0.01)
    assert not check_record(record)


@pytest.mark.parametrize("shape", SHAPES)
def test_cracking_is_found_within_one_stage(shape):
    random = np.random.default_rng(8)
    tests = [trial(shape, random) for _ in range(40)]
    assert np.mean([within_one_stage(test) for test in tests]) >= 0.95


@pytest.mark.parametrize("shape", SHAPES)
def test_cracking_raises_no_warning(shape):
    random = np.random.default_rng(9)
    tests = [trial(shape, random, noise=0.005) for _ in range(10)]
    assert [str(finding) for test in tests for finding in check_record(test.record)] == []


def test_what_was_observed_overrules_the_curve():
    record = drawn(STAGES, '[results]\ncracking_torque = "6 kN*m"\npeak_torque = "21 kN*m"')
    found = landmarks(record)
    assert (found.cracking_torque, found.peak_torque) == (6e6, 21e6)
    assert found.cracking_twist == pytest.approx(0.6 * UNIT)
    assert found.observed == ("cracking_torque", "peak_torque")
    assert (record.service_end, record.curves.service.sum()) == ("cracking", 3)


def test_results_alone_and_a_straight_curve_show_no_more_than_they_hold():
    straight = drawn(np.linspace(0, 0.9, 10))
    found = landmarks(straight)
    assert (found.cracking_torque, found.peak_torque, found.ductility) == (None, None, None)
    sheet = parse_sheet(straight.sheet.text + '[results]\npeak_twist = "12 mrad/m"')
    found = landmarks(Record(sheet))
    assert (found.peak_twist, found.cracking_torque) == (pytest.approx(12e-6), None)


@pytest.mark.parametrize("rows", [30, 3000])
def test_a_bar_that_yields_has_its_elastic_stiffness(rows):
    twist = 20 * np.linspace(0, 1, rows) ** 2
    # A round bar of an elastic and ideally plastic metal, from any book on plasticity.
    torque = np.where(twist < 1, twist, 4 / 3 - 1 / (3 * np.maximum(twist, 1) ** 3))
    record = record_of(torque * CRACKING, twist * UNIT)
    assert service_stiffness(record) == pytest.approx(STIFFNESS, rel=0.005)


@pytest.mark.parametrize("key", ['service_limit = "16 kN*m"', "service_fraction = 0.8"])
def test_a_limit_in_the_sheet_wins(monkeypatch, key):
    monkeypatch.setattr("benchmarks.landmarks.SHEET", SHEET.replace('"T" }', f'"T", {key} }}'))
    curves = drawn(STAGES, '[results]\ncracking_torque = "6 kN*m"').curves
    assert curves.torque[curves.service].max() == pytest.approx(16e6)


@pytest.mark.parametrize("stages", [4, 10, 25])
def test_noise_hardly_ever_cuts_a_straight_curve(stages):
    random = np.random.default_rng(stages)
    assert np.mean([straight_but_cut(stages, 0.015, random) for _ in range(100)]) <= 0.01
