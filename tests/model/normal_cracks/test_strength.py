"""Dowel caps, and the torques at the first inclined crack and at failure."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks._references import RECTANGLE, reference_beam
from model import sections
from model.beam import Bar, Beam, Concrete, Cracks, Steel
from model.errors import NotApplicable
from model.normal_cracks import beyond_solid, implied_strength_factor, respond, strength
from model.settings import Coefficients

CONCRETE = Concrete(25_000, compressive_strength=25, tensile_strength=2)
STEEL = Steel(yield_strength=400)
BEAM = replace(reference_beam("R150"), concrete=CONCRETE, steel=STEEL)
I_BEAM = replace(reference_beam("I110"), concrete=CONCRETE, steel=STEEL)
# By hand, for d = 10, c = 25, fc = 25: 2.4 x 10^0.178885 x 80^0.083255 x 5 x 125.
EDGE_CAP = 2.4 * 1.50968 * 1.44026 * 625
DOWEL_CAP = 1.3 * 100 * 100  # The root of 25 x 400 is 100.


def test_an_uncracked_rectangle_has_the_textbook_torques():
    result = strength(Beam(RECTANGLE, CONCRETE), coefficients=Coefficients(strength_factor=0.9))
    assert result.first_crack_torque == pytest.approx(2 * 4.92e5, rel=0.001)
    assert result.failure_torque == pytest.approx(0.9 * 2 * 8.333e5, rel=0.001)


def test_without_bars_the_uncracked_part_carries_everything():
    beam = Beam(sections.rectangle(100, 300), CONCRETE, cracks=Cracks((40, 100), 300))
    result = strength(beam, "stepped")  # The higher crack leaves the 100 x 200 rectangle.
    assert result.failure_torque == pytest.approx(2 * 8.333e5, rel=0.001)


def test_a_cap_is_the_lesser_of_the_edge_and_dowel_strengths():
    result = strength(Beam(sections.rectangle(400, 200), CONCRETE, (Bar(0, 25, 10),), STEEL))
    assert result.caps_x == pytest.approx([DOWEL_CAP])
    assert result.caps_z == pytest.approx([EDGE_CAP], rel=1e-4)


def test_the_face_of_a_hole_counts_as_an_edge():
    beam = Beam(sections.box(400, 400, 100), CONCRETE, (Bar(125, 200, 10),), STEEL)
    assert strength(beam).caps_x == pytest.approx([EDGE_CAP], rel=1e-4)


@pytest.mark.parametrize("method", ["stepped", "rods", "solid"])
def test_capped_dowels_stay_at_their_cap_and_the_concrete_takes_the_rest(method):
    response = respond(BEAM, 5e7, method)
    assert response.capped.all()
    assert [*response.dowel_x, *response.dowel_z] == pytest.approx([EDGE_CAP] * 4, rel=1e-4)
    # Levers about the uncracked part's centroid: 175 - 25 and 25 mm.
    assert response.shares["dowels"] == pytest.approx(2 * EDGE_CAP * (150 + 25), rel=1e-4)


def test_knag_is_never_capped_and_strength_warns_of_it():
    assert respond(BEAM, 5e7).dowel_x.min() > EDGE_CAP
    notes = strength(BEAM, coefficients=Coefficients(strength_factor=5)).notes
    assert any("beyond its cap" in note for note in notes)


@pytest.mark.parametrize("method", ["knag", "stepped", "solid"])
def test_failure_comes_when_the_concretes_share_is_the_plastic_torque(method):
    result = strength(BEAM, method, Coefficients(strength_factor=1.3))
    torques = np.array([result.first_crack_torque, result.failure_torque])
    # The 100 x 50 rectangle above the crack has an eighth of the 100 x 200 one's torques.
    expected = [2 * 4.92e5 / 8, 1.3 * 2 * 8.333e5 / 8]
    assert respond(BEAM, torques, method).concrete_torque == pytest.approx(expected, rel=0.001)
    assert implied_strength_factor(BEAM, -result.failure_torque, method) == pytest.approx(1.3)


def test_strength_names_what_is_missing():
    with pytest.raises(NotApplicable, match="tensile_strength"):
        strength(reference_beam("R150"))
    with pytest.raises(NotApplicable, match="shape"):
        strength(Beam(sections.given(1e6), CONCRETE))


@pytest.mark.parametrize("method", ["knag", "stepped", "two-tee"])
def test_the_whole_section_bounds_both_torques(method):
    factor = Coefficients(strength_factor=1.2)
    cracked = strength(I_BEAM, method, factor)
    whole = strength(replace(I_BEAM, cracks=None), method, factor)
    assert cracked.first_crack_torque == pytest.approx(whole.first_crack_torque)
    assert cracked.failure_torque == pytest.approx(whole.failure_torque)
    assert sum("limited by the whole section" in note for note in cracked.notes) == 2
    assert implied_strength_factor(I_BEAM, cracked.failure_torque, method) == pytest.approx(1.2)
    assert not any("limited by" in note for note in (*whole.notes, *strength(BEAM).notes))


def test_a_quick_method_says_where_it_is_stronger_than_solid():
    quick, solid = (strength(BEAM, method).failure_torque for method in ("stepped", "solid"))
    assert f"is {quick / solid:.2f} times that by solid" in beyond_solid(BEAM, "stepped")[-1]
    assert beyond_solid(BEAM, "solid") == beyond_solid(replace(BEAM, bars=()), "stepped") == []


@pytest.mark.parametrize("method", ["knag", "stepped", "solid"])
def test_the_concretes_shear_force_balances_the_dowels(method):
    # Statics: two mirrored bars, whose vertical forces cancel.
    response = respond(BEAM, np.array([-3e5, 1e5]), method)
    assert response.concrete_shear_force == pytest.approx(response.dowel_x.sum(axis=1))


# What paper C found on nine cracked I-beams and three whole ones. It gives no readings.
def with_bars(beam, diameter):
    return replace(beam, bars=tuple(replace(bar, diameter=diameter) for bar in beam.bars))


@pytest.mark.parametrize("method", ["knag", "stepped", "two-tee", "rods", "solid"])
class TestFindingsOfPaperC:
    def test_no_cracked_beam_is_stronger_than_a_whole_one(self, method):
        whole = strength(replace(I_BEAM, cracks=None))
        for height in (60, 110, 170):
            beam = replace(with_bars(I_BEAM, 14), cracks=Cracks((height, height), 300))
            cracked = strength(beam, method)
            assert cracked.failure_torque <= whole.failure_torque
            assert cracked.first_crack_torque <= whole.first_crack_torque

    def test_bars_add_strength(self, method):
        bare = strength(replace(I_BEAM, bars=()), "stepped").failure_torque
        assert strength(I_BEAM, method).failure_torque > 1.2 * bare

    def test_thicker_bars_and_a_stiffer_top_flange_add_stiffness(self, method):
        thick = replace(I_BEAM, section=sections.i_section(220, 30, (300, 40), (90, 40)))
        beams = [*(with_bars(I_BEAM, d) for d in (8, 10, 14)), with_bars(thick, 14)]
        assert (np.diff([respond(beam, 1e5, method).stiffness for beam in beams]) > 0).all()

    def test_the_curve_is_straight_until_the_last_stages(self, method):
        torques = np.linspace(0, 0.8, 9) * strength(I_BEAM, method).failure_torque
        secants = respond(I_BEAM, torques, method).stiffness
        assert secants == pytest.approx(secants[0], rel=0.02)
