"""The units in which results are shown. Inside, and in JSON, all is N, mm, MPa and rad."""

import math

from labdata.units.reading import INCH, KGF, LBF
from model.messages import msg

_SHARED = {
    "number": ("", 1.0),
    "percent": ("%", 0.01),
    "rotation": (msg("mrad"), 1e-3),
    "angle": ("°", math.radians(1)),
}

#: For each system and kind of quantity: the unit's symbol, and its size in the inside units.
SYSTEMS: dict[str, dict[str, tuple[str, float]]] = {
    "si": _SHARED
    | {
        "length": (msg("mm"), 1.0),
        "dowel force": (msg("N"), 1.0),
        "torque": (msg("N·m"), 1e3),
        "moment": (msg("kN·m"), 1e6),
        "stress": (msg("MPa"), 1.0),
        "stiffness": (msg("kN·m²"), 1e9),
        "torsion constant": (msg("mm⁴"), 1.0),
        "twist rate": (msg("mrad/m"), 1e-6),
    },
    "us": _SHARED
    | {
        "length": (msg("in"), INCH),
        "dowel force": (msg("lbf"), LBF),
        "torque": (msg("lbf·in"), LBF * INCH),
        "moment": (msg("kip·ft"), 12e3 * LBF * INCH),
        "stress": (msg("psi"), LBF / INCH**2),
        "stiffness": (msg("kip·in²"), 1e3 * LBF * INCH**2),
        "torsion constant": (msg("in⁴"), INCH**4),
        "twist rate": (msg("mrad/in"), 1e-3 / INCH),
    },
    "kgf": _SHARED
    | {
        "length": (msg("mm"), 1.0),
        "dowel force": (msg("kgf"), KGF),
        "torque": (msg("kgf·m"), 1e3 * KGF),
        "moment": (msg("tf·m"), 1e6 * KGF),
        "stress": (msg("kgf/cm²"), KGF / 100),
        "stiffness": (msg("tf·m²"), 1e9 * KGF),
        "torsion constant": (msg("cm⁴"), 1e4),
        "twist rate": (msg("mrad/m"), 1e-6),
    },
}
