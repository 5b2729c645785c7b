"""The variation of crack width, from measured widths."""

from collections.abc import Sequence

import numpy as np
from scipy.special import chdtri

from fitting.estimates.results import Estimate, no_evidence
from fitting.estimates.verdicts import REASONS, variation_estimate
from labdata.records import Widths
from model.types import Floats


def skew_allowance(variation: float) -> float:
    """How much more a sample CoV varies for lognormal cracks than chi-squared theory says.

    By the delta method the variance of its logarithm is (1/2 + 2 V²) / n, against 1 / 2n.
    """
    return 1 + 4 * min(variation, 0.6) ** 2


def stages(widths: Widths) -> list[tuple[float, Floats]]:
    """Each moment with the widths of the cracks that are open at it."""
    opened = widths.width > 0
    moments = np.unique(widths.moment[opened])
    return [(float(m), widths.width[opened & (widths.moment == m)]) for m in moments]


def variation_from_widths(specimens: Sequence[Widths]) -> Estimate:
    """The scatter between cracks at one moment, pooled. A crack read again is no new evidence."""
    squares, freedoms = [], []
    for widths in specimens:
        groups = [group for _, group in stages(widths) if len(group) > 1]
        if groups:
            counts = np.array([len(group) - 1 for group in groups])
            each = [group.var(ddof=1) / group.mean() ** 2 for group in groups]
            squares.append(np.average(each, weights=counts))
            freedoms.append(np.average(counts, weights=counts))
    if not squares:
        return no_evidence(REASONS["no widths"])
    pooled = float(np.average(squares, weights=freedoms))
    value = float(np.sqrt(pooled))
    freedom = float(np.sum(freedoms))
    if len(squares) > 1 and min(squares) > 0:
        # Specimens that differ by more than their cracks explain (Bartlett's test) count for less.
        unlike = float(np.dot(freedoms, np.log(pooled / np.array(squares)))) / skew_allowance(value)
        if unlike > chdtri(len(squares) - 1, 0.05):
            freedom /= unlike / (len(squares) - 1)
    return variation_interval(value, freedom)


def variation_interval(value: float, freedom: float) -> Estimate:
    """A pooled sample CoV with its chi-squared interval."""
    freedom = max(freedom / skew_allowance(value), 0.5)
    low, high = (value * np.sqrt(freedom / chdtri(freedom, tail)) for tail in (0.025, 0.975))
    return variation_estimate(value, float(low), float(high), ["more cracks"])


def relative_widths(widths: Widths) -> Floats:
    """Each crack's width over the mean of the cracks at that moment, averaged over its moments."""
    means = {moment: group.mean() for moment, group in stages(widths) if len(group) > 1}
    ratios: dict[str, list[float]] = {}
    for moment, crack, width in zip(widths.moment, widths.crack, widths.width, strict=True):
        if width > 0 and moment in means:
            ratios.setdefault(crack, []).append(width / means[moment])
    return np.array([np.mean(own) for own in ratios.values()])
