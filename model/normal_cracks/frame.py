"""The rods and cross members that stand for a section, in concrete of unit modulus (C, ours).

A rod is one rectangle of the section, with the freedoms (ux, uy, uz, rx, ry, rz) at its centre.
Cross members join rods that touch. They stand so close together that they act per unit length.
"""

import math
from dataclasses import dataclass
from itertools import combinations, compress, pairwise

import numpy as np

from model.errors import NotApplicable
from model.messages import msg
from model.normal_cracks.crack import levers
from model.sections import Section, geometry
from model.types import Floats
from model.uncracked.closed_forms import rectangle_constant

UX, UY, UZ, RX, RY, RZ = range(6)
IN_PLANE = [UX, UZ, RY]
WARPING = [UY, RX, RZ]
SHEAR_PENALTY = 1e3
"""Rods are all but rigid in shear: otherwise no tuning brings a squat section up to its J."""
LARGEST_ROD = 1 / 3
"""Of the section's longer side. One rod across a squat section would keep it from warping."""
TIP_LAYER = 0.1
"""The thickness of the rods beside the tip, as a part of its distance to the nearer face."""


@dataclass(frozen=True)
class Rod:
    left: float
    right: float
    bottom: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def centre(self) -> Floats:
        return np.array([self.left + self.right, self.bottom + self.top]) / 2

    def distance(self, x: float, z: float) -> float:
        across, up = max(self.left - x, x - self.right, 0), max(self.bottom - z, z - self.top, 0)
        return float(np.hypot(across, up))

    def carry(self, x: float, z: float) -> Floats:
        """The six freedoms of a point of the rod's rigid section, from those of its centre."""
        across, up = (x, z) - self.centre
        matrix = np.eye(6)
        matrix[UX, RY], matrix[UZ, RY] = up, -across
        matrix[UY, RX], matrix[UY, RZ] = -up, across
        return matrix


@dataclass(frozen=True, eq=False)
class Energy:
    """Twice the energy per length is q' slope q' + 2 q' mixed q + q value q, for freedoms q(y)."""

    slope: Floats
    mixed: Floats
    value: Floats


def split_into_rods(section: Section, tip: float) -> list[Rod]:
    """The cells of a grid through every corner and the crack's tip, with thin ones at the tip."""
    start, end = geometry.edges(section.rings)
    if not (start == end).any(axis=1).all():
        raise NotApplicable(
            msg("the rods method needs a section made of rectangles; use stepped or solid")
        )
    levels = np.append(start[:, 1], tip)
    thin = TIP_LAYER * min(section.top - tip, tip - section.bottom)
    beside = [z for z in (tip - thin, tip + thin) if abs(levels - z).min() > thin / 2]
    largest = LARGEST_ROD * max(section.width, section.height)
    cells = [
        Rod(left, right, bottom, top)
        for bottom, top in pairwise(_grid_lines(np.append(levels, beside), largest))
        for left, right in pairwise(_grid_lines(start[:, 0], largest))
    ]
    inside = geometry.contains(section.rings, [cell.centre for cell in cells])
    return list(compress(cells, inside))


def _grid_lines(through: Floats, largest: float) -> list[float]:
    """Lines through these places, and as many evenly between them as keep them close enough."""
    fixed = np.unique(through.round(6)).tolist()
    lines = fixed[:1]
    for low, high in pairwise(fixed):
        lines += np.linspace(low, high, 1 + math.ceil((high - low) / largest - 1e-9))[1:].tolist()
    return lines


def rigid_turn(rods: list[Rod]) -> Floats:
    """The freedoms of all the rods when the section turns anticlockwise by one radian."""
    centres = np.array([rod.centre for rod in rods])
    turn = np.zeros((len(rods), 6))
    turn[:, [UX, UZ]], turn[:, RY] = levers(centres, centres.mean(axis=0)), -1
    return turn.ravel()


def energy(rods: list[Rod], poisson: float) -> tuple[Energy, Floats]:
    """The frame's energy, and apart from it the `value` of the cross members in warping."""
    shear = 1 / (2 * (1 + poisson))
    slope, mixed, value, warping = np.zeros((4, 6 * len(rods), 6 * len(rods)))
    tilt = np.zeros((6, 6))
    tilt[UX, RZ], tilt[UZ, RX] = 1, -1
    for index, rod in enumerate(rods):
        own = slice(6 * index, 6 * index + 6)
        slope[own, own] = stiffness = _rod_stiffness(rod, shear)
        mixed[own, own], value[own, own] = stiffness @ tilt, tilt.T @ stiffness @ tilt
    for (i, first), (j, second) in combinations(enumerate(rods), 2):
        if (first.top, first.left) == (second.bottom, second.left):
            axis, thickness = 1, first.width
        elif (first.right, first.bottom) == (second.left, second.bottom):
            axis, thickness = 0, first.height
        else:
            continue
        middle = (first.centre + second.centre) / 2
        gap = np.hstack([-first.carry(*middle), second.carry(*middle)])
        ends = np.r_[6 * i : 6 * i + 6, 6 * j : 6 * j + 6]
        length = (second.centre - first.centre)[axis]
        member = _cross_member(length, thickness, axis, poisson)
        for total, moves in ((value, IN_PLANE), (warping, WARPING)):
            total[np.ix_(ends, ends)] += (gap[moves].T * member[moves]) @ gap[moves]
    return Energy(slope, mixed, value), warping


def uniform_stiffness(rods: list[Rod], frame: Energy) -> float:
    """Torque per twist of the uncracked frame when it is free to warp."""
    turn = rigid_turn(rods)
    free = (6 * np.arange(len(rods))[:, None] + WARPING).ravel()[1:]
    load = (turn @ frame.mixed)[free]
    return float(
        turn @ frame.slope @ turn - load @ np.linalg.solve(frame.value[free][:, free], load)
    )


def _rod_stiffness(rod: Rod, shear: float) -> Floats:
    """The stiffness in shear, stretching, shear, bending, torsion and bending."""
    area = rod.width * rod.height
    sliding = SHEAR_PENALTY * shear * area
    twisting = shear * rectangle_constant(rod.width, rod.height)
    bending = area * rod.height**2 / 12, area * rod.width**2 / 12
    return np.diag([sliding, area, sliding, bending[0], twisting, bending[1]])


def _cross_member(length: float, thickness: float, axis: int, poisson: float) -> Floats:
    """The six stiffnesses of a strip of plate along x (axis 0) or z (1), seen from its middle."""
    shear = 1 / (2 * (1 + poisson))
    bending = thickness**3 / (12 * (1 - poisson**2))
    along, across, twist = (UZ, UX, RZ) if axis else (UX, UZ, RX)
    stiffness = np.zeros(6)
    stiffness[along] = thickness / length
    stiffness[across] = 1 / (length**3 / (12 * bending) + 1.2 * length / (shear * thickness))
    stiffness[RY] = bending / length
    stiffness[UY] = shear * thickness / length
    stiffness[twist] = shear * thickness**3 / (6 * length)
    return stiffness
