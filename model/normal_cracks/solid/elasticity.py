"""The stiffness matrix of a prism, as products of matrices of its section and of its length.

Unknowns are ordered by plane along the beam, then by section node, then by direction (x, y, z).
"""

import numpy as np
import skfem
from scipy import sparse

from model.elements import assembly
from model.types import Floats

X, Y, Z = range(3)


def prism_stiffness(
    section: skfem.CellBasis, length: skfem.CellBasis, poisson: float
) -> sparse.csr_array:
    """The stiffness at unit modulus of the elements that sweep `section` along `length`."""
    value, by_x, by_z = assembly.shape_functions(section)
    across, section_pairs = _products(section, (by_x, value, by_z))
    value, by_y = assembly.shape_functions(length)
    along, length_pairs = _products(length, (value, by_y, value))

    mu = 1 / (2 * (1 + poisson))
    lame = 2 * mu * poisson / (1 - 2 * poisson)
    identity = np.einsum("ai,bj->abij", np.eye(3), np.eye(3))
    trace = np.einsum("ab,ij->abij", np.eye(3), np.eye(3))
    hooke = lame * identity + mu * (identity.transpose(0, 1, 3, 2) + trace)
    blocks = np.einsum("ijs,abij->ijsab", across, hooke).reshape(9, -1).T @ along.reshape(9, -1)

    # Number the pairs of nodes, let scipy order them, and put a 3 x 3 block in place of each.
    rows = np.add.outer(section_pairs.row, section.N * length_pairs.row).ravel()
    columns = np.add.outer(section_pairs.col, section.N * length_pairs.col).ravel()
    pairs = sparse.csr_array((np.arange(len(rows)), (rows, columns)))
    blocks = blocks.reshape(section_pairs.nnz, 3, 3, -1)
    in_section, in_length = np.divmod(pairs.data, length_pairs.nnz)
    return sparse.bsr_array(
        (blocks[in_section, :, :, in_length], pairs.indices, pairs.indptr)
    ).tocsr()


def _products(
    basis: skfem.CellBasis, factors: tuple[Floats, ...]
) -> tuple[Floats, sparse.coo_array]:
    """The integrals of factor i times factor j, indexed (i, j, pair of nodes), and those pairs."""
    matrices = [[assembly.matrix(basis, test, trial) for trial in factors] for test in factors]
    return np.array([[each.data for each in row] for row in matrices]), matrices[0][0].tocoo()
