"""An analysis as the plain data of summary.json."""

import math
from dataclasses import asdict
from typing import Any

import numpy as np

from dashboards.report import conventions, findings
from dashboards.translations import Locale, names
from fitting.comparison import AgainstTheory, Analysis, StirrupTest, linear_limit, shear_modulus
from fitting.estimates import Calibration
from labdata.records import Record
from model.stirrups import THEORIES
from torsionlab.results import Summary, TestResult


def plain(value: Any) -> Any:
    """Data for strict JSON: lists for arrays and tuples, and None for NaN."""
    if isinstance(value, str):
        return str.__str__(value)  # a message as its English text
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def estimate_rows(calibration: Calibration, simulated: bool) -> list[dict[str, Any]]:
    """The rows of a stored fit's estimates.parquet."""
    found = [(k, calibration.settings.method, e) for k, e in names.estimates(calibration).items()]
    if check := calibration.cross_check:
        found += [
            (f"cross_check.{k}", check.method, getattr(check, k))
            for k in ("knag", "bearing_factor")
        ]
    return [
        {"coefficient": key, "method": method, "simulated": simulated}
        | {
            end: math.nan if (v := getattr(e, end)) is None else float(v)
            for end in ("value", "low", "high")
        }
        | {"identified": e.identified, "verdict": e.verdict, "reason": e.reason}
        for key, method, e in found
    ]


def _theories(analysis: Analysis, torque: str) -> dict[str, Any]:
    """Each theory's statistics, with the keys of `compare`; None where no test shows the torque."""
    found: dict[str, Any] = dict.fromkeys(THEORIES)
    for score in (score for score in analysis.theories if score.torque == torque):
        low, high = score.mean_interval or (None, None)
        found[score.theory] = asdict(score.statistics) | {
            "measured": torque,
            "predicted": score.theory,
            "mean_low": low,
            "mean_high": high,
            "groups": [{"group": name} | asdict(own) for name, own in score.by_series.items()],
            "trends": [asdict(trend) | {"clear": trend.clear} for trend in score.trends],
            "warnings": [],
        }
    return found


def _curve(test: StirrupTest | None) -> list[dict[str, float]]:
    """Theory's whole curve, for a test that has readings to set beside it."""
    if not (test and test.record.curves and test.curve):
        return []
    points = zip(test.curve.torque, test.curve.twist, strict=True)
    return [{"torque": torque, "twist": twist} for torque, twist in points]


def _test(analysis: Analysis, record: Record, compared: AgainstTheory | None) -> TestResult:
    limit = linear_limit(compared) if compared else None
    hooped = analysis.stirrups.get(record.id)
    theories = hooped.theories if hooped else {}
    return {
        "id": record.id,
        "revision": record.revision,
        "series": record.sheet.series,
        "simulated": record.sheet.simulated,
        "left_out": analysis.calibration.left_out.get(record.id),
        "peak_torque": record.peak_torque,
        "landmarks": dict(vars(analysis.landmarks[record.id])),
        "theories": dict.fromkeys(THEORIES) | {n: own.peak_torque for n, own in theories.items()},
        "capacities": {
            name: vars(own) | {"fails_as_it_cracks": own.fails_as_it_cracks}
            for name, own in theories.items()
        },
        "curve": _curve(hooped),
        "linear_limit": {"stage": compared.stages[limit], "torque": compared.torque[limit]}
        if compared and limit
        else None,
        "twist": [
            {
                "name": curve.base.name,
                "stiffness": curve.stiffness,
                "stiffness_before": curve.stiffness_before,
                "stiffness_after": curve.stiffness_after,
                "band_factor": curve.band,
            }
            for curve in (compared.bases if compared else ())
        ],
        "shear_modulus": shear_modulus(compared) if compared else None,
        "shares": compared.shares if compared else {},
        "warnings": analysis.warnings(record),
    }


def summarise(analysis: Analysis) -> Summary:
    """The keys are a promise to programs; docs/commands.md lists them."""
    calibration = asdict(analysis.calibration)
    compared = {test.record.id: test for test in analysis.twist}
    kept = (
        "coefficients",
        "scatter",
        "covariance",
        "freedom",
        "bootstrap",
        "influence",
        "ranking",
        "implied_knag",
        "left_out",
        "settings",
        "cross_check",
        "solid",
        "width_link",
        "decisive",
        "gross",
        "strength_of",
        "tested",
    )
    summary = {
        "fit": analysis.fit,
        "simulated": bool(analysis.simulated),
        "findings": list(map(str, findings(analysis, Locale()))),
        "conventions": conventions(analysis, Locale()),
        "knag": calibration["knag"],
        "crack_variation": {key: calibration[key] for key in ("from_widths", "from_twist")},
        "twist_measures": calibration["twist_measures"],
        **{key: calibration[key] for key in kept},
        "tests": [_test(analysis, record, compared.get(record.id)) for record in analysis.records],
        "errors": [{"id": test, "message": message} for test, message in analysis.errors.items()],
        "cov": [
            {k: v for k, v in asdict(row).items() if k != "statistics"} | asdict(row.statistics)
            for row in analysis.cov
        ],
        "trends": [asdict(trend) | {"clear": trend.clear} for trend in analysis.trends],
        "theories": _theories(analysis, "peak_torque"),
        "cracking_theories": _theories(analysis, "cracking_torque"),
        "strength": [asdict(row) for row in analysis.strengths],
        "widths": [asdict(row) for row in analysis.widths],
        "outdated": analysis.outdated,
        "notes": analysis.notes,
    }
    return plain(summary)
