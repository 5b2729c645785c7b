"""Gauges that stop moving while the load grows."""

import numpy as np

from labdata.checks.finding import Finding, correction
from labdata.checks.series import Series, median
from model.messages import msg

#: A gauge stands still if it moves less than this share of what its last steps foretell.
STILL = 0.03
#: Below this many divisions a step, standing still may be only rounding.
CLEAR_MOVE = 3


def _still_run(series: Series, name: str) -> tuple[int, int] | None:
    """The first and last row at which a gauge repeats the reading before it."""
    rows = np.flatnonzero(np.isfinite(series.readings[name]))
    step, load = np.abs(np.diff(series.readings[name][rows])), np.diff(series.torque[rows])
    if len(step) < 4:
        return None
    rising = load > 0.2 * median(np.abs(load))
    rate = np.where(rising, step / np.where(rising, load, 1), np.nan)
    moving = rate[rising & (step > 0)]
    if not moving.size:
        return None
    # Among load stages, neither a wild reading nor a noisy dial may pass for the usual pace.
    usual = np.inf if series.logged else float(median(moving))
    unsteady = 0.0 if series.logged else 1.4826 * float(median(np.abs(moving - usual)))
    for start in np.flatnonzero(rate <= STILL * usual):
        before = rate[max(0, start - 3) : start]
        known = before[np.isfinite(before)] if start else moving
        if not known.size or (start and len(known) < 2):
            continue
        pace = min(float(median(known)), usual)
        expected = pace * np.abs(load)
        still = step <= (STILL * expected if start else 0)
        end = start
        while end < len(step) and still[end]:
            end += 1
        clear = rising[start:end] & (expected[start:end] > CLEAR_MOVE * series.division(name))
        sure = pace > 3 * unsteady and pace * median(load) > 2 * CLEAR_MOVE * series.division(name)
        if clear.sum() >= (
            3 if series.logged else (2 if sure else 3) + (not start) * (1 if sure else 2)
        ):
            return int(rows[start + 1]), int(rows[end])
    return None


def check_stuck(series: Series) -> list[Finding]:
    """Gauges that never move, stop for good, or stick for some stages."""
    findings, test = [], series.sheet.id
    stations = [at for base in series.sheet.twist for _, at in base.stations]
    for name, readings in series.readings.items():
        known = readings[np.isfinite(readings)]
        partner = series.partners.get(name)
        if len(known) > 3 and np.ptp(known) == 0:
            # Both dials of a station at a fixed support may rightly stand still.
            theirs = np.nan_to_num(series.values[partner]) if partner else None
            division = series.curves.gauges[partner].division if partner else 0
            alone = theirs is None and (
                len(stations) == 1 or all(name not in s.channels for s in stations)
            )
            if alone or (theirs is not None and np.ptp(theirs) > 20 * division):
                fix = correction(channel=name, stage=series.stages[0], onward=True, exclude=True)
                problem = msg("reads {:g} throughout: stuck, or not touching the beam?", known[0])
                findings.append(Finding(test, "stuck", name, series.stages[0], problem, fix))
        elif run := _still_run(series, name):
            first, last = series.stages[run[0]], series.ends[run[1]]
            for_good = not np.isfinite(readings[run[1] + 1 :]).any()
            problem = msg(
                "stands at {:.6g} until stage {} while the load grows: ", readings[run[0]], last
            )
            problem += msg("stuck, or out of travel?") if for_good else msg("stuck?")
            # It may have stopped within the step before, and lost that movement for good.
            fix = correction(channel=name, stage=first, onward=True, exclude=True)
            findings.append(Finding(test, "stuck", name, first, problem, fix))
    return findings


def check_travel(series: Series) -> list[Finding]:
    """Gauges that have moved as far as the sheet says they can."""
    findings = []
    for name, values in series.values.items():
        travel = series.sheet.channels[name].travel if name in series.sheet.channels else None
        if travel and (beyond := np.abs(np.nan_to_num(values)) >= travel).any():
            stage = series.stages[int(beyond.argmax())]
            problem = msg("has used up its travel of {:g} mm: out of travel?", travel)
            fix = correction(channel=name, stage=stage, onward=True, exclude=True)
            findings.append(Finding(series.sheet.id, "travel", name, stage, problem, fix))
    return findings
