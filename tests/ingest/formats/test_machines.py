"""Small files in the layouts of machines and loggers. The values can be read off the fixtures."""

from pathlib import Path

import pytest

from ingest.reading import read_file
from ingest.summary import summarise
from tests.ingest.reader_support import columns_of, values_of

FILES = Path(__file__).parents[2] / "fixtures" / "files"

CLEAN = {
    "instron.csv": {
        "Time [s]": [0, 0.1, 0.2],
        "Load [N]": [500.25, 999.5, 1250.5],
        "Tensile strain (Strain 1) [%]": [0.01, 0.02, 0.03],
    },
    "zwick.tra": {
        "Prüfzeit [s]": [0, 0.5, 1],
        "Standardkraft [N]": [1.5, 2.5, 3.5],
        "Dehnung [µm/m]": [10, 20, 30],
    },
    "campbell.dat": {
        "TIMESTAMP [TS]": [86400, 86400.5, 86401],
        "RECORD [RN]": [0, 1, 2],
        "Load_Max [kN]": [1.5, None, 3.5],
        "Load_Min [kN]": [1.25, 2.25, 3.25],
        "Temp_C [Deg C]": [20, 21, 22],
    },
    "catman.asc": {
        "Time  1 - default sample rate [s]": [0, 0.02, 0.04],
        "Load [kN]": [1.5, 2.5, 3.5],
    },
    "transposed.csv": {"P [Н]": [0, 5], "y [мм]": [9, 7.8]},
    "journal.xls": {"P [кН]": [0, 0.5, 1], "І1 [мм]": [1.25, 1.5, 1.75], "І2 [мм]": [2.5, 2.25, 2]},
}


@pytest.mark.parametrize("name", CLEAN)
def test_a_clean_file_is_read_without_a_warning(name):
    assert values_of(read_file(FILES / name).tables[-1]) == CLEAN[name]
    assert summarise(FILES / name)["warnings"] == []


def test_blocks_continue_their_series_past_a_summary_block():
    series, peaks = read_file(FILES / "mts.dat").tables
    assert values_of(series)["Kraft [kN]"] == [-1.5, -2.5, -3.5, -4.5]
    assert values_of(peaks) == {"Weg [mm]": [0.2, 0.1], "Kraft [kN]": [-1.5, -2.5]}
    assert any("header again" in warning for warning in series.warnings)


def test_specimens_side_by_side_keep_their_lengths_and_get_a_label_each():
    (table,) = read_file(FILES / "shimadzu.csv").tables
    assert [column.name for column in table.columns] == ["Time", "Force", "Time", "Force"]
    assert [column.label for column in table.columns[1::2]] == ["Beam 1 Force", "Beam 2 Force"]
    assert columns_of(table)[1:4:2] == [[1.5, 3.5, None], [2.5, 4.5, 6.5]]


def test_torn_serial_lines_are_left_out_and_counted():
    (table,) = read_file(FILES / "serial.log").tables
    assert values_of(table)["col0 [N]"] == [1.5, 2.5, 4.5, 5.5]
    assert values_of(table)["col4"] == [None, 7.5, 8.5, 9.5]
    assert "3 lines (lines 2, 7, 10): torn" in table.warnings[0]
    assert "1 line (line 6)" in table.warnings[1]


def test_lvm_segments_are_one_series_with_the_declared_decimal_mark():
    (table,) = read_file(FILES / "segments.lvm").tables
    values = values_of(table)
    assert values["Load [kN]"] == [1.25, 2.25, 3.25, 4.25]
    assert values["Strain (top) [µm/m]"] == [10, 20, 30, 40]
    assert values["Comment"] == ["start", None, None, None]
    assert columns_of(table)[-1] == [16, 17, 26, 27]


def test_stacked_tables_are_named_by_title_and_range():
    names = [table.name for table in read_file(FILES / "transposed.csv").tables]
    assert names == ["Сталь (A2:D3)", "Латунь (A5:C6)"]
