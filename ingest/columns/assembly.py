"""A grid's blocks into tables held in memory."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import pyarrow as pa

from ingest.cells import EMPTY, VALUE, Area, Row, Source
from ingest.columns.conversion import Converter
from ingest.columns.description import Channel, plan_channels
from ingest.layout import (
    Block,
    LeftOut,
    Screen,
    Shape,
    Verdict,
    align_header,
    count_constants,
    count_properties,
    count_scribbles,
    count_signatures,
    find_blocks,
    is_numbering,
    is_unlabelled_summary,
)
from ingest.tables import Column, Fault, Table


@dataclass
class LoadedTable:
    """A table that has been read whole."""

    name: str
    columns: list[Column]
    batch: pa.RecordBatch
    faults: list[Fault] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    # The cells that it was read from, if it came from a grid.
    body: "Body | None" = None

    def batches(self) -> Iterator[pa.RecordBatch]:
        """All the rows in one batch."""
        yield self.batch


@dataclass
class Body:
    """A block sorted into readings and lines left out."""

    block: Block
    screen: Screen
    rows: list[Row]
    left_out: LeftOut
    channels: list[Channel]

    @property
    def area(self) -> Area:
        """Where the table stands in the file, header included."""
        header = self.block.header
        top = header.names.line if header else self.rows[0].line
        if header and header.groups and len(header.groups.filled) > 1:
            top = header.rows[0].line
        left, right = self.channels[0].index, self.channels[-1].index
        if self.block.source.transposed:
            return Area(left + 1, right + 1, top - 1, self.rows[-1].line - 1)
        return Area(top, self.rows[-1].line, left, right)

    def name(self, alone: bool) -> str:
        """The sheet's or file's name; among several tables, the title and the range as well."""
        source = self.block.source
        if alone:
            return source.path.stem if source.sheet is None else source.sheet
        address = str(self.area) if source.sheet is None else f"{source.sheet}!{self.area}"
        return f"{self.block.title[:60]} ({address})" if self.block.title else address

    def load(self, alone: bool) -> LoadedTable:
        """The table, converted."""
        source = self.block.source
        converter = Converter(self.channels, source, self.rows)
        batch = converter.convert(self.rows)
        warnings = [*self.block.warnings, *self.left_out.describe(source.line_word)]
        columns = [channel.column for channel in self.channels]
        warnings += converter.warnings
        return LoadedTable(self.name(alone), columns, batch, converter.faults, warnings, self)


def load_tables(rows: Sequence[Row], source: Source) -> list[Table]:
    """Every table of a grid."""
    bodies = find_bodies(rows, source, final=True)
    return [body.load(alone=len(bodies) == 1) for body in bodies]


def find_bodies(rows: Sequence[Row], source: Source, final: bool) -> list[Body]:
    """The tables of a grid, not yet converted. Rows that are not final are a file's beginning."""
    bodies = (_sort(block, final) for block in find_blocks(rows, source))
    return [body for body in bodies if body]


def _sort(block: Block, final: bool) -> Body | None:
    shape = Shape.of(block.rows)
    align_header(block, shape)
    first = next(row for row in block.rows if VALUE in row.kinds)
    screen = Screen(shape, block.header, first, block.source)
    verdicts = screen.sort(block.rows, block.rows[0].line - 1, final)
    if block.header and is_numbering(block.rows[:3]):
        verdicts[0] = Verdict.NUMBERING
    kept = [at for at, verdict in enumerate(verdicts) if verdict is Verdict.READING]
    for _ in range(count_properties([block.rows[at] for at in kept], shape) if block.header else 0):
        verdicts[kept.pop(0)] = Verdict.PROPERTY
    for _ in range(count_constants([block.rows[at] for at in kept], shape) if final else 0):
        verdicts[kept.pop()] = Verdict.NOTE
    if final and kept and is_unlabelled_summary([block.rows[at] for at in kept], shape):
        verdicts[kept.pop()] = Verdict.SUMMARY
    for _ in range(count_scribbles([block.rows[at] for at in kept], shape) if final else 0):
        verdicts[kept.pop()] = Verdict.NOTE
    if not kept:
        return None
    left_out = LeftOut()
    end = len(block.rows) - (count_signatures(block.rows, kept[-1]) if final else 0)
    for row, verdict in zip(block.rows[:end], verdicts, strict=False):
        leads_out = verdict in (Verdict.NOTE, Verdict.REPEAT) and row.line in block.lead_out
        if verdict is not Verdict.READING and not leads_out:
            left_out.add(verdict, row.line)
    rows = _fill_merged([block.rows[at] for at in kept], block.source)
    return Body(block, screen, rows, left_out, plan_channels(block, rows))


def _fill_merged(rows: list[Row], source: Source) -> list[Row]:
    """Repeat a cell that is merged downwards, as one load is beside its several cracks."""
    positions = {row.line: at for at, row in enumerate(rows)} if source.merges else {}
    for (line, index), area in source.merges.items():
        if line not in positions or rows[positions[line]].kind(index) == EMPTY:
            continue
        top = rows[positions[line]]
        for at in range(positions[line] + 1, len(rows)):
            row = rows[at]
            if row.line > area.bottom:
                break
            cells, kinds = list(row.cells), row.kinds.ljust(index + 1, EMPTY)
            cells[index] = top.cells[index]
            rows[at] = Row(row.line, cells, kinds[:index] + top.kind(index) + kinds[index + 1 :])
    return rows
