"""A sheet's beam, with the method and coefficients that a user asks for or has calibrated."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fitting import prediction
from fitting.estimates import DETERMINED, Calibration
from fitting.prediction import AllMethods, Prediction, Sweep, band_factors
from labdata.errors import InputError
from labdata.progress import Progress
from labdata.sheet import Sheet
from model.errors import BeyondCapacity, ModelError
from model.messages import msg
from model.normal_cracks import METHODS
from model.settings import Coefficients, Options
from torsionlab.arguments import FitLike, stored_calibration


@contextmanager
def mechanics_of(sheet: Sheet) -> Iterator[None]:
    """Turn what the mechanics refuses into an error about the sheet."""
    try:
        yield
    except BeyondCapacity as error:
        raise InputError(sheet.file, "moment", str(error)) from error
    except ModelError as error:
        raise InputError(sheet.file, "", str(error)) from error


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
    #: The fit, while its method and coefficients are used unchanged.
    calibration: Calibration | None
    notes: list[str]

    @classmethod
    def of(
        cls,
        sheet: Sheet,
        method: str | None,
        fit: tuple[FitLike, int | None] | None,
        given: Mapping[str, Any],
    ) -> Theory:
        """`given` holds coefficients and options by their names; None leaves one as it is."""
        calibration, notes = stored_calibration(*fit) if fit else (None, [])
        coefficients, options = Coefficients(), Options()
        given = {name: value for name, value in given.items() if value is not None}
        if calibration:
            fitted = calibration.settings
            if method not in (None, fitted.method) or given.keys() & Options.__dataclass_fields__:
                cause = msg(
                    "a fit holds only for its own method ({}) and conventions; leave those "
                    "options out",
                    fitted.method,
                )
                raise InputError("", "fit", cause)
            method, options, coefficients = (
                fitted.method,
                fitted.options,
                calibration.coefficients_for(sheet),
            )
            if not calibration.scatter:
                notes.append(
                    msg("The fit holds no twist, so no coefficient of torsion is calibrated.")
                )
            notes += fit_warnings(
                calibration,
                [
                    key
                    for name, key in calibration.keys_for(sheet).items()
                    if name not in (*given, "spacing_factor")
                ],
            )
        method = method or "knag"
        for name, owner in (("knag", "knag"), ("angle", "stepped")):
            if name in given and method not in (owner, "all"):
                raise InputError(
                    "", name, msg("belongs to the {} method, not to {}", owner, method)
                )
        with mechanics_of(sheet):
            options = replace(options, **{k: v for k, v in given.items() if hasattr(options, k)})
            coefficients = replace(
                coefficients, **{k: v for k, v in given.items() if hasattr(coefficients, k)}
            )
        return cls(sheet, method, coefficients, options, None if given else calibration, notes)

    @property
    def methods(self) -> list[str]:
        return list(METHODS) if self.method == "all" else [self.method]

    def predict_all(self, torque: float) -> AllMethods:
        """Each method's results, or the reason why it has none."""
        results, refused = [], {}
        for method in self.methods:
            try:
                results.append(replace(self, method=method).predict(torque))
            except InputError as error:
                refused[method] = error.cause
        if not results:
            raise InputError(self.sheet.file, "", next(iter(refused.values())))
        return {"id": self.sheet.id, "methods": results, "not_applicable": refused}

    def predict(self, torque: float) -> Prediction:
        """One method's results."""
        beam = self.sheet.beam()
        with mechanics_of(self.sheet):
            found = prediction.torsion(beam, torque, self.method, self.coefficients, self.options)
        found |= {"id": self.sheet.id, "notes": self.notes + found["notes"]}
        if self.calibration and torque:
            block = (beam.cracks.spacing, 1) if beam.cracks else (1.0, 0)
            band = band_factors(self.calibration, self.sheet, abs(torque), [block])
            if band is not None:
                found["stiffness_low"] = found["stiffness"] / float(band[0])
                found["stiffness_high"] = found["stiffness"] * float(band[0])
        return found

    def sweep(
        self,
        torque: float,
        what: str,
        span: tuple[float | None, float | None],
        steps: int,
        progress: Progress,
    ) -> Sweep:
        """Every result at even steps of the crack's height or spacing, or the bars' diameter."""
        beam = self.sheet.beam()
        if beam.cracks is None:
            raise InputError(
                self.sheet.file, "cracks", msg("a sweep needs a cracked beam; add [cracks]")
            )
        usual = prediction.usual_range(beam, what)
        values = np.linspace(
            *(u if given is None else given for given, u in zip(span, usual, strict=True)), steps
        )  # type: ignore[call-overload]
        rows = []
        for done, value in enumerate(values.tolist()):
            progress("Sweeping", done, steps)
            rows += [
                prediction.sweep_row(beam, what, value, torque, m, self.coefficients, self.options)
                for m in self.methods
            ]
        if all(row["reason"] for row in rows):
            raise InputError(self.sheet.file, "", rows[0]["reason"])
        notes = [note for row in rows for note in row["notes"]]
        return {
            "id": self.sheet.id,
            "sweep": what,
            "torque": torque,
            "rows": rows,
            "notes": self.notes + [msg("In some rows: {}", note) for note in dict.fromkeys(notes)],
        }
