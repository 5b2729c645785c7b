"""The force method on a 3D finite-element model of the cracked block."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from model.beam import Bar
from model.messages import msg
from model.normal_cracks.crack import Crack, CrackState, Loading
from model.normal_cracks.force_method import CutCrack, close_by_matrix
from model.normal_cracks.solid.face import Face, cut_crack, solved_face
from model.sections import Section
from model.settings import Coefficients, Options
from model.types import Floats
from model.uncracked import torsion_constant

SAFETY_FACTOR = 1.5
"""On the change between two meshes, which on a box falls a little short of the true error."""
WANTED_ERROR = 0.015
LARGE_ERROR = 0.02
REFINE_BELOW = 700
"""Nodes. A larger mesh is refined only on request, since each step takes ten times as long."""


def solve(
    crack: Crack, loading: Loading, coefficients: Coefficients, options: Options
) -> CrackState:
    """Dowel forces and rotation from the block's full flexibility matrix."""
    crack.require_few_dowels()
    section, poisson = crack.beam.section, crack.beam.concrete.poisson
    cut = solved_crack(
        section, crack.height, crack.spacing, poisson, crack.dowels, options.refinement
    )
    return close_by_matrix(crack, loading, options, cut)


@lru_cache(maxsize=256)
def solved_crack(
    section: Section,
    height: float,
    spacing: float,
    poisson: float,
    bars: tuple[Bar, ...],
    refinement: int | None,
) -> CutCrack:
    """The crack on one mesh, its error estimated from the change since the next coarser one."""
    whole = spacing * 2 * (1 + poisson) / torsion_constant(section)
    level = refinement or 0
    coarse = solved_face(section, height, spacing, poisson, bars, level - 1)
    while True:
        fine = solved_face(section, height, spacing, poisson, bars, level)
        change = (whole + _rotations(coarse, bars)) / (whole + _rotations(fine, bars)) - 1
        error = SAFETY_FACTOR * float(np.abs(change).max())
        if refinement is not None or error <= WANTED_ERROR or len(fine.nodes) > REFINE_BELOW:
            break
        coarse, level = fine, level + 1
    notes = (msg("The solid model's mesh may be in error by as much as {:.1f} %.", 100 * error),)
    return replace(
        cut_crack(section, fine), mesh_error=error, notes=notes if error > LARGE_ERROR else ()
    )


def _rotations(cut: Face, bars: tuple[Bar, ...]) -> Floats:
    """The crack's rotation with the bars cut, and with dowels at their initial stiffness."""
    free, coupling = cut.flexibility[0, 0], cut.flexibility[0, 1:]
    bearing = np.diag(np.repeat([2 / bar.diameter for bar in bars], 2))
    held = coupling @ np.linalg.solve(cut.flexibility[1:, 1:] + bearing, coupling)
    return np.array([free, free - held])
