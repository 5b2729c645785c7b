"""Dowel forces that close up the movement of a crack whose bars were cut (C 6-10, D 5).

    slip with the bars cut - flexibility @ Q = 2 δ(Q)

Each dowel has two components, x then z, and each follows the bearing law up to its cap.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from model.errors import ModelError
from model.messages import msg
from model.normal_cracks import dowels
from model.normal_cracks.crack import Crack, CrackState, Loading, levers
from model.settings import Options
from model.types import Floats

AT_CAP = msg("A dowel force has reached its cap.")
_TOLERANCE = 1e-12
_NOT_SETTLED = msg("the dowel forces did not settle; check the beam's dimensions and units")


@dataclass(frozen=True, eq=False)
class CutCrack:
    """A crack with its bars cut, in concrete of unit modulus.

    The loads are the torque and then the dowel components, in the sense that opens the crack.
    """

    flexibility: Floats
    """Symmetric: the crack's rotation and its slips, per unit of each load."""
    movement: Callable[[float, float], Floats]
    """The faces' mutual movement at (x, z) per unit of each load, shape (2, loads)."""
    mesh_error: float | None = None
    notes: tuple[str, ...] = ()


class _Springs:
    """The dowel components as nonlinear springs between the two faces, for N cases."""

    def __init__(self, crack: Crack, loading: Loading) -> None:
        self.diameters = np.repeat(crack.diameters, 2)
        self.modulus = loading.modulus[:, None]
        self.faces = 2 * loading.bearing_factor[:, None]
        self.caps = dowels.caps(crack.beam)[crack.crossing].ravel()

    def force(self, slip: Floats) -> Floats:
        free = dowels.bearing_force(np.abs(slip) / self.faces, self.diameters, self.modulus)
        return np.copysign(np.minimum(free, self.caps), slip)

    def tangent(self, slip: Floats, force: Floats) -> Floats:
        free = dowels.bearing_tangent(np.abs(slip) / self.faces, self.diameters, self.modulus)
        return np.where(np.abs(force) < self.caps, free / self.faces, 0.0)

    def energy(self, slip: Floats) -> Floats:
        force = np.abs(self.force(slip))
        work = self.faces * dowels.bearing_work(force, self.diameters, self.modulus)
        return (force * np.abs(slip) - work).sum(axis=1)


def close_by_rotation(
    crack: Crack, loading: Loading, options: Options, compliance: float, notes: tuple[str, ...] = ()
) -> CrackState:
    """Solve φ = c (M - Σ Q r) for faces that only turn, about the uncracked centroid (ours).

    `compliance` is c times the concrete's modulus, in 1/mm³.
    """
    springs, centroid = _Springs(crack, loading), crack.uncracked_centroid
    arms = levers(crack.centres, centroid).ravel()
    per_torque = compliance / loading.modulus
    rotation = np.zeros(len(per_torque))
    # The residual is concave and rising, so Newton's method climbs to its root from zero.
    for _ in range(200):
        slips = rotation[:, None] * arms
        forces = springs.force(slips)
        residual = per_torque * (loading.torque - forces @ arms) - rotation
        step = residual / (1 + per_torque * (springs.tangent(slips, forces) @ arms**2))
        if np.all(np.abs(step) <= _TOLERANCE * np.abs(rotation)):
            break
        rotation = rotation + step
    else:
        raise ModelError(_NOT_SETTLED)

    def movement(x: float, z: float) -> Floats:
        return rotation[:, None] * levers(np.array([x, z]), centroid)

    return _state(crack, loading, options, springs, rotation, slips, movement, None, notes)


def close_by_matrix(crack: Crack, loading: Loading, options: Options, cut: CutCrack) -> CrackState:
    """Solve the compatibility equations with a full flexibility matrix (D 5)."""
    springs = _Springs(crack, loading)
    opening = (loading.torque / loading.modulus)[:, None] * cut.flexibility[0, 1:]
    slips = _slips(springs, cut.flexibility[1:, 1:], opening) if crack.dowels else opening
    # What symmetry makes zero, such as Qz of a bar on the axis, is not left as rounding noise.
    slips = slips * (abs(slips) > 1e-12 * abs(slips).max(axis=1, initial=0, keepdims=True))
    loads = np.column_stack([loading.torque, -springs.force(slips)]) / springs.modulus
    rotation = loads @ cut.flexibility[0]

    def movement(x: float, z: float) -> Floats:
        return loads @ cut.movement(x, z).T

    return _state(
        crack, loading, options, springs, rotation, slips, movement, cut.mesh_error, cut.notes
    )


def _slips(springs: _Springs, flexibility: Floats, opening: Floats) -> Floats:
    """Minimise the convex energy of block and springs by Newton's method with backtracking."""
    stiffness = np.linalg.inv(flexibility)

    def energy(slips: Floats) -> Floats:
        closing = slips - opening
        block = ((closing @ stiffness) * closing).sum(axis=1) * springs.modulus[:, 0] / 2
        return block + springs.energy(slips)

    slips = np.zeros_like(opening)
    for _ in range(200):
        forces = springs.force(slips)
        residual = (opening - slips) @ stiffness * springs.modulus - forces
        tangent = springs.tangent(slips, forces)[..., None] * np.eye(len(stiffness))
        hessian = springs.modulus[..., None] * stiffness + tangent
        step = np.linalg.solve(hessian, residual[..., None])[..., 0]
        if np.all(np.abs(step).max(axis=1) <= 1e-11 * np.abs(opening).max(axis=1)):
            return slips + step
        allowed, descent = energy(slips) * (1 + 1e-11), (residual * step).sum(axis=1)
        length = np.ones(len(step))
        for _ in range(50):
            too_far = energy(slips + length[:, None] * step) > allowed - 0.1 * length * descent
            if not too_far.any():
                break
            length[too_far] /= 2
        slips = slips + length[:, None] * step
    raise ModelError(_NOT_SETTLED)


def _state(
    crack: Crack,
    loading: Loading,
    options: Options,
    springs: _Springs,
    rotation: Floats,
    slips: Floats,
    movement: Callable[[float, float], Floats],
    mesh_error: float | None,
    notes: tuple[str, ...],
) -> CrackState:
    by_bar = (len(rotation), len(crack.dowels), 2)
    signed = springs.force(slips)
    dowel_torque = signed @ levers(crack.centres, crack.uncracked_centroid).ravel()
    forces = np.abs(signed).reshape(by_bar)
    capped = np.asarray((forces >= springs.caps.reshape(-1, 2)).any(axis=2))
    compliance = loading.bearing_factor[:, None] * dowels.bearing_compliance(
        np.linalg.norm(forces, axis=2), crack.diameters, springs.modulus
    )
    steel = crack.beam.steel.shear_modulus
    return CrackState(
        rotation=rotation,
        forces=forces,
        slips=np.linalg.norm(slips.reshape(by_bar), axis=2),
        knag=dowels.knag_of(compliance, crack.diameters, steel, options.reference_length),
        capped=capped,
        shares={"concrete_torsion": loading.torque - dowel_torque, "dowels": dowel_torque},
        concrete_shear=np.linalg.norm(signed.reshape(by_bar).sum(axis=1), axis=1),
        movement=movement,
        mesh_error=mesh_error,
        notes=notes + _notes(crack, loading, options, bool(capped.any())),
    )


def _notes(crack: Crack, loading: Loading, options: Options, capped: bool) -> tuple[str, ...]:
    concrete, steel = crack.beam.concrete.compressive_strength, crack.beam.steel.yield_strength
    notes = []
    if not crack.dowels:
        notes.append(msg("No bar crosses the crack: the concrete above it carries all the torque."))
    elif concrete is None:
        notes.append(msg("Dowel forces are not capped: compressive_strength is not given."))
    elif steel is None:
        notes.append(
            msg("Dowel forces are capped by the edge distance alone: yield_strength is not given.")
        )
    if capped:
        notes.append(AT_CAP)
    if loading.knag is not None:
        notes.append(msg("A given Knag affects only the knag method, and is ignored here."))
    if options.radius != "bar":
        notes.append(msg("The radius option affects only the knag method."))
    return tuple(notes)
