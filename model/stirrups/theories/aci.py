"""The space truss of ACI 318-19, 22.7, in N and mm, with mean strengths."""

import math

import numpy as np

from model.stirrups.hooped import Hooped, Peak, least_of
from model.types import Floats

#: Of struts at 60 and at 30 degrees.
COTANGENTS = (1 / math.sqrt(3), math.sqrt(3))


def crushing_torque(beams: Hooped) -> Floats:
    """The limit on the size of the section, in N·mm."""
    return 0.83 * np.sqrt(beams.strength) * 1.7 * beams.hoop_area**2 / beams.hoop_perimeter


def peak(beams: Hooped) -> Peak:
    """The steel carries the most at the slope at which both kinds yield."""
    area, stirrups = 0.85 * beams.hoop_area, beams.stirrups_force
    bars = beams.bars_force / beams.hoop_perimeter
    cot = np.clip(np.sqrt(bars / stirrups), *COTANGENTS)
    return least_of(cot, 2 * area * stirrups * cot, 2 * area * bars / cot, crushing_torque(beams))


def cracking_torque(beams: Hooped, elastic: Floats) -> Floats:
    """0.33 sqrt(fc) Ac² / pc. It is for a whole section, so NaN with normal cracks."""
    whole = 0.33 * np.sqrt(beams.strength) * beams.area() ** 2 / beams.perimeter()
    return np.where(beams.crack_height > 0, np.nan, whole)[:, 0]
