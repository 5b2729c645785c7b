"""How often the 95 % intervals of `formula` hold the truth, on simulated tables.

python -m benchmarks.formula_coverage
"""

import numpy as np

from fitting.formula import calibrate_formula, parse_formula

TABLES = 400
TRUTH = {"k": 0.8, "e": 2.5, "a": 0.3}
#: The rows of each series, and the scatter between series and within one.
DESIGNS = [((2, 3, 5, 8), 0.15, 0.08), ((2, 3, 3, 4, 6, 9, 12, 20), 0.05, 0.1)]


def main() -> None:
    formula, random = parse_formula("k * b^e * fc^a"), np.random.default_rng(0)
    for sizes, between, within in DESIGNS:
        series, held = np.repeat(np.arange(len(sizes)), sizes), dict.fromkeys(TRUTH, 0)
        for _ in range(TABLES):
            columns = {"b": random.uniform(100, 600, len(sizes))[series]}
            columns["fc"] = random.uniform(20, 90, len(series))
            errors = random.normal(0, between, len(sizes))[series]
            errors += random.normal(0, within, len(series))
            measured = formula.evaluate(columns | TRUTH)[0] * np.exp(errors)
            found = calibrate_formula(formula, columns, measured, series.tolist()).coefficients
            for name, own in found.items():
                held[name] += (own.low or -np.inf) <= TRUTH[name] <= (own.high or np.inf)
        shares = ", ".join(f"{name} {100 * count / TABLES:.1f} %" for name, count in held.items())
        print(f"{len(sizes)} series, {len(series)} rows: {shares}", flush=True)


if __name__ == "__main__":
    main()
