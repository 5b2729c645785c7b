"""Two columns of any table, as measured and predicted values."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa

from ingest.channels.raw import refuse_text
from ingest.channels.selection import find
from ingest.channels.values import open_table
from ingest.tables import Column, Hints
from labdata.errors import InputError, first_ten
from labdata.files.arrays import to_floats
from labdata.labels import lookalikes, two_groups
from labdata.records import stage_label
from labdata.units import UnitError, unit_ratio
from model.messages import at, msg
from model.types import Floats


@dataclass(frozen=True)
class Pairs:
    measured: Floats
    predicted: Floats
    #: The text of each other column that was asked for.
    labels: dict[str, list[str]]
    warnings: list[str]


def _conversion(measured: Column, predicted: Column, file: str) -> float:
    """What turns a predicted value into the unit of the measured ones."""
    if measured.unit == predicted.unit or not (measured.unit and predicted.unit):
        return 1.0
    try:
        return unit_ratio(predicted.unit, measured.unit)
    except UnitError:
        cause = msg(
            '"{}" and "{}" are in units that cannot be compared', measured.label, predicted.label
        )
        raise InputError(file, "header", cause) from None


def read_pairs(
    source: Any, measured: str, predicted: str, labels: list[str], hints: Hints
) -> Pairs:
    """The rows that have both values, neither zero. Every other row is counted in a warning."""
    file, table, warnings = open_table(source, [measured, predicted], labels, hints)
    first, second, *named = (find(table, name, file) for name in [measured, predicted, *labels])
    batches = list(table.batches())
    refuse_text(table, (first, second), file)
    if not any(map(len, batches)):
        raise InputError(file, "", msg("holds no rows"))
    data = pa.Table.from_batches(batches).combine_chunks().to_batches()[0]
    columns = table.columns[first], table.columns[second]
    x, y = (
        to_floats(data.column(first)),
        to_floats(data.column(second)) * _conversion(*columns, file),
    )
    usable = np.isfinite(x + y) & (x != 0) & (y != 0)
    warnings = [*warnings, *table.warnings]
    if bool(columns[0].unit) != bool(columns[1].unit):
        warnings.append(
            msg("only one of the two columns has a unit; the other is taken to share it")
        )
    if not usable.any():
        raise InputError(
            file, "", msg('no row has both "{}" and "{}", neither zero', measured, predicted)
        )
    if not usable.all():
        lines = np.array(data.column(data.num_columns - 1).to_pylist())[~usable].tolist()
        listed = first_ten(lines)
        warnings.append(
            msg("left out for an empty or zero value: {} of the rows (line {})", len(lines), listed)
        )
    if (x * y < 0)[usable].any():
        warnings.append(
            msg("some pairs differ in sign, so their ratios are negative and V is not given")
        )
    texts = {
        name: [
            stage_label(v)
            for v, kept in zip(data.column(index).to_pylist(), usable, strict=True)
            if kept
        ]
        for name, index in zip(labels, named, strict=True)
    }
    warnings += [
        msg(
            '"{}" is empty in {} of the rows, which are taken as one group; if its cells were '
            "merged, fill each in",
            name,
            cells.count(""),
        )
        for name, cells in texts.items()
        if "" in cells
    ]
    for name, cells in texts.items():
        warnings += [at(name, two_groups(same[1], same[0])) for same in lookalikes(cells)]
    return Pairs(x[usable], y[usable], texts, warnings)
