"""How far along a beam a clamp restrains the warping of its sections."""

import math

from model.beam import Beam
from model.sections import SHARP_TURN, Section, geometry
from model.uncracked.closed_forms import rectangle_warping_constant
from model.uncracked.constant import meshed_constants, torsion_constant


def warping_constant(section: Section) -> float:
    """Iw in mm⁶, about the shear centre. Zero for a round section, or one with no outline."""
    if section.is_round or not section.outline:
        return 0.0
    if len(section.layers) == 1:
        return rectangle_warping_constant(section.width, section.height)
    return meshed_constants(section).warping


def warping_length(beam: Beam) -> float:
    """a = √(E Iw / G J) in mm. At y from a clamp the twist is 1 - exp(-y / a) of the free one."""
    ratio = 2 * (1 + beam.concrete.poisson)
    return math.sqrt(ratio * warping_constant(beam.section) / torsion_constant(beam.section))


def is_open(section: Section) -> bool:
    """Whether a section has flanges or legs and no closed cell, as a tee, an I or a channel has."""
    if section.holes or not section.outline:
        return False
    return bool(-geometry.turns(section.outline).clip(max=0).sum() > SHARP_TURN)
