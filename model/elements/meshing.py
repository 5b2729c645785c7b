"""Meshes of a cross-section: a grid graded to its corners, cut to its outline."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import skfem

from model.errors import NotApplicable
from model.lazy import LazyModule
from model.messages import msg
from model.sections import SHARP_TURN, Section, as_shapely, geometry
from model.types import Floats

shapely = LazyModule("shapely")

MOST_CELLS = 150_000
"""Of the grid, before it is cut to the outline."""
Focus = tuple[float, float]
"""A coordinate that a grid line must pass through, and the element size wanted there."""


@dataclass(frozen=True)
class Sizes:
    """Element sizes in mm, and their growth per mm of distance."""

    corner: float
    reentrant: float
    largest: float
    growth: float


def graded_lines(foci: Sequence[Focus], largest: float, growth: float) -> Floats:
    """Coordinates that pass through every focus and spread out away from each."""
    at, size = np.array(foci).T
    stops = np.unique(at)
    stops = stops[np.diff(stops, prepend=-np.inf) > 1e-7 * np.ptp(stops)]
    fractions = (1 - np.cos(np.linspace(0, np.pi, 201))) / 2
    lines = [stops[:1]]
    for start, end in pairwise(stops):
        samples = start + (end - start) * fractions
        middles = (samples[1:] + samples[:-1]) / 2
        wanted = np.minimum((size + growth * np.abs(middles[:, None] - at)).min(axis=1), largest)
        elements = np.append(0, np.cumsum(np.diff(samples) / wanted))
        count = max(1, int(np.ceil(elements[-1] - 0.05)))
        lines.append(np.interp(np.linspace(0, elements[-1], count + 1)[1:], elements, samples))
    return np.concatenate(lines)


def section_basis(section: Section, sizes: Sizes, levels: Sequence[Focus] = ()) -> skfem.CellBasis:
    """Quadratic elements on a section, with a grid line at each of `levels` of z as well."""
    across, up = _foci(section, sizes, axis=0), [*_foci(section, sizes, axis=1), *levels]
    _check_size(len(dict(across)) * len(dict(up)))
    xs, zs = (graded_lines(foci, sizes.largest, sizes.growth) for foci in (across, up))
    _check_size(len(xs) * len(zs))
    start, end = geometry.edges(section.rings)
    if (start == end).any(axis=1).all():
        return skfem.CellBasis(_quadrilaterals(section, xs, zs), skfem.ElementQuad2(), intorder=4)
    return skfem.CellBasis(_triangles(section, xs, zs), skfem.ElementTriP2(), intorder=4)


def _check_size(cells: int) -> None:
    if cells > MOST_CELLS:
        raise NotApplicable(
            msg(
                "a mesh of this section needs more than {:,} cells; draw it with fewer sharp "
                "corners",
                MOST_CELLS,
            )
        )


def _foci(section: Section, sizes: Sizes, axis: int) -> list[Focus]:
    extent = [point[axis] for point in section.outline]
    foci = [(min(extent), sizes.corner), (max(extent), sizes.corner)]
    for hole in section.holes:  # The concrete is thinnest over, under and beside a round hole.
        if np.abs(geometry.turns(hole)).max() <= SHARP_TURN:
            low, high = (end(point[axis] for point in hole) for end in (min, max))
            foci += [(at, sizes.corner) for at in (low, (low + high) / 2, high)]
    for ring in section.rings:
        for point, turn in zip(ring, geometry.turns(ring), strict=True):
            if abs(turn) > SHARP_TURN:
                foci.append((point[axis], sizes.reentrant if turn < 0 else sizes.corner))
    return foci


def _quadrilaterals(section: Section, xs: Floats, zs: Floats) -> skfem.MeshQuad:
    grid = skfem.MeshQuad.init_tensor(xs, zs)
    cells = grid.t[:, geometry.contains(section.rings, grid.p[:, grid.t].mean(axis=1).T)]
    used, renumbered = np.unique(cells, return_inverse=True)
    return skfem.MeshQuad(
        np.ascontiguousarray(grid.p[:, used]), np.ascontiguousarray(renumbered.reshape(cells.shape))
    )


def _is_mirrored(section: Section) -> bool:
    """Whether the mirror image in x = 0 of every edge is an edge too."""
    start, end = geometry.edges(section.rings)
    own, mirrored = np.hstack([start, end]), np.hstack([end, start]) * (-1, 1, -1, 1)
    return {*map(tuple, own.round(6).tolist())} == {*map(tuple, mirrored.round(6).tolist())}


def _triangles(section: Section, xs: Floats, zs: Floats) -> skfem.MeshTri:
    """Cut the grid's cells with the outline, then split every piece into triangles."""
    shape = as_shapely(section)
    mirrored = _is_mirrored(section)
    if mirrored:  # A mesh that is its own mirror image halves the solid model.
        xs = np.append(0, xs[xs > 1e-3 * section.wall_thickness])
        shape = shape.intersection(shapely.box(0, zs[0] - 1, xs[-1] + 1, zs[-1] + 1))
        shape = shapely.multipolygons([part for part in shapely.get_parts(shape) if part.area])
    lines = [shapely.LineString([(x, zs[0]), (x, zs[-1])]) for x in xs[1:-1]]
    lines += [shapely.LineString([(xs[0], z), (xs[-1], z)]) for z in zs[1:-1]]
    snap = 10.0 ** np.floor(np.log10(section.wall_thickness) - 5)
    network = shapely.union_all([shape.boundary, *lines], grid_size=snap)
    cells = shapely.get_parts(shapely.polygonize(shapely.get_parts(network)))
    cells = cells[shapely.contains(shape, shapely.point_on_surface(cells))]
    triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(cells))
    triangles = triangles[shapely.area(triangles) > snap**2 / 4]
    corners = shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3]
    if mirrored:
        corners = np.vstack([corners, corners * (-1, 1) + 0.0])
    points, numbers = np.unique(corners.reshape(-1, 2), axis=0, return_inverse=True)
    return skfem.MeshTri(
        np.ascontiguousarray(points.T), np.ascontiguousarray(numbers.reshape(-1, 3).T)
    )
