"""Lone wild values in a logged record, which its group means would hide or misplace."""

import numpy as np

from labdata.checks.finding import Finding, correction, offer
from labdata.records import Curves, Gauge, distinct
from labdata.reduction import MOST_STAGES, noise
from labdata.sheet import Sheet
from model.messages import msg

#: A spike lasts at most this many rows, and this many of a channel's are named one by one.
LONGEST, NAMED = 3, 5
#: It leaves the curve by this share of the channel's range, and this many steps of its neighbours.
SHARE, STEPS = 0.1, 10
AROUND = 5


def _spikes(gauge: Gauge) -> list[tuple[int, int]]:
    """The first and the last row of each short excursion that comes back to where it left."""
    rows = np.flatnonzero(np.isfinite(gauge.reading))
    if len(rows) <= MOST_STAGES:
        return []
    values = gauge.reading[rows]
    sample = values[:: 1 + len(values) // 20_000]
    span = float(np.ptp(np.quantile(sample, [0.03, 0.97])))
    steps = np.diff(values)
    least = max(SHARE * span, STEPS * max(noise(values[:20_000]), gauge.step))
    leaps = np.flatnonzero(np.abs(steps) > least)
    out, back = leaps[:-1], leaps[1:]
    returning = np.abs(values[back + 1] - values[out]) < 0.2 * np.abs(steps[out])
    found: list[tuple[int, int]] = []
    for start, end in np.column_stack([out, back])[returning & (back - out <= LONGEST)].tolist():
        beside = np.r_[steps[max(start - AROUND, 0) : start], steps[end + 1 : end + 1 + AROUND]]
        between_two = found and rows[start] == found[-1][1]
        if abs(steps[start]) > STEPS * np.median(np.abs(beside)) and not between_two:
            found.append((int(rows[start + 1]), int(rows[end])))
    return found


def _findings(
    sheet: Sheet, name: str, curves: Curves, spikes: list[tuple[int, int]]
) -> list[Finding]:
    reading, stages = curves.gauges[name].reading, distinct(curves.stages)
    test, first, value = sheet.id, stages[spikes[0][0]], reading[spikes[0][0]]
    if len(spikes) > NAMED and all(reading[row] == value for row, _ in spikes):
        problem = msg("reads {:g} here and {} more times.", value, len(spikes) - 1)
        mark, marks = f"{value:.12g}", sheet.readings.missing if sheet.readings else ()
        advice = msg(
            'If that is the logger\'s mark for no reading, put missing = ["{}"] under [readings].',
            mark,
        )
        label = msg("take {} as no reading", mark)
        missing = offer(test, label, readings={"missing": [*marks, mark]})
        return [Finding(test, "spike", name, first, problem, "", True, advice, (missing,))]
    findings = []
    for start, end in spikes[:NAMED]:
        problem = msg("leaps to {:.6g} and back to {:.6g}", reading[start], reading[end + 1])
        problem += msg(", one of {} such leaps", len(spikes)) * (len(spikes) > NAMED)
        through = stages[end] if end > start else None
        fix = correction(channel=name, stage=stages[start], through=through, exclude=True)
        findings.append(
            Finding(test, "spike", name, stages[start], msg("{}: a spike?", problem), fix)
        )
    return findings


def check_spikes(sheet: Sheet, curves: Curves) -> list[Finding]:
    """Spikes that bear on a result: any in the service range, and a load above all before it."""
    assert sheet.torque is not None
    findings = []
    for name, gauge in curves.gauges.items():
        counts = curves.loading if name == sheet.torque.channel else curves.service
        if spikes := [(a, b) for a, b in _spikes(gauge) if counts[a : b + 1].any()]:
            findings += _findings(sheet, name, curves, spikes)
    return findings
