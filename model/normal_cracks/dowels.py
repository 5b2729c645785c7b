"""A bar that crosses a crack: how it bears on the concrete, and how much it can carry.

Forces are in N, lengths in mm, moduli and strengths in MPa.
"""

import numpy as np

from model.beam import Beam
from model.sections import geometry
from model.types import Floats


def bearing_compliance(force: Floats, diameter: Floats, modulus: Floats) -> Floats:
    """How far a bar sinks into one crack face per unit of force, in mm/N (A 10, C 8)."""
    return (1 + 1000 * force / (diameter**2 * modulus)) / (diameter * modulus)


def bearing_force(sinking: Floats, diameter: Floats, modulus: Floats) -> Floats:
    """The force that sinks a bar this far into one crack face (A 10, inverted)."""
    return 2 * diameter * modulus * sinking / (1 + np.sqrt(1 + 4000 * sinking / diameter))


def bearing_tangent(sinking: Floats, diameter: Floats, modulus: Floats) -> Floats:
    """The slope of `bearing_force`, in N/mm."""
    return diameter * modulus / np.sqrt(1 + 4000 * sinking / diameter)


def bearing_work(force: Floats, diameter: Floats, modulus: Floats) -> Floats:
    """The integral of the sinking over the force, in N·mm."""
    return force**2 * (1 / 2 + 1000 * force / (3 * diameter**2 * modulus)) / (diameter * modulus)


def knag_of(compliance: Floats, diameter: Floats, shear_modulus: float, length: float) -> Floats:
    """Knag: a bar's own shear over `length`, as a share of that plus its bearing (A 13-17)."""
    shear = length / (shear_modulus * np.pi * diameter**2 / 4)
    return shear / (shear + compliance)


def dowel_strength(diameter: Floats, concrete_strength: float, yield_strength: float) -> Floats:
    """The force at which the bar yields and the concrete under it crushes (ours)."""
    return 1.3 * diameter**2 * np.sqrt(concrete_strength * yield_strength)


def edge_strength(diameter: Floats, distance: Floats, concrete_strength: float) -> Floats:
    """The force that breaks off a face `distance` from the bar's centre (ours, after EN 1992-4)."""
    length = 8 * diameter
    alpha = 0.1 * np.sqrt(length / distance)
    beta = 0.1 * (diameter / distance) ** 0.2
    return 2.4 * diameter**alpha * length**beta * np.sqrt(concrete_strength) * distance**1.5


def caps(beam: Beam) -> Floats:
    """The most each bar carries along x and z, shape (bars, 2); infinite without the strengths."""
    concrete, steel = beam.concrete.compressive_strength, beam.steel.yield_strength
    if concrete is None or not beam.bars:
        return np.full((len(beam.bars), 2), np.inf)
    centres = np.array([(bar.x, bar.z) for bar in beam.bars], dtype=float)
    diameters = np.array([[bar.diameter] for bar in beam.bars], dtype=float)
    distances = [geometry.distance_along(beam.section.rings, centres, axis) for axis in (0, 1)]
    edge = edge_strength(diameters, np.transpose(distances), concrete)
    return edge if steel is None else np.minimum(edge, dowel_strength(diameters, concrete, steel))
