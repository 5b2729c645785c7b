"""A table's raw channels into Parquet, in one pass that also gathers the points to be reduced."""

from collections.abc import Collection
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from ingest.cells.dates import DATE_LIKE, explain_date
from ingest.tables import Column, Table
from labdata.errors import InputError
from labdata.files.arrays import to_floats
from labdata.records import stage_label
from model.messages import msg, sentences
from model.types import Floats

#: A record longer than this is averaged, in even groups of rows, to at most `AVERAGED` points.
#: The raw channels stay whole.
LONGEST, AVERAGED = 100_000, 10_000
_ROW_GROUP = 250_000


class Points:
    """Some columns of a table, in bounded memory: `size` rows make a point, doubling as needed."""

    def __init__(self, numbers: Collection[int], labels: Collection[int]) -> None:
        self.rows, self.size = 0, 1
        #: For each column of numbers, the sum and the count of the readings in each point.
        self._totals = {index: np.empty((2, 0)) for index in numbers}
        #: For each column of labels, the first one in each point.
        self.labels: dict[int, list[str]] = {index: [] for index in labels}

    def add(self, batch: pa.RecordBatch) -> None:
        while self.rows + len(batch) > (LONGEST if self.size == 1 else AVERAGED * self.size):
            self.size *= 2
            for index, totals in self._totals.items():
                even = np.pad(totals, ((0, 0), (0, totals.shape[1] % 2)))
                self._totals[index] = even[:, ::2] + even[:, 1::2]
            self.labels = {index: labels[::2] for index, labels in self.labels.items()}
        owed = -self.rows % self.size  # the rows that the last point still lacks
        starts = np.arange(owed, len(batch), self.size)
        edges = np.r_[0, starts] if owed else starts
        for index, totals in self._totals.items():
            values, counts = to_floats(batch[index]), np.diff(np.r_[edges, len(batch)])
            if batch[index].null_count:
                counts = np.add.reduceat(~np.isnan(values), edges, dtype=np.int64)
                values = np.nan_to_num(values)
            new = np.array([np.add.reduceat(values, edges), counts])
            if owed:
                totals[:, -1] += new[:, 0]
            self._totals[index] = np.hstack([totals, new[:, bool(owed) :]])
        for index, labels in self.labels.items():
            column = batch[index]
            labels += [stage_label(column[at].as_py()) for at in starts.tolist()]
        self.rows += len(batch)

    def values(self, index: int) -> Floats:
        """A column's mean at each point; NaN where it has no reading."""
        sums, counts = self._totals[index]
        return sums / np.where(counts > 0, counts, np.nan)


def _names(columns: list[Column]) -> list[str]:
    names: list[str] = []
    for column in columns:
        unit = "s" if column.kind == "time" else column.unit
        name = f"{column.name} [{unit}]" if unit else column.name
        while name.casefold() in ("line", *map(str.casefold, names)):
            name += "'"
        names.append(name)
    return [*names, "line"]


def refuse_text(table: Table, indexes: Collection[int], file: str) -> None:
    """Raise for a column that should hold numbers, or its first cell that has been found not to."""
    for column in (table.columns[index] for index in indexes):
        if column.kind == "text":
            raise InputError(file, msg('column "{}"', column.name), msg("holds text, not numbers"))
    if faults := [fault for fault in table.faults if fault.column in indexes]:
        fault, more = (faults[0], msg(" ({} more such cells)", len(faults) - 1) * (len(faults) > 1))
        place = msg('{}, column "{}"', fault.place, table.columns[fault.column].name)
        cause = msg(
            '"{}" is not a number{}; mend it, or empty it if it was not read', fault.text, more
        )
        if DATE_LIKE.fullmatch(fault.text):
            cause = sentences(cause + ".", explain_date(fault.place, fault.text))
        raise InputError(file, place, cause)


def write_raw(
    table: Table,
    target: Path,
    file: str,
    numbers: Collection[int],
    labels: Collection[int],
    spare: Collection[int] = (),
) -> Points:
    """Write every column as it is, with its unit in its name, and gather the ones asked for.

    The `spare` ones are numbers too, but a fault among them is no reason to stop.
    """
    refuse_text(table, numbers, file)
    kinds = [pa.string() if c.kind == "text" else pa.float64() for c in table.columns]
    schema = pa.schema(zip(_names(table.columns), [*kinds, pa.int64()], strict=True))
    points, pending = Points({*numbers, *spare}, labels), []
    busy: Future[None] | None = None
    # Measured doubles hardly compress, and trying costs a tenth of the whole ingest.
    writer = pq.ParquetWriter(
        target,
        schema,
        use_dictionary=False,
        write_statistics=False,
        compression="none",
        column_encoding={"line": "DELTA_BINARY_PACKED"},
    )
    with writer, ThreadPoolExecutor(1) as pool:  # one group is written while the next is parsed
        for batch in filter(len, table.batches()):
            points.add(batch)
            pending.append(pa.RecordBatch.from_arrays(batch.columns, schema=schema))
            if sum(map(len, pending)) >= _ROW_GROUP:
                if busy:
                    busy.result()
                busy, pending = pool.submit(writer.write_table, pa.Table.from_batches(pending)), []
        if busy:
            busy.result()
        if pending:
            writer.write_table(pa.Table.from_batches(pending))
    refuse_text(table, numbers, file)
    if not points.rows:
        raise InputError(file, table.name, msg("holds no readings yet"))
    return points
