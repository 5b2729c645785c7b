"""Sections, beams and settings: what they hold and what they refuse."""

import math
import pickle
import subprocess
import sys

import pytest

from model import sections
from model.beam import Bar, Beam, Concrete, Cracks, Steel
from model.errors import BeyondCapacity, ModelError
from model.sections import geometry
from model.settings import Coefficients, Options

CONCRETE = Concrete(25_000)
RECTANGLE = sections.rectangle(100, 200)
I_SECTION = sections.i_section(220, 30, (300, 30), (90, 40))
SQUARE = [(0, 0), (10, 0), (10, 10), (0, 10)]


@pytest.mark.parametrize(
    ("section", "width", "height", "area"),
    [  # Areas added up by hand.
        (RECTANGLE, 100, 200, 20_000),
        (sections.tee(120, 30, (300, 30)), 300, 120, 9_000 + 2_700),
        (I_SECTION, 300, 220, 9_000 + 4_500 + 3_600),
        (sections.box(200, 300, 40), 200, 300, 60_000 - 120 * 220),
        (sections.polygon(SQUARE[::-1], [[(2, 2), (4, 2), (4, 4), (2, 2)]]), 10, 10, 98),
    ],
)
def test_shapes_have_their_dimensions(section, width, height, area):
    assert (section.width, section.height) == (width, height)
    assert geometry.area(section.rings) == pytest.approx(area)


@pytest.mark.parametrize(
    ("section", "bar", "inside"),
    [
        (RECTANGLE, (45, 5, 10), True),
        (RECTANGLE, (46, 25, 10), False),
        (I_SECTION, (25, 20, 10), True),
        (I_SECTION, (25, 100, 10), False),
        (sections.box(200, 300, 40), (0, 150, 10), False),
        (sections.tube(100, 20), (0, 10, 20), True),
        (sections.tube(100, 20), (0, 50, 10), False),
        (sections.given(1e6), (0, 0, 1), False),
    ],
)
def test_a_section_holds_only_bars_wholly_in_its_concrete(section, bar, inside):
    assert section.holds(*bar) is inside


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: sections.rectangle(0, 200), "width must be above zero"),
        (lambda: sections.circle(math.nan), "diameter must be above zero"),
        (lambda: sections.tee(100, 50, (40, 20)), "narrower than the web"),
        (lambda: sections.i_section(70, 30, (300, 30), (90, 40)), "leaves no web"),
        (lambda: sections.box(200, 300, 100), "no hole"),
        (lambda: sections.tube(100, 50), "no hole"),
        (lambda: sections.polygon([(0, 0), (1, 1)]), "three different corners"),
        (lambda: sections.polygon([(0, 0), (9, 9), (9, 0), (0, 5)]), "cross or touch"),
        (lambda: sections.polygon(SQUARE, [[(20, 0), (30, 0), (30, 9)]]), "not inside"),
        (lambda: Beam(RECTANGLE, CONCRETE, (Bar(60, 25, 10),)), "bar 1 .* outside"),
        (lambda: Beam(RECTANGLE, CONCRETE, (Bar(0, 25, 10), Bar(5, 25, 10))), "overlap"),
        (lambda: Beam(RECTANGLE, CONCRETE, cracks=Cracks((50, 200), 300)), "leaves no concrete"),
        (lambda: Beam(sections.given(1), CONCRETE, cracks=Cracks((5, 5), 9)), "no bars or cracks"),
        (lambda: Cracks((-1, 50), 300), "zero or more"),
        (lambda: Concrete(25_000, poisson=0.5), "Poisson"),
        (lambda: Steel(yield_strength=-1), "yield strength"),
        (lambda: Coefficients(knag=1.5), "at most 1"),
        (lambda: Coefficients(bearing_factor=0), "bearing factor"),
        (lambda: Coefficients(angle=45), "between 0 and 90"),
        (lambda: Options("approximate"), "exact, rectangles"),
        (lambda: Options(refinement=9), "refinement"),
    ],
)
def test_impossible_input_is_refused_in_plain_words(build, words):
    with pytest.raises(ModelError, match=words):
        build()


def test_cover_defaults_to_the_least_concrete_over_a_bar():
    bars = (Bar(-25, 25, 10), Bar(32, 25, 12))
    assert Beam(RECTANGLE, CONCRETE, bars).covers == pytest.approx([25 - 5, 50 - 32 - 6])
    assert Beam(RECTANGLE, CONCRETE, bars, cover=20).covers == [20, 20]


def test_beams_built_from_lists_are_equal_and_hashable():
    first = Beam(RECTANGLE, CONCRETE, [Bar(0, 25, 10)], cracks=Cracks([100, 100], 300))
    second = Beam(RECTANGLE, CONCRETE, (Bar(0, 25, 10),), cracks=Cracks((100.0, 100.0), 300))
    assert len({first, second}) == 1


def test_beyond_capacity_survives_a_trip_to_another_process():
    assert pickle.loads(pickle.dumps(BeyondCapacity("too much", 5.0))).capacity == 5.0


def test_a_rectangular_beam_needs_no_heavy_library():
    script = (
        "import sys; from model import sections, beam, normal_cracks\n"
        "sections.i_section(220, 30, (300, 30), (90, 40)); sections.tube(50, 5)\n"
        "b = beam.Beam(sections.rectangle(100, 200), beam.Concrete(25e3), (beam.Bar(0, 25, 10),),"
        " cracks=beam.Cracks((100, 100), 300))\n"
        "normal_cracks.respond(b, 1e5)\n"
        "print(sorted({'scipy', 'shapely', 'skfem'} & set(sys.modules)))"
    )
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert result.stdout.strip() == "[]", result.stderr
