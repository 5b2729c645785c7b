"""The coefficients that tests calibrate, and the conventions that a result depends on."""

import math
from dataclasses import dataclass

import numpy as np

from model.errors import ModelError, require_positive
from model.messages import msg
from model.types import Floats

TORSION_CONSTANTS = ("exact", "rectangles")
RADII = ("bar", "half-height")


@dataclass(frozen=True)
class Coefficients:
    """The first three may be arrays that broadcast against the torque."""

    knag: float | Floats | None = None
    """A constant Knag in (0, 1], or None to compute it. Only the `knag` method reads it."""
    bearing_factor: float | Floats = 1.0
    modulus_factor: float | Floats = 1.0
    """On the concrete's modulus everywhere, the bearing law included."""
    angle: float = math.pi / 4
    """The slope at which `stepped` regains its depth from a crack tip, in rad."""
    strength_factor: float = 1.0
    spacing_factor: float = 1.0
    """On the crack spacing that bending predicts. A beam's own `Cracks` are not scaled."""

    def __post_init__(self) -> None:
        require_positive(strength_factor=self.strength_factor, spacing_factor=self.spacing_factor)
        for name in ("bearing_factor", "modulus_factor"):
            value = np.asarray(getattr(self, name))
            if not np.all(np.isfinite(value) & (value > 0)):
                raise ModelError(msg("the {} must be above zero", name.replace("_", " ")))
        if self.knag is not None and not np.all((self.knag > 0) & (self.knag <= 1)):
            raise ModelError(msg("Knag must be above 0 and at most 1"))
        if not 0 < self.angle < math.pi / 2:
            raise ModelError(
                msg(
                    "the angle must lie between 0 and 90 degrees, not {:g}",
                    math.degrees(self.angle),
                )
            )


@dataclass(frozen=True)
class Options:
    """Choices that the papers leave open. State them beside any calibrated Knag."""

    torsion_constant: str = "exact"
    reference_length: float = 10.0
    """The length of bar, in mm, whose shear Knag compares with its bearing."""
    radius: str = "bar"
    """Where the `knag` method turns slip into rotation: at the bar, or at half the height."""
    refinement: int | None = None
    """The mesh of `solid` and `slip-lines`, from -1 (coarse) to 3. None lets the method choose."""

    def __post_init__(self) -> None:
        require_positive(reference_length=self.reference_length)
        require_choice("torsion constant", self.torsion_constant, TORSION_CONSTANTS)
        require_choice("radius", self.radius, RADII)
        if self.refinement not in (None, *range(-1, 4)):
            raise ModelError(
                msg("the refinement must be -1, 0, 1, 2 or 3, not {}", self.refinement)
            )


def require_choice(name: str, value: str, choices: tuple[str, ...]) -> None:
    """Refuse a word that is not among the choices."""
    if value not in choices:
        raise ModelError(msg("the {} must be one of {}, not {!r}", name, ", ".join(choices), value))


DEFAULT_COEFFICIENTS = Coefficients()
DEFAULT_OPTIONS = Options()
