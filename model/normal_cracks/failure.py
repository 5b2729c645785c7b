"""The torques at which the concrete above a crack first cracks, and then fails (ours, after C)."""

from dataclasses import dataclass

import numpy as np

from model.beam import Beam
from model.errors import ModelError, require_positive, required
from model.lazy import LazyModule
from model.messages import msg
from model.normal_cracks import dowels
from model.normal_cracks.stiffness import crack_states, respond
from model.sections import above
from model.settings import DEFAULT_COEFFICIENTS, DEFAULT_OPTIONS, Coefficients, Options
from model.types import Floats
from model.uncracked import elastic_modulus, plastic_modulus

scipy = LazyModule("scipy")


@dataclass(frozen=True, eq=False)
class Strength:
    """Torques in N·mm and caps in N."""

    first_crack_torque: float
    failure_torque: float
    elastic_torque: float
    """Of the concrete above the higher crack, at its tensile strength; so is `plastic_torque`."""
    plastic_torque: float
    caps_x: Floats
    """The most each bar can carry as a dowel; infinite without a compressive strength."""
    caps_z: Floats
    notes: tuple[str, ...]


def strength(
    beam: Beam,
    method: str = "knag",
    coefficients: Coefficients = DEFAULT_COEFFICIENTS,
    options: Options = DEFAULT_OPTIONS,
) -> Strength:
    """The torques at which the concrete's share reaches its elastic and its plastic torque."""
    tensile = _tensile_strength(beam, coefficients)
    parts = [above(beam.section, height) for height in _heights(beam)]
    elastic = tensile * np.array([elastic_modulus(pieces) for pieces in parts])
    plastic = tensile * np.array([plastic_modulus(pieces) for pieces in parts])
    ultimate = coefficients.strength_factor * plastic
    failure = _torque_at(ultimate, beam, method, coefficients, options)
    first_crack = _torque_at(elastic, beam, method, coefficients, options)

    caps = dowels.caps(beam)
    at_failure = respond(beam, failure, method, coefficients, options)
    notes = (
        *(note for note in at_failure.notes if "reached its cap" not in note),
        *[msg("At failure a dowel force is at its cap.")] * bool(at_failure.capped.any()),
        msg("Stirrups and the friction of the crack faces are not counted."),
    )
    whole = above(beam.section, 0.0)
    if first_crack > tensile * elastic_modulus(whole) * (1 + 1e-6):
        notes += (
            msg(
                "The first inclined crack is that of the concrete above a crack. Its torque "
                "exceeds the elastic torque of the whole section, so the beam may crack sooner "
                "between its cracks."
            ),
        )
    if failure > coefficients.strength_factor * tensile * plastic_modulus(whole) * (1 + 1e-6):
        notes += (
            msg(
                "The failure torque is that of the concrete above a crack. It exceeds the plastic "
                "torque of the whole section, so the beam may fail sooner between its cracks."
            ),
        )
    if (np.column_stack([at_failure.dowel_x, at_failure.dowel_z]) > caps * (1 + 1e-9)).any():
        notes += (
            msg(
                "The {} method does not cap dowel forces, and at failure one is beyond its cap: "
                "the failure torque is too high. Use a force method, such as stepped or solid.",
                method,
            ),
        )
    if first_crack > failure:
        notes += (msg("With this strength factor the beam fails before its first inclined crack."),)
    return Strength(
        first_crack_torque=first_crack,
        failure_torque=failure,
        elastic_torque=float(elastic[0]),
        plastic_torque=float(plastic[0]),
        caps_x=caps[:, 0],
        caps_z=caps[:, 1],
        notes=notes,
    )


def implied_strength_factor(
    beam: Beam,
    failure_torque: float,
    method: str = "knag",
    coefficients: Coefficients = DEFAULT_COEFFICIENTS,
    options: Options = DEFAULT_OPTIONS,
) -> float:
    """The strength factor with which `strength` would predict a measured failure torque."""
    require_positive(failure_torque=abs(failure_torque))
    tensile = _tensile_strength(beam, coefficients)
    plastic = [tensile * plastic_modulus(above(beam.section, h)) for h in _heights(beam)]
    return float((_shares(beam, failure_torque, method, coefficients, options) / plastic).max())


def _tensile_strength(beam: Beam, coefficients: Coefficients) -> float:
    knag = coefficients.knag if coefficients.knag is not None else 1.0
    if np.broadcast(knag, coefficients.bearing_factor, coefficients.modulus_factor).ndim:
        raise ModelError(msg("strength takes one value of each coefficient, not arrays"))
    return required(beam.concrete.tensile_strength, "tensile_strength", msg("torsional strength"))


def _heights(beam: Beam) -> list[float]:
    """The different crack heights, in the order of `crack_states`."""
    return sorted(set(beam.cracks.heights), reverse=True) if beam.cracks else [0.0]


def _shares(
    beam: Beam, torque: float, method: str, coefficients: Coefficients, options: Options
) -> Floats:
    """The concrete's share of the torque at each different crack."""
    states = crack_states(beam, torque, method, coefficients, options)
    return np.array([state.concrete_torque[0] for _, state in states])


def _torque_at(
    limits: Floats, beam: Beam, method: str, coefficients: Coefficients, options: Options
) -> float:
    """The least torque at which the concrete's share at any crack reaches its limit."""

    def excess(torque: float) -> float:
        return float((_shares(beam, torque, method, coefficients, options) / limits).max() - 1)

    upper = float(limits.min())
    for _ in range(40):
        if excess(upper) >= 0:
            return scipy.optimize.brentq(excess, 0, upper, rtol=1e-11)
        upper *= 2
    raise ModelError(msg("by the {} method the concrete never reaches its strength", method))
