"""Torsion of an uncracked section: its constant, elastic torque and plastic torque."""

from model.uncracked.constant import constant_above, torsion_constant
from model.uncracked.torques import elastic_modulus, plastic_modulus
