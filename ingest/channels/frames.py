"""A test from a sheet and a pandas table, with no file and no store."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pyarrow as pa

from ingest.cells import bare_unit, is_unit, split_label
from ingest.channels.load import load_readings
from ingest.channels.selection import find
from ingest.channels.widths import load_widths
from ingest.tables import Column, Fault
from labdata.errors import InputError
from labdata.records import Record, stage_label
from labdata.reduction import reduce_readings
from labdata.sheet import FileKeys, Sheet
from labdata.store import to_arrow
from model.lazy import LazyModule
from model.messages import msg

pd = LazyModule("pandas")


@dataclass
class _FrameTable:
    name: str
    columns: list[Column]
    arrays: list[pa.Array]
    faults: list[Fault]
    warnings: list[str] = field(default_factory=list)

    def batches(self) -> Iterator[pa.RecordBatch]:
        yield pa.RecordBatch.from_arrays(self.arrays, names=list(map(str, range(len(self.arrays)))))


def _label(column: object) -> str:
    """A column's heading. Of two levels, the second may be the unit."""
    levels = column if isinstance(column, tuple) else (column,)
    name, *rest = [text for text in map(str, levels) if not text.startswith("Unnamed:")] or [""]
    unit = bare_unit(rest[0]) if len(rest) == 1 else None
    return f"{name} [{unit}]" if unit and is_unit(unit) else " ".join([name, *rest])


def frame_table(frame: Any, name: str) -> _FrameTable:
    """A pandas table, or a dictionary of columns, as a file's table would be."""
    try:
        frame = pd.DataFrame(frame)
    except (TypeError, ValueError) as error:
        raise InputError(name, "", msg("is not a table: {}", str(error))) from None
    table = _FrameTable(name, [], [], [])
    for index, (column, cells) in enumerate(frame.items()):
        label = _label(column)
        numbers = pd.to_numeric(cells, errors="coerce").to_numpy(dtype=float, na_value=np.nan)
        texts = np.flatnonzero(np.isnan(numbers) & cells.notna().to_numpy())
        if 2 * len(texts) > cells.notna().sum():
            table.columns.append(Column(*split_label(label), "text", label))
            table.arrays.append(to_arrow([stage_label(cell) for cell in cells]))
        else:
            table.columns.append(Column(*split_label(label), "number", label))
            table.arrays.append(to_arrow(np.where(np.isfinite(numbers), numbers, np.nan)))
            table.faults += [
                Fault(index, msg("row {}", row + 1), str(cells.iloc[row])) for row in texts
            ]
    table.arrays.append(to_arrow(np.arange(1, len(frame) + 1)))
    return table


def record_from_frame(sheet: Sheet, frame: Any) -> Record:
    """The table holds the readings if the sheet has a [torque], and otherwise crack widths."""
    file = msg("the table of {}", sheet.id)
    table = frame_table(frame, file)
    with TemporaryDirectory() as scratch:
        raw = Path(scratch) / "raw.parquet"
        if sheet.bending and not sheet.torque:
            widths, warnings = load_widths([table], raw, file, sheet)
            return Record(sheet, widths=widths, warnings=tuple(warnings))
        sheet.require_rig()
        for name in sheet.used_channels():
            find(table, name, file)
        keys = sheet.readings.sources()[0] if sheet.readings else FileKeys(path=file)
        readings, _ = load_readings(table, raw, file, keys, sheet.used_channels(), timed=False)
    return Record(sheet, reduce_readings(sheet, readings))
