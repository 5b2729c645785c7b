"""The mixed model of a campaign's twist and slip: its evidence, its fit, and checks of the fit."""

from fitting.twist.evidence import Specimen, specimen_of, with_prisms
from fitting.twist.fit import fit_twist
from fitting.twist.model import STARTS, build
from fitting.twist.ranking import applicable, rank_methods
from fitting.twist.resampling import bootstrap, influence
