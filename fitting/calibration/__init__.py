"""A campaign's calibration: every coefficient that its tests can give, and its cross-check."""

from fitting.calibration.campaign import calibrate, excluded
from fitting.calibration.cross_check import RIGID, SOLID, cross_check_of, solid_settings
from fitting.calibration.factors import estimate_factor, mean_widths
from fitting.calibration.knag import implied_knag, typical_knag, with_knag
from fitting.calibration.method import MethodFit, empty_calibration
