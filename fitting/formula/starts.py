"""Where a fit begins. In N and mm, a coefficient may have any size from 1e-12 to 1e12."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from fitting.formula.levels import Levels
from fitting.formula.operations import FUNCTIONS, OPERATORS, POWER, Operation
from fitting.formula.problem import Problem, least_squares
from model.types import Flags, Floats

MOST_STARTS = 32
#: The search ends once this many starts have come to the best fit, but not before the fewest
#: with all coefficients above zero, and one with each below zero.
AGREEING, FEWEST_STARTS = 3, 4
#: Starts are sought on this many rows at most.
MOST_ROWS = 400


def _size(values: Any) -> float:
    """The logarithm of a typical magnitude; NaN if there is none."""
    logs = np.log(np.abs(np.ravel(values)))
    logs = logs[np.isfinite(logs)]
    return float(logs.mean()) if logs.size else np.nan


def _imbalance(operation: Operation, arguments: Sequence[Any]) -> list[float]:
    """How far, in logarithms, each part of an operation is from a size at which it matters."""
    if operation is POWER or operation.unitless:
        return [3 * (_size(arguments[-1]) - np.log(0.4))]
    if operation in (OPERATORS["+"], OPERATORS["-"]):
        return [_size(arguments[1]) - _size(arguments[0]) - np.log(0.2)]
    if operation in (FUNCTIONS["min"], FUNCTIONS["max"]):
        return [_size(other) - _size(arguments[0]) for other in arguments[1:]]
    return []


def _balanced(problem: Problem, given: Floats, attempt: int) -> Floats:
    """Coefficients at which the formula has the measured size, and no term drowns another.

    Later attempts shake the sizes and the signs. Those `given`, and not NaN, stay as they are.
    """
    random, count = np.random.default_rng(attempt), len(given)
    turned = np.arange(count) == attempt - FEWEST_STARTS  # each in turn, and then at random
    signs = np.where(
        turned if attempt < FEWEST_STARTS + count else random.random(count) < 0.2, -1, 1
    )
    shaken = random.normal(0, 0.7 * bool(attempt), len(problem.formula.steps))

    def theta(logs: Floats) -> Floats:
        return np.where(np.isnan(given), signs * np.exp(logs.clip(-200, 200)), given)

    def residuals(logs: Floats) -> Floats:
        found: list[float] = []
        value = problem.predicted(theta(logs), lambda *call: found.extend(_imbalance(*call)))
        level = 10 * (_size(value) - problem.observed.mean())
        return np.nan_to_num([level, *(found + shaken[: len(found)]), *(1e-3 * logs)])

    return theta(least_squares(residuals, np.full(count, -1.0)))


def search(problem: Problem, given: Mapping[str, float]) -> tuple[Floats, Flags]:
    """The best plain fit from several starts, and the rows in which the formula has a value."""
    if not problem.names:
        return np.empty(0), problem.has_value(np.empty(0))
    rows = np.random.default_rng(0).permutation(len(problem.observed))[:MOST_ROWS]
    some, own = problem.only(np.sort(rows)), np.array([given.get(n, np.nan) for n in problem.names])
    found: list[tuple[int, float, Floats]] = []
    for attempt in range(MOST_STARTS if np.isnan(own).any() else 1):
        theta = _balanced(some, own, attempt)
        usable = some.only(some.has_value(theta))
        if len(usable.observed) >= len(theta):
            plain = Levels(usable.series)
            theta = usable.fit(usable.fit(theta, plain, logs=theta != 0), plain)
        missed = ~some.has_value(theta)
        found.append((int(missed.sum()), float((some.residuals(theta)[~missed] ** 2).sum()), theta))
        fewest, least, best = min(found, key=lambda each: each[:2])
        agreeing = sum(m == fewest and s <= least * (1 + 1e-6) + 1e-12 for m, s, _ in found)
        if not fewest and agreeing >= AGREEING and len(found) >= FEWEST_STARTS + len(own):
            break
    return best, problem.has_value(best)
