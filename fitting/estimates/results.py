"""What a calibration gives."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from fitting.settings import RANGES, Choice, Settings, group_of
from labdata.sheet import Sheet
from model.messages import msg
from model.settings import Coefficients, Options

DETERMINED = msg("determined")
AT_BOUND = msg("at a bound")
CONFOUNDED = msg("confounded")
BEYOND = msg("beyond the model")
UNDETERMINED = msg("not determined")
NO_EVIDENCE = msg("no evidence")
FIXED = msg("fixed")
SOLID_METHODS = ("solid", "slip-lines")


@dataclass(frozen=True)
class Estimate:
    """A value with its 95 % interval. Only a `determined` one is a finding."""

    value: float | None
    low: float | None
    high: float | None
    identified: bool
    reason: str
    verdict: str
    confounded_with: str | None = None
    #: "low" or "high", where that end of the interval is a bound and not a finding.
    open_end: str | None = None

    def holds(self, value: float) -> bool:
        return self.low is not None and self.high is not None and self.low <= value <= self.high

    def overlaps(self, other: Estimate) -> bool:
        """Whether the two intervals have a value in common."""
        return self.holds(other.low or 0.0) or other.holds(self.low or 0.0)


def no_evidence(reason: str) -> Estimate:
    """The estimate of something that the campaign does not measure."""
    return Estimate(None, None, None, False, reason, NO_EVIDENCE)


@dataclass(frozen=True)
class Profile:
    """How the deviance rises as one parameter leaves its best value, the rest refitted."""

    values: list[float]
    rise: list[float]
    cutoff: float


@dataclass(frozen=True)
class MethodScore:
    """A method's root-mean-square error in twist: as published, and by leave-one-out."""

    method: str
    beams: int
    reason: str
    rank: int | None = None
    before: float | None = None
    after: float | None = None
    after_error: float | None = None


@dataclass(frozen=True)
class ImpliedKnag:
    """The Knag of one bar at one torque, under a fitted bearing factor."""

    id: str
    bar: int
    diameter: float
    torque: float
    knag: float


@dataclass(frozen=True)
class CrossCheck:
    """The dowels' own Knag, by the solid model, beside the constant of the rigid section."""

    #: "solid", or "slip-lines" for cracks of many heights.
    method: str
    bearing_factor: Estimate
    knag: Estimate
    rigid_knag: Estimate
    #: What the published bearing law gives for these beams, with nothing fitted.
    published_knag: float | None
    agrees: bool
    favoured: str | None
    #: Each fitted method's information criterion above the best one's.
    criteria: dict[str, float]


@dataclass(frozen=True)
class LinkPoint:
    """One gauge base: its cracks' width and compliance, each over the mean of its specimen."""

    id: str
    base: str
    width: float
    compliance: float


@dataclass(frozen=True)
class WidthLink:
    """The power p in compliance ~ width^p."""

    power: Estimate
    #: How far down and up the interval reaches, without the doubt about the cracks' mean rotation.
    own_reach: list[float]
    points: list[LinkPoint]


def strength_kind(sheet: Sheet) -> str:
    """Beams of these kinds fail in different ways, and share no strength factor."""
    return "with stirrups" if sheet.stirrups else "cracked" if sheet.cracks else "uncracked"


def label(name: str, group: str | None) -> str:
    """A coefficient's key among the estimates: "knag", or "knag[A]" for series A."""
    return name if group is None else f"{name}[{group}]"


@dataclass(frozen=True)
class Calibration:
    """The calibrated coefficients, and all that is needed to predict with them."""

    settings: Settings
    knag: Estimate
    from_widths: Estimate
    from_twist: Estimate
    coefficients: dict[str, Estimate] = field(default_factory=dict)
    #: Coefficients of variation: between specimens (modulus), cracks, bases, and so on.
    scatter: dict[str, float] = field(default_factory=dict)
    #: Covariance of the logarithms of the twist coefficients, by their keys.
    covariance: dict[str, dict[str, float]] = field(default_factory=dict)
    freedom: int = 0
    profiles: dict[str, Profile] = field(default_factory=dict)
    bootstrap: dict[str, tuple[float, float]] = field(default_factory=dict)
    #: For each specimen, the twist coefficients as they would be without it.
    influence: dict[str, dict[str, float]] = field(default_factory=dict)
    ranking: list[MethodScore] = field(default_factory=list)
    implied_knag: list[ImpliedKnag] = field(default_factory=list)
    left_out: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    cross_check: CrossCheck | None = None
    #: The cross-check's whole calibration, unless this one is it.
    solid: Calibration | None = None
    #: What `from_twist` is the variation of: crack "width", or only the cracks' "compliance".
    twist_measures: str = "compliance"
    width_link: WidthLink | None = None
    #: The specimens that decide a coefficient of the cracks by themselves, and how.
    decisive: dict[str, str] = field(default_factory=dict)
    #: Tests with grossly wrong readings that entered the fit.
    gross: list[str] = field(default_factory=list)
    #: The kind of beam whose strength factor has the plain key; any other's has its kind added.
    strength_of: str | None = None
    #: The sizes of the beams that it was made on.
    tested: list[dict[str, Any]] = field(default_factory=list)

    @property
    def through_solid(self) -> Calibration | None:
        """The calibration by the solid model, if there is one."""
        return self.solid or (self if self.settings.method in SOLID_METHODS else None)

    def keys_for(self, sheet: Sheet) -> dict[str, str]:
        """For each fitted coefficient, the key of the estimate that applies to a sheet's beam."""
        keys: dict[str, str] = {}
        for name in RANGES:
            candidates = [label(name, group_of(sheet, self.settings.choice(name).by)), name]
            if name == "strength_factor" and self.strength_of not in (None, strength_kind(sheet)):
                candidates = [label(name, f"{strength_kind(sheet)} beams")]
            for key in candidates:
                if key in self.coefficients and self.coefficients[key].value is not None:
                    keys.setdefault(name, key)
        return keys

    def coefficients_for(self, sheet: Sheet) -> Coefficients:
        """The fitted and the fixed coefficients for a sheet's beam; the rest as published."""
        if sheet.material:
            return Coefficients()
        values: dict[str, Any] = {name: self.settings.choice(name).value for name in RANGES}
        values |= {name: self.coefficients[key].value for name, key in self.keys_for(sheet).items()}
        return Coefficients(**{name: v for name, v in values.items() if v is not None})


def calibration_from(data: Mapping[str, Any]) -> Calibration:
    """The calibration that `dataclasses.asdict` and JSON made this data of."""
    settings = {"softening": False} | data["settings"]  # a fit that lacks the key did without
    choices = {name: Choice(**choice) for name, choice in settings["choices"].items()}
    rebuilt: dict[str, Any] = {
        "settings": Settings(
            **{**settings, "options": Options(**settings["options"]), "choices": choices}
        ),
        **{key: Estimate(**data[key]) for key in ("knag", "from_widths", "from_twist")},
        "coefficients": {key: Estimate(**each) for key, each in data["coefficients"].items()},
        "profiles": {key: Profile(**each) for key, each in data["profiles"].items()},
        "ranking": [MethodScore(**row) for row in data.get("ranking", ())],
        "implied_knag": [ImpliedKnag(**row) for row in data.get("implied_knag", ())],
        "bootstrap": {key: tuple(ends) for key, ends in data["bootstrap"].items()},
    }
    if check := data.get("cross_check"):
        estimates = {
            key: Estimate(**check[key]) for key in ("bearing_factor", "knag", "rigid_knag")
        }
        rebuilt["cross_check"] = CrossCheck(**{**check, **estimates})
    if link := data.get("width_link"):
        points = [LinkPoint(**point) for point in link["points"]]
        rebuilt["width_link"] = WidthLink(Estimate(**link["power"]), link["own_reach"], points)
    if data.get("solid"):
        rebuilt["solid"] = calibration_from(data["solid"])
    return Calibration(**{**data, **rebuilt})
