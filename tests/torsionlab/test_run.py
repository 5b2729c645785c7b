import json
import subprocess
import sys

import pytest

from benchmarks.campaigns import sheet_texts, write_campaign
from tests.support import ROOT, as_json, command, edit, snapshot
from torsionlab.cli import main
from torsionlab.example import TRUTH, bending_sheet


def test_the_real_tube(reference_data, tmp_path):
    found = as_json("run", reference_data / "tube", "--out", tmp_path)
    (test,) = found["tests"]
    assert test["twist"][0]["stiffness"] == pytest.approx(1.9699e6, rel=0.01)  # the testers' value
    assert not test["warnings"] and found["knag"]["value"] is None
    said = " ".join(found["findings"])
    assert "shear modulus G" in said and "Knag" not in said


def test_the_independently_simulated_campaign(reference_data, tmp_path):
    found = as_json("run", reference_data / "campaign", "--out", tmp_path)
    for estimate, truth in (
        (found["knag"], 0.2),
        *((e, 0.35) for e in found["crack_variation"].values()),
    ):
        assert estimate["identified"] and estimate["low"] < truth < estimate["high"]
    assert not any(test["warnings"] for test in found["tests"])


def test_the_demo(tmp_path):
    found = as_json("demo", tmp_path / "demo")
    bearing = found["cross_check"]["bearing_factor"]
    assert bearing["low"] < TRUTH.coefficients.bearing_factor < bearing["high"]
    assert found["findings"][0].startswith("Simulated data") and len(found["ranking"]) == 6
    assert not any(test["warnings"] for test in found["tests"])
    assert {t["linear_limit"]["stage"] for t in found["tests"] if t["id"][0] == "I"} == {"11"}
    assert found["comparisons"][0]["count"] == 18
    assert json.loads((tmp_path / "demo/results/summary.json").read_text()) == found


def test_the_demo_keeps_out_of_a_users_folder(tmp_path):
    assert "not empty" in command("demo", write_campaign(tmp_path), status=1).stderr


@pytest.fixture
def campaign(tmp_path):
    return write_campaign(tmp_path / "beams", sheet_texts(3, 2, slip=True))


@pytest.mark.parametrize(
    ("file", "old", "new", "words"),
    [
        (
            "R1.toml",
            '"R1.csv"',
            '"R01.csv"',
            ["R1.toml", "readings.files", "not found", '"R1.csv"'],
        ),
        ("R1.toml", '"Load"', '"Laod"', ["R1.toml", "torque.channel", 'Did you mean "Load"']),
        ("R1.toml", '"500 mm"', '"500 N"', ["R1.toml", "torque.arm", "a length is needed"]),
        ("R1.toml", 'x = "25 mm"', 'x = "75 mm"', ["R1.toml", "bars[2]", "outside"]),
        ("R1.toml", '"120 mm"', '"220 mm"', ["R1.toml", "cracks.height", "does not fit"]),
        ("R1.csv", "0.240", "O.24O", ["R1.csv", "line 9", "Load", "O.24O"]),
    ],
)
def test_one_bad_test_gets_one_message_and_stops_nothing(campaign, file, old, new, words):
    command("ingest", campaign)
    before = snapshot(campaign / "results/store/tests")
    edit(campaign / file, old, new)
    result = command("run", campaign, "--json", status=1)
    (message,) = result.stderr.splitlines()
    assert all(word in message for word in words)
    assert [test["id"] for test in json.loads(result.stdout)["tests"]] == ["C1", "C2", "R2", "R3"]
    assert snapshot(campaign / "results/store/tests") == before


def test_the_steps_give_what_run_does_and_a_fit_repeats(campaign, tmp_path):
    whole = as_json("run", campaign, "--out", tmp_path / "whole", "--bootstrap", 200)
    assert "ingest" in command("fit", campaign, status=1).stderr
    command("ingest", campaign)
    command("fit", campaign, "--bootstrap", 200)
    assert as_json("report", campaign) == whole
    edit(campaign / "R1.toml", '"500 mm"', '"550 mm"')
    assert "has changed" in command("fit", campaign, status=1).stderr
    assert as_json("run", campaign)["knag"] != whole["knag"]
    again = as_json("fit", campaign, "--again", 1)
    assert (again["knag"], again["bootstrap"]) == (whole["knag"], whole["bootstrap"])


def test_flags_override_the_campaign_file(campaign):
    (campaign / "campaign.toml").write_text(
        '[coefficients]\nknag = 0.3\n[exclude]\nR1 = "cracked in the crane"'
    )
    assert as_json("run", campaign)["knag"]["verdict"] == "fixed"
    found = as_json("run", campaign, "--free", "knag=0.05:0.9", "--fix", "modulus-factor=1")
    assert found["settings"]["choices"]["knag"]["low"] == 0.05 and list(found["coefficients"]) == [
        "knag"
    ]
    assert "cracked in the crane" in (campaign / "results/report.html").read_text("utf-8")
    assert "bearing_factor" in as_json("run", campaign, "--method", "stepped")["coefficients"]
    assert 'Did you mean "R2"' in command("run", campaign, "--exclude", "r2=x", status=1).stderr


def test_a_removed_sheet_leaves_the_fit_but_not_the_store(campaign):
    command("ingest", campaign)
    (campaign / "R3.toml").unlink()
    assert (
        len(as_json("run", campaign)["tests"]) == 4 and len(as_json("list", campaign)["tests"]) == 5
    )


def test_a_sheet_saved_by_notepad_in_cp1251(campaign):
    expected = as_json("predict", campaign / "R1.toml", "--torque", "300 N*m")
    text = (
        (campaign / "R1.toml")
        .read_text()
        .replace(" mm", " мм")
        .replace("25 GPa", "25 ГПа")
        .replace("\n", "\r\n")
    )
    for encoding in ("cp1251", "utf-16", "utf-8-sig"):
        (campaign / "R1.toml").write_bytes(text.encode(encoding))
        assert as_json("predict", campaign / "R1.toml", "--torque", "0,3 кН·м") == expected


def test_a_new_sheet_ingests_its_file(campaign, tmp_path):
    command("new", tmp_path / "own/B.toml", "--from", campaign / "R1.csv")
    assert as_json("ingest", tmp_path / "own")["tests"][0]["status"] == "new"
    assert "exists already" in command("new", tmp_path / "own/B.toml", status=1).stderr


@pytest.mark.parametrize("name", main.commands)
def test_help_has_an_example(name):
    assert f"torsionlab {name}" in command(name, "--help").stdout.split("Example")[1]


def python(code, folder=ROOT):
    return subprocess.run([sys.executable, "-c", code], cwd=folder, capture_output=True, text=True)


def test_help_and_ingest_import_nothing_heavy(campaign):
    probe = (
        "import sys; from torsionlab.cli import main; main({}, standalone_mode=False); "
        "print(sorted({} & sys.modules.keys()))"
    )
    assert python(probe.format(["--help"], {"numpy", "pydantic", "rich"})).stdout.endswith("[]\n")
    assert python(
        probe.format(["ingest", str(campaign)], {"pandas", "scipy", "pint"})
    ).stdout.endswith("[]\n")


def test_a_users_own_model_py_is_named(tmp_path):
    (tmp_path / "model.py").write_text("")
    found = python(f"import sys; sys.path.insert(1, {str(ROOT)!r}); import torsionlab", tmp_path)
    assert "model.py shadows torsionlab's own package" in found.stderr


@pytest.mark.parametrize("header", ["№ ступени", "Ступень нагружения", "№ п/п", "Stage No."])
def test_stages_under_other_headers_and_with_letters(campaign, header):
    edit(campaign / "R1.csv", "Stage,", f"{header},")
    edit(campaign / "R1.csv", "\n3,", "\n2a,")
    command("ingest", campaign)
    shown = as_json("show", campaign, "R1")
    assert shown["stages"][:5] == ["0", "1", "2", "2a", "4"] and not shown["warnings"]


@pytest.mark.parametrize(
    "text",
    [
        "Moment (kN*m),Crack,Width (mm)\n50,1,0.10\n,2,0.14\n60,1,0.12\n,2,0.17\n",
        "M (kN*m),w1 (mm),w2 (mm),mean (mm)\n50,0.10,0.14,0.12\n60,0.12,0.17,0.145\n",
        "M, кН·м;№ трещины;acrc, мм\n50;1;0,10\n50;2;0,14\n60;1;0,12\n60;2;0,17\n",
        "M (kN*m),w1 (mm),h1 (mm),w2 (mm),h2 (mm)\n50,0.10,200,0.14,210\n60,0.12,220,0.17,230\n",
        "Load (kN),w1 (div),w2 (div)\n100,5,7\n120,6,8.5\n",
        "Crack,50 kN*m,60 kN*m\n1,5,6\n2,7,8.5\n",
        "M (kN*m),w1 (mm),w2 (mm)\n50,0.10,0.14\n60,0.12,0.17\n60,0.13,0.18\n20,0.08,0.09\n",
    ],
)
def test_journals_of_crack_widths(tmp_path, text):
    (tmp_path / "S.toml").write_text(bending_sheet("S", 0) + 'arm = "0.5 m"\nscale = "0.02 mm"')
    (tmp_path / "S-widths.csv").write_text(text, encoding="cp1251")
    command("ingest", tmp_path)
    shown = as_json("show", tmp_path, "S")
    moments, widths = zip(
        *sorted(zip(*map(shown["widths"].get, ("moment", "width")), strict=True)), strict=True
    )
    assert (moments, widths) == ((5e7, 5e7, 6e7, 6e7), (0.1, 0.14, 0.12, 0.17))
    assert any("4 widths are left out (line 4, 5)" in w for w in shown["warnings"]) == (
        "\n20," in text
    )
