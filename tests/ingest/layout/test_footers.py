"""Constants under a table, and last readings that look like them."""

import pytest

from ingest.tables import Fault
from tests.ingest.reader_support import columns_of, only_table

TWO = "Load (kN),D1\n0,10\n1,20\n2,30\n3,40\n"
THREE = "Load (kN),D1,D2\n0,10,5\n1,20,6\n2,30,7\n3,40,8\n"


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        (TWO + "L =,173\n", "1 line (line 6)"),
        (TWO + "Span:,900\n", "1 line (line 6)"),
        (TWO + "Arm 2 =,45\nL1 (mm),45\n", "2 lines (lines 6, 7)"),
        (THREE + "L =,173,mm\n", "1 line (line 6)"),
        (THREE + ",L =,173\n,b =,9\n", "2 lines (lines 6, 7)"),
    ],
)
def test_constants_are_left_out_and_named(tmp_path, text, lines):
    table = only_table(tmp_path, text)
    assert columns_of(table)[:2] == [[0, 1, 2, 3], [10, 20, 30, 40]]
    (warning,) = table.warnings
    assert (lines in warning, table.faults) == (True, [])


@pytest.mark.parametrize("label", ["failure", "hold at 4 kN", "4x"])
def test_last_readings_with_words_for_their_load_are_kept_however_far_they_jump(tmp_path, label):
    table = only_table(tmp_path, f"{TWO}{label},400\nunloaded,300\n")
    assert columns_of(table)[1] == [10, 20, 30, 40, 400, 300]
    assert table.faults == [Fault(0, "line 6", label), Fault(0, "line 7", "unloaded")]


@pytest.mark.parametrize(
    ("foot", "last"),
    [
        ("9,,\n", [9, None, None]),
        ("\n9,,\n", [9, None, None]),
        ("4,broken,90\n", [4, None, 90]),
        ("4,reset:,90\n", [4, None, 90]),
        (",broken,90\n", [None, None, 90]),
        (",,90\n", [None, None, 90]),
    ],
)
def test_a_last_reading_of_few_gauges_is_kept(tmp_path, foot, last):
    table = only_table(tmp_path, THREE + foot)
    assert ([values[-1] for values in columns_of(table)[:3]], table.warnings) == (last, [])


def test_a_row_with_a_time_is_a_reading(tmp_path):
    rows = "".join(f"10:0{minute},{minute},{minute}\n" for minute in range(4))
    table = only_table(tmp_path, f"Time,D1,D2\n{rows}10:04,reset:,90\n")
    assert columns_of(table)[2] == [0, 1, 2, 3, 90]


def test_a_constant_does_not_take_the_reading_above_it_along(tmp_path):
    table = only_table(tmp_path, f"{TWO}failure,400\nL =,173\n")
    assert columns_of(table)[1] == [10, 20, 30, 40, 400]
