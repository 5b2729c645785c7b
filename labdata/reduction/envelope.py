"""A test's curve as a paper draws it: torque against twist per length, without the cycles."""

from dataclasses import dataclass

import numpy as np

from labdata.records import Curves, mean_twist
from labdata.reduction.branches import MOST_STAGES, group_means, noise
from labdata.sheet import Sheet, TwistKeys
from model.types import Floats

#: A logged record is averaged to at most this many points, evenly along its curve.
POINTS = 200


@dataclass(frozen=True)
class Envelope:
    """The first loading, and each later point at which the twist is greater than ever before."""

    torque: Floats
    twist: Floats
    #: The last row of the record in each point.
    rows: np.ndarray
    #: How far from its line the twist may lie only because the gauges are rounded.
    rounding: float
    #: The standard deviation of a logger's single readings of the twist; 0 for load stages.
    noise: float = 0.0

    def __len__(self) -> int:
        return len(self.rows)


def rounding(curves: Curves, base: TwistKeys) -> float:
    """How far from its line a base's twist may lie, in rad, only because its gauges are rounded."""
    gauges = curves.gauges
    return sum(gauges[name].division / at.lever for _, at in base.stations for name in at.channels)


def _without_spikes(values: Floats) -> Floats:
    windows = np.lib.stride_tricks.sliding_window_view(np.pad(values, 3, mode="edge"), 7)
    return np.median(windows, axis=1)


def _even_starts(*columns: Floats) -> np.ndarray:
    """Where each group starts. Under a steady twist, a beam is uncracked for only a few rows."""
    along = np.zeros(len(columns[0]))
    for values in columns:
        reached = np.maximum.accumulate(values) - values[0]
        along += reached / (reached[-1] or 1.0) / len(columns)
    return np.unique((along * (POINTS - 1)).astype(np.int64), return_index=True)[1]


def envelope(sheet: Sheet, curves: Curves) -> Envelope:
    """The envelope of a test's mean twist. It is empty if no base counts."""
    twist = mean_twist(sheet, curves.twist)
    rows = np.flatnonzero(np.isfinite(twist))
    torque, twist = curves.torque[rows], twist[rows]
    if not rows.size:
        return Envelope(torque, twist, rows, 0.0)
    logged, scatter = len(rows) > MOST_STAGES, noise(twist)
    steady = _without_spikes(twist) if logged else twist
    kept = curves.loading[rows] | np.r_[True, steady[1:] > np.maximum.accumulate(steady)[:-1]]
    rows, torque, twist = rows[kept], torque[kept], twist[kept]
    if len(rows) > MOST_STAGES:
        starts = _even_starts(torque, steady[kept])
        torque, twist = group_means(torque, starts), group_means(twist, starts)
        rows = rows[np.r_[starts[1:] - 1, -1]]
    bases = [base for base in sheet.twist if not base.exclude]
    # Neighbouring bases share a station, whose rounding drops out of their sum.
    step = max(rounding(curves, base) for base in bases) / sum(base.length for base in bases)
    return Envelope(torque, twist, rows, step, scatter)
