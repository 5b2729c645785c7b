"""Crack width and bending stiffness after EN 1992-1-1, against hand calculations."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks._references import BENT_BEAM
from model import sections
from model.beam import Bar
from model.bending import (
    bending_stiffness,
    crack_width,
    eurocode_width,
    uncracked_bending_stiffness,
)

# The independent reference state at 50 kN·m: X = 105.40, strain 0.0012723, area 19,000.
STEEL_AREA = 3 * np.pi * 64
RATIO = STEEL_AREA / 19_000


def code(beam, moment, long_term=False):
    return eurocode_width(beam, moment, 0.0, crack_width(beam, moment, 0.0), long_term)


@pytest.mark.parametrize(("long_term", "kt"), [(False, 0.6), (True, 0.4)])
def test_the_width_by_hand(long_term, kt):
    spacing = 3.4 * 30 + 0.425 * 0.8 * 0.5 * 16 / RATIO  # (7.11)
    strain = 0.0012723 - kt * 2.2 / RATIO * (1 + RATIO * 200 / 30) / 200_000  # (7.9)
    found = code(BENT_BEAM, 50e6, long_term)
    assert found.crack_spacing == pytest.approx(spacing, rel=1e-3)
    assert found.characteristic_width == pytest.approx(spacing * strain, rel=1e-3)


def test_the_width_agrees_with_structuralcodes():
    ec2 = pytest.importorskip("structuralcodes.codes.ec2_2004")
    strain = ec2.eps_sm_eps_cm(0.0012723 * 200_000, 200 / 30, RATIO, 0.6, 2.2, 200_000)
    width = ec2.wk(ec2.sr_max_close(30, 16, RATIO, 0.8, 0.5), strain)
    assert code(BENT_BEAM, 50e6).characteristic_width == pytest.approx(width, rel=1e-3)


def test_a_crack_opens_at_once_to_six_tenths_of_the_steels_strain():
    strain = crack_width(BENT_BEAM, 14e6, 0.0).steel_strain  # It cracks at 13.356 kN·m.
    assert code(BENT_BEAM, 14e6).strain_difference == pytest.approx(0.6 * strain)
    assert code(BENT_BEAM, 13e6).characteristic_width == 0


def test_bars_far_apart_leave_the_spacing_to_the_depth():
    bars = (Bar(-250, 38, 20), Bar(250, 38, 20))
    wide = replace(BENT_BEAM, section=sections.rectangle(600, 400), bars=bars)
    depth = crack_width(wide, 60e6, 0.0).compression_depth
    assert code(wide, 60e6).crack_spacing == pytest.approx(1.3 * (400 - depth))  # (7.14)


def test_the_bending_stiffness_by_hand():
    steel = STEEL_AREA * 200 / 30
    inertia = 200 * 400**3 / 12 + 162**2 * steel * 80_000 / (steel + 80_000)
    whole, cracked = 30_000 * inertia, 50e6 * (362 - 105.40) / 0.0012723
    share = 1 - (13.356 / 50) ** 2  # (7.19)
    assert uncracked_bending_stiffness(BENT_BEAM) == pytest.approx(whole, rel=1e-3)
    assert bending_stiffness(BENT_BEAM, 13e6, 0.0, 13.356e6) == pytest.approx(whole, rel=1e-3)
    mean = 1 / (share / cracked + (1 - share) / whole)  # (7.18)
    assert bending_stiffness(BENT_BEAM, 50e6, 0.0, 13.356e6) == pytest.approx(mean, rel=1e-3)
