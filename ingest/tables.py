"""What every file reader returns, and what a user can tell it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, Protocol

import pyarrow as pa

Kind = Literal["number", "text", "time"]


@dataclass(frozen=True)
class Hints:
    """What settles an ambiguous file: keys of a sheet's [readings], and flags of `inspect`."""

    sheet: str | None = None
    range: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    separator: str | None = None
    missing: tuple[str, ...] = ()
    # Whether each row is a channel. None leaves it to the table finder.
    transpose: bool | None = None
    # Set by code that needs the cells as they are written, which a streamed table does not keep.
    keep_text: bool = False
    # Set by code that groups rows by these columns, in which 1.1 and 1.10 are two labels.
    labels: tuple[str, ...] = ()
    # The table that a sheet asks for, which may be a hidden sheet.
    table: str | None = None


NO_HINTS = Hints()


@dataclass(frozen=True)
class Column:
    """A channel: its name without the unit, the unit as spelt, and its header as written."""

    name: str
    unit: str | None
    kind: Kind
    label: str
    # What it was called when its header was misread. A sheet may still use these names.
    former: tuple[str, ...] = ()
    # Whether its times are in UTC, and not by the clock on the wall.
    utc: bool = False
    # The label of its own column of times, where a table's channels have different rates.
    clock: str | None = None
    # Whether it was recorded apart from the others, and nothing says at what rate.
    rate_unknown: bool = False


@dataclass(frozen=True)
class Fault:
    """A cell of a number or time column that holds neither a value nor a no-reading marker."""

    column: int
    place: str
    text: str


class Table(Protocol):
    """Named columns of readings. Faults and warnings are complete once `batches` has run out."""

    name: str
    columns: list[Column]
    faults: list[Fault]
    warnings: list[str]

    def batches(self) -> Iterator[pa.RecordBatch]:
        """The rows: one array a column, then each row's 1-based line number as int64.

        Numbers are float64, null where there is no reading. Times are float64 seconds: since
        1970 for a date, and since the first midnight for a clock time.
        """


@dataclass(frozen=True)
class Contents:
    """The tables of one file in the order they stand there, and warnings about the whole file."""

    tables: list[Table]
    warnings: list[str] = field(default_factory=list)
