"""Names and units that a text file leaves beside their columns, or within the cells."""

import pytest

from ingest.cells import split_label
from ingest.formats.text import file
from tests.ingest.reader_support import columns_of, only_table, read_text, values_of

EXPECTED = {"Load [kN]": [0.5, 1.5, 2.5], "Dial [mm]": [0.1, 0.2, 0.3]}


def rows(form):
    return "".join(form.format(*row) + "\n" for row in zip(*EXPECTED.values(), strict=True))


@pytest.mark.parametrize(
    ("header", "form"),
    [
        ("Load (kN)\tDial (mm)", "{}\t\t{}"),
        ("Load (kN)\tDial (mm)", "\t{}\t{}"),
        ("Load (kN)\t\tDial (mm)", "{}\t{}"),
        ("Load\tDial\nkN\tmm", "{}\t\t{}"),
        ("#\tLoad (kN)\tDial (mm)", "{}\t{}"),
    ],
)
def test_tabs_that_line_columns_up_do_not_shift_the_names(tmp_path, header, form):
    text = f"{header}\n{rows(form)}"
    table = only_table(tmp_path, text)
    assert values_of(table) == EXPECTED
    assert 'separator = "tab"' in table.warnings[0]
    assert values_of(only_table(tmp_path, text, range="A1:C")) == EXPECTED
    assert values_of(only_table(tmp_path, text, separator="tab")) != EXPECTED


def test_moved_names_are_known_again_further_down_a_stream(tmp_path, monkeypatch):
    for name, size in {"HEAD": 1024, "CHUNK": 2048, "SEARCHED_WHOLE": 0}.items():
        monkeypatch.setattr(file, name, size)
    lines = [f"{load}.5\t\t0.1\n" for load in range(2000)]
    header = "Load (kN)\tDial (mm)\n"
    table = only_table(tmp_path, "".join([header, *lines[:1000], header, *lines[1000:]]))
    assert values_of(table)["Dial [mm]"] == [0.1] * 2000


@pytest.mark.parametrize(
    ("header", "form"),
    [
        ("\tLoad (kN)\tDial (mm)\tSpare", "7\t{}\t{}\t"),
        ("\tLoad (kN)\tDial (mm)\tNotes", "7\t{}\t{}"),
        ("#\tLoad (kN)\tDial (mm)", "7\t{}\t{}"),
        ("% Load(kN) Dial(mm)", "{} {}"),
        ("#Load/kN Dial/mm", "{} {}"),
    ],
)
def test_names_that_stand_right_stay(tmp_path, header, form):
    table = only_table(tmp_path, f"{header}\n{rows(form)}")
    assert {name: values_of(table)[name] for name in EXPECTED} == EXPECTED
    assert table.warnings == []


def test_a_header_with_too_few_fields_gets_a_warning(tmp_path):
    table = only_table(tmp_path, "Load,Dial\n" + rows("7,{},{}"))
    assert "2 field(s) and the readings have 3" in table.warnings[0]


@pytest.mark.parametrize(
    ("names", "units"),
    [
        ("D1,D2,Twist", ["mm", "mm", None]),
        ("Left,Right,Temperature", ["mm", "mm", None]),
        ("Left,Right,Notes", ["mm", "mm", None]),
        ("D1,D2,Twist (rad)", ["mm", "mm", "rad"]),
        ("D1,D2,Mean", ["mm"] * 3),
        ("A1,A2,B1", ["mm"] * 3),
        ("Left,Centre,Right", ["mm"] * 3),
    ],
)
def test_the_last_groups_unit_stops_at_a_column_of_another_sort(tmp_path, names, units):
    table = only_table(tmp_path, f"Load (kN),Dials (mm),,\n,{names}\n" + rows("{},{},7,8"))
    assert [column.unit for column in table.columns] == ["kN", *units]


@pytest.mark.parametrize(
    ("header", "labels", "name"),
    [
        ("", ["P = 0", "P = 2,5 kN", "P=5 kN"], "P [kN]"),
        ("", ["0 kN", "2,5 kN", "5 kN"], "col0 [kN]"),
        ("Step;D1;D2;D3\n", ["P = 0 kN", "P = 2,5 kN", "P = 5 kN"], "Step [kN]"),
    ],
)
def test_rows_labelled_by_their_load_are_upright(tmp_path, header, labels, name):
    text = "".join(f"{label};{at},5;7,5;8,5\n" for at, label in enumerate(labels))
    table = only_table(tmp_path, header + text)
    assert values_of(table)[name] == [0, 2.5, 5]
    assert columns_of(table)[1] == [0.5, 1.5, 2.5]


@pytest.mark.parametrize("header", ["", "P,D1,D2\n"])
def test_a_zero_row_labelled_without_its_unit_is_kept(tmp_path, header):
    table = only_table(tmp_path, header + "P = 0,0.0,7.5\n" + rows("P = {} kN,{},7.5"))
    assert values_of(table)["P [kN]"] == [0, 0.5, 1.5, 2.5]


def test_gauges_named_by_their_place_may_still_lie_on_their_side(tmp_path):
    table = only_table(tmp_path, "Load (kN),0,5,9\n1 m,0.1,0.2,0.3\n2 m,0.4,0.5,0.6\n")
    assert values_of(table)["2 m"] == [0.4, 0.5, 0.6]


def test_a_serial_line_of_numbers_with_their_units(tmp_path):
    table = only_table(tmp_path, "1mm, inf\n0.0kN, 0.0mm, inf\n" + rows("{}kN, {}mm, 7.5") + "3.")
    assert values_of(table) == {
        "col0 [kN]": [0, 0.5, 1.5, 2.5],
        "col1 [mm]": [0, 0.1, 0.2, 0.3],
        "col2": [None, 7.5, 7.5, 7.5],
    }


def test_a_journal_with_units_in_its_cells_keeps_a_row_with_a_gap(tmp_path):
    table = only_table(tmp_path, rows("{} kN,{} mm,7") + "3.5 kN,,7\n")
    assert values_of(table)["col0 [kN]"] == [0.5, 1.5, 2.5, 3.5]


def test_a_unit_in_its_own_field_survives_a_last_line_cut_short(tmp_path):
    table = only_table(tmp_path, rows("{},kN,{},mm") + "3.5,kN,")
    assert [column.unit for column in table.columns] == ["kN", "mm"]


@pytest.mark.parametrize("form", ["7,{}", "Load: {} kg"])
def test_a_sign_padded_away_from_its_digits(tmp_path, form):
    def read(signs):
        text = "".join(form.format(f"{sign}  {at}.5") + "\n" for at, sign in enumerate(signs))
        table = only_table(tmp_path, text)
        return columns_of(table)[-2], len(table.warnings)

    assert read("+-+") == ([0.5, -1.5, 2.5], 0)
    assert read("---") == ([-0.5, -1.5, -2.5], 1)


def test_a_dash_that_ends_a_prompt_is_no_sign(tmp_path):
    assert columns_of(only_table(tmp_path, rows("Load:- {} kN")))[-2] == [0.5, 1.5, 2.5]


def test_most_gauges_go_by_their_serial_numbers(tmp_path):
    text = "Load\tDial\t907\t412\t655\nkN\tmm\tmm\tmm\tmm\n" + rows("{}\t{}\t7\t8\t9")
    names = list(values_of(only_table(tmp_path, text)))
    assert names == [*EXPECTED, "907 [mm]", "412 [mm]", "655 [mm]"]


def test_a_remark_with_a_unit_does_not_head_the_settings_under_it(tmp_path):
    settings = "Remark\tRamp at 2 kN/s\nMass:\t900\nLength:\t300\nWidth:\t100\n\n"
    (table,) = read_text(tmp_path, settings + "Load\tDial\nkN\tmm\n" + rows("{}\t{}")).tables
    assert values_of(table) == EXPECTED


@pytest.mark.parametrize(
    ("label", "parts"),
    [
        ("Air (˚C)", ("Air", "˚C")),
        ("Time/min", ("Time", "min")),
        ("Load min", ("Load min", None)),
        ("hold_t_s", ("hold_t", "s")),
        ("Strain/(mm/m)", ("Strain", "mm/m")),
        ("Twist in Degrees", ("Twist", "Degrees")),
    ],
)
def test_labels(label, parts):
    assert split_label(label) == parts
