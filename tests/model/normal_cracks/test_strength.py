"""Dowel caps, and the torques at the first inclined crack and at failure."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks._references import RECTANGLE, reference_beam
from model import sections
from model.beam import Bar, Beam, Concrete, Cracks, Steel
from model.errors import NotApplicable
from model.normal_cracks import implied_strength_factor, respond, strength
from model.settings import Coefficients

CONCRETE = Concrete(25_000, compressive_strength=25, tensile_strength=2)
STEEL = Steel(yield_strength=400)
BEAM = replace(reference_beam("R150"), concrete=CONCRETE, steel=STEEL)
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


def test_a_failure_torque_above_the_whole_sections_is_flagged():
    thin = replace(reference_beam("I110"), concrete=CONCRETE, steel=STEEL)
    assert sum("sooner" in note for note in strength(thin, "stepped").notes) == 2
    assert not any("sooner" in note for note in strength(BEAM, "stepped").notes)
