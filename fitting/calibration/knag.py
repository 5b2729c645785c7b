"""The Knag of a calibration: fitted as a constant, or implied by a bearing factor."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fitting.estimates import FIXED, REASONS, Calibration, Estimate, ImpliedKnag, no_evidence
from fitting.twist import Specimen
from labdata.records import Record
from model.messages import msg, sentences
from model.normal_cracks import respond
from model.settings import Coefficients, Options
from model.types import Floats

_OTHER_END = {"low": "high", "high": "low", None: None}


def typical_knag(
    beams: Sequence[tuple[Specimen, Coefficients]], method: str, options: Options
) -> Floats | None:
    """The geometric mean over beams of the governing bar's Knag, at the mean service torque."""
    found = [
        respond(s.beam, s.observations[0].torque.mean(), method, coefficients, options).knag
        for s, coefficients in beams
        if s.cracked
    ]
    logs = [np.log(knag) for knag in found if knag is not None]
    return np.exp(np.mean(logs, axis=0)) if logs else None


def implied_knag(calibration: Calibration, specimens: Sequence[Specimen]) -> Estimate:
    """The Knag that the fitted bearing factor stands for. A softer bearing is a lower Knag."""
    settings, factor = calibration.settings, calibration.coefficients["bearing_factor"]
    ends = np.array([factor.value, factor.high, factor.low])
    beams = [
        (s, replace(calibration.coefficients_for(s.sheet), bearing_factor=ends)) for s in specimens
    ]
    if (typical := typical_knag(beams, settings.method, settings.options)) is None:
        return no_evidence(msg(REASONS["no twist"], "Knag"))
    value, low, high = typical.tolist()
    return replace(
        factor,
        value=value,
        low=low,
        high=high,
        reason=sentences(REASONS["implied"], factor.reason),
        open_end=_OTHER_END[factor.open_end],
    )


def _by_bar(calibration: Calibration, specimen: Specimen) -> list[ImpliedKnag]:
    settings, loads = calibration.settings, specimen.observations[0].torque
    torques = np.unique(np.quantile(loads[loads != 0], [0, 0.5, 1], method="nearest"))
    own = calibration.coefficients_for(specimen.sheet)
    response = respond(specimen.beam, torques, settings.method, own, settings.options)
    return [
        ImpliedKnag(specimen.id, number, bar.diameter, torque, knag)
        for torque, knags in zip(torques.tolist(), response.bar_knag.tolist(), strict=True)
        for number, (bar, knag) in enumerate(zip(specimen.beam.bars, knags, strict=True), start=1)
        if knag and response.knag is not None
    ]


def _why_none(
    calibration: Calibration, records: Sequence[Record], specimens: Sequence[Specimen]
) -> str:
    if any(specimen.cracked for specimen in specimens):
        return REASONS["computed" if calibration.scatter else "failed"]
    twisted = [record for record in records if record.curves]
    why = "uncracked" if twisted and not any(r.sheet.cracks for r in twisted) else "no twist"
    if twisted and all(record.sheet.material for record in twisted):
        return msg(REASONS[why], "Knag")
    refused = any(r.sheet.cracks and r.id in calibration.left_out for r in twisted)
    return sentences(msg(REASONS[why], "Knag"), REASONS["left out" if refused else "test cracked"])


def with_knag(
    calibration: Calibration, records: Sequence[Record], specimens: Sequence[Specimen]
) -> Calibration:
    """Fill in the calibration's Knag, whichever coefficients were fitted."""
    fixed, rows = calibration.settings.choice("knag").value, []
    if "knag" in calibration.coefficients:
        knag = calibration.coefficients["knag"]
    elif fixed is not None:
        knag = Estimate(fixed, fixed, fixed, False, REASONS["fixed"], FIXED)
    elif "bearing_factor" in calibration.coefficients:
        knag = implied_knag(calibration, specimens)
        rows = [row for s in specimens if s.cracked for row in _by_bar(calibration, s)]
    else:
        knag = no_evidence(_why_none(calibration, records, specimens))
    return replace(calibration, knag=knag, implied_knag=rows)
