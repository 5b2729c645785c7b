"""A table too long to hold: its layout is found in the file's head, and the rest streams by."""

import copy
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field, replace

import numpy as np
import pyarrow as pa

from ingest.cells import Area, Row
from ingest.columns import Body, Converter
from ingest.formats.text.bulk import BulkParser
from ingest.formats.text.chunks import count_lines, cut_up, last_line_start
from ingest.layout import Screen, Shape, Verdict, find_header, is_note, split_runs, starts_again
from ingest.tables import Column, Fault
from labdata.errors import InputError
from labdata.files import arrays
from model.messages import msg

# A chunk that Arrow cannot parse is cut into pieces, and those that fail into smaller ones, until
# they are small enough to read cell by cell.
_SMALLEST = 2048
_THREADS = 2
_LONGEST_GAP = 1000

Parsed = list[pa.Array] | None


@dataclass
class StreamedTable:
    """A table that is read from its file anew on each pass."""

    name: str
    columns: list[Column]
    head: Body
    # The head's rows, and the converter as they left it.
    first_batch: pa.RecordBatch
    converter: Converter
    # The line after the head, the chunks from there on, and the way from a chunk to its rows.
    first_line: int
    chunks: Callable[[], Iterator[bytes]]
    to_rows: Callable[[bytes, int], list[Row]]
    faults: list[Fault] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def batches(self) -> Iterator[pa.RecordBatch]:
        """The rows, a few megabytes at a time."""
        source = self.head.block.source
        walk = _Walk(self)
        try:
            yield from walk.batches()
        except OSError as error:
            raise InputError(source.path, "", msg("cannot be read: {}.", error.strerror)) from error
        self.faults[:] = walk.converter.faults
        self.warnings[:] = [
            *self.head.block.warnings,
            *walk.left_out.describe(source.line_word),
            *walk.converter.warnings,
        ]


class _Walk:
    """One pass through the file."""

    def __init__(self, table: StreamedTable) -> None:
        self.table, self.head, self.source = table, table.head, table.head.block.source
        self.converter = copy.deepcopy(table.converter)
        self.left_out = copy.deepcopy(self.head.left_out)
        self.line = table.first_line
        self.last_reading = self.head.rows[-1].line
        # Rows of text whose meaning the next numbers will show, and whether those are ours.
        self.gap: list[Row] = []
        # The last rows read with care, and any chunk that Arrow has read since, with its end line.
        self.recent = self.head.rows[-12:]
        self.above: tuple[bytes, int] | None = None
        self.foreign = False
        area = Area.from_hints(self.source.path, self.source.hints)
        used = {*self.head.rows[0].filled, *(channel.index for channel in self.head.channels)}
        within = range(area.left, min(self.head.screen.shape.width, area.right + 1))
        self.spare = [index for index in within if index not in used]

    def batches(self) -> Iterator[pa.RecordBatch]:
        waiting = [self.table.first_batch]
        with ThreadPoolExecutor(_THREADS) as pool:
            ahead: deque[tuple[bytes, Future[Parsed]]] = deque()
            for chunk in self.table.chunks():
                ahead.append((chunk, pool.submit(self._parser(), chunk)))
                if len(ahead) > _THREADS + 1:
                    chunk, parsed = ahead.popleft()
                    waiting += self._take(chunk, parsed.result(), final=False)
                    yield from _joined(waiting)
            while ahead:
                chunk, parsed = ahead.popleft()
                waiting += self._take(chunk, parsed.result(), final=not ahead)
                yield from _joined(waiting)
        for row in self.gap:
            self.left_out.add(Verdict.NOTE, row.line)
        yield from _joined(waiting)

    def _parser(self) -> Callable[[bytes], Parsed]:
        """The fast parser, for the decimal mark as far as it is known."""
        decimals, channels = self.converter.decimals, self.head.channels
        if len(decimals.marks) > 1 or any(channel.suffix for channel in channels):
            return lambda chunk: None
        width = self.head.screen.shape.width
        grouping = bool(decimals.grouped or self.source.hints.decimal)
        separator = self.source.separator or ","
        return BulkParser(channels, width, separator, decimals.usual, grouping, self.spare).parse

    def _take(self, chunk: bytes, parsed: Parsed, final: bool) -> list[pa.RecordBatch]:
        """The batches of a chunk. The foot of a table is always read with care."""
        if parsed and not self.gap and not (final and self._has_text):
            batches = self._accept(parsed)
            if batches is not None:
                self.above = chunk, self.line
                return batches
        pieces = cut_up(chunk, _SMALLEST)
        if len(pieces) == 1:
            return self._read_with_care(chunk, final)
        batches = []
        for number, piece in enumerate(pieces, 1):
            batches += self._take(piece, self._parser()(piece), final and number == len(pieces))
        return batches

    @property
    def _has_text(self) -> bool:
        return any(column.kind == "text" for column in self.table.columns)

    def _accept(self, columns: list[pa.Array]) -> list[pa.RecordBatch] | None:
        """Number the parsed rows and drop the blank ones. None if a row holds only text."""
        count = len(columns[0])
        lines = np.arange(self.line, self.line + count)
        if all(column.null_count for column in columns if column.type == pa.float64()):
            numbers = [arrays.is_valid(c) for c in columns if c.type == pa.float64()]
            filled = np.any([arrays.is_valid(column) for column in columns], axis=0)
            if not numbers or (filled != np.any(numbers, axis=0)).any():
                return None
            if not filled.all():
                keep = arrays.integers(np.flatnonzero(filled))
                columns, lines = [column.take(keep) for column in columns], lines[filled]
        self.line += count
        if not len(lines):
            return []
        if self.foreign:
            self.left_out.add(Verdict.FOREIGN, int(lines[0]), len(lines))
            return []
        self.last_reading = int(lines[-1])
        finished = []
        for position, (column, array) in enumerate(zip(self.table.columns, columns, strict=True)):
            if column.kind == "number":
                array = self.converter.without_markers(position, array)
            elif column.kind == "time":
                array = self.converter.time_array(position, array, lines)
            finished.append(array)
        return [arrays.batch(finished, lines)]

    def _read_with_care(self, chunk: bytes, final: bool) -> list[pa.RecordBatch]:
        if self.above:
            (before, end), self.above = self.above, None
            tail = before[last_line_start(before, max(0, len(before) - 200)) :]
            self.recent = self.table.to_rows(tail, end - count_lines(tail)) or self.recent
        rows, self.gap = self.gap + self.table.to_rows(chunk, self.line), []
        self.line += count_lines(chunk)
        own: list[Row] = []
        for gap, run in split_runs(rows):
            if not run and not final and len(gap) < _LONGEST_GAP:
                self.gap = gap
                break
            if gap and run:
                self.foreign = self._is_foreign(gap, run)
            if self.foreign:
                for row in gap + run:
                    self.left_out.add(Verdict.FOREIGN, row.line)
            else:
                own += gap + run
                self.recent = (self.recent + run)[-12:]
        screen = self.head.screen
        if not chunk.endswith((b"\n", b"\r")):
            source = replace(self.source, open_line=self.line - 1)
            screen = Screen(screen.shape, screen.header, self.head.rows[0], source)
        readings = []
        for row, verdict in zip(own, screen.sort(own, self.last_reading, final), strict=True):
            if verdict is Verdict.READING:
                readings.append(row)
                self.last_reading = row.line
            else:
                self.left_out.add(verdict, row.line)
        return [self.converter.convert(readings)] if readings else []

    def _is_foreign(self, gap: list[Row], run: list[Row]) -> bool:
        """Whether the numbers under these rows of text belong to another table."""
        own, found = self.head.block.header, find_header(gap, run, Shape.of(run))
        if found is None or self.source.columns:
            return self.foreign
        if own and found.key == own.key:
            whole = self.source.one_series or self.source.hints.range is not None
            return not whole and starts_again(self.head.rows + self.recent, run)
        if len(self.head.screen.shape.core) == 1 and not found.has_units:
            return self.foreign
        return self.foreign or not is_note(found, own, self.recent, run)


def _joined(batches: list[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
    """Empty the list into one batch, so that a spoilt line does not leave many small ones."""
    if len(batches) > 1:
        yield from pa.Table.from_batches(batches).combine_chunks().to_batches()
    else:
        yield from batches
    batches.clear()
