"""The public functions.

Quantities go in as text with a unit, as in a sheet, and come out in N, mm, MPa and rad.
"""

import os
from collections.abc import Iterable, Mapping
from typing import Any

from fitting import calibration
from fitting.comparison import analyse
from fitting.prediction import AllMethods, Prediction, Sweep
from fitting.settings import read_settings
from ingest.channels import record_from_frame
from labdata.errors import InputError
from model.messages import msg
from torsionlab import theory
from torsionlab.arguments import FitLike, SheetLike, as_sheet
from torsionlab.files import PathLike, inspect
from torsionlab.packing import pack
from torsionlab.pipeline import Campaign, Tables
from torsionlab.planned import plan_campaign
from torsionlab.results import CrackWidthResult, PlanResult, Summary
from torsionlab.summary import summarise
from torsionlab.tables import compare, formula
from torsionlab.theory import Theory

__all__ = [
    "calibrate",
    "compare",
    "crack_width",
    "formula",
    "inspect",
    "pack",
    "plan",
    "predict",
    "run",
    "sweep",
]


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
    torque: str | None = None,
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
    chosen = Theory.of(as_sheet(sheet), method, (fit, fit_number) if fit else None, given)
    return theory.predict(chosen, theory.applied_torque(chosen, torque))


def sweep(
    sheet: SheetLike,
    what: str,
    torque: str | None = None,
    *,
    start: str | None = None,
    stop: str | None = None,
    steps: int = 11,
    method: str | None = None,
    knag: float | None = None,
    bearing_factor: float | None = None,
    fit: FitLike | None = None,
    fit_number: int | None = None,
) -> Sweep:
    """Theory against the "moment", the "crack-height", the "spacing" or the bars' "diameter"."""
    given = {"knag": knag, "bearing_factor": bearing_factor}
    chosen = Theory.of(as_sheet(sheet), method, (fit, fit_number) if fit else None, given)
    applied = theory.applied_torque(chosen, torque, what)
    return theory.sweep(chosen, applied, what, (start, stop), steps)


def crack_width(
    sheet: SheetLike,
    moment: str,
    *,
    angle: str | None = None,
    fit: FitLike | None = None,
    fit_number: int | None = None,
) -> CrackWidthResult:
    """Crack spacing and width in plane or skew bending; the angle is the sheet's by default."""
    return theory.crack_width(as_sheet(sheet), moment, angle, (fit, fit_number) if fit else None)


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
