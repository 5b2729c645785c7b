"""The stiffness of a prism's end face against movement in its plane, at unit modulus.

The far end is held in its plane, and both ends are free to warp. Along the prism the movement is
then a Fourier series: sines in the section's plane, and cosines along the axis. Each wave is a
problem on the section alone, in which a movement v of the face acts as a shear strain. With e(w)
the least energy of the wave of number w, and l the prism's length,

    stiffness = (e(0) + 2 Σ e(n π / l)) / l
"""

from typing import NamedTuple

import numpy as np
import skfem
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.csgraph import reverse_cuthill_mckee

from model.elements import assembly
from model.errors import ModelError, NotApplicable
from model.messages import msg
from model.types import Flags, Floats, Indices

X, Y, Z = range(3)
_SHEAR = 3
"""Beside the powers 0, 1 and 2 of w in a wave's matrix: the face's load on the warping."""
_SMALLEST_SLICE = 32
_MOST_ENTRIES = 25_000_000
"""Of one slice of all the waves. A few such arrays make about 1 GB."""


class Waves(NamedTuple):
    """Wave numbers in 1/mm and weights in 1/mm that stand for the series. The first is n = 0."""

    numbers: Floats
    weights: Floats


class Unknowns(NamedTuple):
    """For each direction and node: the unknown that moves it, and by how much (1, -1 or 0)."""

    numbers: Indices
    sign: Floats

    def gather(self, values: Floats) -> Floats:
        """Sum values of shape (3, nodes) onto the unknowns."""
        return np.bincount(self.numbers.ravel(), (self.sign * values).ravel()).astype(float)


def waves(length: float, shortest: float, ratio: float) -> Waves:
    """A few waves that sum as the endless series does (a rational Gauss rule).

    A movement that dies out as exp(-k y) has e(w) = k² / (k² + w²). The rule is exact for values
    of k that are `ratio` apart, from the prism's length down to the length `shortest`.
    """
    last = max(length / shortest, ratio**2)
    decays = np.geomspace(1.5, last, 1 + int(np.ceil(np.log(last / 1.5) / np.log(ratio))))
    edges = np.append(np.arange(0.5, 32), np.geomspace(32.5, 300 * last, 200)[1:])
    squares = np.pi**2 * np.append(np.arange(1, 32) ** 2, edges[31:-1] * edges[32:])
    roots = np.sqrt(np.diff(edges))
    space = np.linalg.qr(roots[:, None] / (squares[:, None] + decays**2))[0]
    values, vectors = np.linalg.eigh(space.T * squares @ space)
    weights = (roots @ space @ vectors) ** 2
    return Waves(np.append(0, np.sqrt(values)) / length, np.append(1, 2 * weights) / length)


def banded_unknowns(basis: skfem.CellBasis, twins: Indices | None, parity: int) -> Unknowns:
    """Unknowns in an order that keeps the matrix near its diagonal.

    Where the nodes have mirror images, `twins`, the two share their unknowns: the movement is
    then symmetric (parity 1) or antisymmetric (parity -1).
    """
    own, sign = np.arange(basis.N), np.ones((3, basis.N))
    leader = own if twins is None else np.minimum(own, twins)
    if twins is not None:
        mirrored = parity * np.array([[-1.0], [1.0], [1.0]])
        sign = np.where(own == twins, mirrored > 0, np.where(own == leader, 1.0, mirrored))
    nodes = np.unique(leader, return_inverse=True)[1]
    cells = nodes[basis.element_dofs]
    rows, columns = (each.ravel() for each in np.broadcast_arrays(cells[:, None], cells))
    order = reverse_cuthill_mckee(sparse.csr_array((np.ones(len(rows)), (rows, columns))), True)
    place = np.argsort(order)[nodes]
    if np.cov(place, basis.doflocs[1])[0, 1] > 0:
        place = place.max() - place  # Work is saved where the crack's face comes last.
    slots = 3 * place + np.arange(3)[:, None]
    used = np.bincount(slots.ravel(), np.abs(sign).ravel()) > 0
    return Unknowns(np.maximum(np.cumsum(used) - 1, 0)[slots], sign)


def wave_matrices(basis: skfem.CellBasis, unknowns: Unknowns, poisson: float) -> sparse.csr_array:
    """The terms in 1, w and w² of a wave's matrix and the face's load, columns interleaved."""
    value, by_x, by_z = assembly.shape_functions(basis)
    factors = np.stack([by_x, value, by_z])
    products = (factors * basis.dx[:, None])[:, None] @ factors.transpose(0, 1, 3, 2)

    mu = 1 / (2 * (1 + poisson))
    lame = 2 * mu * poisson / (1 - 2 * poisson)
    identity = np.einsum("ai,bj->abij", np.eye(3), np.eye(3))
    trace = np.einsum("ab,ij->abij", np.eye(3), np.eye(3))
    hooke = lame * identity + mu * (identity.transpose(0, 1, 3, 2) + trace)
    # Movement a, differentiated in direction i. Along the axis, a cosine changes its sign.
    a, b, i, j = np.indices(hooke.shape)
    hooke = hooke * np.where((a == Y) & (i == Y), -1, 1) * np.where((b == Y) & (j == Y), -1, 1)
    power = (i == Y).astype(int) + (j == Y)
    terms = hooke * np.stack([power == 0, power == 1, power == 2, (b != Y) & (j == Y) & (i != Y)])

    term, test, trial = np.nonzero(terms.any(axis=(3, 4)))
    local = np.tensordot(terms[term, test, trial], products, 2)
    index, sign = (each[:, basis.element_dofs.T] for each in unknowns)
    local *= sign[test][..., None] * sign[trial][:, :, None]
    rows, columns = index[test][..., None], (4 * index[trial] + term[:, None, None])[:, :, None]
    kept, size = local != 0, unknowns.numbers.max() + 1
    rows, columns = (np.broadcast_to(each, local.shape)[kept] for each in (rows, columns))
    return sparse.csr_array((local[kept], (rows, columns)), (size, 4 * size))


def face_stiffness(
    matrices: sparse.csr_array, series: Waves, free: Flags, turn: Floats, size: float
) -> Floats:
    """The stiffness for the rigid movement `turn` of the whole face, then for each free unknown.

    The waves' matrices are factorised together, one slice of the band after another. `size` is
    the section's, in mm.
    """
    count, starts = len(free), matrices.indptr[:-1]
    step = max(int((np.arange(count) - matrices.indices[starts] // 4).max()), _SMALLEST_SLICE)
    if step * (step + free.sum()) * len(series.numbers) > _MOST_ENTRIES:
        raise NotApplicable(
            msg(
                "a solid model of this section needs too much memory; draw its curves with fewer "
                "corners, or use stepped"
            )
        )
    powers = series.numbers[:, None] ** np.arange(3)
    powers[0, 2] = (1e-3 / size) ** 2  # A trace of stiffness holds the free prism in place.
    place = np.append(1, 1 + np.cumsum(free))
    stiffness = np.zeros((place[-1], place[-1]))
    inverse, solved = np.zeros((len(powers), 0, 0)), np.zeros((len(powers), 0, 1))
    for start in range(0, count, step):
        low, end, high = (
            max(start - step, 0),
            min(start + step, count),
            min(start + 2 * step, count),
        )
        band = _dense(matrices, start, end, low, high)
        matrix = np.tensordot(powers, band[:3, :, : end - low], 1)
        link = matrix[..., : start - low] @ inverse.transpose(0, 2, 1)
        inverse = _inverse_factors(matrix[..., start - low :] - link @ link.transpose(0, 2, 1))

        near, reached = free[low:high], place[high]
        mass, shear = band[2][:, near], band[_SHEAR][:, near]
        load = np.zeros((len(powers), end - start, reached))
        load[0, :, 0] = band[_SHEAR] @ turn[low:high]  # A rigid turn strains no other wave.
        load[..., place[low] :] = shear + series.numbers[:, None, None] * mass
        load *= np.sqrt(series.weights)[:, None, None]
        load[..., : solved.shape[2]] -= link @ solved
        solved = inverse @ load
        flat = solved.reshape(-1, reached)
        stiffness[:reached, :reached] -= flat.T @ flat

        rows, turned = slice(place[start], place[end]), series.weights[0] * band[2] @ turn[low:high]
        stiffness[rows, place[low] : reached] += series.weights.sum() * mass[free[start:end]]
        stiffness[rows, 0] += turned[free[start:end]]
        stiffness[0, 0] += turn[start:end] @ turned
    stiffness[0] = stiffness[:, 0]
    return stiffness


def _dense(matrices: sparse.csr_array, start: int, end: int, low: int, high: int) -> Floats:
    """Rows `start` to `end` and columns `low` to `high` of each matrix."""
    pointers = matrices.indptr[start : end + 1]
    entries = slice(pointers[0], pointers[-1])
    columns, terms = np.divmod(matrices.indices[entries], 4)
    band = np.zeros((4, end - start, high - low))
    rows = np.repeat(np.arange(end - start), np.diff(pointers))
    band[terms, rows, columns - low] = matrices.data[entries]
    return band


def _inverse_factors(matrices: Floats) -> Floats:
    """The inverse of each matrix's lower Cholesky factor."""
    inverses = np.empty_like(matrices)
    for index, matrix in enumerate(matrices):
        factor, failed = lapack.dpotrf(matrix, lower=True)
        if failed:
            raise ModelError(
                msg("a solid model of this section has no solution; remove its thinnest parts")
            )
        inverses[index] = lapack.dtrtri(factor, lower=True, overwrite_c=True)[0]
    return inverses
