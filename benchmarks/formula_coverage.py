"""How often the 95 % intervals of `formula` hold the truth, on simulated tables.

python -m benchmarks.formula_coverage
"""

import numpy as np

from fitting.formula import parse_formula
from fitting.formula.intervals import estimates
from fitting.formula.problem import Problem

TABLES = 400
TRUTH = {"k": 0.8, "e": 2.5, "a": 0.3}
#: The rows of each series, and the scatter between series and within one.
DESIGNS = [((2, 3, 5, 8), 0.15, 0.08), ((2, 3, 3, 4, 6, 9, 12, 20), 0.05, 0.1)]


def main() -> None:
    formula, random = parse_formula("k * b^e * fc^a"), np.random.default_rng(0)
    for sizes, between, within in DESIGNS:
        series = np.repeat(np.arange(len(sizes)), sizes)
        held: dict[str, list[bool]] = {name: [] for name in TRUTH}
        for _ in range(TABLES):
            columns = {"b": random.uniform(100, 600, len(sizes))[series]}
            columns["fc"] = random.uniform(20, 90, len(series))
            errors = random.normal(0, between, len(sizes))[series]
            errors += random.normal(0, within, len(series))
            observed = np.log(formula.evaluate(columns | TRUTH)[0]) + errors
            # A power law has one best fit, so the search for a start is spared.
            problem = Problem(formula, list(TRUTH), columns, observed, series)
            found = estimates(problem, *problem.fit_with_levels(np.ones(len(TRUTH))))
            for name, own in found.items():
                if own.low is not None and own.high is not None:
                    held[name].append(own.low <= TRUTH[name] <= own.high)
        shares = ", ".join(
            f"{name} {100 * np.mean(own):.1f} % of {len(own)}" for name, own in held.items()
        )
        print(f"{len(sizes)} series, {len(series)} rows: {shares}", flush=True)


if __name__ == "__main__":
    main()
