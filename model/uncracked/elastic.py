"""Saint-Venant torsion of any polygon by finite elements, with a proven error.

The warping function overestimates J and Prandtl's stress function underestimates it on any mesh,
so the mesh is refined until the two agree.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import skfem
from scipy import sparse

from model.elements import Sizes, assembly, section_basis
from model.errors import ModelError
from model.messages import msg
from model.sections import Section, geometry
from model.types import Floats, Indices

TOLERANCE = 3e-4
STRESS_TOLERANCE = 1e-4
LAST_TOLERANCE = 1e-3
"""Enough once the mesh has `MANY_NODES`, since each finer one takes seconds."""
MANY_NODES, MOST_NODES = 30_000, 150_000


@dataclass(frozen=True, eq=False)
class Solution:
    """Bounds on J in mm⁴, and the warping per unit twist in mm² at the nodes of `basis`."""

    basis: skfem.CellBasis
    warping: Floats
    lower: float
    upper: float

    @property
    def constant(self) -> float:
        return (self.lower + self.upper) / 2

    @property
    def error(self) -> float:
        """The most by which `constant` can be wrong, as a fraction."""
        return (self.upper - self.lower) / (2 * self.lower)

    @property
    def warping_constant(self) -> float:
        """Iw in mm⁶: the integral of the square of what no plane explains of the warping."""
        value = assembly.shape_functions(self.basis)[0]
        x, z = self.basis.doflocs - self.basis.doflocs.mean(axis=1, keepdims=True)
        fields = np.column_stack([np.ones(len(x)), x, z, self.warping])
        products = fields.T @ (assembly.matrix(self.basis, value, value) @ fields)
        plane = np.linalg.solve(products[:3, :3], products[:3, 3])
        return max(float(products[3, 3] - plane @ products[:3, 3]), 0.0)


@lru_cache(maxsize=32)
def solve(section: Section, tolerance: float = TOLERANCE) -> Solution:
    """Solve on ever finer meshes until J is certain to within `tolerance`."""
    thickness, fineness = section.wall_thickness, 1.0
    for _ in range(12):
        sizes = Sizes(
            corner=0.25 * thickness * fineness,
            reentrant=0.012 * thickness * fineness**2.5,
            largest=max(section.width, section.height) / 4 * fineness,
            growth=0.9 * fineness,
        )
        solution = solve_on(section, section_basis(section, sizes))
        if abs(solution.error) <= (tolerance if solution.basis.N < MANY_NODES else LAST_TOLERANCE):
            return solution
        if solution.basis.N > MOST_NODES / 2:
            break
        fineness *= 0.7
    raise ModelError(
        msg(
            "the torsion constant of this section could be narrowed only to {:.5g} .. {:.5g} mm⁴; "
            "simplify its outline or remove its thinnest parts",
            solution.lower,
            solution.upper,
        )
    )


def solve_on(section: Section, basis: skfem.CellBasis) -> Solution:
    """Both bounds on one mesh."""
    value, by_x, by_z = assembly.shape_functions(basis)
    laplacian = assembly.matrix(basis, by_x, by_x) + assembly.matrix(basis, by_z, by_z)
    x, z = np.asarray(basis.global_coordinates())
    origin = basis.doflocs.mean(axis=1)
    x, z = x - origin[0], z - origin[1]

    load = assembly.vector(basis, z[:, None] * by_x - x[:, None] * by_z)
    warping = np.append(0, assembly.factorise(laplacian[1:, 1:]).solve(load[1:]))
    upper = ((x**2 + z**2) * basis.dx).sum() - load @ warping
    lower = _prandtl_constant(section, basis, laplacian, 2 * assembly.vector(basis, value))
    # Refer the warping to a twist about x = z = 0.
    warping += origin[1] * basis.doflocs[0] - origin[0] * basis.doflocs[1]
    return Solution(basis, warping, lower, float(upper))


def boundary_nodes(section: Section, basis: skfem.CellBasis) -> list[Indices]:
    """The nodes on the outline, then those on each hole."""
    nodes = basis.get_dofs().flatten()
    points = basis.doflocs[:, nodes].T
    if not section.holes:
        return [nodes]
    nearest = np.argmin([geometry.distance_to_edge([r], points) for r in section.rings], axis=0)
    return [nodes[nearest == index] for index in range(len(section.rings))]


def _prandtl_constant(
    section: Section, basis: skfem.CellBasis, laplacian: sparse.csr_array, load: Floats
) -> float:
    """J from a stress function that is zero on the outline and level over each hole."""
    outline, *holes = boundary_nodes(section, basis)
    owner = np.arange(basis.N)
    for nodes, ring in zip(holes, section.holes, strict=True):
        owner[nodes] = nodes[0]
        load[nodes[0]] -= 2 * geometry.area([ring])
    free = np.setdiff1d(np.arange(basis.N), outline)
    unknown = np.unique(owner[free], return_inverse=True)[1]
    tie = sparse.csr_array((np.ones(len(free)), (free, unknown)), (basis.N, unknown.max() + 1))
    tied_load = tie.T @ load
    return float(tied_load @ assembly.factorise(tie.T @ laplacian @ tie).solve(tied_load))
