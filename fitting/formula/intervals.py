"""Each coefficient's 95 % interval by its profile, and the verdict on it."""

import numpy as np

from fitting.estimates import (
    CONFOUNDED,
    DETERMINED,
    REASONS,
    UNDETERMINED,
    Estimate,
    no_evidence,
)
from fitting.estimates.verdicts import WIDEST_RATIO
from fitting.formula.levels import Levels, basis_of, uncertainty, unit_columns
from fitting.formula.problem import Problem
from fitting.mixed_model import student
from model.lazy import LazyModule
from model.messages import msg, sentences
from model.types import Floats

scipy = LazyModule("scipy")

#: An exponent is determined if its interval is no wider than this.
WIDEST_EXPONENT = 1.0
#: Coefficients that correlate more than this are confounded.
RIVALS = 0.9
#: An end of an interval is sought at these multiples of the linear model's, and else is open.
_MULTIPLES = (1.0, 1.5, 2.5, 5.0, 12.0, 40.0)


def _end(
    problem: Problem, theta: Floats, levels: Levels, index: int, step: Floats, rise: float
) -> float | None:
    """Where the sum of squares has risen so far, with the other coefficients refitted.

    `step` is where the linear model puts that end: for factors, in their logarithms.
    """
    logs, least = problem.factors(theta), problem.squares(theta, levels)
    fits = {0.0: (theta, -1.0)}

    def moved(start: Floats, by: Floats) -> Floats:
        return np.where(logs, start * np.exp(by.clip(-50, 50)), start + by)

    def gap(multiple: float) -> float:
        if multiple not in fits:
            near = max(known for known in fits if known < multiple)
            whole = (multiple - near) * step
            alone = np.where(np.arange(len(step)) == index, whole, 0.0)
            starts = [moved(fits[near][0], by) for by in (whole, alone)]
            start = min(starts, key=lambda start: problem.squares(start, levels))
            found = problem.fit(start, levels, logs, held=index)
            risen = max(problem.squares(found, levels) - least, 0.0)
            fits[multiple] = found, float(np.sqrt(risen / rise)) - 1
        return 0.0 if abs(fits[multiple][1]) < 1e-4 else fits[multiple][1]

    for inner, outer in zip((0.0, *_MULTIPLES), _MULTIPLES, strict=False):
        if gap(outer) >= 0:
            multiple = scipy.optimize.brentq(gap, inner, outer, xtol=1e-4)
            return float(moved(theta, multiple * step)[index])
    return None


def _verdict(
    value: float, low: float | None, high: float | None, exponent: bool, rival: str | None
) -> Estimate:
    said = [REASONS["wide"]]
    if low is not None and high is not None:
        sizes = sorted([abs(low), abs(high)])
        if exponent:
            narrow = high - low <= WIDEST_EXPONENT
        else:
            narrow = low * high > 0 and sizes[1] <= WIDEST_RATIO * sizes[0]
        if narrow:
            return Estimate(value, low, high, True, "", DETERMINED)
        if low <= 0 <= high:
            said.append(msg("The interval holds zero, so the formula may not need this term."))
    if rival:
        said += [msg(REASONS["confounded"], rival), msg("Put a number in place of one of the two.")]
    else:
        said.append(msg("Add series in which its term differs more."))
    open_end = None if (low is None) == (high is None) else "low" if low is None else "high"
    verdict = CONFOUNDED if rival else UNDETERMINED
    return Estimate(value, low, high, False, sentences(*said), verdict, rival, open_end)


def _twin(slopes: Floats, index: int) -> int | None:
    """If the others can do all that a coefficient does, the one that does the most of it."""
    others = np.delete(np.arange(slopes.shape[1]), index)
    if not others.size or basis_of(slopes[:, others]).shape[1] < basis_of(slopes).shape[1]:
        return None
    unit = unit_columns(slopes)
    return int(others[np.abs(np.linalg.lstsq(unit[:, others], unit[:, index], 1e-7)[0]).argmax()])


def estimates(problem: Problem, theta: Floats, levels: Levels) -> dict[str, Estimate]:
    """Of each coefficient. The series' scatter stays as fitted; its doubt is in Student's t."""
    names, logs = problem.names, problem.factors(theta)
    if not names:
        return {}
    slopes = problem.slopes(theta) * np.where(logs, theta, 1.0)
    covariance, freedoms = uncertainty(levels, slopes)
    variance = problem.squares(theta, levels) / (len(slopes) - basis_of(slopes).shape[1])
    variance = max(variance, 1e-20)
    errors = np.sqrt(np.diag(covariance)) + 1e-300
    found = {}
    for index, (name, value) in enumerate(zip(names, theta.tolist(), strict=True)):
        if not slopes[:, index].any():
            found[name] = no_evidence(msg("It changes the formula's value in no row."))
        elif (twin := _twin(slopes, index)) is not None:
            found[name] = _verdict(value, None, None, False, names[twin])
        elif freedoms[index] < 0.5:
            reason = msg("There are too few series to separate this effect from their scatter.")
            found[name] = Estimate(value, None, None, False, reason, UNDETERMINED)
        else:
            rise = variance * student(freedoms[index]) ** 2
            step = np.sqrt(rise) * covariance[index] / errors[index]
            low, high = (
                _end(problem, theta, levels, index, side * step, rise)
                for side in ((1, -1) if logs[index] and value < 0 else (-1, 1))
            )
            links = np.abs(covariance[index]) / errors / errors[index]
            links[index] = 0
            rival = names[links.argmax()] if links.max() > RIVALS else None
            found[name] = _verdict(value, low, high, name in problem.formula.exponents, rival)
    return found
