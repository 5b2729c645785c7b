"""Reduction of a test's channels to torque, twist and slip."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from labdata.errors import InputError
from labdata.records import Curves, Gauge, Mask, Readings, service_top
from labdata.reduction.bends import last_straight
from labdata.reduction.branches import first_loading, holds
from labdata.reduction.channels import convert, corrected
from labdata.reduction.envelope import envelope
from labdata.sheet import Sheet, StationKeys, TorqueKeys, TwistKeys
from model.messages import msg
from model.types import Floats


def slope(x: Floats, y: Floats) -> float | None:
    """The least-squares slope of y on x with a free intercept, over the points that have both."""
    known = np.isfinite(x + y)
    if known.sum() < 2 or np.ptp(x[known]) == 0:
        return None
    centred = x[known] - x[known].mean()
    return float(centred @ y[known] / (centred @ centred))


def stiffness(curves: Curves, base: TwistKeys) -> float | None:
    """A base's measured stiffness in N·mm²: torque on twist per length over the service range."""
    rows = curves.service
    return slope(curves.twist[base.name][rows] / base.length, curves.torque[rows])


def station_turn(station: StationKeys, moved: Callable[[str], Floats]) -> Floats:
    """How far a station has turned, in rad, given how far each of its gauges has moved."""
    if station.angle:
        return moved(station.angle)
    first, *second = (moved(name) for name in station.gauges)
    if station.mirror_distance:  # the ray turns twice as far as the mirror
        return np.arctan(first / station.mirror_distance) / 2
    return np.arctan((first - sum(second)) / station.lever)


def base_twist(base: TwistKeys, moved: Callable[[str], Floats]) -> Floats:
    """The end's turn less the start's, before its sign is chosen."""
    return np.sum([sign * station_turn(at, moved) for sign, at in base.stations], axis=0)


def _gauges(sheet: Sheet, readings: Readings, rig: TorqueKeys) -> tuple[dict[str, Gauge], Mask]:
    values, kept = corrected(sheet, readings)
    twist_per_strain = {
        gauge.channel: gauge.shear
        * base.length
        / (gauge.radius or (sheet.section.diameter or 0) / 2)
        for base in sheet.twist
        if (gauge := base.strain)
    }
    gauges = {}
    for name, needed in sheet.channel_kinds().items():
        kinds = ("force", "torque") if name in rig.channels else (needed,)
        kinds = ("strain", "angle") if name in twist_per_strain else kinds
        gauges[name], kind = convert(sheet, readings, name, values[name], kinds)
        if name in twist_per_strain:
            gauges[name] = Gauge(values[name], gauges[name].value * twist_per_strain[name])
        if kind == "force" and rig.arm is None:
            cause = msg('"{}" is a force, so give the lever, such as arm = "500 mm"', name)
            raise InputError(sheet.file, "torque.arm", cause)
        if kind == "torque" and rig.arm is not None:
            cause = msg('"{}" is a torque already, so it takes no arm', name)
            raise InputError(sheet.file, "torque.arm", cause)
    return gauges, kept & np.isfinite(_load(rig, gauges))


def _load(rig: TorqueKeys, gauges: dict[str, Gauge]) -> Floats:
    """The torque as the load's channels give it. Both loads of a couple turn the beam one way."""
    first, *second = (gauges[name].value for name in rig.channels)
    for other in second:
        first = first + (-other if np.nansum(first * other) < 0 else other)
    return first * rig.factor


def _zeroed(values: Floats, torque: Floats, loading: Mask) -> Floats:
    """Values less the first; a missed first reading is found from the next ones' straight line."""
    if np.isfinite(values[0]):
        return values - values[0]
    rows = np.flatnonzero(np.isfinite(values) & loading)
    rows = rows[: max(3, len(rows) // 3)]
    rate = slope(torque[rows], values[rows])
    if rate is None:
        return np.full_like(values, np.nan)
    return values - (values[rows].mean() - rate * (torque[rows].mean() - torque[0]))


def _growing(values: Floats, torque: Floats, loading: Mask) -> Floats:
    return -values + 0.0 if (slope(torque[loading], values[loading]) or 0) < 0 else values


def reduce_readings(sheet: Sheet, readings: Readings) -> Curves:
    """Torque, twist and slip from a test's readings, as its sheet describes them."""
    rig = sheet.require_rig()
    gauges, kept = _gauges(sheet, readings, rig)
    if not kept.any():
        raise InputError(readings.file, f'"{rig.channel}"', msg("there is no reading of the load"))
    rows = np.flatnonzero(kept)
    gauges = {name: Gauge(g.reading[rows], g.value[rows]) for name, g in gauges.items()}
    stages = [readings.stages[row] for row in rows]
    notes = [readings.notes[row] if readings.notes else "" for row in rows]
    load = _load(rig, gauges)
    sense = 1.0 if load[np.argmax(np.abs(load - load[0]))] >= load[0] else -1.0
    peak = float((sense * load).max() + rig.standing)
    if sheet.readings and sheet.readings.reduce == "stages":
        parts = holds(load)
        if len(parts) < 3:
            cause = msg("the load in {} is held still only {} times", readings.file, len(parts))
            raise InputError(sheet.file, "readings.reduce", msg("{}; remove this key", cause))
        gauges = {name: _held(gauge, parts) for name, gauge in gauges.items()}
        stages, notes = [stages[part.start] for part in parts], [""] * len(parts)
        load = _load(rig, gauges)
    torque = sense * load + rig.standing
    loading = first_loading(torque)
    service = loading & (torque <= service_top(sheet, peak)[0])
    moved = {name: _zeroed(gauge.value, torque, loading) for name, gauge in gauges.items()}
    twist = {
        base.name: _growing(base_twist(base, moved.__getitem__), torque, loading)
        for base in sheet.twist
    }
    slip = {s.channel: _growing(moved[s.channel], torque, loading) for s in sheet.slip}
    gauges = {name: replace(gauge, value=moved[name]) for name, gauge in gauges.items()}
    curves = Curves(stages, torque, loading, service, twist, slip, gauges, notes, peak)
    return curves if rig.has_service_limit else _kept_straight(sheet, curves)


def _kept_straight(sheet: Sheet, curves: Curves) -> Curves:
    """The curves, with the service range ended at the last straight point."""
    curve = envelope(sheet, curves)
    if (last := last_straight(curve)) is None:
        return curves
    straight = np.arange(len(curves.torque)) <= curve.rows[last]
    return replace(curves, service=curves.service & straight)


def _held(gauge: Gauge, parts: list[slice]) -> Gauge:
    def means(values: Floats) -> Floats:
        known = [values[part][np.isfinite(values[part])] for part in parts]
        return np.array([part.mean() if part.size else np.nan for part in known])

    return Gauge(means(gauge.reading), means(gauge.value))
