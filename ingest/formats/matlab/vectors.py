"""A .mat file's arrays into tables: one for each length."""

import re
import struct
import zlib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ingest import limits
from ingest.cells import marker_values, split_label, tidy
from ingest.formats.matlab.variables import Variable, old_order, variables
from ingest.tables import Column, Contents, Fault, Hints
from labdata.errors import InputError, first_ten
from labdata.files import arrays
from model.messages import msg

_DAMAGE = (ValueError, LookupError, TypeError, RuntimeError, OSError, OverflowError)
_HEADER_LISTS = ("colheaders", "headers", "header", "names", "labels", "channels", "columns")


def recognises(start: bytes) -> bool:
    """Whether a file has the header of version 5 or later, or begins as one of version 4."""
    signed = start.startswith(b"MATLAB") and start[126:128] in (b"IM", b"MI")
    return signed or old_order(start) is not None


@dataclass
class _Vectors:
    name: str
    markers: list[float]
    columns: list[Column] = field(default_factory=list)
    vectors: list[NDArray[Any]] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def batches(self) -> Iterator[pa.RecordBatch]:
        step = limits.BATCH_CELLS // len(self.vectors)
        for start in range(0, len(self.vectors[0]), step):
            with np.errstate(invalid="ignore"):
                block = np.array([own[start : start + step] for own in self.vectors], dtype=float)
            block[np.isin(block, self.markers)] = np.nan
            yield arrays.batch(
                list(map(arrays.floats, block)), start + 1 + np.arange(len(block[0]))
            )


def read(path: Path, hints: Hints) -> Contents:
    """The file's vectors and the columns of its matrices. Single numbers are passed over."""
    found = _loaded(path)
    texts = {name: tidy(value) for name, value in found if isinstance(value, str)}
    numbers = {
        name: value.squeeze()
        for name, value in found
        if name and isinstance(value, np.ndarray) and value.size > 1
    }
    closed = [name for name, value in found if value is None and name]
    closed += [name for name, value in numbers.items() if value.ndim > 2]
    warnings = [_describe_closed(closed)] if closed else []
    lengths = {len(value) for value in numbers.values() if value.ndim == 1}
    channels: dict[str, NDArray[Any]] = {}
    headers: dict[str, str] = {}
    for name, value in numbers.items():
        if value.ndim == 1:
            channels[name] = value
        elif value.ndim == 2:
            rows = value if _lies(name, value, lengths, hints, warnings) else value.T
            limits.check_columns(path, name, len(channels) + len(rows))
            channels |= {f"{name}_{number}": own for number, own in enumerate(rows, 1)}
            headers |= _headers(name, len(rows), numbers, texts)
    limits.check_columns(path, "", len(channels))
    fields = Counter(name.rpartition(".")[2] for name in channels)
    tables: dict[int, _Vectors] = {}
    for name, vector in channels.items():
        table = tables.setdefault(len(vector), _Vectors(name, marker_values(hints)))
        short = name.rpartition(".")[2]
        short = headers.get(name) or (short if fields[short] == 1 else name)
        table.columns.append(_column(name, short, texts))
        table.vectors.append(vector)
    for table in tables.values():
        table.name = path.stem if len(tables) == 1 else table.name
    return Contents(list(tables.values()), warnings)


def _loaded(path: Path) -> list[Variable]:
    try:
        found = list(islice(variables(path), limits.VARIABLES + 1))
    except InputError:
        raise
    except (*_DAMAGE, struct.error, zlib.error) as error:
        cause = msg("is a damaged MATLAB file ({}). Save it again.", str(error))
        raise InputError(path, "", cause) from error
    limits.check_variables(path, len(found))
    return found


def _describe_closed(names: list[str]) -> str:
    return msg(
        "Left out {}: only real vectors and matrices are read. Save a MATLAB table with "
        "writetable.",
        first_ten(names),
    )


def _lies(
    name: str, matrix: NDArray[Any], lengths: set[int], hints: Hints, warnings: list[str]
) -> bool:
    """Whether each row of a matrix is a channel."""
    rows, columns = matrix.shape
    if hints.transpose is not None:
        return hints.transpose
    if (rows in lengths) != (columns in lengths) or rows >= columns:
        return columns in lengths and rows not in lengths
    lying = columns > 2 * rows
    warnings.append(
        msg(
            "The matrix {} has {} rows and {} columns, and is read as {} channels. Settle it with "
            "transpose = true (a channel in each row) or false under [readings].",
            name,
            rows,
            columns,
            rows if lying else columns,
        )
    )
    return lying


def _headers(
    matrix: str, count: int, numbers: dict[str, NDArray[Any]], texts: dict[str, str]
) -> dict[str, str]:
    """The names in a cell array beside a matrix, such as `colheaders`, if it can mean no other."""
    owner = matrix[: matrix.rfind(".") + 1]
    if sum(own.ndim == 2 and name.startswith(owner) for name, own in numbers.items()) > 1:
        return {}
    for key in _HEADER_LISTS:
        names = [texts.get(f"{owner}{key}{{{number}}}") for number in range(1, count + 2)]
        if all(names[:-1]) and names[-1] is None:
            return {f"{matrix}_{number}": name for number, name in enumerate(names, 1) if name}
    return {}


def _column(label: str, short: str, texts: dict[str, str]) -> Column:
    """A channel, with the name and unit that catman or a structure keeps beside its values."""
    name, unit = split_label(short)
    owner = re.sub(r"_Data$", "_Header", label) if label.endswith("_Data") else ""
    if re.search(r"\.(?:data|values?)$", label, re.IGNORECASE):
        owner = label.rpartition(".")[0]
        name = owner.rpartition(".")[2]

    def stated(*keys: str) -> str | None:
        return next(filter(None, (texts.get(f"{owner}.{key}") for key in keys)), None)

    name = stated("SignalName", "Name", "name") or name
    return Column(name, stated("Unit", "unit", "Units", "units") or unit, "number", label)
