"""The torques at which the concrete above a crack first cracks, and then fails (ours, after C)."""

from dataclasses import dataclass

import numpy as np

from model.beam import Beam
from model.errors import ModelError, require_positive, required
from model.lazy import LazyModule
from model.messages import msg
from model.normal_cracks import dowels
from model.normal_cracks.force_method import AT_CAP
from model.normal_cracks.stiffness import crack_states, respond
from model.sections import above
from model.settings import DEFAULT_COEFFICIENTS, DEFAULT_OPTIONS, Coefficients, Options
from model.types import Floats
from model.uncracked import elastic_modulus, plastic_modulus

scipy = LazyModule("scipy")

EXCESS = 1.03
"""A smaller ratio to the solid model's strength may be only the error of its mesh."""
_NOT_COUNTED = msg("Stirrups and the friction of the crack faces are not counted.")
_WITHOUT_STIRRUPS = msg(
    "The failure torque is that of the concrete and the dowels alone. The peak torque counts the "
    "stirrups."
)
_CRACKS_WHOLE = msg(
    "The first inclined crack is limited by the whole section between the cracks, at its elastic "
    "torque."
)
_FAILS_WHOLE = msg(
    "The failure torque is limited by the whole section between the cracks. It is an upper "
    "bound: in tests, cracked beams were weaker than whole ones."
)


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
    """The torques at which the concrete's share reaches its elastic and its plastic torque.

    Neither exceeds that of the whole section, which stands between the cracks.
    """
    tensile = _tensile_strength(beam, coefficients)
    parts = [above(beam.section, height) for height in (*_heights(beam), 0.0)]
    elastic = tensile * np.array([elastic_modulus(pieces) for pieces in parts])
    plastic = tensile * np.array([plastic_modulus(pieces) for pieces in parts])
    ultimate = coefficients.strength_factor * plastic
    first_crack, failure = (
        _torque_at(limits[:-1], float(limits[-1]), beam, method, coefficients, options)
        for limits in (elastic, ultimate)
    )

    caps = dowels.caps(beam)
    at_failure = respond(beam, failure, method, coefficients, options)
    notes = [note for note in at_failure.notes if note != AT_CAP]
    notes += [msg("At failure a dowel force is at its cap.")] * bool(at_failure.capped.any())
    notes.append(_WITHOUT_STIRRUPS if beam.stirrups else _NOT_COUNTED)
    if max(_heights(beam)):
        notes += [_CRACKS_WHOLE] * bool(first_crack == elastic[-1])
        notes += [_FAILS_WHOLE] * bool(failure == ultimate[-1])
    if (np.column_stack([at_failure.dowel_x, at_failure.dowel_z]) > caps * (1 + 1e-9)).any():
        notes.append(
            msg(
                "The {} method does not cap dowel forces, and at failure one is beyond its cap: "
                "the failure torque is too high. Use a force method, such as stepped or solid.",
                method,
            )
        )
    if first_crack > failure:
        notes.append(
            msg("With this strength factor the beam fails before its first inclined crack.")
        )
    return Strength(
        first_crack_torque=first_crack,
        failure_torque=failure,
        elastic_torque=float(elastic[0]),
        plastic_torque=float(plastic[0]),
        caps_x=caps[:, 0],
        caps_z=caps[:, 1],
        notes=tuple(notes),
    )


def beyond_solid(
    beam: Beam,
    method: str = "knag",
    coefficients: Coefficients = DEFAULT_COEFFICIENTS,
    options: Options = DEFAULT_OPTIONS,
) -> list[str]:
    """A note for each of a quick method's two strengths that exceeds the solid model's."""
    if method in ("solid", "slip-lines") or not max(_heights(beam)):
        return []
    try:
        quick, solid = (strength(beam, each, coefficients, options) for each in (method, "solid"))
    except ModelError:
        return []
    return excess_notes(
        method,
        quick.first_crack_torque / solid.first_crack_torque,
        quick.failure_torque / solid.failure_torque,
    )


def excess_notes(method: str, first_crack: float, failure: float) -> list[str]:
    """What to say of a method's two strengths, each given as a ratio to the solid model's."""
    texts = (
        msg("The torque at the first inclined crack by {} is {:.2f} times that by solid."),
        msg("The failure torque by {} is {:.2f} times that by solid. Use the lower one."),
    )
    pairs = zip(texts, (first_crack, failure), strict=True)
    return [msg(text, method, ratio) for text, ratio in pairs if ratio > EXCESS]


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
    plastic = [tensile * plastic_modulus(above(beam.section, h)) for h in (*_heights(beam), 0.0)]
    shares = _shares(beam, failure_torque, method, coefficients, options)
    return float((np.append(shares, abs(failure_torque)) / plastic).max())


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
    limits: Floats,
    most: float,
    beam: Beam,
    method: str,
    coefficients: Coefficients,
    options: Options,
) -> float:
    """The least torque at which the concrete's share at any crack reaches its limit, or `most`."""

    def excess(torque: float) -> float:
        return float((_shares(beam, torque, method, coefficients, options) / limits).max() - 1)

    return most if excess(most) <= 0 else scipy.optimize.brentq(excess, 0, most, rtol=1e-11)
