"""`predict` as a user meets it: solid first, stirrups, rows of a table, a table for a frame."""

import pandas as pd
import pytest

import torsionlab
from benchmarks.campaigns import sheet_texts, write_campaign
from tests.support import as_json, command
from torsionlab.example import bending_sheet, torsion_sheet

TABLE = """\
[specimens]
table = "beams.csv"
[specimens.each]
id = "{Beam}"
section = { shape = "rectangle", width = "254 mm", height = "381 mm" }
concrete = { compressive_strength = "{fc}" }
steel = { yield_force = "372.15 kN", yield_strength = "327.6 MPa" }
[specimens.each.stirrups]
width = "216 mm"
height = "343 mm"
yield_force = "325.12 N/mm"
yield_strength = "320 MPa"
"""


def written(folder, text):
    (folder / "B.toml").write_text(text, encoding="utf-8")
    return folder / "B.toml"


@pytest.fixture
def cracked(tmp_path):
    return written(tmp_path, torsion_sheet("B", False, 10, 150, slip=False))


@pytest.fixture
def bent(tmp_path):
    return written(tmp_path, bending_sheet("S", 0).replace("25 GPa", "30 GPa"))


@pytest.fixture(scope="module")
def fit(tmp_path_factory):
    return torsionlab.run(
        write_campaign(tmp_path_factory.mktemp("fit"), sheet_texts(4, 2, slip=True))
    )


def test_solid_stands_first_and_the_old_keys_stay_the_published_methods(cracked):
    found = as_json("predict", cracked, "--torque", "300 N*m")
    # Both computed independently of this program.
    assert (found["method"], found["stiffness"]) == ("knag", pytest.approx(3.8107e11, rel=1e-3))
    assert found["solid"]["stiffness"] == pytest.approx(3.33e11, rel=0.02)
    shown = command("predict", cracked, "--torque", "300 N*m").stdout
    assert ["solid", "knag"] in [line.split() for line in shown.splitlines()]
    kept = found["solid"]["stiffness_ratio"]
    assert f"keeps 0.80 of the uncracked stiffness, and the solid model {kept:.2f}." in shown
    assert "solid" not in as_json("predict", cracked, "--torque", "300 N*m", "--method", "knag")


def test_a_quick_method_is_set_against_solids_strength(cracked):
    quick, solid = (torsionlab.predict(cracked, "300 N*m", method=m) for m in ("stepped", "solid"))
    ratio = quick["failure_torque"] / solid["failure_torque"]
    assert ratio > 1.1 and any(f"is {ratio:.2f} times that by solid" in n for n in quick["notes"])


def test_a_note_that_holds_for_one_method_names_it(cracked):
    found = torsionlab.predict(cracked, "300 N*m")
    first = {each["method"]: each["first_crack_torque"] for each in (found, found["solid"])}
    shown = command("predict", cracked, "--torque", f"{sum(first.values()) / 2} N*mm").stdout
    assert f"({min(first, key=first.get)}) This torque is beyond the first inclined" in shown


def test_a_row_with_stirrups_gives_the_theories_and_the_whole_curve(tmp_path):
    (tmp_path / "campaign.toml").write_text(TABLE, encoding="utf-8")
    (tmp_path / "beams.csv").write_text("Beam,fc (MPa)\nB2,40\nB3,28.1\n", encoding="utf-8")
    found = as_json("predict", tmp_path / "B3", "--table", tmp_path / "curve.csv")
    reference = {"truss": 43.38e6, "ec2": 38.38e6, "aci": 36.72e6}  # Computed independently.
    assert found["theories"] == pytest.approx(reference, rel=0.005)
    assert max(point["torque"] for point in found["curve"]) == pytest.approx(43.38e6, rel=0.005)
    saved = pd.read_csv(tmp_path / "curve.csv")
    assert saved["Torque (kN·m)"].max() == pytest.approx(43.38, rel=0.005)
    assert any("modulus is assumed" in note for note in found["notes"])
    assert "above the peak" in command("predict", tmp_path / "B3", "--torque", "50 kN*m").stdout
    assert "B2, B3" in command("predict", tmp_path / "B4", status=1).stderr
    assert "FOLDER/ID" in command("predict", tmp_path, status=1).stderr


def test_a_sweep_of_the_moment_gives_both_stiffnesses_for_a_frame(bent, tmp_path):
    span = ["--from", "10 kN*m", "--to", "50 kN*m", "--steps", 2]
    found = as_json("predict", bent, "--sweep", "moment", *span, "--table", tmp_path / "f.csv")
    whole, cracked = found["solid"]["rows"]
    assert whole["stiffness_ratio"] == whole["bending_stiffness_ratio"] == 1
    # The independent state at 50 kN·m; the ratio follows from it as in test_eurocode.py.
    assert [cracked["crack_height"], cracked["crack_spacing"]] == pytest.approx(
        [294.6, 110.4], 1e-3
    )
    assert cracked["bending_stiffness_ratio"] == pytest.approx(0.3033, rel=0.003)
    assert any(note.startswith("The beam cracks at 13.36 kN·m") for note in found["notes"])
    cracks = '\n[cracks]\nheight = "294.6 mm"\nspacing = "110.4 mm"\n'
    alone = torsionlab.predict(written(tmp_path, bent.read_text("utf-8") + cracks), "1 N*m")
    assert cracked["stiffness_ratio"] == pytest.approx(alone["solid"]["stiffness_ratio"], rel=2e-3)
    saved = pd.read_csv(tmp_path / "f.csv")
    assert saved["Method"].tolist() == ["solid", "solid", "knag", "knag"]
    assert saved["Torsion: cracked / uncracked"][1] == pytest.approx(cracked["stiffness_ratio"])


def test_a_fit_gives_a_band_and_says_where_it_extrapolates(bent, fit):
    found = torsionlab.sweep(bent, "moment", start="30 kN*m", stop="50 kN*m", steps=2, fit=fit)
    for each in (found, found["solid"]):
        row = each["rows"][0]
        assert row["stiffness_ratio_low"] < row["stiffness_ratio"] < row["stiffness_ratio_high"] < 1
        assert any("extrapolates: this section (rectangle, 200 x 400" in n for n in each["notes"])


def test_a_beam_like_those_tested_is_no_extrapolation(cracked, fit):
    found = torsionlab.predict(cracked, "300 N*m", fit=fit)
    assert not any("extrapolates" in note for note in found["notes"] + found["solid"]["notes"])


def test_paper_b_gets_a_note_just_after_cracking(bent):
    early, late = (as_json("crack-width", bent, "--moment", f"{m} kN*m") for m in (14, 50))
    assert early["characteristic_width"] < early["ec2"]["characteristic_width"] / 2
    assert any("Just after cracking" in note for note in early["notes"])
    assert not any("EN 1992" in note for note in late["notes"])
