"""Gauge bases whose stiffness cannot mean what it seems to."""

import numpy as np

from labdata.checks.finding import Finding, correction
from labdata.checks.series import Series
from labdata.records import Curves, distinct
from labdata.reduction import rounding
from labdata.sheet import TwistKeys
from model.messages import msg

#: Below this R², the slope of torque on twist is over a tenth less than the line's.
STRAIGHT = 0.9
#: A first point is off the others' line by this many deviations, and tilts it by this share.
DEVIATIONS, TILT = 8, 0.03


def check_line(series: Series) -> list[Finding]:
    """A base whose service range is far from a line, whatever the cause."""
    curves, findings = series.curves, []
    for base in (base for base in series.sheet.twist if not base.exclude):
        twist = curves.twist[base.name]
        rows = np.flatnonzero(curves.service & np.isfinite(twist))
        if len(rows) < 4 or not np.ptp(twist[rows]) or not np.ptp(curves.torque[rows]):
            continue
        if (fit := np.corrcoef(curves.torque[rows], twist[rows])[0, 1] ** 2) < STRAIGHT:
            left = twist[rows] - np.polyval(
                np.polyfit(curves.torque[rows], twist[rows], 1), curves.torque[rows]
            )
            if np.abs(left).max() < rounding(curves, base):
                continue
            stage = distinct(curves.stages)[rows[np.abs(left).argmax()]]
            problem = msg(
                "base {} is far from a straight line in the service range (R² {:.2f}), most "
                "of all here. ",
                base.name,
                fit,
            )
            problem += msg("Lower torque.service_limit if the beam has cracked further.")
            fix = "" if series.logged else correction(stage=stage, exclude=True)
            findings.append(
                Finding(
                    series.sheet.id,
                    "scatter",
                    None,
                    stage,
                    problem + msg(" Is this stage misread?") * bool(fix),
                    fix,
                )
            )
    return findings


def _first_point_tilt(base: TwistKeys, curves: Curves) -> float:
    """The share by which the first point changes a base's slope, if it is clearly off the line."""
    twist = curves.twist[base.name]
    rows = np.flatnonzero(curves.service & np.isfinite(twist))
    if len(rows) < 6 or rows[0] or not np.ptp(curves.torque[rows[1:]]):
        return 0.0
    torque, twist = curves.torque[rows], twist[rows]
    line = np.polyfit(torque[1:], twist[1:], 1)
    off = twist - np.polyval(line, torque)
    least = max(DEVIATIONS * off[1:].std(ddof=2), rounding(curves, base))
    if abs(off[0]) <= least or not line[0]:
        return 0.0
    return float(np.polyfit(torque, twist, 1)[0] / line[0] - 1)


def check_seating(series: Series) -> list[Finding]:
    """A first step that is out of line with a straight rest, as when a rig takes up its slack."""
    bases = [base for base in series.sheet.twist if not (base.exclude or series.logged)]
    tilts = {base.name: _first_point_tilt(base, series.curves) for base in bases}
    name = max(tilts, key=lambda name: abs(tilts[name]), default=None)
    if name is None or abs(tilts[name]) < TILT:
        return []
    problem = msg(
        "lies off the line of the later stages, and changes the slope of base {} by {:+.0f} "
        "%. Did the rig settle in the first step?",
        name,
        100 * tilts[name],
    )
    fix = correction(stage=series.stages[0], exclude=True)
    return [Finding(series.sheet.id, "seating", None, series.stages[0], problem, fix)]
