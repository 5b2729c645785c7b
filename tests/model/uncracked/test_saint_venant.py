"""Uncracked sections against the closed solutions of the theory of elasticity and plasticity."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks._references import I_SECTION, RECTANGLE
from model import sections
from model.errors import NotApplicable
from model.normal_cracks import torsion_constant
from model.uncracked import elastic_modulus, plastic_modulus
from model.uncracked.elastic import solve

SIDE = 100
TRIANGLE = sections.polygon([(-50, 0), (50, 0), (0, 50 * math.sqrt(3))])
TRIANGLE_CONSTANT = math.sqrt(3) * SIDE**4 / 80  # Saint-Venant's equilateral triangle.


def ellipse(a, b):
    angles = np.linspace(0, 2 * np.pi, 240, endpoint=False)
    return np.column_stack([a * np.cos(angles), b * np.sin(angles)])


def test_an_equilateral_triangle():
    assert torsion_constant(TRIANGLE) == pytest.approx(TRIANGLE_CONSTANT, rel=3e-4)
    # Peak stress 20 T / a³; the sand heap is a pyramid, which gives a³ / 12.
    assert elastic_modulus((TRIANGLE,)) == pytest.approx(SIDE**3 / 20, rel=0.002)
    assert plastic_modulus((TRIANGLE,)) == pytest.approx(SIDE**3 / 12, rel=1e-4)


def test_a_hollow_ellipse():
    # A hole of similar shape, k times the size, multiplies the solid ellipse's values by 1 - k⁴.
    a, b, k = 200, 100, 0.6
    section = sections.polygon(ellipse(a, b), [ellipse(k * a, k * b)])
    solid = math.pi * a**3 * b**3 / (a**2 + b**2)
    assert torsion_constant(section) == pytest.approx(solid * (1 - k**4), rel=0.001)
    modulus = math.pi * a * b**2 / 2 * (1 - k**4)
    assert elastic_modulus((section,)) == pytest.approx(modulus, rel=0.005)


def test_a_thin_section_of_two_unequal_cells_follows_bredt():
    t, height, left, right = 1.0, 100.0, 100.0, 200.0

    def cell(x0, x1, inset):
        return [
            (x0 + inset, inset),
            (x1 - inset, inset),
            (x1 - inset, height - inset),
            (x0 + inset, height - inset),
        ]

    holes = [cell(0, left, t / 2), cell(left, left + right, t / 2)]
    section = sections.polygon(cell(0, left + right, -t / 2), holes)
    areas = np.array([left, right]) * height
    walls = np.array([[2 * (left + height), -height], [-height, 2 * (right + height)]]) / t
    assert torsion_constant(section) == pytest.approx(
        4 * areas @ np.linalg.solve(walls, areas), rel=0.005
    )


@pytest.mark.parametrize("section", [RECTANGLE, sections.polygon(RECTANGLE.outline)])
def test_a_rectangle_by_series_and_by_mesh(section):
    # Timoshenko and Goodier's coefficient for sides of 2 to 1 is 0.246; Nadai's heap gives 5/12.
    assert elastic_modulus((section,)) == pytest.approx(4.92e5, rel=0.001)
    assert plastic_modulus((section,)) == pytest.approx(8.333e5, rel=0.001)


def test_round_sections():
    tube = sections.tube(100, 10)
    polar = math.pi / 2 * (50**4 - 40**4)
    assert torsion_constant(tube) == torsion_constant(tube, "rectangles") == pytest.approx(polar)
    assert elastic_modulus((tube,)) == pytest.approx(polar / 50)
    assert plastic_modulus((sections.circle(100),)) == pytest.approx(2 * math.pi * 50**3 / 3)


def test_the_sand_heap_on_a_box_is_that_of_the_outside_less_that_of_the_hole():
    expected = 200**2 * (3 * 300 - 200) / 6 - 120**2 * (3 * 220 - 120) / 6
    assert plastic_modulus((sections.box(200, 300, 40),)) == pytest.approx(expected, rel=1e-4)


def test_the_bounds_close_in_on_the_exact_constant():
    solutions = [solve(TRIANGLE, tolerance) for tolerance in (1e-3, 5e-5, 5e-6)]
    assert all(each.lower < TRIANGLE_CONSTANT < each.upper for each in solutions)
    assert solutions[0].error > solutions[1].error > solutions[2].error


@settings(max_examples=8)
@given(st.floats(0, math.pi), st.floats(-1e3, 1e3), st.floats(0.2, 5))
def test_the_constant_of_a_rectangle_turned_moved_and_scaled(angle, shift, scale):
    turn = np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])
    section = sections.polygon(scale * np.array(RECTANGLE.outline) @ turn + shift)
    # The independently computed J of the 100 x 200 rectangle.
    assert torsion_constant(section) == pytest.approx(4.57363e7 * scale**4, rel=3e-4)


def test_stress_at_a_reentrant_corner_does_not_depend_on_the_mesh():
    turn = np.array([[0.8, 0.6], [-0.6, 0.8]])
    on_triangles = sections.polygon(np.array(I_SECTION.outline) @ turn)
    assert elastic_modulus((on_triangles,)) == pytest.approx(
        elastic_modulus((I_SECTION,)), rel=0.005
    )


def test_a_crack_may_leave_separate_pieces():
    channel = sections.polygon(
        [(-150, 0), (150, 0), (150, 300), (50, 300), (50, 50), (-50, 50), (-50, 300), (-150, 300)]
    )
    pieces = sections.above(channel, 100)
    # Two rectangles of 100 x 200, with the values above.
    assert sum(map(torsion_constant, pieces)) == pytest.approx(2 * 4.57363e7, rel=3e-4)
    assert elastic_modulus(pieces) == pytest.approx(2 * 4.92e5, rel=0.001)


def test_a_cut_that_grazes_a_hole_opens_the_cell():
    grazed, opened = (sections.above(sections.tube(200, 40), height) for height in (40, 40.1))
    assert torsion_constant(*grazed) == pytest.approx(torsion_constant(*opened), rel=0.02)


def test_the_sum_of_rectangles_is_refused_for_a_closed_section():
    with pytest.raises(NotApplicable, match="use the exact one"):
        torsion_constant(sections.box(200, 300, 40), "rectangles")
