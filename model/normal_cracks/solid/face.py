"""A solid block's crack, loaded by the torque and by each dowel."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from model.beam import Bar
from model.errors import NotApplicable
from model.lazy import LazyModule
from model.memory import Kept
from model.messages import msg
from model.normal_cracks.force_method import CutCrack
from model.normal_cracks.solid.patches import (
    DISC_POINTS,
    DISC_WEIGHTS,
    local_flexibility,
    wide_radii,
)
from model.sections import Section
from model.types import Floats, Indices

blocks = LazyModule("model.normal_cracks.solid.block")

GAUGE_TOLERANCE = 1.0
"""mm. How far outside the concrete a point may lie and still be read."""


class Face(NamedTuple):
    """All that is needed of a solved block, as plain arrays. The loads are those of `CutCrack`."""

    flexibility: Floats
    movements: Floats
    """(loads, 2, nodes)."""
    nodes: Floats
    """(nodes, 2)."""
    cells: Indices
    """(cells, 6 or 9): the nodes of each triangle or rectangle, its corners first."""


@Kept
def solved_face(
    section: Section,
    height: float,
    spacing: float,
    poisson: float,
    bars: tuple[Bar, ...],
    refinement: int,
) -> Face:
    """The crack's face on one mesh, each bar bearing on a wide disc."""
    block = blocks.block(section, height, spacing, poisson, refinement)
    nodes, cells = block.basis.doflocs.T, block.basis.element_dofs.T
    radii = wide_radii(section, bars, section.bottom + height, spacing)
    tractions = np.zeros((len(bars), 2, 2, len(nodes)))
    for index, (bar, radius) in enumerate(zip(bars, radii, strict=True)):
        points = np.array([bar.x, bar.z]) + radius * DISC_POINTS
        tractions[index, [0, 1], [0, 1]] = DISC_WEIGHTS @ interpolation(nodes, cells, points)
    mirrored = set(bars) == {Bar(-bar.x, bar.z, bar.diameter) for bar in bars}
    flexibility, movements = block.respond(tractions.reshape(-1, 2, len(nodes)), mirrored)
    return Face(flexibility + local_flexibility(bars, radii, poisson), movements, nodes, cells)


def cut_crack(section: Section, face: Face) -> CutCrack:
    """A solved face as the force method takes it."""

    @lru_cache(maxsize=64)
    def movement(x: float, z: float) -> Floats:
        if section.clearance(x, z) < -GAUGE_TOLERANCE:
            raise NotApplicable(
                msg(
                    "the point x = {:g} mm, z = {:g} mm is outside the section, where a solid "
                    "model has no movement to give",
                    x,
                    z,
                )
            )
        return (face.movements @ interpolation(face.nodes, face.cells, np.array([[x, z]]))[0]).T

    return CutCrack(face.flexibility, movement)


def interpolation(nodes: Floats, cells: Indices, points: Floats) -> Floats:
    """The weights of the nodes at each point, shape (points, nodes).

    scikit-fem's `probes` refuses a point that rounding puts just outside the mesh, and gauges sit
    on the surface. Our cells are rectangles or triangles, so two edges give the local axes.
    """
    triangles = cells.shape[1] == 6
    origins = nodes[cells[:, 0]]
    axes = nodes[cells[:, [1, 2 if triangles else 3]]] - origins[:, None]
    inverse = np.linalg.inv(axes)
    local = (points - origins[:, None]) @ inverse
    inside = np.clip(local, 0, 1)
    if triangles:
        inside /= np.maximum(inside.sum(axis=2, keepdims=True), 1)
    nearest = (((local - inside) @ axes) ** 2).sum(axis=2).argmin(axis=0)
    powers = np.array([pair for pair in np.ndindex(3, 3) if not triangles or sum(pair) < 3])
    standard = np.round(2 * (nodes[cells[0]] - origins[0]) @ inverse[0]) / 2
    rows = np.arange(len(points))
    at_points, at_nodes = (
        (each[:, None] ** powers).prod(axis=2) for each in (inside[nearest, rows], standard)
    )
    weights = np.zeros((len(points), len(nodes)))
    weights[rows[:, None], cells[nearest]] = at_points @ np.linalg.inv(at_nodes)
    return weights
