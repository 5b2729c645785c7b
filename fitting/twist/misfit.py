"""Whether the data ask for more than a method can give with any value of its coefficients.

A part of the twist is given a free multiplier, which a sound method should not need. The best value
need not lie at a bound for this: the modulus factor and the scatters can hide a misfit.
"""

from dataclasses import replace

import numpy as np

from fitting.mixed_model import cutoff, refit
from fitting.settings import RANGES
from fitting.twist.model import TwistModel
from model.types import Floats

#: Away from a bound, a misfit must gain this many cutoffs of deviance, since it is sought in every
#: fit, and change the part by this factor, since very exact readings make any trifle significant.
STRICTER, NOTABLE = 2.5, 1.2
UNCRACKED, CRACKS = 0, 1


def _multiplied(
    model: TwistModel, best: Floats, part: int, governed: np.ndarray, hold: int | None
) -> tuple[float, float]:
    """The least deviance with a free multiplier, and the factor by which the part then changes."""
    mixed = model.mixed

    def mean(theta: Floats) -> tuple[Floats, Floats]:
        parts, slopes = mixed.mean(theta[:, 1:])
        extra = np.zeros_like(parts)
        extra[part] = parts[part] * governed
        times = 1 + (theta[:, 0, None, None] - 1) * governed
        parts[part] *= times
        slopes[part] *= times[:, None]
        return parts, np.concatenate([extra[:, :, None], slopes], axis=2)

    def size(theta: Floats) -> float:
        return float(mean(theta[None, : mixed.means + 1])[0][part, 0][governed].mean())

    before = size(np.r_[1.0, best])
    reach = max(100.0, 10 * float(np.abs(mixed.observed).max() / abs(before)))
    wider = replace(mixed, mean=mean, low=np.r_[-reach, mixed.low], high=np.r_[reach, mixed.high])
    starts = np.array([np.r_[times, best] for times in (1.0, 3.0, 0.3, -1.0, -30.0)])
    held = np.zeros(starts.shape, dtype=bool)
    if hold is not None:
        held[:, hold + 1] = True
    thetas, deviances = refit(wider, starts, held=held)
    return float(deviances.min()), size(thetas[deviances.argmin()]) / before


def misfit(model: TwistModel, best: Floats, deviance: float, p: int | None) -> str | None:
    """The key of what to say of parameter `p`; with None, of cracks with fixed coefficients."""
    mixed = model.mixed
    parts, slopes = mixed.mean(model.start[None, : mixed.means])
    part = UNCRACKED if p is not None and model.parameters[p].name == "modulus_factor" else CRACKS
    governed = np.abs(parts[part, 0] if p is None else slopes[part, 0, p]) > 0
    at_bound = p is not None and not mixed.low[p] + 1e-6 < best[p] < mixed.high[p] - 1e-6
    if model.freedom < 1 or not governed.any() or (part == UNCRACKED and not at_bound):
        return None
    limit = cutoff(model.freedom if p is None else model.freedom_of(model.parameters[p]))
    least, change = _multiplied(model, best, part, governed, p if at_bound else None)
    if not at_bound and (deviance - least <= STRICTER * limit or 1 / NOTABLE < change < NOTABLE):
        return None
    if deviance - least <= limit:
        return None
    if p is not None and at_bound:
        users_bound = not np.isclose(
            np.exp(best[p]), RANGES[model.parameters[p].name], rtol=1e-5
        ).any()
        if part == UNCRACKED or users_bound:
            return "beyond"
    return "softer" if change > 1 else "stiffer"
