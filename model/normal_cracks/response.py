"""A beam's answer to a torque."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from model.types import Flags, Floats


@dataclass(frozen=True, eq=False)
class Response:
    """Arrays have the broadcast shape of the torque and the coefficients; N, mm and rad.

    Those with a value for each bar have one more axis, last, in the order of `Beam.bars`.
    Where a block's two cracks differ, `crack_rotation` is their mean, and forces, slips and
    shares are those of the higher crack.
    """

    torsion_constant: float
    uncracked_stiffness: Floats
    stiffness: Floats
    """Secant: torque per twist per length."""
    crack_rotation: Floats
    """What one crack adds to the twist, signed like the torque."""
    slip: Floats
    """At the governing (most slipped) bar; zero with no dowel."""
    knag: Floats | None
    """Of the governing bar. A force method gives the one its forces imply."""
    bar_knag: Floats
    dowel_x: Floats
    dowel_z: Floats
    capped: Flags
    shares: dict[str, Floats]
    """Torques that add up to the applied one."""
    concrete_torque: Floats
    concrete_shear_force: Floats
    """Qb of paper A: the force in the concrete above the crack that balances the dowels'."""
    mesh_error: float | None
    """The estimated relative error of `stiffness` that comes from a 3D mesh."""
    notes: tuple[str, ...]
    face_movement: Callable[[float, float], Floats] = field(repr=False)

    def movement(self, x: float, z: float) -> tuple[Floats, Floats]:
        """What a slip gauge at (x, z) reads along x and along z; zero above the crack's tip."""
        both = np.abs(self.face_movement(x, z))
        return both[..., 0], both[..., 1]
