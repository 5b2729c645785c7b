"""The strain planes that balance many moments at once (B 10-13)."""

import math
from functools import lru_cache

import numpy as np

from model.beam import Beam
from model.bending.load_path import LoadPath
from model.bending.materials import StrainLimits
from model.bending.section import ReinforcedSection, unit_moments
from model.errors import BeyondCapacity
from model.messages import msg
from model.types import Flags, Floats

_LARGEST_STEP = 0.002


@lru_cache(maxsize=64)
def reinforced_section(beam: Beam) -> ReinforcedSection:
    return ReinforcedSection(beam)


@lru_cache(maxsize=256)
def load_path(beam: Beam, angle: float, limits: StrainLimits) -> LoadPath:
    return LoadPath(reinforced_section(beam), angle, limits)


def strain_planes(beam: Beam, moments: Floats, angles: Floats, limits: StrainLimits) -> Floats:
    """The plane for each positive moment (N·mm) and angle (rad), shape (N, 3)."""
    planes, sound = _newton(reinforced_section(beam), moments, angles, limits)
    doubtful = np.flatnonzero(~sound)
    for index in doubtful[np.argsort(-moments[doubtful])]:
        path = load_path(beam, float(angles[index]), limits)
        if moments[index] > path.capacity:
            degrees = math.degrees(angles[index])
            raise BeyondCapacity(
                msg(
                    "a moment of {:.4g} kN·m at {:.4g}° is beyond the section's capacity of "
                    "{:.4g} kN·m",
                    moments[index] / 1000000.0,
                    degrees,
                    path.capacity / 1000000.0,
                ),
                path.capacity,
            )
        planes[index] = path.plane_for(moments[index])
    return planes


def _newton(
    section: ReinforcedSection, moments: Floats, angles: Floats, limits: StrainLimits
) -> tuple[Floats, Flags]:
    """Newton's method from the uncracked state, and which results are stable and within limits."""
    loads = moments[:, None] * unit_moments(angles)
    planes = np.linalg.solve(section.uncracked_stiffness, loads.T).T
    planes *= np.minimum(1, section.concrete.peak_strain / 2 / _reach(section, planes))[:, None]
    sound = np.zeros(len(moments), dtype=bool)
    active = np.arange(len(moments))
    for _ in range(40):
        forces, tangent = section.forces_and_tangent(planes[active])
        tangent += 1e-12 * section.uncracked_stiffness
        step = np.linalg.solve(tangent, (loads[active] - forces)[..., None])[..., 0].astype(float)
        size = _reach(section, step)
        planes[active] += step * (_LARGEST_STEP / np.maximum(size, _LARGEST_STEP))[:, None]
        settled = size <= 1e-9 * _reach(section, planes[active])
        sound[active[settled]] = np.linalg.eigvalsh(tangent[settled])[:, 0] > 0
        active = active[~settled]
        if not active.size:
            break
    sound &= (planes @ section.corners.T).max(axis=1) <= limits.concrete
    sound &= (planes @ section.bars.T).min(axis=1) >= -limits.steel
    return planes, sound


def _reach(section: ReinforcedSection, planes: Floats) -> Floats:
    """The largest strain, of either sign, anywhere in the section."""
    return np.abs(planes @ section.corners.T).max(axis=1)
