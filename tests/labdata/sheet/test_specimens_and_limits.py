"""Stirrups, concrete by its strength, results alone, and the limits on a new sheet."""

import math
import re

import pytest

from ingest.campaign import ingest_campaign
from labdata.errors import InputError
from labdata.sheet import limits, parse_sheet, sheet_template
from labdata.store import Store
from tests.support import as_json, command

HEAD = 'id = "B"\nconcrete.class = "C20/25"\nsteel.yield_strength = "400 MPa"\n'
BEAM = HEAD + 'section = { shape = "rectangle", width = "200 mm", height = "400 mm" }\n'
HOOPS = '[stirrups]\ndiameter = "8 mm"\nspacing = "100 mm"\n'
PEAK = '[results]\npeak_torque = "20 kN*m"\n'


def polygon(corners, teeth=0):
    turns = [(100 + teeth * (n % 2), 2 * math.pi * n / corners) for n in range(corners)]
    points = [[f"{r * math.cos(a):.4f} mm", f"{120 + r * math.sin(a):.4f} mm"] for r, a in turns]
    return f'{HEAD}[section]\nshape = "polygon"\noutline = {points}\n'


def with_bars(count):
    bar = '{{ x = "{} mm", z = "{} mm", diameter = "1 mm" }}'
    bars = ", ".join(bar.format(2 * (n % 90) - 90, 9 + 2 * (n // 90)) for n in range(count))
    return BEAM.replace('"400 mm" }', f'"400 mm", bars = [{bars}] }}')


@pytest.mark.parametrize("name", ["C20/25", "с 20/25", "B25"])
def test_concrete_by_its_class(name):
    concrete = parse_sheet(BEAM.replace("C20/25", name)).concrete
    # EN 1992-1-1, table 3.1, for C20/25: fcm 28 MPa, Ecm 30 GPa, fctm 2.2 MPa.
    values = concrete.compressive_strength, concrete.modulus, concrete.tensile_strength
    assert values == pytest.approx((28, 30e3, 2.2), rel=0.005)
    assert "modulus" in concrete.assumed


def test_a_hoop_is_placed_by_its_cover():
    hoops = parse_sheet(BEAM + HOOPS + 'cover = "20 mm"').beam().stirrups
    # By hand: 200 - 2 × 20 - 8 wide; 50.27 mm² at 400 MPa every 100 mm.
    assert (hoops.width, hoops.height) == pytest.approx((152, 352))
    assert hoops.yield_force == pytest.approx(201.06, rel=1e-4)


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        (BEAM + HOOPS + 'width = "220 mm"\nheight = "300 mm"', "stirrups.width", "outside"),
        (BEAM + HOOPS + 'width = "150 mm"\nheight = "398 mm"', "stirrups.height", "outside"),
        (BEAM + HOOPS + 'cover = "12 cm"', "stirrups.cover", "no room"),
        (BEAM.replace("C20/25", "C25"), "concrete.class", "compressive_strength"),
        (BEAM + PEAK + 'cracking_torque = "9 MN*m"', "results.cracking_torque", "units"),
        (polygon(1001), "section.outline", "limit is 1000"),
        (polygon(152, teeth=10), "section.outline", "152 sharp corners"),
        (with_bars(1001), "section.bars", "limit is 1000"),
        (BEAM + "a = " + "[" * 5000 + "]" * 5000, "", "30 deep"),
        (BEAM + '"a".' * 5000 + "b = 1", "", "30 deep"),
    ],
    ids=lambda value: value[-20:],
)
def test_a_refusal_names_the_place_and_the_cause(text, place, words):
    with pytest.raises(InputError) as caught:
        parse_sheet(text)
    assert caught.value.place == place and words in caught.value.cause


def test_brackets_in_a_note_are_not_nesting():
    assert parse_sheet(f'notes = "{"[." * 100}"\n' + BEAM).notes == "[." * 100


def test_deep_settings_are_refused(tmp_path):
    (tmp_path / "B.toml").write_text(BEAM + PEAK, encoding="utf-8")
    (tmp_path / "campaign.toml").write_text("a = " + "{b=" * 5000, encoding="utf-8")
    assert "30 deep" in command("run", tmp_path, status=1).output


def test_a_stored_sheet_is_held_to_no_limit(tmp_path, monkeypatch):
    text, store = with_bars(1001) + PEAK, Store(tmp_path / "store")
    (tmp_path / "B.toml").write_text(text, encoding="utf-8")
    monkeypatch.setattr("ingest.campaign.entries._parsed", parse_sheet)  # which remembers nothing
    with monkeypatch.context() as earlier:
        earlier.setitem(limits.MOST, "section.bars", 2000)
        assert [outcome.status for outcome in ingest_campaign(tmp_path, store)] == ["new"]
    (tmp_path / "C.toml").write_text(text.replace('"B"', '"C"'), encoding="utf-8")
    assert [each.status for each in ingest_campaign(tmp_path, store)] == ["unchanged", "failed"]
    assert len(store.read(store.latest()[0]).sheet.section.bars) == 1001


def test_a_test_of_results_alone(tmp_path):
    (tmp_path / "B.toml").write_text(BEAM + PEAK, encoding="utf-8")
    (test,) = as_json("run", tmp_path)["tests"]
    assert test["landmarks"]["peak_torque"] == 20e6 and not test["warnings"]


def test_the_keys_that_the_template_offers_are_valid():
    template = sheet_template("B1", "B1.csv")
    sheet = parse_sheet(re.sub(r"(?m)^# (?=\[|\w+ = )", "", template))
    assert sheet.beam().stirrups and sheet.results.peak_torque and sheet.twist[0].clamp_distance


def test_labels_stay_as_they_were_typed():
    assert parse_sheet("series = 1.10\n" + BEAM).series == "1.10"
