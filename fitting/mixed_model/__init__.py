"""The numerics of a nonlinear mixed model: likelihood, optimum and intervals. No beams here."""

from fitting.mixed_model.likelihood import MixedModel, design_of
from fitting.mixed_model.optimise import best_fit, refit
from fitting.mixed_model.profiles import Trace, covariance, cutoff, profile, student
