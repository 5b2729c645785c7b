"""What a file holds, unconverted: the result of `inspect`."""

import math
import os
from typing import Any, Literal, TypedDict

import numpy as np
import pyarrow as pa

from ingest.reading import read_file
from ingest.tables import NO_HINTS, Hints, Table
from labdata.files.arrays import to_floats
from model.messages import at, msg

_FAULTS_LISTED = 20


class ChannelSummary(TypedDict):
    """One column; `count` is of its readings."""

    name: str
    label: str
    unit: str | None
    kind: Literal["number", "text", "time"]
    count: int
    first: float | str | None
    last: float | str | None
    sum: float | None


class TableSummary(TypedDict):
    """One table of a file."""

    name: str
    rows: int
    channels: list[ChannelSummary]


class Inspection(TypedDict):
    """What `inspect` returns."""

    tables: list[TableSummary]
    warnings: list[str]


def summarise(path: str | os.PathLike[str], hints: Hints = NO_HINTS) -> Inspection:
    """Each table's channels with their count, first and last value and sum, as strict JSON."""
    contents = read_file(path, hints)
    tables = [_summarise_table(table) for table in contents.tables]
    warnings = list(contents.warnings)
    for table in contents.tables:
        prefix = table.name if len(tables) > 1 else ""
        warnings += [at(prefix, warning) for warning in table.warnings + _describe_faults(table)]
    return {"tables": tables, "warnings": warnings}


def _summarise_table(table: Table) -> TableSummary:
    channels: list[Any] = [
        {"name": column.name, "unit": column.unit, "kind": column.kind, "label": column.label}
        | {"count": 0, "first": None, "last": None, "sum": None if column.kind == "text" else 0.0}
        for column in table.columns
    ]
    rows = 0
    for batch in table.batches():
        rows += batch.num_rows
        for channel, array in zip(channels, batch.columns, strict=False):
            _add(channel, array)
    for channel in channels:
        if channel["sum"] is not None and not math.isfinite(channel["sum"]):
            channel["sum"] = None
    return {"name": table.name, "rows": rows, "channels": channels}


def _add(channel: dict[str, Any], array: pa.Array) -> None:
    if channel["kind"] == "text":
        values = [text for text in array.to_pylist() if text is not None]
        ends = values[:1] + values[-1:]
    else:
        numbers = to_floats(array)
        numbers = numbers[~np.isnan(numbers)]
        ends = numbers[:1].tolist() + numbers[-1:].tolist()
        with np.errstate(over="ignore", invalid="ignore"):
            channel["sum"] += float(numbers.sum())
    if ends:
        channel["first"] = channel["first"] if channel["count"] else ends[0]
        channel["last"] = ends[1]
        channel["count"] += len(array) - array.null_count


def _describe_faults(table: Table) -> list[str]:
    lines = []
    for fault in table.faults[:_FAULTS_LISTED]:
        column = table.columns[fault.column]
        timed = column.kind == "time"
        lack = msg("is not a time.") if timed else msg("is not a number.")
        lines.append(msg('{}: "{}" in {} {}', fault.place, fault.text, column.name, lack))
    if len(table.faults) > _FAULTS_LISTED:
        lines.append(msg("{} more cells cannot be read.", len(table.faults) - _FAULTS_LISTED))
    return lines
