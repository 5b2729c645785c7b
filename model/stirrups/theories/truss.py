"""The rotating-angle softened truss of Hsu and Mo (1985), with Zhang and Hsu's softening.

Compression is positive for the concrete, and tension for the steel.
"""

from dataclasses import dataclass

import numpy as np

from model.stirrups.hooped import Hooped, Peak
from model.types import Floats

#: The steps of the strain at the struts' surface.
STRAINS = np.linspace(0, 0.0035, 71)[1:]
#: The peak is sought again at this many strains between the steps on both sides of it.
PEAK_STEPS = 40
TOLERANCE = 1e-7
MOST_ITERATIONS = 300


@dataclass(frozen=True, eq=False)
class Truss:
    """A row for each beam and a column for each surface strain; NaN where there is no solution."""

    strain: Floats
    torque: Floats
    twist: Floats
    """Per length."""
    angle: Floats
    wall: Floats
    bars_strain: Floats
    stirrups_strain: Floats


def strut_stress(beams: Hooped, strain: Floats, tension: Floats) -> Floats:
    """sd in MPa: the mean stress from no strain to `strain`, in concrete stretched across."""
    softening = np.minimum(5.8 / np.sqrt(beams.strength), 0.9) / np.sqrt(1 + 400 * tension)
    ratio = strain / (softening * beams.peak_strain)
    fall = 2 / softening - 1
    rising, falling = np.minimum(ratio, 1), np.clip(ratio - 1, 0, fall)
    area = rising**2 * (1 - rising / 3) + falling * (1 - (falling / fall) ** 2 / 3)
    return softening * beams.strength * area / ratio


def _stretch(demand: Floats, strut: Floats, yield_strain: Floats) -> Floats:
    """e + ed, where (e + ed) f(e) / fy = `demand`, for elastic-plastic steel."""
    return np.maximum(demand, strut / 2 + np.sqrt(strut**2 / 4 + demand * yield_strain))


def solve(beams: Hooped, strain: Floats = STRAINS) -> Truss:
    """Iterate on the wall and the principal tension, for all beams and strains at once."""
    strain = np.broadcast_to(strain, (len(beams.wall), strain.shape[-1]))
    strut = strain / 2
    wall, tension = np.broadcast_to(beams.wall / 2, strain.shape), 4 * strain
    for _ in range(MOST_ITERATIONS):
        area, perimeter = beams.area(wall), beams.perimeter(wall)
        stress = strut_stress(beams, strain, tension)
        thrust = area * strut * stress
        along = _stretch(thrust / beams.bars_force, strut, beams.bars_yield_strain)
        across = _stretch(
            thrust / (perimeter * beams.stirrups_force), strut, beams.stirrups_yield_strain
        )
        new_wall = np.minimum(area / perimeter * strut * (1 / along + 1 / across), beams.wall)
        steps = new_wall / wall, (along + across - strut) / tension
        unsettled = np.abs(steps[0] - 1) + np.abs(steps[1] - 1) > TOLERANCE
        if not unsettled.any():
            break
        # The plain iteration overshoots, since more tension softens the struts that cause it.
        wall, tension = wall * (0.2 + 0.8 * steps[0]), tension * (0.2 + 0.8 * steps[1])
    along = np.where(unsettled, np.nan, along)
    sin_cos = np.sqrt(along * across) / (along + across)
    return Truss(
        strain=strain,
        torque=2 * area * wall * stress * sin_cos,
        twist=perimeter / area * (along + across) * sin_cos,
        angle=np.arctan(np.sqrt(along / across)),
        wall=wall,
        bars_strain=along - strut,
        stirrups_strain=across - strut,
    )


def peak_strain(beams: Hooped) -> Floats:
    """The surface strain at the highest torque, as a column."""
    step = STRAINS[0]
    near = STRAINS[solve(beams).torque.argmax(axis=1), None]
    strains = near + np.linspace(-step, step, PEAK_STEPS + 1)[1:]
    fine = solve(beams, np.minimum(strains, STRAINS[-1]))
    return np.take_along_axis(fine.strain, fine.torque.argmax(axis=1)[:, None], axis=1)


def peak(beams: Hooped) -> Peak:
    """The highest torque. The steel that has yielded by then governs, or else the concrete."""
    top = solve(beams, peak_strain(beams))
    # A peak that comes with the yield of one steel may be found a step before it.
    stirrups = top.stirrups_strain >= 0.99 * beams.stirrups_yield_strain
    bars = top.bars_strain >= 0.99 * beams.bars_yield_strain
    return Peak(top.torque[:, 0], top.angle[:, 0], np.hstack([stirrups, bars, ~(stirrups | bars)]))


def cracking_torque(beams: Hooped, elastic: Floats) -> Floats:
    """The elastic torque at fct (ours)."""
    return elastic
