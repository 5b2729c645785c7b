"""What a torsion method is given, and what it returns: one crack under a positive torque."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Protocol

import numpy as np

from model.beam import Bar, Beam
from model.errors import NotApplicable
from model.messages import msg
from model.sections import Section, above, geometry
from model.settings import Coefficients, Options
from model.types import Flags, Floats

MOST_DOWELS = 200


@dataclass(frozen=True, eq=False)
class Crack:
    """One of a block's two cracks, with the height of the other."""

    beam: Beam
    height: float
    neighbour: float
    spacing: float

    @property
    def tip(self) -> float:
        """The z of the crack's tip."""
        return self.beam.section.bottom + self.height

    @cached_property
    def crossing(self) -> Flags:
        """Which of the beam's bars are dowels."""
        return np.array([bar.z < self.tip for bar in self.beam.bars], dtype=bool)

    @cached_property
    def dowels(self) -> tuple[Bar, ...]:
        return tuple(bar for bar in self.beam.bars if bar.z < self.tip)

    @cached_property
    def centres(self) -> Floats:
        """The dowels' (x, z), shape (dowels, 2)."""
        return np.array([(bar.x, bar.z) for bar in self.dowels], dtype=float).reshape(-1, 2)

    @cached_property
    def diameters(self) -> Floats:
        return np.array([bar.diameter for bar in self.dowels], dtype=float)

    def require_few_dowels(self) -> None:
        """A full flexibility matrix grows with the square of their number."""
        if len(self.dowels) > MOST_DOWELS:
            raise NotApplicable(
                msg(
                    "{} bars cross the crack, and this method takes at most {}; use stepped",
                    len(self.dowels),
                    MOST_DOWELS,
                )
            )

    @property
    def uncracked_area(self) -> float:
        return _uncracked(self.beam.section, self.height)[0]

    @property
    def uncracked_centroid(self) -> Floats:
        return np.array(_uncracked(self.beam.section, self.height)[1:])


@lru_cache(maxsize=1024)
def _uncracked(section: Section, height: float) -> tuple[float, float, float]:
    rings = [ring for piece in above(section, height) for ring in piece.rings]
    area, first_x, first_z = geometry.area_moments(rings)[0]
    return area, first_x / area, first_z / area


@dataclass(frozen=True, eq=False)
class Loading:
    """The N cases to solve, as flat arrays. Every torque is above zero."""

    torque: Floats
    modulus: Floats
    bearing_factor: Floats
    knag: Floats | None


@dataclass(frozen=True, eq=False)
class CrackState:
    """A crack's answer to N cases. The last axis of `forces` and `slips` is (x, z)."""

    rotation: Floats
    """(N,): what the crack adds to the beam's twist, in rad."""
    forces: Floats
    """(N, dowels, 2): magnitudes, in N."""
    slips: Floats
    """(N, dowels): the faces' mutual movement at each dowel, in mm."""
    knag: Floats
    """(N, dowels)."""
    capped: Flags
    """(N, dowels)."""
    shares: dict[str, Floats]
    """(N,) each: torques that add up to the applied one, in N·mm."""
    concrete_shear: Floats
    """(N,): the force in the concrete above the crack that balances the dowels', in N."""
    movement: Callable[[float, float], Floats]
    """The faces' mutual movement at (x, z), shape (N, 2), in mm."""
    mesh_error: float | None = None
    notes: tuple[str, ...] = ()

    @property
    def concrete_torque(self) -> Floats:
        return self.shares["concrete_torsion"] + self.shares.get("concrete_shear", 0.0)


class Solver(Protocol):
    """The `solve` function of a module in `model.methods`."""

    def __call__(
        self, crack: Crack, loading: Loading, coefficients: Coefficients, options: Options
    ) -> CrackState: ...


def levers(points: Floats, centre: Floats) -> Floats:
    """How points move along (x, z) per unit of anticlockwise rotation about a centre."""
    return (points - centre)[..., ::-1] * (-1, 1)
