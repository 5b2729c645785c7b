"""The whole curve of torque and twist: uncracked, cracking, and the truss to its peak and on."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from model.beam import Beam
from model.errors import NotApplicable
from model.messages import msg
from model.normal_cracks import respond
from model.settings import DEFAULT_COEFFICIENTS, DEFAULT_OPTIONS, Coefficients, Options
from model.stirrups.capacity import NO_YIELD_STRENGTH, first_crack_torque
from model.stirrups.hooped import hooped
from model.stirrups.theories import truss
from model.types import Floats

#: The points up to the first inclined crack, the origin included.
EARLY_POINTS = 11


@dataclass(frozen=True, eq=False)
class WholeCurve:
    """Torque in N·mm and twist per length in rad/mm, from the origin to beyond the peak.

    Where the truss carries less than the cracking torque, the curve ends as the beam cracks.
    """

    torque: Floats
    twist: Floats
    truss_share: Floats
    """k: the twist is k times the truss's, plus 1 - k times that without inclined cracks."""
    truss_twist: Floats
    cracking: int
    """The index of the first inclined crack; `peak` is that of the highest torque."""
    peak: int

    @property
    def cracking_torque(self) -> float:
        return float(self.torque[self.cracking])

    @property
    def peak_torque(self) -> float:
        return float(self.torque[self.peak])

    @property
    def fails_as_it_cracks(self) -> bool:
        return self.peak == self.cracking

    def blended(self, early_twist: Floats) -> Floats:
        """The twist per length, given what it would be at each torque without inclined cracks."""
        return self.truss_share * self.truss_twist + (1 - self.truss_share) * early_twist

    def rising(self, torque: Floats, early_twist: Floats) -> Floats:
        """The twist per length at other torques on the way up; NaN above the peak.

        `early_twist` is what it would be at those torques without inclined cracks.
        """
        size, way_up = np.abs(torque), slice(self.peak + 1)
        reached = np.maximum.accumulate(self.torque[way_up])
        cracked = np.interp(size, reached, self.truss_twist[way_up], right=np.nan)
        share = _truss_share(size, self.cracking_torque)
        return share * np.sign(torque) * cracked + (1 - share) * early_twist


def _truss_share(highest: Floats, cracking: float) -> Floats:
    return 1 - (cracking / np.maximum(highest, cracking)) ** 2


def blend(beam: Beam, cracking: float, early_twist: Callable[[Floats], Floats]) -> WholeCurve:
    """The curve of a beam that twists by `early_twist` per length until it cracks (ours)."""
    described = hooped([beam])
    strains = np.union1d(truss.STRAINS, truss.peak_strain(described))
    solved = truss.solve(described, strains)
    late, late_twist = solved.torque[0], solved.twist[0]
    if not np.isfinite(late).all():
        if beam.steel.yield_strength is None:
            raise NotApplicable(NO_YIELD_STRENGTH)
        raise NotApplicable(msg("the theory has no solution for this concrete and steel"))
    reached = np.maximum.accumulate(late)
    early, beyond = np.linspace(0, cracking, EARLY_POINTS), reached > cracking
    torque = np.append(early, late[beyond])
    truss_twist = np.append(
        np.interp(early, np.append(0, reached), np.append(0, late_twist)), late_twist[beyond]
    )
    share = _truss_share(np.maximum.accumulate(torque), cracking)
    twist = share * truss_twist + (1 - share) * early_twist(torque)
    return WholeCurve(torque, twist, share, truss_twist, EARLY_POINTS - 1, int(torque.argmax()))


def whole_curve(
    beam: Beam,
    method: str = "knag",
    coefficients: Coefficients = DEFAULT_COEFFICIENTS,
    options: Options = DEFAULT_OPTIONS,
) -> WholeCurve:
    """A beam's curve. With normal cracks it follows `method` up to the first inclined crack."""
    return blend(
        beam,
        first_crack_torque(beam, method, coefficients, options),
        lambda torque: torque / respond(beam, torque, method, coefficients, options).stiffness,
    )
