"""Faults are planted in simulated journals; the line that a warning offers must mend them."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.campaigns import sheet_texts, simulated, torques
from fitting.planning import Truth, simulate_readings
from labdata.checks import check_record
from labdata.checks.campaign import check_campaign
from labdata.records import Record, Widths
from labdata.reduction import reduce_readings, stiffness
from labdata.sheet import parse_sheet
from tests.support import as_json
from torsionlab.example import bending_sheet, torsion_sheet


def journal(bases=3):
    text = torsion_sheet("R1", False, 10, 150, slip=False, bases=bases)
    sheet = parse_sheet(text)
    readings = simulate_readings(sheet, torques(sheet), Truth(), np.random.default_rng(5))
    return text, readings, {name: channel.values for name, channel in readings.channels.items()}


def checked(text, readings):
    sheet = parse_sheet(text)
    record = Record(sheet, reduce_readings(sheet, readings))
    return check_record(record), [stiffness(record.curves, base) for base in sheet.twist]


def add(name, rows, amount):
    return lambda v: v[name].__setitem__(rows, v[name][rows] + amount)


def times(name, rows, factor):
    return lambda v: v[name].__setitem__(rows, v[name][rows] * factor)


def swap(a, b, rows):
    def plant(v):
        v[a][rows], v[b][rows] = v[b][rows].copy(), v[a][rows].copy()

    return plant


def stick(name, row):
    return lambda v: v[name].__setitem__(slice(row, None), v[name][row])


@pytest.mark.parametrize("bases", [1, 3])
@pytest.mark.parametrize(
    ("plant", "kind", "channel", "stage"),
    [
        *((add("D3", row, 100), "revolution", "D3", str(row)) for row in (0, 1, 5, 9, 10)),
        (add("D4", slice(4, None), -200), "revolution", "D4", "4"),
        (add("D3", 5, 57), "jump", "D3", "5"),
        (times("D4", 6, 10), "decimal point", "D4", "6"),
        (times("D2", 3, 0.1), "decimal point", "D2", "3"),
        *(
            (times("Load", row, k), "decimal point", "Load", str(row))
            for row, k in [(4, 10), (7, 0.1), (10, 10)]
        ),
        *((swap("D3", "D4", row), "swapped", "D3", str(row)) for row in (0, 1, 5, 10)),
        (add("D3", slice(6, None), -1730), "jump", "D3", "6"),
        (swap("D1", "D2", slice(None)), "swapped", "D1", "0"),
        (stick("D4", 6), "stuck", "D4", "7"),
    ],
)
def test_a_planted_fault_is_named_and_its_line_mends_it(bases, plant, kind, channel, stage):
    text, readings, values = journal(bases)
    clean, true = checked(text, readings)
    assert not clean
    plant(values)
    findings, _ = checked(text, readings)
    assert [(f.kind, f.stage) for f in findings] == [(kind, stage)]
    assert f'"{channel}"' in findings[0].fix
    left, mended = checked(f"{text}\n{findings[0].fix}", readings)
    assert not left
    assert mended == pytest.approx(true, rel=0.02)


def test_a_reversed_gauge():
    text, readings, values = journal()
    values["D5"] *= -1
    (finding,), _ = checked(text, readings)
    assert 'channel = "D5"\nmultiply = -1' in finding.fix


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"0.001 mm"', '"1 mm"', "1000"),
        ('"500 mm"', '"500 cm"', "9.81"),
        ('"500 mm"', '"1200 mm"', "factor of 2"),
    ],
)
def test_a_stiffness_off_by_a_unit_factor(old, new, words):
    text, readings, _ = journal()
    (finding,), _ = checked(text.replace(old, new), readings)
    assert finding.kind == "unit factor" and words in finding.problem


@pytest.mark.parametrize("noise", [0.0, 0.4, 2.0])
@pytest.mark.parametrize("i_section", [False, True])
def test_clean_tests_raise_nothing(noise, i_section):
    truth = Truth(reading_noise=noise, crack_variation=0.45, modulus_scatter=0.06)
    records = simulated(sheet_texts(24, 6, i_section, slip=True), truth, seed=3)
    assert [str(f) for found in check_campaign(records).values() for f in found if f.suspect] == []


def test_one_file_under_two_ids():
    first, second = simulated(sheet_texts(2, 0))
    found = check_campaign([first, replace(second, curves=first.curves)])
    assert "as R2" in str(found["R1"][-1]) and "as R1" in str(found["R2"][-1])


def test_a_width_with_a_slipped_point():
    widths = Widths(
        np.repeat([5e7, 6e7], 4),
        list("abcd") * 2,
        np.array([0.1, 0.12, 0.08, 0.1, 0.12, 1.4, 0.1, 0.13]),
    )
    (finding,) = check_record(Record(parse_sheet(bending_sheet("S", 0)), widths=widths))
    assert "crack b at 60 kN·m" in finding.problem


@pytest.mark.parametrize(("name", "faulty"), [("T8", True), ("T1", False)])
def test_the_real_faulty_gauge(reference_data, tmp_path, name, faulty):
    # The authors of these beam tests note that one mid-span gauge of T8 is faulty.
    text = f"""id = "T"
section = {{ shape = "rectangle", width = "100 mm", height = "200 mm" }}
concrete = {{ modulus = "25 GPa" }}
readings.files = ['{reference_data / "files/rwth" / name}.csv']
torque = {{ channel = "Kraft", arm = "1 m" }}
[[twist]]
length = "1 m"
end = {{ gauges = ["IWA_M_vorne", "IWA_M_hinten"], spacing = "100 mm" }}
"""
    (tmp_path / "T.toml").write_text(text, encoding="utf-8")
    named = [w for w in as_json("run", tmp_path)["tests"][0]["warnings"] if ", gauge " in w]
    assert [w.split(", ")[1] for w in named] == ["gauge IWA_M_hinten"] * faulty


def test_a_stage_of_two_rows_is_corrected_in_the_right_one():
    text, readings, _ = journal()
    rows = [0, 1, 2, 3, 4, 5, 5, 6, 7, 8, 9, 10]
    channels = {n: replace(c, values=c.values[rows]) for n, c in readings.channels.items()}
    twice = replace(readings, stages=list(map(str, rows)), channels=channels)
    _, true = checked(text, twice)
    channels["D3"].values[6] += 100
    (finding,), _ = checked(text, twice)
    assert finding.stage == "5#2" and checked(f"{text}\n{finding.fix}", twice) == ([], true)


def test_more_cracks_than_fit_in_a_base():
    text, readings, _ = journal(bases=1)
    (finding,), _ = checked(text.replace("cracks = 1", "cracks = 20"), readings)
    assert "do not fit in 300 mm" in finding.problem


def test_an_untared_load_cell_leaves_no_service_range():
    text, readings, values = journal(bases=1)
    values["Load"] += 5
    (finding,), stiffnesses = checked(text, readings)
    assert "`zero`" in str(finding) and stiffnesses == [None]


def test_a_load_cell_that_starts_below_zero():
    text, readings, values = journal(bases=1)
    _, true = checked(text, readings)
    values["Load"] -= 0.5
    (finding,), _ = checked(text, readings)
    assert "zero = -0.5 under [channels.Load]" in str(finding)
    assert checked(f"{text}\n[channels.Load]\nzero = -0.5", readings) == ([], pytest.approx(true))


def test_increments_taken_for_totals():
    text, readings, values = journal(bases=1)
    values["Load"][1:] = np.diff(values["Load"]).mean()
    (finding,), _ = checked(text, readings)
    assert "increments = true" in str(finding)
    assert not checked(f"{text}\n[channels.Load]\nincrements = true", readings)[0]


@pytest.mark.parametrize("bases", [1, 3])
def test_every_second_dial_counts_backwards(bases):
    text, readings, values = journal(bases)
    _, true = checked(text, readings)
    for station in range(bases + 1):
        values[f"D{2 * station + 2}"] *= -1
    (finding,), _ = checked(text, readings)
    assert checked(f"{text}\n{finding.fix}", readings) == ([], true)


def test_a_slip_gauge_with_the_wrong_scale():
    text = torsion_sheet("R1", False, 10, 150, slip=True, bases=3)
    sheet = parse_sheet(text)
    readings = simulate_readings(sheet, torques(sheet), Truth(), np.random.default_rng(5))
    (finding,), _ = checked(text.replace('"0.0001 mm"', '"0.001 mm"'), readings)
    assert (finding.kind, finding.channel) == ("unit factor", sheet.slip[0].channel)


def test_coarse_dials_raise_nothing():
    texts = {n: text.replace('"0.001 mm"', '"0.01 mm"') for n, text in sheet_texts(60, 30).items()}
    records = simulated(texts, Truth(crack_variation=0.45, modulus_scatter=0.08), seed=11)
    assert [str(f) for found in check_campaign(records).values() for f in found] == []


def test_a_prism_with_a_slipped_point():
    text, readings, _ = journal(bases=1)
    prisms = '[concrete]\nprism_moduli = ["24 GPa", "2.5 GPa", "26 GPa"]'
    (finding,), _ = checked(text.replace("[concrete]", prisms), readings)
    assert "2.5 GPa" in finding.problem


def logged():
    text = torsion_sheet("R1", False, 10, 150, slip=False, bases=1)
    sheet = parse_sheet(text)
    ramp = np.linspace(0, torques(sheet).max(), 3000)
    readings = simulate_readings(sheet, ramp, Truth(), np.random.default_rng(5))
    return text, readings, {name: channel.values for name, channel in readings.channels.items()}


@pytest.mark.parametrize(
    ("name", "rows", "value"),
    [("Load", slice(700, 701), 5), ("D3", slice(900, 901), -9999), ("D4", slice(40, 43), 0)],
)
def test_a_spike_in_a_logged_record_is_named_by_its_row(name, rows, value):
    text, readings, values = logged()
    clean, true = checked(text, readings)
    assert not clean
    values[name][rows] = value
    (finding,), _ = checked(text, readings)
    assert (finding.kind, finding.channel, finding.stage) == ("spike", name, str(rows.start))
    assert checked(f"{text}\n{finding.fix}", readings) == ([], pytest.approx(true, rel=1e-3))


def test_a_loggers_mark_for_no_reading():
    text, readings, values = logged()
    values["D3"][100:2000:100] = -9999
    (finding,), _ = checked(text, readings)
    assert 'missing = ["-9999"]' in str(finding) and "18 more" in finding.problem


def test_quick_cycles_are_no_spikes():
    text = torsion_sheet("R1", False, 10, 150, slip=False, bases=1)
    sheet = parse_sheet(text)
    cycles = np.tile([0, 0.5, 1, 0.5], 100) * np.linspace(0.1, 1, 400) * torques(sheet).max()
    readings = simulate_readings(sheet, cycles, Truth(), np.random.default_rng(5))
    assert "spike" not in [finding.kind for finding in checked(text, readings)[0]]


def test_a_rig_that_settles_in_the_first_step():
    text, readings, values = journal(bases=1)
    _, true = checked(text, readings)
    for name in ("D3", "D4"):
        values[name][1:] += 20 * np.sign(values[name][-1] - values[name][0])
    (finding,), _ = checked(text, readings)
    assert (finding.kind, finding.stage) == ("seating", "0")
    assert checked(f"{text}\n{finding.fix}", readings) == ([], pytest.approx(true, rel=0.02))
