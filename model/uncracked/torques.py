"""Torque per shear stress of uncracked concrete, in mm³: at first cracking, and fully plastic."""

from functools import lru_cache
from typing import Any

import numpy as np

from model.errors import NotApplicable
from model.lazy import LazyModule
from model.messages import msg
from model.sections import Section, as_shapely, geometry, simplified
from model.types import Floats, Ring
from model.uncracked import closed_forms
from model.uncracked.constant import torsion_constant

scipy = LazyModule("scipy")
shapely = LazyModule("shapely")
elastic = LazyModule("model.uncracked.elastic")


AGGREGATE_SIZE = 20.0
"""mm. Stress is infinite at a re-entrant corner, so it is averaged over this length (ours)."""


def elastic_modulus(pieces: tuple[Section, ...]) -> float:
    """Torque per peak shear stress, for separate pieces that share one twist."""
    peak = max(map(_peak_stress, pieces))
    return sum(map(torsion_constant, pieces)) / peak


def plastic_modulus(pieces: tuple[Section, ...]) -> float:
    """Torque per shear stress with all the concrete at that stress."""
    return sum(map(_sand_heap, pieces))


def _require_outline(section: Section) -> None:
    if not section.outline:
        raise NotApplicable(
            msg("strength needs the section's shape, not only its torsion constant")
        )


@lru_cache(maxsize=256)
def _peak_stress(section: Section) -> float:
    """The largest shear stress per unit of G times twist, in mm. It lies on the boundary."""
    _require_outline(section)
    if section.is_round:
        return section.height / 2
    if len(section.layers) == 1:
        modulus = closed_forms.rectangle_modulus(section.width, section.height)
        return torsion_constant(section) / modulus
    section = simplified(section)
    solution = elastic.solve(section, elastic.STRESS_TOLERANCE)
    local = min(section.wall_thickness / 10, AGGREGATE_SIZE)
    return max(
        _peak_on_ring(solution, ring, nodes, local)
        for ring, nodes in zip(
            section.rings, elastic.boundary_nodes(section, solution.basis), strict=True
        )
    )


def _peak_on_ring(solution: Any, ring: Ring, nodes: np.ndarray, local: float) -> float:
    """The stress's integral along a boundary is the change in warping plus twice the swept area."""
    line, points = shapely.LinearRing(ring), solution.basis.doflocs[:, nodes].T
    along = shapely.line_locate_point(line, shapely.points(points)) % line.length
    along, order = np.unique(along, return_index=True)
    # Three laps, so that a window may straddle the ring's first corner.
    along = np.concatenate([along - line.length, along, along + line.length])
    points, warping = np.tile(points[order], (3, 1)), np.tile(solution.warping[nodes[order]], 3)
    swept = np.append(0, np.cumsum(geometry.cross(points[:-1], points[1:])))
    integral = scipy.interpolate.PchipInterpolator(along, warping + swept)

    start, end = geometry.edges([ring])
    sides = np.linalg.norm(end - start, axis=1)
    corners = (np.cumsum(sides) - sides)[geometry.turns(ring) < -1e-6]
    wide = min(AGGREGATE_SIZE, line.length / 4)
    centres = np.concatenate([np.linspace(0, line.length, 4001), corners])
    window = np.where(_gap(centres, corners, line.length) < wide, wide, min(local, wide))
    change = integral(centres + window / 2) - integral(centres - window / 2)
    return float(np.abs(change / window).max())


def _gap(positions: Floats, marks: Floats, lap: float) -> Floats:
    """The distance round a ring from each position to the nearest mark."""
    around = np.concatenate([[-np.inf], marks - lap, marks, marks + lap, [np.inf]])
    after = np.searchsorted(around, positions)
    return np.minimum(around[after] - positions, positions - around[after - 1])


@lru_cache(maxsize=256)
def _sand_heap(section: Section) -> float:
    """Twice the volume of a heap of unit slope on the section, level over each hole (Nadai)."""
    _require_outline(section)
    if section.is_round:
        return closed_forms.round_plastic_modulus(section.height, section.bore)
    if len(section.layers) == 1:
        return closed_forms.rectangle_plastic_modulus(section.width, section.height)
    section = simplified(section)
    outline = shapely.Polygon(section.outline)
    holes = [shapely.Polygon(hole) for hole in section.holes]
    plateaus = _plateaus(section)

    def area_above(level: float) -> float:
        region = outline.buffer(-level, quad_segs=32)
        for hole, plateau in zip(holes, plateaus, strict=True):
            if plateau < level:
                region = region.difference(hole.buffer(level - plateau, quad_segs=32))
        return region.area

    within = section.wall_thickness / 500
    inscribed = shapely.maximum_inscribed_circle(as_shapely(section), within).length
    summit = 1.01 * inscribed + plateaus.max(initial=0)
    volume, *_ = scipy.integrate.quad(
        area_above,
        0,
        summit,
        points=np.unique(plateaus.round(6)),
        epsrel=1e-5,
        limit=200,
        full_output=True,
    )
    return 2 * volume


def _plateaus(section: Section) -> Floats:
    """The heap's height over each hole: the least concrete crossed on a way out of the section."""
    rings = np.array([shapely.LinearRing(ring) for ring in section.rings])
    # Not a view of `rings`: shapely 2.1 fails when it is given an array together with its view.
    gaps = shapely.distance(rings[:, None].copy(), rings)
    return scipy.sparse.csgraph.shortest_path(gaps, indices=0)[1:]
