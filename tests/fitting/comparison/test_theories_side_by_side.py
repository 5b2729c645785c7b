"""Tests of beams with stirrups against the theories, and theory against real concrete."""

import numpy as np
import pytest
from scipy import stats

from benchmarks import _experiment
from benchmarks._hooped import REFERENCES
from dashboards.figures.strength import theory_figures, trend_figures
from dashboards.tables.campaign import campaign_tables
from dashboards.translations import Locale
from tests.support import as_json, command, edit
from torsionlab.pipeline import Campaign

SHEET = """
id = "{id}"
series = "{series}"
section = {{ shape = "rectangle", width = "254 mm", height = "381 mm" }}
concrete = {{ compressive_strength = "{fc} MPa", modulus = "30 GPa" }}
steel = {{ yield_force = "{force:.1f} N", yield_strength = "{fyl} MPa" }}
[stirrups]
yield_force = "{q:.2f} N/mm"
yield_strength = "{fyt} MPa"
width = "216 mm"
height = "343 mm"
"""
RIG = """
[readings]
files = "{id}.csv"
[torque]
channel = "Torque"
[[twist]]
length = "1000 mm"
angle = "Angle"
"""


def write(folder, name, rest, series="A", case=REFERENCES[0], fc=None):
    steel = {"force": np.prod(case.bars), "fyl": case.bars[1], "q": np.prod(case.stirrups)}
    keys = steel | {
        "id": name,
        "series": series,
        "fc": fc or case.strength,
        "fyt": case.stirrups[1],
    }
    (folder / f"{name}.toml").write_text((SHEET + rest).format(**keys), encoding="utf-8")


def results(peak, cracking=15):
    return f'[results]\npeak_torque = "{peak:.6f} kN*m"\ncracking_torque = "{cracking} kN*m"'


def test_the_real_beams(reference_data):
    """The means and CoVs were computed independently of this package."""
    expected = {"truss": (0.968, 0.181), "ec2": (1.099, 0.297), "aci": (1.193, 0.206)}
    for name, found in _experiment.peak_torques(reference_data).items():
        assert (found["mean_ratio"], found["cov"]) == pytest.approx(expected.pop(name), abs=6e-4)
        assert (found["count"], found["independent"], len(found["groups"])) == (147, 9, 9)
    assert not expected


def test_the_real_cracks(reference_data):
    """The means and CoVs were computed independently of this package."""
    found = _experiment.cracks(reference_data)
    for name, expected in {"spacing": (1.02, 0.29), "height": (1.07, 0.13)}.items():
        overall = found[name][0]
        assert (overall["mean_ratio"], overall["cov"]) == pytest.approx(expected, abs=0.006)


def test_sheets_of_the_reference_beams(tmp_path):
    for index, case in enumerate(REFERENCES):
        write(tmp_path, f"B{index}", results(1.1 * case.peaks["truss"]), case=case)
    write(tmp_path, "X", results(500))
    write(tmp_path, "Y", results(40))
    edit(tmp_path / "Y.toml", '"216 mm"', '"260 mm"')
    found = as_json("run", tmp_path, "--exclude", "X=a slip of the pen", status=1)
    for test, case in zip(found["tests"], REFERENCES, strict=False):
        assert test["theories"] == pytest.approx({n: t * 1e6 for n, t in case.peaks.items()}, 1e-3)
        assert test["landmarks"]["cracking_torque"] == 15e6
    truss = found["theories"]["truss"]
    assert truss["mean_ratio"] == pytest.approx(1.1, 1e-3) and truss["cov"] < 1e-3
    assert (truss["count"], truss["independent"], truss["cov_low"]) == (3, 1, None)
    cracking = [0.33 * case.strength**0.5 * (254 * 381) ** 2 / 1270 for case in REFERENCES]
    aci = found["cracking_theories"]["aci"]
    assert aci["mean_ratio"] == pytest.approx(np.mean(15e6 / np.array(cracking)))
    assert "outside the section" in found["errors"][0]["message"] and not found["strength"]
    assert any("all of one series" in line for line in found["findings"])


def test_copies_of_a_beam_add_no_evidence(tmp_path):
    """Four series of equal size: the mean's interval is Student's on the series' means."""
    ratios, strengths = [0.8, 1.0, 1.1, 1.3], [25, 40, 30, 60]
    for series, (ratio, fc) in enumerate(zip(ratios, strengths, strict=True)):
        for copy in range(5):  # the light steel governs, so aci does not depend on fc
            case = REFERENCES[2]._replace(stirrups=(0.233, 342.1))
            write(tmp_path, f"B{series}{copy}", results(ratio * 34.78 / 2, 10), series, case, fc)
    aci = as_json("run", tmp_path)["theories"]["aci"]
    expected = stats.t.interval(0.95, 3, np.mean(ratios), stats.sem(ratios))
    assert (aci["mean_low"], aci["mean_high"]) == pytest.approx(expected, rel=1e-3)
    assert aci["k_n"] == pytest.approx(2.63, abs=0.005)  # EN 1990, table D1, for n = 4
    trend = next(own for own in aci["trends"] if own["against"] == "concrete strength")
    line = stats.linregress(np.log(np.repeat(strengths, 5)), np.log(np.repeat(ratios, 5)))
    assert trend["change"] == pytest.approx(line.slope * np.log(60 / 25), rel=1e-4)
    assert line.pvalue < 0.001 and not trend["clear"]

    analysis = Campaign(tmp_path, tmp_path / "results").analysis()
    tables = campaign_tables(analysis, Locale())
    assert [len(tables[key].rows) for key in ("theories", "theories-series")] == [6, 30]
    assert len(theory_figures(analysis, Locale())) == len(trend_figures(analysis, Locale())) == 4


def test_a_logged_test_meets_the_uncracked_theory_only_until_it_cracks(tmp_path):
    stiffness = 30e3 / 2.4 * 0.1958 * 381 * 254**3  # Timoshenko's beta for sides as 1.5 to 1
    angle = np.linspace(0, 0.07, 3000)
    torque = np.interp(angle, [0, 18e6 * 1000 / stiffness, 0.045, 0.07], [0, 18, 40, 30])
    rows = "\n".join(f"{t:.5f},{a:.8f}" for t, a in zip(torque, angle, strict=True))
    (tmp_path / "B.csv").write_text(f"Torque (kN*m),Angle (rad)\n{rows}", encoding="utf-8")
    write(tmp_path, "B", RIG)
    found = as_json("run", tmp_path)
    (test,) = found["tests"]
    assert test["twist"][0]["stiffness_before"] == pytest.approx(stiffness, rel=1e-3)
    assert all(row["mean_ratio"] == pytest.approx(1, abs=0.02) for row in found["cov"])
    assert found["theories"]["truss"]["mean_ratio"] == pytest.approx(40 / 43.38, rel=1e-3)
    torques = [point["torque"] for point in test["curve"]]
    assert torques[-1] < max(torques) == pytest.approx(43.38e6, rel=1e-3)
    own = Campaign(tmp_path, tmp_path / "results").analysis().stirrups["B"]
    assert own.twist_over(own.record.sheet.twist) == pytest.approx(own.curve.twist)


def test_a_test_that_was_stopped_on_the_way_up_shows_no_strength(tmp_path):
    """Simulated: cracking at 18 kN·m, then a straight climb to 36, which levels off at 40."""
    torque = [0, 3, 6, 9, 12, 15, 18, 21, 24, 27, 30, 33, 36, 39, 40]
    angle = np.interp(torque, [0, 18, 36, 39, 40], [0, 0.0012, 0.025, 0.034, 0.045])
    rows = [f"{t},{a:.6f}" for t, a in zip(torque, angle, strict=True)]
    for name, count in {"level": 15, "stopped": 11, "broken": 11}.items():
        text = "\n".join(["Torque (kN*m),Angle (rad)", *rows[:count]])
        (tmp_path / f"{name}.csv").write_text(text, encoding="utf-8")
        write(tmp_path, name, RIG)
    edit(tmp_path / "broken.toml", "[torque]", "[torque]\nto_failure = true")
    found = as_json("run", tmp_path)
    truss = found["theories"]["truss"]
    assert (truss["count"], found["cracking_theories"]["truss"]["count"]) == (2, 3)
    assert truss["mean_ratio"] == pytest.approx((40 + 30) / 2 / 43.38, rel=1e-3)
    assert any(note.startswith("stopped: The record shows no peak") for note in found["notes"])


def test_a_torque_in_the_wrong_unit_is_named(tmp_path):
    write(tmp_path, "good", results(37.48))
    write(tmp_path, "slip", results(0.03748, 0.015))
    little_steel = REFERENCES[0]._replace(bars=(50, 300), stirrups=(0.03, 300))
    write(tmp_path, "light", results(15), case=little_steel)
    summary = as_json("run", tmp_path)
    assert summary["theories"]["truss"]["count"] == 2
    warnings = {test["id"]: test["warnings"] for test in summary["tests"]}
    assert not warnings["good"] and not warnings["light"]
    assert "peak torque is 0.00102 times" in warnings["slip"][0]  # of aci's 36.72 kN·m
    assert "cracking torque is" in warnings["slip"][1]


def test_a_hoop_in_the_wrong_unit_is_named(tmp_path):
    """The truss does not use the hoop's size, so the peak stays near one theory."""
    for name in ("good", "slip"):
        write(tmp_path, name, results(37.48))
    edit(tmp_path / "slip.toml", '"216 mm"\nheight = "343 mm"', '"21.6 mm"\nheight = "34.3 mm"')
    summary = as_json("run", tmp_path)
    good, slip = (test["warnings"] for test in summary["tests"])
    assert not good and "only 21.6 x 34.3 mm, in concrete of 254 x 381 mm" in slip[0]
    assert any("theories' statistics: slip." in line for line in summary["findings"])
    assert summary["theories"]["aci"]["count"] == 1


def test_results_alone_are_shown(tmp_path):
    write(tmp_path, "A", results(37.5) + '\npeak_twist = "30 mrad/m"\nfailure = "crushed"')
    command("ingest", tmp_path)
    row = command("show", tmp_path, "A").stdout.splitlines()[-1]
    assert row.split() == ["15.0", "–", "37.5", "30.0", "crushed"]
    assert as_json("show", tmp_path, "A")["results"]["peak_torque"] == 37.5e6
    assert "Intervals to expect" not in command("plan", tmp_path).stdout


def test_a_yield_force_with_a_cover_alone(tmp_path):
    write(tmp_path, "A", results(37.5))
    edit(tmp_path / "A.toml", 'width = "216 mm"\nheight = "343 mm"', 'cover = "15 mm"')
    found = as_json("run", tmp_path)
    # 254 x 381 mm, less twice 15 and 8, is the reference beam's hoop.
    assert found["tests"][0]["theories"]["aci"] == pytest.approx(36.72e6, rel=0.005)
    assert any("8 mm is assumed" in note for note in found["notes"])
