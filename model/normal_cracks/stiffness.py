"""The stiffness of a cracked beam in torsion, by any method."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from model.beam import Beam
from model.errors import ModelError
from model.messages import msg
from model.normal_cracks.crack import Crack, CrackState, Loading
from model.normal_cracks.methods import METHODS
from model.normal_cracks.response import Response
from model.sections import Section
from model.settings import (
    DEFAULT_COEFFICIENTS,
    DEFAULT_OPTIONS,
    Coefficients,
    Options,
    require_choice,
)
from model.types import Floats
from model.uncracked import torsion_constant

__all__ = ["METHODS", "Response", "crack_states", "respond", "torsion_constant"]

SMALLEST_TORQUE = 1e-9
"""N·mm. Smaller torques are scaled from this one, which gives the stiffness at zero its limit."""


def respond(
    beam: Beam,
    torque: ArrayLike,
    method: str = "knag",
    coefficients: Coefficients = DEFAULT_COEFFICIENTS,
    options: Options = DEFAULT_OPTIONS,
) -> Response:
    """Stiffness, slip and dowel forces under a torque in N·mm, of any shape and either sign."""
    options, notes = _options_for(method, options)
    signed, loading = _loading(beam, torque, coefficients)
    constant = torsion_constant(beam.section, options.torsion_constant)
    uncracked = constant * loading.modulus / (2 * (1 + beam.concrete.poisson))

    states = _solve(beam, loading, method, coefficients, options)
    crack, state = states[0]
    rotation = sum(each.rotation for _, each in states) / len(states)
    stiffness = uncracked / (1 + uncracked * rotation / (loading.torque * crack.spacing))
    if len(states) > 1:
        notes += (
            msg(
                "The block's two cracks differ: the crack rotation is their mean, and the forces "
                "and the slip are those at the higher one."
            ),
        )
    if crack.dowels and METHODS[method].rigid_section:
        notes += _distortion_notes(beam.section, method)
    scale = signed.ravel() / loading.torque
    size = np.abs(scale)

    def shaped(values: np.ndarray) -> np.ndarray:
        return values.reshape(signed.shape + values.shape[1:])

    def by_bar(values: np.ndarray) -> np.ndarray:
        every = np.zeros((signed.size, len(beam.bars)), dtype=values.dtype)
        every[:, crack.crossing] = values
        return shaped(every)

    def movement(x: float, z: float) -> Floats:
        if z >= crack.tip:
            return np.zeros((*signed.shape, 2))
        return shaped(size[:, None] * state.movement(x, z))

    errors = [each.mesh_error for _, each in states if each.mesh_error is not None]
    return Response(
        torsion_constant=constant,
        uncracked_stiffness=shaped(uncracked),
        stiffness=shaped(stiffness),
        crack_rotation=shaped(scale * rotation),
        slip=shaped(size * state.slips.max(axis=1, initial=0)),
        knag=shaped(_governing_knag(state)) if crack.dowels else None,
        bar_knag=by_bar(state.knag),
        dowel_x=by_bar(size[:, None] * state.forces[..., 0]),
        dowel_z=by_bar(size[:, None] * state.forces[..., 1]),
        capped=by_bar(state.capped),
        shares={name: shaped(scale * share) for name, share in state.shares.items()},
        concrete_torque=shaped(scale * state.concrete_torque),
        concrete_shear_force=shaped(size * state.concrete_shear),
        mesh_error=max(errors, default=None),
        notes=tuple(dict.fromkeys(notes + sum((each.notes for _, each in states), ()))),
        face_movement=movement,
    )


def crack_states(
    beam: Beam, torque: ArrayLike, method: str, coefficients: Coefficients, options: Options
) -> list[tuple[Crack, CrackState]]:
    """The state of each different crack of a block, the higher first."""
    options, _ = _options_for(method, options)
    return _solve(beam, _loading(beam, torque, coefficients)[1], method, coefficients, options)


def _options_for(method: str, options: Options) -> tuple[Options, tuple[str, ...]]:
    """The options that a method can honour, and a note for each that it cannot."""
    require_choice("method", method, tuple(METHODS))
    notes: tuple[str, ...] = ()
    if not METHODS[method].rigid_section and options.torsion_constant != "exact":
        options = replace(options, torsion_constant="exact")
        notes += (msg("The {} method always uses the exact torsion constant.", method),)
    return options, notes


def _distortion_notes(section: Section, method: str) -> tuple[str, ...]:
    if section.shape != "i" and not section.holes:
        return ()
    return (
        msg(
            "The {} method keeps the section's shape, but thin walls distort at a crack: the "
            "crack rotation can differ several times over from the solid method's.",
            method,
        ),
    )


def _loading(beam: Beam, torque: ArrayLike, coefficients: Coefficients) -> tuple[Floats, Loading]:
    """The signed torque in the broadcast shape, and the same cases laid flat."""
    knag = 1.0 if coefficients.knag is None else coefficients.knag
    inputs = (torque, coefficients.modulus_factor, coefficients.bearing_factor, knag)
    signed, modulus, bearing, knags = np.broadcast_arrays(*(np.asarray(v, float) for v in inputs))
    if not np.isfinite(signed).all():
        raise ModelError(msg("the torque must be a finite number"))
    return signed, Loading(
        torque=np.maximum(np.abs(signed.ravel()), SMALLEST_TORQUE),
        modulus=beam.concrete.modulus * modulus.ravel(),
        bearing_factor=bearing.ravel(),
        knag=None if coefficients.knag is None else knags.ravel(),
    )


def _solve(
    beam: Beam, loading: Loading, method: str, coefficients: Coefficients, options: Options
) -> list[tuple[Crack, CrackState]]:
    low, high = sorted(beam.cracks.heights) if beam.cracks else (0.0, 0.0)
    spacing = beam.cracks.spacing if beam.cracks else np.inf
    cracks = [Crack(beam, high, low, spacing)]
    if low != high:
        cracks.append(Crack(beam, low, high, spacing))
    return [
        (crack, METHODS[method].solve(crack, loading, coefficients, options))
        if crack.height > 0
        else (crack, _no_crack(loading))
        for crack in cracks
    ]


def _no_crack(loading: Loading) -> CrackState:
    cases = len(loading.torque)
    return CrackState(
        rotation=np.zeros(cases),
        forces=np.zeros((cases, 0, 2)),
        slips=np.zeros((cases, 0)),
        knag=np.zeros((cases, 0)),
        capped=np.zeros((cases, 0), dtype=bool),
        shares={"concrete_torsion": loading.torque},
        concrete_shear=np.zeros(cases),
        movement=lambda x, z: np.zeros((cases, 2)),
    )


def _governing_knag(state: CrackState) -> Floats:
    return state.knag[np.arange(len(state.knag)), state.slips.argmax(axis=1)]
