"""Which planted faults are gross, and that the first remedy of each warning settles it."""

import re
from dataclasses import replace

import numpy as np
import pytest
import tomlkit

from benchmarks.campaigns import sheet_texts, simulated
from benchmarks.landmarks import CRACKING, STIFFNESS, record_of
from dashboards.bench.editing.changes import merge
from labdata.checks import check_record
from labdata.checks.campaign import check_campaign
from labdata.records import Record
from labdata.reduction import reduce_readings
from labdata.sheet import parse_sheet
from tests.labdata.checks.test_checks import add, checked, journal, logged, stick, swap, times
from tests.support import as_json


def remedied(text, finding):
    document = tomlkit.parse(text)
    merge(document, finding.remedies[0].keys)
    return tomlkit.dumps(document)


def increments(values):
    values["Load"][1:] = np.diff(values["Load"]).mean()


@pytest.mark.parametrize(
    ("plant", "gross", "words"),
    [
        (add("D3", 10, 100), False, "shift D3 at stage 10 by -100"),
        (times("D4", 6, 10), True, "set D4 at stage 6 to"),
        (times("Load", 7, 0.1), False, "set Load at stage 7"),
        (add("D3", slice(6, None), -1730), False, "as reset to"),  # the service range ends there
        (swap("D1", "D2", slice(None)), True, "swap D1 with D2"),
        (stick("D4", 8), False, "leave out D4 from stage 9 on"),
        (add("Load", slice(None), -0.5), False, "-0.5 on Load as no load"),
        (increments, True, "the load that was added"),
    ],
)
def test_a_fault_is_weighed_and_its_remedy_mends_it(plant, gross, words):
    text, readings, values = journal(bases=1)
    _, true = checked(text, readings)
    plant(values)
    (finding,), _ = checked(text, readings)
    assert finding.gross == gross and str(finding).startswith("R1")
    assert words in finding.remedies[0].label
    assert checked(remedied(text, finding), readings) == ([], pytest.approx(true, rel=0.02))


@pytest.mark.parametrize("scale", ["0.01 mm", "0.0001 mm", "1 mm"])
def test_a_wrong_scale_is_gross_and_the_right_one_is_offered(scale):
    text, readings, _ = journal()
    wrong = text.replace('"0.001 mm"', f'"{scale}"')
    (finding,), _ = checked(wrong, readings)
    assert finding.gross and finding.remedies[-1].keys == {"exclude": "unit factor"}
    assert checked(remedied(wrong, finding), readings) == checked(text, readings)


@pytest.mark.parametrize("dials", ["D3", "D8", r"D\d"])
def test_only_the_beam_with_the_wrong_scale_is_flagged(dials):
    texts = sheet_texts(4, 2)
    records, text, readings = simulated(texts), *journal()[:2]
    wrong = parse_sheet(re.sub(rf'({dials} = . scale = )"0.001', r'\1"0.01', text))
    faulty = Record(wrong, reduce_readings(wrong, readings))
    found = check_campaign([faulty, *(record for record in records if record.id != "R1")])
    assert [test for test, findings in found.items() if any(f.gross for f in findings)] == ["R1"]


def test_a_small_fault_hides_no_gross_one():
    text, readings, values = journal()
    values["D3"][10] += 100
    findings, _ = checked(text.replace('"0.001 mm"', '"0.01 mm"'), readings)
    assert [(f.kind, f.gross) for f in findings] == [("revolution", False), ("unit factor", True)]


def test_a_loggers_mark_is_offered_as_missing():
    text, readings, values = logged()
    values["D3"][100:2000:100] = -9999
    (finding,), _ = checked(text, readings)
    assert parse_sheet(remedied(text, finding)).readings.missing == ("-9999",)


def test_a_misreading_after_cracking_is_still_named():
    torque = np.linspace(0, 2, 17)
    twist = (torque + 7 * (torque - 1).clip(0)) * CRACKING / STIFFNESS
    record = record_of(torque * CRACKING, twist, sway=np.zeros((3, 17)))
    gauge = record.curves.gauges["D3"]
    gauge.reading[12] += 3
    gauge.value[12] += 3
    (finding,) = check_record(record)
    assert (finding.channel, finding.stage, finding.gross) == ("D3", "12", False)


def test_two_readings_have_no_service_range():
    record = record_of(np.array([0, CRACKING]), np.array([0, CRACKING / STIFFNESS]))
    (finding,) = check_record(record)
    assert finding.kind == "service range" and not check_record(record, running=True)
    assert finding.remedies[0].keys["torque"]["service_fraction"] == 1


def test_an_open_section_is_asked_for_the_clamps_distance():
    (record,) = simulated(sheet_texts(1, 0, True))
    (finding,) = check_record(record)
    assert finding.kind == "clamp" and not (finding.gross or finding.suspect)
    given = record.sheet.text.replace("[[twist]]", '[[twist]]\nclamp_distance = "1 m"')
    assert not check_record(replace(record, sheet=parse_sheet(given)))


def test_a_series_typed_in_two_ways():
    records = [
        replace(record, sheet=record.sheet.model_copy(update={"series": label}))
        for record, label in zip(
            simulated(sheet_texts(5, 0)), ["plain", "Plain", "plain", "1.1", "1.10"], strict=True
        )
    ]
    (finding,) = (f for findings in check_campaign(records).values() for f in findings)
    assert (finding.test, finding.remedies[0].keys) == ("R2", {"series": "plain"})


def test_keys_that_miss_their_gauge_by_its_spelling():
    (record,) = simulated(sheet_texts(1, 0))
    more = "[channels]\nload = { zero = 0.1 }\nSpare = { unit = 'mm' }\n"
    sheet = parse_sheet(record.sheet.text.replace("[channels]\n", more))
    (finding,) = check_record(replace(record, sheet=sheet))
    assert finding.gross and finding.channel == "Load" and '"load"' in finding.problem


def test_groups_of_a_table(tmp_path):
    rows = ["Mix,Test,Theory", "1.1,1,2", "1.10,2,3", "1.1,3,3", "1.2,3,4"]
    options = "--measured", "Test", "--predicted", "Theory", "--by", "Mix"
    (tmp_path / "t.csv").write_text("\n".join(rows), encoding="utf-8")
    groups = as_json("compare", tmp_path / "t.csv", *options)["groups"]
    assert {each["group"]: each["count"] for each in groups} == {"1.1": 2, "1.10": 1, "1.2": 1}
    rows[1:] = "plain,1,2", "Plain,2,3", "plain,3,3"
    (tmp_path / "t.csv").write_text("\n".join(rows), encoding="utf-8")
    (warning,) = as_json("compare", tmp_path / "t.csv", *options)["warnings"]
    assert '"Plain" and "plain"' in warning
