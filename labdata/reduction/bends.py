"""Where a curve stops being straight, and where it turns sharply, as at cracking."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from labdata.reduction.envelope import Envelope
from model.types import Floats

#: A curve has bent if it ends this share of its twist, and this many deviations, off its line.
BEND, DEVIATIONS = 0.05, 5
#: A point is still straight if it changes the slope by less than this share, beyond noise.
TILT = 0.005
#: Beyond a knee, each unit of torque twists the beam at least this many times as far.
SOFTER = 1.75
#: No knee lies below this share of the range of torque: there, the rig is still settling.
LOWEST_KNEE = 0.12


@dataclass(frozen=True)
class Lines:
    """The least-squares line of twist on torque up to each point. NaN where there is none."""

    compliance: Floats
    intercept: Floats
    #: The standard deviation about each line, and the sum of squares of its torques.
    scatter: Floats
    spread: Floats

    @classmethod
    def of(cls, curve: Envelope, skip_toe: bool = False) -> Self:
        last = np.arange(len(curve))
        first = (last + 3) // 8 * skip_toe
        x, y = curve.torque - curve.torque[0], curve.twist
        sums = np.cumsum(np.pad([x, y, x * x, x * y, y * y], ((0, 0), (1, 0))), axis=1)
        count = last - first + 1
        sx, sy, sxx, sxy, syy = sums[:, last + 1] - sums[:, first]
        spread = sxx - sx**2 / count
        spread = np.where(spread > 1e-12 * sxx, spread, np.nan)
        compliance = (sxy - sx * sy / count) / spread
        left = np.maximum(syy - sy**2 / count - compliance**2 * spread, 0)
        scatter = np.maximum(np.sqrt(left / np.maximum(count - 2, 1)), curve.rounding / 6)
        intercept = (sy - compliance * sx) / count - compliance * curve.torque[0]
        return cls(compliance, intercept, scatter, spread)

    def twist(self, point: int | np.ndarray, torque: float | Floats) -> Floats:
        """The twist at a torque, by the line up to a point."""
        return np.asarray(self.intercept[point] + self.compliance[point] * torque)


def _ends_off(curve: Envelope, lines: Lines, point: np.ndarray, noise: Floats) -> np.ndarray:
    """Whether the curve ends clearly beyond the line up to each of these points."""
    line = lines.twist(point, curve.torque.max())
    reach = curve.torque.max() - (curve.torque[0] + curve.torque[point]) / 2
    error = noise * np.sqrt(1 + reach**2 / lines.spread[point])
    least = np.maximum(BEND * np.abs(line), DEVIATIONS * np.maximum(error, curve.noise))
    return np.asarray(curve.twist[-1] - line > least)


def knee(curve: Envelope) -> int | None:
    """The first point from which the curve stays much softer than before; None if it never does.

    Every later point must bear it out, so neither noise nor one wild reading makes a knee.
    """
    if len(curve) < 4:
        return None
    lines, torque = Lines.of(curve, skip_toe=True), curve.torque
    points = np.arange(1, min(int(torque.argmax()) + 1, len(curve) - 1))
    compliance, scatter = lines.compliance[points], lines.scatter[points]
    error = scatter / np.sqrt(lines.spread[points])
    # The line of two or three points says little of its own error, so it needs a sharper turn.
    softer = SOFTER * (compliance + error) * (1 + 0.5 / points**3)
    gain = curve.twist - lines.twist(points, torque[points])[:, None]
    beyond = gain >= softer[:, None] * (torque - torque[points, None])
    found = (
        (beyond | (np.arange(len(curve)) <= points[:, None])).all(axis=1)
        & (compliance > 3 * error)
        & (torque[points] - torque[0] >= LOWEST_KNEE * (torque.max() - torque[0]))
        & _ends_off(curve, lines, points, scatter)
    )
    if not found.any():
        return None
    # A short line may be too stiff by chance, so the knee moves on while the next point is on it.
    noise, at = _noise(torque[: points[-1] + 2], curve.twist[: points[-1] + 2]), int(found.argmax())
    while at + 1 < len(points) and found[at + 1]:
        point = points[at]
        reach = torque[point + 1] - (torque[0] + torque[point]) / 2
        wider = np.sqrt(1 + 1 / (point + 1) + reach**2 / lines.spread[point])
        off = curve.twist[point + 1] - lines.twist(point, torque[point + 1])
        if off > 2 * wider * min(noise, 2 * scatter[at]):
            break
        at += 1
    return int(points[at])


def _noise(torque: Floats, twist: Floats) -> float:
    """The standard deviation of the twist, from how far each point is from its neighbours' line."""
    span = torque[2:] - torque[:-2]
    share = ((torque[1:-1] - torque[:-2]) / np.where(span > 0, span, np.inf)).clip(0, 1)
    off = twist[1:-1] - (1 - share) * twist[:-2] - share * twist[2:]
    return float(1.4826 * np.median(np.abs(off) / np.sqrt(1 + share**2 + (1 - share) ** 2)))


def _noise_about_arc(curve: Envelope, last: int) -> float:
    """The twist's standard deviation about a cubic, which does not take a slow bend for noise."""
    torque, twist = curve.torque[: last + 1], curve.twist[: last + 1]
    if len(np.unique(torque)) < 8:
        return np.inf
    left = twist - np.polynomial.Polynomial.fit(torque, twist, 3)(torque)
    return max(float(left.std(ddof=4)), curve.rounding / 6)


def last_straight(curve: Envelope) -> int | None:
    """The last point of a curve's straight part; None if it does not clearly bend.

    It is the last point whose line is as stiff as that of every shorter part, within the noise.
    """
    if len(curve) < 4:
        return None
    lines, torque, turn = Lines.of(curve), curve.torque, knee(curve)
    if turn == 1:  # nothing shows that the first step was straight
        return 0
    last = top = int(torque.argmax()) if turn is None else turn
    if turn is not None:  # the step before a knee may hold its beginning
        line = lines.twist(turn - 1, torque[turn])
        last -= bool(curve.twist[turn] - line > 0.02 * abs(line) + curve.rounding)
    points = np.arange(3, last + 1)
    points = points[torque[points] - torque[0] >= 0.3 * (torque[top] - torque[0])]
    points = points[np.isfinite(lines.compliance[points])]
    if len(points) < 2:
        return None if turn is None else last
    noise = np.maximum(lines.scatter[points], _noise(torque[: top + 1], curve.twist[: top + 1]))
    compliance, inverse = lines.compliance[points], 1 / lines.spread[points]
    unsteady = np.minimum(noise, _noise_about_arc(curve, top))
    # In row i and column j: whether the line up to j is softer than the shorter one up to i.
    error = unsteady[:, None] * np.sqrt(np.maximum(inverse[:, None] - inverse, 0))
    softer = compliance - compliance[:, None] > TILT * np.abs(compliance[:, None]) + 3 * error
    chosen = np.flatnonzero(~np.triu(softer, 1).any(axis=0))[-1:]
    if turn is None and not (
        points[chosen] < top and _ends_off(curve, lines, points[chosen], noise[chosen])
    ):
        return None
    return int(points[chosen[0]])
