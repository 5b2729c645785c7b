"""A sheet's beam, with the method and coefficients that a user asks for or has calibrated."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from fitting.estimates import DETERMINED, SOLID_METHODS, Calibration
from fitting.prediction import Prediction, band_factors, extrapolation, torsion
from labdata.errors import InputError
from labdata.sheet import Sheet
from model.beam import Beam
from model.errors import BeyondCapacity, ModelError
from model.messages import msg
from model.normal_cracks import METHODS
from model.settings import Coefficients, Options, require_choice
from torsionlab.arguments import FitLike, stored_calibration

_ASSUMED = {
    "modulus": msg("The concrete's modulus is assumed from its strength, not measured."),
    "tensile_strength": msg("The concrete's tensile strength is assumed from its strength."),
}


@contextmanager
def mechanics_of(sheet: Sheet) -> Iterator[None]:
    """Turn what the mechanics refuses into an error about the sheet."""
    try:
        yield
    except BeyondCapacity as error:
        raise InputError(sheet.file, "moment", str(error)) from error
    except ModelError as error:
        raise InputError(sheet.file, "", str(error)) from error


def assumption_notes(sheet: Sheet) -> list[str]:
    """What the sheet did not give of its concrete."""
    assumed = sheet.concrete.assumed if sheet.concrete else ()
    return [note for key, note in _ASSUMED.items() if key in assumed]


def fit_warnings(calibration: Calibration, keys: list[str]) -> list[str]:
    """A note for each coefficient in use that its fit did not determine."""
    found = {key: calibration.coefficients[key].verdict for key in keys}
    return [
        msg("The fit did not determine {} ({}), so this result is no finding.", key, verdict)
        for key, verdict in found.items()
        if verdict != DETERMINED
    ]


@dataclass(frozen=True)
class Theory:
    sheet: Sheet
    method: str
    coefficients: Coefficients
    options: Options
    notes: list[str]
    fit: Calibration | None = None
    #: Whether the fit's coefficients are used unchanged, so that its band holds.
    banded: bool = False
    #: The solid model, to set beside a quick method.
    solid: Theory | None = None
    #: Whether no method was asked for.
    by_default: bool = False

    @classmethod
    def of(
        cls,
        sheet: Sheet,
        method: str | None,
        fit: tuple[FitLike, int | None] | None,
        given: Mapping[str, Any],
    ) -> Theory:
        """`given` holds coefficients and options by their names; None leaves one as it is."""
        given = {name: value for name, value in given.items() if value is not None}
        whole, notes = stored_calibration(*fit) if fit else (None, [])
        notes += assumption_notes(sheet)
        through_solid = whole and whole.through_solid
        if whole and through_solid:
            settings = replace(through_solid.settings, method="solid")
            through_solid = replace(through_solid, settings=settings, tested=whole.tested)
        own = through_solid if method == "solid" and through_solid else whole
        chosen = method or (own.settings.method if own else "knag")
        if own and (chosen != own.settings.method or given.keys() & vars(Options())):
            cause = msg(
                "a fit holds only for its own method ({}) and conventions; leave those options out",
                own.settings.method,
            )
            raise InputError("", "fit", cause)
        for name, owner in (("knag", "knag"), ("angle", "stepped")):
            if name in given and chosen not in (owner, "all"):
                cause = msg("belongs to the {} method, not to {}", owner, chosen)
                raise InputError("", name, cause)
        with mechanics_of(sheet):
            require_choice("method", chosen, (*METHODS, "all"))
            main = cls._built(sheet, chosen, own, given, notes)
            shared = {k: given[k] for k in given.keys() & {"bearing_factor", "reference_length"}}
            solid = cls._built(sheet, "solid", through_solid, shared, notes)
        if whole and not through_solid:
            kept = replace(main.coefficients, knag=None, bearing_factor=1.0)
            published = msg("This fit has no cross-check, so solid uses the published bearing law.")
            solid = replace(
                solid,
                coefficients=replace(kept, bearing_factor=solid.coefficients.bearing_factor),
                notes=notes + [published] * bool(sheet.cracks and not shared),
            )
        elif whole:  # Widths calibrate the spacing, whatever the method.
            spacing = whole.coefficients_for(sheet).spacing_factor
            main, solid = (
                replace(each, coefficients=replace(each.coefficients, spacing_factor=spacing))
                for each in (main, solid)
            )
        return replace(main, solid=solid, by_default=method is None)

    @classmethod
    def _built(
        cls,
        sheet: Sheet,
        method: str,
        fit: Calibration | None,
        given: Mapping[str, Any],
        notes: list[str],
    ) -> Theory:
        coefficients, options = Coefficients(), Options()
        if fit:
            coefficients, options = fit.coefficients_for(sheet), fit.settings.options
            keys = [
                k for n, k in fit.keys_for(sheet).items() if n not in (*given, "spacing_factor")
            ]
            idle = msg("The fit holds no twist, so no coefficient of torsion is calibrated.")
            notes = notes + [idle] * (not fit.scatter) + fit_warnings(fit, keys)
        options = replace(options, **{k: v for k, v in given.items() if hasattr(options, k)})
        coefficients = replace(
            coefficients, **{k: v for k, v in given.items() if hasattr(coefficients, k)}
        )
        return cls(sheet, method, coefficients, options, notes, fit, bool(fit) and not given)

    @property
    def each_method(self) -> list[Theory]:
        """This theory, or one for each method if its method is "all"."""
        return [replace(self, method=name) for name in METHODS] if self.method == "all" else [self]

    @property
    def quick(self) -> bool:
        return self.method not in SOLID_METHODS

    def torsion(self, beam: Beam, torque: float) -> Prediction:
        """The results for the sheet's beam or a variant of it, without this theory's own notes."""
        found = torsion(beam, torque, self.method, self.coefficients, self.options)
        found["id"] = self.sheet.id
        if self.fit and not self.sheet.material:
            found["notes"] = extrapolation(self.fit.tested, beam, "twist") + found["notes"]
        if band := self._band(beam, torque, relative=False):
            found["stiffness_low"] = found["stiffness"] / band
            found["stiffness_high"] = found["stiffness"] * band
        if band := self._band(beam, torque, relative=True):
            found["stiffness_ratio_low"] = found["stiffness_ratio"] / band
            found["stiffness_ratio_high"] = min(found["stiffness_ratio"] * band, 1.0)
        return found

    def _band(self, beam: Beam, torque: float, relative: bool) -> float | None:
        if not (self.fit and self.banded):
            return None
        block = (beam.cracks.spacing, 1) if beam.cracks else (1.0, 0)
        band = band_factors(self.fit, self.sheet, abs(torque) or 1.0, [block], beam, relative)
        return None if band is None else float(band[0])
