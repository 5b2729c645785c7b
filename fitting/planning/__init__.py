"""Tests that are not made yet: the intervals to expect, and simulated readings."""

from fitting.planning.expectation import Assumptions, bearing_factor_for
from fitting.planning.forecast import plan
from fitting.planning.simulation import (
    Truth,
    lognormal,
    scattered_heights,
    simulate_readings,
    simulate_widths,
)
