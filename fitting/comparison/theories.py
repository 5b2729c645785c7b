"""The theories of strength side by side. The series, and not the beam, is the unit of evidence."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from fitting.comparison.diagnostics import Trend
from fitting.comparison.statistics import Comparison, compare_values
from fitting.comparison.stirrups import TORQUES, StirrupTest
from fitting.mixed_model import student
from model.stirrups import THEORIES
from model.types import Flags, Floats, Indices

#: Fewer beams than this show no trend.
FEWEST_FOR_TREND = 5


@dataclass(frozen=True)
class TheoryScore:
    """Measured over predicted, for one theory and one of `TORQUES`."""

    theory: str
    torque: str
    tests: list[StirrupTest]
    measured: Floats
    predicted: Floats
    #: Its `independent` is the number of series; a beam of no series counts as one of its own.
    statistics: Comparison
    #: The 95 % interval of the mean ratio; None for a single series.
    mean_interval: tuple[float, float] | None
    #: The scatter within each named series.
    by_series: dict[str, Comparison]
    trends: list[Trend]

    def trend_line(self, trait: str) -> tuple[Floats, Floats] | None:
        """Values of a trait, and the ratio there by the least-squares line in logarithms."""
        x = np.log([test.traits[trait] for test in self.tests])
        if not _varies(x):
            return None
        along = np.linspace(x.min(), x.max(), 9)
        fitted = np.polyfit(x - x.mean(), np.log(self.measured / self.predicted), 1)
        return np.exp(along), np.exp(np.polyval(fitted, along - x.mean()))


def factors_of(trend: Trend) -> list[float]:
    """By what factor the ratio changes over the range tested, and the ends of its interval."""
    return np.exp(np.clip([trend.change, trend.low, trend.high], -50, 50)).tolist()


def _varies(logs: Floats) -> bool:
    return len(logs) >= FEWEST_FOR_TREND and float(np.ptp(logs)) > 1e-6


def units_of(tests: Sequence[StirrupTest]) -> Indices:
    """A number for each test, shared by those of one series."""
    numbers: dict[tuple[str, str], int] = {}
    keys = [(t.record.sheet.series, "" if t.record.sheet.series else t.record.id) for t in tests]
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys])


def jackknife(
    statistic: Callable[[Floats], Floats], terms: Floats, units: Indices
) -> tuple[float, float, float] | None:
    """A statistic of the sums of some rows of terms, and its 95 % interval.

    The interval comes from leaving out each unit in turn. It is None where that leaves too little.
    """
    sums = np.array([np.bincount(units, row) for row in terms])
    count, total = sums.shape[1], sums.sum(axis=1, keepdims=True)
    with np.errstate(all="ignore"):
        value, without = statistic(total).item(), statistic(total - sums)
    if count < 2 or not np.isfinite(without).all():
        return None
    reach = student(count - 1) * float(np.sqrt((count - 1) * without.var()))
    return value, value - reach, value + reach


def _slope(sums: Floats) -> Floats:
    count, x, y, xx, xy = sums
    spread = xx - x * x / count
    return np.where(spread > 1e-9, (xy - x * y / count) / spread, np.nan)


def _trend(against: str, trait: Floats, ratio: Floats, units: Indices) -> Trend | None:
    """Of the logarithms. Within a single series, its beams are the units."""
    x, y = np.log(trait), np.log(ratio)
    if not _varies(x):
        return None
    x, units = (x - x.mean()) / np.ptp(x), units if units.any() else np.arange(len(x))
    found = jackknife(_slope, np.array([np.ones_like(x), x, y, x * x, x * y]), units)
    return Trend(against, *found, len(x)) if found else None


def _score(theory: str, torque: str, candidates: Sequence[StirrupTest]) -> TheoryScore | None:
    pairs = {test: pair for test in candidates if (pair := test.pair(theory, torque))}
    if not pairs:
        return None
    tests, (measured, predicted) = list(pairs), np.array(list(pairs.values())).T
    ratio, units = measured / predicted, units_of(tests)
    names = np.array([test.record.sheet.series for test in tests])
    members: dict[str, Flags] = {n: names == n for n in dict.fromkeys(names.tolist()) if n}
    mean = jackknife(lambda sums: sums[1] / sums[0], np.array([ratio**0, ratio]), units)
    trends = [
        _trend(trait, np.array([test.traits[trait] for test in tests]), ratio, units)
        for trait in tests[0].traits
    ]
    return TheoryScore(
        theory,
        torque,
        tests,
        measured,
        predicted,
        compare_values(measured, predicted, int(units.max()) + 1),
        mean[1:] if mean else None,
        {name: compare_values(measured[rows], predicted[rows]) for name, rows in members.items()},
        [trend for trend in trends if trend],
    )


def score_theories(tests: Sequence[StirrupTest]) -> list[TheoryScore]:
    """Each theory on the peak torque and then on the cracking torque, where a test shows one."""
    found = [_score(theory, torque, tests) for torque in TORQUES for theory in THEORIES]
    return [score for score in found if score]


def scatters_less(one: TheoryScore, other: TheoryScore) -> bool:
    """Whether one theory's CoV is clearly below another's, on the beams that both predict."""

    def gap(sums: Floats) -> Floats:
        count, totals, squares = sums[0], sums[1:3], sums[3:]
        covs = np.sqrt((count * squares / totals**2 - 1) * count / (count - 1))
        return covs[0] - covs[1]

    own, others = (dict(zip(s.tests, s.measured / s.predicted, strict=True)) for s in (one, other))
    if not (shared := [test for test in own if test in others]):
        return False
    ratios = np.array([[own[test], others[test]] for test in shared]).T
    found = jackknife(gap, np.vstack([np.ones(len(shared)), ratios, ratios**2]), units_of(shared))
    return found is not None and found[2] < 0
