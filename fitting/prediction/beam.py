"""Theory for one beam, with published, given or calibrated coefficients."""

import numpy as np

from fitting.prediction.results import Prediction
from model.beam import Beam
from model.errors import ModelError
from model.messages import msg
from model.normal_cracks import respond, strength
from model.settings import Coefficients, Options
from model.stirrups import THEORIES, capacities, whole_curve


def torsion(
    beam: Beam, torque: float, method: str, coefficients: Coefficients, options: Options
) -> Prediction:
    """A beam's response to one torque, as plain numbers in N, mm, MPa and rad."""
    response = respond(beam, torque, method, coefficients, options)
    computed = response.knag is not None and (coefficients.knag is None or method != "knag")
    forces = zip(
        response.dowel_x.tolist(),
        response.dowel_z.tolist(),
        response.bar_knag.tolist(),
        response.capped.tolist(),
        strict=True,
    )
    result: Prediction = {
        "id": "",
        "method": method,
        "torque": torque,
        "torsion_constant": response.torsion_constant,
        "uncracked_stiffness": float(response.uncracked_stiffness),
        "stiffness": float(response.stiffness),
        "stiffness_low": None,
        "stiffness_high": None,
        "stiffness_ratio_low": None,
        "stiffness_ratio_high": None,
        "stiffness_ratio": float(response.stiffness / response.uncracked_stiffness),
        "knag": None if response.knag is None else float(response.knag),
        "reference_length": options.reference_length if computed else None,
        "radius": options.radius,
        "slip": float(response.slip),
        "crack_rotation": float(response.crack_rotation),
        "crack_height": list(beam.cracks.heights) if beam.cracks else None,
        "crack_spacing": beam.cracks.spacing if beam.cracks else None,
        "dowel_forces": [{"x": x, "z": z, "knag": k or None, "capped": c} for x, z, k, c in forces],
        "shares": {name: float(share) for name, share in response.shares.items()},
        "concrete_share": float(response.concrete_torque / torque) if torque else None,
        "concrete_shear_force": float(response.concrete_shear_force),
        "mesh_error": response.mesh_error,
        "first_crack_torque": None,
        "failure_torque": None,
        "notes": list(response.notes),
    }
    if beam.concrete.tensile_strength is not None and beam.section.outline:
        _add_strength(result, beam, coefficients, options)
    return result


def _add_strength(to: Prediction, beam: Beam, coefficients: Coefficients, options: Options) -> None:
    try:
        found = strength(beam, to["method"], coefficients, options)
    except ModelError as error:
        to["notes"].append(msg("No strength: {}", str(error)))
        return
    beyond = msg(
        "This torque is beyond the first inclined crack, where the stiffness no longer holds."
    )
    notes = to["notes"] + [beyond] * (abs(to["torque"]) > found.first_crack_torque)
    caps = np.column_stack([found.caps_x, found.caps_z]).astype(object)
    caps[caps == np.inf] = None
    to |= {
        "first_crack_torque": found.first_crack_torque,
        "failure_torque": found.failure_torque,
        "elastic_torque": found.elastic_torque,
        "plastic_torque": found.plastic_torque,
        "dowel_caps": [{"x": x, "z": z} for x, z in caps],
        "notes": list(dict.fromkeys([*notes, *found.notes])),
    }


def with_stirrups(
    result: Prediction, beam: Beam, coefficients: Coefficients, options: Options
) -> Prediction:
    """A prediction with each theory's peak torque, and the whole curve of torque and twist."""
    method, torque = result["method"], result["torque"]
    (found,) = capacities([beam], method, coefficients, options)
    peaks = {name: own.peak_torque for name, own in found.theories.items()}
    notes, points, twist = [*result["notes"], *found.notes], [], None
    try:
        curve = whole_curve(beam, method, coefficients, options)
    except ModelError as error:
        notes.append(msg("No whole curve: {}.", str(error)))
    else:
        pairs = zip(curve.torque.tolist(), curve.twist.tolist(), strict=True)
        points = [{"torque": each, "twist": turned} for each, turned in pairs]
        if abs(torque) <= curve.peak_torque:
            twist = float(curve.rising(np.array(torque), np.array(torque / result["stiffness"])))
        else:
            notes.append(msg("This torque is above the peak of the whole curve."))
    return result | {
        "theories": {name: peaks.get(name) for name in THEORIES},
        "capacities": {
            name: vars(own)
            | {"governs": list(own.governs), "fails_as_it_cracks": own.fails_as_it_cracks}
            for name, own in found.theories.items()
        },
        "curve": points,
        "twist": twist,
        "notes": notes,
    }
