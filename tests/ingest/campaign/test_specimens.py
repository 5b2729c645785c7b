"""A campaign from a table: the same numbers as its sheets, and one message for each bad row."""

import csv
import shutil

import pytest
from hypothesis import given
from hypothesis import strategies as st

import torsionlab
from examples.workbook.simulate import BEAMS, tabs, write_workbook
from ingest.campaign import ingest_campaign, list_tests
from ingest.campaign.specimens import rows
from ingest.campaign.specimens.bars import BarGroupKeys, places
from labdata.store import Store
from tests.support import ROOT, as_json, command, edit
from torsionlab.example import torsion_sheet

SOME = ("C1", "B1", "B4")
QUICK = "[fit]\ncross_check = false\nbootstrap = 0\n"
PAPER = """
[specimens]
table = "beams.csv"
[specimens.each]
id = "{Beam}"
section = { shape = "rectangle", width = "{b}", height = "{h}" }
concrete = { compressive_strength = "{fc}" }
steel = { yield_force = "372 kN", yield_strength = "450 MPa" }
stirrups = { yield_force = "300 N/mm", width = "{x}", height = "360 mm" }
results = { peak_torque = "{Tu}" }
"""


def some_tabs():
    found = {name: rows for name, rows in tabs().items() if name in ("Specimens", *SOME)}
    found["Specimens"] = [
        row for n, row in enumerate(found["Specimens"]) if n < 3 or row[0] in SOME
    ]
    return found


def write_csv(path, rows):
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)


@pytest.fixture
def lab(tmp_path):
    (folder := tmp_path / "lab").mkdir()
    settings = (ROOT / "examples/workbook/campaign.toml").read_text(encoding="utf-8")
    (folder / "campaign.toml").write_text(QUICK + settings, encoding="utf-8")
    write_workbook(folder / "journal.xlsx", some_tabs())
    return folder


def paper(folder, *lines, header="Beam,b (mm),h (mm),fc (MPa),x (mm),Tu (kN*m)"):
    (folder / "campaign.toml").write_text(PAPER, encoding="utf-8")
    (folder / "beams.csv").write_text("\n".join([header, *lines]), encoding="utf-8")
    return folder


def stiffnesses(folder):
    tests = as_json("run", folder, "--fix", "knag=0.2")["tests"]
    return {test["id"]: [base["stiffness"] for base in test["twist"]] for test in tests}


def test_a_table_gives_the_numbers_of_its_sheets(lab, tmp_path):
    (sheets := tmp_path / "sheets").mkdir()
    (sheets / "campaign.toml").write_text(QUICK, encoding="utf-8")
    for name in SOME:
        text = torsion_sheet(name, False, *BEAMS[name], slip=False, bases=2)
        for unstated in ("compressive_", "tensile_", "peak_", "yield_"):  # not in the table
            text = text.replace(f"\n{unstated}", "\n# ")
        (sheets / f"{name}.toml").write_text(text, encoding="utf-8")
        write_csv(sheets / f"{name}.csv", tabs()[name])
    from_table, from_sheets = torsionlab.run(lab), torsionlab.run(sheets)
    for key in ("value", "low", "high"):
        assert from_table["knag"][key] == pytest.approx(from_sheets["knag"][key], rel=1e-9)
    assert [t["twist"] for t in from_table["tests"]] == [t["twist"] for t in from_sheets["tests"]]


def test_readings_in_files_of_their_own_equal_those_in_tabs(lab):
    expected = stiffnesses(lab)
    for name in SOME:
        write_csv(lab / f"beam {name}.csv", tabs()[name])
    edit(lab / "campaign.toml", '["journal.xlsx"], sheet = "{Beam}"', '["beam {Beam}.csv"]')
    assert stiffnesses(lab) == expected


def test_the_example_is_what_its_script_writes_and_holds_its_truth(tmp_path):
    folder = shutil.copytree(ROOT / "examples/workbook", tmp_path / "lab")
    assert torsionlab.inspect(folder / "journal.xlsx") == torsionlab.inspect(
        write_workbook(tmp_path / "journal.xlsx", tabs())
    )
    summary = as_json("run", folder)
    bearing = summary["cross_check"]["bearing_factor"]
    assert summary["simulated"] and bearing["low"] < 0.7 < bearing["high"]  # the script's


def test_the_independent_workbook_holds_its_knag(reference_data, tmp_path):
    """It was simulated apart from this product, with Knag 0.2."""
    folder = reference_data / "lab-workbook"
    knag = as_json("run", folder, "--out", tmp_path, "--no-cross-check")["knag"]
    assert knag["identified"] and knag["low"] < 0.2 < knag["high"]


def test_a_sheet_file_lays_its_keys_over_its_row(lab):
    before = stiffnesses(lab)
    (lab / "fix.toml").write_text('id = "B1"\n[torque]\narm = "1 m"\n', encoding="utf-8")
    assert stiffnesses(lab) == before | {"B1": pytest.approx([2 * k for k in before["B1"]])}
    bar = '{ x = "0 mm", z = "30 mm", diameter = "14 mm" }'
    (lab / "fix.toml").write_text(f'id = "B1"\nsection.bars = [{bar}]\n', encoding="utf-8")
    section = next(entry.sheet.section for entry in list_tests(lab) if entry.id == "B1")
    assert (section.width, [bar.diameter for bar in section.bars]) == (100, [14])


def test_every_command_takes_the_rows(lab):
    assert {test["status"] for test in as_json("ingest", lab)["tests"]} == {"new"}
    assert as_json("fit", lab)["knag"] == as_json("report", lab)["knag"]
    assert {test["id"] for test in as_json("list", lab)["tests"]} == set(SOME)
    assert as_json("show", lab, "B4")["torque"][-1] == pytest.approx(400e3)
    assert as_json("verify", lab)["ok"] and as_json("plan", lab)["knag"]
    command("export", lab, "--format", "csv")
    assert as_json("predict", lab / "B4", "--torque", "100 N*m", "--method", "knag")[
        "crack_height"
    ] == [150, 150]
    edit(lab / "campaign.toml", '"{Ec}"', '"{Ec}", compressive_strength = "28 MPa"')
    (lab / "B4.toml").write_text('id = "B4"\nsteel.yield_strength = "500 MPa"', encoding="utf-8")
    assert as_json("crack-width", lab / "B4.toml", "--moment", "5 kN*m")["mean_width"] > 0
    assert "Did you mean" in command("predict", lab / "B5", "--torque", "1 N*m", status=1).stderr


@pytest.mark.parametrize(
    ("line", "place", "cause"),
    [
        ("A1,250,400,28,210,30", "line 3", "is the id at line 2"),
        (",250,400,28,210,30", "line 3", "this row has no id"),
        ("A2,250,400,28,260,30", 'column "x"', "hoop"),
        ("A2,25O,400,28,210,30", 'column "b"', '"O" is not a unit'),
        ("A2,250,,28,210,30", 'column "h"', "the cell is empty"),
        ("A2,250,400,2800,210,30", 'column "fc"', "outside the possible range"),
    ],
)
def test_a_bad_row_gets_one_message_and_the_others_run(tmp_path, line, place, cause):
    folder = paper(tmp_path, "A1,250,400,28,210,37.5", line, "A3,250,400,30,210,38")
    outcomes = ingest_campaign(folder, Store(tmp_path / "store"))
    (error,) = [outcome.error for outcome in outcomes if outcome.error]
    assert all(part in error for part in ("beams.csv", "line 3", place, cause)), error
    assert [outcome.id for outcome in outcomes if outcome.status == "new"] == ["A1", "A3"]


def test_a_tab_that_is_not_there(lab):
    write_workbook(lab / "journal.xlsx", {k: v for k, v in some_tabs().items() if k != "B1"})
    summary = as_json("run", lab, status=1)
    ((name, message),) = [error.values() for error in summary["errors"]]
    assert name == "B1" and "A5" in message and 'there is no sheet "B1"' in message
    assert len(summary["tests"]) == 2


@pytest.mark.parametrize(
    ("header", "cause"),
    [
        ("Beam,b (mm),h (mm),fck (MPa),x (mm),Tu (kN*m)", 'no column "fc", which'),
        ("Beam,b,h (mm),fc (MPa),x (mm),Tu (kN*m)", 'column "b": has no unit'),
        ("Beam,b (mm),h (mm),fc (MPa),x (mm),Tu (kN*m)\n,,,,,×10⁻³", "has a power of ten"),
    ],
)
def test_a_fault_of_the_header_is_said_once(tmp_path, header, cause):
    folder = paper(tmp_path, "A1,250,400,28,210,37.5", "A2,250,400,28,210,38", header=header)
    assert command("ingest", folder, status=1).stderr.count(cause) == 1


def test_the_limit_on_rows(tmp_path):
    lines = (f"A{n},250,400,28,210,37.5" for n in range(rows.MOST_ROWS + 1))
    (entry,) = list_tests(paper(tmp_path, *lines))
    assert f"the limit is {rows.MOST_ROWS} specimens" in str(entry.error)


def test_bars_by_their_count():
    """By hand: 20 of cover, a stirrup of 8 and half a bar of 16 put the axes 36 from the faces."""
    sheet = {"section": {"width": "200 mm", "height": "0.4 m"}, "stirrups": {"diameter": "8 mm"}}
    group = BarGroupKeys(count=6, diameter="16 mm", cover="20 mm", along="around")
    assert set(places(group, sheet)) == {(x, z) for x in (-64, 64) for z in (36, 200, 364)}
    group = BarGroupKeys(count=3, diameter="16 mm", depth="350 mm", side="40 mm")
    assert places(group, sheet) == [(-60, 50), (0, 50), (60, 50)]


@given(st.integers(2, 6), st.integers(300, 900), st.sampled_from(["bottom", "both", "around"]))
def test_a_group_has_its_count_and_is_symmetric(pairs, width, along):
    group = BarGroupKeys(count=2 * pairs, diameter="10 mm", inset="30 mm", along=along)
    found = places(group, {"section": {"width": f"{width} mm", "height": "500 mm"}})
    points = {(round(x, 6) + 0, z) for x, z in found}
    assert len(points) == 2 * pairs and points == {(-x + 0, z) for x, z in points}
    assert max(x for x, _ in points) == width / 2 - 30
