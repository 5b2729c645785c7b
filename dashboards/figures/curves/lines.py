"""What was measured on a test, as lines in the inside units."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from labdata.records import Record
from labdata.reduction import group_means, group_starts, landmarks
from labdata.sheet import TwistKeys
from model.types import Floats

#: A logged record is drawn at no more points than this.
MOST_POINTS = 300


@dataclass(frozen=True)
class Line:
    """Torque against twist per length, with whatever else was read at the same points."""

    torque: Floats
    twist: Floats
    stages: Sequence[str] = ()
    channels: dict[str, Floats] = field(default_factory=dict)


def counting(bases: Sequence[TwistKeys]) -> list[TwistKeys]:
    """The bases that make up a test's mean: those not excluded, unless all are."""
    return [base for base in bases if not base.exclude] or list(bases)


def measured(record: Record, bases: Sequence[TwistKeys], part: str = "all") -> Line:
    """The twist of some bases over their whole length, in one part of the record.

    Of a test with results alone, it is the points that were observed.
    """
    curves = record.curves
    if curves is None:
        points = landmark_points(record).values()
        return Line(np.array([p.torque[0] for p in points]), np.array([p.twist[0] for p in points]))
    chosen = {"first loading": curves.loading, "service": curves.service}.get(part)
    rows = np.arange(len(curves.torque)) if chosen is None else np.flatnonzero(chosen)
    if not rows.size:
        return Line(np.empty(0), np.empty(0))
    starts = group_starts(len(rows), MOST_POINTS)
    # The peak is a point of its own, since a mean with its neighbours would lower it.
    peak = int(np.argmax(curves.torque[rows]))
    starts = np.union1d(starts, [peak, min(peak + 1, len(rows) - 1)])
    twist = np.nan * curves.torque
    if bases:
        twist = np.sum([curves.twist[b.name] for b in bases], axis=0) / sum(b.length for b in bases)
    channels = {name: gauge.value for name, gauge in curves.gauges.items()} | curves.slip
    return Line(
        group_means(curves.torque[rows], starts),
        group_means(twist[rows], starts),
        [curves.stages[row] for row in rows[starts]],
        {name: group_means(values[rows], starts) for name, values in channels.items()},
    )


def landmark_points(record: Record) -> dict[str, Line]:
    """The points of "cracking" and of the "peak", where known. A twist that is not known is NaN."""
    found = landmarks(record)
    points = {
        "cracking": (found.cracking_torque, found.cracking_twist),
        "peak": (found.peak_torque, found.peak_twist),
    }
    return {
        kind: Line(np.array([torque]), np.array([twist], dtype=float))
        for kind, (torque, twist) in points.items()
        if torque
    }


def level(torque: float | None, *beside: Line) -> Line | None:
    """One torque, from no twist to the greatest twist of some lines."""
    twists = np.concatenate([[0.0], *(line.twist for line in beside)])
    reach = np.nanmax(twists)
    return Line(np.full(2, torque), np.array([0, reach])) if torque and reach else None
