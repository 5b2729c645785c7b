"""Theory for one beam, with published, given or calibrated coefficients."""

from dataclasses import replace
from typing import Any

import numpy as np

from fitting.prediction.results import Prediction
from model.beam import Beam
from model.errors import ModelError
from model.messages import msg
from model.normal_cracks import respond, strength
from model.settings import Coefficients, Options

SWEEPS = ("crack-height", "spacing", "diameter")
#: The results that a sweep gives, each with its kind of quantity.
RESULTS = {
    "stiffness": "stiffness",
    "stiffness_ratio": "number",
    "dowel_x": "dowel force",
    "dowel_z": "dowel force",
    "concrete_share": "number",
    "slip": "length",
    "crack_rotation": "rotation",
    "knag": "number",
    "first_crack_torque": "torque",
    "failure_torque": "torque",
}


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


def varied(beam: Beam, what: str, value: float) -> Beam:
    """The beam with another crack height, crack spacing or bar diameter, in mm."""
    assert beam.cracks is not None
    if what == "diameter":
        return replace(beam, bars=tuple(replace(bar, diameter=value) for bar in beam.bars))
    change: dict[str, Any] = (
        {"spacing": value} if what == "spacing" else {"heights": (value, value)}
    )
    return replace(beam, cracks=replace(beam.cracks, **change))


def usual_range(beam: Beam, what: str) -> tuple[float, float]:
    """A range worth sweeping, in mm."""
    height = beam.section.height
    if what == "crack-height":
        return min((bar.z + bar.diameter for bar in beam.bars), default=0.1 * height), 0.85 * height
    if what == "spacing":
        return 0.5 * height, 3 * height
    diameter = max((bar.diameter for bar in beam.bars), default=10.0)
    return 0.6 * diameter, 1.6 * diameter


def sweep_row(
    beam: Beam,
    what: str,
    value: float,
    torque: float,
    method: str,
    coefficients: Coefficients,
    options: Options,
) -> dict[str, Any]:
    """The results at one value of a sweep, or why the method gives none there."""
    row = {"value": value, "method": method, "reason": None, "notes": []} | dict.fromkeys(RESULTS)
    try:
        found: Any = torsion(varied(beam, what, value), torque, method, coefficients, options)
    except ModelError as error:
        return row | {"reason": str(error)}
    for axis in "xz":
        found[f"dowel_{axis}"] = max((bar[axis] for bar in found["dowel_forces"]), default=None)
    return row | {name: found[name] for name in (*RESULTS, "notes")}
