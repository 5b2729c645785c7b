"""The cracks of a sheet's beam in bending, by paper B and by EN 1992-1-1."""

import math
from dataclasses import asdict
from typing import Any

from fitting.prediction import extrapolation
from labdata.sheet import BendingKeys, Sheet
from model import bending
from model.messages import msg
from torsionlab.arguments import FitLike, quantity, stored_calibration
from torsionlab.results import CrackWidthResult
from torsionlab.summary import plain
from torsionlab.theory.choice import assumption_notes, fit_warnings, mechanics_of

#: Below this share of the code's width, that of paper B gets a note.
FAR_BELOW = 0.7
#: Up to this multiple of the cracking moment, paper B takes less of the steel's strain than the
#: least that the code allows, which is 0.6.
JUST_CRACKED = 1.6


def _calibrated(sheet: Sheet, fit: tuple[FitLike, int | None]) -> tuple[dict[str, Any], list[str]]:
    calibration, notes = stored_calibration(*fit)
    found = {"spacing_factor": calibration.coefficients_for(sheet).spacing_factor}
    key = calibration.keys_for(sheet).get("spacing_factor")
    notes += (
        fit_warnings(calibration, [key]) if key else [msg("The fit has no crack-spacing factor.")]
    )
    if calibration.from_widths.identified and calibration.from_widths.value is not None:
        found["variation"] = calibration.from_widths.value
    else:
        notes.append(
            msg("The fit did not determine the variation from widths; the published one is used.")
        )
    return found, notes + extrapolation(calibration.tested, sheet.beam(), "widths")


def _below_the_code(share: float, just_cracked: bool) -> str:
    if just_cracked:
        return msg(
            "Just after cracking, paper B's characteristic width is only {:.2f} of that by "
            "EN 1992-1-1. Its formula starts from zero at the cracking moment, but a real crack "
            "opens at once; use the code's width.",
            share,
        )
    return msg("Paper B's characteristic width is only {:.2f} of that by EN 1992-1-1.", share)


def crack_width(
    sheet: Sheet, moment: str, angle: str | None, fit: tuple[FitLike, int | None] | None
) -> CrackWidthResult:
    """The results at a moment and an angle, each with its unit, or at the sheet's angle."""
    keys, beam = sheet.bending or BendingKeys(), sheet.beam()
    tilt = keys.angle if angle is None else quantity(angle, "angle", "angle")
    applied = quantity(moment, "torque", "moment")
    calibrated, notes = _calibrated(sheet, fit) if fit else ({}, [])
    notes += assumption_notes(sheet)
    # A measured cracking moment belongs to the angle that it was measured at.
    measured = keys.cracking_moment if abs(tilt - keys.angle) < 1e-9 else None
    with mechanics_of(sheet):
        found = bending.crack_width(
            beam, applied, tilt, cracking_moment=measured, long_term=keys.long_term, **calibrated
        )
        code = bending.eurocode_width(beam, applied, tilt, found, keys.long_term)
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
    elif (width := float(found.characteristic_width)) < FAR_BELOW * code.characteristic_width:
        early = bool(applied < JUST_CRACKED * found.cracking_moment)
        notes.append(_below_the_code(width / code.characteristic_width, early))
    if tilt and code.characteristic_width:
        notes.append(
            msg("EN 1992-1-1 has no rule for skew bending; it is given paper B's effective area.")
        )
    results = {name: float(value) for name, value in asdict(found).items()}
    given = {"id": sheet.id, "moment": applied, "angle": tilt}
    return plain({**given, **results, "capacity": capacity, "ec2": asdict(code), "notes": notes})
