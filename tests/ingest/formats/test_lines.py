"""Lines that are not plain rows: serial captures, and lines that another program has wrapped."""

import openpyxl
import pytest

from ingest.formats.text import file, streaming
from ingest.reading import read_file
from tests.ingest.reader_support import columns_of, only_table, values_of

PRINTED = {
    "Load cell output: {a}": {"Load cell output": [1.5, -2.5, 3.5]},
    "Time: {n} ms, Force: {a} N": {"Time [ms]": [10, 20, 30], "Force [N]": [1.5, -2.5, 3.5]},
    "Cell 1: {a} kg | Cell 2: {n} kg": {
        "Cell 1 [kg]": [1.5, -2.5, 3.5],
        "Cell 2 [kg]": [10, 20, 30],
    },
    "one:\t{a}\t| mean:\t{n}": {"one": [1.5, -2.5, 3.5], "mean": [10, 20, 30]},
    "{n},Load (kg):{a}": {"col0": [10, 20, 30], "Load [kg]": [1.5, -2.5, 3.5]},
    "t={n} F={a}": {"t": [10, 20, 30], "F": [1.5, -2.5, 3.5]},
    '{{"t":{n},"load":{a}}}': {"t": [10, 20, 30], "load": [1.5, -2.5, 3.5]},
    "Force: {a}\nDial: {n}": {"Force": [1.5, -2.5, 3.5], "Dial": [10, 20, 30]},
    "00:01:{n}.000 -> F: {a} g\n00:01:{n}.100 -> D: {n}": {
        "col0": [70, 80, 90],
        "F [g]": [1.5, -2.5, 3.5],
        "D": [10, 20, 30],
    },
    "[1970-01-01 00:01:{n}.000] {a},7": {
        "col0": [70, 80, 90],
        "col1": [1.5, -2.5, 3.5],
        "col2": [7, 7, 7],
    },
    "00:01:{n}\t{a},7": {"col0": [70, 80, 90], "col1": [1.5, -2.5, 3.5], "col2": [7, 7, 7]},
    "b'{n},{a}\\r\\n'": {"col0": [10, 20, 30], "col1": [1.5, -2.5, 3.5]},
    "{n},{a}g": {"col0": [10, 20, 30], "col1 [g]": [1.5, -2.5, 3.5]},
}


def printed(form):
    return "".join(form.format(n=n, a=a) + "\n" for n, a in [(10, 1.5), (20, -2.5), (30, 3.5)])


@pytest.mark.parametrize("form", PRINTED)
def test_what_a_microcontroller_prints(tmp_path, form):
    table = only_table(tmp_path, printed(form))
    assert (values_of(table), table.faults, table.warnings) == (PRINTED[form], [], [])


def test_start_up_messages_are_neither_names_nor_readings(tmp_path):
    text = "raw:\t8421\nraw mean:\t8400\ntare:\t8399\nStarting the scale\nWeight: 1.5 g\n"
    table = only_table(tmp_path, text + "ght: 9.5 g\nWeight: nan g\nWeight: 1.250 g\n")
    assert values_of(table) == {"Weight [g]": [1.5, None, 1.25]}
    assert "5 lines (lines 1, 2, 3, 4, 6)" in table.warnings[0]


def test_a_capture_that_begins_within_a_row_is_paired_by_its_blank_lines(tmp_path):
    table = only_table(tmp_path, "Dial: 5\n" + printed("\nForce: {a}\nDial: {n}"))
    assert values_of(table) == {"Force": [None, 1.5, -2.5, 3.5], "Dial": [5, 10, 20, 30]}


def test_a_stamped_line_of_names(tmp_path):
    table = only_table(tmp_path, "00:00:01.000 -> n,F_N\n" + printed("00:00:{n}.000 -> {n},{a}"))
    assert list(values_of(table)) == ["col0", "n", "F [N]"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Kraft: 1,5 N\nKraft: 2,5 N\n", {"Kraft [N]": [1.5, 2.5]}),
        ("Load: 1,200.5 N\nLoad: 1,300.5 N\n", {"Load [N]": [1200.5, 1300.5]}),
        ("Step,F\nramp: 1,0.5\nramp: 2,1.5\n", {"Step": ["ramp: 1", "ramp: 2"], "F": [0.5, 1.5]}),
        ("A;0:01;5\nA;0:02;6\n", {"col0": ["A", "A"], "col1": [60, 120], "col2": [5, 6]}),
    ],
)
def test_colons_do_not_take_numbers_or_tables_apart(tmp_path, text, expected):
    assert values_of(only_table(tmp_path, text)) == expected


@pytest.mark.parametrize(
    "text",
    [
        '"n,""Load, kN"""\n"1,0.5"\n"2,1.5"\n',
        '"n;Load (kN)"\n"1;0,5"\n"2;1,5"',
        '"n\tLoad (kN)"\n"1\t0,5"\n"2\t1,5"\n',
        '"n,Load";;\n",(kN)";;\n"1,""0.5""";;\n"2,""1.5""";;\n',
        '"n,""Load, kN"""\n1,0.5\n2,1.5\n',
        "n,Load (kN);;\n1,0.5;;\n2,1.5;;\n",
        "n;Load (kN),\n1;0,5\n2;1,5\n",
        '"n","Load (kN)"\n"1","0,5"\n"2","1,5"\n',
    ],
)
def test_lines_that_excel_has_saved_from_the_wrong_columns(tmp_path, text):
    table = only_table(tmp_path, text)
    assert (values_of(table), table.warnings) == ({"n": [1, 2], "Load [kN]": [0.5, 1.5]}, [])


def test_one_column_of_quoted_decimal_commas_stays_one_column(tmp_path):
    assert values_of(only_table(tmp_path, '"12,5"\n"13,5"\n')) == {"col0": [12.5, 13.5]}


def test_a_sheet_whose_one_column_holds_whole_lines(tmp_path):
    book = openpyxl.Workbook()
    for line in ["Beam 7", "n;Load (kN)", "1;0,5", "2;1,5"]:
        book.active.append([line])
    book.create_sheet("Notes").append(["cast 12 days before, 3 cubes of 150 mm"])
    book.save(tmp_path / "book.xlsx")
    (table,) = read_file(tmp_path / "book.xlsx").tables
    assert values_of(table) == {"n": [1, 2], "Load [kN]": [0.5, 1.5]}
    assert columns_of(table)[-1] == [3, 4]


@pytest.mark.parametrize(
    ("form", "lines"), [('"{0},""{0}.5"""', 1), ("n: {0} F: {0}.5 N", 1), ("n={0}\nF={0}.5", 2)]
)
def test_long_files_keep_every_row_and_its_line(tmp_path, monkeypatch, form, lines):
    monkeypatch.setattr(file, "HEAD", 1024)
    monkeypatch.setattr(file, "CHUNK", 4096)
    monkeypatch.setattr(file, "SEARCHED_WHOLE", 0)
    table = only_table(tmp_path, "".join(form.format(n) + "\r\n" for n in range(1500)))
    assert isinstance(table, streaming.StreamedTable) == (lines == 1)
    assert columns_of(table)[1:] == [
        [n + 0.5 for n in range(1500)],
        [lines * n + 1 for n in range(1500)],
    ]
