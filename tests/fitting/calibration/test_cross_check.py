"""Beams that do not obey the fitted method. What each campaign was made from is expected."""

import re
import shutil
from dataclasses import replace

import numpy as np
import pytest

from benchmarks import _wrong_model as wrong
from benchmarks.campaigns import sheet_texts, simulated, torques
from dashboards.figures.width_link import width_link
from dashboards.report import findings
from dashboards.translations import Locale
from fitting.calibration import calibrate
from fitting.comparison import analyse
from fitting.planning import Assumptions, Truth, plan, simulate_readings
from fitting.settings import Settings
from fitting.twist import specimen_of
from labdata.records import Record
from labdata.reduction import reduce_readings
from labdata.sheet import parse_sheet
from model.settings import Coefficients
from tests.support import ROOT, as_json, command, edit

EXACT = replace(wrong.SOLID, modulus_scatter=0, crack_variation=0, reading_noise=0)
ALONE = Settings(method="solid", cross_check=False)


def said(records, calibration):
    return "\n".join(map(str, findings(analyse(records, calibration), Locale())))


def test_large_beams_give_the_dowels_own_knag():
    records = simulated(wrong.LARGE, wrong.SOLID, seed=1)
    found = calibrate(records, Settings())
    check = found.cross_check
    assert check.bearing_factor.verdict == "determined" and check.bearing_factor.holds(2.0)
    assert (check.agrees, check.favoured) == (False, "solid")
    assert found.knag.low > check.knag.high and found.knag.verdict != "determined"
    text = said(records, found)
    assert "favour the solid" in text and "published bearing law gives" in text
    assert "friction" in text


def test_beams_that_obey_the_rigid_section_favour_it():
    check = calibrate(simulated(sheet_texts(slip=True)), Settings()).cross_check
    assert check.favoured == "knag" and check.rigid_knag.holds(0.2)
    assert not check.knag.identified


def test_without_a_cracked_beam_there_is_no_cross_check():
    found = calibrate(simulated(sheet_texts(0, 2)), Settings())
    assert found.cross_check is None and "no cross-check" in " ".join(found.notes)


def test_a_plan_foresees_what_the_campaign_then_gives():
    found = calibrate(simulated(wrong.LARGE, wrong.SOLID), Settings()).cross_check
    sheets = [parse_sheet(text) for text in wrong.LARGE.values()]
    assumed = Assumptions(found.knag.value, 0.03, 0.3, torques(sheets[0])[-1])
    foreseen = plan(sheets, Settings(), assumed, lambda *_: None).cross_check
    assert foreseen["knag"].value == pytest.approx(found.knag.value, rel=0.03)
    widths = [np.log(e.high / e.low) for e in (foreseen["knag"], found.knag)]
    assert 0.5 < widths[0] / widths[1] < 2
    assert foreseen["rigid_knag"].low > foreseen["knag"].high


@pytest.mark.parametrize("power", [1, 2, 3])
def test_gradual_softening_does_not_pass_for_a_softer_crack(power):
    sheet = parse_sheet(sheet_texts(1, 0, bases=1)["R1"].replace('"0.001 mm"', '"0.0001 mm"'))
    torque = np.linspace(0, 400e3, 16)
    truth = Truth(Coefficients(knag=0.2), 0, 0, 0)
    straight = simulate_readings(sheet, torque, truth, np.random.default_rng(0))
    growth = 1 + 0.12 * (torque / (0.8 * torque[-1])) ** power
    dials = {
        name: replace(dial, values=np.round((dial.values - dial.values[0]) * growth))
        for name, dial in straight.channels.items()
        if name != "Load"
    }
    bent = replace(straight, channels=straight.channels | dials)
    before, after = (
        specimen_of(Record(sheet, reduce_readings(sheet, r))) for r in (straight, bent)
    )
    assert after.softening and not before.softening
    assert after.observations[0].value == pytest.approx(before.observations[0].value, rel=0.02)


def test_a_clamp_near_the_gauges_is_corrected_for():
    texts = wrong.CASES[7].texts
    records = simulated(texts, replace(EXACT, reading_noise=0.4))
    assert calibrate(records, ALONE).coefficients["modulus_factor"].value == pytest.approx(1, 0.01)
    bare = [parse_sheet(re.sub("clamp_distance.*\n", "", text)) for text in texts.values()]
    untold = [Record(sheet, record.curves) for sheet, record in zip(bare, records, strict=True)]
    found = calibrate(untold, ALONE)
    assert found.coefficients["modulus_factor"].value > 1.02
    assert "distance from the clamp is not given in: R1" in said(untold, found)


@pytest.fixture(scope="module")
def heights_alone():
    """Cracks that differ in height and in nothing else."""
    texts = wrong._measured(wrong.LARGE, 0)
    return texts, simulated(texts, replace(wrong.SOLID, crack_variation=0))


def retold(records, texts):
    sheets = map(parse_sheet, texts.values())
    return [Record(sheet, record.curves) for sheet, record in zip(sheets, records, strict=True)]


def test_measured_heights_are_no_variation_of_width(heights_alone):
    found = calibrate(heights_alone[1], ALONE)
    assert found.twist_measures == "width" and found.from_twist.high < 0.1


def test_a_stated_scatter_of_heights_is_taken_out(heights_alone):
    found = calibrate(retold(heights_alone[1], wrong._stated(wrong.LARGE, 40)), ALONE)
    assert found.from_twist.low < 0.05


@pytest.mark.parametrize("kind", ["bending", "formed"])
def test_a_variation_of_compliance_is_compared_with_no_published_value(heights_alone, kind):
    texts = wrong.LARGE if kind == "bending" else heights_alone[0]
    texts = {n: t.replace("[cracks]\n", f'[cracks]\nkind = "{kind}"\n') for n, t in texts.items()}
    records = retold(heights_alone[1], texts)
    text = said(records, calibrate(records, ALONE))
    assert "cracks' compliance, from twist" in text and "0.40" not in text
    assert ("friction" in text) == (kind == "bending")


@pytest.mark.parametrize("power", [0.0, 1.0, 2.0])
def test_the_link_between_width_and_compliance_is_measured(power):
    random, records = np.random.default_rng(4), []
    for text in wrong._stated(sheet_texts(6, 3, bases=4), 0).values():
        widths = iter(drawn := random.lognormal(np.log(0.2), 0.25, 4))
        text = re.sub(
            "cracks = 1\n", lambda m, w=widths: f'{m[0]}crack_widths = ["{next(w)} mm"]\n', text
        )
        sheet = parse_sheet(text)
        record = simulated({"": text}, replace(EXACT, reading_noise=0.4), len(records))[0]
        whole = simulated({"": text}, replace(EXACT, friction=1.0))[0].curves.twist
        shares = (drawn / 0.2) ** power
        twist = {
            name: whole[name] + share * (values - whole[name])
            for (name, values), share in zip(record.curves.twist.items(), shares, strict=True)
        }
        records.append(Record(sheet, replace(record.curves, twist=twist)))
    found = calibrate(records, ALONE)
    assert found.width_link.power.value == pytest.approx(power, abs=0.15)
    points = width_link(analyse(records, found), Locale()).spec["data"][0]
    plotted = np.polyfit(np.log(points["x"]), np.log(points["y"]), 1)[0]
    assert len(points["x"]) == 6 * 4 and plotted == pytest.approx(power, abs=0.15)
    assert found.from_twist.holds(0.25) if power else found.twist_measures == "compliance"


def test_no_value_is_determined_that_rests_on_a_wrong_dial_scale(tmp_path):
    folder = shutil.copytree(ROOT / "examples/beams", tmp_path / "beams")
    without = as_json("run", folder, "--exclude", "R2=test")
    for _ in range(6):
        edit(folder / "R2.toml", '"0.001 mm"', '"0.01 mm"')
    found = as_json("run", folder)
    for estimate in (found["knag"], found["cross_check"]["knag"]):
        assert estimate["verdict"] != "determined" and "R2" in estimate["reason"]
    assert f"{without['cross_check']['knag']['value']:.3g}" in estimate["reason"]
    assert "grossly wrong in: R2" in command("report", folder).output


def test_the_only_control_is_said_to_decide():
    records = simulated(sheet_texts(6, 1), Truth(modulus_scatter=0.005))
    found = calibrate(records, Settings(cross_check=False))
    assert "One specimen decides the result: C1" in said(records, found)
