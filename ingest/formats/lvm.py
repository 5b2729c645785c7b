"""LabVIEW measurement files: delimited text under headers of keys and values."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import pyarrow as pa

from ingest.cells import VALUE, Cell, as_text, decode, kind_of, rough_value
from ingest.formats.text.file import read_text
from ingest.formats.text.records import Record
from ingest.formats.waveforms import TIME_COLUMN, has_time, is_measured
from ingest.tables import Contents, Hints, Table
from labdata.files import arrays
from model.messages import msg

_SIGNATURE = "LabVIEW Measurement"
_OPENERS = {_SIGNATURE, "Channels", "***Start_Special***"}
_SEGMENT_KEYS = {"Samples", "Date", "Time", "Y_Unit_Label", "Y_Dimension", "X_Unit_Label"}
_SEGMENT_KEYS |= {"X_Dimension", "X0", "Delta_X", "Notes", "Test_Name", "Test_Number"}
_AXIS_KEYS = ("Samples", "X_Unit_Label", "X_Dimension", "X0", "Delta_X")

# What the channels have under each of those keys, by the line that says it.
_Stated = dict[str, dict[int, set[str]]]


def recognises(start: bytes) -> bool:
    """Whether a file begins as an .lvm file does."""
    return _SIGNATURE.encode() in start[:64].replace(b"\0", b"")[:24]


def read(path: Path, hints: Hints) -> Contents:
    """The file's segments, joined where they have the same channels."""
    with path.open("rb") as file:
        start = decode(file.read(2048), path)
    separator = start.partition(_SIGNATURE)[2][:1]
    if separator in ("\t", ",", ";"):
        hints = replace(hints, separator=hints.separator or separator)
    if declared := re.search(r"Decimal_Separator[\t,;]([.,])", start):
        hints = replace(hints, decimal=hints.decimal or declared[1])
    stated: _Stated = {key: {} for key in _AXIS_KEYS}
    contents = read_text(path, hints, partial(_plain_headers, stated), one_series=True)
    if not re.search(r"X_Columns[\t,;]No", start) or len(contents.tables) != 1:
        return contents
    (table,) = contents.tables
    first = min(stated["Delta_X"], default=0)
    if has_time(table.columns) or _axis(stated, first) is None:
        return contents
    return replace(contents, tables=[_Timed(table, stated)])


def _axis(stated: _Stated, line: int) -> tuple[float, float] | None:
    """X0 and Delta_X of the header whose Delta_X is in this line, if they are times in seconds."""
    near = sorted(range(line - 8, line + 4), key=lambda at: abs(at - line))
    header = {
        key: next((lines[at] for at in near if at in lines), set()) for key, lines in stated.items()
    }
    if len(header["X0"]) != 1 or len(header["Delta_X"]) != 1 or header["X_Dimension"] - {"Time"}:
        return None
    start, step = (rough_value(min(header[key])) for key in ("X0", "Delta_X"))
    if start is None or step is None or header["X_Unit_Label"] - {"s", "Time (s)"}:
        return None
    return (start, step) if is_measured(start, step, "1" in header["Samples"]) else None


class _Timed:
    """A table with a last column of times, counted from each segment's header."""

    def __init__(self, table: Table, stated: _Stated) -> None:
        self._table, self._stated = table, stated
        self.name, self.columns = table.name, [*table.columns, TIME_COLUMN]
        self.faults, self.warnings = table.faults, list(table.warnings)

    def batches(self) -> Iterator[pa.RecordBatch]:
        header, count, latest = 0, 0, -math.inf
        axis: tuple[float, float] | None = None
        untimed = []
        for batch in self._table.batches():
            lines = np.array(batch.columns[-1].to_pylist(), dtype=np.int64)
            headers = np.array([0, *sorted(self._stated["Delta_X"])])
            above = headers[np.searchsorted(headers, lines) - 1]
            times = np.full(len(lines), np.nan)
            segments = np.unique(above, return_index=True, return_counts=True)
            for own, first, size in zip(*segments, strict=True):
                if own != header:
                    header, count, axis = own, 0, _axis(self._stated, own)
                    if axis is None or axis[0] <= latest:
                        axis = None
                        untimed.append(own)
                    else:
                        latest = axis[0]
                if axis:
                    times[first : first + size] = axis[0] + axis[1] * (count + np.arange(size))
                count += size
            yield arrays.batch([*batch.columns[:-1], arrays.floats(times)], lines)
        self.warnings[:] = self._table.warnings
        if untimed:
            self.warnings.append(
                msg(
                    "{} is empty in {} segment(s), first under line {}: their X0 and Delta_X do "
                    "not carry the time on.",
                    TIME_COLUMN.name,
                    len(untimed),
                    untimed[0],
                )
            )


def _plain_headers(stated: _Stated, records: Iterable[Record]) -> Iterator[Record]:
    """Replace each header by a row of names and a row of units, leaving the readings in place."""
    units: list[Cell] = []
    inside = False
    for line, cells in records:
        key = cells[0] if cells else ""
        if key == "X_Value":
            inside = False
            cells = [_as_name(cell) for cell in cells]
            if any(units):
                yield line - 1, cells
                yield line, [f"[{unit}]" if unit else "" for unit in units]
            else:
                yield line, cells
        elif key in ("***End_of_Header***", "***End_Special***"):
            inside = False
        elif inside or key in _OPENERS or key in _SEGMENT_KEYS:
            inside = inside or key in _OPENERS
            if key in _AXIS_KEYS:
                stated[str(key)][line] = set(map(as_text, cells[1:])) - {""}
            elif key == "Y_Unit_Label":
                units = ["", *cells[1:]]
            elif key == "Channels":
                units = []
        else:
            yield line, cells


def _as_name(cell: Cell) -> Cell:
    """A channel's name, even if it is a number: a zero-width space, later removed, marks it."""
    return f"\u200b{cell}" if kind_of(cell) == VALUE else cell
