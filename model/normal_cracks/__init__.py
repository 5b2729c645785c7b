"""Torsion of a beam with normal cracks: its stiffness and strength, by each method."""

from model.normal_cracks.failure import (
    beyond_solid,
    excess_notes,
    implied_strength_factor,
    strength,
)
from model.normal_cracks.methods import METHODS
from model.normal_cracks.response import Response
from model.normal_cracks.stiffness import respond, torsion_constant
