"""Which cells are readings, in layouts that once gave wrong ones. Each file is typed here."""

import datetime as dt

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ingest.channels.selection import find
from ingest.formats.text import file
from ingest.reading import read_file
from labdata.errors import InputError
from tests.ingest.reader_support import bar_test, only_table, read_text, values_of

ROWS = "1,0,10\n2,2,11\n3,4,12\n4,6,13\n5,8,14\n"
VALUES = {"Stage": [1, 2, 3, 4, 5], "Load [kN]": [0, 2, 4, 6, 8], "D1 [mm]": [10, 11, 12, 13, 14]}


@pytest.mark.parametrize(
    "text",
    [
        "Stage,Load,D1,Span,900\n,kN,mm,Arm,500\n" + ROWS,
        "Stage,Load,D1,Span =,900,mm\n,kN,mm\n" + ROWS,
        "Stage,Load,D1\n,kN,mm,Arm,500,mm\n" + ROWS,
        "Stage,Load,D1,,Span,900,Arm,500\n,kN,mm,,b,100,h,200\n" + ROWS,
        "Stage,Load (kN),D1 (mm),Span,900\n1,0,10,Arm,500\n2,2,11,b,100\n" + ROWS[14:],
        "Span,900,Stage,Load,D1\nArm,500,,kN,mm\n" + "".join(f",,{r}\n" for r in ROWS.split()),
        "Title,beam\nStage,Load,D1\nRange,5000,5000\nOffset,0,0\n,kN,mm\n" + ROWS,
    ],
)
def test_numbers_in_and_beside_a_header(tmp_path, text):
    assert values_of(only_table(tmp_path, text)) == VALUES


@pytest.mark.parametrize(
    "row",
    ["Range,50,10", "Offset,0,0", "Kalibrierfaktor,1,1", "k,210,205", ",500,500", "100,100,100"],
)
def test_a_property_under_the_header_is_no_reading(tmp_path, row):
    table = only_table(tmp_path, f"Stage,Load (kN),D1 (mm)\n{row}\n{ROWS}")
    assert values_of(table) == VALUES and "line 2" in table.warnings[0]


@pytest.mark.parametrize("row", ["zero,0,0", "initial,0,500", ",0,9", "a,-20,0", "1,1,1"])
def test_a_first_reading_with_an_odd_stage_stays(tmp_path, row):
    assert len(values_of(only_table(tmp_path, f"Stage,Load,D1\n{row}\n{ROWS}"))["D1"]) == 6


def test_a_logger_that_labels_each_row_of_its_header(tmp_path):
    text = "ID,DCS\nName,Load,D1\nCH No,CH1,CH2\nRange,5000,5000\nOffset,0,0\nUnit,kN,mm\n" + ROWS
    table = only_table(tmp_path, text)
    assert values_of(table) == dict(zip(["col0", *list(VALUES)[1:]], VALUES.values(), strict=True))
    assert [find(table, name, "") for name in ("Unit", "kN", "mm")] == [0, 1, 2]


def test_a_sheet_may_keep_the_names_of_a_header_that_was_lost(tmp_path):
    table = only_table(tmp_path, "Stage,Load,D1,Span,900\n,kN,mm,Arm,500\n" + ROWS)
    assert [find(table, f"col{number}", "") for number in range(3)] == [0, 1, 2]
    with pytest.raises(InputError, match="no column"):
        find(only_table(tmp_path, "Stage,Load,D1\n" + ROWS), "col1", "")


@pytest.mark.parametrize(
    "second",
    [
        "\nData,,Time:,12.6,s\nStage,D2,4417\n,mm,mm\n6,7,8\n",
        "Stage,D1,Load\n6,15,10\n",
        "Nr,Weg,Kraft\n6,15,10\n7,16,12\n",
        "\n0,15\n1,16\n2,17\n",
        "summary\n0,15\n1,16\n2,17\n",
    ],
)
def test_a_later_block_with_other_columns_is_not_appended(tmp_path, second):
    first, *others = read_text(tmp_path, "Stage,Load (kN),D1 (mm)\n" + ROWS + second).tables
    assert values_of(first) == VALUES and len(others) == 1


@pytest.mark.parametrize("between", ["\n", "# brass\n"])
def test_long_rows_without_names_are_channels(tmp_path, between):
    one, two = "0,1,2,3,4,3,2\n5,6,7,8,9,8,7\n", "0,2,4,6,8,10\n1,2,3,4,5,6\n"
    first, second = read_text(tmp_path, one + between + two).tables
    assert values_of(first) == {"row 1": [0, 1, 2, 3, 4, 3, 2], "row 2": [5, 6, 7, 8, 9, 8, 7]}
    assert values_of(second)["row 2"] == [1, 2, 3, 4, 5, 6]
    assert "transpose = false" in first.warnings[0]
    upright = only_table(tmp_path, one, transpose=False)
    assert len(upright.columns) == 7 and not upright.warnings


def test_long_rows_that_follow_no_course_are_stages_until_told(tmp_path):
    assert "transpose = true" in only_table(tmp_path, "1,9,2,8,3,7\n2,8,3,7,4,6\n").warnings[0]


@settings(max_examples=30, derandomize=True, deadline=None)
@given(st.lists(st.tuples(*[st.integers(-99, 99)] * 4), min_size=1, max_size=6), st.booleans())
def test_the_hint_transposes_any_table(tmp_path_factory, rows, named):
    names = [f"D{number}" if named else f"row {number}" for number in range(1, len(rows) + 1)]
    lines = (f"{n};" * named + ";".join(map(str, r)) for n, r in zip(names, rows, strict=True))
    table = only_table(tmp_path_factory.mktemp("t"), "\n".join(lines) + "\n", transpose=True)
    assert values_of(table) == dict(zip(names, map(list, rows), strict=True))


@pytest.mark.parametrize("header", ["Angle (rad)", "Angle"])
def test_decimals_that_became_dates_are_the_faults(tmp_path, header):
    book = openpyxl.Workbook()
    book.active.append(["Torque (N*m)", header])
    for row in enumerate([0, *(dt.date(2026, month, 1) for month in (2, 4, 6)), 6]):
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    (table,) = read_file(tmp_path / "a.xlsx").tables
    assert [fault.place for fault in table.faults] == ["Sheet!B3", "Sheet!B4", "Sheet!B5"]
    with pytest.raises(InputError, match=r"Sheet!B3.*turned into a date"):
        bar_test(tmp_path, 'files = ["a.xlsx"]')


@pytest.mark.parametrize("cell", ["01.фев", "Jan-25", "46054"])
def test_such_a_date_saved_as_text_or_shown_as_a_number(tmp_path, cell):
    table = only_table(tmp_path, f"Load;D1 (mm)\n0;0,5\n1;{cell}\n2;3\n")
    assert f'line 3: "{cell}" looks like a decimal' in table.warnings[0]


@pytest.mark.parametrize("sign", "*#&~^!@$=_:/\\¦§")
def test_any_separator_is_found(tmp_path, sign):
    text = "Stage,Load (kN),D1 (mm)\n" + ROWS.replace("\n", ".0\n")
    assert values_of(only_table(tmp_path, text.replace(",", sign))) == VALUES


@pytest.mark.parametrize("sign", "x¦\x1f")
def test_a_long_file_with_a_named_separator(tmp_path, monkeypatch, sign):
    monkeypatch.setattr(file, "HEAD", 512)
    monkeypatch.setattr(file, "SEARCHED_WHOLE", 0)
    table = only_table(tmp_path, f"1{sign}2.5\n" * 900, separator=sign)
    assert values_of(table) == {"col0": [1] * 900, "col1": [2.5] * 900}


@pytest.mark.parametrize("sign", "*,;")
def test_a_time_stamp_before_the_first_field(tmp_path, sign):
    text = "10:00:01 0.11*2\n10:00:02 0.22*3\n".replace("*", sign)
    assert list(values_of(only_table(tmp_path, text)).values()) == [
        [36001, 36002],
        [0.11, 0.22],
        [2, 3],
    ]


def test_a_quoted_note_full_of_figures_is_one_cell(tmp_path):
    text = "Load (kN),Note\n" + "".join(f'{load},"26 °C, 91 µm, 5 kN"\n' for load in range(4))
    assert values_of(only_table(tmp_path, text))["Note"] == ["26 °C, 91 µm, 5 kN"] * 4


def test_degrees_and_minutes(tmp_path):
    text = "a;Angle\n0;0\n1;1°30'\n2;-0° 15′\n3;2°00'36\"\n4;3°\n5;3°07,5'\n6;4°00'36\"\n7;1°75'\n"
    table = only_table(tmp_path, text)
    assert values_of(table)["Angle [°]"][:7] == pytest.approx([0, 1.5, -0.25, 2.01, 3, 3.125, 4.01])
    assert [fault.text for fault in table.faults] == ["1°75'"]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Angle", ["0'", "30'", "1°15'", "-15'"]),
        ("Angle (deg:min)", ["0:00", "0:30", "1:15", "-0:15"]),
        ("Angle (°);Angle (')", ["0;0", "0;30", "1;15", "-0;15"]),
        ("Deg;Min", ["0;0", ";30", "1;15", "0;-15"]),
    ],
)
def test_other_ways_to_write_minutes(tmp_path, header, cells):
    rows = "".join(f"{load};{cell}\n" for load, cell in enumerate(cells))
    table = only_table(tmp_path, f"T (Nm);{header}\n{rows}")
    assert table.columns[1].unit == "°"
    assert list(values_of(table).values())[1] == [0, 0.5, 1.25, -0.25]  # 60 minutes to a degree


def test_minutes_after_a_space_in_a_table_of_spaces(tmp_path):
    table = only_table(tmp_path, "T Angle\n0 0° 00'\n1 0° 30'\n2 1° 15'\n")
    assert values_of(table) == {"T": [0, 1, 2], "Angle [°]": [0, 0.5, 1.25]}


@pytest.mark.parametrize("header", ["Time (min)", "min"])
def test_minutes_of_time_are_not_added_to_an_angle(tmp_path, header):
    table = only_table(tmp_path, f"Angle (deg),{header}\n0,0\n1,5\n2,10\n")
    assert values_of(table)["Angle [deg]"] == [0, 1, 2]


def test_dates_of_several_years_shown_as_numbers_are_no_readings(tmp_path):
    # Excel makes 1 January 2025 of 1.25, and 1 January 1950 of 1.50.
    table = only_table(tmp_path, "Load;D1 (mm)\n0;0,5\n1;45658\n2;18264\n3;3\n")
    assert values_of(table)["D1 [mm]"] == [0.5, None, None, 3]
    table = only_table(tmp_path, "Load;Cycles\n0;1\n1;10\n2;45000\n")
    assert values_of(table)["Cycles"] == [1, 10, 45000]


@pytest.mark.parametrize(("line", "warned"), [("Tested by: technician", 0), ("D1 was reset", 1)])
def test_a_signature_under_the_table_needs_no_warning(tmp_path, line, warned):
    table = only_table(tmp_path, f"Stage,Load (kN),D1 (mm)\n{ROWS}\n{line}\n")
    assert (values_of(table), len(table.warnings)) == (VALUES, warned)


def test_one_column_has_no_rows_to_transpose(tmp_path):
    with pytest.raises(InputError, match="no rows of numbers"):
        read_text(tmp_path, "1\n2\n3\n", transpose=True)


def test_a_quoted_note_does_not_choose_the_separator(tmp_path):
    note = "; ".join(map(str, range(20)))
    table = only_table(tmp_path, f'Load,D1,Note\n1,0.1,"cracks {note}"\n2,0.2,\n3,0.3,\n')
    assert values_of(table)["D1"] == [0.1, 0.2, 0.3]
