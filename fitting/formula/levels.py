"""A random level for each series: the linear mixed model's algebra, in time linear in the rows.

The logarithms scatter by a variance s² within a series, and by `ratio` times s² between series.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from model.lazy import LazyModule
from model.types import Floats, Indices

scipy = LazyModule("scipy")

#: Directions weaker than this share of the strongest are ones that the data do not see.
SINGULAR = 1e-7
_RATIOS = 10.0 ** np.arange(-4.0, 7.0)


@dataclass(frozen=True, eq=False)
class Levels:
    #: Each row's series, numbered from zero without gaps.
    series: Indices
    ratio: float = 0.0

    @cached_property
    def sizes(self) -> Floats:
        return np.bincount(self.series).astype(float)

    def sums(self, values: Floats) -> Floats:
        """Of the rows (n, k) of each series."""
        columns = [np.bincount(self.series, column) for column in values.T]
        return np.array(columns, dtype=float).reshape(-1, len(self.sizes)).T

    def whiten(self, values: Floats) -> Floats:
        """Rows (n, k), made independent and of variance s²."""
        if not self.ratio:
            return values
        share = (1 - 1 / np.sqrt(1 + self.ratio * self.sizes)) / self.sizes
        return values - (share[:, None] * self.sums(values))[self.series]


def basis_of(slopes: Floats) -> Floats:
    """An orthonormal basis (n, rank) of the directions in which the formula can move."""
    left, sizes, _ = np.linalg.svd(unit_columns(slopes), full_matrices=False)
    return left[:, sizes > SINGULAR]


def unit_columns(slopes: Floats) -> Floats:
    return slopes / (np.linalg.norm(slopes, axis=0) + 1e-300)


def best_levels(series: Indices, residuals: Floats, slopes: Floats) -> Levels:
    """The ratio of the greatest restricted likelihood, for the formula as linear at its fit."""
    table = np.column_stack([basis_of(slopes), residuals])
    freedom, sizes = len(table) - table.shape[1] + 1, np.bincount(series)
    if len(sizes) in (1, len(series)) or freedom < 2 or np.abs(residuals).max() < 1e-9:
        return Levels(series)

    def deviance(ratio: float) -> float:
        *spans, left = np.abs(np.diag(np.linalg.qr(Levels(series, ratio).whiten(table), mode="r")))
        spread = np.log1p(ratio * sizes).sum()
        return float(2 * freedom * np.log(left + 1e-300) + spread + 2 * np.log(spans).sum())

    near = np.log(min(_RATIOS, key=deviance))
    found = scipy.optimize.minimize_scalar(
        lambda log: deviance(np.exp(log)), bounds=(near - 2.4, near + 2.4), options={"xatol": 1e-5}
    )
    return Levels(series, float(np.exp(found.x)) if found.fun < deviance(0.0) - 1e-7 else 0.0)


def uncertainty(levels: Levels, slopes: Floats) -> tuple[Floats, Floats]:
    """The coefficients' covariance over s², and the degrees of freedom of each (Satterthwaite).

    One that only differences between series reveal has about as many degrees as there are series.
    """
    white = levels.whiten(slopes)
    lengths = np.linalg.norm(white, axis=0) + 1e-300
    weights = np.linalg.pinv(white / lengths, SINGULAR).T / lengths
    covariance, basis = weights.T @ weights, basis_of(white)
    freedom = len(white) - basis.shape[1]
    if len(levels.sizes) in (1, len(white)):
        return covariance, np.full(len(covariance), float(freedom))
    shrunk = 1 / np.sqrt(1 + levels.ratio * levels.sizes)
    own, taken = levels.sizes * shrunk**2, shrunk[:, None] * levels.sums(basis)
    trace = own.sum() - (taken**2).sum()
    square = own @ own - 2 * own @ (taken**2).sum(axis=1) + ((taken.T @ taken) ** 2).sum()
    # The information on the ratio that is left once s² is estimated too.
    left = max(square - trace**2 / freedom, 1e-12 * own @ own)
    rate = ((shrunk[:, None] * levels.sums(weights)) ** 2).sum(axis=0)
    rate /= np.diag(covariance) + 1e-300
    return covariance, 1 / (1 / freedom + (rate - trace / freedom) ** 2 / left)
