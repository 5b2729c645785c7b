"""Long text files, with the head and the chunks shrunk so that small files stream."""

import subprocess
import sys
from datetime import UTC, datetime

import pytest

from ingest.formats.text import file, streaming
from ingest.tables import Fault
from tests.ingest.reader_support import columns_of, only_table, values_of

COUNT = 1500
HEADER = ["Time,Load,D1", "s,N,mm"]
LOADS = [index + 0.25 for index in range(COUNT)]
LINES = [f"{index},{load},{-index}" for index, load in enumerate(LOADS)]


@pytest.fixture(autouse=True)
def small_chunks(monkeypatch):
    monkeypatch.setattr(file, "HEAD", 1024)
    monkeypatch.setattr(file, "CHUNK", 4096)
    monkeypatch.setattr(file, "SEARCHED_WHOLE", 0)
    monkeypatch.setattr(streaming, "_SMALLEST", 200)


def streamed(folder, lines, end="\n", codec="utf-8", **hints):
    table = only_table(folder, end.join(lines) + end, codec, **hints)
    assert isinstance(table, streaming.StreamedTable)
    return table


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("codec", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("signs", [",.", ";,", "\t,", " ."])
def test_every_row_comes_with_its_line_on_every_pass(tmp_path, end, codec, signs):
    lines = [line.translate(str.maketrans(",.", signs)) for line in HEADER + LINES]
    table = streamed(tmp_path, lines, end, codec)
    for _ in range(2):
        assert columns_of(table)[1::2] == [LOADS, list(range(3, COUNT + 3))]
        assert (table.faults, table.warnings) == ([], [])


@pytest.mark.parametrize("at", [*range(700, 712), COUNT - 1])
@pytest.mark.parametrize(
    ("inserted", "warning"),
    [
        ([""], None),
        ([",,"], None),
        (["12,0."], "1 line"),
        (["Note:,crack seen,by AB"], "1 line"),
        (["12,0.5,13,0.5,7"], "1 line"),
        (["", "Data Acquisition,,,,Time:,12.5,s", *HEADER], "1 line"),
        (["", "Load,D1,Time", "N,mm,s", "1,2,3", "4,5,6", "", *HEADER], "4 lines"),
    ],
)
def test_odd_lines_deep_in_the_file(tmp_path, at, inserted, warning):
    table = streamed(tmp_path, HEADER + LINES[:at] + inserted + LINES[at:])
    _, loads, _, lines = columns_of(table)
    assert loads == LOADS
    assert lines[at - 1 : at + 1] == [at + 2, at + 3 + len(inserted)]
    assert warning in table.warnings[0] if warning else table.warnings == []


def test_thousands_marks_that_first_appear_deep_in_the_file(tmp_path):
    lines = [f'{index},"{index + 0.25:,}",0' for index in range(3 * COUNT)]
    table = streamed(tmp_path, HEADER + lines)
    assert values_of(table)["Load [N]"] == [index + 0.25 for index in range(3 * COUNT)]


def test_a_typo_and_markers_deep_in_the_file(tmp_path):
    lines = [*LINES[:900], "900,9O0.25,inf", *LINES[901:1400], "1400,-9999,NaN", *LINES[1401:]]
    table = streamed(tmp_path, HEADER + lines, missing=("-9999",))
    _, loads, dials, _ = columns_of(table)
    assert [loads[900], dials[900], loads[1400], dials[1400]] == [None] * 4
    assert table.faults == [Fault(1, "line 903", "9O0.25")]


def test_decimal_commas_after_a_head_of_whole_numbers(tmp_path):
    lines = [f"{index}\t{index}" + ",5" * (index > 800) for index in range(COUNT)]
    table = streamed(tmp_path, ["a\tb", *lines])
    assert values_of(table)["b"] == [index + 0.5 * (index > 800) for index in range(COUNT)]


def test_notes_clock_times_and_a_total(tmp_path):
    lines = [
        f"{(1000 + index) // 60 % 24}:{(1000 + index) % 60:02},{index},"
        + "тріщина" * (index == 900)
        for index in range(COUNT)
    ]
    table = streamed(tmp_path, ["Time,Load,Notes", *lines, ",1124250,Total"], codec="cp1251")
    values = values_of(table)
    assert values["Time"] == [60 * (1000 + index) for index in range(COUNT)]
    assert values["Notes"][899:902] == [None, "тріщина", None]
    assert "a total" in table.warnings[0]


@pytest.mark.parametrize(
    "form",
    [
        "%Y-%m-%d %H:%M:%S.5",
        "%d.%m.%Y %H:%M:%S,5",
        "%m/%d/%Y %H:%M:%S.5",
        "%d/%m/%Y %H:%M:%S.5",
        "%H:%M:%S.5",
    ],
)
def test_time_stamps_over_several_days(tmp_path, form):
    seconds = [300 * index for index in range(COUNT)]
    lines = [f'"{datetime.fromtimestamp(each, UTC):{form}}",1' for each in seconds]
    table = streamed(tmp_path, ["Time,Load", *lines])
    assert values_of(table)["Time"] == [each + 0.5 for each in seconds]


def test_a_second_test_is_not_joined_to_the_first_and_a_range_reaches_it(tmp_path):
    lines = HEADER + LINES + HEADER + LINES
    table = streamed(tmp_path, lines)
    assert values_of(table)["Load [N]"] == LOADS
    assert f"{COUNT + 2} lines (lines {COUNT + 3}," in table.warnings[0]
    second = streamed(tmp_path, lines, range=f"B{COUNT + 3}:B{COUNT + 1004}")
    assert values_of(second) == {"Load [N]": LOADS[:1000]}


def test_a_last_line_that_is_cut_off(tmp_path):
    table = only_table(tmp_path, "\n".join([*HEADER, *LINES, "1500,15"]))
    assert values_of(table)["Load [N]"] == LOADS
    assert "torn" in table.warnings[0]


def test_pandas_is_never_imported(tmp_path):
    path = tmp_path / "long.csv"
    rows = (f'2024-01-31 10:00:00,"{i + 0.5:,}",{"note" * (i % 2)}\n\n' for i in range(9000))
    path.write_text("Time,Load,Notes\n" + "".join(rows), encoding="utf-8")
    script = (
        "import sys; from ingest.formats.text import file; from ingest.summary import summarise;"
        "file.SEARCHED_WHOLE = 0;"
        "print(summarise(sys.argv[1])['tables'][0]['rows'], 'pandas' in sys.modules)"
    )
    run = subprocess.run([sys.executable, "-c", script, path], capture_output=True, check=True)
    assert run.stdout.split() == [b"9000", b"False"]
