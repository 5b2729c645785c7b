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
        "force": (msg("kN"), 1e3),
        "force per length": (msg("N/mm"), 1.0),
        "bending stiffness": (msg("kN·m²"), 1e9),
        "energy": (msg("J"), 1e3),
        "energy per length": (msg("J/m"), 1.0),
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
        "force": (msg("kip"), 1e3 * LBF),
        "force per length": (msg("lbf/in"), LBF / INCH),
        "bending stiffness": (msg("kip·in²"), 1e3 * LBF * INCH**2),
        "energy": (msg("lbf·in"), LBF * INCH),
        "energy per length": (msg("lbf·in/in"), LBF),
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
        "force": (msg("tf"), 1e3 * KGF),
        "force per length": (msg("kgf/cm"), KGF / 10),
        "bending stiffness": (msg("tf·m²"), 1e9 * KGF),
        "energy": (msg("kgf·m"), 1e3 * KGF),
        "energy per length": (msg("kgf·m/m"), KGF),
    },
}
