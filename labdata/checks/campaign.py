"""Checks across the tests of a campaign."""

from collections.abc import Sequence

import numpy as np

from labdata.checks import Finding, check_record
from labdata.records import Record
from model.messages import msg


def _numbers(record: Record) -> bytes:
    gauges = record.curves.gauges.values() if record.curves else ()
    columns = [gauge.reading for gauge in gauges] + ([record.widths.width] if record.widths else [])
    return b"".join(sorted(np.nan_to_num(column).tobytes() for column in columns))


def check_campaign(records: Sequence[Record]) -> dict[str, list[Finding]]:
    """Each test's findings, with one for readings that stand under two ids.

    The numbers are compared, not the files: a copy saved again is caught, and tests that share a
    workbook are not.
    """
    findings = {record.id: check_record(record) for record in records}
    twins: dict[bytes, list[Record]] = {}
    for record in records:
        if not record.sheet.exclude and (numbers := _numbers(record)):
            twins.setdefault(numbers, []).append(record)
    for group in twins.values():
        for record in group if len(group) > 1 else ():
            others = ", ".join(other.id for other in group if other is not record)
            problem = msg(
                "has the same readings ({}) as {}: one file under two ids counts one beam "
                'twice. Name the right file in the sheet, or put exclude = "duplicate" at the '
                "top of one sheet.",
                ", ".join(record.files) or "its table",
                others,
            )
            findings[record.id].append(Finding(record.id, "duplicate", None, None, problem))
    return findings
