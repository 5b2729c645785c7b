"""Tests that are not made yet: the intervals to expect, and simulated readings."""

from fitting.planning.forecast import Assumptions, plan
from fitting.planning.simulation import Truth, lognormal, simulate_readings, simulate_widths
