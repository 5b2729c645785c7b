"""Half of the block between two equal cracks, in concrete of unit modulus.

Torsion is antisymmetric about the crack and about the block's middle. So the uncracked part of
the crack plane is held in its plane, the middle plane turns rigidly, and both are free to warp.
The middle plane needs no freedom to slide: that would only tilt the whole block without stress.
"""

from functools import lru_cache

import numpy as np
import skfem
from scipy import sparse
from scipy.sparse.linalg import SuperLU
from scipy.spatial import KDTree

from model.elements import Sizes, assembly, graded_lines, section_basis
from model.errors import NotApplicable
from model.messages import msg
from model.normal_cracks.solid.elasticity import X, Y, Z, prism_stiffness
from model.sections import Section
from model.types import Flags, Floats, Indices
from model.uncracked.elastic import solve_on

MOST_UNKNOWNS = 120_000


def block_mesh(
    section: Section, height: float, spacing: float, refinement: float
) -> tuple[skfem.CellBasis, skfem.CellBasis]:
    """Quadratic elements across and along the half block, graded to the crack's tip."""
    thickness, scale = section.wall_thickness, 0.7**refinement
    tip = 0.012 * min(thickness, section.height - height, spacing) * scale**3
    sizes = Sizes(
        corner=0.6 * thickness * scale,
        reentrant=0.4 * thickness * scale**2,
        largest=max(section.width, section.height) / 3 * scale,
        growth=1.5 * scale,
    )
    across = section_basis(section, sizes, [(section.bottom + height, tip)])
    planes = graded_lines([(0, tip), (spacing / 2, np.inf)], np.inf, sizes.growth)
    return across, skfem.CellBasis(skfem.MeshLine(planes), skfem.ElementLineP2(), intorder=4)


class Block:
    """One mesh of the half block, factorised once for any loads on the crack's face."""

    def __init__(
        self, section: Section, height: float, spacing: float, poisson: float, refinement: float
    ) -> None:
        self.basis, length = block_mesh(section, height, spacing, refinement)
        self.unknowns = 3 * length.N * self.basis.N
        if self.unknowns > MOST_UNKNOWNS:
            raise NotApplicable(
                msg(
                    "a solid model of this section needs {:,} unknowns, and the limit is {:,}; "
                    "draw its curves with fewer corners, or use stepped",
                    self.unknowns,
                    MOST_UNKNOWNS,
                )
            )
        # The uncracked twist of the same mesh, so that most of the mesh's error cancels.
        self._whole = spacing * 2 * (1 + poisson) / solve_on(section, self.basis).upper
        self._stiffness = prism_stiffness(self.basis, length, poisson)
        numbers = np.arange(self.unknowns).reshape(length.N, self.basis.N, 3).transpose(2, 0, 1)
        self._face = numbers[[X, Z], np.argmin(length.doflocs[0])]
        middle = numbers[[X, Z], np.argmax(length.doflocs[0])]

        x, z = self.basis.doflocs
        held = self._face[:, z >= section.bottom + height - 1e-5 * section.wall_thickness]
        free = np.ones(self.unknowns, dtype=bool)
        free[held] = free[middle] = False
        turn = np.zeros((self.unknowns, 1))
        turn[middle, 0] = z.mean() - z, x
        self._families = _families(self.basis, numbers, free, sparse.csc_array(turn))
        self._factors: dict[int, SuperLU] = {}

    def respond(self, tractions: Floats) -> tuple[Floats, Floats]:
        """Solve for a unit torque, then for nodal forces of shape (loads, 2, nodes) on the face.

        Returns the symmetric flexibility of the whole crack for those loads, less the uncracked
        block's twist, and the faces' mutual movement under each, shape (1 + loads, 2, nodes).
        """
        loads = np.zeros((self.unknowns, 1 + len(tractions)))
        loads[self._face, 1:] = tractions.transpose(1, 2, 0)
        flexibility, moved = np.zeros((loads.shape[1],) * 2), np.zeros_like(loads)
        for index, family in enumerate(self._families):
            reduced = family.T @ loads
            if index == 0:
                reduced[-1, 0] = 1.0
            if not reduced.any():
                continue
            if index not in self._factors:
                self._factors[index] = assembly.factorise(family.T @ self._stiffness @ family)
            solution = self._factors[index].solve(reduced)
            flexibility += 2 * reduced.T @ solution
            moved += 2 * family @ solution
        flexibility[0, 0] -= self._whole
        return flexibility, moved[self._face].transpose(2, 0, 1)


@lru_cache(maxsize=6)
def block(
    section: Section, height: float, spacing: float, poisson: float, refinement: float
) -> Block:
    """A block that is built once for each geometry. Its factors are large, so few are kept."""
    return Block(section, height, spacing, poisson, refinement)


def _families(
    basis: skfem.CellBasis, numbers: Indices, free: Flags, turn: sparse.csc_array
) -> list[sparse.csc_array]:
    """Sets of movements that do no work on each other, as columns. The first ends with `turn`.

    A mesh that is its own mirror image has two, antisymmetric and symmetric, each the size of a
    quarter block. One axial unknown is left out, to stop the block from sliding along the beam.
    """
    identity = sparse.eye_array(numbers.size, format="csc")
    anchor = np.arange(numbers.size) != numbers[Y, 0, 0]
    twins = _mirror_nodes(basis)
    if twins is None:
        return [sparse.hstack([identity[:, free & anchor], turn], format="csc")]
    own, twin, sign = np.arange(numbers.size), np.empty(numbers.size, int), np.ones(numbers.size)
    twin[numbers], sign[numbers[X]] = numbers[..., twins], -1
    mirror = sparse.csc_array((sign, (twin, own)))
    pairs, on_axis = free & (own < twin), free & (own == twin)
    odd = (identity - mirror)[:, pairs | (on_axis & (sign < 0))]
    even = (identity + mirror)[:, (pairs | (on_axis & (sign > 0))) & anchor]
    return [sparse.hstack([odd, turn], format="csc"), even]


def _mirror_nodes(basis: skfem.CellBasis) -> Indices | None:
    """Each node's mirror image in x = 0, if every node has one."""
    points = basis.doflocs.T
    gaps, twins = KDTree(points).query(points * (-1, 1))
    return twins if gaps.max() < 1e-9 * np.ptp(points) else None
