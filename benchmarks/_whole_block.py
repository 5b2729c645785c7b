"""A plain scikit-fem model of a whole cracked block. It shares no mechanics with the package."""

import numpy as np
import skfem
from scipy.sparse.linalg import spsolve
from skfem.models.elasticity import lame_parameters, linear_elasticity

from model.beam import Beam
from model.sections import geometry
from model.types import Floats


def whole_block_stiffness(
    beam: Beam, element: skfem.Element, xs: Floats, ys: Floats, zs: Floats
) -> float:
    """B with the bars cut: one crack's uncracked part is held and the other's is turned."""
    assert beam.cracks is not None
    grid = skfem.MeshHex.init_tensor(xs, ys, zs)
    centres = grid.p[:, grid.t].mean(axis=1)
    mesh = grid.restrict(np.flatnonzero(geometry.contains(beam.section.rings, centres[[0, 2]].T)))
    basis = skfem.Basis(
        mesh, skfem.ElementVector(element), intorder=3 if element.edge_dofs == 0 else 4
    )
    material = lame_parameters(beam.concrete.modulus, beam.concrete.poisson)
    stiffness = linear_elasticity(*material).assemble(basis)

    across, along, up = basis.split_indices()
    x, y, z = basis.doflocs[:, across]
    first, second = beam.cracks.heights
    held = np.isclose(y, 0) & (z > first - 1e-6)
    turned = np.isclose(y, beam.cracks.spacing) & (z > second - 1e-6)
    moved = basis.zeros()
    moved[across[turned]], moved[up[turned]] = -z[turned], x[turned]
    fixed = np.concatenate([across[held | turned], up[held | turned], along[:1]])
    matrix, load, _, free = skfem.condense(stiffness, x=moved, D=fixed)
    moved[free] = spsolve(matrix, load)
    return float(moved @ stiffness @ moved * beam.cracks.spacing)
