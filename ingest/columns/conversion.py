"""Rows of cells into Arrow batches, with a fault for each cell that cannot be read."""

import re
from collections.abc import Sequence

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ingest import limits
from ingest.cells import (
    NO_READING,
    Cell,
    Clock,
    Decimals,
    Percent,
    Row,
    Source,
    as_text,
    marker_values,
)
from ingest.cells.dates import DATE_LIKE, explain_date, find_serial_dates
from ingest.columns.angles import angle_cell
from ingest.columns.description import Channel
from ingest.tables import Fault
from labdata.errors import InputError
from labdata.files import arrays
from model.lazy import LazyModule
from model.messages import msg

compute = LazyModule("pyarrow.compute")

_PERCENT = re.compile(r"%|per ?cent|\bpct\b", re.IGNORECASE)
# What loggers write for a channel that is out of range or has no sensor.
_SENTINELS = {
    -999.0,
    -7999.0,
    -9999.0,
    -99999.0,
    99999.0,
    -999999.0,
    -1e6,
    -9.9e37,
    9.9e37,
    9.91e37,
}


class Converter:
    """Converts one table's rows, in order, and gathers what is wrong with them."""

    def __init__(self, channels: Sequence[Channel], source: Source, sample: Sequence[Row]) -> None:
        self.channels, self.source = channels, source
        self.faults: list[Fault] = []
        self.decimals = Decimals(source)
        self._remarks: dict[int, str] = {}
        self._markers = {marker.strip().casefold() for marker in source.hints.missing}
        self._marker_values = marker_values(source.hints)
        self._clocks = {
            channel.index: Clock.for_cells(
                (row.text(channel.index) for row in sample),
                f"{channel.column.label} {channel.column.unit}",
            )
            for channel in channels
            if channel.column.kind == "time"
        }
        self._dashed = [
            channel.column.name
            for channel in channels
            if channel.column.kind == "number"
            and all(row.text(channel.index).startswith("- ") for row in sample)
        ]

    @property
    def warnings(self) -> list[str]:
        """Every assumption made so far."""
        warnings = [*self.decimals.remarks.values(), *self._remarks.values()]
        for name in self._dashed:
            warnings.append(
                msg("The dash set apart before each number of {} is read as a minus.", name)
            )
        warnings += [
            msg('"{}" is read with the minutes of arc in the next column added.', own.column.label)
            for own in self.channels
            if own.with_next
        ]
        for clock in self._clocks.values():
            if clock.doubt:
                first = msg("day") if clock.day_first else msg("month")
                warnings.append(
                    msg(
                        'The date "{}" could have its day or its month first, and is read with '
                        "the {} first. Dates written as 2024-01-31 leave no doubt.",
                        clock.doubt,
                        first,
                    )
                )
            if clock.stretched:
                warnings.append(
                    msg(
                        '"{}" is read as hours, minutes and seconds, though its header says '
                        "minutes and seconds. In a spreadsheet, type 1:30 as 0:01:30.",
                        clock.stretched,
                    )
                )
        return warnings

    def convert(self, rows: Sequence[Row]) -> pa.RecordBatch:
        """The batch for these rows."""
        cells = {channel.index: _cells(channel, rows) for channel in self.channels}
        numeric = [channel.index for channel in self.channels if channel.column.kind == "number"]
        self.decimals.learn({index: cells[index] for index in numeric})
        lines = [row.line for row in rows]
        columns = []
        for position, channel in enumerate(self.channels):
            own = cells[channel.index]
            if channel.column.kind == "text":
                columns.append(arrays.strings([as_text(cell) for cell in own]))
            elif channel.column.kind == "time":
                columns.append(self.times(position, own, lines))
            else:
                values = self.decimals.read(channel.index, own, rows)
                if dates := find_serial_dates(values):
                    values = [None if value in dates else value for value in values]
                self._find_faults(position, own, values, lines)
                columns.append(self.without_markers(position, arrays.floats(values)))
        return arrays.batch(columns, lines)

    def times(self, position: int, cells: Sequence[Cell], lines: Sequence[int]) -> pa.Array:
        """The next cells of a time column, in seconds."""
        clock = self._clocks[self.channels[position].index]
        values = [clock.read(as_text(cell)) for cell in cells]
        self._find_faults(position, cells, values, lines)
        return arrays.floats(values)

    def time_array(self, position: int, texts: pa.Array, lines: NDArray[np.int64]) -> pa.Array:
        """The same from Arrow strings, and at Arrow's speed where loggers wrote them."""
        clock = self._clocks[self.channels[position].index]
        seconds = None if texts.null_count or clock.in_minutes else _logged_seconds(texts, clock)
        if seconds is None:
            return self.times(position, [text or "" for text in texts.to_pylist()], lines.tolist())
        return arrays.floats(seconds if clock.dated else clock.unwrap(seconds))

    def without_markers(self, position: int, array: pa.Array) -> pa.Array:
        """Numbers with null for infinity and the user's markers. Likely markers get a warning."""
        if array.null_count == len(array):
            return array
        values = arrays.to_floats(array)
        ends = [values.min(), values.max()]
        if self._marker_values or not np.isfinite(ends).all():
            absent = ~np.isfinite(values) | np.isin(values, self._marker_values)
            array, values = arrays.floats(np.where(absent, np.nan, values)), values[~absent]
            ends = [values.min(initial=0), values.max(initial=0)]
        for end in _SENTINELS.intersection(ends):
            if np.abs(values[values != end]).max(initial=0) < abs(end) / 2:
                self._remarks[position] = msg(
                    "{} holds {:.7g}, far from its other values. If it means no reading, put "
                    'missing = ["{:.7g}"] under [readings].',
                    self.channels[position].column.name,
                    end,
                    end,
                )
        return array

    def _find_faults(
        self,
        position: int,
        cells: Sequence[Cell],
        values: Sequence[float | None],
        lines: Sequence[int],
    ) -> None:
        for cell, value, line in zip(cells, values, lines, strict=True):
            if value is not None or cell == "":
                continue
            text = as_text(cell)
            if text.casefold() in self._markers or NO_READING.fullmatch(text):
                continue
            place = self.source.place(line, self.channels[position].index)
            if self.channels[position].column.kind == "number" and DATE_LIKE.fullmatch(text):
                self._remarks.setdefault(position, explain_date(place, text))
            self.faults.append(Fault(position, place, text))
            if len(self.faults) > limits.FAULTS:
                raise InputError(
                    self.source.path,
                    place,
                    msg(
                        '"{}" is one of more than {} cells that cannot be read. Check decimal and '
                        "missing under [readings].",
                        text,
                        limits.FAULTS,
                    ),
                )


def _cells(channel: Channel, rows: Sequence[Row]) -> list[Cell]:
    if channel.suffix == "°":
        cells = [angle_cell(row, channel.index, channel.with_next) for row in rows]
    else:
        cells = [row.cell(channel.index) for row in rows]
    if _PERCENT.search(channel.column.unit or channel.column.label):
        cells = [float(f"{100 * c:.15g}") if isinstance(c, Percent) else c for c in cells]
    if not channel.suffix:
        return cells
    if channel.prefixed:
        cells = [as_text(cell).rpartition("=")[2].lstrip() for cell in cells]
    return [c.removesuffix(channel.suffix).rstrip() if isinstance(c, str) else c for c in cells]


def _logged_seconds(texts: pa.Array, clock: Clock) -> NDArray[np.float64] | None:
    """Seconds, if each text is a zero-padded date or clock time that can be put as ISO 8601."""
    first = texts[0].as_py()
    texts = compute.replace_substring(texts, ",", ".")
    if not clock.dated:
        texts = compute.binary_replace_slice(texts, 0, 0, "1970-01-01 ")
    elif not first[:4].isdigit():
        sign = "." if "." in first[:3] else "/"
        order = r"\3-\2-\1" if clock.day_first or sign == "." else r"\3-\1-\2"
        pattern = rf"^(\d\d)[{sign}](\d\d)[{sign}](\d{{4}})"
        texts = compute.replace_substring_regex(texts, pattern, order)
    # Arrow takes a bare 12 for noon, where it is more likely the stub of a torn line.
    if not clock.dated and compute.min(compute.binary_length(texts)).as_py() < 16:
        return None
    try:
        ticks = texts.cast(pa.timestamp("us")).cast(pa.int64())
    except pa.ArrowInvalid:
        return None
    return arrays.to_floats(ticks.cast(pa.float64(), safe=False)) / 1e6
