"""Hollow-core slabs, long outlines and many bars."""

import tracemalloc

import numpy as np
import pytest

from benchmarks._references import CONCRETE
from model import sections
from model.beam import Bar, Beam, Cracks
from model.errors import ModelError, NotApplicable
from model.normal_cracks import respond
from model.sections import geometry
from model.uncracked import plastic_modulus, torsion_constant


def round_outline(corners, radii=100.0):
    angles = np.linspace(0, 2 * np.pi, corners, endpoint=False)
    return sections.polygon(np.column_stack([radii * np.cos(angles), radii * np.sin(angles)]))


def test_a_slabs_cores_have_the_area_of_circles_and_leave_equal_webs():
    slab = sections.hollow_core(1200, 220, 6, 150)
    assert geometry.area(slab.rings) == pytest.approx(1200 * 220 - 6 * np.pi * 75**2)
    centres = [np.mean(hole, axis=0)[0] for hole in slab.holes]
    web = (1200 - 6 * 150) / 7
    assert centres == pytest.approx(-600 + web + 75 + (150 + web) * np.arange(6))


def test_a_small_core_takes_its_own_polar_moment_from_a_square():
    # Near a square's middle the stress is that of a round bar, whose core carries π d⁴ / 32.
    whole = 0.140577 * 200**4  # Saint-Venant's series.
    found = torsion_constant(sections.hollow_core(200, 200, 1, 90))
    assert whole - found == pytest.approx(np.pi * 90**4 / 32, rel=0.03)


@pytest.mark.parametrize("cores", [(6, 220), (8, 150), (6, 150, 150), (0, 150)])
def test_cores_that_do_not_fit_are_refused(cores):
    with pytest.raises(ModelError, match="cores"):
        sections.hollow_core(1200, 220, *cores)


def test_an_outline_of_25_000_corners_gives_the_circles_values_in_little_memory():
    tracemalloc.start()
    try:
        section = round_outline(25_000)
        inside = geometry.contains(section.rings, np.zeros((200, 2)))
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert inside.all() and peak < 60e6
    assert plastic_modulus([section]) == pytest.approx(2 * np.pi * 100**3 / 3, rel=2e-3)


def test_an_outline_with_too_many_sharp_corners_is_refused_before_it_is_meshed():
    star = round_outline(2000, 100.0 + 10 * (np.arange(2000) % 2))
    with pytest.raises(NotApplicable, match="fewer sharp corners"):
        torsion_constant(star)


@pytest.mark.parametrize("method", ["rods", "slip-lines", "solid"])
def test_too_many_dowels_for_a_full_matrix_are_left_to_stepped(method):
    bars = tuple(Bar(9 * n - 900, 30, 6) for n in range(201))
    beam = Beam(sections.rectangle(2000, 200), CONCRETE, bars, cracks=Cracks((100, 100), 300))
    with pytest.raises(NotApplicable, match="201 bars cross the crack"):
        respond(beam, 1e6, method)
    assert respond(beam, 1e6, "stepped").dowel_x.all()
