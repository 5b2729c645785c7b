"""A delimited text file into tables: whole if it is short or irregular, else as a stream."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from ingest import limits
from ingest.cells import Area, Encoding, Grid, Row, Source, detect_encoding, doubt_about, make_rows
from ingest.columns import Body, Converter, find_bodies, load_tables
from ingest.formats.text.chunks import (
    NUMERIC_BYTES,
    count_lines,
    last_line_start,
    read_chunks,
    split_after,
)
from ingest.formats.text.dialect import find_separator
from ingest.formats.text.printed import find_printout
from ingest.formats.text.records import Record, split_lines, split_records
from ingest.formats.text.streaming import StreamedTable
from ingest.formats.text.wrapping import Mend, find_wrapping
from ingest.tables import Contents, Hints, Table
from labdata.errors import InputError
from model.messages import msg

Rewrite = Callable[[Iterable[Record]], Iterable[Record]]

HEAD = 64 * 1024
CHUNK = 4 * limits.MEGABYTE
# Up to this size a file with words below its head is held whole, to find every table in it.
SEARCHED_WHOLE = 6 * limits.MEGABYTE


@dataclass(frozen=True)
class TextFile:
    """A text file and how to read it. A format may `rewrite` the records of its own headers."""

    path: Path
    hints: Hints
    encoding: Encoding
    area: Area
    rewrite: Rewrite
    one_series: bool
    mends: tuple[Mend, ...] = ()

    def chunks(self, size: int, skip: int = 0) -> Iterator[bytes]:
        """The lines within the area, less the first `skip` of them."""
        return map(self.mended, self._chunks(size, skip))

    def mended(self, chunk: bytes) -> bytes:
        """The chunk as plain delimited lines."""
        if not self.mends:
            return chunk
        lines = _lines(chunk)
        for mend in self.mends:
            lines = mend(lines)
        return ("\n".join(lines) + "\n" * chunk.endswith((b"\n", b"\r"))).encode()

    def _chunks(self, size: int, skip: int) -> Iterator[bytes]:
        first, line = self.area.top + skip, 1
        named = self.hints.encoding is not None
        for chunk in read_chunks(self.path, self.encoding, size, named):
            if line < first:
                count = count_lines(chunk)
                chunk = _without_lines(chunk, first - line) if line + count > first else b""
                line = min(first, line + count)
            if self.area.bottom != Area.bottom:
                count = count_lines(chunk)
                if line + count > self.area.bottom:
                    yield split_after(chunk, self.area.bottom - line + 1)[0]
                    return
                line += count
            if chunk:
                yield chunk

    def rows(self, chunk: bytes, first: int, separator: str) -> list[Row]:
        """The rows of a chunk that begins at line `first`."""
        rows = make_rows(self.rewrite(split_records(_lines(chunk), separator, first, self.path)))
        return rows if self.hints.range is None else self.area.select(rows)


_DIGITS = b"0123456789+-"


def _lines(chunk: bytes) -> list[str]:
    return split_lines(chunk.decode("utf-8", "replace"))


def _without_lines(chunk: bytes, count: int) -> bytes:
    near = last_line_start(chunk, 4 * HEAD)
    cut = near if count_lines(chunk[:near]) >= count else len(chunk)
    return chunk[len(split_after(chunk[:cut], count)[0]) :]


@dataclass(frozen=True)
class _Opened:
    """A file whose dialect is known, its first lines, and whether more follow."""

    file: TextFile
    source: Source
    head: bytes
    more: bool
    # False where a row has several lines, and could be cut in two at the end of a chunk.
    in_lines: bool
    warnings: list[str]


def read_text(
    path: Path, hints: Hints, rewrite: Rewrite = iter, one_series: bool = False
) -> Contents:
    """The tables of a delimited file."""
    opened, size = _open(path, hints, rewrite, one_series), path.stat().st_size
    file, head = opened.file, opened.head
    streams = opened.more and opened.in_lines and not hints.transpose
    if streams and (
        size > SEARCHED_WHOLE or (not hints.keep_text and _only_numbers(file, count_lines(head)))
    ):
        tables = _stream(file, opened.source, _enough_of(head), size)
        if tables:
            return Contents(tables, opened.warnings)
    grid = _whole(opened)
    return Contents(load_tables(grid.rows, grid.source), opened.warnings)


def read_grid(path: Path, hints: Hints) -> Grid:
    """The cells of a delimited file."""
    return _whole(_open(path, hints, iter, one_series=False))


def _open(path: Path, hints: Hints, rewrite: Rewrite, one_series: bool) -> _Opened:
    with path.open("rb") as opened:
        start = opened.read(limits.MEGABYTE)
    encoding = detect_encoding(start, path, hints.encoding)
    _refuse_other_content(encoding.decode(start[:8192]).replace(hints.separator or ",", ","), path)
    file = TextFile(path, hints, encoding, Area.from_hints(path, hints), rewrite, one_series)
    head, more = _take(file.chunks(HEAD), HEAD // 2)
    lines = _lines(head)
    if unwrap := find_wrapping(lines, hints):
        file, lines = replace(file, mends=(unwrap,)), unwrap(lines)
    printout = None if hints.separator else find_printout(lines)
    if printout:
        file = replace(file, mends=(*file.mends, printout.mend))
    separator, warnings = ("\t", []) if printout else find_separator(lines, hints)
    head = file.mended(head)
    warnings += doubt_about(encoding)
    source = Source(path, hints, separator=separator, one_series=one_series)
    if printout:
        # Microcontrollers print decimal points and no thousands marks.
        source = replace(source, columns=printout.columns, hints=replace(hints, decimal="."))
    in_lines = printout is None or len(printout.lines) == 1
    return _Opened(file, source, head, more, in_lines, warnings)


def _whole(opened: _Opened) -> Grid:
    file, source, head, more = opened.file, opened.source, opened.head, opened.more
    plain = replace(file, mends=())
    whole = _take(plain.chunks(CHUNK), limits.IRREGULAR_TEXT)[0] if more else head
    if len(whole) > limits.IRREGULAR_TEXT:
        raise InputError(
            file.path,
            "",
            msg(
                "is larger than {} MB, the limit for a file that does not begin with one long "
                'table. Select one with range = "A5:F" under [readings].',
                limits.IRREGULAR_TEXT // limits.MEGABYTE,
            ),
        )
    whole = file.mended(whole) if more else whole
    if not whole.endswith((b"\n", b"\r")):
        source = replace(source, open_line=file.area.top + count_lines(whole) - 1)
    return Grid(source, file.rows(whole, file.area.top, source.separator or ","))


def _take(chunks: Iterator[bytes], size: int) -> tuple[bytes, bool]:
    """Chunks until they pass a size, and whether any are left."""
    taken: list[bytes] = []
    total = 0
    for chunk in chunks:
        if total > size:
            return b"".join(taken), True
        taken.append(chunk)
        total += len(chunk)
    return b"".join(taken), False


def _enough_of(head: bytes) -> bytes:
    """The head's start, if what follows is more of the same bare numbers, for Arrow to read."""
    cut = last_line_start(head, HEAD // 6)
    sample = head[last_line_start(head, cut // 2) :]
    lines = sample.splitlines()
    shapes = {line.translate(None, _DIGITS) for line in lines}
    plain = (
        not sample.translate(None, NUMERIC_BYTES) and max(map(len, lines), default=0) < cut // 40
    )
    return head[:cut] if plain and len(shapes) <= len(lines) // 10 else head


def _only_numbers(file: TextFile, skip: int) -> bool:
    return not any(chunk.translate(None, NUMERIC_BYTES) for chunk in file.chunks(CHUNK, skip))


def _refuse_other_content(text: str, path: Path) -> None:
    text = text.rstrip("\0")
    controls = sum(letter < " " and letter not in "\t\r\n\f\x1b" for letter in text)
    if text.startswith("%PDF") or controls > max(4, len(text) / 25):
        cause = msg(
            "is a binary file of an unknown kind. Export the readings as CSV, xlsx or TDMS."
        )
        raise InputError(path, "", cause)
    if text.lstrip().lower().startswith(("<?xml", "<html", "<!doctype", "<table")):
        cause = msg(
            "is a web page or XML, not a table. Open it in Excel and save it as xlsx or CSV."
        )
        raise InputError(path, "", cause)


def _stream(file: TextFile, source: Source, head: bytes, size: int) -> list[Table]:
    """The head's tables, the last of them streamed; none unless just one runs on past the head."""
    separator = source.separator or ","
    rows = file.rows(head, file.area.top, separator)
    bodies = find_bodies(rows, source, final=False)
    running = [body for body in bodies if _runs_on(body, rows)]
    if len(running) != 1:
        return []
    (last,) = running
    skip = count_lines(head)
    timed = any(channel.column.kind == "time" for channel in last.channels)
    # Rows from the file's end help to tell a date's day from its month.
    tail = _tail(file, size, separator) if timed and file.hints.range is None else []
    converter = Converter(last.channels, source, last.rows + tail)
    table = StreamedTable(
        name=source.path.stem,
        columns=[channel.column for channel in last.channels],
        head=last,
        first_batch=converter.convert(last.rows),
        converter=converter,
        first_line=file.area.top + skip,
        chunks=lambda: file.chunks(CHUNK, skip),
        to_rows=lambda chunk, first: file.rows(chunk, first, separator),
    )
    return [table if body is last else body.load(alone=False) for body in bodies]


def _runs_on(body: Body, rows: list[Row]) -> bool:
    upright = not body.block.source.transposed
    return upright and len(body.rows) > 2 and body.rows[-1].line >= rows[-3:][0].line


def _tail(file: TextFile, size: int, separator: str) -> list[Row]:
    with file.path.open("rb") as opened:
        opened.seek(max(0, size - 4096) // 4 * 4)
        text = opened.read().decode(file.encoding.name, "replace")
    lines = _lines(file.mended(text.encode("utf-8", "replace")))
    return make_rows(split_records(lines[1:-1], separator, 1, file.path))
