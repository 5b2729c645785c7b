"""The long tables, for a spreadsheet: every point with theory, and the readings as they were."""

import math
from dataclasses import replace

import numpy as np
import pyarrow.parquet as pq

from dashboards.tables import Cell, Heading, Table, table
from dashboards.translations import Locale
from fitting.comparison import Analysis
from labdata.records import Record
from labdata.store import Store
from model.messages import msg

#: Of a file with more cells than this, only every so many rows are taken.
MOST_CELLS = 500_000


def points(analysis: Analysis, locale: Locale) -> Table:
    """The first loading beside theory and its band."""
    rows: list[list[Cell]] = [
        [
            t.record.id,
            c.base.name,
            t.stages[i],
            float(t.torque[i]),
            *(float(v[i] / c.base.length) for v in (c.measured, c.before, c.after)),
            locale.translate(msg("yes") if t.service[i] else msg("no")),
            *(
                float(c.after[i] / c.base.length * c.band**way) if c.band else None
                for way in (-1, 1)
            ),
        ]
        for t in analysis.twist
        for c in t.bases
        for i in range(len(t.torque))
    ]
    columns: list[Heading] = [msg("Test"), msg("Base"), msg("Stage"), (msg("Torque"), "torque", 4)]
    columns += [
        (text, "twist rate", 4)
        for text in (msg("Measured"), msg("As published"), msg("Calibrated"))
    ]
    columns += [msg("In service range")]
    columns += [(text, "twist rate", 4) for text in (msg("Band from"), msg("Band to"))]
    note = msg("The first loading. The band holds 95 % of new gauge bases like these.")
    return table(locale, "points", msg("Twist at each point"), columns, rows, note)


def whole_curves(analysis: Analysis, locale: Locale) -> Table:
    """Every point of every record, with its cycles and its falling branch."""
    rows: list[list[Cell]] = [
        [record.id, base.name, *point]
        for record in analysis.records
        if (curves := record.curves)
        for base in record.sheet.twist
        for point in zip(
            curves.stages,
            curves.torque.tolist(),
            (curves.twist[base.name] / base.length).tolist(),
            strict=True,
        )
    ]
    columns: list[Heading] = [msg("Test"), msg("Base"), msg("Stage"), (msg("Torque"), "torque", 4)]
    columns.append((msg("Twist per length"), "twist rate", 4))
    return table(locale, "curves", msg("Whole curves"), columns, rows)


def _cell(value: object) -> Cell:
    return value if value is None or isinstance(value, int | float | str) else str(value)


def raw_tables(record: Record, store: Store, locale: Locale) -> list[Table]:
    """Each table that a test was read from, in the file's own units and with no correction."""
    made = []
    for path in sorted(store.revision(record.id, record.revision).glob("raw-*.parquet")):
        with pq.ParquetFile(path) as file:
            names, count = file.schema_arrow.names, file.metadata.num_rows
            step, seen = max(math.ceil(count * len(names) / MOST_CELLS), 1), 0
            rows: list[list[Cell]] = []
            for batch in file.iter_batches():
                taken = batch.take(np.arange(-seen % step, len(batch), step))
                columns = [map(_cell, column.to_pylist()) for column in taken.columns]
                rows += map(list, zip(*columns, strict=True))
                seen += len(batch)
        title = msg("Raw readings of {}", record.id)
        title += (" (" + msg("simulated data") + ")") * record.sheet.simulated
        note = msg("As in the lab's file, before any correction.")
        if step > 1:
            note += " " + msg("One row in {} of {}; the store has them all.", step, count)
        key = f"raw {record.id} {path.stem.removeprefix('raw-')}".removesuffix(" 1")
        each = table(locale, key, title, [], [], note)
        made.append(replace(each, headings=names, figures=[6] * len(names), rows=rows))
    return made
