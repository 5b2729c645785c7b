"""What a caller gives: a sheet, a quantity with its unit, a stored fit."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import tomlkit

from fitting.estimates import Calibration, calibration_from
from fitting.prediction import tested_beams
from ingest.campaign import read_sheet
from labdata.errors import InputError
from labdata.sheet import Sheet, parse_sheet
from labdata.store import Store
from labdata.units import UnitError, read_quantity
from model.messages import msg
from torsionlab.files import PathLike

SheetLike = PathLike | Mapping[str, Any]
#: A campaign's folder, or what `run` or `calibrate` returned.
FitLike = PathLike | Mapping[str, Any]
SIMULATED_FIT = msg("The coefficients were calibrated on simulated data.")


def as_sheet(sheet: SheetLike) -> Sheet:
    """A sheet from its file, or from a dictionary with the same keys."""
    if isinstance(sheet, Mapping):
        try:
            return parse_sheet(tomlkit.dumps(sheet), msg("sheet {}", sheet.get("id", "")).strip())
        except TypeError as error:
            raise InputError(
                "sheet", "", msg("holds a value that a sheet cannot: {}", str(error))
            ) from None
    if Path(sheet).is_dir():
        cause = msg("is a folder; name one sheet in it, or a row of its table as FOLDER/ID")
        raise InputError(sheet, "", cause)
    return read_sheet(Path(sheet))


def quantity(text: object, kind: str, argument: str) -> float:
    """An argument that carries its unit."""
    try:
        return read_quantity(text, kind)
    except UnitError as error:
        raise InputError("", argument, str(error)) from None


def _summarised(summary: Mapping[str, Any]) -> dict[str, Any]:
    try:
        kept = ("settings", "knag", "coefficients", "scatter", "covariance", "freedom", "bootstrap")
        fit = {key: summary[key] for key in kept} | summary["crack_variation"] | {"profiles": {}}
        later = ("cross_check", "solid", "gross", "strength_of", "tested")
        fit |= {key: summary[key] for key in later if key in summary}
        return {"simulated": summary["simulated"], "calibration": fit}
    except KeyError:
        raise InputError(
            "", "fit", msg("give a folder, or what `run` or `calibrate` returned")
        ) from None


def _stored(where: PathLike, number: int | None) -> dict[str, Any]:
    folders = [Path(where) / inner for inner in ("results/store", "store", "")]
    root = next((folder for folder in folders if (folder / "format.json").is_file()), None)
    if root is None:
        raise InputError(
            where, "", msg("holds no store; name a campaign that was run, or its --out folder")
        )
    store = Store(root)
    stored = store.fit(number)
    if "tested" not in (fit := stored["calibration"]):  # An older fit names only its tests.
        inputs = (each for each in stored["inputs"].items() if each[0] not in fit["left_out"])
        fit["tested"] = tested_beams(store.read(store.revision(*each)) for each in inputs)
    return stored


def stored_calibration(where: FitLike, number: int | None) -> tuple[Calibration, list[str]]:
    """A fit from a campaign, its results, its store or a summary, with what must be said of it."""
    stored = _summarised(where) if isinstance(where, Mapping) else _stored(where, number)
    notes = [SIMULATED_FIT] * stored["simulated"]
    return calibration_from(stored["calibration"]), notes
