"""The solid model's convergence and shortcuts, and the methods that are measured against it."""

from dataclasses import replace

import numpy as np
import pytest
import skfem

from benchmarks._references import CONCRETE, RECTANGLE, reference_beam
from benchmarks._whole_block import whole_block_stiffness
from model import sections
from model.beam import Bar, Beam, Cracks
from model.elements import graded_lines
from model.errors import NotApplicable
from model.normal_cracks import respond
from model.normal_cracks.methods import slip_lines, solid
from model.normal_cracks.solid.block import block
from model.normal_cracks.solid.face import interpolation, solved_face
from model.normal_cracks.solid.patches import wide_radii
from model.settings import Coefficients, Options

R150 = reference_beam("R150")
BARE = reference_beam("R150", bars=False)


def test_refining_converges_and_the_estimate_covers_the_error():
    responses = [respond(BARE, 1e5, "solid", options=Options(refinement=n)) for n in (-1, 0, 1, 2)]
    errors = [response.stiffness / 1.847e11 - 1 for response in responses]  # Independent value.
    assert errors == sorted(errors, reverse=True)
    assert abs(errors[-1]) < 0.002
    for response, error in zip(responses, errors, strict=True):
        assert abs(error) < response.mesh_error


def test_half_a_block_agrees_with_a_plain_model_of_the_whole():
    zs = graded_lines([(0, 80), (100, 3), (200, 80)], 80, 1.5)
    ys = graded_lines([(0, 3), (300, 3)], 150, 1.5)
    beam = reference_beam("R100", bars=False)
    whole = whole_block_stiffness(beam, skfem.ElementHexS2(), np.linspace(-50, 50, 4), ys, zs)
    assert respond(beam, 1e5, "solid").stiffness == pytest.approx(whole, rel=0.02)


def test_a_section_off_the_axis_needs_no_symmetry_and_gives_the_same():
    bars = (Bar(-25, 25, 10), Bar(30, 40, 14))
    moved = sections.polygon(np.array(RECTANGLE.outline) + np.array([70, -30]))
    moved_bars = tuple(replace(bar, x=bar.x + 70, z=bar.z - 30) for bar in bars)
    options = Options(refinement=0)
    here = respond(replace(R150, bars=bars), 3e5, "solid", options=options)
    there = respond(replace(R150, section=moved, bars=moved_bars), 3e5, "solid", options=options)
    assert there.dowel_z == pytest.approx(here.dowel_z, rel=1e-5)
    assert there.movement(120, -30) == pytest.approx(np.array(here.movement(50, 0)), rel=1e-5)


def test_triangular_prisms_agree_with_the_independent_value():
    leaning = sections.polygon([(-50, 0), (50, 0), (50.01, 200), (-50, 200)])
    response = respond(replace(BARE, section=leaning), 1e5, "solid", options=Options(refinement=0))
    assert response.stiffness == pytest.approx(1.847e11, rel=0.02)


def test_the_wide_disc_stands_in_for_the_bars_own_patch():
    # A bar so thick that a fine mesh resolves its square patch, loaded there directly.
    bar = Bar(1e-6, 50, 36)  # On the axis, a torque could give it no vertical force.
    fine = block(RECTANGLE, 150.0, 300, 0.2, 2)
    offsets = ((np.arange(30) + 0.5) / 30 - 0.5) * bar.diameter
    points = np.stack(np.meshgrid(offsets, bar.z + offsets), axis=-1).reshape(-1, 2)
    face = solved_face(RECTANGLE, 150.0, 300, 0.2, (bar,), 2)
    weights = interpolation(face.nodes, face.cells, points).mean(axis=0)
    direct, _ = fine.respond(np.eye(2)[..., None] * weights)
    radii = wide_radii(RECTANGLE, (bar,), 150, 300)
    assert radii == pytest.approx([50])
    assert np.diag(face.flexibility) == pytest.approx(np.diag(direct), rel=0.03)


def test_the_web_of_an_i_section_distorts_so_that_vertical_dowel_forces_govern():
    # Found with an independent solid model; the rigid-section methods give the reverse.
    response = respond(reference_beam("I110"), 1e5, "solid")
    assert (response.dowel_z > response.dowel_x).all()


def test_a_geometry_is_solved_once_for_any_load_modulus_and_bars():
    # An earlier test may have left this beam's answers cached, but pushed out its blocks.
    for cached in (block, solved_face, *vars(solid).values(), *vars(slip_lines).values()):
        if hasattr(cached, "cache_clear"):
            cached.cache_clear()
    respond(R150, 3e5, "solid")
    respond(R150, 3e5, "slip-lines")
    solved = block.cache_info().misses
    respond(R150, 1e5, "solid", Coefficients(bearing_factor=3, modulus_factor=1.2))
    respond(
        replace(R150, bars=(Bar(0, 40, 16),), cracks=Cracks((150.5,) * 2, 300)), 1, "slip-lines"
    )
    assert block.cache_info().misses == solved


@pytest.mark.parametrize("name", ["R150", "I110", "I195"])
@pytest.mark.parametrize("bars", [False, True])
def test_slip_lines_follow_solid(name, bars):
    beam = reference_beam(name, bars=bars)
    lines, solid = (respond(beam, 1e5, method) for method in ("slip-lines", "solid"))
    assert lines.stiffness == pytest.approx(solid.stiffness, rel=0.03)
    assert lines.movement(25, 0) == pytest.approx(np.array(solid.movement(25, 0)), rel=0.05)


@pytest.mark.parametrize("name", ["R26", "R38", "I29", "I36", "I42"])
def test_slip_lines_give_the_rotation_of_a_low_crack_and_of_one_at_a_flanges_face(name):
    beam = reference_beam(name, bars=False)
    lines, solid = (respond(beam, 1e5, method) for method in ("slip-lines", "solid"))
    assert lines.crack_rotation == pytest.approx(solid.crack_rotation, rel=0.04)


def test_the_default_mesh_resolves_close_cracks():
    bars = (Bar(-100, 50, 20), Bar(100, 50, 20))
    beam = Beam(sections.rectangle(300, 600), CONCRETE, bars, cracks=Cracks((471, 471), 200))
    fine = respond(beam, 1e5, "solid", options=Options(refinement=2))
    assert respond(beam, 1e5, "solid").stiffness == pytest.approx(fine.stiffness, rel=0.015)


def test_a_bar_on_the_axis_has_no_vertical_force():
    beam = replace(R150, bars=(*R150.bars, Bar(0, 25, 10)))
    assert respond(beam, 1e5, "solid").dowel_z[2] == 0  # By symmetry.


@pytest.mark.parametrize("name", ["I60", "I110", "I170"])
@pytest.mark.parametrize("bars", [False, True])
def test_rods_are_within_fifteen_percent_of_solid_on_an_i_section(name, bars):
    beam = reference_beam(name, bars=bars)
    rods, solid = (respond(beam, 1e5, method) for method in ("rods", "solid"))
    assert rods.stiffness == pytest.approx(solid.stiffness, rel=0.15)


@pytest.mark.parametrize("seed", range(6))
def test_rods_are_within_fifteen_percent_of_solid_or_say_why_not(seed):
    between = np.random.default_rng(seed).uniform
    height = round(between(200, 600))
    width = round(height * between(0.4, 1.5))
    section = (
        sections.rectangle(width, height),
        sections.tee(height, width, (2 * width, height / 5)),
        sections.box(width, height, min(width, height) / 5),
    )[seed % 3]
    cracks = Cracks((height * between(0.25, 0.85),) * 2, height * between(0.4, 1.5))
    beam = Beam(section, CONCRETE, cracks=cracks)
    rods, solid = (respond(beam, 1e5, method) for method in ("rods", "solid"))
    close = abs(rods.stiffness / solid.stiffness - 1) <= 0.15
    assert close != any("too stiff" in note for note in rods.notes)


def test_the_stepped_model_says_that_it_misleads_on_a_box():
    beam = Beam(sections.box(200, 300, 40), CONCRETE, cracks=Cracks((150, 150), 300))
    assert any("solid" in note for note in respond(beam, 1e5, "stepped").notes)


@pytest.mark.parametrize("method", ["knag", "stepped", "two-tee"])
def test_a_rigid_section_warns_that_it_misses_the_distortion_of_a_web(method):
    beam = reference_beam("I110")
    quick, solid = respond(beam, 1e5, method), respond(beam, 1e5, "solid")
    assert quick.crack_rotation < solid.crack_rotation / 2
    assert any("distort" in note for note in quick.notes)


def test_a_gauge_outside_the_concrete_is_refused():
    with pytest.raises(NotApplicable, match="outside the section"):
        respond(R150, 3e5, "solid").movement(80, 25)
