"""The bootstrap against refitting with lmfit in a loop, and a fit's time against its size.

    python -m benchmarks.resampling [RESAMPLES]

The peer minimises the same deviance, on the same tabulated mechanics and the same resamples, from
the same start, so only the batching and the scoring differ.
"""

import sys
import time
from typing import Any

import lmfit
import numpy as np

from benchmarks._timing import at_most, best_time, verdict
from benchmarks.campaigns import sheet_texts, simulated
from fitting.calibration import calibrate
from fitting.mixed_model import MixedModel, best_fit
from fitting.settings import Settings
from fitting.twist import bootstrap, build, specimen_of
from fitting.twist.resampling import resampled_intervals, resamples
from model.types import Floats


def lmfit_refit(mixed: MixedModel, best: Floats, weights: Floats) -> Floats:
    """One resample. Variances are sought as deviations, clear of zero, which suits lmfit best."""
    means = mixed.means
    start = np.r_[best[:means], np.maximum(np.sqrt(best[means:]), 0.002)]
    scale = np.r_[np.ones(means), start[means:]]
    parameters = lmfit.Parameters()
    for p, value in enumerate(start / scale):
        bounds = {"min": mixed.low[p], "max": mixed.high[p]} if p < means else {}
        parameters.add(f"p{p}", value, **bounds)

    def theta(given: Any) -> Floats:
        values = np.array([each.value for each in given.values()]) * scale
        return np.r_[values[:means], np.minimum(values[means:] ** 2, mixed.high[means:])]

    def deviance(given: Any) -> float:
        return float(mixed.deviance(theta(given)[None], weights[None])[0])

    return theta(lmfit.minimize(deviance, parameters, method="lbfgsb", calc_covar=False).params)


def main(count: int) -> None:
    model = build([specimen_of(record) for record in simulated(sheet_texts(8, 4))], Settings())
    best = best_fit(model.mixed, model.start)[0]
    ours = bootstrap(model, best, count, 0, lambda *_: None)
    seconds = best_time(lambda: bootstrap(model, best, count, 0, lambda *_: None), 3)
    weights, start = resamples(model, count, 0), time.perf_counter()
    thetas = np.array([lmfit_refit(model.mixed, best, row) for row in weights])
    peer_seconds = time.perf_counter() - start
    for name, taken, found in (
        ("torsionlab", seconds, ours),
        ("lmfit in a loop", peer_seconds, resampled_intervals(model, best, weights, thetas)),
    ):
        print(
            f"{name:16}{taken:8.2f} s   Knag from {found['knag'][0]:.4f} to {found['knag'][1]:.4f}"
        )
    verdict(peer_seconds / seconds, 20)

    times = {}
    for size in (99, 999):
        records = simulated(sheet_texts(2 * size // 3, size // 3))
        times[size] = best_time(lambda records=records: calibrate(records, Settings()), 2)
        print(f"calibrating {size} specimens: {times[size]:.2f} s")
    at_most("time a specimen at 999 / at 99", times[999] / 999 / (times[99] / 99), 1.2)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 2000)
