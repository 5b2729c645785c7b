"""Tests against theory: curves, statistics and trends."""

from fitting.comparison.analysis import Analysis, CovRow, analyse
from fitting.comparison.curves import AgainstTheory, BaseCurve, against_theory
from fitting.comparison.diagnostics import (
    apart,
    linear_limit,
    residual,
    shear_modulus,
    straight_limit,
    traits,
)
from fitting.comparison.statistics import (
    ComparisonResult,
    Statistics,
    compare_groups,
    compare_values,
)
from fitting.comparison.stirrups import TORQUES, StirrupTest, stirrup_tests
from fitting.comparison.theories import TheoryScore, factors_of, scatters_less
