"""The likelihood, its optimiser and its profiles against values from outside."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from benchmarks.campaigns import sheet_texts, simulated
from fitting.mixed_model import MixedModel, best_fit, covariance, cutoff, design_of, profile
from fitting.settings import Choice, Settings
from fitting.twist import build, specimen_of
from fitting.twist.surface import crack_parts


def regression(function, y, low, high, start, sharing):
    """A mixed model whose mean is `function`, and whose scatter is additive. y is (s, i)."""

    def mean(theta):
        values = np.array([function(row) for row in theta])
        steps = 1e-20j * np.eye(theta.shape[1])  # complex-step derivatives
        slopes = np.array([[function(row + step).imag / 1e-20 for step in steps] for row in theta])
        return np.array([values - 1, np.ones_like(values)]), np.array([slopes, 0 * slopes])

    loadings = np.array([[0 * y, 0 * y + 1]] * len(sharing))
    return MixedModel(
        y,
        np.tile(1e-14 * np.eye(y.shape[1]), (len(y), 1, 1)),
        mean,
        loadings,
        np.array([np.tile(each, (len(y), 1, 1)) for each in sharing]),
        design_of(mean, np.array(start, float)),
        np.r_[low, np.zeros(len(sharing))],
        np.r_[high, np.full(len(sharing), 1e3)],
    )


# NIST Statistical Reference Datasets, nonlinear regression: data, the first start, and the
# certified parameters, their standard deviations and the residual standard deviation.
NIST = {
    "Misra1a": (
        lambda b, x: b[0] * (1 - np.exp(-b[1] * x)),
        [
            77.6,
            114.9,
            141.1,
            190.8,
            239.9,
            289.0,
            332.8,
            378.4,
            434.8,
            477.3,
            536.8,
            593.1,
            689.1,
            760.0,
        ],
        [
            10.07,
            14.73,
            17.94,
            23.93,
            29.61,
            35.18,
            40.02,
            44.82,
            50.76,
            55.05,
            61.01,
            66.40,
            75.47,
            81.78,
        ],
        [500, 1e-4],
        [2.3894212918e02, 5.5015643181e-04, 2.7070075241, 7.2668688436e-06, 1.0187876330e-01],
    ),
    "DanWood": (
        lambda b, x: b[0] * x ** b[1],
        [1.309, 1.471, 1.490, 1.565, 1.611, 1.680],
        [2.138, 3.421, 3.597, 4.340, 4.882, 5.660],
        [1, 5],
        [7.6886226176e-01, 3.8604055871, 1.8281973860e-02, 5.1726610913e-02, 3.2853114039e-02],
    ),
}


@pytest.mark.parametrize("name", NIST)
def test_certified_values(name):
    function, x, y, start, certified = NIST[name]
    x, y = np.array(x)[:, None], np.array(y)[:, None]
    model = regression(
        lambda b: function(b, x), y, [0, 0], 100 * np.array(start), start, [np.eye(1)]
    )
    best, _ = best_fit(model, np.r_[start, 1.0])
    assert best[:2] == pytest.approx(certified[:2], rel=1e-6)
    assert [*np.sqrt(np.diag(covariance(model, best)))[:2], np.sqrt(best[2])] == pytest.approx(
        certified[2:], rel=1e-3
    )


def test_against_statsmodels_mixed_model():
    import statsmodels.formula.api as smf

    random = np.random.default_rng(2)
    x = random.uniform(0, 1, (9, 4))
    y = 1 + 2 * x + random.normal(0, 0.5, (9, 1)) + random.normal(0, 0.2, x.shape)
    table = pd.DataFrame({"x": x.ravel(), "y": y.ravel(), "specimen": np.repeat(range(9), 4)})
    theirs = smf.mixedlm("y ~ x", table, groups="specimen").fit(reml=True, method="bfgs", gtol=1e-8)
    model = regression(
        lambda b: b[0] + b[1] * x, y, [-50, -50], [50, 50], [0, 0], [np.ones((4, 4)), np.eye(4)]
    )
    best, _ = best_fit(model, np.array([0, 0, 1, 1.0]))
    assert best == pytest.approx(
        [*theirs.fe_params, theirs.cov_re.iloc[0, 0], theirs.scale], rel=1e-3
    )


@pytest.mark.parametrize("count", [3, 5, 12])
def test_the_profile_of_a_mean_is_students_interval(count):
    y = np.random.default_rng(count).normal(5, 1, (count, 1))
    model = regression(lambda b: b[0] + 0 * y, y, [-50], [50], [0], [np.eye(1)])
    trace = profile(model, *best_fit(model, np.array([0, 1.0])), {0: cutoff(count - 1)})[2][0]
    expected = stats.ttest_1samp(y[:, 0], 0).confidence_interval()
    assert (trace.low, trace.high) == pytest.approx(
        expected, abs=0.004 * (expected.high - expected.low)
    )


@pytest.fixture(scope="module")
def specimens():
    return [specimen_of(record) for record in simulated(sheet_texts(3, 2, slip=True))]


def test_the_gradient_is_that_of_the_deviance(specimens):
    model = build(specimens, Settings())
    weights, steps = (
        np.ones((1, 5)),
        np.diag(1e-5 * np.abs(model.start).clip(1e-5) + np.r_[1e-6, 1e-6, np.zeros(4)]),
    )
    differences = [
        (
            model.mixed.deviance(model.start + step[None], weights)
            - model.mixed.deviance(model.start - step[None], weights)
        )[0]
        / (2 * step.sum())
        for step in steps
    ]
    assert model.mixed.evaluate(model.start[None], weights)[1][0] == pytest.approx(
        differences, rel=1e-4
    )


@pytest.mark.parametrize(
    ("method", "name", "values"),
    [("knag", "knag", [0.003, 0.07, 0.9]), ("stepped", "bearing_factor", [0.05, 1.3, 20])],
)
def test_the_tabulated_mechanics_follows_the_real_one(specimens, method, name, values):
    settings = Settings(
        method, choices={name: Choice(None, min(values) / 2, min(1.1 * max(values), 50))}
    )
    model = build(specimens, settings)
    unit = np.array([o.value for o in specimens[0].observations]) / model.mixed.observed[0]
    for value in values:
        tabulated = model.mixed.mean(np.log([[value, 0.93]]))[0][1, 0, 0] * unit
        assert tabulated == pytest.approx(
            crack_parts(specimens[0], settings, {name: value, "modulus_factor": 0.93}),
            rel=1e-4,
            abs=0,
        )
