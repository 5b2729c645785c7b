"""The public functions.

Quantities go in as text with a unit, as in a sheet, and come out in N, mm, MPa and rad.
"""

import math
import os
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from typing import Any

from fitting import calibration
from fitting.comparison import analyse
from fitting.prediction import AllMethods, Prediction
from fitting.settings import read_settings
from ingest.channels import record_from_frame
from labdata.errors import InputError
from labdata.sheet import BendingKeys
from model import bending
from model.messages import msg
from torsionlab.arguments import FitLike, SheetLike, as_sheet, quantity, stored_calibration
from torsionlab.files import PathLike, inspect
from torsionlab.packing import pack
from torsionlab.pipeline import Campaign, Tables
from torsionlab.planned import plan_campaign
from torsionlab.results import CrackWidthResult, PlanResult, Summary
from torsionlab.summary import plain, summarise
from torsionlab.tables import compare
from torsionlab.theory import Theory, fit_warnings, mechanics_of

__all__ = ["calibrate", "compare", "crack_width", "inspect", "pack", "plan", "predict", "run"]


def _tables(
    coefficients: Mapping[str, Any] | None,
    exclude: Mapping[str, str] | None,
    fit: Mapping[str, Any],
) -> Tables:
    return {
        "fit": dict(fit),
        "coefficients": dict(coefficients or {}),
        "exclude": dict(exclude or {}),
    }


def run(
    folder: PathLike,
    out: PathLike | None = None,
    *,
    coefficients: Mapping[str, Any] | None = None,
    exclude: Mapping[str, str] | None = None,
    **fit: Any,
) -> Summary:
    """Ingest a campaign, calibrate, write the store and the report, and return the summary.

    The keywords are those of campaign.toml. A test that cannot be read is listed in "errors".
    """
    campaign = Campaign.at(os.fspath(folder), os.fspath(out) if out else None)
    return campaign.run(_tables(coefficients, exclude, fit), campaign.locale())[1]


def calibrate(
    tests: Iterable[tuple[SheetLike, Any]],
    *,
    coefficients: Mapping[str, Any] | None = None,
    exclude: Mapping[str, str] | None = None,
    **fit: Any,
) -> Summary:
    """As `run`, but from pairs of a sheet and a pandas table, and with nothing written."""
    settings = read_settings(_tables(coefficients, exclude, fit), msg("the options given"))
    pairs = list(tests)
    if not all(isinstance(pair, tuple | list) and len(pair) == 2 for pair in pairs):
        raise InputError("", "tests", msg("give a list of pairs, as in [(sheet, table)]"))
    records = [record_from_frame(as_sheet(sheet), frame) for sheet, frame in pairs]
    ids = [record.id for record in records]
    if len(set(ids)) < len(ids):
        raise InputError("", "tests", msg('two tests have the id "{}"', max(ids, key=ids.count)))
    return summarise(analyse(records, calibration.calibrate(records, settings)))


def predict(
    sheet: SheetLike,
    torque: str,
    *,
    method: str | None = None,
    knag: float | None = None,
    bearing_factor: float | None = None,
    torsion_constant: str | None = None,
    radius: str | None = None,
    fit: FitLike | None = None,
    fit_number: int | None = None,
) -> Prediction | AllMethods:
    """Theory for one beam. With the method "all", it returns `AllMethods`."""
    given = {
        "knag": knag,
        "bearing_factor": bearing_factor,
        "torsion_constant": torsion_constant,
        "radius": radius,
    }
    theory = Theory.of(as_sheet(sheet), method, (fit, fit_number) if fit else None, given)
    applied = quantity(torque, "torque", "torque")
    return theory.predict_all(applied) if method == "all" else theory.predict(applied)


def crack_width(
    sheet: SheetLike,
    moment: str,
    *,
    angle: str | None = None,
    fit: FitLike | None = None,
    fit_number: int | None = None,
) -> CrackWidthResult:
    """Crack spacing and width in plane or skew bending; the angle is the sheet's by default."""
    read = as_sheet(sheet)
    keys, beam = read.bending or BendingKeys(), read.beam()
    tilt = keys.angle if angle is None else quantity(angle, "angle", "angle")
    applied = quantity(moment, "torque", "moment")
    calibrated: dict[str, Any] = {}
    notes: list[str] = []
    if fit:
        calibration, notes = stored_calibration(fit, fit_number)
        calibrated["spacing_factor"] = calibration.coefficients_for(read).spacing_factor
        key = calibration.keys_for(read).get("spacing_factor")
        notes += (
            fit_warnings(calibration, [key])
            if key
            else [msg("The fit has no crack-spacing factor.")]
        )
        if calibration.from_widths.identified:
            calibrated["variation"] = calibration.from_widths.value
        else:
            notes.append(
                msg(
                    "The fit did not determine the variation from widths; the published one is "
                    "used."
                )
            )
    # A measured cracking moment belongs to the angle that it was measured at.
    measured = keys.cracking_moment if abs(tilt - keys.angle) < 1e-9 else None
    with mechanics_of(read):
        found = bending.crack_width(
            beam, applied, tilt, cracking_moment=measured, long_term=keys.long_term, **calibrated
        )
        capacity = bending.capacity(beam, tilt)
    share = applied / (keys.ultimate_moment or capacity)
    if "variation" not in calibrated and found.mean_width > 0 and not 0.6 <= share <= 0.9:
        notes.append(
            msg(
                "The published variation is for 0.6 to 0.9 of the ultimate moment; this is {:.2f}.",
                share,
            )
        )
    if found.steel_strain * beam.steel.modulus > (beam.steel.yield_strength or math.inf):
        notes.append(
            msg("The steel has yielded, and the formula for the width is not meant for that.")
        )
    if applied < found.cracking_moment:
        notes.append(msg("This moment is below the cracking moment, so there is no crack."))
    results = {name: float(value) for name, value in asdict(found).items()}
    given = {"id": read.id, "moment": applied, "angle": tilt}
    return plain({**given, **results, "capacity": capacity, "notes": notes})


def plan(
    folder: PathLike,
    *,
    knag: float | None = None,
    modulus_scatter: float | None = None,
    crack_variation: float | None = None,
    torque: str | None = None,
    stages: int | None = None,
    coefficients: Mapping[str, Any] | None = None,
    **fit: Any,
) -> PlanResult:
    """How well a campaign's sheets would determine each coefficient, under these assumptions."""
    assumed = {
        "knag": knag,
        "modulus_scatter": modulus_scatter,
        "crack_variation": crack_variation,
        "torque": torque,
        "stages": stages,
    }
    return plan_campaign(Campaign.at(os.fspath(folder)), _tables(coefficients, None, fit), assumed)
