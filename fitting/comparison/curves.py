"""Each test's first loading against theory, as published and as calibrated."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from fitting.estimates import Calibration
from fitting.prediction import band_factors
from fitting.twist import base_twists
from labdata.records import Mask, Record
from labdata.reduction import group_means, group_starts, landmarks, slope, stiffness
from labdata.sheet import TwistKeys
from model.errors import ModelError
from model.messages import msg
from model.normal_cracks import respond
from model.settings import Coefficients
from model.types import Floats, Indices

#: A logged record is compared at this many group means.
GROUPS = 20
#: Ratios are taken only where the torque has grown by this share of its range: 0 / 0 is noise.
SMALLEST_STEP = 0.02
NO_THEORY = msg("No theory: {}")


@dataclass(frozen=True)
class BaseCurve:
    """A base's twist in rad since the first point.

    Theory's is NaN where it does not apply, as in a beam with stirrups once it has cracked.
    """

    base: TwistKeys
    stiffness: float | None
    measured: Floats
    before: Floats
    after: Floats
    band: float | None
    stiffness_before: float | None
    stiffness_after: float | None
    #: The measured twist at the first point, which in a logged record is the mean of a group.
    zero: float = 0.0


@dataclass(frozen=True)
class AgainstTheory:
    record: Record
    stages: list[str]
    torque: Floats
    service: Mask
    bases: list[BaseCurve]
    #: The calibrated theory's shares of the highest service torque, as fractions.
    shares: dict[str, float] = field(default_factory=dict)
    notes: tuple[str, ...] = ()

    def pairs(self, theory: str, service: bool) -> tuple[Floats, Floats]:
        """Measured and predicted twist per length at each usable point of each base."""
        rows = self.torque - self.torque[0] > SMALLEST_STEP * np.ptp(self.torque)
        rows &= self.service | (not service)
        curves = [curve for curve in self.bases if not curve.base.exclude]
        measured, predicted = (
            np.concatenate([np.empty(0), *(getattr(c, name)[rows] / c.base.length for c in curves)])
            for name in ("measured", theory)
        )
        usable = np.isfinite(measured + predicted) & (measured != 0)
        return measured[usable], predicted[usable]


def _starts(service: Mask) -> Indices:
    """Where the groups begin. A service range that is a small part of a record gets half."""
    end = int(np.flatnonzero(service).max(initial=0)) + 1
    if end > len(service) / 4:
        return group_starts(len(service), GROUPS)
    half = GROUPS // 2
    return np.append(group_starts(end, half), end + group_starts(len(service) - end, half))


def against_theory(record: Record, calibration: Calibration) -> AgainstTheory:
    """One torsion test's curves beside theory's."""
    sheet, curves, settings = record.sheet, record.curves, calibration.settings
    assert curves is not None
    rows = np.flatnonzero(curves.loading)
    starts = _starts(curves.service[rows])
    torque = group_means(curves.torque[rows], starts)
    service = group_means(curves.service[rows].astype(float), starts) > 0.5
    top = int(np.argmax(np.where(service, torque, -np.inf)))
    bands: Sequence[float | None] = [None] * len(sheet.twist)
    shares: dict[str, float] = {}
    try:
        own = calibration.coefficients_for(sheet)
        response = respond(sheet.beam(), torque, settings.method, own, settings.options)
        twists = np.array(
            [
                base_twists(sheet, torque, settings.method, coefficients, settings.options)
                for coefficients in (Coefficients(), own)
            ]
        ).reshape(2, len(sheet.twist), len(torque))
        notes = response.notes
        if torque[top] > 0:
            spans = [(base.length, base.cracks or 0) for base in sheet.twist]
            factors = band_factors(calibration, sheet, float(torque[top]), spans)
            bands = bands if factors is None else factors.tolist()
            shares = {
                name: float(share[top] / torque[top]) for name, share in response.shares.items()
            }
    except ModelError as error:
        twists = np.full((2, len(sheet.twist), len(torque)), np.nan)
        notes = (msg(NO_THEORY, str(error)),)
    twists -= twists[..., :1]
    if sheet.stirrups and (cracking := landmarks(record).cracking_torque):
        twists[..., ~service & (np.maximum.accumulate(torque) > cracking)] = np.nan
    bases = []
    for base, band, theory in zip(sheet.twist, bands, twists.swapaxes(0, 1), strict=True):
        measured = group_means(curves.twist[base.name][rows], starts)
        slopes = [slope(twist[service] / base.length, torque[service]) for twist in theory]
        zero = float(np.nan_to_num(measured[0]))
        bases.append(
            BaseCurve(
                base,
                stiffness(curves, base),
                measured - zero,
                theory[0],
                theory[1],
                band,
                slopes[0],
                slopes[1],
                zero,
            )
        )
    stages = [curves.stages[row] for row in rows[starts]]
    return AgainstTheory(record, stages, torque, service, bases, shares, notes)
