"""The part of a beam that its hoops enclose, as arrays with one value for each beam."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from model.beam import Beam, hooped_size, peak_strain_from_strength
from model.errors import NotApplicable, required
from model.messages import msg
from model.types import Flags, Floats

#: What can limit a torque: the steel that yields, or the struts that crush.
LIMITS = ("stirrups", "bars", "concrete")


@dataclass(frozen=True, eq=False)
class Hooped:
    """Rectangles or circles with their steel, in N, mm and MPa. Each field has shape (beams, 1)."""

    width: Floats
    height: Floats
    fullness: Floats
    """The outline's area over width times height: 1 for a rectangle, pi / 4 for a circle."""
    wall: Floats
    """Half the lesser side, where the section is solid."""
    hoop_width: Floats
    hoop_height: Floats
    strength: Floats
    peak_strain: Floats
    bars_force: Floats
    """F = Al fyl."""
    stirrups_force: Floats
    """q = At fyt / s."""
    bars_yield_strain: Floats
    """NaN where only the yield force is known; so is `stirrups_yield_strain`."""
    stirrups_yield_strain: Floats
    crack_height: Floats
    """Of the tallest normal crack; 0 where there is none."""

    def area(self, wall: Floats | float = 0.0) -> Floats:
        """Within the middle line of a wall of this thickness. With none, it is Ac."""
        return self.fullness * (self.width - wall) * (self.height - wall)

    def perimeter(self, wall: Floats | float = 0.0) -> Floats:
        """Of the middle line of a wall of this thickness. With none, it is pc."""
        return 2 * self.fullness * (self.width + self.height - 2 * wall)

    @property
    def hoop_area(self) -> Floats:
        return self.fullness * self.hoop_width * self.hoop_height

    @property
    def hoop_perimeter(self) -> Floats:
        return 2 * self.fullness * (self.hoop_width + self.hoop_height)


@dataclass(frozen=True, eq=False)
class Peak:
    """A theory's strength of each beam."""

    torque: Floats
    angle: Floats
    """Of the struts to the beam's axis, in rad."""
    governs: Flags
    """A column for each of `LIMITS`."""


def least_of(cotangent: Floats, stirrups: Floats, bars: Floats, concrete: Floats) -> Peak:
    """The least of three torques at one slope of the struts. Those that tie all govern."""
    torques = np.hstack([stirrups, bars, concrete])
    least = torques.min(axis=1)
    return Peak(least, np.arctan(1 / cotangent[:, 0]), torques <= least[:, None] * (1 + 1e-9))


def describe(beam: Beam) -> tuple[float, ...]:
    """One beam's values of the fields of `Hooped`. A beam that the theories miss is refused."""
    section, stirrups, steel = beam.section, beam.stirrups, beam.steel
    purpose = msg("the strength with stirrups")
    if stirrups is None:
        raise NotApplicable(msg("{} needs {}, which is not given", purpose, "[stirrups]"))
    if not (section.layers or section.is_round or section.shape == "box"):
        raise NotApplicable(
            msg("{} is for a rectangle, a box, a circle, a tube, a tee or an I-section", purpose)
        )
    strength = required(beam.concrete.compressive_strength, "compressive_strength", purpose)
    bars_force = beam.bars_yield_force
    if bars_force is None:
        raise NotApplicable(
            msg("{} needs the bars and their yield_strength, or the steel's yield_force", purpose)
        )
    width, height = hooped_size(section, stirrups)
    return (
        width,
        height,
        math.pi / 4 if section.is_round else 1.0,
        section.wall or min(width, height) / 2,
        stirrups.width,
        stirrups.height,
        strength,
        beam.concrete.peak_strain or peak_strain_from_strength(strength),
        bars_force,
        stirrups.yield_force,
        (steel.yield_strength or math.nan) / steel.modulus,
        (stirrups.yield_strength or steel.yield_strength or math.nan) / steel.modulus,
        max(beam.cracks.heights) if beam.cracks else 0.0,
    )


def stacked(rows: Sequence[tuple[float, ...]]) -> Hooped:
    """Beams from what `describe` says of each."""
    columns = np.array(rows, dtype=float).reshape(len(rows), len(fields(Hooped))).T
    return Hooped(*np.ascontiguousarray(columns)[..., None])


def hooped(beams: Sequence[Beam]) -> Hooped:
    """Many beams, ready for a theory."""
    return stacked([describe(beam) for beam in beams])
