"""Workbooks as labs lay them out. The expected values are those typed into them here."""

import math
import shutil

import pytest

from examples.workbook.simulate import write_workbook
from ingest.campaign import list_tests, read_test
from ingest.campaign.drafting import draft_campaign
from labdata.errors import InputError
from tests.support import ROOT, as_json, command, edit

RIG = {"arm": 500, "division": "0,001", "gauge_spacing": "1 m", "base_length": 300}
CRACKED = {"bar_count": 2, "bar_inset": 25, "crack_spacing": 300}


def dials(*header):
    """At 2 kN the second pair of dials has moved 20 divisions further apart than the first."""
    return [
        header,
        *([n, n, 100 + 5 * n, 100 - 5 * n, 300 + 10 * n, 300 - 10 * n] for n in range(3)),
    ]


ENGLISH = dials("Stage", "Load (kN)", "D1", "D2", "D3", "D4")
TABLE = [["Beam", "b (mm)", "h (mm)", "E (GPa)"], ["B1", 100, 200, 25], ["B2", 100, 200, 25]]


def drafted(tmp_path, tabs, asked, **more):
    """The draft and its sheets, once exactly the keys of `asked` were found open."""
    book = write_workbook(tmp_path / "lab.xlsx", tabs)
    assert {question.key for question in draft_campaign(book, more).open} == set(asked)
    (draft := draft_campaign(book, asked | more)).write()
    assert draft.open == []
    return draft, {entry.id: entry.require() for entry in list_tests(tmp_path)}


def last_point(sheet, scratch):
    curves = read_test(sheet, scratch).curves
    return curves.torque[-1], *(twist[-1] for twist in curves.twist.values())


def test_the_independent_workbook_gives_its_own_campaign(reference_data, tmp_path):
    given = reference_data / "lab-workbook"
    book = shutil.copy(given / "journal.xlsx", tmp_path)
    answers = [f"--answer={key}={value}" for key, value in (RIG | CRACKED).items()]
    asked = as_json("new", tmp_path, "--from", book)["questions"]
    assert {question["key"] for question in asked if question["open"]} == {*RIG, *CRACKED}
    assert 'replace each "?"' in command("run", tmp_path, status=1).stderr
    command("new", tmp_path, "--from", book, *answers)
    ours, theirs = ([e.sheet.model_dump() for e in list_tests(f)] for f in (tmp_path, given))
    assert ours == theirs and len(ours) == 9
    assert "not overwritten" in command("new", tmp_path, "--from", book, status=1).stderr


def test_answers_can_come_in_turns_until_the_draft_is_edited(tmp_path):
    book = write_workbook(tmp_path / "lab.xlsx", {"List": TABLE, "B1": ENGLISH, "B2": ENGLISH})
    new = ("new", tmp_path, "--from", book, "--answer=arm=500")
    command(*new)
    command(*new, "--answer=division=0.002")
    edit(tmp_path / "campaign.toml", 'D1 = { scale = "0.002 mm"', 'D1 = { scale = "0.01 mm"')
    assert "not overwritten" in command(*new, status=1).stderr


def test_new_still_writes_a_sheet_when_one_is_named(tmp_path):
    book = ROOT / "examples/workbook/journal.xlsx"
    for name in ("B1", "other.toml"):
        assert "sheet" in as_json("new", tmp_path / name, "--from", book)
    wrong = command("new", tmp_path / "lab", "--from", book, "--answer", "arm=5 kN", status=1)
    assert "is a force" in wrong.stderr and not (tmp_path / "lab").exists()


def test_ukrainian_headers_with_lookalike_tabs_and_a_row_of_units(tmp_path):
    table = [
        ["Таблиця 1"],
        [
            "№",
            "Шифр зразка",
            "Переріз",
            "Армування",
            "Висота тріщини",
            "Крок тріщин",
            "Клас бетону",
        ],
        ["", "", "см", "", "мм", "мм", ""],
        [1, "К-1", "10×20", "2Ø10 А400С", "–", "–", "C16/20"],
        [2, "Б-1", "12×24", "3Ø12 А400С", 150, 200, "C20/25"],
    ]
    readings = dials("Етап", "P, кгс", "І1", "І2", "І3", "І4")
    tabs = {"Титул": [["Звіт"]], "K1": readings, "Балка Б-1": readings, "Зразки": table}
    asked = RIG | {"bar_inset": 30, "unit:Армування": "mm"}
    book = write_workbook(tmp_path / "lab.xlsx", tabs)
    assert "Титул" in " ".join(draft_campaign(book).understood)
    # A base of 300 is no whole number of spacings of 200.
    assert [question.key for question in draft_campaign(book, asked).open] == ["cracks"]
    _, sheets = drafted(tmp_path, tabs, asked, cracks=2)
    control, beam = sheets["К-1"], sheets["Б-1"]
    assert (control.cracks, control.section.height, beam.cracks.spacing) == (None, 200, 200)
    assert [(bar.x, bar.diameter) for bar in beam.section.bars] == [(-30, 12), (0, 12), (30, 12)]
    assert last_point(beam, tmp_path) == pytest.approx((2 * 9.80665 * 500, 2e-5))


def test_a_papers_table_with_grouped_headers_stirrups_and_no_readings(tmp_path):
    table = [
        [
            "Specimen",
            "Section",
            "",
            "",
            "Bars",
            "",
            "Stirrups",
            "",
            "",
            "Cover",
            "f'c",
            "Tu",
            "Tu,calc",
        ],
        [
            "",
            "b (in)",
            "h (in)",
            "Wall (in)",
            "Size (mm)",
            "fy (MPa)",
            "d (mm)",
            "s (mm)",
            "fy (MPa)",
            "mm",
            "psi",
            "kN·m",
            "kN·m",
        ],
        ["S1", 10, 15, "-", "4Ø16", 500, 8, 100, 300, 20, 4000, 30, 28],
        ["H1", 12, 20, 3, "6Ø16", 480, 10, 150, 320, 20, 5000, 45, 44],
        ["P1", 10, 15, "-", "4Ø16", 500, "-", "-", "-", 20, 4000, 18, 17],
    ]
    draft, sheets = drafted(tmp_path, {"Data": table}, {"bars_along": "around"})
    solid, hollow = sheets["S1"], sheets["H1"]
    assert (solid.section.shape, hollow.section.shape) == ("rectangle", "box")
    assert (solid.steel.yield_strength, solid.stirrups.yield_strength) == (500, 300)
    assert (solid.section.bars[0].x, solid.section.bars[0].z) == (-127 + 36, 36)
    assert (hollow.results.peak_torque, hollow.stirrups.spacing) == (45e6, 150)
    assert sheets["P1"].stirrups is None and "Tu,calc" in draft.understood[-1]


def test_a_missing_unit_is_asked_for_and_never_guessed(tmp_path):
    table = [["Beam", "b", "h (mm)", "E (GPa)"], *TABLE[1:]]
    readings = dials("Stage", "Load", "D1", "D2", "D3", "D4")
    asked = RIG | {"unit:b": "mm", "load_scale": "1 kN"}
    _, sheets = drafted(tmp_path, {"List": table, "B1": readings, "B2": readings}, asked)
    assert last_point(sheets["B2"], tmp_path) == pytest.approx((1e6, 2e-5))


@pytest.mark.parametrize("header", ["Eb·10⁻³, МПа", "Eb×10^3, МПа", "E, 10³ МПа"])
def test_a_power_of_ten_in_a_header_is_asked_about(tmp_path, header):
    tabs = {"List": [[*TABLE[0][:3], header], *TABLE[1:]], "B1": ENGLISH, "B2": ENGLISH}
    asked = RIG | {f"unit:{header.removesuffix(', МПа')}": "GPa"}
    assert drafted(tmp_path, tabs, asked)[1]["B1"].concrete.modulus == 25_000


def test_a_tab_with_other_channels_keeps_its_own_units(tmp_path):
    in_mm = dials("Step", "Torque (N*m)", *(f"LVDT {n} (mm)" for n in range(4)))
    table = [*TABLE, ["B3", 100, 200, 25], ["B4", 100, 200, 25]]
    draft, sheets = drafted(
        tmp_path, {"List": table, "B1": ENGLISH, "B2": in_mm, "B3": ENGLISH}, RIG
    )
    assert last_point(sheets["B3"], tmp_path) == pytest.approx((1e6, 2e-5))
    assert last_point(sheets["B2"], tmp_path) == pytest.approx(
        (2e3, math.atan(0.04) - math.atan(0.02))
    )
    assert sheets["B4"].readings is None and ("B4", "") in draft.beams


def test_a_sideways_table_with_files_of_twist_per_length(tmp_path):
    for name in ("B1", "B2"):
        text = "Torque (kN*m),Twist (rad/m)\n0,0\n1,0.002\n2,0.004\n"
        (tmp_path / f"{name}.csv").write_text(text, encoding="utf-8")
    _, sheets = drafted(tmp_path, {"List": list(zip(*TABLE, strict=True))}, {"base_length": 500})
    assert last_point(sheets["B2"], tmp_path) == pytest.approx((2e6, 0.002))


def test_what_could_be_read_two_ways_is_asked(tmp_path):
    table = [[*TABLE[0], "Ec (MPa)"], *([*row, 31000] for row in TABLE[1:])]
    tabs = {"List": table, "Sheet2": [["Beam B1"], *ENGLISH], "B2": ENGLISH, "B2 again": ENGLISH}
    asked = RIG | {"which:modulus": "Ec"}
    _, sheets = drafted(tmp_path, tabs, asked, **{"readings:B2": "B2 again"})
    assert [sheet.readings.sheet for sheet in sheets.values()] == ["Sheet2", "B2 again"]
    assert sheets["B1"].concrete.modulus == 31000
    assert "readings:B2" in {
        question.key for question in draft_campaign(tmp_path / "lab.xlsx").open
    }


def test_answers_overrule_what_was_understood_and_other_settings_stay(tmp_path):
    (tmp_path / "campaign.toml").write_text("[fit]\nseed = 3  # mine\n", encoding="utf-8")
    table = [["Beam", "b (mm)", "h (mm)", "{Ea} (GPa)", "Eq (GPa)"], *([*r, 30] for r in TABLE[1:])]
    tabs = {"List": table, "B1": ENGLISH, "B2": ENGLISH}
    chosen = {"column:Eq": "modulus", "gauges": "D3; D4", "layout": "fixed"}
    _, sheets = drafted(tmp_path, tabs, RIG, **chosen)
    assert sheets["B1"].concrete.modulus == 30000
    assert last_point(sheets["B1"], tmp_path) == pytest.approx((1e6, 4e-5))
    assert "seed = 3  # mine" in (tmp_path / "campaign.toml").read_text(encoding="utf-8")


def test_readings_alone_are_no_table_of_specimens(tmp_path):
    with pytest.raises(InputError, match="holds no table of specimens"):
        draft_campaign(write_workbook(tmp_path / "lab.xlsx", {"B1": ENGLISH, "B2": ENGLISH}))
