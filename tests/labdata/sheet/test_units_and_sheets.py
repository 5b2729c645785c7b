import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from labdata.errors import InputError
from labdata.sheet import parse_sheet, sheet_template
from labdata.units import UnitError, read_any, read_quantity
from torsionlab.example import bending_sheet, torsion_sheet

SHEET = torsion_sheet("R1", False, 10, 150, slip=True)


# Factors from NIST SP 811, appendix B.
@pytest.mark.parametrize(
    ("text", "kind", "value"),
    [
        ("4 in", "length", 101.6),
        ("0,001 мм", "length", 0.001),
        ("5 µm", "length", 0.005),
        ("1 000 MM", "length", 1000),
        ("−25mm", "length", -25),
        ("2,5 кН", "force", 2500),
        ("3 KN", "force", 3000),
        ("2 tf", "force", 19613.3),
        ("5 кг", "force", 49.03325),
        ("1 kip", "force", 4448.222),
        ("1 in·lbf", "torque", 112.9848),
        ("1 ft-lb", "torque", 1355.818),
        ("300 Nm", "torque", 3e5),
        ("2 кН·м", "torque", 2e6),
        ("1 кгс см", "torque", 98.0665),
        ("250 000 kgf/cm²", "stress", 24516.625),
        ("100 кг/см2", "stress", 9.80665),
        ("3.75e6 psi", "stress", 25855.34),
        ("2.5×10^4 N/mm2", "stress", 25000),
        ("3,600,000 psi", "stress", 24821.13),
        ("1.5979e-4 in^4", "torsion constant", 66.50962),
        ("10°", "angle", math.pi / 18),
    ],
)
def test_quantities(text, kind, value):
    assert read_quantity(text, kind) == pytest.approx(value, rel=1e-6)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (100, "no unit"),
        ("100", "no unit"),
        ("1,000 mm", "ambiguous"),
        ("5 kN", "is a force"),
        ("5 ells", "not a unit"),
        ("1e999 mm", "too large"),
    ],
)
def test_a_doubtful_length_is_refused(text, words):
    with pytest.raises(UnitError, match=words):
        read_quantity(text, "length")


@given(st.floats(1e-12, 1e12), st.sampled_from(["mm", "N", "MPa", "rad"]))
def test_a_number_comes_back_whole(value, unit):
    assert read_any(f"{value!r} {unit}")[0] == pytest.approx(value, rel=1e-15, abs=0)


@given(st.text("0123456789.,-e^*/ ×·()mkNin²", max_size=14))
def test_any_text_is_a_finite_quantity_or_a_unit_error(text):
    try:
        value, _ = read_any(text)
    except UnitError as error:
        assert '"' in str(error)
    else:
        assert math.isfinite(value)


@pytest.mark.parametrize(
    ("old", "new", "place", "words"),
    [
        ('width = "100 mm"', "width = 100", "section.width", "no unit"),
        ('width = "100 mm"', 'widht = "100 mm"', "section.widht", 'Did you mean "width"'),
        ('width = "100 mm"', 'width = "100 kN"', "section.width", "a length is needed"),
        ('width = "100 mm"', "", "section.width", "missing"),
        ('width = "100 mm"', "width = 100 mm", "line 8", "straight quotes"),
        ('x = "25 mm"', 'x = "48 mm"', "section.bars[2]", "outside the section"),
        ('height = "150 mm"', 'height = "210 mm"', "cracks.height", "does not fit"),
        ('"25 GPa"', '"25.000 MPa"', "concrete.modulus", "decimal mark"),
        ('name = "B2"', 'name = "B1"', "twist[2].name", "two bases"),
        ('["D1", "D2"]', '["D1", "D1"]', "twist[1].start.gauges", "twice"),
    ],
)
def test_a_mistake_names_the_file_the_key_and_the_cause(old, new, place, words):
    with pytest.raises(InputError) as caught:
        parse_sheet(SHEET.replace(old, new, 1), "R1.toml")
    assert (caught.value.file, caught.value.place) == ("R1.toml", place)
    assert words in caught.value.cause


def test_the_template_is_a_valid_sheet_with_the_files_channels():
    channels = [("Force", "kN"), *((name, None) for name in ["a", "b", "c", 'd"'])]
    sheet = parse_sheet(sheet_template("B1", "B1.csv", channels))
    assert list(sheet.used_channels()) == [name for name, _ in channels]
    assert sheet.require_rig().arm == 500


def test_cracks_may_come_from_a_bending_moment():
    text = bending_sheet("S", 0).replace('"25 GPa"', '"30 GPa"') + '[cracks]\nmoment = "50 kN*m"\n'
    cracks = parse_sheet(text).beam().cracks
    # Independently computed reference values: compressed depth 105.40 mm, spacing 110.40 mm.
    assert (*cracks.heights, cracks.spacing) == pytest.approx((294.6, 294.6, 110.4), rel=3e-3)


def test_a_polygon_with_a_hole():
    def ring(half, low, high):
        corners = [(-half, low), (half, low), (half, high), (-half, high)]
        return str([[f"{x} mm", f"{z} mm"] for x, z in corners])

    section = f'shape = "polygon"\noutline = {ring(100, 0, 300)}\nholes = [{ring(60, 40, 260)}]'
    beam = parse_sheet(f'id = "P"\n[section]\n{section}\n[concrete]\nmodulus = "25 GPa"').beam()
    assert beam.section.holds(0, 20, 10) and not beam.section.holds(0, 150, 10)


def test_a_line_pasted_from_a_word_processor():
    sheet = parse_sheet(SHEET.replace('width = "100 mm"', "width\u00a0= “120 mm”"))
    assert sheet.section.width == 120
