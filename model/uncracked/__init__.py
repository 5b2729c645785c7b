"""Torsion of an uncracked section: its constant, its warping, its elastic and plastic torques."""

from model.uncracked.constant import constant_above, torsion_constant
from model.uncracked.torques import elastic_modulus, plastic_modulus
from model.uncracked.warping import is_open, warping_constant, warping_length
