"""A formula on a table's rows, and its least-squares fit to their logarithms by lmfit."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from fitting.formula.expression import Formula, Watcher
from fitting.formula.levels import Levels, best_levels
from model.lazy import LazyModule
from model.types import Flags, Floats, Indices

lmfit = LazyModule("lmfit")

#: The residual of a row where the formula is not above zero: worse than any that has a value.
NO_VALUE = 1e3
MOST_EVALUATIONS = 300
#: A factor's logarithm stays within this, so that it stays a number.
_WIDEST_LOG = 200.0
#: A pull towards the start, too weak to matter unless the data leave a coefficient free to drift.
_TETHER = 1e-6


def least_squares(residuals: Any, start: Floats, jacobian: Any = None) -> Floats:
    """Levenberg and Marquardt's minimum. Each function takes an array of the parameters."""
    parameters = lmfit.Parameters()
    parameters.add_many(*((f"p{index}", value) for index, value in enumerate(start.tolist())))

    def array(given: Any) -> Floats:
        return np.array([parameter.value for parameter in given.values()])

    slopes = {"Dfun": lambda given: jacobian(array(given))} if jacobian else {}
    with np.errstate(all="ignore"):  # lmfit's standard errors, which are not used, may be NaN
        found = lmfit.minimize(
            lambda given: residuals(array(given)),
            parameters,
            max_nfev=MOST_EVALUATIONS,
            calc_covar=False,
            xtol=1e-10,
            ftol=1e-10,
            **slopes,
        )
    return array(found.params)


def _constant(powers: Floats) -> bool:
    acting = powers[powers != 0]
    return bool(np.ptp(acting) < 1e-9 * abs(acting[0]))


@dataclass(frozen=True, eq=False)
class Problem:
    formula: Formula
    #: The coefficients, in the order of every array of them.
    names: Sequence[str]
    columns: Mapping[str, Floats]
    #: The logarithms of the measured values.
    observed: Floats
    series: Indices

    def only(self, rows: Flags | Indices) -> Self:
        """The same problem on some of the rows."""
        return replace(
            self,
            columns={name: values[rows] for name, values in self.columns.items()},
            observed=self.observed[rows],
            series=np.unique(self.series[rows], return_inverse=True)[1],
        )

    def _values(self, theta: Floats) -> dict[str, Any]:
        return {**self.columns, **dict(zip(self.names, theta, strict=True))}

    def predicted(self, theta: Floats, watch: Watcher | None = None) -> Floats:
        value = self.formula.evaluate(self._values(theta), watch=watch)[0]
        return np.broadcast_to(value, self.observed.shape)

    def has_value(self, theta: Floats) -> Flags:
        """The rows in which the formula gives a number above zero."""
        value = self.predicted(theta)
        return np.isfinite(value) & (value > 0)

    def residuals(self, theta: Floats) -> Floats:
        with np.errstate(all="ignore"):
            found = np.log(self.predicted(theta)) - self.observed
        return np.where(np.isfinite(found), found, NO_VALUE)

    def slopes(self, theta: Floats) -> Floats:
        """The derivatives (rows, coefficients) of the formula's logarithm."""
        value, rates = self.formula.evaluate(self._values(theta), self.names)
        found = np.empty((len(self.observed), len(self.names)))
        with np.errstate(all="ignore"):
            for index, name in enumerate(self.names):
                found[:, index] = rates[name] / value
        return np.where(np.abs(found) < 1e150, found, 0.0)

    def squares(self, theta: Floats, levels: Levels) -> float:
        return float((levels.whiten(self.residuals(theta)[:, None]) ** 2).sum())

    def factors(self, theta: Floats) -> Flags:
        """The coefficients that only multiply the formula, in all the rows that they act in."""
        powers, found = self.slopes(theta) * theta, np.zeros(len(theta), dtype=bool)
        for index, own in enumerate(powers.T):
            if own.any() and _constant(own):  # so it is for k in (1 + k) x, but not as k changes
                moved = np.where(np.arange(len(theta)) == index, 1.01, 1.0) * theta
                found[index] = _constant(np.append(own, (self.slopes(moved) * moved)[:, index]))
        return found

    def fit(
        self, start: Floats, levels: Levels, logs: Flags | None = None, held: int | None = None
    ) -> Floats:
        """The best coefficients, but for a `held` one. Those of `logs` keep their signs.

        Factors are fitted by their logarithms, in which a power law is linear.
        """
        logs = self.factors(start) if logs is None else logs
        free = np.arange(len(start)) != held
        if not free.any():
            return start
        origin = np.where(logs, np.log(np.abs(start) + 1e-300), start)

        def theta(moved: Floats) -> Floats:
            at = origin.copy()
            at[free] = moved
            return np.where(logs, np.sign(start) * np.exp(at.clip(-_WIDEST_LOG, _WIDEST_LOG)), at)

        def slopes(moved: Floats) -> Floats:
            at = theta(moved)
            return levels.whiten(self.slopes(at) * np.where(logs, at, 1.0))[:, free]

        tether = _TETHER * np.where(logs[free], 1.0, np.linalg.norm(slopes(origin[free]), axis=0))

        def residuals(moved: Floats) -> Floats:
            white = levels.whiten(self.residuals(theta(moved))[:, None])
            return np.append(white, tether * (moved - origin[free]))

        def jacobian(moved: Floats) -> Floats:
            return np.vstack([slopes(moved), np.diag(tether)])

        return theta(least_squares(residuals, origin[free], jacobian))

    def fit_with_levels(self, start: Floats, logs: Flags | None = None) -> tuple[Floats, Levels]:
        """The coefficients and the scatter between series, each refitted until both settle."""
        theta, levels = start, None
        for _ in range(20):
            better = best_levels(self.series, self.residuals(theta), self.slopes(theta))
            if levels and np.isclose(better.ratio, levels.ratio, rtol=1e-4, atol=1e-8):
                break
            theta, levels = self.fit(theta, better, logs), better
        assert levels is not None
        return theta, levels
