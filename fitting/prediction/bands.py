"""The 95 % range of a new beam's twist, from a calibration's uncertainty and scatter."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fitting.estimates import Calibration
from fitting.mixed_model import student
from fitting.twist import STARTS
from labdata.sheet import Sheet
from model.beam import Beam
from model.normal_cracks import respond
from model.types import Floats

_STEP = 1e-3


def band_factors(
    calibration: Calibration,
    sheet: Sheet,
    torque: float,
    bases: Sequence[tuple[float, int]],
    variant: Beam | None = None,
    relative: bool = False,
) -> Floats | None:
    """For each base (length, cracks), the factor by which its twist may lie above or below theory.

    None where the calibration had too few specimens to know their scatter. A `variant` stands in
    for the sheet's own beam. A `relative` band is that of the twist over the same beam's
    uncracked twist, which does not hold the scatter of the modulus.
    """
    if calibration.freedom < 1 or sheet.material or not bases:
        return None
    settings, own = calibration.settings, calibration.coefficients_for(sheet)
    beam = variant or sheet.beam()
    lengths, cracks = np.array(bases, dtype=float).T

    def parts(name: str | None) -> Floats:
        moved = replace(own, **{name: getattr(own, name) * np.exp(-_STEP)}) if name else own
        response = respond(beam, torque, settings.method, moved, settings.options)
        both = [lengths * torque / response.uncracked_stiffness, cracks * response.crack_rotation]
        return np.array(both) / (both[0] if relative else 1)

    whole, cracked = parts(None)
    twist = whole + cracked
    keys = {name: key for name, key in calibration.keys_for(sheet).items() if name in STARTS}
    rates = {
        name: np.log(twist / parts(name).sum(axis=0)) / _STEP for name in {*keys, "modulus_factor"}
    }
    scatter = calibration.scatter
    variance = (
        (scatter["modulus"] * rates["modulus_factor"]) ** 2
        + (scatter.get("crack", 0) * cracked / twist) ** 2 / np.maximum(cracks, 1)
        + (scatter.get("base", 0) * whole / twist) ** 2 * (not relative)
    )
    for a, row in keys.items():
        for b, column in keys.items():
            if column not in calibration.covariance.get(row, {}):
                return None  # a beam of no fitted group
            variance = variance + rates[a] * calibration.covariance[row][column] * rates[b]
    return np.exp(student(calibration.freedom) * np.sqrt(variance.clip(0, 1)))
