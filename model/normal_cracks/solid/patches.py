"""How a bar loads the crack's face: evenly, over a square whose side is its diameter.

A mesh fine enough for that patch would be several times larger and would depend on the bars. So
the mesh carries the force on a wider disc, and the difference between the two, which is
self-balanced and local, is taken from the solution for an elastic half-space.
"""

import numpy as np

from model.beam import Bar
from model.sections import Section
from model.types import Floats

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(5)
_ANGLES = (np.arange(16) + 0.5) * np.pi / 8
DISC_POINTS = (
    np.sqrt((_NODES + 1) / 2)[:, None, None] * np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
).reshape(-1, 2)
DISC_WEIGHTS = np.repeat(_WEIGHTS / 2 / len(_ANGLES), len(_ANGLES))

# The disc that gives as much as a unit square: the mean of 1/r between two points is
# 16 / (3 π radius) on a disc, and 4 asinh(1) - 4 (√2 - 1) / 3 on the square.
RADIUS_PER_DIAMETER = 16 / (3 * np.pi) / (4 * np.arcsinh(1) - 4 * (np.sqrt(2) - 1) / 3)


def disc_compliance(radius: Floats, poisson: float) -> Floats:
    """A sheared disc's mean movement on a half-space (Cerruti), times modulus over force; 1/mm."""
    return 8 * (2 - poisson) * (1 + poisson) / (3 * np.pi**2 * radius)


def wide_radii(section: Section, bars: tuple[Bar, ...], tip: float, spacing: float) -> Floats:
    """The widest discs, in mm, that keep clear of the faces, the crack's tip and other bars."""
    radii, centres = [], np.array([complex(bar.x, bar.z) for bar in bars])
    for index, bar in enumerate(bars):
        nearest = np.abs(np.delete(centres, index) - centres[index]).min(initial=np.inf)
        room = min(section.clearance(bar.x, bar.z), (tip - bar.z) / 2, spacing / 6, nearest)
        radii.append(max(room, RADIUS_PER_DIAMETER * bar.diameter))
    return np.array(radii, dtype=float)


def local_flexibility(bars: tuple[Bar, ...], radii: Floats, poisson: float) -> Floats:
    """What both faces give, beyond the wide discs, as a matrix over the torque and the dowels."""
    own = disc_compliance(RADIUS_PER_DIAMETER * np.array([bar.diameter for bar in bars]), poisson)
    # The floor keeps the matrix invertible where touching bars share one element.
    extra = np.maximum(own - disc_compliance(radii, poisson), 1e-3 * own)
    return np.diag(np.append(0, np.repeat(2 * extra, 2)))
