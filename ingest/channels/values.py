"""Named columns of any table as numbers in N, mm, MPa and rad, for a formula."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyarrow as pa

from ingest.channels.frames import frame_table
from ingest.channels.selection import choose, find
from ingest.reading import read_file
from ingest.tables import Column, Contents, Hints, Table
from labdata.errors import InputError, first_ten
from labdata.files.arrays import to_floats
from labdata.labels import lookalikes, two_groups
from labdata.records import stage_label
from labdata.units import UnitError, inside_size
from model.messages import at, msg
from model.types import Floats

MOST_ROWS = 100_000
#: So many cells of text are named one by one.
_MOST_FAULTS = 10


@dataclass(frozen=True, eq=False)
class Values:
    """The rows that have a measured value above zero, and a number in each other column."""

    file: str
    lines: list[int]
    measured: Floats
    #: The measured column's unit as written, and its size in N, mm, MPa and rad.
    unit: str | None
    unit_size: float
    columns: dict[str, Floats]
    series: list[str] | None
    warnings: list[str]


def open_table(
    source: Any, names: Sequence[str], labels: Sequence[str], hints: Hints
) -> tuple[str, Table, list[str]]:
    """A file's or a pandas table's name, its table that has these columns, and the warnings.

    The columns of `labels` name groups, so they are kept as they were typed.
    """
    if isinstance(source, str | os.PathLike):
        hints = replace(hints, keep_text=bool(labels), labels=tuple(labels))
        file, contents = os.fspath(source), read_file(source, hints)
    else:
        file, contents = msg("the table"), Contents([frame_table(source, msg("the table"))])
    if not contents.tables:
        raise InputError(file, "", msg("holds no table"))
    return (
        file,
        (choose(contents.tables, names, file, None) or contents.tables)[0],
        contents.warnings,
    )


def _size(column: Column, warnings: list[str]) -> float:
    try:
        return inside_size(column.unit) if column.unit else 1.0
    except UnitError as error:
        warnings.append(msg('"{}" is used as written, unconverted: {}', column.label, str(error)))
        return 1.0


def _near_misses(table: Table, others: Sequence[str]) -> list[str]:
    return [
        msg('"{}" is taken as a coefficient, and not as the column "{}"', name, column.name)
        for name in others
        for column in table.columns
        if name.casefold() == column.name.casefold().replace(" ", "_")
    ]


def read_values(
    source: Any, measured: str, needed: Sequence[str], maybe: Sequence[str], series: str | None,
    hints: Hints,
) -> Values:  # fmt: skip
    """The `needed` columns, and those of `maybe` that the table has in exactly that spelling."""
    file, table, warnings = open_table(
        source, [measured, *needed, *maybe], [series] if series else [], hints
    )
    known = {column.name for column in table.columns}
    names = dict.fromkeys([*needed, *(name for name in maybe if name in known)])
    target, places = find(table, measured, file), {name: find(table, name, file) for name in names}
    group = find(table, series, file) if series else None
    used = list(dict.fromkeys([target, *places.values()]))
    for column in (table.columns[index] for index in used):
        if column.kind != "number":
            raise InputError(file, "header", msg('"{}" is not a column of numbers', column.name))
    if target in places.values():
        cause = msg('"{}" is the measured value, so it cannot stand in the formula', measured)
        raise InputError(file, "header", cause)
    batches = list(table.batches())
    if not 0 < (count := sum(map(len, batches))) <= MOST_ROWS:
        cause = msg("has {} rows; the limit is {}", count, MOST_ROWS)
        raise InputError(file, "", cause if count else msg("holds no rows"))
    data = pa.Table.from_batches(batches).combine_chunks().to_batches()[0]
    warnings = [*warnings, *table.warnings]
    warnings += _near_misses(table, [name for name in dict.fromkeys(maybe) if name not in known])
    warnings += [
        at(fault.place, msg('"{}" is not a number, so its row is left out', fault.text))
        for fault in table.faults
        if fault.column in used
    ][:_MOST_FAULTS]
    sizes = {index: _size(table.columns[index], warnings) for index in used}
    numbers = {index: to_floats(data.column(index)) * size for index, size in sizes.items()}
    lines = np.array(data.column(data.num_columns - 1).to_pylist())
    kept = np.ones(count, dtype=bool)
    for index, values in numbers.items():
        good = np.isfinite(values) & ((values > 0) | (index != target))
        if missed := lines[kept & ~good].tolist():
            lacks = msg("no value above zero") if index == target else msg("no number")
            name = table.columns[index].name
            warnings.append(
                msg(
                    'left out, with {} in "{}": {} of the rows (line {})',
                    *(lacks, name, len(missed), first_ten(missed)),
                )
            )
        kept &= good
    if not kept.any():
        cause = msg('no row has "{}" above zero and a number in each column in use', measured)
        raise InputError(file, "", cause)
    labels = None
    if series and group is not None:
        cells = data.column(group).to_pylist()
        labels = [stage_label(cells[row]) for row in np.flatnonzero(kept)]
        warnings += [at(series, two_groups(same[1], same[0])) for same in lookalikes(labels)]
    return Values(
        file,
        lines[kept].tolist(),
        numbers[target][kept],
        table.columns[target].unit,
        sizes[target],
        {name: numbers[index][kept] for name, index in places.items()},
        labels,
        warnings,
    )
