"""A cracked block as a beam whose working depth steps down at each crack (C 2-5, E)."""

import math
from functools import lru_cache

import numpy as np
from numpy.polynomial import Chebyshev

from model.messages import msg
from model.normal_cracks.crack import Crack, CrackState, Loading
from model.normal_cracks.force_method import close_by_rotation
from model.sections import Section, geometry
from model.settings import Coefficients, Options
from model.uncracked import constant_above, torsion_constant

_DEGREE = 10


def solve(
    crack: Crack, loading: Loading, coefficients: Coefficients, options: Options
) -> CrackState:
    """The force method, with the crack's compliance from the step on each side of it."""
    section, kind = crack.beam.section, options.torsion_constant
    slope = math.tan(coefficients.angle)
    length = step_length(crack.height, crack.neighbour, crack.spacing, slope)
    if length < crack.height / slope:
        reduced = _constant_at(section, crack.height, crack.height - length * slope / 2, kind)
    else:
        reduced = constant_above(section, crack.height / 2, kind)
    lost = max(1 / reduced - 1 / torsion_constant(section, kind), 0.0)
    compliance = 2 * length * lost * 2 * (1 + crack.beam.concrete.poisson)
    return close_by_rotation(crack, loading, options, compliance, _notes(section))


def step_length(height: float, neighbour: float, spacing: float, slope: float) -> float:
    """How far the slope from a crack's tip runs, in mm: to the soffit or to the next slope."""
    meeting = (spacing + (height - neighbour) / slope) / 2
    return min(height / slope, max(meeting, 0.0), spacing)


def _constant_at(section: Section, height: float, level: float, kind: str) -> float:
    """J above a level between half the crack's height and its tip, where two slopes meet.

    That level moves with the angle. Meshing each one anew would make a fit of the angle slow and
    rough, so a meshed J is interpolated between the levels at which the section's width changes.
    """
    if kind == "rectangles" or len(section.layers) == 1:
        return constant_above(section, level, kind)
    inner = [stop for stop in _changes(section) if height / 2 < stop < height]
    low = max(stop for stop in (height / 2, *inner) if stop <= max(level, height / 2))
    high = min(stop for stop in (*inner, height) if stop > low)
    curve = _curve(section, low, high)
    if curve is None:
        return constant_above(section, level, kind)
    return math.exp(curve(math.sqrt(max(high - level, 0.0))))


@lru_cache(maxsize=256)
def _changes(section: Section) -> tuple[float, ...]:
    """The levels of the corners and of each hole's extremes, above the soffit."""
    levels = {f(z for _, z in hole) for hole in section.holes for f in (min, max)}
    for ring in section.rings:
        sharp = np.abs(geometry.turns(ring)) > 0.4
        levels.update(np.array(ring)[sharp, 1].tolist())
    return tuple(sorted(level - section.bottom for level in levels))


@lru_cache(maxsize=256)
def _curve(section: Section, low: float, high: float) -> Chebyshev | None:
    """log J against the root of the depth below `high`; None where no polynomial follows it."""
    roots = math.sqrt(high - low) * (1 - np.cos(np.linspace(0, np.pi, _DEGREE + 1))) / 2
    levels = [high, *(high - roots[1:-1] ** 2).tolist(), low]
    if any(min(z for _, z in hole) - section.bottom == high for hole in section.holes):
        return None  # A cell closes at `high`, where J all but jumps.
    values = np.log([constant_above(section, level, "exact") for level in levels])
    curve = Chebyshev.fit(roots, values, _DEGREE)
    return curve if np.abs(curve.coef[-2:]).sum() < 5e-4 else None


def _notes(section: Section) -> tuple[str, ...]:
    if not section.holes:
        return ()
    return (
        msg(
            "The stepped method was not made for hollow sections. It opens the cell along the "
            "whole step, and can give a small fraction of the true stiffness; use solid."
        ),
    )
