"""Torsion of a beam with closed stirrups: its strength by each theory, and its whole curve."""

from model.stirrups.capacity import Capacities, Capacity, capacities, first_crack_torque
from model.stirrups.curve import WholeCurve, whole_curve
from model.stirrups.hooped import Hooped, hooped
from model.stirrups.theories import THEORIES
