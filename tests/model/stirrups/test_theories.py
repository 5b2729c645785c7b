"""The three theories of a beam with stirrups, and its whole curve."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks._hooped import REFERENCES, hooped_beam, random_beams, truss_by_fsolve
from model.beam import Bar, Cracks, Steel
from model.errors import NotApplicable
from model.normal_cracks import respond, strength
from model.sections import box, circle, hollow_core, i_section, rectangle, tee, tube
from model.stirrups import THEORIES, capacities, hooped, whole_curve
from model.stirrups.theories import truss

BEAM = REFERENCES[0].beam()


def theories(beam):
    return capacities([beam])[0].theories


def peaks(beam):
    return {name: own.peak_torque for name, own in theories(beam).items()}


@pytest.mark.parametrize("case", REFERENCES)
def test_independently_computed_values(case):
    assert peaks(case.beam()) == pytest.approx(
        {n: t * 1e6 for n, t in case.peaks.items()}, rel=5e-4
    )
    early = truss.solve(hooped([case.beam()]), np.array([0.0005]))
    assert (early.torque.item() / 1e6, early.twist.item() * 1e6) == pytest.approx(case.early, 5e-4)


def test_rectangles_boxes_and_circles_agree_with_a_scalar_solution_by_fsolve():
    beams = random_beams(12)
    found = truss.solve(hooped(beams))
    expected = np.array([truss_by_fsolve(beam, truss.STRAINS) for beam in beams])
    assert np.stack([found.torque, found.twist], axis=1) == pytest.approx(expected, rel=1e-3)


def test_the_codes_agree_with_a_search_over_the_struts_angle():
    """The expected values are the codes' formulas, written out and tried at 20,001 slopes."""
    for beam in random_beams(30, seed=1):
        section, hoop, fc = beam.section, beam.stirrups, beam.concrete.compressive_strength
        q, force, b, h = hoop.yield_force, beam.steel.yield_force, section.width, section.height

        def outline(x, y, section=section):
            return (math.pi * x**2 / 4, math.pi * x) if section.is_round else (x * y, 2 * (x + y))

        (ac, pc), (aoh, ph) = outline(b, h), outline(hoop.width, hoop.height)
        t = min(max(ac / pc, b - hoop.width), section.wall or math.inf)
        (ak, uk), cot = outline(b - t, h - t), np.linspace(1, 2.5, 20001)
        crushing = 2 * 0.6 * (1 - fc / 250) * fc * ak * t * np.sin(2 * np.arctan(1 / cot)) / 2
        ec2 = np.min([2 * ak * q * cot, 2 * ak * force / (uk * cot), crushing], axis=0).max()
        cot = 1 / np.tan(np.radians(np.linspace(30, 60, 20001)))
        steel = np.minimum(1.7 * aoh * q * cot, 1.7 * aoh * force / (ph * cot)).max()
        found = theories(beam)
        assert found["ec2"].peak_torque == pytest.approx(ec2, rel=1e-4)
        aci = min(steel, 0.83 * math.sqrt(fc) * 1.7 * aoh**2 / ph)
        assert found["aci"].peak_torque == pytest.approx(aci, rel=1e-4)
        assert found["aci"].cracking_torque == pytest.approx(0.33 * math.sqrt(fc) * ac**2 / pc)


@pytest.mark.parametrize(
    ("bars", "stirrups", "governs"),
    [
        (300, 0.27, ("stirrups", "bars")),  # little of both, in balance
        (6000, 5.0, ("concrete",)),  # 6 % of both
        (3000, 0.1, ("stirrups",)),
        (200, 3.0, ("bars",)),
    ],
)
def test_what_governs(bars, stirrups, governs):
    beam = hooped_beam(rectangle(254, 381), (216, 343), 30, (bars, 400), (stirrups, 400))
    assert {name: own.governs for name, own in theories(beam).items()} == dict.fromkeys(
        THEORIES, governs
    )


def test_a_circle_cracks_at_its_elastic_torque():
    beam = hooped_beam(circle(300), (250, 250), 38, (900, 500), (0.8, 500))
    fct = 0.3 * 30 ** (2 / 3)  # EN 1992-1-1, table 3.1
    assert theories(beam)["ec2"].cracking_torque == pytest.approx(fct * math.pi * 300**3 / 16)


@pytest.mark.parametrize(
    "section", [tee(381, 254, (800, 80)), i_section(381, 254, (800, 80), (500, 60))]
)
def test_a_flanged_beam_counts_as_its_hooped_web(section):
    flanged = replace(BEAM, section=section)
    assert peaks(flanged) == peaks(BEAM)
    assert "254 x 381 mm rectangle" in capacities([flanged])[0].notes[0]


def test_a_thin_wall_weakens_a_heavily_reinforced_box_or_tube():
    round_beam = hooped_beam(circle(400), (360, 360), 30, (3000, 500), (2.5, 500))
    for solid, section in ((REFERENCES[1].beam(), box(254, 381, 30)), (round_beam, tube(400, 30))):
        hollow = replace(solid, section=section)
        assert truss.solve(hooped([hollow])).wall.max() == pytest.approx(30)
        assert all(peaks(hollow)[name] < 0.9 * peaks(solid)[name] for name in ("truss", "ec2"))
        assert "aci takes the outline alone" in capacities([hollow])[0].notes[0]


def test_what_is_missing_is_named_and_the_other_beams_still_run():
    unknown = replace(BEAM, steel=Steel(yield_force=BEAM.steel.yield_force))
    slab = replace(BEAM, section=hollow_core(254, 381, 1, 100))
    found = capacities([replace(BEAM, steel=Steel()), unknown, slab, BEAM])
    assert [list(own.theories) for own in found] == [[], ["ec2", "aci"], [], list(THEORIES)]
    for own, word in zip(found, ("yield_force", "yield_strength", "a box"), strict=False):
        assert word in own.notes[0]
    with pytest.raises(NotApplicable, match="yield_strength"):
        whole_curve(unknown)


def test_the_whole_curve_blends_the_uncracked_twist_with_the_truss():
    curve, case = whole_curve(BEAM), REFERENCES[0]
    stiffness, cracking = float(respond(BEAM, 1e6).stiffness), curve.cracking_torque
    early = slice(curve.cracking + 1)
    assert curve.twist[early] == pytest.approx(curve.torque[early] / stiffness)
    torque, twist = case.early[0] * 1e6, case.early[1] / 1e6
    k = 1 - (cracking / torque) ** 2
    expected = k * twist + (1 - k) * torque / stiffness
    assert np.interp(
        torque, curve.torque[: curve.peak], curve.twist[: curve.peak]
    ) == pytest.approx(expected, rel=1e-3)
    assert curve.rising(np.array([-torque, 1e9]), np.array([-torque, 1e9]) / stiffness) == (
        pytest.approx([-expected, math.nan], rel=1e-3, nan_ok=True)
    )
    assert curve.peak_torque == pytest.approx(case.peaks["truss"] * 1e6, rel=5e-4)
    assert curve.torque[-1] < 0.97 * curve.peak_torque and (np.diff(curve.twist) > 0).all()
    assert curve.truss_share[curve.peak :] == pytest.approx(1 - (cracking / curve.peak_torque) ** 2)


@pytest.mark.parametrize("method", ["knag", "stepped"])
def test_normal_cracks_follow_their_method_up_to_the_first_inclined_crack(method):
    cracked = replace(
        BEAM,
        concrete=replace(BEAM.concrete, tensile_strength=2.2),
        bars=(Bar(-90, 40, 19), Bar(90, 40, 19)),
        cracks=Cracks((250, 250), 300),
    )
    curve = whole_curve(cracked, method)
    assert curve.cracking_torque == pytest.approx(strength(cracked, method).first_crack_torque)
    torque = curve.torque[: curve.cracking + 1]
    assert curve.twist[: len(torque)] == pytest.approx(
        torque / respond(cracked, torque, method).stiffness
    )
    assert curve.peak_torque == pytest.approx(peaks(BEAM)["truss"])
    assert theories(cracked)["aci"].cracking_torque is None


def test_stirrups_too_far_apart_for_the_theories():
    beams = [replace(BEAM, stirrups=replace(BEAM.stirrups, spacing=s)) for s in (250, 260)]
    close, far = capacities(beams)
    assert not close.notes and "can pass between them" in far.notes[0]


def test_a_lightly_reinforced_beam_fails_as_it_cracks():
    beam = hooped_beam(rectangle(254, 381), (216, 343), 60, (100, 300), (0.08, 300))
    (found,), curve = capacities([beam]), whole_curve(beam)
    assert found.theories["truss"].fails_as_it_cracks and "fail as it cracks" in found.notes[0]
    assert curve.fails_as_it_cracks and curve.torque[-1] == curve.cracking_torque


@given(
    st.floats(60, 1500), st.floats(0.3, 4), st.floats(5, 150), st.floats(5e-4, 0.1),
    st.floats(5e-4, 0.1), st.floats(200, 1500),
)  # fmt: skip
def test_torque_goes_with_the_cube_of_size(width, shape, fc, bars, stirrups, fy):
    def beam(b):
        h = shape * b
        steel = (bars * b * h, fy), (stirrups * b * h / (2 * (b + h)), fy)
        return hooped_beam(rectangle(b, h), (0.8 * b, 0.8 * h), fc, *steel)

    small, large = peaks(beam(width)), peaks(beam(2 * width))
    assert list(small) == list(THEORIES)
    assert large == pytest.approx({name: 8 * torque for name, torque in small.items()})
