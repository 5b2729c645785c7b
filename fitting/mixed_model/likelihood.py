"""The restricted likelihood of a nonlinear mixed model, for many sets of parameters at once.

Specimens are independent. Each gives a few observations, whose mean is a sum of parts, and whose
covariance is known noise plus components of scatter that scale with those parts. Axes are named
b (set of parameters), s (specimen), i and j (observation), k (part), c (component) and p
(parameter). The parameters are those of the mean, then the components' variances.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from model.types import Floats

#: From parameters (b, p) to the parts (k, b, s, i) and their derivatives (k, b, p, s, i).
Mean = Callable[[Floats], tuple[Floats, Floats]]


@dataclass(frozen=True)
class MixedModel:
    observed: Floats  # (s, i); a specimen with fewer observations is padded with zeros
    noise: Floats  # (s, i, j), with ones on the diagonal of the padding
    mean: Mean
    loadings: Floats  # (c, k, s, i): how much of each part a component scatters
    sharing: Floats  # (c, s, i, j): how far two observations share a component's draw
    design: Floats  # (s, i, rank): the directions that fitting the mean takes from the residuals
    low: Floats
    high: Floats
    #: For a test that is only planned: what the residuals' outer product is expected to be.
    expected: Floats | None = None
    #: (c, s): the part of a component's variance that is known, and comes on top of the fitted one.
    known: Floats | None = None

    @property
    def means(self) -> int:
        """How many of the parameters belong to the mean."""
        return len(self.low) - len(self.loadings)

    def _variances(self, theta: Floats) -> Floats:
        """Each component's variance (c, b, s, 1, 1)."""
        fitted = theta[:, self.means :].T[:, :, None]
        return (fitted if self.known is None else fitted + self.known[:, None])[..., None, None]

    def _moments(self, theta: Floats) -> tuple[Floats, Floats, Floats, Floats, Floats]:
        parts, slopes = self.mean(theta[:, : self.means])
        scales = (self.loadings[:, :, None] * parts).sum(axis=1)  # (c, b, s, i)
        shapes = scales[..., None] * scales[..., None, :] * self.sharing[:, None]
        covariance = self.noise + (self._variances(theta) * shapes).sum(axis=0)
        return parts.sum(axis=0), covariance, slopes, scales, shapes

    def moments(self, theta: Floats) -> tuple[Floats, Floats]:
        """The observations' mean (b, s, i) and covariance (b, s, i, j)."""
        return self._moments(theta)[:2]

    def _value(
        self, mean: Floats, covariance: Floats, weights: Floats
    ) -> tuple[Floats, Floats, Floats, Floats, Floats]:
        inverse: Floats = np.asarray(np.linalg.inv(covariance), dtype=float)
        residual = self.observed - mean
        pull = np.einsum("bsij,bsj->bsi", inverse, residual)
        each = np.linalg.slogdet(covariance)[1] + (residual * pull).sum(axis=-1)
        if self.expected is not None:
            each = each + (inverse * self.expected).sum(axis=(-1, -2))
        weighed = inverse @ self.design
        normal = np.einsum(
            "bs,bsix,siy->bxy", weights, weighed, self.design, optimize=len(mean) > 50
        )
        normal = normal + 1e-9 * np.eye(self.design.shape[-1])
        return (
            (weights * each).sum(axis=1) + np.linalg.slogdet(normal)[1],
            inverse,
            pull,
            weighed,
            normal,
        )

    def deviance(self, theta: Floats, weights: Floats) -> Floats:
        """Minus twice the log restricted likelihood, each specimen counted by its weight (b, s)."""
        return self._value(*self.moments(theta), weights)[0]

    def full_deviance(self, theta: Floats) -> float:
        """The unrestricted deviance at one set of parameters, by which two models compare."""
        weights = np.ones((1, len(self.observed)))
        deviance, *_, normal = self._value(*self.moments(theta[None]), weights)
        return float(deviance[0] - np.linalg.slogdet(normal[0])[1])

    def evaluate(self, theta: Floats, weights: Floats) -> tuple[Floats, Floats, Floats]:
        """The deviance (b), its gradient (b, p) and its expected curvature (b, p, p)."""
        mean, covariance, slopes, scales, shapes = self._moments(theta)
        deviance, inverse, pull, weighed, normal = self._value(mean, covariance, weights)
        sets, means = len(theta), self.means

        half = np.zeros((sets, means, *covariance.shape[1:]))
        for c, variance in enumerate(self._variances(theta)):
            moved = (self.loadings[c][:, None, None] * slopes).sum(axis=0)
            shared = variance * scales[c][..., None, :] * self.sharing[c]
            half += moved[..., None] * shared[:, None]
        changes = np.concatenate([half + half.swapaxes(-1, -2), shapes.swapaxes(0, 1)], axis=1)

        excess = inverse - pull[..., None] * pull[..., None, :]
        excess -= weighed @ np.linalg.inv(normal)[:, None] @ weighed.swapaxes(-1, -2)
        if self.expected is not None:
            excess -= inverse @ self.expected @ inverse
        weight = weights[:, :, None, None]
        count = changes.shape[1]
        flat = changes.reshape(sets, count, -1)
        gradient = (flat @ (weight * excess).reshape(sets, -1, 1))[..., 0]
        ratio = (np.sqrt(weight) * inverse)[:, None] @ changes
        turned = ratio.swapaxes(-1, -2).reshape(sets, count, -1)
        curvature = ratio.reshape(sets, count, -1) @ turned.swapaxes(1, 2)

        rate = slopes.sum(axis=0)
        size = self.observed.size
        pushed = np.einsum("bsij,bpsj->bpsi", weight * inverse, rate).reshape(sets, means, size)
        rate = rate.reshape(sets, means, size)
        gradient[:, :means] -= 2 * (rate @ (weight[..., 0] * pull).reshape(sets, -1, 1))[..., 0]
        curvature[:, :means, :means] += 2 * rate @ pushed.swapaxes(1, 2)
        return deviance, gradient, curvature


def design_of(mean: Mean, at: Floats) -> Floats:
    """An orthonormal basis (s, i, rank) of the directions in which the mean can move from `at`."""
    slopes = mean(at[None])[1].sum(axis=0)[0]
    columns = slopes.reshape(len(slopes), int(np.prod(slopes.shape[1:]))).T
    columns = columns / (np.linalg.norm(columns, axis=0) + 1e-300)
    basis, sizes, _ = np.linalg.svd(columns, full_matrices=False)
    kept = basis[:, sizes > 1e-6]
    return kept.reshape(*slopes.shape[1:], kept.shape[1])
