"""LabVIEW measurement files: delimited text under headers of keys and values."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ingest.cells import VALUE, Cell, as_text, decode, kind_of, rough_value
from ingest.formats.text.file import read_text
from ingest.formats.text.records import Record
from ingest.formats.waveforms import TIME_COLUMN, Axis, describe_rates, is_measured, with_times
from ingest.tables import Column, Contents, Hints, Table
from labdata.files import arrays
from model.messages import msg

_SIGNATURE = "LabVIEW Measurement"
_OPENERS = {_SIGNATURE, "Channels", "***Start_Special***"}
_SEGMENT_KEYS = {"Samples", "Date", "Time", "Y_Unit_Label", "Y_Dimension", "X_Unit_Label"}
_SEGMENT_KEYS |= {"X_Dimension", "X0", "Delta_X", "Notes", "Test_Name", "Test_Number"}
_AXIS_KEYS = ("Samples", "X_Unit_Label", "X_Dimension", "X0", "Delta_X")

# What each field has under each of those keys, by the line that says it.
_Stated = dict[str, dict[int, list[str]]]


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
    if not re.search(r"X_Columns[\t,;](?:No|One)", start) or len(contents.tables) != 1:
        return contents
    (table,) = contents.tables
    first = min(stated["Delta_X"], default=0)
    # The first field is X_Value, and the last one may be a comment.
    fields = [at for at, column in enumerate(table.columns) if at and column.name != "Comment"]
    own, axes = with_times(
        [table.columns[at] for at in fields], [_axis(stated, first, at) for at in fields]
    )
    if len(axes) < (1 if re.search(r"X_Columns[\t,;]No", start) else 2):
        return contents
    timed = dict(zip(fields, own, strict=False))
    columns = [timed.get(at, column) for at, column in enumerate(table.columns)] + own[-len(axes) :]
    leaders = [next(at for at in fields if _axis(stated, first, at) == axis) for axis in axes]
    warnings = contents.warnings + describe_rates(columns, axes)
    return Contents([_Timed(table, columns, stated, leaders)], warnings)


def _axis(stated: _Stated, line: int, field: int) -> Axis | None:
    """A channel's X0 and Delta_X, if they are seconds, in the header whose Delta_X is this line."""
    near = sorted(range(line - 8, line + 4), key=lambda at: abs(at - line))
    header = {
        key: "".join(next((lines[at] for at in near if at in lines), [])[field : field + 1])
        for key, lines in stated.items()
    }
    start, step = rough_value(header["X0"]), rough_value(header["Delta_X"])
    if start is None or step is None or header["X_Dimension"] not in ("", "Time"):
        return None
    in_seconds = header["X_Unit_Label"] in ("", "s", "Time (s)")
    measured = is_measured(start, step, header["Samples"] == "1")
    return (start, step) if in_seconds and measured else None


@dataclass
class _Count:
    """The times of one field's readings, counted from each segment's header."""

    stated: _Stated
    field: int
    untimed: list[int]
    header: int = 0
    count: int = 0
    latest: float = -math.inf
    axis: Axis | None = None

    def times(self, lines: NDArray[np.int64]) -> NDArray[np.float64]:
        headers = np.array([0, *sorted(self.stated["Delta_X"])])
        above = headers[np.searchsorted(headers, lines) - 1]
        times = np.full(len(lines), np.nan)
        segments = np.unique(above, return_index=True, return_counts=True)
        for own, first, size in zip(*segments, strict=True):
            if own != self.header:
                self.header, self.count, self.axis = own, 0, _axis(self.stated, own, self.field)
                if self.axis is None or self.axis[0] <= self.latest:
                    self.axis = None
                    self.untimed.append(own)
                else:
                    self.latest = self.axis[0]
            if self.axis:
                start, step = self.axis
                times[first : first + size] = start + step * (self.count + np.arange(size))
            self.count += size
        return times


class _Timed:
    """A table with last columns of times: one for each of the leading fields."""

    def __init__(
        self, table: Table, columns: list[Column], stated: _Stated, leaders: list[int]
    ) -> None:
        self._table, self._stated, self._leaders = table, stated, leaders
        self.name, self.columns = table.name, columns
        self.faults, self.warnings = table.faults, list(table.warnings)

    def batches(self) -> Iterator[pa.RecordBatch]:
        untimed: list[int] = []
        counts = [_Count(self._stated, field, untimed) for field in self._leaders]
        for batch in self._table.batches():
            lines = np.array(batch.columns[-1].to_pylist(), dtype=np.int64)
            times = [arrays.floats(count.times(lines)) for count in counts]
            yield arrays.batch([*batch.columns[:-1], *times], lines)
        self.warnings[:] = self._table.warnings
        if untimed:
            self.warnings.append(
                msg(
                    "{} is empty in {} segment(s), first under line {}: their X0 and Delta_X do "
                    "not carry the time on.",
                    TIME_COLUMN.name,
                    len(set(untimed)),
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
                stated[str(key)][line] = list(map(as_text, cells))
            elif key == "Y_Unit_Label":
                units = ["", *cells[1:]]
            elif key == "Channels":
                units = []
        else:
            yield line, cells


def _as_name(cell: Cell) -> Cell:
    """A channel's name, even if it is a number: a zero-width space, later removed, marks it."""
    return f"\u200b{cell}" if kind_of(cell) == VALUE else cell
