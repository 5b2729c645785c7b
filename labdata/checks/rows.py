"""Faults of a whole row, which would otherwise be blamed on single gauges."""

from itertools import combinations

import numpy as np

from labdata.checks.finding import Finding, correction
from labdata.checks.jumps import DIVISIONS, FEWEST_POINTS, decimal_slip
from labdata.checks.series import Series, median, progress, surprises
from labdata.records import Mask, distinct
from labdata.reduction import MOST_STAGES
from model.messages import msg
from model.types import Floats


def _errors(readings: Floats, torque: Floats) -> Floats:
    """How far each reading is from what its neighbours and the load foretell."""
    rows, errors = np.flatnonzero(np.isfinite(readings)), np.full(len(readings), np.nan)
    if (
        len(rows) > FEWEST_POINTS
        and np.isfinite(off := surprises(readings[rows], torque[rows])).all()
    ):
        errors[rows] = np.r_[-off[0], (off[:-1] - off[1:]) / 2, off[-1]]
    return errors


def _turns_back(series: Series, name: str) -> Mask:
    """Whether each reading of a gauge lies outside its two neighbours."""
    steps = np.diff(np.pad(series.readings[name], 1, mode="edge"))
    return np.asarray(steps[:-1] * steps[1:] < 0)


def check_swaps(series: Series) -> list[Finding]:
    """Two readings of one stage that were written into each other's column."""
    if series.logged:
        return []
    errors = {name: _errors(readings, series.torque) for name, readings in series.readings.items()}
    candidates = []
    for a, b in combinations(errors, 2):
        gap = series.readings[a] - series.readings[b]
        usual = float(median(np.abs(np.nan_to_num(errors[a]))))
        missed = np.maximum(np.abs(errors[a] - gap), np.abs(errors[b] + gap))
        # Among all the pairs that are not one station's, a loose fit could be chance.
        fits = missed < (0.2 if series.partners.get(a) == b else 0.05) * np.abs(gap)
        if series.whole < len(gap):  # on a curve that bends, so could any fit but a close one
            sure = (missed < 0.05 * np.abs(gap)) & (_turns_back(series, a) | _turns_back(series, b))
            sure[-1] = missed[-1] < 0.05 * abs(gap[-1]) and series.whole == len(gap) - 1
            fits[series.whole - 1 :] = sure[series.whole - 1 :]
        rows = np.flatnonzero(fits & (np.abs(gap) > max(DIVISIONS * series.division(a), 4 * usual)))
        candidates += [(missed[row] / abs(gap[row]), int(row), a, b) for row in rows]
    findings, taken = [], set[tuple[int, str]]()
    for _, row, a, b in sorted(candidates):
        if not taken & {(row, a), (row, b)}:  # a swap puts the rows beside it out of line too
            taken |= {(row + step, name) for step in (-1, 0, 1) for name in (a, b)}
            read, stage = series.readings[a][row], series.stages[row]
            said = msg(
                "reads {:.6g} where about {:.4g} was to be expected", read, read - errors[a][row]
            )
            fix = correction(channel=a, stage=stage, swap_with=b)
            findings.append(
                Finding(
                    series.sheet.id, "swapped", a, stage, msg("{}: swapped with {}?", said, b), fix
                )
            )
    return findings


def check_load(series: Series) -> list[Finding]:
    """A load that most gauges do not bear out, but would with its decimal point moved."""
    sheet, curves = series.sheet, series.curves
    assert sheet.torque is not None
    name = sheet.torque.channel
    load = curves.gauges[name].reading
    gauges = [
        gauge.value for other, gauge in curves.gauges.items() if other not in sheet.torque.channels
    ]
    if not FEWEST_POINTS < len(load) <= MOST_STAGES or (driver := progress(gauges)) is None:
        return []
    increments = name in sheet.channels and sheet.channels[name].increments
    so_far = np.nancumsum(load) if increments else load
    off, typical = surprises(so_far, driver), float(np.median(np.abs(np.diff(so_far))))
    if not np.isfinite(off).all():
        return []
    # Each gauge is a witness of its own, so that one or two faulty ones cannot accuse the load.
    witnesses = [
        surprises(so_far, own) for gauge in gauges if (own := progress([gauge])) is not None
    ]
    cracked = series.whole < len(series.torque)
    may_fail = sheet.torque.to_failure or sheet.results or sheet.stirrups or cracked
    for row in range(1, len(load)):
        size = off[row - 1]
        returns = increments or row == len(off) or abs(off[row] + size) < 0.3 * abs(size)
        agreed = (
            sum(abs(each[row - 1] - size) < 0.5 * abs(size) for each in witnesses)
            > len(witnesses) / 2
        )
        # The gauges run ahead of a falling load at failure, so at the end only a rise counts.
        failing = row == len(off) and size * (so_far[row - 1] - so_far[0]) < 0
        if abs(size) < 0.6 * typical or not (returns and agreed) or (failing and may_fail):
            continue
        tolerance = typical * (0.6 if row == len(off) and not failing else 0.25)
        if (value := decimal_slip(load[row], load[row] - size, tolerance)) is not None:
            stage = distinct(curves.stages)[row]
            problem = msg(
                "the gauges moved as for {:g}, not {:g}: a slipped decimal point?", value, load[row]
            )
            fix = correction(channel=name, stage=stage, value=float(value))
            return [Finding(sheet.id, "decimal point", name, stage, problem, fix)]
    return []
