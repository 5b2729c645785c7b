"""Whether a fault is gross: whether it changes what the test says by a large share."""

from dataclasses import replace

import numpy as np

from labdata.checks.finding import Finding, leave_out
from labdata.records import Curves, Mask, Record, distinct
from labdata.reduction import base_twist, slope

#: A fault is gross if the suspect readings change a slope, or a failure torque, by this share.
GROSS = 0.1


def _suspect(finding: Finding, curves: Curves) -> tuple[Mask, set[str]]:
    """The rows and the channels that a finding doubts. No channel stands for them all."""
    stages, rows, names = distinct(curves.stages), np.zeros(len(curves.stages), bool), set()
    for fix in finding.corrections:
        first = stages.index(str(fix["stage"])) + ("reset_to" in fix)
        last = stages.index(str(fix.get("through", fix["stage"])))
        rows[first : None if fix.get("onward") or "reset_to" in fix else last + 1] = True
        names |= {fix[key] for key in ("channel", "swap_with") if key in fix}
    return rows, names


def _changes_much(finding: Finding, record: Record) -> bool:
    sheet, curves = record.sheet, record.curves
    assert curves is not None and sheet.torque is not None
    rows, names = _suspect(finding, curves)
    if names & set(sheet.torque.channels):
        names, peak = set(), curves.torque[~rows].max(initial=0)
        if record.failed and not record.results.peak_torque and curves.peak > (1 + GROSS) * peak:
            return True
    measured = [
        base_twist(base, lambda name: curves.gauges[name].value)
        for base in sheet.twist
        if not base.exclude
        and (not names or any(names & set(s.channels) for _, s in base.stations))
    ]
    measured += [
        curves.slip[gauge.channel]
        for gauge in sheet.slip
        if not gauge.exclude and (not names or gauge.channel in names)
    ]
    for values in measured:
        used, sound = (
            slope(curves.torque[part], values[part])
            for part in (curves.service, curves.service & ~rows)
        )
        if used is not None and (sound is None or abs(used - sound) > GROSS * abs(sound)):
            return True
    return False


def weighed(finding: Finding, record: Record) -> Finding:
    """The finding, marked if it is gross. A gross one also offers to leave the test out."""
    if not (finding.gross or (finding.corrections and _changes_much(finding, record))):
        return finding
    offers = (*finding.offers, leave_out(record.id, finding.kind))
    return replace(finding, gross=True, offers=offers)
