"""Crack width by EN 1992-1-1:2004, 7.3.4, with its recommended factors; in N, mm and MPa."""

from dataclasses import dataclass

import numpy as np

from model.beam import Beam, tensile_from_strength
from model.bending.materials import DEFAULT_LIMITS
from model.bending.strain_plane import reinforced_section, strain_planes
from model.bending.widths import SMALLEST_MOMENT, CrackWidth
from model.errors import required
from model.messages import msg


@dataclass(frozen=True)
class EurocodeWidth:
    """The largest spacing sr,max, the strain εsm - εcm, and their product wk."""

    crack_spacing: float
    strain_difference: float
    characteristic_width: float


def largest_spacing(cover: float, diameter: float, steel_ratio: float, ribbed: bool) -> float:
    """sr,max in bending, where the bars are close together (7.11)."""
    return 3.4 * cover + 0.425 * (0.8 if ribbed else 1.6) * 0.5 * diameter / steel_ratio


def strain_difference(beam: Beam, strain: float, steel_ratio: float, long_term: bool) -> float:
    """εsm - εcm, from the steel's strain at a crack (7.9)."""
    concrete, steel = beam.concrete, beam.steel.modulus
    tensile = concrete.tensile_strength or tensile_from_strength(
        required(concrete.compressive_strength, "compressive_strength", msg("crack width"))
    )
    relief = (0.4 if long_term else 0.6) * tensile * (1 / steel_ratio + steel / concrete.modulus)
    return max(strain - relief / steel, 0.6 * strain)


def eurocode_width(
    beam: Beam, moment: float, angle: float, state: CrackWidth, long_term: bool = False
) -> EurocodeWidth:
    """The code's width on the strain plane and the effective area of `state`, at one moment."""
    section = reinforced_section(beam)
    solved = np.array([max(moment, SMALLEST_MOMENT)])
    plane = strain_planes(beam, solved, np.array([angle]), DEFAULT_LIMITS)[0]
    strains, curvature = section.bars @ plane, np.hypot(*plane[1:])
    # The bars within the effective area count, and the farthest ones even where it misses them.
    areas = section.area_below(np.tile(plane, (len(strains), 1)), strains)
    counted = (areas <= state.effective_area) | (strains <= strains.min() * (1 - 1e-7))
    diameters = section.bar_diameters[counted]
    diameter = float(diameters @ diameters / diameters.sum())  # (7.12)
    ratio, cover = float(section.bar_areas[counted].sum() / state.effective_area), state.cover
    along = np.sort(section.bars[counted] @ (0, plane[2], -plane[1])) / curvature
    if np.diff(along).max(initial=0) > 5 * (cover + diameter / 2):
        spacing = float(-1.3 * (section.corners @ plane).min() / curvature)  # (7.14)
    else:
        spacing = largest_spacing(float(cover), diameter, ratio, beam.steel.ribbed)
    cracked = moment >= max(float(state.cracking_moment), SMALLEST_MOMENT)
    strain = cracked * strain_difference(beam, float(state.steel_strain), ratio, long_term)
    return EurocodeWidth(spacing, strain, spacing * strain)
