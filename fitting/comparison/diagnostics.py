"""What the residuals say: trends that theory misses, and where a curve stops being straight."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fitting.comparison.curves import SMALLEST_STEP, AgainstTheory
from fitting.mixed_model import student
from labdata.reduction import rounding, slope

#: A curve has left its straight line once its twist stays this far from it.
BEND = 0.05
#: A specimen stands apart beyond this factor, and this many deviations of the others.
APART, DEVIATIONS = 1.3, 4
#: A smaller trend is lost among the points of a plot of residuals.
VISIBLE = 0.03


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

    @property
    def visible(self) -> bool:
        return abs(self.change) > VISIBLE

    @property
    def fractions(self) -> list[float]:
        """The change and its interval as fractions. That with load is one already."""
        ends = [self.change, self.low, self.high]
        return ends if self.against == "load" else np.expm1(ends).tolist()


def shear_modulus(test: AgainstTheory) -> float | None:
    """The G, in MPa, at which theory gives an uncracked specimen's measured twist."""
    bases = [c for c in test.bases if c.stiffness and c.stiffness_before and not c.base.exclude]
    if not bases or test.record.sheet.cracks:
        return None
    ratios = [(curve.stiffness_before or 0) / (curve.stiffness or 1) for curve in bases]
    softer = float(np.average(ratios, weights=[curve.base.length for curve in bases]))
    return test.record.sheet.beam().concrete.shear_modulus / softer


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
    """From a line through each specimen's residuals, as they are plotted, in its service range."""
    changes = []
    for test in tests:
        curves = [curve for curve in test.bases if not curve.base.exclude]
        rows = test.service & (test.torque - test.torque[0] > SMALLEST_STEP * np.ptp(test.torque))
        if curves and rows.sum() > 2:
            ratios = np.mean([c.measured[rows] / c.after[rows] for c in curves], axis=0)
            if (rate := slope(test.torque[rows], ratios)) is not None:
                changes.append(rate * np.ptp(test.torque[rows]))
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


def straight_limit(test: AgainstTheory) -> float | None:
    """If a curve bends within its service range, the torque up to which it does not."""
    limit = linear_limit(test)
    if not limit or not test.service[limit:].any():
        return None
    return float(test.torque[limit - 1])
