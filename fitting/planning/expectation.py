"""The fit that planned tests would typically give.

The likelihood is replaced by its expected value under assumed coefficients and scatter, and
profiled as a real one would be. That gives the typical interval without simulating.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import chdtri

from fitting.calibration import empty_calibration, implied_knag, solid_settings, typical_knag
from fitting.estimates import Estimate
from fitting.settings import RANGES, Settings
from fitting.twist import (
    STARTS,
    Specimen,
    TwistFit,
    TwistModel,
    applicable,
    build,
    fit_twist,
    specimen_of,
    with_prisms,
)
from labdata.records import Curves, Gauge, Record
from labdata.sheet import Sheet
from model.normal_cracks import torsion_constant
from model.settings import Coefficients
from model.types import Floats

#: Unless told, a test is taken to twist its uncracked beam by this much, in rad/mm.
TYPICAL_TWIST = 1e-6
#: A dial's reading error in divisions, rounding included.
READING_ERROR = 0.5


@dataclass(frozen=True)
class Assumptions:
    """What the tests are expected to be like. Torque in N·mm; a dial's division in mm."""

    knag: float = 0.2
    modulus_scatter: float = 0.05
    crack_variation: float = 0.35
    torque: float | None = None
    stages: int = 10
    division: float = 0.001
    cracks: int = 10
    strength_scatter: float = 0.1


def planned_specimen(sheet: Sheet, assumed: Assumptions, finer: float = 1.0) -> Specimen | None:
    """The specimen that a sheet will give, with dials so many times finer."""
    rig, beam = sheet.require_rig(), sheet.beam()
    stiffness = beam.concrete.shear_modulus * torsion_constant(beam.section)
    peak = assumed.torque or TYPICAL_TWIST * stiffness
    torque = np.linspace(0, peak, assumed.stages + 1)
    service = torque <= (rig.service_limit or rig.service_fraction * peak) * (1 + 1e-9)
    # Straight lines stand in for the readings: only the torques and the errors are used.
    line, angles = torque / stiffness, {at.angle for b in sheet.twist for _, at in b.stations}
    errors = {}
    for name in sheet.used_channels():
        scale = sheet.channels[name].scale if name in sheet.channels else None
        usual = assumed.division / (1000 if name in angles else 1)
        errors[name] = (
            READING_ERROR
            * finer
            * (abs(scale[0]) if scale and abs(scale[0]) <= 100 * usual else usual)
        )
    curves = Curves(
        [""] * len(torque),
        torque,
        torque >= 0,
        service,
        {base.name: line for base in sheet.twist},
        {gauge.channel: line for gauge in sheet.slip},
        {name: Gauge(0 * line, 0 * line) for name in errors},
        [""] * len(torque),
        peak,
    )
    return specimen_of(Record(sheet, curves), errors)


def _parameters(model: TwistModel, values: Mapping[str, float], assumed: Assumptions) -> Floats:
    scatter = {"modulus": assumed.modulus_scatter, "crack": assumed.crack_variation}
    logs = [np.log((STARTS | dict(values))[p.name]) for p in model.parameters]
    variances = [scatter.get(name, 0) ** 2 for name in model.scatters]
    return np.clip(logs + variances, model.mixed.low, model.mixed.high)


def _typical_fit(model: TwistModel, true: TwistModel, truth: Floats) -> TwistFit:
    """One model's fit to what the `true` one, of the same specimens, gives at these parameters."""
    mixed = model.mixed
    mean, covariance = (moment[0] for moment in true.mixed.moments(truth[None]))
    # Fitting the mean takes its share out of the residuals, just as the likelihood allows for.
    normal = np.einsum("six,siy->xy", mixed.design, np.linalg.solve(covariance, mixed.design))
    left = covariance - mixed.design @ np.linalg.pinv(normal) @ mixed.design.swapaxes(1, 2)
    # A sample's variance is below its mean more often than above: the median is the typical one.
    freedom = max(model.freedom, 1)
    left = mixed.noise + (left - mixed.noise) * chdtri(freedom, 0.5) / freedom
    typical = replace(model, mixed=replace(mixed, observed=mean, expected=left))
    return fit_twist(typical, truth if model is true else None)


def expected_estimates(
    specimens: Sequence[Specimen], settings: Settings, assumed: Assumptions
) -> dict[str, Estimate]:
    """What to expect if the beams obey the fitted method."""
    model = build(with_prisms(specimens), settings)
    fit = _typical_fit(model, model, _parameters(model, {"knag": assumed.knag}, assumed))
    return fit.estimates | {"from_twist": fit.from_twist}


def bearing_factor_for(
    knag: float, specimens: Sequence[Specimen], settings: Settings
) -> float | None:
    """The bearing factor, within its range, that gives the dowels of these beams this Knag."""
    factors = np.geomspace(*RANGES["bearing_factor"], 60)[::-1]
    beams = [(specimen, Coefficients(bearing_factor=factors)) for specimen in specimens]
    if (knags := typical_knag(beams, settings.method, settings.options)) is None:
        return None
    return float(np.exp(np.interp(np.log(knag), np.log(knags), np.log(factors))))


def expected_cross_check(
    candidates: Sequence[Specimen], settings: Settings, assumed: Assumptions
) -> dict[str, Estimate] | None:
    """Both values of Knag, if the dowels have the assumed one and the solid model is true."""
    if not any(specimen.cracked for specimen in candidates):
        return None
    shared = replace(settings, choices={"modulus_factor": settings.choice("modulus_factor")})
    solid, rigid = solid_settings(candidates, shared), shared.by_method("knag")
    specimens = applicable(applicable(candidates, solid)[0], rigid)[0]
    if (factor := bearing_factor_for(assumed.knag, specimens, solid)) is None:
        return None
    true = build(with_prisms(specimens), solid)
    truth = _parameters(true, {"bearing_factor": factor}, assumed)
    found = _typical_fit(true, true, truth).estimates
    other = _typical_fit(build(with_prisms(specimens), rigid), true, truth)
    return {
        "bearing_factor": found["bearing_factor"],
        "knag": implied_knag(replace(empty_calibration(solid), coefficients=found), specimens),
        "rigid_knag": other.estimates["knag"],
    }
