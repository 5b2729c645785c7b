"""Calibrating a formula: against textbook regression, simulated truth and the real beams."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import torsionlab
from benchmarks._experiment import power_law
from tests.support import as_json, command


def simulated(series=6, rows=5, between=0.15, within=0.05, seed=0):
    """T = 0.8 b^2.5 fc^0.3, with one b for each series."""
    random, labels = np.random.default_rng(seed), np.repeat(np.arange(series), rows)
    b, fc = random.uniform(100, 600, series)[labels], random.uniform(20, 90, len(labels))
    errors = random.normal(0, between, series)[labels] + random.normal(0, within, len(labels))
    return pd.DataFrame(
        {"S": labels, "b": b, "fc": fc, "T": 0.8 * b**2.5 * fc**0.3 * np.exp(errors)}
    )


def values(found):
    return {name: own["value"] for name, own in found["coefficients"].items()}


def ends(estimate):
    return [estimate["low"], estimate["high"]]


@pytest.mark.parametrize(
    ("series", "expected", "covs"),  # by plain least squares, and by statsmodels' MixedLM
    [
        (None, {"k": 1.0296, "a": 0.1779, "c": 0.2857}, (0.177, 0.181)),
        ("Series", {"k": 0.3522, "a": 0.3152, "c": 0.3133}, (0.185, 0.199)),
    ],
)
def test_the_real_beams(reference_data, series, expected, covs):
    found = power_law(reference_data, series)
    assert values(found) == pytest.approx(expected, abs=1e-4)
    assert (found["fitted"]["cov"], found["left_out"]["cov"]) == pytest.approx(covs, abs=5e-4)
    assert found["fitted"]["independent"] == (9 if series else 147)


def test_a_power_law_is_the_regression_of_logarithms():
    table = simulated(rows=2)
    x, y = np.log(table["b"].to_numpy()), np.log(table["T"].to_numpy())
    line, found = stats.linregress(x, y), torsionlab.formula(table, "T", "k * b^a")
    reach = stats.t.ppf(0.975, len(x) - 2) * np.array([-1, 1])
    assert ends(found["coefficients"]["a"]) == pytest.approx(line.slope + reach * line.stderr, 1e-4)
    assert np.log(ends(found["coefficients"]["k"])) == pytest.approx(
        line.intercept + reach * line.intercept_stderr, 1e-3
    )
    without = stats.linregress(x[1:], y[1:])
    assert np.log(found["rows"][0]["left_out"]) == pytest.approx(
        without.intercept + without.slope * x[0]
    )


def test_what_differs_only_between_series_has_the_interval_of_their_means():
    """In a balanced design that is the exact interval."""
    table = simulated().assign(T=lambda own: own["T"] / own["fc"] ** 0.3)
    means = np.log(table[["b", "T"]]).groupby(table["S"]).mean()
    line = stats.linregress(means["b"], means["T"])
    expected = line.slope + stats.t.ppf(0.975, 4) * line.stderr * np.array([-1, 1])
    found = torsionlab.formula(table, "T", "k * b^a", series="S")
    assert ends(found["coefficients"]["a"]) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("text", "truth"),
    [
        ("min(k * b^2 * fc^a, m * b^3)", {"k": 40, "a": 0.5, "m": 0.9}),
        ("k * b^3 + m * fc", {"k": 0.02, "m": 3e4}),
        ("k * b^3 * (1 - fc / f) * exp(g * b)", {"k": 2e-9, "f": 250, "g": -0.002}),
        ("(1 + k) * b * fc^-a", {"k": -0.6, "a": -0.25}),
    ],
)
def test_exact_values_give_their_coefficients_back_without_a_start(text, truth):
    table = simulated(series=10, rows=2)
    names = {"min": np.minimum, "exp": np.exp, **truth, **table}
    table["T"] = eval(text.replace("^", "**"), names)  # Python's own arithmetic is the reference
    assert values(torsionlab.formula(table, "T", text, series="S")) == pytest.approx(truth, 1e-5)


def test_verdicts():
    text = "k * m * b^2.5 * fc^a * (1 + z * (b - 300)) * min(1, 1e9 + n)"
    found = torsionlab.formula(simulated(), "T", text, series="S", start={"n": 1})["coefficients"]
    assert {name: own["verdict"] for name, own in found.items()} == {
        **{"k": "confounded", "m": "confounded", "a": "determined"},
        **{"z": "not determined", "n": "no evidence"},
    }
    assert found["k"]["confounded_with"] == "m" and ends(found["k"]) == [None, None]
    assert "holds zero" in found["z"]["reason"]


def test_two_series_cannot_give_a_size_effect():
    found = torsionlab.formula(simulated(series=2), "T", "k * b^e * fc^a", series="S")
    assert "too few series" in found["coefficients"]["e"]["reason"]
    assert found["coefficients"]["a"]["verdict"] == "determined"
    assert found["left_out"] is None and "cannot be predicted" in found["warnings"][0]


def test_a_formula_of_numbers_is_only_compared():
    table = pd.DataFrame({"d": [1.0, 2.0, 3.0], "A": np.pi * np.array([0.9, 4.0, 9.9])})
    found = torsionlab.formula(table, "A", "pi * d^2")
    assert not found["coefficients"] and found["fitted"]["cov"] == pytest.approx(0.1)


@pytest.fixture
def table(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = [f"B{n};<s{n % 3}>;{10 + n};{n + 1},5;{(10 + n) * (n + 1.5) / 5:.1f}" for n in range(9)]
    rows += ["B9;<s0>;20;;7", "B10;<s1>;20;broke;7", "B11;<s2>;20;3;0"]
    text = "Beam;Series;Hoop width (cm);F (kN);T (kN*m)\n" + "\n".join(rows).replace(".", ",")
    (tmp_path / "beams.csv").write_text(text, encoding="utf-8")
    return "formula", "beams.csv", "--measured", "T", "--series", "Series", "--formula"


def test_units_are_converted_and_bad_rows_are_named(table, tmp_path):
    found = as_json(*table, "k * `Hoop width` * F")
    assert values(found) == pytest.approx({"k": 20})  # kN·m / (cm kN) = 100, over 5
    assert found["fitted"]["count"] == 9 and not (tmp_path / "formula.html").exists()
    said = "\n".join(found["warnings"])
    assert '"broke" is not a number' in said and "(line 11, 12)" in said and "(line 13)" in said


def test_the_printed_result_and_its_plot(table, tmp_path):
    printed = command(*table, "f * `Hoop width` * F").stdout
    assert "T = 20 * `Hoop width` * F" in printed and "Each series left out" in printed
    assert '"f" is taken as a coefficient, and not as the column "F"' in printed
    assert "<s0>" not in (tmp_path / "formula.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["k * `Hoop wdth`"], 'beams.csv: header: there is no column "Hoop wdth". Did you mean'),
        (["k * Beam"], '"Beam" is not a column of numbers'),
        (["k * T"], "is the measured value"),
        (["sqrt(-F)"], "no number above zero in 9 of the 9 rows"),
        (["*".join(f"k{n}" for n in range(13))], "13 coefficients, and the limit is 12"),
        (["F*" + "*".join(f"k{n}" for n in range(9))], "needs more rows"),
        (["k * F", "--start", "m=1"], 'no coefficient "m"'),
        (["k * F", "--start", "k=one"], "must be a number"),
        (["k * F", "--plot", "beams.csv"], "ends in .html"),
    ],
)
def test_a_mistake_gets_one_message(table, arguments, cause):
    said = command(*table, *arguments, status=1).stderr
    assert cause in said and len(said.splitlines()) == 1


def test_a_log_is_not_mistaken_for_that_of_a_spreadsheet():
    table = simulated()
    found, sure = (torsionlab.formula(table, "T", f"k*b^2.5*{f}(fc)") for f in ("LOG", "ln"))
    assert found["fitted_formula"] == sure["fitted_formula"]
    assert found["fitted_formula"].endswith("*b^2.5*ln(fc)")
    (more,) = set(found["warnings"]) - set(sure["warnings"])
    assert "log10" in more
