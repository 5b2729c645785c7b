"""The mixed model of a campaign's twist and slip: its evidence, its fit, and checks of the fit."""

from fitting.twist.evidence import Specimen, specimen_of, with_prisms
from fitting.twist.fit import TwistFit, fit_twist
from fitting.twist.leverage import MOST_EVIDENCE, MOVES_IT, ONLY_CONTROL, decisive
from fitting.twist.model import STARTS, TwistModel, build
from fitting.twist.ranking import applicable, rank_methods
from fitting.twist.resampling import bootstrap, influence
from fitting.twist.theory import base_twists, cracks_of, free_length
from fitting.twist.width_link import width_link
