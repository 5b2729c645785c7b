"""Arrow arrays from Python and NumPy values.

`pyarrow.array` and `Array.to_numpy` import pandas, which takes longer than reading most files,
so these go through buffers.
"""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa
from numpy.typing import ArrayLike, NDArray


def _validity(valid: ArrayLike) -> pa.Buffer:
    return pa.py_buffer(np.packbits(np.asarray(valid, dtype=bool), bitorder="little"))


def floats(values: ArrayLike | Sequence[float | None]) -> pa.Array:
    """Float64, with null in place of None, NaN and infinity."""
    data = np.ascontiguousarray(values, dtype=np.float64)
    finite = np.isfinite(data)
    validity = None if finite.all() else _validity(finite)
    return pa.Array.from_buffers(pa.float64(), len(data), [validity, pa.py_buffer(data)])


def integers(values: ArrayLike) -> pa.Array:
    """Int64 without nulls."""
    data = np.ascontiguousarray(values, dtype=np.int64)
    return pa.Array.from_buffers(pa.int64(), len(data), [None, pa.py_buffer(data)])


def flags(values: ArrayLike) -> pa.Array:
    """Booleans without nulls."""
    return pa.Array.from_buffers(pa.bool_(), np.size(values), [None, _validity(values)])


def strings(values: Sequence[str | None], keep_empty: bool = False) -> pa.Array:
    """Strings, with null in place of None and of empty text unless that is to be kept."""
    encoded = [(value or "").encode("utf-8", "replace") for value in values]
    lengths = np.array([0, *map(len, encoded)], dtype=np.int32)
    offsets = pa.py_buffer(np.cumsum(lengths, dtype=np.int32))
    buffers = [
        None if keep_empty else _validity(lengths[1:] > 0),
        offsets,
        pa.py_buffer(b"".join(encoded)),
    ]
    return pa.Array.from_buffers(pa.string(), len(values), buffers)


def to_floats(array: pa.Array) -> NDArray[np.float64]:
    """A float64 array for NumPy, with NaN in place of null."""
    if not len(array):
        return np.empty(0)
    data = np.frombuffer(array.buffers()[1], np.float64, len(array), 8 * array.offset)
    return np.where(is_valid(array), data, np.nan) if array.null_count else data


def is_valid(array: pa.Array) -> NDArray[np.bool_]:
    """Which of an array's values are not null."""
    if not array.null_count:
        return np.ones(len(array), dtype=bool)
    bits = np.unpackbits(np.frombuffer(array.buffers()[0], np.uint8), bitorder="little")
    return bits[array.offset : array.offset + len(array)].astype(bool)


def batch(columns: Sequence[pa.Array], lines: ArrayLike) -> pa.RecordBatch:
    """A table's batch. Its fields are named by position, since channel names may repeat."""
    names = [f"c{index}" for index in range(len(columns))]
    return pa.RecordBatch.from_arrays([*columns, integers(lines)], names=[*names, "line"])
