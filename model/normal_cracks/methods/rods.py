"""The force method on a frame of rods, tuned to the exact J and cut below the crack's tip (C)."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np
import skfem
from scipy import sparse
from scipy.optimize import brentq

from model.beam import Bar
from model.elements import assembly, graded_lines
from model.errors import NotApplicable
from model.messages import msg
from model.normal_cracks import frame as members
from model.normal_cracks.crack import Crack, CrackState, Loading
from model.normal_cracks.force_method import CutCrack, close_by_matrix
from model.normal_cracks.frame import IN_PLANE, UX, UY, UZ, Energy, Rod
from model.normal_cracks.solid.patches import local_flexibility
from model.sections import Section
from model.settings import Coefficients, Options
from model.types import Floats
from model.uncracked import torsion_constant

WIDEST_ROD = 0.8
"""Of the cracks' spacing. Wider rods cannot follow how the section bends between two cracks."""
TOO_WIDE = msg(
    "The cracks are close for so wide a section, and the rods method can be too stiff by a "
    "third; check it against solid."
)


def solve(
    crack: Crack, loading: Loading, coefficients: Coefficients, options: Options
) -> CrackState:
    """Dowel forces and rotation from the frame's full flexibility matrix."""
    crack.require_few_dowels()
    beam = crack.beam
    cut = _cut_frame(beam.section, crack.tip, crack.spacing, beam.concrete.poisson, crack.dowels)
    return close_by_matrix(crack, loading, options, cut)


def tuned_frame(section: Section, rods: list[Rod], poisson: float) -> Energy:
    """The frame whose cross members make it twist, uncracked, as the exact J says."""
    target = torsion_constant(section) / (2 * (1 + poisson))
    frame, warping = members.energy(rods, poisson)

    def tuned(log_tuning: float) -> Energy:
        return replace(frame, value=frame.value + math.exp(log_tuning) * warping)

    def excess(log_tuning: float) -> float:
        return members.uniform_stiffness(rods, tuned(log_tuning)) / target - 1

    if not excess(-12) < 0 < excess(12):
        raise NotApplicable(
            msg("no frame of rods twists as this section does; use stepped or solid")
        )
    return tuned(brentq(excess, -12, 12, xtol=1e-10))


@lru_cache(maxsize=256)
def _cut_frame(
    section: Section, tip: float, spacing: float, poisson: float, bars: tuple[Bar, ...]
) -> CutCrack:
    """Half a block, supported as in the solid model, under the torque and each dowel's force."""
    rods = members.split_into_rods(section, tip)
    frame = tuned_frame(section, rods, poisson)
    cracked = [index for index, rod in enumerate(rods) if rod.centre[1] < tip]
    size = 6 * len(rods)

    def movement_of(x: float, z: float) -> Floats:
        """A point between rods moves as their mean, so that mirrored beams agree."""
        distances = np.array([rods[index].distance(x, z) for index in cracked])
        nearest = np.compress(distances < distances.min() + 1e-6, cracked)
        row = np.zeros((2, size))
        for index in nearest:
            row[:, 6 * index : 6 * index + 6] = rods[index].carry(x, z)[[UX, UZ]]
        return row / len(nearest)

    stiffness, allowed = _half_block(rods, cracked, frame, spacing / 2)
    loads = np.zeros((allowed.shape[1], 1 + 2 * len(bars)))
    loads[-1, 0] = 1
    for index, bar in enumerate(bars):
        loads[:, 1 + 2 * index : 3 + 2 * index] = allowed[:size].T @ movement_of(bar.x, bar.z).T
    moved = 2 * assembly.factorise(allowed.T @ stiffness @ allowed).solve(loads)
    face = allowed[:size] @ moved

    # A rod's section is rigid, so the concrete's giving under a bar is added as in the solid model.
    radii = np.array([section.clearance(bar.x, bar.z) for bar in bars])
    flexibility = loads.T @ moved + local_flexibility(bars, radii, poisson)
    flexibility[0, 0] -= spacing / members.uniform_stiffness(rods, frame)
    notes = (TOO_WIDE,) * any(rods[index].width > WIDEST_ROD * spacing for index in cracked)
    return CutCrack(flexibility, lambda x, z: movement_of(x, z) @ face, notes=notes)


def _half_block(
    rods: list[Rod], cracked: list[int], frame: Energy, length: float
) -> tuple[sparse.csr_array, sparse.csr_array]:
    """The stiffness, and the movements that the supports allow; the last is the middle's turn."""
    planes = graded_lines([(0, length / 200), (length, length)], length / 8, growth=0.3)
    # Two Gauss points keep the quadratic elements from locking in shear.
    basis = skfem.CellBasis(skfem.MeshLine(planes), skfem.ElementLineP2(), intorder=3)
    value, slope = assembly.shape_functions(basis)
    mixed = sparse.kron(assembly.matrix(basis, slope, value), frame.mixed, format="csr")
    stiffness = mixed + mixed.T
    stiffness += sparse.kron(assembly.matrix(basis, slope, slope), frame.slope, format="csr")
    stiffness += sparse.kron(assembly.matrix(basis, value, value), frame.value, format="csr")

    middle = len(planes) - 1
    free = np.ones((basis.N, len(rods), 6), dtype=bool)
    free[0][:, IN_PLANE] = free[middle][:, IN_PLANE] = free[middle, 0, UY] = False
    free[0, cracked] = True
    turn = np.zeros((basis.N, 6 * len(rods)))
    turn[middle] = members.rigid_turn(rods)
    columns = sparse.eye_array(free.size, format="csc")[:, free.ravel()]
    return stiffness, sparse.hstack([columns, sparse.csc_array(turn.reshape(-1, 1))], format="csr")
