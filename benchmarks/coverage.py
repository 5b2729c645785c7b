"""How often each 95 % interval holds the truth, over seeded simulated campaigns.

    python -m benchmarks.coverage [CAMPAIGNS]

Every fit counts, identified or not. The first design gets twice as many campaigns as the others.
"""

import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import lmfit
import numpy as np

from benchmarks import _wrong_model
from benchmarks.campaigns import sheet_texts, simulated
from fitting.calibration import calibrate
from fitting.comparison import against_theory
from fitting.estimates import Calibration
from fitting.planning import Assumptions, Truth, plan, simulate_widths
from fitting.settings import Settings
from fitting.twist import base_twists
from labdata.records import Record
from labdata.sheet import parse_sheet
from model.normal_cracks import strength
from model.settings import Coefficients, Options
from torsionlab.example import bending_sheet

KNAG, VARIATION = 0.2, 0.3
TRUE = {
    "knag": KNAG,
    "modulus_factor": 1.0,
    "from_twist": VARIATION,
    "from_widths": VARIATION,
    "spacing_factor": 1.0,
    "strength_factor": 1.0,
}
STRENGTH_SCATTER = 0.1


@dataclass(frozen=True)
class Design:
    name: str
    cracked: int
    controls: int
    i_section: bool = False
    slip: bool = False
    scatter: float = 0.03
    #: Whether to add crack-width beams, failure torques, the bootstrap and the naive fit.
    everything: bool = False

    @property
    def texts(self) -> dict[str, str]:
        return sheet_texts(self.cracked, self.controls, self.i_section, self.slip)

    @property
    def truth(self) -> Truth:
        return Truth(Coefficients(knag=KNAG), self.scatter, VARIATION)


MAIN = Design("6 cracked + 3 controls", 6, 3, everything=True)
THIN = Design("6 thin I-beams, 6 % scatter", 6, 0, i_section=True, scatter=0.06)
THIN_WITH_SLIP = replace(THIN, name="the same with slip gauges", slip=True)
OTHERS = [
    Design("2 cracked + 1 control", 2, 1),
    Design("8 cracked + 4 controls", 8, 4),
    THIN,
    THIN_WITH_SLIP,
]


def naive_intervals(records: Sequence[Record]) -> dict[str, tuple[float, float]]:
    """Least squares on all service points as if they were independent: ± 1.96 standard errors."""
    tests = [(r.sheet, r.curves) for r in records if r.curves]

    def residuals(given: Any) -> np.ndarray:
        coefficients, parts = (
            Coefficients(knag=given["knag"].value, modulus_factor=given["modulus_factor"].value),
            [],
        )
        for sheet, curves in tests:
            twists = base_twists(
                sheet, curves.torque[curves.service], "knag", coefficients, Options()
            )
            parts += [
                (curves.twist[base.name][curves.service] - twist)[1:]
                for base, twist in zip(sheet.twist, twists, strict=True)
            ]
        return 1e6 * np.concatenate(parts)

    start = lmfit.create_params(
        knag={"value": 0.3, "min": 0.001, "max": 1},
        modulus_factor={"value": 1, "min": 0.25, "max": 4},
    )
    found = lmfit.minimize(residuals, start).params
    return {
        name: (p.value - 1.96 * (p.stderr or 0), p.value + 1.96 * (p.stderr or 0))
        for name, p in found.items()
    }


def _band_holds(design: Design, calibration: Calibration, seed: int) -> bool:
    first = dict([next(iter(design.texts.items()))])
    curve = against_theory(simulated(first, design.truth, seed + 10**6)[0], calibration).bases[0]
    ratio = curve.measured[8] / curve.after[8]  # at the top of the service range
    return curve.band is not None and 1 / curve.band <= ratio <= curve.band


def _broken(record: Record, random: np.random.Generator) -> Record:
    """A cracked beam's test, carried on to a failure that scatters about theory's."""
    sheet, curves = record.sheet, record.curves
    if not (sheet.cracks and sheet.torque and curves):
        return record
    own = Coefficients(knag=KNAG, strength_factor=random.lognormal(0, STRENGTH_SCATTER))
    peak = strength(sheet.beam(), coefficients=own).failure_torque
    rig = sheet.torque.model_copy(update={"to_failure": True})
    return Record(sheet.model_copy(update={"torque": rig}), replace(curves, peak=peak))


def trial(design: Design, seed: int) -> dict[str, float]:
    """For one campaign: whether each interval holds the truth, and how wide Knag's is."""
    records = simulated(design.texts, design.truth, seed)
    if design.everything:
        random = np.random.default_rng([seed, 1])
        for sheet in (parse_sheet(bending_sheet(f"S{angle}", angle)) for angle in (0, 5, 10)):
            widths = simulate_widths(sheet, np.array([55e6, 65e6, 75e6]), 12, design.truth, random)
            records.append(Record(sheet, widths=widths))
        records = [_broken(record, random) for record in records]
    settings = Settings(bootstrap=200 * design.everything, seed=seed, cross_check=False)
    calibration = calibrate(records, settings)
    estimates = calibration.coefficients | {
        "from_twist": calibration.from_twist,
        "from_widths": calibration.from_widths,
    }
    intervals = {
        (name, ""): (e.low, e.high) for name, e in estimates.items() if e.value is not None
    }
    if design.everything:
        intervals |= {(name, ", bootstrap"): ends for name, ends in calibration.bootstrap.items()}
        intervals |= {(name, ", naive"): ends for name, ends in naive_intervals(records).items()}
    held = {
        name + how: float(low <= TRUE[name] <= high)
        for (name, how), (low, high) in intervals.items()
    }
    knag = calibration.knag
    return held | {
        "band": _band_holds(design, calibration, seed),
        "identified": knag.identified,
        "width": np.log(knag.high / knag.low),
    }


def study(design: Design, campaigns: int, each: Callable[..., Any] = map) -> dict[str, float]:
    """The share of campaigns for each interval, and the median of ln(high / low) for Knag."""
    trials = list(each(partial(trial, design), range(campaigns)))
    return {
        key: float((np.median if key == "width" else np.mean)([t[key] for t in trials]))
        for key in trials[0]
    }


def planned_width(design: Design) -> tuple[float, bool]:
    """What `plan` foresees of Knag: ln(high / low), and whether it is identified."""
    assumed = Assumptions(KNAG, design.scatter, VARIATION, 100e3 if design.i_section else 400e3)
    sheets = [parse_sheet(text) for text in design.texts.values()]
    knag = plan(sheets, Settings(cross_check=False), assumed, lambda *_: None).expected["knag"]
    return float(np.log(knag.high / knag.low)), knag.identified


def main(campaigns: int) -> None:
    with ProcessPoolExecutor() as pool:
        for design in (MAIN, *OTHERS):
            count = 2 * campaigns if design is MAIN else campaigns
            found = study(design, count, partial(pool.map, chunksize=10))
            width, (foreseen, identified) = found.pop("width"), planned_width(design)
            print(f"\n{design.name}: {count} simulated campaigns")
            for key, share in found.items():
                print(f"  {key:28}{100 * share:6.1f} %")
            print(
                (
                    f"  Knag's ln(high / low): median {width:.2f}; plan foresees "
                    f"{foreseen:.2f}, identified: {identified}"
                ),
                flush=True,
            )
        for case in _wrong_model.CASES:
            found = _wrong_model.study(case, campaigns, partial(pool.map, chunksize=10))
            print(f"\nMade by solid: {case.name}: {campaigns} simulated campaigns")
            for key, share in found.items():
                print(f"  {key:36}{100 * share:6.1f} %", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 200)
