"""Refits with specimens drawn again or left out."""

import numpy as np

from fitting.mixed_model import refit, student
from fitting.twist.model import TwistModel
from labdata.progress import Progress
from model.messages import msg
from model.types import Floats

#: Beyond this many specimens, leaving each out in turn would make a fit's time quadratic.
MOST_FOLDS = 40
_BLOCK = 250


def _strata(model: TwistModel) -> list[list[int]]:
    groups = {int(row): n for n, (rows, _) in enumerate(model.mixed.mean.groups) for row in rows}  # type: ignore[attr-defined]
    slipping = [bool(specimen.count("slip")) for specimen in model.specimens if specimen.cracked]
    apart = min(slipping.count(True), slipping.count(False)) > 1
    strata: dict[object, list[int]] = {}
    for row, specimen in enumerate(model.specimens):
        kind = (specimen.cracked, apart and bool(specimen.count("slip")), groups[row])
        strata.setdefault(kind, []).append(row)
    return list(strata.values())


def resamples(model: TwistModel, count: int, seed: int) -> Floats:
    """The specimens' weights in each resample; controls and cracked beams are drawn apart.

    Drawing n - 1 of n and scaling up (Rao and Wu) keeps the variance right for a few beams.
    """
    random = np.random.default_rng(seed)
    weights = np.ones((count, len(model.specimens)))
    for rows in _strata(model):
        if (n := len(rows)) > 1:
            weights[:, rows] = random.multinomial(n - 1, np.full(n, 1 / n), count) * n / (n - 1)
    return weights


def _freedom(model: TwistModel, weights: Floats, values: Floats) -> float:
    """Welch's degrees of freedom, from how much of the resamples' variance each stratum causes."""
    pull = (weights - weights.mean(axis=0)).T @ (values - values.mean())
    strata = _strata(model)
    shares = np.array([pull[rows] @ pull[rows] for rows in strata]) + 1e-100
    freedoms = np.array([len(rows) - 1 for rows in strata])
    return min(model.freedom, shares.sum() ** 2 / (shares**2 / freedoms).sum())


def resampled_intervals(
    model: TwistModel, best: Floats, weights: Floats, thetas: Floats
) -> dict[str, tuple[float, float]]:
    """Student's t times the resamples' deviation, leaning to the side that their percentiles do.

    Percentiles alone are far too narrow for a few beams: no resample goes beyond the extreme one.
    """
    if model.freedom < 1 or min(map(len, _strata(model))) < 2:
        return {}
    intervals = {}
    for p, parameter in enumerate(model.parameters):
        values = thetas[:, p]
        width = 2 * student(_freedom(model, weights, values)) * values.std()
        reach = np.abs(np.quantile(values, [0.025, 0.975]) - best[p]) + 1e-100
        ends = best[p] + np.array([-1, 1]) * width * reach / reach.sum()
        low, high = np.exp(np.clip(ends, model.mixed.low[p], model.mixed.high[p])).tolist()
        intervals[parameter.key] = (low, high)
    return intervals


def bootstrap(
    model: TwistModel, best: Floats, count: int, seed: int, progress: Progress
) -> dict[str, tuple[float, float]]:
    """95 % intervals from refits to resampled specimens, as a check on the profile's."""
    weights, thetas = resamples(model, count, seed), []
    for done in range(0, count, _BLOCK):
        progress(msg("Resampling"), done, count)
        block = weights[done : done + _BLOCK]
        thetas.append(refit(model.mixed, np.tile(best, (len(block), 1)), block)[0])
    return resampled_intervals(model, best, weights, np.concatenate(thetas))


def influence(model: TwistModel, best: Floats) -> dict[str, dict[str, float]]:
    """The coefficients without each specimen; in a large campaign, without the worst fitted."""
    if len(model.specimens) < 3 or not model.parameters:
        return {}
    mean, covariance = (moment[0] for moment in model.mixed.moments(best[None]))
    residual = model.mixed.observed - mean
    distance = (residual * np.linalg.solve(covariance, residual[..., None])[..., 0]).sum(axis=1)
    rows = np.sort(np.argsort(-distance)[:MOST_FOLDS])
    weights = 1.0 - (rows[:, None] == np.arange(len(model.specimens)))
    thetas = refit(model.mixed, np.tile(best, (len(rows), 1)), weights)[0]
    return {
        model.specimens[row].id: {
            p.key: float(np.exp(v)) for p, v in zip(model.parameters, theta, strict=False)
        }
        for row, theta in zip(rows, thetas, strict=True)
    }


def held_out_means(model: TwistModel, best: Floats) -> Floats:
    """Each specimen's observations as predicted by a fit to the others."""
    rows = np.arange(len(model.specimens))
    folds = rows % MOST_FOLDS
    weights = 1.0 - (np.unique(folds)[:, None] == folds)
    thetas = refit(model.mixed, np.tile(best, (len(weights), 1)), weights)[0]
    return model.mixed.moments(thetas)[0][folds, rows]
