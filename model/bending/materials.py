"""Stress against strain, in MPa, with compression positive."""

from dataclasses import dataclass

import numpy as np

from model.beam import Concrete
from model.errors import ModelError, require_positive, required
from model.messages import msg
from model.types import Floats


@dataclass(frozen=True)
class StrainLimits:
    """The strains at which concrete crushes and steel breaks."""

    concrete: float = 0.0035
    steel: float = 0.025

    def __post_init__(self) -> None:
        require_positive(concrete_strain_limit=self.concrete, steel_strain_limit=self.steel)


DEFAULT_LIMITS = StrainLimits()


def default_peak_strain(strength: float) -> float:
    """The strain at peak stress of concrete whose mean strength is in MPa (EN 1992-1-1)."""
    return min(0.7 * strength**0.31, 2.8) / 1000


@dataclass(frozen=True)
class ConcreteCurve:
    """Concrete in compression (B 15), from zero strain to `last_strain`."""

    strength: float
    peak_strain: float
    k: float

    @classmethod
    def of(cls, concrete: Concrete) -> "ConcreteCurve":
        strength = required(concrete.compressive_strength, "compressive_strength", "bending")
        peak_strain = concrete.peak_strain or default_peak_strain(strength)
        k = 1.05 * concrete.modulus * peak_strain / strength
        if k <= 1:
            raise ModelError(
                msg(
                    "concrete with a modulus of {:g} MPa cannot reach {:g} MPa at a peak_strain "
                    "of {:g}; check these three values",
                    concrete.modulus,
                    strength,
                    peak_strain,
                )
            )
        return cls(strength, peak_strain, k)

    @property
    def last_strain(self) -> float:
        """Where the falling branch comes back to zero stress."""
        return self.k * self.peak_strain

    def stress(self, strain: Floats) -> Floats:
        n = strain / self.peak_strain
        return self.strength * n * (self.k - n) / (1 + (self.k - 2) * n)

    def tangent(self, strain: Floats) -> Floats:
        n = strain / self.peak_strain
        slope = (1 - n) * (self.k + (self.k - 2) * n) / (1 + (self.k - 2) * n) ** 2
        return self.strength / self.peak_strain * slope


def steel_stress(strain: Floats, modulus: float, yield_strength: float) -> Floats:
    """Elastic, then perfectly plastic (B 14)."""
    return np.clip(modulus * strain, -yield_strength, yield_strength)
