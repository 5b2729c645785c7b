"""Skew bending against hand calculations and a plain sum over fibres."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks._references import BENT_BEAM
from model import sections
from model.beam import Bar, Steel
from model.bending import capacity, crack_width
from model.bending.materials import DEFAULT_LIMITS
from model.bending.strain_plane import load_path, strain_planes
from model.errors import BeyondCapacity, ModelError, NotApplicable

STEEL_AREA = 3 * np.pi * 64
BARS = (Bar(-60, 35, 20), Bar(55, 40, 12), Bar(70, 70, 16), Bar(70, 365, 10))
SHAPES = {
    "tee": sections.tee(400, 200, (600, 80)),
    "i": sections.i_section(400, 60, (400, 80), (200, 100)),
    "box": sections.box(240, 400, 70),
    "polygon": sections.polygon([(-100, 0), (100, 0), (200, 400), (-100, 400)]),
}


def fibre_forces(beam, result):
    """Axial force and both moments of the reported state, summed over 1 mm fibres (B 10-15)."""
    x, z = np.meshgrid(np.arange(-300, 300) + 0.5, np.arange(400) + 0.5)
    inside = shapely.contains_xy(sections.as_shapely(beam.section), x, z)
    fibres, bars = (
        np.column_stack([x[inside], z[inside]]),
        np.array([(b.x, b.z) for b in beam.bars]),
    )
    normal = np.array([np.sin(result.neutral_axis_angle), np.cos(result.neutral_axis_angle)])
    axis = (np.array(beam.section.outline) @ normal).max() - result.compression_depth
    curvature = result.steel_strain / (axis - (bars @ normal).min())
    n, k = np.maximum(curvature * (fibres @ normal - axis), 0) / 0.002, 1.05 * 30_000 * 0.002 / 28
    concrete = 28 * (k * n - n**2) / (1 + (k - 2) * n)
    steel = np.clip(2e5 * curvature * (bars @ normal - axis), -500, 500) * [
        b.area for b in beam.bars
    ]
    return concrete.sum() + steel.sum(), concrete @ fibres + steel @ bars


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(("degrees", "usage"), [(0, 0.5), (-25, 0.98)])
def test_the_reported_state_is_in_equilibrium(shape, degrees, usage):
    beam, angle = replace(BENT_BEAM, section=SHAPES[shape], bars=BARS), np.radians(degrees)
    moment = usage * capacity(beam, angle)
    axial, moments = fibre_forces(beam, crack_width(beam, moment, angle))
    assert abs(axial) < 0.002 * moment / 400
    assert moments / moment == pytest.approx([np.sin(angle), np.cos(angle)], abs=0.002)


def test_a_small_moment_has_the_neutral_axis_of_the_elastic_cracked_section():
    ratio = 200_000 / (1.05 * 30_000) * STEEL_AREA / (200 * 362)
    depth = 362 * (np.sqrt(ratio**2 + 2 * ratio) - ratio)
    result = crack_width(BENT_BEAM, [0, 1e3])
    assert result.compression_depth == pytest.approx(depth, rel=1e-4)
    assert not result.mean_width.any()
    assert not result.crack_height.any()


def test_capacity_is_near_that_of_the_rectangular_stress_block():
    force = 500 * STEEL_AREA
    assert capacity(BENT_BEAM) == pytest.approx(force * (362 - force / (2 * 200 * 28)), rel=0.01)


def test_beyond_capacity_says_so_and_gives_the_capacity():
    angle = np.radians(10)
    limit = capacity(BENT_BEAM, angle)
    assert crack_width(BENT_BEAM, 0.9999 * limit, angle).mean_width > 0
    with pytest.raises(BeyondCapacity, match="capacity of 93") as caught:
        crack_width(BENT_BEAM, [50e6, 1.0001 * limit], angle)
    assert caught.value.capacity == limit


@pytest.mark.parametrize("usage", [0.01, 0.6, 0.99])
def test_bracketing_and_newton_find_the_same_plane(usage):
    path = load_path(BENT_BEAM, 0.3, DEFAULT_LIMITS)
    moment = usage * path.capacity
    (plane,) = strain_planes(BENT_BEAM, np.array([moment]), np.array([0.3]), DEFAULT_LIMITS)
    assert path.plane_for(moment) == pytest.approx(plane, rel=1e-6)


@settings(max_examples=20)
@given(st.floats(1e6, 15e6), st.floats(-0.6, 0.6))
def test_a_mirrored_beam_under_a_mirrored_moment_agrees(moment, angle):
    beam = replace(BENT_BEAM, bars=BARS)
    mirrored = replace(beam, bars=tuple(replace(bar, x=-bar.x) for bar in BARS))
    first, second = crack_width(beam, moment, angle), crack_width(mirrored, moment, -angle)
    assert second.neutral_axis_angle == pytest.approx(-first.neutral_axis_angle, abs=1e-8)
    assert second.mean_width == pytest.approx(first.mean_width)


def test_the_factors_on_spacing_and_width():
    # From the reference state: strain 0.0012723, Mcrc 13.356 kN·m, spacing 60 + 50.40 mm.
    strain, ratio = 0.0012723, (13.356 / 50) ** 2
    plain = replace(BENT_BEAM, steel=Steel(ribbed=False, yield_strength=500))
    result = crack_width(plain, 50e6, long_term=True, spacing_factor=1.1, variation=0.2)
    assert result.crack_spacing == pytest.approx(1.1 * (60 + 2 * 50.40), rel=1e-4)
    assert result.mean_width == pytest.approx(176.88 * strain * (1 - ratio / 4), rel=1e-4)
    assert result.characteristic_width == pytest.approx(1.328 * result.mean_width)
    assert result.crack_height == pytest.approx(400 - 105.40, rel=1e-4)
    measured = crack_width(BENT_BEAM, 50e6, cracking_moment=25e6)
    assert measured.mean_width == pytest.approx(110.40 * strain * 0.75, rel=1e-4)


def test_moments_and_angles_broadcast_with_the_published_variations():
    result = crack_width(BENT_BEAM, [[30e6], [40e6], [50e6]], [0, 0.1])
    assert result.mean_width.shape == (3, 2)
    assert result.variation[0].tolist() == [0.40, 0.45]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"bars": ()}, "at least one bar"),
        ({"steel": Steel()}, "yield_strength"),
        ({"concrete": replace(BENT_BEAM.concrete, compressive_strength=None)}, "compressive_str"),
        ({"concrete": replace(BENT_BEAM.concrete, tensile_strength=None)}, "tensile_strength"),
    ],
)
def test_what_is_missing_is_named(change, words):
    with pytest.raises(NotApplicable, match=words):
        crack_width(replace(BENT_BEAM, **change), 50e6)


def test_a_negative_moment_and_an_angle_in_degrees_are_refused():
    with pytest.raises(ModelError, match="zero or more"):
        crack_width(BENT_BEAM, -1)
    with pytest.raises(ModelError, match="within 90 degrees"):
        crack_width(BENT_BEAM, 1e6, 10)


def test_the_cover_of_a_top_bar_does_not_set_the_spacing():
    beam = replace(BENT_BEAM, cover=None, bars=(*BENT_BEAM.bars, Bar(0, 388, 8)))
    assert crack_width(beam, 5e7).cover == pytest.approx(38 - 8)
