"""The width of normal cracks in plane or skew bending (B), in N, mm, MPa and rad."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from model.beam import Beam
from model.bending.materials import DEFAULT_LIMITS, StrainLimits
from model.bending.section import ReinforcedSection, unit_moments
from model.bending.strain_plane import load_path, reinforced_section, strain_planes
from model.errors import ModelError, require_positive, required
from model.messages import msg
from model.types import Floats

PLANE_VARIATION = 0.40
SKEW_VARIATION = 0.45
SMALLEST_MOMENT = 1e-3
"""N·mm. Smaller moments are scaled from this one, which gives the neutral axis its limit."""


@dataclass(frozen=True, eq=False)
class CrackWidth:
    """Arrays in the broadcast shape of the moment and the angle.

    The strain plane is always that of the cracked section. Below the cracking moment the widths
    and the crack's height are zero.
    """

    neutral_axis_angle: Floats
    """To the horizontal; positive when the compressed zone leans towards +x."""
    compression_depth: Floats
    steel_strain: Floats
    """Of the bar farthest from the neutral axis, tension positive."""
    cracking_moment: Floats
    effective_area: Floats
    cover: Floats
    """Of the bar farthest from the neutral axis."""
    crack_spacing: Floats
    mean_width: Floats
    characteristic_width: Floats
    variation: Floats
    crack_height: Floats
    """From the soffit to the neutral axis, on the vertical through the centroid (ours)."""


def crack_width(
    beam: Beam,
    moment: ArrayLike,
    angle: ArrayLike = 0.0,
    *,
    cracking_moment: ArrayLike | None = None,
    long_term: bool = False,
    variation: ArrayLike | None = None,
    spacing_factor: float = 1.0,
    limits: StrainLimits = DEFAULT_LIMITS,
) -> CrackWidth:
    """Cracks under a sagging moment whose plane leans from the vertical towards +x by `angle`."""
    require_positive(spacing_factor=spacing_factor)
    moment, angle = np.broadcast_arrays(
        _not_negative(moment, msg("bending moment")), _angles(angle)
    )
    section, shape = reinforced_section(beam), moment.shape
    if cracking_moment is None:
        cracking = _cracking_moment(beam, section, angle.ravel()).reshape(shape)
    else:
        cracking = _not_negative(cracking_moment, msg("cracking moment")) * np.ones(shape)
    if variation is None:
        variation = np.where(angle == 0, PLANE_VARIATION, SKEW_VARIATION)
    scatter = _not_negative(variation, msg("variation of crack width")) * np.ones(shape)

    solved = np.maximum(moment, SMALLEST_MOMENT)
    planes = strain_planes(beam, solved.ravel(), angle.ravel(), limits)
    depth, strain, area, steel_area, diameter, cover = (
        each.reshape(shape) for each in _tension_zone(section, planes, beam.covers)
    )
    strain = strain * moment / solved
    spacing = spacing_factor * mean_spacing(cover, diameter, area / steel_area, beam.steel.ribbed)
    cracked = moment >= np.maximum(cracking, SMALLEST_MOMENT)
    stiffening = tension_stiffening(cracking / solved, beam.steel.ribbed, long_term)
    width = np.where(cracked, spacing * strain * stiffening, 0.0)
    return CrackWidth(
        neutral_axis_angle=np.arctan2(planes[:, 1], planes[:, 2]).reshape(shape).round(12) + 0.0,
        compression_depth=depth,
        steel_strain=strain,
        cracking_moment=cracking,
        effective_area=area,
        cover=cover,
        crack_spacing=spacing,
        mean_width=width,
        characteristic_width=characteristic_width(width, scatter),
        variation=scatter,
        crack_height=cracked * _axis_height(beam, section, planes).reshape(shape),
    )


def capacity(beam: Beam, angle: float = 0.0, limits: StrainLimits = DEFAULT_LIMITS) -> float:
    """The largest moment carried before the concrete or the steel reaches its strain limit."""
    return load_path(beam, float(_angles(angle)), limits).capacity


def effective_height(height: Floats, bar_depth: Floats, compression_depth: Floats) -> Floats:
    """The depth of concrete that works with the bars in tension, in mm (B 6)."""
    return np.min([2.5 * (height - bar_depth), (height - compression_depth) / 3, height / 2], 0)


def mean_spacing(cover: Floats, diameter: Floats, area_ratio: Floats, ribbed: bool) -> Floats:
    """The mean crack spacing in mm, for a ratio of effective area to steel area (B 5)."""
    return 2 * cover + 0.125 * (0.8 if ribbed else 1.6) * diameter * area_ratio


def tension_stiffening(cracking_ratio: Floats, ribbed: bool, long_term: bool) -> Floats:
    """The steel's mean strain over its strain at a crack, for a ratio Mcrc / M (B)."""
    return 1 - (1.0 if ribbed else 0.5) * (0.5 if long_term else 1.0) * cracking_ratio**2


def characteristic_width(mean_width: Floats, variation: Floats) -> Floats:
    """The width that one crack in twenty exceeds, in mm (B 16)."""
    return mean_width * (1 + 1.64 * variation)


def _tension_zone(
    section: ReinforcedSection, planes: Floats, covers: list[float]
) -> tuple[Floats, ...]:
    """Compressed depth, steel strain, effective area (B 7, 8), steel area, diameter and cover."""
    curvature = np.hypot(planes[:, 1], planes[:, 2])
    corners, stretch = planes @ section.corners.T, -planes @ section.bars.T
    top, bottom = corners.max(axis=1), corners.min(axis=1)
    pull = np.maximum(-section.bar_forces(planes), 0)
    resultant = (pull * stretch).sum(axis=1) / pull.sum(axis=1)
    height, bar_depth, depth = np.array([top - bottom, top + resultant, top]) / curvature
    area = section.area_below(
        planes, bottom + curvature * effective_height(height, bar_depth, depth)
    )
    strain = stretch.max(axis=1)
    # Of several bars equally far from the axis, the thickest gives the widest cracks.
    farthest = stretch >= strain[:, None] * (1 - 1e-7)
    diameter = (farthest * section.bar_diameters).max(axis=1)
    cover = np.where(farthest, covers, np.inf).min(axis=1)
    return depth, strain, area, (stretch > 0) @ section.bar_areas, diameter, cover


def _cracking_moment(beam: Beam, section: ReinforcedSection, angles: Floats) -> Floats:
    """The moment at which the elastic section, bars added, first reaches fct (ours)."""
    strength = required(
        beam.concrete.tensile_strength,
        "tensile_strength",
        msg("without a measured cracking moment, crack width"),
    )
    planes = np.linalg.solve(section.uncracked_stiffness, unit_moments(angles).T).T
    return strength / beam.concrete.modulus / (-planes @ section.corners.T).max(axis=1)


def _axis_height(beam: Beam, section: ReinforcedSection, planes: Floats) -> Floats:
    level = section.centroid[1] - planes[:, 0] / np.maximum(planes[:, 2], 1e-300)
    return np.clip(level - beam.section.bottom, 0, beam.section.height)


def _not_negative(value: ArrayLike, name: str) -> Floats:
    values = np.asarray(value, dtype=float)
    if not np.all(np.isfinite(values) & (values >= 0)):
        raise ModelError(msg("the {} must be a finite number, zero or more", name))
    return values


def _angles(angle: ArrayLike) -> Floats:
    angles = np.asarray(angle, dtype=float)
    if not np.all(np.abs(angles) <= np.pi / 2 + 1e-12):
        raise ModelError(msg("the plane of bending must lie within 90 degrees of the vertical"))
    return angles
