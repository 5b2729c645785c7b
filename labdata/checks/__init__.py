"""Checks of a test's readings. They only warn: a correction is the user's, in the sheet."""

from labdata.checks.agreement import check_agreement
from labdata.checks.bases import check_line, check_seating
from labdata.checks.finding import Finding
from labdata.checks.jumps import check_jumps
from labdata.checks.loading import check_loading
from labdata.checks.rows import check_load, check_swaps
from labdata.checks.series import Series
from labdata.checks.spikes import check_spikes
from labdata.checks.stated import (
    check_channel_names,
    check_clamp,
    check_crack_counts,
    check_hoop,
    check_prisms,
)
from labdata.checks.stations import check_opposed, check_slips, check_stations, slopes_of
from labdata.checks.stuck import check_stuck, check_travel
from labdata.checks.weight import weighed
from labdata.checks.widths import check_widths
from labdata.records import Curves, Record
from labdata.reduction import uncracked_rows

__all__ = ["Finding", "check_record"]


def _check_readings(record: Record, curves: Curves) -> list[Finding]:
    sheet = record.sheet
    if spikes := check_spikes(sheet, curves):
        return spikes
    series = Series.of(sheet, curves, uncracked_rows(record))
    if in_rows := check_swaps(series) or check_load(series):
        return in_rows
    stuck = check_stuck(series) + check_travel(series)
    faults = stuck + check_jumps(series, skip={finding.channel for finding in stuck})
    faults = faults or check_agreement(series)
    if not any(weighed(finding, record).gross for finding in faults):
        slopes = slopes_of(record)
        whole = (
            check_opposed(record, slopes)
            or check_line(series)
            or check_stations(record, slopes)
            or check_slips(record, slopes)
            or check_seating(series)
        )
        # A small fault must not hide a gross one.
        faults += [finding for finding in whole if finding.gross or not faults]
    return check_loading(record) + faults


def check_record(record: Record, *, running: bool = False) -> list[Finding]:
    """What looks wrong in one test. One fault is not reported again as its own consequences.

    While a test is `running`, what its later stages or its sheet can still settle is passed over.
    """
    sheet, curves = record.sheet, record.curves
    findings = check_widths(record) + check_hoop(sheet)
    if curves is None:
        return findings
    findings += check_channel_names(sheet) + check_crack_counts(sheet) + check_prisms(sheet)
    findings += [weighed(finding, record) for finding in _check_readings(record, curves)]
    if running:
        return [f for f in findings if f.kind != "service range" or curves.loading.sum() >= 5]
    return findings + check_clamp(sheet)
