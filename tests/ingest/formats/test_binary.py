"""Workbooks and TDMS files, written here by other libraries than those that read them."""

import datetime as dt
import errno
import io
import zipfile

import numpy as np
import openpyxl
import pytest
import xlsxwriter
from nptdms import ChannelObject, TdmsChannel, TdmsWriter

from ingest import limits
from ingest.reading import read_file
from ingest.summary import summarise
from ingest.tables import Fault, Hints
from labdata.errors import InputError
from tests.ingest.reader_support import values_of


def workbook(folder, sheets, merges=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    for merge in merges:
        sheet.merge_cells(merge)
    book.save(folder / "book.XLSX")
    return folder / "book.XLSX"


def test_cells_of_every_type_off_the_corner_of_a_later_sheet(tmp_path):
    rows = [
        [],
        [None, "Time", "Load (kN)", "D1"],
        [None, dt.time(10, 0), 0.1, "12,5"],
        [None, dt.time(10, 1), "#DIV/0!", 13],
        [None, dt.time(10, 2), 0.3, dt.date(2024, 5, 1)],
    ]
    (table,) = read_file(workbook(tmp_path, {"Notes": [["Beam R1"]], "Data": rows})).tables
    assert values_of(table) == {
        "Time": [36000, 36060, 36120],
        "Load [kN]": [0.1, None, 0.3],
        "D1": [12.5, 13, None],
    }
    assert (table.name, table.faults) == ("Data", [Fault(2, "Data!D5", "2024-05-01")])


def test_merged_cells_reach_only_as_far_as_they_are_merged(tmp_path):
    rows = [["Load, kN", "Dials, mm"], [None, "D1", "D2", "Crack"], [5, 1, 2, 1], [None, 3, 4, 2]]
    path = workbook(tmp_path, {"Data": rows}, ["A1:A2", "B1:C1", "A3:A4"])
    expected = {"Load [kN]": [5, 5], "D1 [mm]": [1, 3], "D2 [mm]": [2, 4], "Crack": [1, 2]}
    assert values_of(read_file(path).tables[0]) == expected


def test_sheet_and_range_select(tmp_path):
    path = workbook(tmp_path, {"R1": [["a", "b"], [1, 2]], "R2": [["a", "b"], [3, 4], [5, 6]]})
    assert [table.name for table in read_file(path).tables] == ["R1", "R2"]
    for hints in (Hints(sheet="r2", range="B1:B2"), Hints(range="'R2'!$B$1:$B$2")):
        assert [values_of(table) for table in read_file(path, hints).tables] == [{"b": [4]}]
    with pytest.raises(InputError, match='Did you mean "R2"'):
        read_file(path, Hints(sheet="R22"))


def test_a_formula_without_a_result_is_reported(tmp_path):
    path = workbook(tmp_path, {"Data": [["a", "b"], [1, "=A2*2"]]})
    assert "without a stored result" in read_file(path).warnings[0]


def test_a_cell_in_the_far_corner_is_refused_before_the_sheet_is_loaded(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(tmp_path / "far.xlsx")
    with pytest.raises(InputError, match="Sheet!XFD1048576"):
        read_file(tmp_path / "far.xlsx")


def test_a_workbook_that_unpacks_past_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED", 1000)
    with pytest.raises(InputError, match="unpacks to more than"):
        read_file(workbook(tmp_path, {"Data": [[1]]}))


def test_a_workbook_cut_short(tmp_path):
    path = workbook(tmp_path, {"Data": [["a"], [1]]})
    path.write_bytes(path.read_bytes()[:2000])
    with pytest.raises(InputError, match="damaged"):
        read_file(path)


def test_xlsm_gives_stored_results_and_its_macros_are_passed_over(tmp_path):
    path = tmp_path / "book.xlsm"
    with xlsxwriter.Workbook(path) as book:
        book.add_vba_project(io.BytesIO(b"stands in for the macros"), is_stream=True)
        sheet = book.add_worksheet("R1")
        for line, row in enumerate([["Load (kN)", "D1"], [0.5, 10], [1.5]]):
            sheet.write_row(line, 0, row)
        sheet.write_formula("B3", "=ReadDial(1)", None, 12.5)
    with zipfile.ZipFile(path) as archive:
        assert b"macroEnabled" in archive.read("[Content_Types].xml")
    assert values_of(read_file(path).tables[0]) == {"Load [kN]": [0.5, 1.5], "D1": [10, 12.5]}
    assert summarise(path)["warnings"] == []


def test_ods(tmp_path):
    text = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    number = '<table:table-cell office:value-type="float" office:value="{}"/>'
    rows = [text.format("P, кН") + text.format("D1"), number.format(1.5) + number.format(20)]
    body = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    with zipfile.ZipFile(tmp_path / "book.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f'<table:table table:name="R1">{body}</table:table>')
    assert values_of(read_file(tmp_path / "book.ods").tables[0]) == {"P [кН]": [1.5], "D1": [20]}


@pytest.fixture
def recording(tmp_path):
    scale = {
        "NI_Number_Of_Scales": 1,
        "NI_Scale[0]_Scale_Type": "Linear",
        "NI_Scale[0]_Linear_Slope": 0.5,
        "NI_Scale[0]_Linear_Y_Intercept": 1.0,
    }
    stamps = np.array(["1970-01-02T00:00:00"], dtype="datetime64[us]")
    with TdmsWriter(tmp_path / "test.tdms") as writer:
        writer.write_segment(
            [
                ChannelObject("Rig", "Load", np.int16([2, 4]), scale | {"unit_string": "kN"}),
                ChannelObject("Rig", "Angle (deg)", np.array([0.5, np.nan])),
                ChannelObject("Rig", "Start", stamps),
                ChannelObject("Rig", "Note", ["zero"]),
            ]
        )
        writer.write_segment([ChannelObject("Rig", "Load", np.int16([6, 8]))])
    return tmp_path / "test.tdms"


def test_tdms_channels_are_scaled_and_may_differ_in_length(recording):
    assert values_of(read_file(recording).tables[0]) == {
        "Load [kN]": [2, 3, 4, 5],
        "Angle [deg]": [0.5, None, None, None],
        "Start": [86400, None, None, None],
        "Note": ["zero", None, None, None],
    }
    assert summarise(recording)["warnings"] == []


def test_a_damaged_count_of_scales_is_refused(tmp_path):
    channel = ChannelObject("Rig", "Load", np.ones(2), {"NI_Number_Of_Scales": 2_000_000_000})
    with TdmsWriter(tmp_path / "test.tdms") as writer:
        writer.write_segment([channel])
    with pytest.raises(InputError, match="Load: is damaged"):
        read_file(tmp_path / "test.tdms")


@pytest.mark.parametrize(
    ("code", "cause"), [(errno.EINVAL, "is a damaged"), (errno.EIO, "cannot be read")]
)
def test_a_failure_while_tdms_values_are_read_is_a_refusal(recording, monkeypatch, code, cause):
    # Whether a seek to a damaged offset fails depends on the file system.
    def fail(channel, index):
        raise OSError(code, "refused")

    (table,) = read_file(recording).tables
    monkeypatch.setattr(TdmsChannel, "__getitem__", fail)
    with pytest.raises(InputError, match=cause):
        values_of(table)


@pytest.mark.parametrize("lost", [1, 2, 20, 60])
def test_a_tdms_recording_that_is_cut_off_is_flagged(recording, lost, capfd):
    recording.write_bytes(recording.read_bytes()[:-lost])
    summary = summarise(recording)
    assert "cut off" in summary["warnings"][0]
    assert summary["tables"][0]["channels"][0]["first"] == 2
    assert capfd.readouterr().err == ""


def test_a_channel_marked_as_unscaled_without_a_scale_gets_a_warning(tmp_path):
    with TdmsWriter(tmp_path / "a.tdms") as writer:
        stated = {"NI_Scaling_Status": "unscaled"}
        writer.write_segment([ChannelObject("Rig", "Load", np.arange(3.0), stated)])
    assert "Load is marked as unscaled" in read_file(tmp_path / "a.tdms").warnings[0]
