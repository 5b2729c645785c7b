"""What the findings say when a number could mislead. The readings are simulated."""

import pandas as pd
import pytest

import torsionlab
from benchmarks.campaigns import sheet_texts, write_campaign
from fitting.planning import Truth
from tests.support import as_json, command, edit
from torsionlab.example import bending_sheet


@pytest.fixture
def campaign(tmp_path):
    return write_campaign(tmp_path, sheet_texts(4, 2))


def said(summary, start):
    return [finding for finding in summary["findings"] if finding.startswith(start)]


def test_a_sound_campaign_has_one_caution(campaign):
    findings = as_json("run", campaign)["findings"]
    assert findings[0].startswith("Simulated") and findings[1].startswith("Knag")


def test_a_report_of_an_outdated_fit_says_so(campaign):
    command("run", campaign)
    assert as_json("report", campaign)["outdated"] == []
    edit(campaign / "R1.toml", '"500 mm"', '"510 mm"')
    (campaign / "C2.toml").unlink()
    assert said(as_json("report", campaign), "Changed, added or removed since this fit: C2, R1.")
    assert "since this fit" in command("export", campaign, "--format", "csv").stderr


def test_a_beam_with_a_wrong_lever_stands_apart(tmp_path):
    alike = Truth(modulus_scatter=0, crack_variation=0)
    campaign = write_campaign(tmp_path, sheet_texts(6, 3), alike)
    edit(campaign / "R2.toml", '"500 mm"', '"750 mm"')
    (finding,) = said(as_json("run", campaign), "Against theory")
    assert "R2 twists 0.6" in finding  # two thirds


def test_a_curve_that_bends_in_the_service_range(campaign):
    def stiffness(summary):
        (test,) = (test for test in summary["tests"] if test["id"] == "R1")
        return sum(base["stiffness"] for base in test["twist"])

    straight = stiffness(as_json("run", campaign))
    table = pd.read_csv(campaign / "R1.csv", skiprows=[0, 1, 2, 4])
    table = table.rename(columns={"Load": "Load (kN)"})
    dials = table.filter(like="D").columns
    beyond = table[dials] - table[dials].iloc[5]
    table.loc[6:, dials] += beyond.loc[6:]  # twice as soft above half the peak
    table.to_csv(campaign / "R1.csv", index=False)
    found = as_json("run", campaign)
    assert stiffness(found) == pytest.approx(straight, rel=0.03)
    assert not said(found, "The curve bends")
    edit(campaign / "R1.toml", "[torque]", "[torque]\nservice_fraction = 0.8")  # which still wins
    found = as_json("run", campaign)
    assert stiffness(found) < 0.85 * straight
    (finding,) = said(found, "The curve bends within the service range in: R1.")
    assert "R1 200 N·m" in finding  # half the peak


def test_beams_that_a_method_refuses(campaign):
    summary = as_json("run", campaign, "--method", "two-tee")
    (finding,) = said(summary, "Left out of the calibration: R1, R2, R3, R4.")
    assert "needs an I-section" in finding and "were left out" in summary["knag"]["reason"]
    assert "Cracked beams" not in said(summary, "Measured over predicted")[0]


def test_a_fit_from_tables_predicts_as_the_stored_one(campaign):
    def two_levels(sheet):
        return pd.read_csv(sheet.with_suffix(".csv"), skiprows=3, header=[0, 1])

    sheets = sorted(campaign.glob("*.toml"))
    fit = torsionlab.calibrate([(sheet, two_levels(sheet)) for sheet in sheets])
    torsionlab.run(campaign)
    from_tables, stored = (
        torsionlab.predict(sheets[-1], "300 N*m", fit=f) for f in (fit, campaign)
    )
    assert from_tables == stored and stored["stiffness_low"] < stored["stiffness"]
    with pytest.raises(torsionlab.InputError, match="list of pairs"):
        torsionlab.calibrate((sheets[0], two_levels(sheets[0])))


def test_widths_near_failure_do_not_set_the_spacing_factor(tmp_path):
    (tmp_path / "S.toml").write_text(bending_sheet("S", 0))
    service = "M (kN*m),w1 (mm),w2 (mm)\n50,0.10,0.14\n60,0.12,0.17\n"
    factors = []
    for more in ("", "99,1.5,2\n120,3,4\n"):  # theory's capacity is 100 kN·m
        (tmp_path / "S-widths.csv").write_text(service + more)
        factors.append(as_json("run", tmp_path)["coefficients"]["spacing_factor"]["value"])
    assert factors[0] == factors[1]


def test_compare_converts_stiffnesses_and_names_empty_groups(tmp_path):
    rows = "Series,m (kN*m2),p (N*mm2)\nA,400,4e11\n,420,4e11\nB,380,4e11\n"
    (tmp_path / "table.csv").write_text(rows)
    found = torsionlab.compare(tmp_path / "table.csv", "m", "p", by="Series")
    assert (found["mean_ratio"], found["cov"]) == pytest.approx((1, 0.05))
    assert '"Series" is empty in 1 of the rows' in found["warnings"][0]


def test_a_sweep_passes_on_its_methods_notes(campaign):
    found = as_json("predict", campaign / "R1.toml", "--torque", "9 kN*m", "--sweep", "spacing")
    assert any("beyond the first inclined crack" in note for note in found["notes"])


def test_a_damaged_fit_does_not_stop_the_list(campaign):
    command("run", campaign)
    (campaign / "results/store/fits/f0001/fit.parquet").write_bytes(b"spoilt")
    listed = command("list", campaign)
    assert "R1" in listed.stdout and "damaged" in listed.stderr


def test_a_width_is_mended_by_the_line_that_its_warning_offers(tmp_path):
    sheet = tmp_path / "S.toml"
    sheet.write_text(bending_sheet("S", 0))
    rows = "M (kN*m),w1 (mm),w2 (mm),w3 (mm)\n50,0.10,0.12,0.08\n60,0.12,1.4,0.1\n"
    (tmp_path / "S-widths.csv").write_text(rows)
    (warning,) = as_json("run", tmp_path)["tests"][0]["warnings"]
    without_w3 = '[[bending.correction]]\ncrack = "w3"\nexclude = true'
    sheet.write_text("\n".join([bending_sheet("S", 0), warning.split("\n", 1)[1], without_w3]))
    assert not as_json("run", tmp_path)["tests"][0]["warnings"]
    assert as_json("show", tmp_path, "S")["widths"]["width"] == [0.1, 0.12, 0.12, 0.14]
    assert "crack w2, 60.0 kN·m" in (tmp_path / "results/report.html").read_text(encoding="utf-8")
    edit(sheet, '[[bending.correction]]\ncrack = "w3"', "[[correction]]\nstage = 1")
    assert "widths take [[bending.correction]]" in command("run", tmp_path, status=1).stderr


def test_a_width_past_the_steels_yield_says_so(tmp_path):
    (tmp_path / "S.toml").write_text(bending_sheet("S", 0))
    # Three 16 mm bars at 500 MPa, on a lever of about 0.32 m, yield near 97 kN·m.
    notes = [torsionlab.crack_width(tmp_path / "S.toml", f"{m} kN*m")["notes"] for m in (80, 99)]
    assert [any("yielded" in note for note in each) for each in notes] == [False, True]


def test_coarse_dials_do_not_pass_for_a_bend(tmp_path):
    texts = {n: text.replace('"0.001 mm"', '"0.01 mm"') for n, text in sheet_texts(40, 20).items()}
    assert not said(
        as_json("run", write_campaign(tmp_path, texts), "--no-cross-check"), "The curve bends"
    )


def test_widths_left_out_of_a_table_in_memory_are_named(tmp_path):
    (tmp_path / "S.toml").write_text(bending_sheet("S", 0))
    table = {"M (kN*m)": [50, 60, 20], "w1 (mm)": [0.1, 0.12, 0.08], "w2 (mm)": [0.14, 0.17, 0.09]}
    (warning,) = torsionlab.calibrate([(tmp_path / "S.toml", table)])["tests"][0]["warnings"]
    assert "2 widths are left out (line 3)" in warning
