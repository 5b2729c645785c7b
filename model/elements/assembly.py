"""Scalar finite-element matrices and their factorisation.

scikit-fem supplies the shape functions. Its forms visit one pair of them at a time, which on our
small meshes costs more than the solution, so all pairs are multiplied here at once.
"""

import numpy as np
import skfem
from scipy import sparse
from scipy.sparse.linalg import SuperLU, splu

from model.types import Floats


def shape_functions(basis: skfem.CellBasis) -> Floats:
    """The value and then each derivative, indexed (which, element, function, quadrature point)."""
    fields = [np.concatenate([np.asarray(f)[None], f.grad]) for (f,) in basis.basis]
    return np.stack(fields, axis=2)


def matrix(basis: skfem.CellBasis, test: Floats, trial: Floats) -> sparse.csr_array:
    """The integrals of test_i trial_j, for two entries of `shape_functions`."""
    local = (test * basis.dx[:, None]) @ trial.transpose(0, 2, 1)
    dofs = basis.element_dofs.T
    rows, columns = np.broadcast_arrays(dofs[:, :, None], dofs[:, None, :])
    return sparse.csr_array((local.ravel(), (rows.ravel(), columns.ravel())), (basis.N, basis.N))


def vector(basis: skfem.CellBasis, test: Floats) -> Floats:
    """The integrals of test_i."""
    local = (test * basis.dx[:, None]).sum(axis=2)
    return np.bincount(basis.element_dofs.T.ravel(), local.ravel(), basis.N).astype(float)


def factorise(stiffness: sparse.sparray) -> SuperLU:
    """Factorise a positive definite matrix, in an order that keeps the factors sparse."""
    return splu(
        sparse.csc_array(stiffness),
        permc_spec="MMD_AT_PLUS_A",
        diag_pivot_thresh=0,
        options={"SymmetricMode": True},
    )
