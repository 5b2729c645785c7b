"""The truth that each simulated campaign was made from is the expected value."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks import coverage
from benchmarks.campaigns import sheet_texts, simulated
from fitting.calibration import calibrate
from fitting.comparison import analyse
from fitting.planning import Truth, simulate_widths
from fitting.settings import read_settings
from fitting.twist import specimen_of, with_prisms
from labdata.errors import InputError
from labdata.records import Record
from labdata.sheet import parse_sheet
from model.normal_cracks import strength
from model.settings import Coefficients
from torsionlab.example import bending_sheet


def holds(estimate, truth):
    return estimate.low <= truth <= estimate.high


def fine(texts):
    return {name: text.replace('"0.001 mm"', '"0.0001 mm"') for name, text in texts.items()}


def fitted(records, **tables):
    """By one method alone; test_cross_check.py has the rest."""
    return calibrate(records, replace(read_settings(tables), cross_check=False))


@pytest.mark.parametrize("knag", [0.05, 0.1, 0.2, 0.35, 0.5])
def test_without_scatter_knag_comes_back(knag):
    found = fitted(simulated(sheet_texts(12, 4, bases=4), Truth(Coefficients(knag=knag), 0, 0)))
    assert found.knag.value == pytest.approx(knag, rel=0.03)
    assert found.from_twist.value < 0.08 and found.knag.verdict == "determined"


def test_a_small_coverage_study():
    # With 60 campaigns, true coverage of 95 % gives less than 85 % once in a thousand seeds.
    found = coverage.study(replace(coverage.MAIN, everything=False), 60)
    assert min(found[key] for key in ("knag", "modulus_factor", "from_twist", "band")) >= 0.85
    assert found["width"] == pytest.approx(coverage.planned_width(coverage.MAIN)[0], rel=0.25)


def test_the_naive_fit_is_far_too_sure():
    records = simulated(sheet_texts())
    (low, high), ours = coverage.naive_intervals(records)["knag"], fitted(records).knag
    assert 2 * (high - low) < ours.high - ours.low


def test_thin_i_beams_need_slip_gauges_and_plan_foresees_it():
    for design, identified in ((coverage.THIN, False), (coverage.THIN_WITH_SLIP, True)):
        knag = fitted(simulated(design.texts, design.truth)).knag
        assert knag.identified == identified == coverage.planned_width(design)[1]
        assert ("slip gauge" in knag.reason and "control beams" in knag.reason) != identified
        assert (knag.confounded_with == "modulus_factor") != identified


def test_beams_softer_than_any_knag_allows():
    truth = Truth(Coefficients(bearing_factor=20), 0.01, 0.1, method="stepped")
    found = fitted(simulated(sheet_texts(), truth))
    assert (found.knag.verdict, found.knag.identified) == ("beyond the model", False)
    assert "softer" in found.knag.reason and not found.from_twist.identified


@pytest.mark.parametrize(("cracked", "controls"), [(1, 0), (1, 1)])
def test_too_few_specimens_determine_nothing(cracked, controls):
    found = fitted(simulated(sheet_texts(cracked, controls)))
    assert not any(estimate.identified for estimate in found.coefficients.values())
    assert "too few specimens" in found.knag.reason


def test_more_stages_are_not_more_specimens(monkeypatch):
    def width(stages):
        monkeypatch.setattr("benchmarks.campaigns.torques", lambda _: np.linspace(0, 4e5, stages))
        return np.median(
            [
                np.log((k := fitted(simulated(sheet_texts(), seed=s)).knag).high / k.low)
                for s in range(5)
            ]
        )

    assert width(80) > 0.6 * width(8)  # independent stages would give a third


def test_the_bearing_factor_and_the_angle():
    truth = Truth(Coefficients(bearing_factor=2.0), 0.005, 0.05, method="stepped")
    found = fitted(simulated(sheet_texts(), truth), fit={"method": "stepped"})
    assert found.coefficients["bearing_factor"].value == pytest.approx(2.0, rel=0.15)
    assert (
        found.knag.low < found.knag.value < found.knag.high and len(found.implied_knag) == 6 * 2 * 3
    )
    truth = replace(truth, coefficients=Coefficients(angle=np.radians(75)))
    records = simulated(
        fine(sheet_texts()), replace(truth, modulus_scatter=0.001, crack_variation=0.01)
    )
    angle = fitted(records, fit={"method": "stepped"}, coefficients={"angle": "free"}).coefficients[
        "angle"
    ]
    assert np.degrees(angle.value) == pytest.approx(75, abs=3)


def test_by_series_fixed_and_excluded():
    texts = sheet_texts(8, 3, slip=True)
    other = {
        name: texts.pop(name).replace('"rectangle"\nsimulated', '"B"\nsimulated')
        for name in ("R1", "R2", "R3", "R4")
    }
    quiet = {"modulus_scatter": 0.005, "crack_variation": 0.05}
    records = simulated(texts, Truth(Coefficients(knag=0.1), **quiet)) + simulated(
        other, Truth(Coefficients(knag=0.4), **quiet), 1
    )
    found = fitted(
        records,
        coefficients={"knag": {"by": "series"}, "modulus_factor": 1},
        exclude={"R8": "dropped"},
    )
    assert [found.coefficients[f"knag[{s}]"].value for s in ("rectangle", "B")] == pytest.approx(
        [0.1, 0.4], rel=0.15
    )
    assert found.coefficients_for(records[-1].sheet).knag == found.coefficients["knag[B]"].value
    assert "modulus_factor" not in found.coefficients and found.left_out == {"R8": "dropped"}


def test_prisms_stand_in_for_controls_and_a_shared_list_counts_once():
    def with_list(text, moduli):
        return text.replace(
            "[concrete]\n", f"[concrete]\nprism_moduli = {[f'{m} GPa' for m in moduli]}\n"
        )

    texts, truth = sheet_texts(6, 0), Truth(Coefficients(knag=0.2, modulus_factor=0.9), 0.005, 0.3)
    own = {
        name: with_list(text, [22.4 + 0.02 * n, 22.5])
        for n, (name, text) in enumerate(texts.items())
    }
    found = fitted(simulated(own, truth))
    assert found.knag.identified and holds(found.knag, 0.2)
    assert found.coefficients["modulus_factor"].value == pytest.approx(0.9, rel=0.01)
    shared = simulated({name: with_list(text, [22.4, 22.6]) for name, text in texts.items()}, truth)
    assert (
        sum(s.count("prism", cracked=False) for s in with_prisms(list(map(specimen_of, shared))))
        == 1
    )


def test_a_base_that_is_the_sum_of_others_is_no_new_evidence():
    (record,) = simulated(sheet_texts(1, 0, bases=2))
    first, second = record.sheet.twist
    whole = first.model_copy(
        update={"name": "all", "length": 600.0, "cracks": 2, "end": second.end}
    )
    curves = replace(
        record.curves, twist=record.curves.twist | {"all": sum(record.curves.twist.values())}
    )
    specimen = specimen_of(
        Record(record.sheet.model_copy(update={"twist": (whole, first, second)}), curves)
    )
    assert [o.name for o in specimen.observations] == ["B1", "B2"]


def test_the_strength_and_spacing_factors():
    texts = {
        name: text.replace("[torque]\n", "[torque]\nto_failure = true\n")
        for name, text in sheet_texts(4, 0).items()
    }
    truth = Truth(Coefficients(knag=0.2, strength_factor=0.8, spacing_factor=1.3), 0.01, 0.1)
    records = [
        replace(
            r,
            curves=replace(
                r.curves,
                peak=strength(r.sheet.beam(), coefficients=truth.coefficients).failure_torque,
            ),
        )
        for r in simulated(texts, truth)
    ]
    for sheet in (parse_sheet(bending_sheet(f"S{angle}", angle)) for angle in (0, 5, 10)):
        records.append(
            Record(
                sheet,
                widths=simulate_widths(
                    sheet, np.array([6e7, 7e7]), 40, truth, np.random.default_rng(len(records))
                ),
            )
        )
    known = fitted(records, coefficients={"knag": 0.2, "modulus_factor": 1})
    assert known.coefficients["strength_factor"].value == pytest.approx(0.8, rel=1e-6)
    assert known.coefficients["spacing_factor"].value == pytest.approx(1.3, rel=0.03)
    assert [row.after for row in analyse(records, known).strengths] == pytest.approx(
        [r.curves.peak for r in records[:4]]
    )
    unfit = fitted(records, coefficients={"knag": {"low": 0.9}, "modulus_factor": 1})
    assert unfit.knag.verdict == "beyond the model"
    assert not unfit.coefficients["strength_factor"].identified
    unsure = fitted(records).coefficients["strength_factor"]  # Knag's doubt is carried into it
    assert holds(unsure, 0.8) and unsure.high / unsure.low > 1.1


def test_the_bootstrap_is_seeded_and_near_the_profile():
    records = simulated(sheet_texts(8, 4, slip=True))
    first, again, other = (
        fitted(records, fit={"bootstrap": 300, "seed": seed}) for seed in (1, 1, 2)
    )
    assert first == again and first.bootstrap != other.bootstrap
    # One campaign's bootstrap is itself noisy, so the ends are compared over several.
    fits = [
        fitted(simulated(sheet_texts(8, 4, slip=True), seed=n), fit={"bootstrap": 200})
        for n in range(7)
    ]
    ratios = [np.divide(fit.bootstrap["knag"], (fit.knag.low, fit.knag.high)) for fit in fits]
    assert np.median(ratios, axis=0) == pytest.approx([1, 1], rel=0.25)


def test_the_ranking_finds_the_method_that_made_the_data():
    truth = Truth(Coefficients(), 0.003, 0.02, method="rods")
    ranking = fitted(simulated(sheet_texts(6, 2), truth), fit={"rank": True}).ranking
    assert (ranking[0].method, ranking[0].rank) == ("rods", 1)
    assert (ranking[-1].method, ranking[-1].rank) == (
        "two-tee",
        None,
    ) and "I-section" in ranking[-1].reason


def test_an_odd_specimen_has_the_most_influence_and_a_trend_is_found():
    texts, quiet = sheet_texts(12, 3), {"modulus_scatter": 0.003, "crack_variation": 0.03}
    thick = {name: texts.pop(name) for name in list(texts) if '"12 mm"' in texts[name]}
    records = simulated(texts, Truth(Coefficients(knag=0.1), **quiet))
    odd = simulated(thick, Truth(Coefficients(knag=0.5), **quiet))
    found = fitted(records + odd[:1])
    without = {test: own["knag"] for test, own in found.influence.items() if test[0] == "R"}
    assert min(without, key=without.get) == odd[0].id
    assert without[odd[0].id] == pytest.approx(fitted(records).knag.value, rel=1e-3)
    trends = {t.against: t for t in analyse(records + odd, fitted(records + odd)).trends}
    assert trends["bar diameter"].low > 0 and not trends["crack height"].clear


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"fit": {"method": "steped"}}, 'Did you mean "stepped"'),
        ({"coefficients": {"knag": 2}}, "outside the range"),
        ({"coefficients": {"angle": "free"}}, "belongs to the stepped method"),
        ({"exclude": {"R1": ""}}, "should be some text"),
    ],
)
def test_bad_settings(tables, words):
    with pytest.raises(InputError, match=words):
        read_settings(tables)


def test_a_misfit_that_the_modulus_would_hide():
    # Each base spans four cracks but says one, so they turn four times what the true Knag gives.
    texts = sheet_texts()
    records = simulated(
        {name: text.replace("cracks = 1", "cracks = 4") for name, text in texts.items()}
    )
    found = fitted([replace(r, sheet=parse_sheet(texts[r.id])) for r in records])
    assert found.knag.verdict == "beyond the model" and "softer" in found.knag.reason
    assert not found.coefficients["modulus_factor"].identified


def test_a_users_bound_does_not_make_a_finding():
    records = simulated(coverage.THIN.texts, coverage.THIN.truth)
    assert (
        fitted(records, coefficients={"knag": {"low": 0.1, "high": 0.5}}).knag.verdict
        != "determined"
    )


def test_a_slip_gauge_too_coarse_to_move_is_left_out_alone():
    texts = sheet_texts(3, 2, slip=True)
    texts["R1"] = texts["R1"].replace('"0.0001 mm"', '"0.01 mm"')
    found = fitted(simulated(texts))
    assert list(found.left_out) == ["R1 (Slip)"] and "R1" in found.influence


def test_a_fit_that_fails_says_so_and_raises_nothing(monkeypatch):
    def singular(model):
        raise np.linalg.LinAlgError("Singular matrix")

    monkeypatch.setattr("fitting.calibration.method.fit_twist", singular)
    found = fitted(simulated(sheet_texts(2, 1)))
    assert found.knag.value is None and "The fit failed" in found.knag.reason


def in_batches(records, batch_of):
    return [replace(r, sheet=r.sheet.model_copy(update={"batch": batch_of(r)})) for r in records]


def test_controls_of_another_batch_do_not_set_the_cracked_beams_modulus():
    soft, stiff = (Truth(Coefficients(knag=0.2, modulus_factor=k), 0.01) for k in (0.93, 1.05))
    records = simulated(sheet_texts(6, 0), soft) + simulated(sheet_texts(0, 3), stiff)
    records = in_batches(records, lambda record: "A" if record.sheet.cracks else "B")
    found = fitted(records)
    assert holds(found.knag, 0.2) and holds(found.coefficients["modulus_factor[A]"], 0.93)
    assert found.coefficients["modulus_factor[A]"].verdict == "confounded"
    shared = fitted(records, coefficients={"modulus_factor": "free"})
    assert not holds(shared.knag, 0.2) and "from a batch of the cracked" in shared.knag.reason


def test_a_batch_for_each_beam_is_the_scatter_between_specimens():
    records = simulated(sheet_texts())
    own, none = fitted(in_batches(records, lambda record: record.id)).knag, fitted(records).knag
    assert (own.low, own.high) == (none.low, none.high)
