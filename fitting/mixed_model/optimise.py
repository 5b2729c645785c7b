"""Finding the most likely parameters: lmfit for the first fit, Fisher scoring for the rest."""

from typing import Any

import numpy as np

from fitting.mixed_model.likelihood import MixedModel
from model.lazy import LazyModule
from model.types import Floats

lmfit = LazyModule("lmfit")

TOLERANCE = 1e-7
MOST_ITERATIONS = 200
#: Sets of parameters are taken in chunks of about this many matrix entries, to stay in the cache.
_CHUNK = 60_000


def least_squares(model: MixedModel, start: Floats) -> Floats:
    """The mean's parameters by generalised least squares, with the scatter held at `start`."""
    if not model.means:
        return start
    whiten = np.linalg.inv(np.linalg.cholesky(model.moments(start[None])[1][0]))
    parameters = lmfit.Parameters()
    for p in range(model.means):
        parameters.add(f"p{p}", start[p], min=model.low[p], max=model.high[p])

    def values(given: Any) -> Floats:
        return np.array([given[f"p{p}"].value for p in range(model.means)])

    def residuals(given: Any) -> Floats:
        mean = model.mean(values(given)[None])[0].sum(axis=0)[0]
        whitened = np.einsum("sij,sj->si", whiten, model.observed - mean).ravel()
        return np.concatenate([whitened, np.zeros(model.means)])  # never fewer than parameters

    with np.errstate(all="ignore"):  # lmfit's standard errors, which are not used, may be NaN
        found = lmfit.minimize(residuals, parameters, method="leastsq", max_nfev=400)
    return np.concatenate([values(found.params), start[model.means :]])


def _step(
    model: MixedModel,
    theta: Floats,
    gradient: Floats,
    curvature: Floats,
    held: np.ndarray,
    damping: Floats,
) -> Floats:
    """A damped Newton step; a parameter that would cross a bound stops there."""
    count = theta.shape[1]
    scale = np.sqrt(np.einsum("bpp->bp", curvature).clip(1e-12))
    matrix = curvature / scale[:, None] / scale[..., None] + damping[:, None, None] * np.eye(count)
    # No parameter of the mean moves by more than a quarter of its range at once.
    reach = (model.high - model.low) * np.where(np.arange(count) < model.means, 0.25, 1)
    least, most = np.maximum(model.low - theta, -reach), np.minimum(model.high - theta, reach)
    stopped = held | ((least >= 0) & (gradient > 0)) | ((most <= 0) & (gradient < 0))
    step = np.zeros_like(theta)
    for _ in range(3):
        system = np.where(stopped[..., None], np.eye(count), matrix)
        target = np.where(stopped, step * scale, -gradient / scale)
        free = np.where(stopped, step, np.linalg.solve(system, target[..., None])[..., 0] / scale)
        step = np.clip(free, least, most)
        if (step == free).all():
            break
        stopped = stopped | (step != free)
    return step


def _score(
    model: MixedModel, theta: Floats, weights: Floats, held: np.ndarray
) -> tuple[Floats, Floats]:
    theta = np.clip(theta, model.low, model.high)
    deviance, gradient, curvature = model.evaluate(theta, weights)
    damping = np.full(len(theta), 1e-8)
    rows = np.arange(len(theta))
    for _ in range(MOST_ITERATIONS):
        step = _step(model, theta[rows], gradient[rows], curvature[rows], held[rows], damping[rows])
        promised = -(step * gradient[rows]).sum(axis=1)
        going = (np.abs(promised) > TOLERANCE) & (damping[rows] < 1e8)
        rows, step, promised = rows[going], step[going], promised[going]
        if not rows.size:
            break
        trial = np.clip(theta[rows] + step, model.low, model.high)
        found = model.evaluate(trial, weights[rows])
        gained = deviance[rows] - found[0]
        better = gained > 0
        moved = rows[better]
        theta[moved] = trial[better]
        deviance[moved], gradient[moved], curvature[moved] = (part[better] for part in found)
        good = better & (gained > 0.15 * promised)
        damping[rows] = np.where(good, damping[rows] / 5, damping[rows] * 4 + 0.02).clip(1e-10)
    return theta, deviance


def refit(
    model: MixedModel, starts: Floats, weights: Floats | None = None, held: np.ndarray | None = None
) -> tuple[Floats, Floats]:
    """The best parameters and their deviance from each start, with `held` ones left as they are."""
    weights = np.ones((len(starts), len(model.observed))) if weights is None else weights
    held = np.zeros(starts.shape, dtype=bool) if held is None else held
    size = max(4, _CHUNK // model.noise.size)
    chunks = [slice(at, at + size) for at in range(0, len(starts), size)]
    found = [_score(model, starts[rows], weights[rows], held[rows]) for rows in chunks]
    return np.concatenate([f[0] for f in found]), np.concatenate([f[1] for f in found])


def best_fit(model: MixedModel, start: Floats) -> tuple[Floats, float]:
    """The most likely parameters and their deviance."""
    thetas, deviances = refit(model, np.array([least_squares(model, start), start]))
    return thetas[deviances.argmin()], float(deviances.min())
