"""Factors that each specimen gives one value of: on strength, and on crack spacing."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from fitting.estimates import (
    BEYOND,
    TITLES,
    Calibration,
    Estimate,
    factor_estimate,
    label,
    stages,
    strength_kind,
    unreliable,
)
from fitting.mixed_model import student
from fitting.settings import CRACK_COEFFICIENTS, Choice, group_of
from labdata.records import Record
from labdata.sheet import Sheet
from model.bending import capacity, crack_width
from model.errors import ModelError, NotApplicable
from model.messages import msg
from model.normal_cracks import implied_strength_factor
from model.types import Floats

#: Beyond this share of the capacity the steel may yield, and a width says little of the spacing.
SERVICE = 0.9


def mean_widths(record: Record, share: float = 1.0) -> tuple[Floats, Floats, Floats]:
    """Moments up to a share of the capacity, with the measured and the predicted mean widths."""
    bending = record.sheet.bending
    assert bending is not None and record.widths is not None
    beam = record.sheet.beam()
    limit = share * capacity(beam, bending.angle)
    if not (found := [stage for stage in stages(record.widths) if stage[0] <= limit]):
        raise NotApplicable(
            msg(
                "no crack is open below {:.4g} kN·m, {:g} % of theory's capacity",
                limit / 1000000.0,
                100 * share,
            )
        )
    moments, measured = np.array([(moment, widths.mean()) for moment, widths in found]).T
    predicted = crack_width(
        beam,
        moments,
        bending.angle,
        cracking_moment=bending.cracking_moment,
        long_term=bending.long_term,
    )
    return moments, measured, predicted.mean_width


def implied_spacing_factor(record: Record) -> float:
    """Measured over predicted mean width, at the moments where theory has the beam cracked."""
    _, measured, predicted = mean_widths(record, SERVICE)
    if not (predicted > 0).any():
        raise NotApplicable(
            msg("theory has the beam uncracked at these moments; give cracking_moment")
        )
    return float(measured[predicted > 0].sum() / predicted.sum())


def estimate_factor(
    name: str,
    choice: Choice,
    found: Sequence[tuple[Sheet, float]],
    uncertainty: tuple[float, float] = (0.0, 0.0),
) -> dict[str, Estimate]:
    """The geometric mean of the specimens' values, with Student's interval, for each group.

    For a lognormal scatter that is the interval of the profile likelihood, in closed form.
    `uncertainty` is how far down and up, in logarithms, other coefficients' intervals could move
    all the values at once.
    """
    assert choice.low is not None and choice.high is not None
    groups: dict[str | None, list[float]] = {}
    for sheet, value in found:
        groups.setdefault(group_of(sheet, choice.by), []).append(np.log(value))
    freedom = len(found) - len(groups)
    pooled = sum(len(logs) * np.var(logs) for logs in groups.values()) / max(freedom, 1)
    estimates = {}
    for group, logs in groups.items():
        reach = student(freedom) * np.sqrt(pooled / len(logs)) if freedom else 50.0
        free = np.exp(np.mean(logs) + np.array([0, -1, 1]) * np.hypot(reach, [0, *uncertainty]))
        value, low, high = np.clip(free, choice.low, choice.high).tolist()
        estimates[label(name, group)] = factor_estimate(
            name,
            (value, low, high),
            (choice.low, choice.high),
            ["more"],
            freedom=freedom,
            beyond="beyond" if free[1] > choice.high or free[2] < choice.low else None,
        )
    return estimates


def _strength_factor(record: Record, calibration: Calibration, **changed: Any) -> float:
    assert record.peak_torque is not None
    settings, own = (
        calibration.settings,
        replace(calibration.coefficients_for(record.sheet), **changed),
    )
    return implied_strength_factor(
        record.sheet.beam(), record.peak_torque, settings.method, own, settings.options
    )


def _strength_uncertainty(
    found: Sequence[tuple[Record, float]], calibration: Calibration
) -> tuple[float, float]:
    """The concrete's share at failure is only as well known as the dowels' is."""
    tests, values = zip(*found, strict=True)
    down = up = 0.0
    for name in CRACK_COEFFICIENTS:
        keys = [calibration.keys_for(record.sheet).get(name) for record in tests]
        shifts = [0.0]
        for end in ("low", "high") if any(keys) else ():
            ends = [
                {name: getattr(calibration.coefficients[key], end)} if key else {} for key in keys
            ]
            moved = [
                _strength_factor(r, calibration, **e) for r, e in zip(tests, ends, strict=True)
            ]
            shifts.append(float(np.log(np.divide(moved, values)).mean()))
        down, up = np.hypot(down, min(shifts)), np.hypot(up, max(shifts))
    return down, up


def _values(
    name: str, tests: Sequence[Record], value_of: Callable[[Record], float], notes: list[str]
) -> list[tuple[Record, float]]:
    found = []
    for record in tests:
        try:
            found.append((record, value_of(record)))
        except ModelError as error:
            notes.append(msg("{} gives no value of {}: {}", record.id, TITLES[name], str(error)))
    return found


def _with_strength(calibration: Calibration, records: Sequence[Record]) -> Calibration:
    """One factor for cracked beams, one for uncracked, and none for those with stirrups."""
    name, estimates, notes = "strength_factor", {}, list(calibration.notes)
    choice, first = calibration.settings.choice(name), None
    for kind in ("cracked", "uncracked"):
        broken = [
            r for r in records if r.failed and r.sheet.concrete and strength_kind(r.sheet) == kind
        ]
        found = _values(name, broken, lambda record: _strength_factor(record, calibration), notes)
        if not found:
            continue
        uncertainty = _strength_uncertainty(found, calibration)
        values = [(record.sheet, value) for record, value in found]
        if first:
            shared = estimate_factor(name, replace(choice, by=None), values, uncertainty)
            estimates[label(name, f"{kind} beams")] = shared[name]
        else:
            first, estimates = kind, estimate_factor(name, choice, values, uncertainty)
        if kind == "cracked" and any(
            e.verdict == BEYOND for e in calibration.coefficients.values()
        ):
            estimates = {key: unreliable(estimate) for key, estimate in estimates.items()}
    return replace(
        calibration,
        coefficients=calibration.coefficients | estimates,
        notes=notes,
        strength_of=first,
    )


def _with_spacing(calibration: Calibration, records: Sequence[Record]) -> Calibration:
    name, notes = "spacing_factor", list(calibration.notes)
    found = _values(name, [r for r in records if r.widths], implied_spacing_factor, notes)
    values = [(record.sheet, value) for record, value in found]
    estimates = estimate_factor(name, calibration.settings.choice(name), values)
    return replace(calibration, coefficients=calibration.coefficients | estimates, notes=notes)


_FACTORS = {"strength_factor": _with_strength, "spacing_factor": _with_spacing}


def with_factors(
    calibration: Calibration, records: Sequence[Record], names: Iterable[str] = _FACTORS
) -> Calibration:
    """Add the strength factor from tests to failure, and the spacing factor from crack widths."""
    for name in names:
        if calibration.settings.choice(name).free:
            calibration = _FACTORS[name](calibration, records)
    return calibration
