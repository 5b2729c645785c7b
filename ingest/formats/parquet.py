"""Parquet files, as pandas, Polars, MATLAB and newer loggers write them."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from ingest import limits
from ingest.cells import marker_values, split_label, tidy
from ingest.tables import Column, Contents, Fault, Hints, Kind
from labdata.errors import InputError, first_ten
from labdata.files import arrays
from model.lazy import LazyModule
from model.messages import msg

compute = LazyModule("pyarrow.compute")

_TICKS = {"s": 1, "ms": 1e3, "us": 1e6, "ns": 1e9}
_MOST_ROWS_IN_BATCH = 1 << 16


def recognises(start: bytes) -> bool:
    """The signature is followed by a page's or the footer's header, which is never text."""
    return start.startswith(b"PAR1\x15")


@contextmanager
def _refusing_damage(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError) as error:
        cause = msg("is a damaged Parquet file ({}).", tidy(str(error))[:200])
        raise InputError(path, "", cause) from error


@dataclass
class _Table:
    path: Path
    name: str
    markers: list[float]
    columns: list[Column] = field(default_factory=list)
    # Each column's name in the file.
    keys: list[str] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def batches(self) -> Iterator[pa.RecordBatch]:
        # A text stays packed until its size is known: one long one may stand in every row.
        texts = [key for key, c in zip(self.keys, self.columns, strict=True) if c.kind == "text"]
        step, line = min(_MOST_ROWS_IN_BATCH, limits.BATCH_CELLS // len(self.keys)), 1
        with self.path.open("rb") as stream, _refusing_damage(self.path):
            file = pq.ParquetFile(stream, read_dictionary=texts)
            for batch in file.iter_batches(step, columns=self.keys, use_threads=False):
                batch.validate(full=True)
                columns = [self._array(batch.column(key)) for key in self.keys]
                yield arrays.batch(columns, line + np.arange(len(batch)))
                line += len(batch)

    def _array(self, array: pa.Array) -> pa.Array:
        if _kind(array.type) == "text":
            if pa.types.is_dictionary(array.type):
                sizes = compute.binary_length(array.dictionary).take(array.indices)
                size = compute.sum(sizes).as_py() or 0
                limits.check_size(self.path, size, limits.UNPACKED_FREELY)
            return array.cast(pa.string())
        if pa.types.is_dictionary(array.type):
            array = array.dictionary_decode()
        ticks = 1.0
        if pa.types.is_date(array.type):
            array = array.cast(pa.timestamp("ms"))
        if pa.types.is_temporal(array.type):
            ticks = _TICKS[array.type.unit]
            array = array.cast(pa.int32() if array.type.bit_width == 32 else pa.int64())
        with np.errstate(invalid="ignore"):
            values = arrays.to_floats(array.cast(pa.float64(), safe=False)) / ticks
        return arrays.floats(np.where(np.isin(values, self.markers), np.nan, values))


def _kind(stored: pa.DataType) -> Kind | None:
    types = pa.types
    stored = stored.value_type if types.is_dictionary(stored) else stored
    if types.is_string(stored) or types.is_large_string(stored) or types.is_string_view(stored):
        return "text"
    if types.is_timestamp(stored) or types.is_date(stored) or types.is_time(stored):
        return "time"
    numeric = types.is_integer, types.is_floating, types.is_decimal, types.is_boolean
    return "number" if any(test(stored) for test in (*numeric, types.is_duration)) else None


def read(path: Path, hints: Hints) -> Contents:
    """The file's one table. A column's unit stands in its name, or in its metadata as `unit`."""
    table, closed = _Table(path, path.stem, marker_values(hints)), []
    with path.open("rb") as stream, _refusing_damage(path):
        file = pq.ParquetFile(stream, thrift_container_size_limit=limits.VARIABLES)
        rows = _check_size(path, file.metadata)
        schema = file.schema_arrow
        for own in schema:
            kind = _kind(own.type)
            if kind is None or len(schema.get_all_field_indices(own.name)) > 1:
                closed.append(own.name)
                continue
            name, unit = split_label(tidy(own.name))
            metadata = own.metadata or {}
            stated = metadata.get(b"unit", metadata.get(b"units", b"")).decode("utf-8", "replace")
            unit = "s" if pa.types.is_duration(own.type) else stated or unit
            utc = getattr(own.type, "tz", None) is not None
            table.columns.append(Column(name, unit, kind, tidy(own.name), utc=utc))
            table.keys.append(own.name)
    warning = msg(
        "Left out {}: only columns of numbers, times or text with a name of their own are read.",
        first_ten(closed),
    )
    numeric = rows and any(column.kind == "number" for column in table.columns)
    return Contents([table] if numeric else [], [warning] * bool(closed))


def _check_size(path: Path, stated: pq.FileMetaData) -> int:
    """The number of rows, if the table is within the limits."""
    limits.check_columns(path, "", stated.num_columns)
    groups = [stated.row_group(number) for number in range(stated.num_row_groups)]
    rows = max(stated.num_rows, sum(group.num_rows for group in groups))
    if rows * stated.num_columns > limits.PARQUET_CELLS:
        cause = msg(
            "has {} rows of {} columns, and the limit is {} cells. Save fewer channels or rows.",
            rows,
            stated.num_columns,
            limits.PARQUET_CELLS,
        )
        raise InputError(path, "", cause)
    for group in groups:
        # Not by its columns: pyarrow ends the process when asked for those of a damaged file.
        limits.check_size(path, group.total_byte_size, min(limits.HELD, limits.most_unpacked(path)))
    return int(rows)
