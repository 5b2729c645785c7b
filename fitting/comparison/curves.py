"""Each test's first loading against theory, as published and as calibrated."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from fitting.estimates import Calibration
from fitting.prediction import band_factors
from labdata.records import Mask, Record
from labdata.reduction import group_means, group_starts, slope, stiffness
from labdata.sheet import TwistKeys
from model.errors import ModelError
from model.messages import msg
from model.normal_cracks import Response, respond
from model.settings import Coefficients
from model.types import Floats

#: A logged record is compared at this many group means.
GROUPS = 20
#: Ratios are taken only where the torque has grown by this share of its range: 0 / 0 is noise.
SMALLEST_STEP = 0.02
NO_THEORY = msg("No theory: {}")


@dataclass(frozen=True)
class BaseCurve:
    """A base's twist in rad since the first point. Theory's is NaN where it does not apply."""

    base: TwistKeys
    stiffness: float | None
    measured: Floats
    before: Floats
    after: Floats
    band: float | None
    stiffness_before: float | None
    stiffness_after: float | None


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


def theory_twist(response: Response, torque: Floats, base: TwistKeys) -> Floats:
    """The twist of a base since the first torque."""
    twist = (
        torque * base.length / response.uncracked_stiffness
        + (base.cracks or 0) * response.crack_rotation
    )
    return twist - twist[0]


def against_theory(record: Record, calibration: Calibration) -> AgainstTheory:
    """One torsion test's curves beside theory's."""
    sheet, curves, settings = record.sheet, record.curves, calibration.settings
    assert curves is not None
    rows = np.flatnonzero(curves.loading)
    starts = group_starts(len(rows), GROUPS)
    torque = group_means(curves.torque[rows], starts)
    service = group_means(curves.service[rows].astype(float), starts) > 0.5
    top = int(np.argmax(np.where(service, torque, -np.inf)))
    bands: Sequence[float | None] = [None] * len(sheet.twist)
    shares: dict[str, float] = {}
    try:
        beam = sheet.beam()
        responses = [
            respond(beam, torque, settings.method, coefficients, settings.options)
            for coefficients in (Coefficients(), calibration.coefficients_for(sheet))
        ]
        notes = responses[1].notes
        if torque[top] > 0:
            spans = [(base.length, base.cracks or 0) for base in sheet.twist]
            factors = band_factors(calibration, sheet, float(torque[top]), spans)
            bands = bands if factors is None else factors.tolist()
            shares = {
                name: float(share[top] / torque[top]) for name, share in responses[1].shares.items()
            }
    except ModelError as error:
        responses, notes = [], (msg(NO_THEORY, str(error)),)
    bases = []
    for base, band in zip(sheet.twist, bands, strict=True):
        measured = group_means(curves.twist[base.name][rows], starts)
        theory = [theory_twist(r, torque, base) for r in responses] or [np.nan * torque] * 2
        slopes = [slope(twist[service] / base.length, torque[service]) for twist in theory]
        measured = measured - np.nan_to_num(measured[0])
        bases.append(
            BaseCurve(
                base,
                stiffness(curves, base),
                measured,
                theory[0],
                theory[1],
                band,
                slopes[0],
                slopes[1],
            )
        )
    stages = [curves.stages[row] for row in rows[starts]]
    return AgainstTheory(record, stages, torque, service, bases, shares, notes)
