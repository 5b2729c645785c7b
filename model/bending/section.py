"""The forces that a strain plane sets up in a reinforced section (B 10-13).

A plane is (a, b, c), for the compressive strain a + b x + c z. Its forces are the integrals of
stress times (1, x, z). Both measure x and z from the concrete's centroid, and come in arrays of
shape (N, 3).
"""

import numpy as np

from model.beam import Beam
from model.bending.materials import ConcreteCurve, steel_stress
from model.errors import NotApplicable, required
from model.messages import msg
from model.sections import geometry
from model.types import Floats

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(10)
_NODES, _WEIGHTS = (_NODES + 1) / 2, _WEIGHTS / 2


class ReinforcedSection:
    """A beam's section, bars and materials, laid out for many strain planes at once."""

    def __init__(self, beam: Beam) -> None:
        if not beam.bars:
            raise NotApplicable(msg("bending of a cracked section needs at least one bar"))
        self.concrete = ConcreteCurve.of(beam.concrete)
        self.yield_strength = required(beam.steel.yield_strength, "yield_strength", "bending")
        self.steel_modulus, self.concrete_modulus = beam.steel.modulus, beam.concrete.modulus

        moments = geometry.area_moments(beam.section.rings)
        self.centroid = moments[0, 1:] / moments[0, 0]
        shift = np.eye(3)
        shift[1:, 0] = -self.centroid
        self.start, self.end = (p - self.centroid for p in geometry.edges(beam.section.rings))
        self.corners = np.column_stack([np.ones(len(self.start)), self.start])
        self.bars = np.array([(1, bar.x, bar.z) for bar in beam.bars]) @ shift.T
        self.bar_areas = np.array([bar.area for bar in beam.bars])
        self.bar_diameters = np.array([bar.diameter for bar in beam.bars], dtype=float)
        steel = self.steel_modulus * (self.bars.T * self.bar_areas) @ self.bars
        self.uncracked_stiffness = self.concrete_modulus * shift @ moments @ shift.T + steel

    def bar_forces(self, planes: Floats) -> Floats:
        """Each bar's force, compression positive; the concrete it displaces is not deducted."""
        stress = steel_stress(planes @ self.bars.T, self.steel_modulus, self.yield_strength)
        return stress * self.bar_areas

    def forces(self, planes: Floats) -> Floats:
        """The axial force and the two moments."""
        return self._forces(planes, _Zone(self, planes, 0, self.concrete.last_strain))

    def forces_and_tangent(self, planes: Floats) -> tuple[Floats, Floats]:
        """The forces, and their derivatives by the plane, shape (N, 3, 3)."""
        zone = _Zone(self, planes, 0, self.concrete.last_strain)
        elastic = np.abs(planes @ self.bars.T) * self.steel_modulus < self.yield_strength
        stiffness = elastic * self.bar_areas * self.steel_modulus
        steel = (self.bars.T * stiffness[:, None]) @ self.bars
        concrete = zone.second_moments(self.concrete.tangent(zone.strain))
        return self._forces(planes, zone), concrete + steel

    def area_below(self, planes: Floats, strain: Floats) -> Floats:
        """The area of concrete in which each plane's strain is less than a value."""
        zone = _Zone(self, planes, (planes @ self.corners.T).min(axis=1)[:, None], strain[:, None])
        return zone.first_moments(np.ones(1))[:, 0]

    def _forces(self, planes: Floats, zone: "_Zone") -> Floats:
        concrete = zone.first_moments(self.concrete.stress(zone.strain))
        return concrete + self.bar_forces(planes) @ self.bars


class _Zone:
    """The concrete between two strains, for integrals taken round its edges by Green's theorem.

    In axes u along the neutral axis and v across it, stress depends on v alone, so the integral
    of f(v) u^k over the area is that of f(v) u^(k+1) / (k+1) dv round the boundary.
    """

    def __init__(
        self, section: ReinforcedSection, planes: Floats, low: float | Floats, high: float | Floats
    ) -> None:
        curvature = np.hypot(planes[:, 1], planes[:, 2])[:, None]
        across = planes[:, 1:] / curvature
        along = across[:, ::-1] * (1, -1)
        self.axes = np.zeros((len(planes), 3, 3))
        self.axes[:, 0, 0], self.axes[:, 1:, 1], self.axes[:, 1:, 2] = 1, along, across

        u0, u1 = along @ section.start.T, along @ section.end.T
        v0, v1 = across @ section.start.T, across @ section.end.T
        bounds = (low - planes[:, :1]) / curvature, (high - planes[:, :1]) / curvature
        first, last = np.clip(v0, *bounds), np.clip(v1, *bounds)
        slope = np.divide(u1 - u0, v1 - v0, out=np.zeros_like(u0), where=first != last)
        span = (last - first)[..., None]
        self.v = first[..., None] + span * _NODES
        self.u = (u0 + slope * (first - v0))[..., None] + slope[..., None] * span * _NODES
        self.strips = self.u * span * _WEIGHTS
        self.strain = planes[:, :1, None] + curvature[..., None] * self.v

    def first_moments(self, values: Floats) -> Floats:
        """The integrals of `values` times (1, x, z)."""
        weighted = values * self.strips
        local = [weighted.sum(axis=(1, 2)), _dot(weighted, self.u) / 2, _dot(weighted, self.v)]
        return np.einsum("nij,jn->ni", self.axes, local)

    def second_moments(self, values: Floats) -> Floats:
        """The integrals of `values` times the outer product of (1, x, z) with itself."""
        weighted = values * self.strips
        by_u, by_v = weighted * self.u, weighted * self.v
        one, u, v = (each.sum(axis=(1, 2)) for each in (weighted, by_u, by_v))
        uu, uv, vv = _dot(by_u, self.u) / 3, _dot(by_u, self.v) / 2, _dot(by_v, self.v)
        local = np.array([[one, u / 2, v], [u / 2, uu, uv], [v, uv, vv]]).transpose(2, 0, 1)
        return self.axes @ local @ self.axes.transpose(0, 2, 1)


def _dot(first: Floats, second: Floats) -> Floats:
    return np.einsum("neg,neg->n", first, second)


def unit_moments(angles: Floats) -> Floats:
    """The forces of a unit moment that compresses the top, turned towards +x by each angle."""
    return np.column_stack([np.zeros(len(angles)), np.sin(angles), np.cos(angles)])
