"""What to fit, and how: the [fit], [coefficients] and [exclude] tables of a campaign file."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Annotated, Any, Literal

from pydantic import Field

from labdata.errors import InputError, suggest
from labdata.sheet import Keys, Sheet, Size, validate
from labdata.units import read_number, read_quantity
from model.messages import msg
from model.normal_cracks import METHODS
from model.settings import Options

#: The range within which each coefficient is sought, unless the user narrows it.
RANGES = {
    "knag": (0.001, 1.0),
    "bearing_factor": (0.02, 50.0),
    "modulus_factor": (0.25, 4.0),
    "angle": (math.radians(10), math.radians(85)),
    "strength_factor": (0.1, 10.0),
    "spacing_factor": (0.1, 10.0),
}
#: The coefficients that change what a crack adds to the twist, beside the modulus factor.
CRACK_COEFFICIENTS = ("knag", "bearing_factor", "angle")


def assumed_modulus(sheet: Sheet) -> bool:
    """Whether the concrete's modulus was worked out from its strength, not measured."""
    return sheet.concrete is not None and "modulus" in sheet.concrete.assumed


def group_of(sheet: Sheet, by: str | None) -> str | None:
    """A beam's group, for a coefficient that is fitted `by` something.

    Beside "series" and "batch" there are "source", which parts assumed moduli from measured
    ones, and "concrete": a batch, parted by each assumed modulus.
    """
    if by == "source":
        return "assumed" if assumed_modulus(sheet) else "measured"
    if by == "concrete" and sheet.concrete and assumed_modulus(sheet):
        return f"{sheet.batch} ≈{sheet.concrete.modulus / 1000:.3g} GPa".strip()
    return getattr(sheet, "batch" if by == "concrete" else by) if by else None


@dataclass(frozen=True)
class Choice:
    """A coefficient is fixed at `value`, or free from `low` to `high`, shared or `by` a group."""

    value: float | None = None
    low: float | None = None
    high: float | None = None
    by: str | None = None

    @property
    def free(self) -> bool:
        return self.low is not None


@dataclass(frozen=True)
class Settings:
    """Everything beside the readings that a fit depends on."""

    method: str = "knag"
    options: Options = field(default_factory=Options)
    choices: dict[str, Choice] = field(default_factory=dict)
    exclude: dict[str, str] = field(default_factory=dict)
    bootstrap: int = 0
    rank: bool = False
    seed: int = 0
    cross_check: bool = True
    #: Whether a curve that bends gradually is fitted by its slope at the start of loading.
    softening: bool = True

    def choice(self, name: str) -> Choice:
        """The user's choice for a coefficient, or the default for this method."""
        if name in self.choices:
            return self.choices[name]
        others = any(self.choices.get(other, Choice()).free for other in CRACK_COEFFICIENTS)
        main = "knag" if self.method == "knag" else "bearing_factor"
        free = name not in CRACK_COEFFICIENTS or (name == main and not others)
        return Choice(None, *RANGES[name]) if free else Choice()

    def for_concretes(self, sheets: Sequence[Sheet]) -> Settings:
        """These settings for specimens with these sheets.

        Beams of one batch share its concrete, and beams of one strength share the error of the
        modulus assumed for it. So by default each such group has its own modulus factor. Where
        most groups hold one beam, their differences are the scatter between specimens.
        """
        sources = {assumed_modulus(sheet) for sheet in sheets}
        groups = {group_of(sheet, "concrete") for sheet in sheets}
        several = len(groups - {""}) > 1 and len(sheets) >= 2 * len(groups)
        if "modulus_factor" in self.choices or not (several or len(sources) > 1):
            return self
        by = "source" if not several else "concrete" if any(sources) else "batch"
        own = Choice(None, *RANGES["modulus_factor"], by=by)
        return replace(self, choices=self.choices | {"modulus_factor": own})

    def by_method(self, method: str) -> Settings:
        """For another method, whose coefficient is fitted in the groups chosen for this one's."""
        main = "knag" if method == "knag" else "bearing_factor"
        by = next(filter(None, (self.choice(name).by for name in CRACK_COEFFICIENTS)), None)
        choices = {n: c for n, c in self.choices.items() if n not in CRACK_COEFFICIENTS}
        choices[main] = Choice(None, *RANGES[main], by=by)
        return replace(self, method=method, choices=choices, bootstrap=0, rank=False)


class _FitKeys(Keys):
    method: str = "knag"
    torsion_constant: Literal["exact", "rectangles"] = "exact"
    radius: Literal["bar", "half-height"] = "bar"
    reference_length: Size = 10.0
    bootstrap: Annotated[int, Field(ge=0, le=100_000)] = 0
    rank: bool = False
    seed: Annotated[int, Field(ge=0)] = 0
    cross_check: bool = True
    softening: bool = True


class _FreeKeys(Keys):
    low: float | str | None = None
    high: float | str | None = None
    by: Literal["series", "batch"] | None = None


class _ReportKeys(Keys):
    units: Literal["si", "us", "kgf"] = "si"
    language: Literal["en", "uk"] = "en"


class _CompareKeys(Keys):
    table: str
    measured: str
    predicted: str
    by: str | None = None
    specimen: str | None = None
    title: str = ""


class CampaignKeys(Keys):
    """The tables of campaign.toml."""

    fit: _FitKeys = _FitKeys()
    coefficients: dict[str, Any] = Field(default_factory=dict)
    exclude: dict[str, Annotated[str, Field(min_length=1)]] = Field(default_factory=dict)
    report: _ReportKeys = _ReportKeys()
    compare: tuple[_CompareKeys, ...] = ()
    #: These are checked by those that use them: `ingest.campaign` and the figure composer.
    removed: Any = ()
    specimens: dict[str, Any] | None = None
    figure: tuple[dict[str, Any], ...] = ()


def _number(name: str, given: object) -> float:
    value = read_quantity(given, "angle") if name == "angle" else read_number(str(given))
    low, high = RANGES[name]
    if not low * (1 - 1e-9) <= value <= high * (1 + 1e-9):
        span = "10 to 85 deg" if name == "angle" else msg("{:g} to {:g}", low, high)
        raise ValueError(msg("{} is outside the range of {}", given, span))
    return value


def _choice(name: str, given: object) -> Choice:
    if name == "knag" and given == "computed":
        return Choice()
    if given != "free" and not isinstance(given, dict):
        return Choice(_number(name, given))
    keys = validate(_FreeKeys, {} if given == "free" else given, "")
    low = RANGES[name][0] if keys.low is None else _number(name, keys.low)
    high = RANGES[name][1] if keys.high is None else _number(name, keys.high)
    if low >= high:
        raise ValueError(msg("low must be less than high"))
    return Choice(None, low, high, keys.by)


def read_settings(tables: Mapping[str, Any], file: str = "settings") -> Settings:
    """Settings from the tables of a campaign file."""
    keys = validate(CampaignKeys, dict(tables), file)
    fit, choices = keys.fit, {}
    if 0 < fit.bootstrap < 100:
        raise InputError(file, "fit.bootstrap", msg("a 95 % interval takes at least 100 resamples"))
    if fit.method not in METHODS:
        raise InputError(
            file, "fit.method", msg("unknown method. {}", suggest(fit.method, METHODS))
        )
    for name, given in keys.coefficients.items():
        place = f"coefficients.{name}"
        if name not in RANGES:
            raise InputError(file, place, msg("unknown coefficient. {}", suggest(name, RANGES)))
        owner = {"knag": "knag", "angle": "stepped"}.get(name, fit.method)
        if owner != fit.method:
            raise InputError(
                file, place, msg("belongs to the {} method, not to {}", owner, fit.method)
            )
        try:
            choices[name] = _choice(name, given)
        except ValueError as error:
            raise InputError(file, place, str(error)) from None
    options = Options(fit.torsion_constant, fit.reference_length, fit.radius)
    return Settings(
        fit.method,
        options,
        choices,
        keys.exclude,
        fit.bootstrap,
        fit.rank,
        fit.seed,
        fit.cross_check,
        fit.softening,
    )
