"""Hand journals. Every expected value can be read off the text that the test writes."""

import itertools

import pytest

from ingest.tables import Fault
from tests.ingest.reader_support import columns_of, only_table, read_text, values_of

HEAD = "Stage,Load (kN),D1\n"
VALUES = {"Stage": [0, 1, 2], "Load [kN]": [0, 0.5, 1], "D1": [10, 20, 30]}
ROWS = ["0,0,10\n", "1,0.5,20\n", "2,1,30\n"]


@pytest.mark.parametrize("typo", ["28x3", "2O05", "1.2.3", "see note", "12:30", "O.5", "x", "l"])
@pytest.mark.parametrize(("width", "height"), [(1, 4), (2, 2), (2, 4), (3, 3), (12, 4)])
def test_a_mistyped_cell_anywhere_is_a_fault_in_a_row_that_is_kept(tmp_path, typo, width, height):
    names = ["Load (kN)", *(f"D{index}" for index in range(1, width))]
    for row, column in itertools.product(range(height), {0, width // 2, width - 1}):
        grid = [[100.5 * r + 7 * c for c in range(width)] for r in range(height)]
        cells = [[str(value) for value in values] for values in grid]
        grid[row][column], cells[row][column] = None, typo
        table = only_table(tmp_path, "".join(",".join(line) + "\n" for line in [names, *cells]))
        assert columns_of(table)[:-1] == [list(values) for values in zip(*grid, strict=True)]
        assert table.faults == [Fault(column, f"line {row + 2}", typo)]
        assert table.warnings == []


@pytest.mark.parametrize("marker", ["", "-", "—", "n/a", "NaN", "inf", "#DIV/0!", "#ЗНАЧ!", "н/д"])
def test_a_no_reading_marker_is_null_and_no_fault(tmp_path, marker):
    table = only_table(tmp_path, f"{HEAD}0,{marker},10\n1,0.5,20\n")
    assert (values_of(table)["Load [kN]"], table.faults) == ([None, 0.5], [])


def test_the_users_own_markers(tmp_path):
    text = f"{HEAD}0,-9999.0,10\n1,0.5,off\n2,1,30\n"
    assert 'missing = ["-9999"]' in only_table(tmp_path, text).warnings[0]
    table = only_table(tmp_path, text, missing=("-9999", "OFF"))
    assert columns_of(table)[1:3] == [[None, 0.5, 1], [10, None, 30]]
    assert (table.faults, table.warnings) == ([], [])


@pytest.mark.parametrize("at", [1, 2, 3])
@pytest.mark.parametrize(
    "line",
    ["first crack", "Unloading,,", "Note:,crack seen,by AB", HEAD[:-1], "Mean,0.5,20", "Итого,1,6"],
)
def test_a_line_that_is_no_reading_is_left_out_and_named(tmp_path, at, line):
    table = only_table(tmp_path, "".join([HEAD, *ROWS[:at], line + "\n", *ROWS[at:]]))
    assert values_of(table) == VALUES
    (warning,) = table.warnings
    assert f"1 line (line {at + 2})" in warning


@pytest.mark.parametrize(
    "foot",
    [
        "\nArm,500\n",
        "Max,1,30\n",
        "\n\n100,200,3000\n",
        "\nStiffness,0.05,400\n",
        "Slope,2,3\n",
        "\n,,123.4\n",
        "12.03.2024,,\n",
    ],
)
def test_figures_under_the_table_are_not_readings(tmp_path, foot):
    table = only_table(tmp_path, HEAD + "".join(ROWS) + foot)
    assert values_of(table) == VALUES
    assert "Left out 1 line" in table.warnings[0]


@pytest.mark.parametrize("foot", [",10,160", "Yhteensä,10,160", ",2.50,40.0"])
def test_sums_and_means_are_known_by_their_arithmetic(tmp_path, foot):
    table = only_table(tmp_path, f"{HEAD}1,1,10\n2,2,30\n3,3,50\n4,4,70\n{foot}\n")
    assert values_of(table)["D1"] == [10, 30, 50, 70]
    assert "a total" in table.warnings[0]


def test_blank_lines_change_only_the_line_numbers(tmp_path):
    table = only_table(tmp_path, HEAD + "\n" + ROWS[0] + ",,\n  \n" + ROWS[1] + "\n\n" + ROWS[2])
    assert (values_of(table), columns_of(table)[-1], table.warnings) == (VALUES, [3, 6, 9], [])


LAYOUTS = {
    "one row": ("a,b\n1,2\n", {"a": [1], "b": [2]}),
    "empty column": ("a,b,c\n1,,2\n", {"a": [1], "b": [None], "c": [2]}),
    "spacer": ("a,,b,c\n1,,2,3\n4,,5,6\n", {"a": [1, 4], "b": [2, 5], "c": [3, 6]}),
    "settings": ("Beam,R1\nArm,500,mm\n" + HEAD + "".join(ROWS), VALUES),
    "no header": ("Rate,10\n\n1,2.5\n3,4.5\n5,6.5\n", {"col0": [1, 3, 5], "col1": [2.5, 4.5, 6.5]}),
    "numbered gauges": (
        "Stage,Load,1,2\n0,0,10,20\n1,1,11,21\n",
        {"Stage": [0, 1], "Load": [0, 1], "1": [10, 11], "2": [20, 21]},
    ),
    "numbered under a group": (
        'Load,"Dial, mm",\n,1,2\n0,10,20\n1,11,21\n',
        {"Load": [0, 1], "Dial 1 [mm]": [10, 11], "Dial 2 [mm]": [20, 21]},
    ),
    "three header rows": (
        "Stage,Load,Dials,\n,kN,D1,D2\n,,mm,mm\n0,0,10,20\n1,1,11,21\n",
        {"Stage": [0, 1], "Load [kN]": [0, 1], "D1 [mm]": [10, 11], "D2 [mm]": [20, 21]},
    ),
    "names like units": ("Beam R1,,\nt,F,s\n1,2,3\n", {"t": [1], "F": [2], "s": [3]}),
    "labels": (
        "Specimen,Series,test\nA,x,1.5\nB,x,2.5\n",
        {"Specimen": ["A", "B"], "Series": ["x", "x"], "test": [1.5, 2.5]},
    ),
    "crack labels": (
        "Crack,Width (mm)\n1,0.1\n2,0.2\n2a,0.3\n",
        {"Crack": ["1", "2", "2a"], "Width [mm]": [0.1, 0.2, 0.3]},
    ),
    "notes": (
        'a,Notes\n1\n2,"first,\ninclined"\n3,"\n4,"\n5,5" long\n',
        {"a": [1, 2, 3, 4, 5], "Notes": [None, "first, inclined", '"', '"', '5" long']},
    ),
    "peaks": (
        "Peak,a,b\nmax,1,2\nmin,3,4\nmax,5,6\n",
        {"Peak": ["max", "min", "max"], "a": [1, 3, 5], "b": [2, 4, 6]},
    ),
    "units in cells": (
        "n,Load,Error\n1,1.5 kN,5%\n2,2.5 kN,6%\n",
        {"n": [1, 2], "Load [kN]": [1.5, 2.5], "Error [%]": [5, 6]},
    ),
    "gauges taken off": (
        "Load,D1\n0,1\n1,2\n2,3\n3.5\n",
        {"Load": [0, 1, 2, 3.5], "D1": [1, 2, 3, None]},
    ),
    "transposed": ("Stage,,0,1,2\nLoad,kN,0,0.5,1\nD1,,10,20,30\n", VALUES),
    "aligned by spaces": (
        "Stage  Load (kN)  D1\n  0  0  10\n  1  0.5  20\n  2  1  30\n",
        VALUES,
    ),
    "a setting beside the header": (
        "a,b,Arm:,500\n1,2,,\n3,4,,\n",
        {"a": [1, 3], "b": [2, 4]},
    ),
    "two settings a line": (
        "b,100,h,200\nArm,500,Base,300\nE,25,fc,30\n\n" + HEAD + "".join(ROWS),
        VALUES,
    ),
    "printed with names": (
        "Load:1.5kg,Dial:2\nLoad:2.5kg,Dial:3\n",
        {"Load [kg]": [1.5, 2.5], "Dial": [2, 3]},
    ),
    "printed with spaces": ("Reading: 1.5 kg\nReading: 2.5 kg\n", {"Reading [kg]": [1.5, 2.5]}),
    "serial monitor": (
        "10:00:00.500 -> 1.5,2\n10:00:01.500 -> 2.5,3\n",
        {"col0": [36000.5, 36001.5], "col1": [1.5, 2.5], "col2": [2, 3]},
    ),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_layouts(tmp_path, name):
    text, expected = LAYOUTS[name]
    table = only_table(tmp_path, text)
    assert (values_of(table), table.faults, table.warnings) == (expected, [], [])


def test_a_mistyped_first_row_beside_labels_is_not_a_header(tmp_path):
    table = only_table(tmp_path, "Specimen,Width\nA,see note\nB,2\nC,3\n")
    assert values_of(table) == {"Specimen": ["A", "B", "C"], "Width": [None, 2, 3]}


@pytest.mark.parametrize("line", [",,0.01", "Division,,0.01"])
def test_the_worth_of_a_division_is_not_the_zero_reading(tmp_path, line):
    table = only_table(tmp_path, f"{HEAD}{line}\n" + "".join(ROWS))
    assert values_of(table) == VALUES
    assert "line 2" in table.warnings[0]


def test_a_gauge_that_breaks_stays_a_number_column(tmp_path):
    table = only_table(tmp_path, "Load,D1\n0,1\n1,2\n2,broken\n3,broken\n4,broken\n")
    assert (values_of(table)["D1"], len(table.faults)) == ([1, 2, None, None, None], 3)


@pytest.mark.parametrize("foot", ["\nFailure load,12.5\n", "Mean,1,2,3\n"])
def test_a_foot_under_a_column_of_labels(tmp_path, foot):
    table = only_table(tmp_path, "Stage,Load,D1,D2\nI,0,1,2\nII,1,2,3\nIII,2,3,4\n" + foot)
    assert values_of(table)["Load"] == [0, 1, 2]
    assert "Left out 1 line" in table.warnings[0]


def test_a_mistyped_last_row_is_kept_even_after_a_blank_line(tmp_path):
    table = only_table(tmp_path, HEAD + "".join(ROWS) + "\nsee note,1.5,40\n")
    assert values_of(table)["D1"] == [10, 20, 30, 40]
    assert table.faults == [Fault(0, "line 6", "see note")]


@pytest.mark.parametrize("foot", ["Gauges off,,\n2,,\n3,,\n", "Gauges off\n2\n3\n"])
def test_the_load_goes_on_under_a_note_after_the_gauges_are_taken_off(tmp_path, foot):
    table = only_table(tmp_path, "Load,D1,D2\n0,1,2\n1,2,3\n" + foot)
    assert values_of(table)["Load"] == [0, 1, 2, 3]
    assert "line 4" in table.warnings[0]


@pytest.mark.parametrize("foot", ["\nb,h,L\n100,200,3000\n", "\nPrism strength,,\n85,,\n"])
def test_a_small_table_below_is_not_joined_to_the_readings(tmp_path, foot):
    journal, _ = read_text(tmp_path, HEAD + "".join(ROWS) + foot).tables
    assert values_of(journal) == VALUES


def test_the_column_numbers_of_a_printed_form_are_not_a_reading(tmp_path):
    table = only_table(tmp_path, "a,b,c,d\n1,2,3,4\n0,0,5,6\n1,2,8,9\n")
    assert values_of(table)["c"] == [5, 8]
    assert "line 2" in table.warnings[0]


@pytest.mark.parametrize("line", ["1,20", "1,0,5,20,"])
def test_a_row_whose_cells_have_shifted_is_never_read(tmp_path, line):
    text = f"Stage,Load,D1,Notes\n0,0,10,\n{line}\n"
    table = only_table(tmp_path, text + "2,1,30,\n3,2,40,\n")
    assert values_of(table)["D1"] == [10, 30, 40]
    assert "(line 3): torn" in table.warnings[0]


def test_names_that_spaces_cannot_align_are_not_used(tmp_path):
    table = only_table(tmp_path, "Time Axial load Dial\n0 1.5 2\n1 2.5 3\n")
    assert list(values_of(table)) == ["col0", "col1", "col2"]
    assert "line 1" in table.warnings[0]


def test_readings_that_start_again_are_another_table_unless_a_range_joins_them(tmp_path):
    text = HEAD + "".join(ROWS) + "\n" + HEAD + "0,0,11\n1,0.5,21\n"
    first, second = read_text(tmp_path, text).tables
    assert (first.name, second.name) == ("A1:C4", "A6:C8")
    assert "start again" in second.warnings[0]
    assert values_of(only_table(tmp_path, text, range="A6:C8"))["D1"] == [11, 21]
    assert values_of(only_table(tmp_path, text, range="B1:C"))["D1"] == [10, 20, 30, 11, 21]


def test_a_renamed_column_is_never_joined_to_the_one_above(tmp_path):
    first, second = read_text(tmp_path, "Stage,D1\n0,1\n1,2\nStage,D2\n2,3\n3,4\n").tables
    assert (values_of(first)["D1"], values_of(second)["D2"]) == ([1, 2], [3, 4])
    assert "ends above line 4" in first.warnings[0]


def test_tables_side_by_side(tmp_path):
    text = "a,b,,,,\n1,2,,,c,d\n3,4,,,5,6\n7,8,,,9,10\n,,,,11,12\n"
    left, right = read_text(tmp_path, text).tables
    assert values_of(left) == {"a": [1, 3, 7], "b": [2, 4, 8]}
    assert values_of(right) == {"c": [5, 9, 11], "d": [6, 10, 12]}
