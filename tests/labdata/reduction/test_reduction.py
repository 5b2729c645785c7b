"""Expected values are worked by hand: 1 kN on a 500 mm arm twists the base by 1 mrad."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from labdata.errors import InputError
from labdata.reduction import join, reduce_readings, stiffness
from labdata.reduction.branches import first_loading
from labdata.sheet import parse_sheet
from tests.support import readings_of

STIFFNESS = 5e5 * 300 / 1e-3
LOAD = np.arange(6.0)
PAIRS = 'start = { gauges = ["A", "B"], spacing = "1 m" }\n'
PAIRS += 'end = { gauges = ["C", "D"], spacing = "1 m" }'


def sheet(more="", torque="", base=PAIRS, readings=""):
    return parse_sheet(
        'id = "T"\nsection = { shape = "rectangle", width = "100 mm", height = "200 mm" }\n'
        f'concrete = {{ modulus = "25 GPa" }}\n[readings]\nfiles = ["x"]\n{readings}\n'
        f'[torque]\nchannel = "P"\narm = "500 mm"\n{torque}\n'
        f'[[twist]]\nlength = "300 mm"\n{base}\n{more}'
    )


def dials(load=LOAD, **changed):
    load = np.asarray(load, float)
    columns = {"P": (load, "kN")} | {
        n: (start + rate * load, "mm")
        for n, start, rate in [("A", 5, 0.1), ("B", 7, -0.1), ("C", 2, 0.6), ("D", 9, -0.6)]
    }
    return readings_of(**{k: v for k, v in (columns | changed).items() if v is not None})


def assert_reduces(described, readings, torque=5e5 * LOAD):
    curves = reduce_readings(described, readings)
    assert curves.torque == pytest.approx(torque)
    assert stiffness(curves, described.twist[0]) == pytest.approx(STIFFNESS, rel=1e-4)
    return curves


def test_pairs_of_dials():
    curves = assert_reduces(sheet(), dials())
    assert curves.twist["B1"][5] == pytest.approx(math.atan(0.006) - math.atan(0.001))
    assert curves.service.tolist() == [True] * 5 + [False]


@given(st.sampled_from([1, -1]), st.sampled_from([1, -1]), st.floats(-50, 50), st.floats(-1, 1))
def test_signs_zeros_and_a_settling_support_change_nothing(load_sign, dial_sign, zero, settling):
    moved = {
        n: (zero + (dial_sign * rate + settling) * LOAD, "mm")
        for n, rate in zip("ABCD", (0.1, -0.1, 0.6, -0.6), strict=True)
    }
    assert assert_reduces(sheet(), dials(P=(load_sign * LOAD, "kN"), **moved)).twist["B1"][5] > 0


@pytest.mark.parametrize(
    ("keys", "read"),
    [
        ('scale = "10 N"', 100 * LOAD),
        (
            'zero = 20\ncalibration = [[0, "0 kN"], [30, "3 kN"], [70, "5 kN"]]',
            [20, 30, 40, 50, 70, 90],
        ),
        ('polynomial = ["0 N", "0 N", "1 kN"]', np.sqrt(LOAD)),
        ('unit = "kg"\nincrements = true', [0] + [1000 / 9.80665] * 5),
    ],
)
def test_load_cells_rings_and_dead_weights(keys, read):
    assert_reduces(sheet(f"[channels.P]\n{keys}"), dials(P=read))


def test_a_calibration_table_is_not_extended_far():
    with pytest.raises(InputError, match="outside the table"):
        reduce_readings(sheet('[channels.P]\ncalibration = [[0, "0 kN"], [3, "3 kN"]]'), dials())


def test_the_levers_own_weight():
    assert_reduces(
        sheet(torque='lever_weight = "100 N"\nlever_arm = "200 mm"'), dials(), 5e5 * LOAD + 2e4
    )


def test_a_reversed_gauge():
    assert_reduces(sheet("[channels.D]\nreversed = true"), dials(D=(0.6 * LOAD, "mm")))


def test_a_single_dial_on_a_lever_and_an_angle():
    assert_reduces(sheet(base='end = { gauges = ["C"], arm = "600 mm" }'), dials())
    assert_reduces(sheet(base='angle = "E"'), dials(E=(np.degrees(1e-3 * LOAD), "°")))


def test_a_dial_reset_twice():
    resets = "".join(
        f'[[correction]]\nchannel = "C"\nstage = {stage}\nreset_to = 1\n' for stage in (1, 3)
    )
    curves = assert_reduces(sheet(resets), dials(C=([2, 2.6, 1.6, 2.2, 1.6, 2.2], "mm")))
    assert curves.twist["B1"][5] == pytest.approx(5e-3, rel=1e-4)


@pytest.mark.parametrize("row", [0, 2])
def test_a_missed_reading(row):
    readings = dials()
    readings.channels["C"].values[row] = np.nan
    twist = assert_reduces(sheet(), readings).twist["B1"]
    assert np.isnan(twist[row]) and twist[5] == pytest.approx(5e-3, rel=1e-4)


def test_corrections_leave_the_readings_as_they_were():
    readings = dials(C=([2, 2.6, 32, 3.8, 4.4, 5], "mm"))
    assert_reduces(sheet('[[correction]]\nchannel = "C"\nstage = 2\nvalue = 3.2'), readings)
    assert_reduces(
        sheet("[[correction]]\nstage = 2\nexclude = true"), readings, 5e5 * np.delete(LOAD, 2)
    )
    assert readings.channels["C"].values[2] == 32


def test_cycles_are_not_first_loading():
    torque = np.array([0, 1, 2, 1, 0, 1, 2, 3, 4, 2, 0.0])
    assert np.flatnonzero(first_loading(torque)).tolist() == [0, 1, 2, 7, 8]


def test_a_loggers_noise_is_no_unloading():
    torque = np.linspace(0, 1, 5000) + np.random.default_rng(0).normal(0, 0.02, 5000)
    assert first_loading(torque)[: torque.argmax() + 1].all()


def test_a_long_record_is_reduced_to_its_holds():
    load = np.concatenate(
        [np.r_[np.full(200, level), np.linspace(level, level + 1, 60)] for level in LOAD]
    )[:-60]
    noisy = load + np.random.default_rng(1).normal(0, 0.002, len(load))
    curves = reduce_readings(sheet(readings='reduce = "stages"'), dials(load, P=(noisy, "kN")))
    assert curves.torque == pytest.approx(5e5 * LOAD, abs=500)


def test_hand_dials_join_a_logger_by_stage_and_by_time():
    hand, logged = dials(P=None), readings_of(P=(np.repeat(LOAD, 10), "kN"))
    by_stage = replace(logged, stages=[str(n // 10) for n in range(60)])
    assert_reduces(sheet(), join(sheet(), [by_stage, hand]))
    midnight = 20_000 * 86400.0  # the logger has dates, the journal only the clock
    timed = [
        replace(logged, time=midnight + 36000 + np.arange(60.0)),
        replace(hand, time=36005 + 10 * LOAD),
    ]
    assert_reduces(sheet(), join(sheet(readings='join = "time"'), timed))


@pytest.mark.parametrize(
    ("changed", "words"),
    [
        ({"P": (LOAD, "mm")}, "a force or a torque is needed"),
        ({"P": (LOAD, "Nm")}, "takes no arm"),
        ({"A": LOAD}, "no unit"),
    ],
)
def test_a_channel_of_the_wrong_kind(changed, words):
    with pytest.raises(InputError, match=words):
        reduce_readings(sheet(), dials(**changed))
