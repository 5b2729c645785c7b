"""The coverage study's campaigns whose beams do not obey the fitted method.

Each has six cracked beams and three controls, made by `solid`, and gets a default calibration.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from benchmarks.campaigns import large_sheet_texts, sheet_texts, simulated
from fitting.calibration import calibrate, typical_knag
from fitting.estimates import DETERMINED, Estimate
from fitting.planning import Truth, scattered_heights
from fitting.settings import Settings
from fitting.twist import specimen_of
from labdata.sheet import parse_sheet
from model.settings import Coefficients, Options

SOLID = Truth(Coefficients(bearing_factor=2.0), 0.03, 0.3, method="solid")
HEIGHT_SCATTER = 40.0
Texts = dict[str, str]


def _stated(texts: Texts, scatter: float) -> Texts:
    line = f'[cracks]\nheight_scatter = "{scatter} mm"\n'
    return {name: text.replace("[cracks]\n", line) for name, text in texts.items()}


def _measured(texts: Texts, seed: int) -> Texts:
    random = np.random.default_rng([seed, 2])

    def with_heights(text: str) -> str:
        draw = partial(scattered_heights, parse_sheet(text).beam(), HEIGHT_SCATTER, 1, random)
        return re.sub("cracks = 1\n", lambda m: f'{m[0]}crack_heights = ["{draw()[0]} mm"]\n', text)

    return {name: with_heights(text) for name, text in texts.items()}


def _clamped(texts: Texts) -> Texts:
    def distance(base: re.Match[str]) -> str:
        return f'{base[0]}clamp_distance = "{300 * int(base[1]) - 150} mm"\n'

    return {name: re.sub(r'name = "B(\d)"\n', distance, text) for name, text in texts.items()}


@dataclass(frozen=True)
class Case:
    name: str
    texts: Texts
    truth: Truth = SOLID
    #: Whether each campaign's sheets list its own scattered crack heights.
    measured: bool = False


SMALL, LARGE = _stated(sheet_texts(), 0), large_sheet_texts()
I_BEAMS = _stated(sheet_texts(i_section=True, slip=True), 0)
SCATTERED = replace(SOLID, height_scatter=HEIGHT_SCATTER)
CASES = [
    Case("100 x 200", SMALL),
    Case("300 x 600", _stated(LARGE, 0)),
    Case("I-beam with slip gauges", I_BEAMS),
    Case("100 x 200, softening 12 %", SMALL, replace(SOLID, softening=0.12)),
    Case("300 x 600, heights scatter 40 mm, measured", LARGE, measured=True),
    Case("the same, scatter stated", _stated(LARGE, HEIGHT_SCATTER), SCATTERED),
    Case("the same, nothing stated", LARGE, SCATTERED),
    Case("I-beam with slip gauges, clamp at 150 mm", _clamped(I_BEAMS)),
    Case("100 x 200, friction 30 %", SMALL, replace(SOLID, friction=0.3)),
]


def _judged(name: str, estimate: Estimate | None, truth: float) -> dict[str, bool]:
    found = estimate is not None and estimate.verdict == DETERMINED
    wrong = found and estimate is not None and not estimate.holds(truth)
    return {f"{name} determined": found, f"{name} wrongly": wrong}


def trial(case: Case, seed: int) -> dict[str, bool]:
    """Whether each value is determined, and whether its interval then misses the truth."""
    records = simulated(
        _measured(case.texts, seed) if case.measured else case.texts, case.truth, seed
    )
    found = calibrate(records, Settings())
    beams = [(s, case.truth.coefficients) for s in map(specimen_of, records) if s]
    knag = typical_knag(beams, "solid", Options())
    assert knag is not None
    of_width = found.from_twist if found.twist_measures == "width" else None
    return (
        _judged("dowels' Knag", found.cross_check and found.cross_check.knag, float(knag))
        | _judged("width variation", of_width, case.truth.crack_variation)
        | _judged("rigid section's Knag", found.knag, float(knag))
    )


def study(case: Case, campaigns: int, each: Callable[..., Any] = map) -> dict[str, float]:
    """The share of campaigns for each outcome."""
    trials = list(each(partial(trial, case), range(campaigns)))
    return {key: float(np.mean([one[key] for one in trials])) for key in trials[0]}
