"""Theory for one beam, with the band that a calibration gives it."""

from fitting.prediction.bands import band_factors
from fitting.prediction.beam import RESULTS, sweep_row, torsion, usual_range
from fitting.prediction.results import AllMethods, Prediction, Sweep
