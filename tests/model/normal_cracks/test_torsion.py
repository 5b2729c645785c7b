"""What every torsion method must obey, and the particulars of the quick ones."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks._references import CONCRETE, I_SECTION, RECTANGLE, reference_beam
from model import sections
from model.beam import Bar, Beam, Concrete, Cracks, Steel
from model.errors import ModelError, NotApplicable
from model.normal_cracks import METHODS, respond
from model.settings import Coefficients, Options

FORCE_METHODS = [name for name in METHODS if name != "knag"]
STRONG = Concrete(25_000, compressive_strength=28, tensile_strength=2.2)
I110, R150 = reference_beam("I110"), reference_beam("R150")

diameters = st.floats(4, 14)
torques = st.floats(1e3, 3e6)


@st.composite
def beams(draw):
    """The I-section with unlike bars in two rows, one more above the crack, and maybe caps."""
    left, right, level = st.floats(-36, -10), st.floats(10, 36), st.floats(10, 30)
    bars = (
        Bar(draw(left), draw(level), draw(diameters)),
        Bar(draw(right), draw(level), draw(diameters)),
        Bar(draw(st.floats(-5, 5)), draw(st.floats(50, 105)), draw(diameters)),
        Bar(100, 205, 8),
    )
    concrete = draw(st.sampled_from([CONCRETE, STRONG]))
    return replace(I110, bars=bars, concrete=concrete, steel=Steel(yield_strength=500))


def bearing(force, diameter=10, modulus=25_000):
    """Paper A, equation 10, as printed."""
    return 1000 * force**2 / (diameter**3 * modulus**2) + force / (diameter * modulus)


@pytest.mark.parametrize("method", METHODS)
@settings(max_examples=10)
@given(beams(), torques)
def test_shares_add_up_and_mirrored_beams_and_reversed_torques_agree(method, beam, torque):
    response = respond(beam, [torque, -torque], method)
    assert sum(response.shares.values()) == pytest.approx([torque, -torque])
    assert response.crack_rotation[0] == -response.crack_rotation[1] > 0
    assert response.stiffness[0] == response.stiffness[1] < response.uncracked_stiffness[0]
    assert response.dowel_x[0, 3] == response.dowel_z[0, 3] == 0

    mirrored = replace(beam, bars=tuple(replace(bar, x=-bar.x) for bar in beam.bars))
    image = respond(mirrored, torque, method)
    for field in ("stiffness", "slip", "dowel_x", "dowel_z"):
        assert getattr(image, field) == pytest.approx(getattr(response, field)[0], 1e-5, 1e-5)


@pytest.mark.parametrize("method", FORCE_METHODS)
@settings(max_examples=10)
@given(beams(), torques, st.floats(1.01, 1.2))
def test_thicker_bars_never_soften_a_beam(method, beam, torque, growth):
    bars = tuple(replace(bar, diameter=growth * bar.diameter) for bar in beam.bars)
    thin, thick = (respond(each, torque, method) for each in (beam, replace(beam, bars=bars)))
    assert thick.stiffness >= thin.stiffness * (1 - 1e-9)


@pytest.mark.parametrize("method", METHODS)
def test_a_grid_of_cases_equals_each_case_alone(method):
    beam = replace(I110, concrete=STRONG)
    torque = np.array([0, -1e4, 1e5, 5e6])[:, None, None]
    bearing_factor, modulus_factor = np.array([[0.02], [1], [50]]), np.array([0.4, 2.5])
    grid = respond(beam, torque, method, Coefficients(None, bearing_factor, modulus_factor))
    assert grid.dowel_x.shape == grid.capped.shape == (4, 3, 2, 2)
    for i, j, k in np.ndindex(grid.stiffness.shape):
        softer = replace(beam, concrete=replace(STRONG, modulus=25_000 * modulus_factor[k]))
        alone = respond(softer, torque[i, 0, 0], method, Coefficients(None, bearing_factor[j, 0]))
        assert grid.stiffness[i, j, k] == pytest.approx(alone.stiffness, rel=1e-10)


@pytest.mark.parametrize("method", METHODS)
def test_zero_torque_has_the_limiting_stiffness(method):
    response = respond(I110, [0, 1e-3], method)
    assert response.stiffness[0] == pytest.approx(response.stiffness[1], rel=1e-8)
    assert response.slip[0] == response.crack_rotation[0] == 0


@pytest.mark.parametrize("method", METHODS)
def test_an_uncracked_beam_has_the_stiffness_gj(method):
    response = respond(Beam(sections.given(2e6), Concrete(26_000, 0.3)), 1e5, method)
    assert response.stiffness == pytest.approx(10_000 * 2e6)
    assert (response.crack_rotation, response.knag, response.concrete_torque) == (0, None, 1e5)


@pytest.mark.parametrize("method", ["stepped", "two-tee", "rods"])
def test_the_force_method_meets_the_bearing_law_and_statics(method):
    response = respond(I110, 1e5, method)
    across, up = response.dowel_x[1], response.dowel_z[1]
    assert response.slip == pytest.approx(2 * math.hypot(bearing(across), bearing(up)))
    centroid = (9000 * 205 + 2400 * 150) / 11_400  # Of the flange and the web above the tip.
    assert response.shares["dowels"] == pytest.approx(2 * (across * (centroid - 20) + up * 25))


@pytest.mark.parametrize("method", ["knag", "stepped"])
def test_a_gauge_at_the_governing_bar_reads_its_slip(method):
    response = respond(R150, 3e5, method)
    assert math.hypot(*response.movement(25, 25)) == pytest.approx(response.slip)
    assert response.movement(25, 180) == (0, 0)


@pytest.mark.parametrize(("length", "expected"), [(1, 0.036), (10, 0.246), (1000, 0.968)])
def test_computed_knag_depends_on_the_reference_length(length, expected):
    # Independently computed, to three decimals.
    response = respond(R150, 3e5, options=Options(reference_length=length))
    assert response.knag == pytest.approx(expected, abs=5e-4)


def test_knag_from_a_hundredth_to_one():
    # Independently computed, to three decimals.
    response = respond(R150, 3e5, coefficients=Coefficients(np.array([0.01, 1])))
    ratio = response.stiffness / response.uncracked_stiffness
    assert ratio == pytest.approx([0.976, 0.716], abs=5e-4)


def test_the_half_height_radius_divides_the_slip_by_half_the_height():
    response = respond(R150, 3e5, options=Options(radius="half-height"))
    assert response.crack_rotation == pytest.approx(0.0068109 / 100, rel=1e-4)  # Reference slip.


def rectangle_constant(depth):
    """Saint-Venant's series for a rectangle 100 mm wide."""
    short, long = sorted((100, depth))
    series = sum(math.tanh(n * math.pi * long / 2 / short) / n**5 for n in range(1, 99, 2))
    return long * short**3 * (1 / 3 - 64 * short / (math.pi**5 * long) * series)


@pytest.mark.parametrize(
    ("heights", "spacing", "steps"),
    [  # (length, working depth) of each step, drawn by hand at 45 degrees.
        ((150, 60), 300, [(150, 125), (60, 170), (90, 200)]),
        ((150, 150), 200, [(200, 100)]),
        ((150, 100), 150, [(100, 100), (50, 125)]),
        ((150, 20), 100, [(100, 100)]),
        ((0, 100), 300, [(100, 150), (200, 200)]),
    ],
)
def test_stepped_with_unequal_cracks_and_meeting_slopes(heights, spacing, steps):
    expected = 25_000 / 2.4 * spacing / sum(run / rectangle_constant(depth) for run, depth in steps)
    for order in (heights, heights[::-1]):
        beam = Beam(RECTANGLE, CONCRETE, cracks=Cracks(order, spacing))
        assert respond(beam, 1e5, "stepped").stiffness == pytest.approx(expected)


def test_stepped_is_smooth_in_the_angle_where_slopes_meet():
    beam = reference_beam("I110", bars=False)
    angles = np.radians(np.linspace(20, 20.01, 6))
    values = [respond(beam, 1e5, "stepped", Coefficients(angle=a)).stiffness for a in angles]
    assert np.abs(np.diff(values, 3)).max() < 1e-10 * values[0]
    # The same depth, meshed directly: the slopes meet in the middle of the block.
    (part,) = sections.above(I_SECTION, 110 - 150 * math.tan(angles[0]) / 2)
    assert values[0] == pytest.approx(respond(Beam(part, CONCRETE), 1).stiffness, rel=3e-4)


@pytest.mark.parametrize(
    ("beam", "method", "words"),
    [
        (reference_beam("R150", bars=False), "knag", "needs a bar that crosses"),
        (reference_beam("R20"), "knag", "needs a bar that crosses"),
        (R150, "two-tee", "needs an I-section"),
        (reference_beam("I200"), "two-tee", "tip in the web"),
        (reference_beam("R190"), "slip-lines", "from 20 to 180 mm"),
        (Beam(sections.circle(99), CONCRETE, cracks=Cracks((9, 9), 99)), "rods", "of rectangles"),
    ],
)
def test_a_method_that_does_not_apply_says_why(beam, method, words):
    with pytest.raises(NotApplicable, match=words):
        respond(beam, 1e5, method)


def test_an_unknown_method_and_a_torque_that_is_no_number_are_refused():
    with pytest.raises(ModelError, match="one of knag, stepped"):
        respond(R150, 1e5, "lira")
    with pytest.raises(ModelError, match="finite"):
        respond(R150, math.nan)
