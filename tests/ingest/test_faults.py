"""Files that were once misread. The right results are those of expected.json, beside them."""

import json

import pytest

from ingest.campaign.storing import read_test
from ingest.summary import summarise
from labdata.errors import InputError
from labdata.reduction import stiffness
from labdata.sheet import parse_sheet

READ = """note_beside_header.xlsx note_beside_merged_header.xlsx two_rows.csv stacked_rows.csv
bare_units.csv percent.xlsx turkish.csv chinese_gbk.csv reciprocal.tdms micro_unit.tdms
decimals_as_dates.xlsx kyowa_like.csv stars.txt time_stars.txt bar.mat log.csv.zip long_note.csv
second_block.dat"""


@pytest.fixture
def faults(reference_data):
    return reference_data / "faults"


def entry(faults, name):
    listed = json.loads((faults / "expected.json").read_text(encoding="utf-8"))
    return next(own for own in listed if own["file"] == name)


@pytest.mark.parametrize("name", READ.split())
def test_channels(faults, name):
    found = {own["name"]: own for own in summarise(faults / name)["tables"][0]["channels"]}
    for wanted in entry(faults, name)["channels"]:
        assert {key: found[wanted["name"]][key] for key in wanted} == pytest.approx(wanted)


@pytest.mark.parametrize(
    ("name", "shapes"),
    [
        ("note_beside_header.xlsx", [(6, 4)]),
        ("note_beside_merged_header.xlsx", [(6, 4)]),
        ("stacked_rows.csv", [(12, 2), (8, 2), (12, 2)]),
        ("long_note.csv", [(12, 4)]),
        ("second_block.dat", [(24, 5), (2, 5)]),
        ("cyr.tdms", [(5, 2)]),
    ],
)
def test_rows_and_columns(faults, name, shapes):
    tables = summarise(faults / name)["tables"]
    assert [(table["rows"], len(table["channels"])) for table in tables] == shapes


def test_names_and_warnings(faults):
    def names(file):
        return [own["name"] for own in summarise(faults / file)["tables"][0]["channels"]]

    assert names("turkish.csv") == ["Aşama", "Yük", "Açı"]
    assert names("cyr.tdms") == ["Сила", "Прог"]
    assert summarise(faults / "micro_unit.tdms")["warnings"] == []
    assert "transpose" in summarise(faults / "two_rows.csv")["warnings"][0]
    formulas = summarise(faults / "formula_zero.xlsx")
    assert formulas["tables"][0]["channels"][1]["count"] == 0
    assert "without a stored result" in formulas["warnings"][0]


@pytest.mark.parametrize(
    ("name", "cause"), [("form.xlsx", "one row for each stage"), ("far.ods", "S!ALM1048006")]
)
def test_refusals(faults, name, cause):
    with pytest.raises(InputError, match=cause):
        summarise(faults / name)


def record(folder, draft, old="", new=""):
    text = (folder / "test.toml").read_text(encoding="utf-8").replace(old, new)
    return read_test(parse_sheet(text, str(folder / "test.toml")), draft)


@pytest.mark.parametrize("name", ["two_rates/", "degrees_minutes/", "utc_join/"])
def test_stiffness(faults, tmp_path, name):
    found = record(faults / name, tmp_path, '"load.tdms"', '{path="load.tdms", time_offset="2 h"}')
    assert stiffness(found.curves, found.sheet.twist[0]) == pytest.approx(
        entry(faults, name)["stiffness"], rel=1e-4
    )


@pytest.mark.parametrize(
    ("name", "cause"), [("utc_join", "time_offset"), ("hidden_sheet", 'Did you mean "Twist"')]
)
def test_questions(faults, tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        record(faults / name, tmp_path)
