"""A test's form without a browser. Expected values are worked out by hand from what is typed."""

import random

import pytest

from dashboards.bench.editing import changes, saving
from dashboards.bench.editing.form import BLANK, Form, box_of, is_shown
from dashboards.bench.pages.test import live, units
from dashboards.translations import Locale
from ingest.journal import Edit, Journal, WidthTable
from labdata.errors import InputError
from labdata.sheet import parse_sheet
from tests.dashboards.bench.bench_support import mixed_campaign
from torsionlab.example import bending_sheet

KGF = 9.80665


@pytest.fixture
def folder(tmp_path):
    return mixed_campaign(tmp_path / "beams")


def filled(text, typed, system="si"):
    """The form with these boxes typed; a row that is named for the first time is added."""
    form = Form(text, system)
    values = dict(form.values)
    for name, typing in typed.items():
        if name not in values:
            values |= form.new_row(name.split("#")[0], values)
        assert name in values
        values[name] = typing
    return form.filled(values)


def save(folder, test, typed, copy=False, anyway=False):
    entry = folder.entry(test)
    base = saving.copied(folder, entry) if copy else entry.text
    text = saving.with_journals(folder, filled(base, typed).text, "" if copy else base)
    return changes.save_form(folder, None if copy else entry.name, base, text, anyway)


def type_rows(folder, test, rows):
    journal = Journal(folder.test(test))
    cells = [
        (n, f.name, v)
        for n, row in enumerate(rows)
        for f, v in zip(journal.fields, row, strict=False)
    ]
    assert not journal.save([Edit(n, name, "", str(value)) for n, name, value in cells])


def record(folder, test):
    return folder.record(folder.entry(test))


def test_the_form_changes_only_what_was_changed(folder):
    text = folder.test("R1").text.replace(
        '"25 GPa"', '"25 GPa"  # cubes\nprism_moduli = ["24 GPa"]'
    )
    for same in (text, folder.test("Т-1").text, bending_sheet("S1", 0), BLANK):
        assert filled(same, {}).text == same
    assert filled(text, {"concrete.modulus": "27"}).text == text.replace('"25 GPa"', '"27 GPa"')


def test_a_number_takes_the_unit_beside_its_box():
    text = BLANK.replace('id = ""', 'id = "A"').replace('"200 mm"', '"8 in"')
    assert Form(text).shown("section.height") == ("8", "in")
    typed = {"section.height": "9", "section.width": "12 cm", "concrete.tensile_strength": "2,5"}
    sheet = parse_sheet(filled(text, typed).text)
    assert (sheet.section.height, sheet.section.width) == pytest.approx((228.6, 120))
    assert sheet.concrete.tensile_strength == 2.5


@pytest.mark.parametrize("system", ["si", "us", "kgf"])
def test_every_unit_beside_a_box_is_one_that_a_sheet_takes(system):
    form = Form("", system)
    for name in (name for name in form.values if box_of(name).kind and box_of(name).form == "text"):
        values = form.values | {name: "2", "_stirrups": "yes", "_rig": "yes", "_widths": "yes"}
        assert not form.filled(values | {"cracks.kind": "formed", "section.shape": "given"}).faults


def test_the_commonly_needed_keys_have_boxes():
    typed = {
        "id": "A",
        "concrete.modulus": "",
        "concrete.class": "C20/25",
        "steel.yield_strength": "400",
        "_stirrups": "yes",
        "stirrups.diameter": "6",
        "stirrups.spacing": "100",
        "stirrups.cover": "12",
        "cracks.kind": "formed",
        "load._how": "calibration",
        "load.calibration": "0 0\n52\t1,5\n106 = 3",
        "torque.lever_weight": "6 kg",
        "torque.lever_arm": "220",
        "torque._loads": "equal",
        "dials.worth": "0.01",
        "twist#0.clamp_distance": "150",
        "twist#0.crack_heights": "142",
        "twist#0.start._how": "",
        "twist#1.length": "400",
        "twist#1.cracks": "0",
        "twist#1.start._how": "mirror_distance",
        "twist#1.start.gauges": "M",
        "twist#1.start.mirror_distance": "2 m",
        "twist#1.end._how": "angle",
        "twist#1.end.angle": "I",
        "gauges#0.name": "I",
        "gauges#0.worth": "mrad",
        "correction#0.channel": "D3",
        "correction#0.stage": "6",
        "correction#0.reset_to": "0",
        "results.peak_torque": "3,5",
        "results.peak_twist": "20",
    }
    sheet = parse_sheet(filled(BLANK, typed).text)
    first, second = sheet.twist
    assert sheet.concrete.compressive_strength == 28 and sheet.beam().stirrups.spacing == 100
    assert sheet.cracks.kind == "formed" and sheet.torque.couple is True
    assert sheet.channels["Load"].calibration[1] == (52, (1500, "force"))
    assert sheet.torque.standing == pytest.approx(6 * KGF * 220)
    assert (first.start, first.clamp_distance, first.crack_heights) == (None, 150, (142,))
    assert (second.start.mirror_distance, second.end.angle, second.cracks) == (2000, "I", 0)
    scales = {name: keys.scale and keys.scale[0] for name, keys in sheet.channels.items()}
    assert scales == {"Load": None, "D3": 0.01, "D4": 0.01, "M": 0.01, "I": None}
    assert (sheet.correction[0].stage, sheet.correction[0].reset_to) == ("6", 0)
    assert (sheet.results.peak_torque, sheet.results.peak_twist) == pytest.approx((3.5e6, 20e-6))
    assert filled(sheet.text, {}).text == sheet.text


def test_choices_make_a_control_an_i_beam_and_a_test_in_bending(folder):
    flanges = {
        f"section.{side}_flange.{key}": "90"
        for side in ("top", "bottom")
        for key in ("width", "thickness")
    }
    typed = {"id": "I", "section.shape": "i", "section.web": "30", "cracks.kind": "", **flanges}
    sheet = parse_sheet(filled(BLANK, typed).text)
    assert (sheet.section.width, sheet.cracks, sheet.twist[0].cracks) == (None, None, None)
    text = filled(BLANK, typed | {"_rig": "", "_widths": "yes"}).text
    sheet = parse_sheet(saving.with_journals(folder, text))
    assert (sheet.torque, sheet.readings, sheet.bending.widths) == (None, None, "I-widths.csv")
    saving.save_sheet(folder, None, "", sheet.text)
    assert save(folder, "I", {"id": "J"}, copy=True).bending.widths == "J-widths.csv"


@pytest.mark.parametrize(
    ("typed", "marked"),
    [
        ({"section.width": "1OO"}, "section.width"),
        ({"section.width": "5 kN"}, "section.width"),
        ({"cracks.height": "250"}, "cracks.height"),
        ({"section.bars#1.x": "300"}, "section.bars#1.x"),
        ({"twist#0.end.spacing": ""}, "twist#0.end.spacing"),
        ({"_stirrups": "yes"}, "stirrups.diameter"),
        ({"torque.lever_weight": "6 kg"}, "torque.lever_arm"),
        ({"load.worth": "mm"}, "load.worth"),
        ({"load.worth": "N*m"}, "torque.arm"),
        ({"dials.worth": "1 kN"}, "dials.worth"),
        ({"slip#0.channel": "S"}, "slip#0.direction"),
        ({"gauges#0.name": "D9", "gauges#0.worth": "0.01 mm"}, "gauges#0.name"),
    ],
)
def test_the_wrong_box_is_marked(folder, typed, marked):
    made = filled(BLANK, {"id": "A"} | typed)
    try:
        saving.check_units(saving.checked(folder, made.text, "sheet"))
    except InputError as error:
        made.faults = made.faults or made.blamed(error)
    assert list(made.faults) == [marked]


def test_any_typing_gives_a_sheet_or_a_marked_box(folder):
    chance, form = random.Random(3), Form(folder.test("R1").text)
    for _ in range(60):
        values = dict(form.values)
        for path in ("slip", "gauges", "correction"):
            values |= form.new_row(path, values)
        for name in chance.choices([name for name in values if is_shown(name, values)], k=3):
            texts = list(box_of(name).choices) or ["", "0", "7", "-3", "x", '"\\', "1;2", "4 in"]
            values[name] = chance.choice(texts)
        made = form.filled(values)
        try:
            saving.check_units(saving.checked(folder, made.text, "sheet"))
        except InputError as error:
            assert made.faults or made.blamed(error), error


def test_a_copy_keeps_the_kg_that_only_the_file_gave(folder):
    sheet = save(folder, "Т-1", {"id": "K"}, copy=True)
    assert sheet.channels["Load"].unit == "kg" and not sheet.simulated
    type_rows(folder, "K", [(0, 1000), (20, 1031)])
    assert record(folder, "K").curves.peak == pytest.approx(20 * KGF * 500)


def test_a_unit_is_asked_for_and_can_be_corrected_with_the_log_still_open(folder):
    saving.save_sheet(
        folder, None, "", saving.with_journals(folder, filled(BLANK, {"id": "U"}).text)
    )
    journal = Journal(folder.test("U"))
    assert units.groups(journal) == [
        (["Load"], "force", ""),
        (["D1", "D2", "D3", "D4"], "length", ""),
    ]
    units.keep(folder, journal, ["kN", "0.01 mm"])
    type_rows(folder, "U", [(0, 0, 0, 0, 0), (20, 1, -1, 6, -6)])
    units.keep(folder, Journal(folder.test("U")), ["kg", "0.01 mm"])
    assert record(folder, "U").curves.peak == pytest.approx(20 * KGF * 500)
    save(folder, "U", {"load.worth": "N"})
    assert not Journal(folder.test("U")).save([Edit(2, "Load", "", "40")])
    assert record(folder, "U").curves.peak == 40 * 500
    assert "Load (N)" in (folder.root / "U.csv").read_text(encoding="utf-8-sig")


SLIP = {"slip#0.channel": "S", "slip#0.direction": "x", "slip#0.at.x": "50", "slip#0.at.z": "25"}


def test_an_empty_slip_gauge_or_enabled_widths_leave_a_typed_test_good(folder):
    type_rows(folder, "N", [(n / 10, 4 * n, -4 * n, 19 * n, -19 * n) for n in range(6)])
    before = record(folder, "N").curves.twist["B1"].tolist()
    assert not save(folder, "N", {"slip#0.direction": "x"}).slip
    for typed in (SLIP, {"_widths": "yes"}):
        save(folder, "N", typed)
        assert record(folder, "N").curves.twist["B1"].tolist() == before
    widths = WidthTable(Journal(folder.test("N"), widths=True))
    for change in (Edit(0, "Moment", "", "5"), Edit(0, "1", "", "0.1"), Edit(0, "1", "0.1", "")):
        assert not widths.save([change])
        assert record(folder, "N").curves.twist["B1"].tolist() == before
        assert bool(record(folder, "N").widths) == (change.new == "0.1")


def test_a_journal_that_has_only_begun_is_no_error(folder):
    journal = Journal(folder.test("N"))
    for change in (Edit(0, "D1", "", "5"), Edit(0, "Load", "", "0"), Edit(0, "Load", "0", "")):
        journal.save([change])
        assert bool(record(folder, "N").curves) == (change.new == "0")


def test_a_gauge_that_a_labs_file_lacks_is_refused_unless_it_is_meant(folder):
    save(folder, "R1", {"_widths": "yes"})
    assert record(folder, "R1").curves
    slip = {name.replace("#0", f"#{len(folder.test('R1').slip)}"): v for name, v in SLIP.items()}
    with pytest.raises(saving.UnreadableError, match='no channel "S"'):
        save(folder, "R1", slip)
    assert record(folder, "R1").curves
    assert save(folder, "R1", slip, anyway=True).slip[-1].channel == "S"


def test_a_row_of_a_table_keeps_only_its_own_changes(folder):
    save(folder, "Т-1", {"torque.arm": "600"})
    assert "section" not in (folder.root / "Т-1.toml").read_text(encoding="utf-8")
    assert record(folder, "Т-1").curves.peak == pytest.approx(160 * KGF * 600)
    assert record(folder, "Т-2").curves.peak == pytest.approx(160 * KGF * 500)


STEPS = [(n / 10, 4 * n, -4 * n, 19 * n, -19 * n) for n in range(6)]


def test_typed_readings_follow_their_channels_new_name_and_the_form_can_be_undone(folder):
    type_rows(folder, "N", STEPS)
    Journal(folder.test("N")).save([Edit(2, "D3", "38", "39")])
    before, text = record(folder, "N").curves, folder.test("N").text
    save(folder, "N", {"id": "M", "torque.channel": "P", "twist#0.end.gauges": "E3; D4"})
    after, journal = record(folder, "M").curves, Journal(folder.test("M"))
    assert after.twist["B1"].tolist() == before.twist["B1"].tolist() and after.peak == before.peak
    assert [again.channel for again in journal.retyped(journal.rows())] == ["E3"]
    changes.undo(folder, changes.changes(folder)[-1].key)
    assert folder.test("N").text == text
    assert record(folder, "N").curves.twist["B1"].tolist() == before.twist["B1"].tolist()


def test_typed_divisions_never_become_millimetres_by_losing_their_unit(folder):
    text = saving.with_journals(folder, filled(BLANK, {"id": "U"}).text)
    saving.save_sheet(folder, None, "", text)
    units.keep(folder, Journal(folder.test("U")), ["kN", "0.001 mm"])
    type_rows(folder, "U", STEPS)
    with pytest.raises(InputError, match="need their unit"):
        save(folder, "U", {"dials.worth": ""})
    with pytest.raises(InputError, match="need their unit"):
        changes.undo(folder, changes.changes(folder)[-1].key)
    # 150 divisions of 0.001 mm, on dials 1000 mm apart.
    assert record(folder, "U").curves.twist["B1"][-1] == pytest.approx(150e-6)


def test_the_log_names_a_correction_and_one_for_no_stage_is_refused(folder):
    type_rows(folder, "N", STEPS)
    reset = {"correction#0.channel": "D3", "correction#0.reset_to": "95"}
    with pytest.raises(saving.UnreadableError, match='no stage "50"'):
        save(folder, "N", reset | {"correction#0.stage": "50"})
    save(folder, "N", reset | {"correction#0.stage": "5"})
    flags = live.view(Journal(folder.test("N")), Locale())["flags"]
    assert "D3 at stage 5 as reset to 95" in flags[-1]["text"]


def test_widths_in_a_microscopes_divisions_with_a_misreading_marked_in_its_cell(folder):
    save(folder, "N", {"_widths": "yes"})
    journal = Journal(folder.test("N"), widths=True)
    units.keep(folder, journal, ["кН·м", "0,05 мм"])
    table = [(4, 2, 3, 2), (5, 3, 4, 2), (6, 4, 50, 3)]
    WidthTable(journal).save(
        Edit(n, name, "", str(value))
        for n, row in enumerate(table)
        for name, value in zip(("Moment", *"123"), row, strict=True)
    )
    assert record(folder, "N").widths.width[:3] == pytest.approx([0.1, 0.15, 0.1])
    [flag] = live.view(journal, Locale(), by_moment=True)["flags"]
    assert (flag["row"], flag["name"]) == (2, "2")
