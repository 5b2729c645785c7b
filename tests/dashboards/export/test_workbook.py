import csv

import openpyxl
import pytest

from benchmarks.campaigns import sheet_texts, write_campaign
from dashboards.tables import readings
from dashboards.translations import Locale
from tests.support import as_json, command
from torsionlab.pipeline import Campaign


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    texts = sheet_texts(0, 4, bases=1)
    texts["C1"] += '\n[[correction]]\nchannel = "D1"\nstage = 3\nvalue = 5\nreason = "misread"\n'
    made = write_campaign(tmp_path_factory.mktemp("beams"), texts)
    command("run", made)
    command("export", made, "--format", "xlsx")
    return made


def tab(folder, name, book="tables"):
    sheet = openpyxl.load_workbook(folder / f"results/export/{book}.xlsx")[name]
    headings, *rows = sheet.iter_rows(min_row=3, values_only=True)
    return dict(zip(headings, map(list, zip(*rows, strict=True)), strict=True))


def journal(folder):
    with (folder / "C1.csv").open(encoding="utf-8", newline="") as file:
        return [float(row[2]) for row in list(csv.reader(file))[5:]]


def test_raw_readings_are_those_of_the_file_without_corrections(folder):
    assert tab(folder, "raw C1")["D1 [div]"] == journal(folder)


def test_a_long_file_is_thinned_and_says_so(folder, monkeypatch):
    monkeypatch.setattr(readings, "MOST_CELLS", 30)
    campaign = Campaign.at(folder)
    (table,) = readings.raw_tables(campaign.analysis().records[0], campaign.store, Locale())
    assert "One row in 3 of 11" in table.note
    assert [row[table.headings.index("D1 [div]")] for row in table.rows] == journal(folder)[::3]


def test_the_band_is_the_one_that_run_gives(folder):
    factor = as_json("report", folder)["tests"][-1]["twist"][0]["band_factor"]
    last = {heading: cells[-1] for heading, cells in tab(folder, "points").items()}
    ends = last["Band from (mrad/m)"], last["Band to (mrad/m)"]
    middle = last["Calibrated (mrad/m)"]
    assert factor > 1 and ends == pytest.approx((middle / factor, middle * factor))


def test_each_figure_has_its_numbers(folder):
    numbers = tab(folder, "curve-C2", "figures")
    assert {"B1", "95 % band"} <= set(numbers["Line"])
    assert max(numbers["Torque (N·m)"]) == pytest.approx(400, rel=0.01)  # the simulated top load
