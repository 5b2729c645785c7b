"""The fast path: a chunk in which every line is a plain row, parsed by Arrow."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import pyarrow as pa
from pyarrow import csv

from ingest.cells import OTHER_MARK
from ingest.columns import Channel
from ingest.formats.text.chunks import count_lines
from model.lazy import LazyModule

compute = LazyModule("pyarrow.compute")

# Arrow takes only a separator of one byte.
_STAND_IN = "\x1f"
_NO_READING = ["", " ", "-", "--", "NaN", "NAN", "nan", "NA", "N/A", "n/a", "#N/A", "null", "NULL"]


@dataclass(frozen=True)
class BulkParser:
    """Parses chunks of one table. It keeps no state, so threads may share it."""

    channels: Sequence[Channel]
    width: int
    separator: str
    mark: str
    # Whether the other mark is known to stand between thousands.
    grouping: bool
    # Columns of the grid that belong to no channel, and must hold nothing or only a unit.
    spare: Sequence[int]

    def parse(self, chunk: bytes) -> list[pa.Array] | None:
        """One array a channel and one row a line, times still as text; None if any line is odd."""
        if self.separator == " ":
            chunk = b"\n".join(b" ".join(line.split()) for line in chunk.splitlines()) + b"\n"
        elif not self.separator.isascii():
            chunk = chunk.replace(self.separator.encode(), _STAND_IN.encode())
        for as_text in (False, True):
            try:
                table = self._read(chunk, as_text)
                arrays = [self._finish(table, channel, as_text) for channel in self.channels]
            except pa.ArrowInvalid as error:
                if self.grouping and re.search(r"invalid value ' *-?\d+[.,' ]\d{3}", str(error)):
                    continue
                return None
            if any(table[str(index)].null_count < len(table) for index in self.spare):
                return None
            return None if b'"' in chunk and len(table) != count_lines(chunk) else arrays
        return None

    def _read(self, chunk: bytes, as_text: bool) -> pa.Table:
        types = {str(index): pa.string() for index in self.spare}
        for channel in self.channels:
            plain = channel.column.kind == "number" and not as_text
            types[str(channel.index)] = pa.float64() if plain else pa.string()
        names = [str(index) for index in range(self.width)]
        return csv.read_csv(
            pa.BufferReader(chunk),
            csv.ReadOptions(column_names=names, use_threads=False, block_size=len(chunk) + 1),
            csv.ParseOptions(
                delimiter=self.separator if self.separator.isascii() else _STAND_IN,
                ignore_empty_lines=False,
            ),
            csv.ConvertOptions(
                column_types=types,
                include_columns=list(types),
                include_missing_columns=True,
                decimal_point=self.mark,
                null_values=_NO_READING if self._all_numbers else _NO_READING[:2],
                strings_can_be_null=True,
            ),
        )

    @property
    def _all_numbers(self) -> bool:
        """Arrow has one list of nulls for all columns, and a label may well be "NA" or "-"."""
        return all(channel.column.kind != "text" for channel in self.channels)

    def _finish(self, table: pa.Table, channel: Channel, as_text: bool) -> pa.Array:
        column = table[str(channel.index)]
        array = column.chunk(0) if column.num_chunks == 1 else pa.concat_arrays(column.chunks)
        if channel.column.kind == "number" and not as_text:
            return array
        array = compute.utf8_trim_whitespace(array)
        if channel.column.kind != "number":
            return array
        signs = f"[{OTHER_MARK[self.mark]} ']"
        spelling = (
            rf"^[-+]?(\d+|[1-9]\d{{0,2}}({signs}\d{{3}})+)([{self.mark}]\d+)?([eE][-+]?\d+)?$"
        )
        if compute.all(compute.match_substring_regex(array, spelling)).as_py() is False:
            raise pa.ArrowInvalid("a cell is not a number")
        for sign in (OTHER_MARK[self.mark], " ", "'"):
            array = compute.replace_substring(array, sign, "")
        return compute.replace_substring(array, self.mark, ".").cast(pa.float64())
