"""Intervals by profile likelihood."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from fitting.mixed_model.likelihood import MixedModel
from fitting.mixed_model.optimise import refit
from model.types import Flags, Floats

#: The profile is first drawn at these multiples of the standard error, and across the range.
_MULTIPLES = np.array([0.5, 1.0, 1.5, 2.0, 2.6, 3.4, 5.0])
_ACROSS = 7


def student(freedom: float) -> float:
    """The two-sided 95 % point of Student's t."""
    return float(stdtrit(freedom, 0.975))


def cutoff(freedom: int) -> float:
    """The rise of deviance that bounds a 95 % interval when the scatter is itself estimated.

    In a linear model with one variance this gives Student's interval exactly; it tends to 3.84.
    """
    return float(freedom * np.log1p(student(freedom) ** 2 / freedom)) if freedom > 0 else np.inf


@dataclass(frozen=True)
class Trace:
    """One parameter's profile and the ends of its interval."""

    values: Floats
    rise: Floats
    low: float
    high: float


def _grid(model: MixedModel, best: Floats, p: int, error: float) -> Floats:
    low, high, centre = model.low[p], model.high[p], best[p]
    offsets = error * np.concatenate([-_MULTIPLES, [0], _MULTIPLES])
    if p < model.means:
        points = [centre + offsets, np.linspace(low, high, _ACROSS)]
    else:  # a variance: its likelihood is far more even in the logarithm, and in the root
        near = (
            centre * np.exp(np.clip(offsets / centre, -5, 5))
            if centre > error
            else centre + offsets
        )
        points = [near, high * np.linspace(0, 1, _ACROSS) ** 4]
    return np.unique(np.clip(np.concatenate(points), low, high))


def _held(
    model: MixedModel, starts: Floats, which: np.ndarray, at: Floats
) -> tuple[Floats, Floats]:
    held = which[:, None] == np.arange(starts.shape[1])
    return refit(model, np.where(held, at[:, None], starts), held=held)


def covariance(model: MixedModel, best: Floats, kept: Flags | bool = True) -> Floats:
    """The parameters' covariance from the expected curvature, no wider than their ranges allow."""
    curvature = model.evaluate(best[None], kept * np.ones((1, len(model.observed))))[2][0]
    information = curvature / 2 + np.diag(1 / (model.high - model.low) ** 2)
    scale = np.outer(*[np.sqrt(np.diag(information))] * 2)
    return np.linalg.pinv(information / scale, hermitian=True) / scale


def profile(
    model: MixedModel, best: Floats, deviance: float, cutoffs: Mapping[int, float]
) -> tuple[Floats, float, dict[int, Trace]]:
    """The profiles of the parameters that have a cutoff.

    A profile may come upon a better optimum than the one given, so the best parameters and their
    deviance are returned too. An interval spans every value below the cutoff.
    """
    if not cutoffs:
        return best, deviance, {}
    for attempts_left in (2, 1, 0):
        errors = np.sqrt(np.diag(covariance(model, best)))
        grids = {p: _grid(model, best, p, errors[p]) for p in cutoffs}
        which = np.concatenate([np.full(len(grid), p) for p, grid in grids.items()])
        at = np.concatenate(list(grids.values()))
        thetas, deviances = _held(model, np.tile(best, (len(at), 1)), which, at)
        if deviances.min() > deviance - 0.01 or not attempts_left:
            break
        better, lower = refit(model, thetas[[deviances.argmin()]])
        best, deviance = better[0], float(lower[0])
    rise = (deviances - deviance).clip(0)

    ends, brackets = {}, []
    for p, limit in cutoffs.items():
        rows = np.flatnonzero(which == p)
        inside = rows[(rise[rows] <= limit) | (at[rows] == best[p])]
        for side, row in ((-1, inside[0]), (1, inside[-1])):
            ends[p, side] = float(at[row])
            if row + side in rows:
                brackets.append((p, side, row, row + side))
    if brackets:
        ps, sides, inner, outer = np.array(brackets).T
        target = np.sqrt([cutoffs[p] for p in ps])
        gaps = np.sqrt(rise[[inner, outer]]) - target
        found = _crossings(model, deviance, ps, thetas[inner], at[[inner, outer]], gaps, target)
        ends |= {(int(p), int(side)): float(x) for p, side, x in zip(ps, sides, found, strict=True)}
    traces = {p: Trace(at[which == p], rise[which == p], ends[p, -1], ends[p, 1]) for p in cutoffs}
    return best, deviance, traces


def _crossings(
    model: MixedModel,
    deviance: float,
    which: np.ndarray,
    starts: Floats,
    x: Floats,
    gap: Floats,
    target: Floats,
) -> Floats:
    """Where each profile meets its cutoff, by false position (Illinois) on the deviance's root."""
    columns, last = np.arange(len(which)), np.full(len(which), -1)
    for _ in range(25):
        guess = x[0] - gap[0] * (x[1] - x[0]) / (gap[1] - gap[0])
        starts, found = _held(model, starts, which, guess)
        missed = np.sqrt((found - deviance).clip(0)) - target
        if np.abs(missed).max() < 1e-3:
            break
        side = (missed > 0).astype(int)
        gap[1 - side, columns] /= np.where(side == last, 2, 1)
        x[side, columns], gap[side, columns], last = guess, missed, side
    return guess
