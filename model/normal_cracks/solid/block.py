"""Half of the block between two equal cracks, in concrete of unit modulus.

Torsion is antisymmetric about the crack and about the block's middle. So the uncracked part of
the crack plane is held in its plane, the middle plane turns rigidly, and both are free to warp.
The middle plane needs no freedom to slide: that would only tilt the whole block without stress.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.linalg import cho_factor, cho_solve

from model.elements import Sizes, section_basis
from model.errors import NotApplicable
from model.messages import msg
from model.normal_cracks.solid import elasticity
from model.normal_cracks.solid.elasticity import X, Y, Z
from model.sections import Section, simplified
from model.types import Floats, Indices

MOST_NODES = 4500
LONGEST = 50
"""In sizes of the section. A crack's effect dies out long before, and rounding would grow."""


class _Family(NamedTuple):
    """Movements of the crack's face that do no work on those of another family."""

    unknowns: elasticity.Unknowns
    free: Indices
    factor: tuple[Floats, bool]
    torque: Floats
    """The forces on the face that a unit torque amounts to."""


class Block:
    """One mesh of the half block, reduced once to its crack's face for any loads on that."""

    def __init__(
        self, section: Section, height: float, spacing: float, poisson: float, refinement: float
    ) -> None:
        thickness, scale = section.wall_thickness, 0.7**refinement
        self._size, self._poisson = max(section.width, section.height), poisson
        tip = 0.012 * min(thickness, section.height - height, spacing) * scale**3
        detail = min(thickness, spacing / 3)  # Close cracks move each other's faces more locally.
        sizes = Sizes(
            corner=0.6 * detail * scale,
            reentrant=0.4 * detail * scale**2,
            largest=self._size / 3 * scale,
            growth=1.5 * scale,
        )
        self.basis = section_basis(simplified(section), sizes, [(section.bottom + height, tip)])
        if self.basis.N > MOST_NODES:
            raise NotApplicable(
                msg(
                    "a solid model of this section needs {:,} nodes across it, and the limit is "
                    "{:,}; draw its curves with fewer corners, or use stepped",
                    int(self.basis.N),
                    MOST_NODES,
                )
            )
        length = min(spacing / 2, LONGEST * self._size)
        self._waves = elasticity.waves(length, tip, 1 + 3 * scale)
        self._cracked = self.basis.doflocs[1] < section.bottom + height - 1e-5 * thickness
        self._twins = _mirror_nodes(self.basis.doflocs)
        self._families: dict[int, _Family] = {}

    def respond(self, tractions: Floats, mirrored: bool = False) -> tuple[Floats, Floats]:
        """Solve for a unit torque, then for nodal forces of shape (loads, 2, nodes) on the face.

        Returns the symmetric flexibility of the whole crack for those loads, less the uncracked
        block's twist, and the faces' mutual movement under each, shape (1 + loads, 2, nodes).
        `mirrored` promises that the loads will act only in antisymmetric sums, as a torque does.
        """
        forces = np.zeros((1 + len(tractions), 3, self.basis.N))
        forces[1:, [X, Z]] = tractions
        flexibility, moved = np.zeros((len(forces),) * 2), np.zeros_like(forces)
        for parity in (-1,) if mirrored or self._twins is None else (-1, 1):
            if parity not in self._families:
                self._families[parity] = self._family(parity)
            unknowns, free, factor, torque = self._families[parity]
            loads = np.array([unknowns.gather(each) for each in forces])
            loads[0, free] = torque
            solution = np.zeros_like(loads)
            solution[:, free] = cho_solve(factor, loads[:, free].T, check_finite=False).T
            flexibility += 2 * loads @ solution.T
            moved += 2 * unknowns.sign * solution[:, unknowns.numbers]
        return flexibility, moved[:, [X, Z]]

    def _family(self, parity: int) -> _Family:
        unknowns = elasticity.banded_unknowns(self.basis, self._twins, parity)
        matrices = elasticity.wave_matrices(self.basis, unknowns, self._poisson)
        x, z = self.basis.doflocs - self.basis.doflocs.mean(axis=1, keepdims=True)
        shared = unknowns.gather(unknowns.sign)
        turn = unknowns.gather(np.array([-z, 0 * x, x])) / shared * (parity < 0)
        free = unknowns.gather(unknowns.sign * np.outer(np.arange(3) != Y, self._cracked)) > 0
        whole = elasticity.face_stiffness(matrices, self._waves, free, turn, self._size)
        # The block turns freely, so its turn is eliminated. Its own twist is left out with it.
        torque = whole[0, 1:] / (whole[0, 0] or 1.0)
        stiffness = whole[1:, 1:] - np.outer(torque, whole[0, 1:])
        factor = cho_factor(stiffness.T, overwrite_a=True, check_finite=False)
        return _Family(unknowns, np.flatnonzero(free), factor, torque)


@lru_cache(maxsize=16)
def block(
    section: Section, height: float, spacing: float, poisson: float, refinement: float
) -> Block:
    """A block that is built once for each geometry. Its factors are large, so few are kept."""
    return Block(section, height, spacing, poisson, refinement)


def _mirror_nodes(points: Floats) -> Indices | None:
    """Each node's mirror image in x = 0, if every node has one."""
    # An odd unit, so that no round coordinate falls where rounding could go either way.
    x, z = np.round(points / (np.e * 1e-8 * np.ptp(points, axis=1).max()))
    order, mirrored = np.lexsort((x, z)), np.lexsort((-x, z))
    if not np.array_equal(x[order], -x[mirrored]):
        return None
    return mirrored[np.argsort(order)]
