"""Headers of several rows, with numbers among their names, and repeated down a file."""

import pytest

from ingest.cells import split_label
from ingest.formats.text import file, streaming
from labdata.errors import InputError
from tests.ingest.reader_support import columns_of, only_table, read_text, values_of

ROWS = "0,0,10,20\n1,5,11,22\n2,9,12,24\n"
COLUMNS = [[0, 1, 2], [0, 5, 9], [10, 11, 12], [20, 22, 24]]
NAMES = ["Stage", "Load [kN]", "D1 [mm]", "D2 [mm]"]


@pytest.mark.parametrize(
    ("header", "names"),
    [
        ("Stage,Load,D1,D2\n---,---,---,---\n,kN,mm,mm", NAMES),
        ("Stage,Load,D1,\n-,kN,mm,mm", [*NAMES[:3], "col3 [mm]"]),
        ("Stage,Load (kN)\0,D1 (mm)\0\0,D2 (mm)", NAMES),
        ("Stage,Load (kN),D1 (mm),2", [*NAMES[:3], "2"]),
        ("Stage,Load,D1,2\n,kN,mm,mm", [*NAMES[:3], "2 [mm]"]),
        ("Stage,Load (kN),D1 (mm),D2 (mm),,173", NAMES),
        ("Beam R1\n\nStage,Load (kN),D1 (mm),D2 (mm),173", NAMES),
        # What stands above a whole header lends it neither names nor units.
        ("Beam,Span (m)\n,,Dials,Dials\nStage,Load,D1,D2", ["Stage", "Load", "D1", "D2"]),
        ("Span,900,Width,Depth\nm,m,m,m\nStage,Load (kN),D1,D2", [*NAMES[:2], "D1", "D2"]),
        ("Base (mm),100,100,100,100,100\nStage,Load (kN),D1 (mm),D2 (mm)", NAMES),
        (
            "RECORD,Load,D1,D2\nRN,kilo,ticks,ticks\n,Smp,Smp,Smp",
            ["RECORD [RN]", "Load [kilo]", "D1 [ticks]", "D2 [ticks]"],
        ),
    ],
)
def test_names_and_units(tmp_path, header, names):
    table = only_table(tmp_path, f"{header}\n{ROWS}")
    assert (list(values_of(table)), columns_of(table)[:4]) == (names, COLUMNS)


@pytest.mark.parametrize(
    ("header", "right"),
    [
        ("Stage,Load (kN),Dials (mm),,,\n,,Left,,Right,\n,,D1,D2,D3,D4", "mm"),
        ("Stage,Load,Dials (mm),,,\n,kN,Left,,Right,\n,,D1,D2,D3,D4", "mm"),
        ("Stage,Load,Dials,,,\n,,Left,,Right,\n,,D1,D2,D3,D4\n,kN,mm,mm,mm,mm", "mm"),
        ("Stage,Load (kN),Dials (mm),,,\n,,Left,,Right (µm),\n,,D1,D2,D3,D4", "µm"),
    ],
)
def test_three_rows_of_names_which_a_tables_range_takes_in(tmp_path, header, right):
    one = header + "\n" + ROWS.replace("\n", ",7,8\n")
    names = [*NAMES, f"D3 [{right}]", f"D4 [{right}]"]
    expected = dict(zip(names, [*COLUMNS, [7] * 3, [8] * 3], strict=True))
    tables = read_text(tmp_path, f"{one}\n{one}").tables
    assert [values_of(table) for table in tables] == [expected, expected]
    assert values_of(only_table(tmp_path, f"{one}\n{one}", range=tables[1].name)) == expected


def test_a_first_reading_with_words_in_it_is_no_header(tmp_path):
    table = only_table(tmp_path, "Stage,Load (kN),D1,D2\n0,zero,off,20\n1,5,11,22\n2,9,12,24\n")
    assert values_of(table)["D2"] == [20, 22, 24]


def test_a_loggers_first_scan_without_readings_is_kept(tmp_path):
    head = "TIMESTAMP,Load,D1\nTS,kN,mm\n,Smp,Smp\n"
    scans = ["NAN,NAN", "2.5,21", "3.5,22"]
    rows = "".join(f"1970-01-01 00:00:0{second},{scan}\n" for second, scan in enumerate(scans))
    assert columns_of(only_table(tmp_path, head + rows))[:2] == [[0, 1, 2], [None, 2.5, 3.5]]


@pytest.mark.parametrize(
    ("label", "parts"),
    [
        ("Tensile strain mm/mm", ("Tensile strain", "mm/mm")),
        ("Axial strain %", ("Axial strain", "%")),
        ("Gauge (strain)", ("Gauge", "strain")),
        ("Ratio []", ("Ratio", None)),
        ("m, гр", ("m", "гр")),
        ("U, вольт", ("U", "вольт")),
    ],
)
def test_labels(label, parts):
    assert split_label(label) == parts


def test_the_point_of_a_numbered_row_is_no_decimal_mark(tmp_path):
    text = "No;Load\n1.;1,250\n2.;2,500\n"
    assert values_of(only_table(tmp_path, text)) == {"No": [1, 2], "Load": [1.25, 2.5]}
    with pytest.raises(InputError, match="Name the decimal mark"):
        read_text(tmp_path, text.replace(";", "\t"))


def pages(*loads):
    return "".join("Load,D1\n" + "".join(f"{x},{2 * x}\n" for x in page) for page in loads)


def test_a_second_test_that_is_loaded_and_unloaded_is_a_table_of_its_own(tmp_path):
    text = pages([0, 5, 10, 5, 0], [0, 4, 8, 0])
    first, second = read_text(tmp_path, text).tables
    assert (values_of(first)["Load"], values_of(second)["Load"]) == ([0, 5, 10, 5, 0], [0, 4, 8, 0])
    assert "start again" in second.warnings[0]
    assert len(values_of(only_table(tmp_path, text, range="A1:B"))["Load"]) == 9


def test_unloading_goes_on_under_a_repeated_header(tmp_path):
    table = only_table(tmp_path, pages([0, 5, 10, 8], [5, 2, 0]))
    assert values_of(table)["Load"] == [0, 5, 10, 8, 5, 2, 0]


@pytest.mark.parametrize("streams", [False, True])
@pytest.mark.parametrize(("start", "joined"), [(-21, True), (0, False), (-200, False)])
def test_a_cycling_load_goes_on_only_from_where_it_stopped(
    tmp_path, monkeypatch, streams, start, joined
):
    if streams:
        for name, size in {"HEAD": 1024, "CHUNK": 2048, "SEARCHED_WHOLE": 0}.items():
            monkeypatch.setattr(file, name, size)
        monkeypatch.setattr(streaming, "_SMALLEST", 200)
    before, after = [*range(400), *range(400, -21, -1)], list(range(start, 100))
    table = read_text(tmp_path, pages(before, after)).tables[0]
    assert isinstance(table, streaming.StreamedTable) == streams
    assert values_of(table)["Load"] == before + after * joined
