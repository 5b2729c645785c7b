"""A solid block's crack, loaded by the torque and by each dowel."""

import numpy as np
import skfem

from model.beam import Bar
from model.errors import NotApplicable
from model.messages import msg
from model.normal_cracks.force_method import CutCrack
from model.normal_cracks.solid.block import Block
from model.normal_cracks.solid.patches import DISC_POINTS, DISC_WEIGHTS, local_flexibility
from model.sections import Section
from model.types import Floats

GAUGE_TOLERANCE = 1.0
"""mm. How far outside the concrete a point may lie and still be read."""


def cut_crack(
    block: Block, section: Section, bars: tuple[Bar, ...], radii: Floats, poisson: float
) -> CutCrack:
    """The flexibility of a block's crack, each bar bearing on a disc of the given radius."""
    basis = block.basis
    tractions = np.zeros((len(bars), 2, 2, basis.N))
    for index, (bar, radius) in enumerate(zip(bars, radii, strict=True)):
        points = np.array([bar.x, bar.z]) + radius * DISC_POINTS
        tractions[index, [0, 1], [0, 1]] = DISC_WEIGHTS @ interpolation(basis, points)
    flexibility, fields = block.respond(tractions.reshape(-1, 2, basis.N))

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
        return (fields @ interpolation(basis, np.array([[x, z]]))[0]).T

    return CutCrack(flexibility + local_flexibility(bars, radii, poisson), movement)


def interpolation(basis: skfem.CellBasis, points: Floats) -> Floats:
    """The weights of the nodes at each point, shape (points, nodes).

    scikit-fem's `probes` refuses a point that rounding puts just outside the mesh, and gauges sit
    on the surface. Our cells are rectangles or triangles, so two edges give the local axes.
    """
    corners = basis.mesh.p[:, basis.mesh.t].T
    axes = np.stack([corners[:, 1], corners[:, -1]], axis=-1) - corners[:, 0, :, None]
    local = np.einsum("cij,pcj->pci", np.linalg.inv(axes), points[:, None] - corners[:, 0])
    inside = np.clip(local, 0, 1)
    if corners.shape[1] == 3:
        inside /= np.maximum(inside.sum(axis=2, keepdims=True), 1)
    cells = np.linalg.norm(np.einsum("cij,pcj->pci", axes, local - inside), axis=2).argmin(axis=1)
    rows = np.arange(len(points))
    weights = np.zeros((len(points), basis.N))
    for function, nodes in enumerate(basis.element_dofs):
        weights[rows, nodes[cells]] = basis.elem.lbasis(inside[rows, cells].T, function)[0]
    return weights
