"""What the residuals say: trends that theory misses, and where a curve stops being straight."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fitting.comparison.curves import AgainstTheory
from fitting.mixed_model import student
from labdata.reduction import rounding, slope

#: A curve has left its straight line once its twist stays this far from it.
BEND = 0.05
#: A specimen stands apart beyond this factor, and this many deviations of the others.
APART, DEVIATIONS = 1.3, 4


@dataclass(frozen=True)
class Trend:
    """The change of ln(measured / predicted) across the range tested, with its 95 % interval."""

    against: str
    change: float
    low: float
    high: float
    specimens: int

    @property
    def clear(self) -> bool:
        return self.low > 0 or self.high < 0


def residual(test: AgainstTheory) -> float | None:
    """ln(measured / calibrated) of a specimen's twist over its service range."""
    measured, predicted = test.pairs("after", service=True)
    return float(np.log(measured.sum() / predicted.sum())) if measured.sum() > 0 else None


def apart(tests: Sequence[AgainstTheory]) -> dict[str, float]:
    """The specimens whose measured over calibrated twist is far from the others', and how far."""
    concrete = [test for test in tests if test.record.sheet.concrete]
    found = {t.record.id: y for t in concrete if (y := residual(t)) is not None}
    if len(found) < 5:
        return {}
    off = np.array(list(found.values())) - np.median(list(found.values()))
    limit = max(np.log(APART), DEVIATIONS * 1.4826 * np.median(np.abs(off)))
    return {test: float(np.exp(y)) for test, y in zip(found, off, strict=True) if abs(y) > limit}


def traits(test: AgainstTheory) -> dict[str, float]:
    """A cracked beam's mean bar diameter, in mm, and its crack's share of the height."""
    beam = test.record.sheet.beam()
    if beam.cracks is None:
        return {}
    found = {"crack height": float(np.mean(beam.cracks.heights)) / beam.section.height}
    dowels = [bar.diameter for bar in beam.bars if bar.z < max(beam.cracks.heights)]
    return found | ({"bar diameter": float(np.mean(dowels))} if dowels else {})


def _between(against: str, points: list[tuple[float, float]]) -> Trend | None:
    if len(points) < 3 or np.ptp([x for x, _ in points]) < 1e-9:
        return None
    x, y = np.array(points).T
    x = (x - x.mean()) / np.ptp(x)
    change = float(x @ y / (x @ x))
    left = y - y.mean() - change * x
    reach = student(len(x) - 2) * float(np.sqrt(left @ left / (len(x) - 2) / (x @ x)))
    return Trend(against, change, change - reach, change + reach, len(x))


def _with_load(tests: Sequence[AgainstTheory]) -> Trend | None:
    """From each specimen's change of tangent compliance, which a wrong zero leaves alone."""
    changes = []
    for test in tests:
        curves = [curve for curve in test.bases if not curve.base.exclude]
        rows = np.flatnonzero(test.service)
        if curves and len(rows) > 3:
            halves = rows[: len(rows) // 2 + 1], rows[len(rows) // 2 :]
            measured, after = (
                np.sum([getattr(c, name) for c in curves], axis=0) for name in ("measured", "after")
            )
            early, late = (slope(after[half], measured[half]) or 0.0 for half in halves)
            if early > 0 and late > 0:
                changes.append(2 * np.log(late / early))  # the halves lie half the range apart
    if len(changes) < 2:
        return None
    change = float(np.mean(changes))
    reach = student(len(changes) - 1) * float(np.std(changes, ddof=1) / np.sqrt(len(changes)))
    return Trend("load", change, change - reach, change + reach, len(changes))


def trends(tests: Sequence[AgainstTheory]) -> list[Trend]:
    """Trends of the cracked beams' residuals with bar diameter, crack height and load."""
    cracked = [
        (t, traits(t), y) for t in tests if t.record.sheet.cracks and (y := residual(t)) is not None
    ]
    found = [
        _between(name, [(own[name], y) for _, own, y in cracked if name in own])
        for name in ("bar diameter", "crack height")
    ]
    return [trend for trend in [*found, _with_load([test for test, _, _ in cracked])] if trend]


def linear_limit(test: AgainstTheory) -> int | None:
    """The first point from which the twist stays off the line of the first half; None if none."""
    curves = [curve.measured for curve in test.bases if not curve.base.exclude]
    twist = np.sum(curves, axis=0) if curves else np.nan * test.torque
    rows = np.flatnonzero(np.isfinite(twist))
    early = rows[: max(4, (len(rows) + 1) // 2)]
    if len(rows) <= len(early) or np.ptp(test.torque[early]) == 0:
        return None
    line = np.polyval(np.polyfit(test.torque[early], twist[early], 1), test.torque)
    noise = float(np.std((twist - line)[early], ddof=2))
    if gauged := test.record.curves:  # a few rounded readings may lie on a line by chance
        noise = max(noise, max(rounding(gauged, curve.base) for curve in test.bases) / 3)
    off = np.abs(twist - line)[rows] > np.maximum(BEND * np.abs(line[rows]), 4 * noise)
    return int(rows[np.flatnonzero(~off)[-1] + 1]) if off[-1] and not off.all() else None


def straight_share(test: AgainstTheory) -> float | None:
    """If a curve bends within its service range, the share of the peak up to which it does not."""
    limit, curves = linear_limit(test), test.record.curves
    if not limit or curves is None or not test.service[limit:].any():
        return None
    return float(test.torque[limit - 1] / curves.peak)
