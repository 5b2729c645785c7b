"""Checks of a test's readings. They only warn: a correction is the user's, in the sheet."""

from labdata.checks.agreement import check_agreement
from labdata.checks.bases import check_line, check_seating
from labdata.checks.finding import Finding
from labdata.checks.jumps import check_jumps
from labdata.checks.loading import check_loading
from labdata.checks.rows import check_load, check_swaps
from labdata.checks.series import Series
from labdata.checks.spikes import check_spikes
from labdata.checks.stated import check_crack_counts, check_prisms
from labdata.checks.stations import check_opposed, check_slips, check_stations, slopes_of
from labdata.checks.stuck import check_stuck, check_travel
from labdata.checks.widths import check_widths
from labdata.records import Record

__all__ = ["Finding", "check_record"]


def check_record(record: Record) -> list[Finding]:
    """What looks wrong in one test. One fault is not reported again as its own consequences."""
    sheet, curves = record.sheet, record.curves
    findings = check_widths(record)
    if curves is None:
        return findings
    findings += check_crack_counts(sheet) + check_prisms(sheet)
    if spikes := check_spikes(sheet, curves):
        return findings + spikes
    series = Series.of(sheet, curves)
    if in_rows := check_swaps(series) or check_load(sheet, curves):
        return findings + in_rows
    stuck = check_stuck(series) + check_travel(series)
    faults = stuck + check_jumps(series, skip={finding.channel for finding in stuck})
    if not (faults := faults or check_agreement(series)):
        slopes = slopes_of(record)
        faults = (
            check_opposed(record, slopes)
            or check_line(series)
            or check_stations(record, slopes)
            or check_slips(record, slopes)
            or check_seating(series)
        )
    return findings + check_loading(sheet, curves) + faults
