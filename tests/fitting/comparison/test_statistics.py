import statistics

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fitting.comparison import compare_values
from fitting.comparison.statistics import fractile_factor
from fitting.estimates import variation_from_widths
from labdata.records import Widths


def test_k_n_is_that_of_en_1990_table_d1():
    assert [fractile_factor(n) for n in (3, 5, 10)] == pytest.approx([3.37, 2.33, 1.92], abs=0.006)


def test_a_small_table_worked_by_hand():
    found = compare_values([11, 18, 33], [10, 20, 30])
    assert found.b == pytest.approx(1460 / 1400)
    assert found.cov == pytest.approx(statistics.stdev([1.1, 0.9, 1.1]) / (3.1 / 3))
    assert pytest.approx(0.116247, rel=1e-4) == found.V  # var(ln 1.1, ln 0.9, ln 1.1) = 0.013423
    assert found.mean_error == pytest.approx((1 / 11 + 1 / 9 + 1 / 11) / 3)


@given(st.lists(st.floats(0.5, 2), min_size=2, max_size=20), st.floats(0.01, 100))
def test_scatter_does_not_depend_on_scale(ratios, scale):
    ones = np.ones(len(ratios))
    one, other = compare_values(ratios, ones), compare_values(ratios, scale * ones)
    assert (one.cov, one.V) == pytest.approx((other.cov, other.V), abs=1e-7)


def test_the_interval_of_a_cov_covers():
    samples = np.random.default_rng(0).normal(1, 0.12, (1500, 6))
    found = [compare_values(sample, np.ones(6)) for sample in samples]
    assert np.mean([f.cov_low <= 0.12 <= f.cov_high for f in found]) == pytest.approx(
        0.95, abs=0.02
    )


def test_a_crack_read_again_is_no_new_evidence():
    widths = [0.08, 0.1, 0.13, 0.2, 0.11]

    def read(stages):
        grown = np.outer(np.arange(1, stages + 1), widths).ravel()
        return variation_from_widths(
            [Widths(np.repeat(np.arange(stages) + 1.0, 5), list("abcde") * stages, grown)]
        )

    assert read(1).value == pytest.approx(statistics.stdev(widths) / statistics.mean(widths))
    assert (read(6).low, read(6).high) == pytest.approx((read(1).low, read(1).high))
