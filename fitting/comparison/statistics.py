"""How measured values scatter about predicted ones."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any, NotRequired, TypedDict, cast

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtri, stdtrit

from model.types import Floats


@dataclass(frozen=True)
class Comparison:
    """Statistics of measured / predicted, as fractions. Those of scatter are None for one pair."""

    count: int
    #: How many of the pairs are independent: the specimens, where the points are their stages.
    independent: int
    mean_ratio: float
    min_ratio: float
    max_ratio: float
    #: The mean of |measured - predicted| / measured.
    mean_error: float
    #: EN 1990 Annex D: the least-squares slope b, the CoV V of the error term, the factor k_n.
    b: float
    V: float | None = None
    k_n: float | None = None
    cov: float | None = None
    cov_low: float | None = None
    cov_high: float | None = None
    V_low: float | None = None
    V_high: float | None = None
    error_cov: float | None = None


class Statistics(TypedDict):
    """A `Comparison` as plain data; `group` names its rows, where they are not all."""

    group: NotRequired[str]
    count: int
    independent: int
    mean_ratio: float
    min_ratio: float
    max_ratio: float
    mean_error: float
    b: float
    V: float | None
    k_n: float | None
    cov: float | None
    cov_low: float | None
    cov_high: float | None
    V_low: float | None
    V_high: float | None
    error_cov: float | None


class ComparisonResult(Statistics):
    """What `compare` returns."""

    measured: str
    predicted: str
    groups: list[Statistics]
    warnings: list[str]
    title: NotRequired[str]


def fractile_factor(count: int) -> float:
    """k_n of the 5 % characteristic value when V is not known beforehand."""
    return float(stdtrit(count - 1, 0.95) * np.sqrt(1 + 1 / count))


def _cov_limit(cov: float, freedom: int, tail: float) -> float | None:
    """A confidence limit of a normal sample's CoV (McKay's, with Vangel's correction)."""
    point = chdtri(freedom, tail)
    square = ((point + 2) / (freedom + 1) - 1) * cov**2 + point / freedom
    return float(cov / np.sqrt(square)) if square > 0 else None


def _lognormal_cov(variance: float) -> float | None:
    return float(np.sqrt(np.expm1(variance))) if variance < 50 else None


def compare_values(
    measured: ArrayLike, predicted: ArrayLike, independent: int | None = None
) -> Comparison:
    """The statistics of pairs of non-zero values, with 95 % intervals on both CoVs."""
    measured, predicted = np.asarray(measured, float), np.asarray(predicted, float)
    ratio, error = measured / predicted, np.abs((measured - predicted) / measured)
    independent = independent or len(ratio)
    b = float(measured @ predicted / (predicted @ predicted))
    scatter: dict[str, Any] = {}
    if len(ratio) > 1 and ratio.mean():
        cov = float(ratio.std(ddof=1) / abs(ratio.mean()))
        variance = float(np.log(ratio).var(ddof=1)) if (ratio > 0).all() else np.inf
        scatter = {"cov": cov, "V": _lognormal_cov(variance)}
        scatter["error_cov"] = float(error.std(ddof=1) / error.mean()) if error.any() else None
        if freedom := independent - 1:
            scatter["k_n"] = fractile_factor(independent)
            for end, tail in (("low", 0.025), ("high", 0.975)):
                scatter[f"cov_{end}"] = _cov_limit(cov, freedom, tail)
                scatter[f"V_{end}"] = _lognormal_cov(variance * freedom / chdtri(freedom, tail))
    mean, least, most = float(ratio.mean()), float(ratio.min()), float(ratio.max())
    return Comparison(len(ratio), independent, mean, least, most, float(error.mean()), b, **scatter)


def compare_groups(
    measured: Floats, predicted: Floats, by: Sequence[str] | None, specimen: Sequence[str] | None
) -> tuple[Statistics, list[Statistics]]:
    """The statistics of all rows, and of each group. Rows of one specimen count as one."""

    def statistics(rows: Any) -> Statistics:
        units = len(set(np.array(specimen)[rows])) if specimen else None
        return cast(Statistics, asdict(compare_values(measured[rows], predicted[rows], units)))

    return statistics(slice(None)), [
        {"group": name, **statistics(np.array(by) == name)} for name in dict.fromkeys(by or ())
    ]
