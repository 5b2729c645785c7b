"""A campaign's calibration: every coefficient that its tests can give."""

from fitting.calibration.campaign import calibrate, excluded
from fitting.calibration.factors import estimate_factor, mean_widths
