"""The bending stiffness of a cracked beam, as a mean along it (ours, after EN 1992-1-1, 7.4.3)."""

import numpy as np

from model.beam import Beam
from model.bending.materials import DEFAULT_LIMITS
from model.bending.section import unit_moments
from model.bending.strain_plane import reinforced_section, strain_planes
from model.bending.widths import tension_stiffening


def uncracked_bending_stiffness(beam: Beam, angle: float = 0.0) -> float:
    """Moment per curvature in the plane of loading, bars included, in N·mm²."""
    load = unit_moments(np.array([angle]))[0]
    return float(1 / (load @ np.linalg.solve(reinforced_section(beam).uncracked_stiffness, load)))


def bending_stiffness(
    beam: Beam, moment: float, angle: float, cracking_moment: float, long_term: bool = False
) -> float:
    """The secant stiffness in N·mm². The curvature lies between the whole and the cracked one."""
    whole = uncracked_bending_stiffness(beam, angle)
    if moment <= cracking_moment:
        return whole
    angles = np.array([angle])
    plane = strain_planes(beam, np.array([moment]), angles, DEFAULT_LIMITS)[0]
    share = tension_stiffening(np.array(cracking_moment / moment), beam.steel.ribbed, long_term)
    return float(1 / (share * (plane @ unit_moments(angles)[0]) / moment + (1 - share) / whole))
