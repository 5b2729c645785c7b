"""Plane geometry of rings, in mm. Outlines run anticlockwise and holes clockwise."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from model.types import Flags, Floats, Ring

MOST_PAIRS = 500_000
"""Of a point and an edge, at one time. It bounds the memory that a long outline takes."""


def edges(rings: Iterable[Ring]) -> tuple[Floats, Floats]:
    """The start and the end of every edge, each of shape (edges, 2)."""
    arrays = [np.array(ring, dtype=float) for ring in rings]
    return np.vstack(arrays), np.vstack([np.roll(ring, -1, axis=0) for ring in arrays])


def cross(first: Floats, second: Floats) -> Floats:
    """The cross product of plane vectors that lie along the last axis."""
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]


def area(rings: Iterable[Ring]) -> float:
    """The enclosed area, negative for a clockwise ring."""
    return float(cross(*edges(rings)).sum() / 2)


def perimeter(rings: Iterable[Ring]) -> float:
    """The length of all the edges."""
    start, end = edges(rings)
    return float(np.linalg.norm(end - start, axis=1).sum())


def area_moments(rings: Iterable[Ring]) -> Floats:
    """The integral of p pᵀ over the area, for p = (1, x, z)."""
    start, end = edges(rings)
    ones = np.ones((len(start), 1))
    corners = np.stack(
        [np.hstack([ones, 0 * start]), np.hstack([ones, start]), np.hstack([ones, end])]
    )
    total = corners.sum(axis=0)
    products = np.einsum("cei,cej->eij", corners, corners) + total[:, :, None] * total[:, None, :]
    return np.einsum("e,eij->ij", cross(start, end) / 24, products)


def turns(ring: Ring) -> Floats:
    """The change of direction at each corner, in rad; negative at a re-entrant corner."""
    start, end = edges([ring])
    leaving = end - start
    arriving = np.roll(leaving, 1, axis=0)
    return np.arctan2(cross(arriving, leaving), (arriving * leaving).sum(axis=1))


def _in_batches(rings: Iterable[Ring], points: ArrayLike, work: Callable[..., Any]) -> Any:
    """One value for each point, by `work(start, end, points)` on a few points at a time."""
    (start, end), at = edges(rings), np.asarray(points, dtype=float)
    batches = 1 + at.size * len(start) // (2 * MOST_PAIRS)
    parts = np.array_split(at.reshape(-1, 1, 2), batches)
    return np.concatenate([work(start, end, part) for part in parts]).reshape(at.shape[:-1])


def _crossings(start: Floats, end: Floats, at: Floats, axis: int) -> Floats:
    """Signed distances along an axis from each point to each edge; NaN where the line misses."""
    other = 1 - axis
    spans = (start[:, other] > at[..., other]) != (end[:, other] > at[..., other])
    rise = np.where(spans, end[:, other] - start[:, other], np.nan)
    fraction = (at[..., other] - start[:, other]) / rise
    return start[:, axis] + fraction * (end[:, axis] - start[:, axis]) - at[..., axis]


def contains(rings: Iterable[Ring], points: ArrayLike) -> Flags:
    """Whether each point lies in the concrete."""

    def odd(start: Floats, end: Floats, at: Floats) -> Flags:
        return (_crossings(start, end, at, axis=0) > 0).sum(axis=1) % 2 == 1

    return _in_batches(rings, points, odd)


def distance_along(rings: tuple[Ring, ...], points: Floats, axis: int) -> Floats:
    """From each inner point to the nearer face, along x (axis 0) or z (axis 1)."""
    # A line that only grazes a face counts, whichever side the face is on.
    nudge = 1e-9 * np.eye(2)[1 - axis]

    def nearest(start: Floats, end: Floats, at: Floats) -> Floats:
        return np.fmin.reduce(np.abs(_crossings(start, end, at, axis)), axis=1)

    return np.fmin(*_in_batches(rings, [points - nudge, points + nudge], nearest))


def distance_to_edge(rings: Iterable[Ring], points: ArrayLike) -> Floats:
    """The shortest distance from each point to any edge."""
    return _in_batches(rings, points, _nearest_edge)


def _nearest_edge(start: Floats, end: Floats, at: Floats) -> Floats:
    offset, along = at - start, end - start
    fraction = np.clip((offset * along).sum(axis=-1) / (along**2).sum(axis=-1), 0, 1)
    return np.linalg.norm(offset - fraction[..., None] * along, axis=-1).min(axis=-1)
