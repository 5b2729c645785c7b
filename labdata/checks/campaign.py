"""Checks across the tests of a campaign."""

from collections.abc import Callable, Sequence

import numpy as np

from labdata.checks import Finding, check_record
from labdata.checks.finding import leave_out, offer
from labdata.labels import lookalikes, two_groups
from labdata.records import Record
from model.messages import msg


def _numbers(record: Record) -> bytes:
    gauges = record.curves.gauges.values() if record.curves else ()
    columns = [gauge.reading for gauge in gauges] + ([record.widths.width] if record.widths else [])
    return b"".join(sorted(np.nan_to_num(column).tobytes() for column in columns))


def _check_labels(records: Sequence[Record], key: str) -> list[Finding]:
    """The tests whose series, or batch, is the rarer spelling of another."""
    labels = {record.id: getattr(record.sheet, key) for record in records}
    usual = {label: same[0] for same in lookalikes(labels.values()) for label in same[1:]}
    return [
        Finding(
            test,
            "label",
            None,
            None,
            f"{key}: " + two_groups(label, usual[label]),
            offers=(offer(test, msg('write "{}"', usual[label]), **{key: usual[label]}),),
        )
        for test, label in labels.items()
        if label in usual
    ]


def check_campaign(
    records: Sequence[Record], check: Callable[[Record], list[Finding]] = check_record
) -> dict[str, list[Finding]]:
    """Each test's findings, with those of repeated readings and of labels typed in two ways.

    The numbers are compared, not the files: a copy saved again is caught, and tests that share a
    workbook are not. `check` may remember what it has found in single tests.
    """
    findings = {record.id: list(check(record)) for record in records}
    twins: dict[bytes, list[Record]] = {}
    for record in records:
        if not record.sheet.exclude and (numbers := _numbers(record)):
            twins.setdefault(numbers, []).append(record)
    for group in twins.values():
        for record in group if len(group) > 1 else ():
            others = ", ".join(other.id for other in group if other is not record)
            problem = msg(
                "has the same readings ({}) as {}: one file under two ids counts one beam twice.",
                ", ".join(record.files) or msg("its table"),
                others,
            )
            advice = msg(
                'Name the right file in the sheet, or put exclude = "duplicate" at the top of '
                "one sheet."
            )
            offers = (leave_out(record.id, "duplicate"),)
            findings[record.id].append(
                Finding(record.id, "duplicate", None, None, problem, advice=advice, offers=offers)
            )
    for finding in _check_labels(records, "series") + _check_labels(records, "batch"):
        findings[finding.test].append(finding)
    return findings
