"""The thin-walled tube of EN 1992-1-1:2004, 6.3.2, with mean strengths."""

import numpy as np

from model.stirrups.hooped import Hooped, Peak, least_of
from model.types import Floats

COTANGENTS = (1.0, 2.5)


def wall_thickness(beams: Hooped) -> Floats:
    """t_ef in mm: Ac / pc, but at least twice the depth of the hoop and at most the wall."""
    twice_depth = (beams.width - beams.hoop_width + beams.height - beams.hoop_height) / 2
    return np.minimum(np.maximum(beams.area() / beams.perimeter(), twice_depth), beams.wall)


def peak(beams: Hooped) -> Peak:
    """The stirrups carry more as the struts lie flatter, and the bars and the struts less."""
    wall = wall_thickness(beams)
    area, stirrups = beams.area(wall), beams.stirrups_force
    bars = beams.bars_force / beams.perimeter(wall)
    struts = 0.6 * np.maximum(1 - beams.strength / 250, 0) * beams.strength * wall
    balanced = np.minimum(bars / stirrups, struts / stirrups - 1)
    cot = np.sqrt(np.clip(balanced, *np.square(COTANGENTS)))
    flows = stirrups * cot, bars / cot, struts * cot / (1 + cot**2)
    return least_of(cot, *(2 * area * flow for flow in flows))


def cracking_torque(beams: Hooped, elastic: Floats) -> Floats:
    """The elastic torque at fct (ours)."""
    return elastic
