"""Tables with one channel a row, and upright tables that look like them."""

import pytest

from tests.ingest.reader_support import columns_of, only_table, read_text, values_of

STEEL = {"P [N]": [0, 1, 2, 3], "y [mm]": [9, 8, 7, 6]}
BRASS = {"P [N]": [0, 2, 4, 6], "y [mm]": [5, 4, 3, 2]}


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("P (N),0,1,2,3\ny (mm),9,8,7,6\nP (N),0,2,4,6\ny (mm),5,4,3,2\n", ["A1:E2", "A3:E4"]),
        (
            "Steel,,,,,,Brass\nP (N),0,1,2,3,,P (N),0,2,4,6\ny (mm),9,8,7,6,,y (mm),5,4,3,2\n",
            ["Steel (A2:E3)", "Brass (G2:K3)"],
        ),
        ("P,N,0,1,2,3,,P,N,0,2,4,6\ny,mm,9,8,7,6,,y,mm,5,4,3,2\n", ["A1:F2", "H1:M2"]),
        ("P (N),0,1,2,3,P (N),0,2,4,6\ny (mm),9,8,7,6,y (mm),5,4,3,2\n", ["A1:E2", "F1:J2"]),
        (
            "P (N),0,1,2,3,,,,,\ny (mm),9,8,7,6,P (N),0,2,4,6\n,,,,,y (mm),5,4,3,2\n",
            ["A1:E2", "F2:J3"],
        ),
    ],
)
def test_several_tables_each_of_which_its_range_selects(tmp_path, text, names):
    tables = read_text(tmp_path, text).tables
    assert [(table.name, values_of(table)) for table in tables] == [
        (names[0], STEEL),
        (names[1], BRASS),
    ]
    area = names[1].removeprefix("Brass ").strip("()")
    assert values_of(only_table(tmp_path, text, range=area)) == BRASS


@pytest.mark.parametrize("typo", ["2x", "n/a", "", "off"])
@pytest.mark.parametrize("row", range(3))
@pytest.mark.parametrize("column", [0, 2, 5])
def test_a_spoilt_cell_costs_tables_side_by_side_no_other_reading(tmp_path, typo, row, column):
    grid = [[10 * r + c for c in range(6)] for r in range(3)]
    cells = [[str(value) for value in values] for values in grid]
    whole = [",".join(line) for line in cells]
    grid[row][column], cells[row][column] = None, typo
    text = "".join(
        f"{name},{','.join(left)},,{name},{right}\n"
        for name, left, right in zip(["P (N)", "y (mm)", "z (mm)"], cells, whole, strict=True)
    )
    first, second = read_text(tmp_path, text).tables
    assert columns_of(first)[:-1] == grid
    assert values_of(second)["z [mm]"] == [20, 21, 22, 23, 24, 25]


def test_a_gauge_that_was_read_only_twice_stays_in_its_table(tmp_path):
    text = "z (mm),1,2,,,,,,,,\nP (N),0,1,2,3,,P (N),0,2,4,6\ny (mm),9,8,7,6,,y (mm),5,4,3,2\n"
    tables = read_text(tmp_path, text).tables
    assert list(map(values_of, tables)) == [{"z [mm]": [1, 2, None, None]} | STEEL, BRASS]


def test_a_first_row_may_count_the_readings(tmp_path):
    table = only_table(tmp_path, ",1,2,3,4\nP (N),0,1,2,3\ny (mm),9,8,7,6\n")
    assert values_of(table) == {"col0": [1, 2, 3, 4]} | STEEL


def test_two_gauges_of_one_name_stay_in_one_table(tmp_path):
    table = only_table(tmp_path, "y (mm),9,8,7,6\nP (N),0,1,2,3\ny (mm),5,4,3,2\n")
    assert columns_of(table)[:-1] == [[9, 8, 7, 6], [0, 1, 2, 3], [5, 4, 3, 2]]


def test_rows_that_begin_with_a_phase_are_readings(tmp_path):
    text = "load,0,1,2,3\nhold,1,2,3,4\nunload,2,3,4,5\n\nload,3,4,5,6\nhold,4,5,6,7\n"
    assert values_of(only_table(tmp_path, text))["col1"] == [0, 1, 2, 3, 4]


def test_a_reading_between_notes_is_no_channel(tmp_path):
    head = "Load,D1,D2,D3,D4,D5\n0,1,2,3,4,5\n1,2,3,4,5,6\n"
    table = only_table(tmp_path, f"{head}crack\nhold at 2 kN,3,4,5,6,7\ncrack\n3,4,5,6,7,8\n")
    assert values_of(table)["D1"] == [1, 2, 3, 4]
