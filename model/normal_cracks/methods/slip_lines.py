"""The force method on face movements taken as lines in the crack's height (D 1-3).

The lines run between solid models at fixed heights, which depend on the section alone. A model is
solved when a crack first falls beside it, and then serves any bars, modulus and torque.
"""

import math
from functools import lru_cache
from itertools import pairwise

import numpy as np

from model.beam import Bar
from model.errors import NotApplicable
from model.messages import msg
from model.normal_cracks.crack import Crack, CrackState, Loading
from model.normal_cracks.force_method import CutCrack, close_by_matrix
from model.normal_cracks.solid.face import cut_crack, solved_face
from model.sections import SHARP_TURN, Section, geometry
from model.settings import Coefficients, Options

LOWEST, HIGHEST = 0.1, 0.9
"""The range of crack heights, as fractions of the section's height."""
RATIO = 1.15
"""The most by which the crack's height, or the uncracked depth, changes along one line."""
NEAR_A_FACE = (-0.024, -0.008, -0.002, 0.002, 0.008, 0.024)
"""More ends of lines round each face, in heights of the section: there movements change fast."""


def solve(
    crack: Crack, loading: Loading, coefficients: Coefficients, options: Options
) -> CrackState:
    """Dowel forces and rotation from the flexibility that the lines give at the crack's height."""
    crack.require_few_dowels()
    section, poisson = crack.beam.section, crack.beam.concrete.poisson
    refinement = options.refinement or 0
    cut = _on_line(section, crack.height, crack.spacing, poisson, crack.dowels, refinement)
    return close_by_matrix(crack, loading, options, cut)


@lru_cache(maxsize=64)
def knots(section: Section) -> tuple[float, ...]:
    """The crack heights at which one line ends and the next begins, those of faces among them."""
    low, high = LOWEST * section.height, HIGHEST * section.height
    corners = {
        z - section.bottom
        for ring in section.rings
        for (_, z), turn in zip(ring, geometry.turns(ring), strict=True)
        if abs(turn) > SHARP_TURN
    }
    corners |= {
        end(z for _, z in hole) - section.bottom for hole in section.holes for end in (min, max)
    }
    corners |= {z + share * section.height for z in corners for share in NEAR_A_FACE}
    heights, middle = [low], section.height / 2
    for start, end in pairwise([low, *sorted(z for z in corners if low < z < high), high]):
        # Even steps in the logarithm of the distance to the nearer of the soffit and the top.
        ends = [math.copysign(math.log(1 - abs(z / middle - 1)), z - middle) for z in (start, end)]
        steps = np.linspace(ends[0], ends[1], math.ceil((ends[1] - ends[0]) / math.log(RATIO)) + 1)[
            1:-1
        ]
        heights += [*(middle * (1 + np.sign(steps) * (1 - np.exp(-abs(steps))))).tolist(), end]
    return tuple(heights)


@lru_cache(maxsize=256)
def _on_line(
    section: Section,
    height: float,
    spacing: float,
    poisson: float,
    bars: tuple[Bar, ...],
    refinement: int,
) -> CutCrack:
    heights = knots(section)
    if not heights[0] - 1e-9 <= height <= heights[-1] + 1e-9:
        raise NotApplicable(
            msg(
                "the slip lines of this section cover cracks from {:g} to {:g} mm high, not {:g} "
                "mm; use solid",
                heights[0],
                heights[-1],
                height,
            )
        )
    index = int(np.clip(np.searchsorted(heights, height), 1, len(heights) - 1))
    ends = heights[index - 1 : index + 1]
    below, above = (
        cut_crack(section, solved_face(section, end, spacing, poisson, bars, refinement))
        for end in ends
    )
    share = (height - ends[0]) / (ends[1] - ends[0])
    return CutCrack(
        (1 - share) * below.flexibility + share * above.flexibility,
        lambda x, z: (1 - share) * below.movement(x, z) + share * above.movement(x, z),
        notes=(
            msg(
                "Interpolated between solid models with cracks of {:.4g} and {:.4g} mm.",
                ends[0],
                ends[1],
            ),
        ),
    )
