"""A beam at each step of a sweep: another crack, another bar, or the cracks of another moment."""

import math
from dataclasses import replace
from typing import Any

from labdata.sheet import BendingKeys
from model.beam import Beam, Cracks
from model.bending import bending_stiffness, capacity, crack_width, uncracked_bending_stiffness
from model.messages import msg

#: What may be swept, each with its kind of quantity.
SWEEPS = {"crack-height": "length", "spacing": "length", "diameter": "length", "moment": "moment"}
#: The results that a sweep gives, each with its kind of quantity.
RESULTS = {
    "stiffness": "stiffness",
    "stiffness_ratio": "number",
    "stiffness_ratio_low": "number",
    "stiffness_ratio_high": "number",
    "dowel_x": "dowel force",
    "dowel_z": "dowel force",
    "concrete_shear_force": "dowel force",
    "concrete_share": "number",
    "slip": "length",
    "crack_rotation": "rotation",
    "knag": "number",
    "first_crack_torque": "torque",
    "failure_torque": "torque",
    "crack_height": "length",
    "crack_spacing": "length",
    "bending_stiffness": "bending stiffness",
    "bending_stiffness_ratio": "number",
}
#: A sweep of the moment ends at this share of the capacity, about where the steel yields.
HIGHEST_MOMENT = 0.9
YIELDED = msg("The steel has yielded, and the formulas for the cracks are not meant for that.")


def usual_range(beam: Beam, what: str, angle: float = 0.0) -> tuple[float, float]:
    """A range worth sweeping, in mm or N·mm."""
    height = beam.section.height
    if what == "moment":
        return 0.0, HIGHEST_MOMENT * capacity(beam, angle)
    if what == "crack-height":
        return min((bar.z + bar.diameter for bar in beam.bars), default=0.1 * height), 0.85 * height
    if what == "spacing":
        return 0.5 * height, 3 * height
    diameter = max((bar.diameter for bar in beam.bars), default=10.0)
    return 0.6 * diameter, 1.6 * diameter


def varied(beam: Beam, what: str, value: float) -> Beam:
    """The beam with another crack height, crack spacing or bar diameter, in mm."""
    assert beam.cracks is not None
    if what == "diameter":
        return replace(beam, bars=tuple(replace(bar, diameter=value) for bar in beam.bars))
    change: dict[str, Any] = (
        {"spacing": value} if what == "spacing" else {"heights": (value, value)}
    )
    return replace(beam, cracks=replace(beam.cracks, **change))


def bent(
    beam: Beam, moment: float, keys: BendingKeys, spacing_factor: float
) -> tuple[Beam, dict[str, Any]]:
    """The beam with the cracks of this moment, and its stiffness in bending."""
    whole = replace(beam, cracks=None)
    state = crack_width(
        whole,
        moment,
        keys.angle,
        cracking_moment=keys.cracking_moment,
        spacing_factor=spacing_factor,
    )
    cracking, height = float(state.cracking_moment), float(state.crack_height)
    stiffness = bending_stiffness(whole, moment, keys.angle, cracking, keys.long_term)
    yielded = state.steel_strain * beam.steel.modulus > (beam.steel.yield_strength or math.inf)
    cracks = Cracks((height, height), float(state.crack_spacing)) if height else None
    jump = msg(
        "The beam cracks at {:.4g} kN·m, and its torsional stiffness drops there at once. Do not "
        "interpolate across that moment.",
        cracking / 1e6,
    )
    return replace(beam, cracks=cracks), {
        "bending_stiffness": stiffness,
        "bending_stiffness_ratio": stiffness / uncracked_bending_stiffness(whole, keys.angle),
        "notes": [jump] + [YIELDED] * bool(yielded),
    }
