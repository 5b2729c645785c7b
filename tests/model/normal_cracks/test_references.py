"""Every reference value: those computed independently of the package, and the published ones."""

import numpy as np
import pytest

from benchmarks import _references as references
from model.bending import crack_width
from model.normal_cracks import torsion_constant


@pytest.mark.parametrize("case", references.TORSION_CASES, ids=lambda case: case.label)
def test_torsion_matches_the_independent_values(case):
    response = case.respond()
    for field, expected in case.expected.items():
        assert getattr(response, field) == pytest.approx(expected, rel=case.tolerance), field


@pytest.mark.parametrize("name", references.TORSION_CONSTANTS)
def test_exact_constant_matches_the_independent_values(name):
    section, expected = references.TORSION_CONSTANTS[name]
    assert torsion_constant(section) == pytest.approx(expected, rel=0.001)


@pytest.mark.parametrize("degrees", references.BENDING_CASES)
def test_skew_bending_matches_the_independent_values(degrees):
    result = crack_width(references.BENT_BEAM, references.BENDING_MOMENT, np.radians(degrees))
    values = [getattr(result, field) for field in references.BENDING_FIELDS]
    assert values == pytest.approx(references.BENDING_CASES[degrees], rel=0.003)


@pytest.mark.parametrize(
    ("method", "column", "limit"), [("stepped", "method", 0.025), ("solid", "lira", 0.04)]
)
def test_published_table_is_followed_up_to_one_scale_factor(method, column, limit):
    beams, columns = references.published_table(bottom_flange=40)
    assert references.scatter(columns[column] / references.block_twists(beams, method)) <= limit


def test_two_tee_is_within_six_percent_of_solid_on_the_published_geometries():
    # The bound was found with an independent solid model.
    beams, _ = references.published_table(bottom_flange=40)
    solid = references.block_twists(beams, "solid")
    assert references.block_twists(beams, "two-tee") == pytest.approx(solid, rel=0.06)


MISSED = pytest.mark.xfail(strict=True, reason="8.1 % off, where the reference model is within 8 %")


@pytest.mark.parametrize(
    ("height", "component"), [(100, 0), (100, 1), (150, 0), pytest.param(150, 1, marks=MISSED)]
)
def test_solid_follows_the_published_slip_lines(height, component):
    # Paper D, equation 2; an independent solid model comes within 8 %.
    lines, solid = references.published_slips(height)
    assert solid[component] == pytest.approx(lines[component], rel=0.08)
