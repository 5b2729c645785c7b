"""Theory for one beam, with the band that a calibration gives it."""

from fitting.prediction.bands import band_factors
from fitting.prediction.beam import torsion, with_stirrups
from fitting.prediction.extrapolation import extrapolation, tested_beams
from fitting.prediction.results import AllMethods, Prediction, Sweep
from fitting.prediction.sweeps import RESULTS, SWEEPS, bent, usual_range, varied
