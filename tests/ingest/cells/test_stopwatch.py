"""Times of two fields, which are hours and minutes unless their header says otherwise."""

import pytest

from ingest.formats.text import file
from tests.ingest.reader_support import columns_of, only_table

ROWS = "00:00;1\n00:30;2\n01:30;3\n"


@pytest.mark.parametrize(
    "header", ["Time (mm:ss);D1", "Time [min:sec];D1", "Время, мин:с;D1", "Time;D1\n[m:ss];mm"]
)
def test_a_header_of_minutes_and_seconds(tmp_path, header):
    table = only_table(tmp_path, f"{header}\n{ROWS}")
    assert (columns_of(table)[0], table.warnings) == ([0, 30, 90], [])


@pytest.mark.parametrize("name", ["Time", "Time (hh:mm)", "Time (hh:mm:ss)", "Beam: start"])
def test_any_other_header_means_hours_and_minutes(tmp_path, name):
    assert columns_of(only_table(tmp_path, f"{name};D1\n{ROWS}"))[0] == [0, 1800, 5400]


@pytest.mark.parametrize("later", ["00:10", "60:10", "1:00:10"])
def test_a_stopwatch_passes_the_hour(tmp_path, later):
    table = only_table(tmp_path, f"Time (mm:ss);D1\n59:30;1\n59:50;2\n{later};3\n")
    assert (columns_of(table)[0], table.warnings) == ([3570, 3590, 3610], [])


def test_minutes_that_a_spreadsheet_took_for_hours_get_a_warning(tmp_path):
    table = only_table(tmp_path, "Time (mm:ss);D1\n" + ROWS.replace(";", ":00;"))
    assert columns_of(table)[0] == [0, 1800, 5400]
    assert '"01:30:00" is read as hours' in table.warnings[0]


def test_minutes_and_seconds_in_a_file_that_streams(tmp_path, monkeypatch):
    for name, size in {"HEAD": 1024, "CHUNK": 2048, "SEARCHED_WHOLE": 0}.items():
        monkeypatch.setattr(file, name, size)
    rows = "".join(f"{second // 60:02}:{second % 60:02};1\n" for second in range(1200))
    table = only_table(tmp_path, "Time (mm:ss);D1\n" + rows)
    assert len(list(table.batches())) > 2
    assert columns_of(table)[0] == list(range(1200))
