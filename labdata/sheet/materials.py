"""The part of a sheet that describes the concrete, the steel and the stirrups."""

import math
import re
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from labdata.sheet.schema import BadKey, Capacity, ForcePerLength, Keys, Size, Stress, listed, lower
from model.beam import (
    USUAL_HOOP,
    Concrete,
    Steel,
    Stirrups,
    hoop_from_cover,
    modulus_from_strength,
    tensile_from_strength,
)
from model.messages import msg
from model.sections import Section

Poisson = Annotated[float, Field(ge=0, lt=0.5)]
#: The mean strength is this much above a class's, in MPa (EN 1992-1-1, table 3.1).
CLASS_MARGIN = 8
#: A cylinder's strength as a share of a cube's, for a class that gives only the cube's.
CYLINDER = 0.8


def _class_strength(name: str) -> float:
    """The mean cylinder strength of a class such as C16/20 or B20, in Latin or Cyrillic."""
    plain, number = "".join(name.upper().split()).replace(",", "."), r"(\d+(?:\.\d)?)"
    if (both := re.fullmatch(f"[CС]{number}/{number}", plain)) and float(both[1]) < float(both[2]):
        return float(both[1]) + CLASS_MARGIN
    if cube := re.fullmatch(f"[BВ]{number}", plain):
        return CYLINDER * float(cube[1]) + CLASS_MARGIN
    cause = msg('"{}" is no class such as "C16/20" or "B20"; give compressive_strength', name)
    raise BadKey(["class"], cause)


def _plausible(key: list[str | int], value: float | None, low: float, high: float) -> None:
    if value is not None and not low <= value <= high:
        raise BadKey(
            key,
            msg(
                "{:g} MPa is outside the possible range of {:g} to {:g} MPa; check the unit and "
                "the decimal mark",
                value,
                low,
                high,
            ),
        )


class ConcreteKeys(Keys):
    """Concrete. What the sheet leaves out follows from its strength, and is named in `assumed`."""

    modulus: Stress = 0.0
    strength_class: str | None = Field(None, alias="class")
    poisson: Poisson = 0.2
    compressive_strength: Stress | None = None
    tensile_strength: Stress | None = None
    peak_strain: Annotated[float, Field(gt=0, lt=0.02)] | None = None
    prism_moduli: Annotated[tuple[Stress, ...], BeforeValidator(listed)] = ()

    @model_validator(mode="after")
    def _complete(self) -> Self:
        by_class = None if self.strength_class is None else _class_strength(self.strength_class)
        strength = self.compressive_strength or by_class
        _plausible(
            ["compressive_strength" if self.compressive_strength else "class"], strength, 0.5, 400
        )
        if strength:
            vars(self).update(  # past the guard that keeps the keys frozen
                compressive_strength=strength,
                modulus=self.modulus or modulus_from_strength(strength),
                tensile_strength=self.tensile_strength or tensile_from_strength(strength),
            )
        if not self.modulus:
            cause = msg("this key is missing; give it, or compressive_strength or class")
            raise BadKey(["modulus"], cause)
        _plausible(["modulus"], self.modulus, 500, 150e3)
        _plausible(["tensile_strength"], self.tensile_strength, 0.05, 50)
        for index, modulus in enumerate(self.prism_moduli):
            _plausible(["prism_moduli", index], modulus, 500, 150e3)
        return self

    @property
    def assumed(self) -> tuple[str, ...]:
        """The keys whose values were worked out from the strength or class, and not given."""
        keys = ("modulus", "compressive_strength", "tensile_strength")
        return tuple(k for k in keys if getattr(self, k) and k not in self.model_fields_set)

    def build(self) -> Concrete:
        """The concrete for the mechanics."""
        return Concrete(**self.model_dump(exclude={"prism_moduli", "strength_class"}))


class MaterialKeys(Keys):
    shear_modulus: Stress

    def build(self) -> Concrete:
        """A material with this G: with Poisson's ratio 0, that is half the modulus."""
        return Concrete(modulus=2 * self.shear_modulus, poisson=0.0)


class SteelKeys(Keys):
    modulus: Stress = 200e3
    poisson: Poisson = 0.3
    surface: Annotated[Literal["ribbed", "plain"], BeforeValidator(lower)] = "ribbed"
    yield_strength: Stress | None = None
    yield_force: Capacity | None = None

    @model_validator(mode="after")
    def _in_range(self) -> Self:
        _plausible(["modulus"], self.modulus, 5e3, 700e3)
        _plausible(["yield_strength"], self.yield_strength, 20, 5000)
        return self

    def build(self) -> Steel:
        """The steel of the longitudinal bars."""
        return Steel(ribbed=self.surface == "ribbed", **self.model_dump(exclude={"surface"}))


class StirrupKeys(Keys):
    """Closed hoops. `cover` is clear; `width` and `height` are those of the centre line."""

    diameter: Size | None = None
    spacing: Size | None = None
    yield_strength: Stress | None = None
    yield_force: ForcePerLength | None = None
    cover: Size | None = None
    width: Size | None = None
    height: Size | None = None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        _plausible(["yield_strength"], self.yield_strength, 20, 5000)
        if self.yield_force and self.diameter and self.spacing:
            raise BadKey(["yield_force"], msg("give either yield_force, or diameter and spacing"))
        for key in () if self.yield_force else ("diameter", "spacing"):
            if getattr(self, key) is None:
                cause = msg("this key is missing; give diameter and spacing, or yield_force")
                raise BadKey([key], cause)
        if self.diameter and self.spacing and self.spacing < self.diameter:
            raise BadKey(["spacing"], msg("is less than the diameter, so the hoops overlap"))
        if bool(self.cover) == bool(self.width or self.height):
            cause = msg("give either the clear cover, or the centre line's width and height")
            raise BadKey(["cover"], cause)
        return self

    def _centre_line(self, section: Section) -> tuple[float, float]:
        if self.cover:
            return hoop_from_cover(section, self.cover, self.diameter or USUAL_HOOP)
        across = (self.width or self.height) if section.is_round else None
        width, height = self.width or across or 0.0, self.height or across or 0.0
        if not (width and height):
            raise BadKey(
                ["stirrups", "height" if width else "width"], msg("this key is missing; add it")
            )
        return width, height

    def misfit(self, section: Section) -> str:
        """The key to blame for a hoop that does not fit."""
        if self.cover:
            return "cover"
        too_high = (self.height or 0) + (self.diameter or 0) >= section.height
        return "height" if too_high or self.width is None else "width"

    def build(self, section: Section, steel: SteelKeys) -> Stirrups:
        """The hoops in this section. They are of the bars' steel, unless they name their own."""
        strength = self.yield_strength or steel.yield_strength
        force = self.yield_force
        if force is None:
            if strength is None:
                cause = msg("this key is missing; give it here or under [steel]")
                raise BadKey(["stirrups", "yield_strength"], cause)
            assert self.diameter and self.spacing
            force = math.pi * self.diameter**2 / 4 * strength / self.spacing
        guessed = bool(self.cover and not self.diameter)
        size = self._centre_line(section)
        return Stirrups(force, strength, *size, self.diameter, self.spacing, guessed)
