import math

import pandas as pd
import pytest

import torsionlab
from benchmarks.campaigns import sheet_texts, write_campaign
from tests.support import ROOT, as_json, command
from torsionlab.example import bending_sheet, torsion_sheet

TABLE = ROOT / "torsionlab/data/i-beam-displacements.csv"


def written(folder, text):
    (folder / "B.toml").write_text(text, encoding="utf-8")
    return folder / "B.toml"


# Independently computed reference values: Knag, Qx, Qz, slip and stiffness.
@pytest.mark.parametrize(
    ("i_section", "crack", "flags", "expected"),
    [
        (False, 100, [], [0.26942, 299.02, 61.672, 0.0027255, 4.2668e11]),
        (False, 150, [], [0.24572, 665.38, 117.22, 0.0068109, 3.8107e11]),
        (False, 150, ["--knag", 0.1], [0.1, 464.09, 79.143, 0.0044501, 4.1127e11]),
        (True, 110, [], [0.27586, 213.26, 31.607, 0.0018693, 5.2041e10]),
    ],
)
def test_predict(tmp_path, i_section, crack, flags, expected):
    sheet = written(tmp_path, torsion_sheet("B", i_section, 10, crack, slip=False))
    torque = "100 N*m" if i_section else "300 N*m"
    found = as_json(
        "predict", sheet, "--torque", torque, "--torsion-constant", "rectangles", *flags
    )
    bar = found["dowel_forces"][1]
    assert [found["knag"], bar["x"], bar["z"], found["slip"], found["stiffness"]] == pytest.approx(
        expected, rel=1e-3
    )
    assert found["reference_length"] == (None if flags else 10)


def test_all_methods_and_a_sweep(tmp_path):
    sheet = written(tmp_path, torsion_sheet("B", False, 10, 150, slip=False))
    assert (
        "Not applicable, two-tee"
        in command("predict", sheet, "--torque", "300 Nm", "--method", "all").stdout
    )
    flags = [
        "--sweep",
        "crack-height",
        "--from",
        "100 mm",
        "--to",
        "150 mm",
        "--steps",
        2,
        "--plot",
        tmp_path / "s.html",
    ]
    rows = as_json("predict", sheet, "--torque", "300 Nm", *flags)["rows"]
    assert [row["dowel_x"] for row in rows] == pytest.approx([299.02, 665.38], rel=1e-3)  # as above
    assert (tmp_path / "s.html").read_text("utf-8").count('class="plot"') == 5


def test_crack_width(tmp_path):
    sheet = written(tmp_path, bending_sheet("S", 0).replace("25 GPa", "30 GPa"))
    found = as_json("crack-width", sheet, "--moment", "50 kN*m", "--angle", "10 deg")
    keys = [
        "neutral_axis_angle",
        "compression_depth",
        "steel_strain",
        "cracking_moment",
        "crack_spacing",
        "mean_width",
    ]
    reference = [
        math.radians(42.06),
        138.36,
        0.0015741,
        9.782e6,
        85.37,
        0.12923,
    ]  # computed independently
    assert [found[key] for key in keys] == pytest.approx(reference, rel=3e-3)
    assert "capacity" in command("crack-width", sheet, "--moment", "500 kN*m", status=1).stderr


def test_predict_and_crack_width_use_a_stored_fit(tmp_path):
    folder = write_campaign(tmp_path, sheet_texts(4, 2, slip=True))
    written(folder, bending_sheet("S", 0))
    rows = "".join(f"60,{n},{0.1 + 0.01 * n:.2f}\n" for n in range(20))
    (folder / "S-widths.csv").write_text(f"Moment (kN*m),Crack,Width (mm)\n{rows}")
    fit = torsionlab.run(folder)
    found = torsionlab.predict(folder / "R1.toml", "300 N*m", fit=folder)
    assert found["knag"] == fit["knag"]["value"] and "simulated" in found["notes"][0]
    assert found["stiffness_low"] < found["stiffness"] < found["stiffness_high"]
    width = torsionlab.crack_width(folder / "B.toml", "60 kN*m", fit=folder)
    assert width["mean_width"] == pytest.approx(0.195)  # the mean of the one beam's widths
    assert width["variation"] == fit["crack_variation"]["from_widths"]["value"]
    with pytest.raises(torsionlab.InputError, match="its own method"):
        torsionlab.predict(folder / "R1.toml", "300 N*m", fit=folder, method="stepped")


def test_compare_on_the_published_table():
    found = as_json("compare", TABLE, "--measured", "lira", "--predicted", "method")
    # Worked out from the printed table, independently of this program.
    assert [found[key] for key in ("mean_ratio", "cov", "mean_error")] == pytest.approx(
        [1.0750, 0.0328, 0.0688], abs=5e-5
    )
    assert torsionlab.compare(pd.read_csv(TABLE), "lira", "method")["cov"] == pytest.approx(
        found["cov"]
    )


def test_compare_converts_units_groups_and_counts_what_it_skips(tmp_path):
    (tmp_path / "t.csv").write_text(
        "set,test (kN),theory (N)\na,1.1,1000\na,2.2,2000\nb,2.7,3000\nb,3.6,4000\nb,,5000\n"
    )
    found = as_json(
        "compare", tmp_path / "t.csv", "--measured", "test", "--predicted", "theory", "--by", "set"
    )
    assert [group["mean_ratio"] for group in found["groups"]] == pytest.approx([1.1, 0.9])
    assert "line 6" in found["warnings"][0]


def test_plan_needs_no_readings_and_ranks_additions(tmp_path):
    for name, text in sheet_texts(6, 0, i_section=True).items():
        (tmp_path / f"{name}.toml").write_text(text)
    found = as_json("plan", tmp_path, "--modulus-scatter", 0.06)
    best = found["additions"][0]
    assert not found["knag"]["identified"] and "slip gauge" in best["addition"]
    assert best["expected"]["knag"]["identified"]
    assert "A forecast, not a result" in command("plan", tmp_path).stdout
