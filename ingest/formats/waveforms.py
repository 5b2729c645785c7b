"""The time axis that LabVIEW's files give as a start and a step, and not as a column."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

from ingest.tables import Column
from model.messages import joined, msg

# A file does not show the pauses between the blocks that a loop wrote to it. So this is no name
# that a join by time takes unasked.
TIME_COLUMN = Column("Nominal time", "s", "number", "Nominal time")

#: The time of a channel's first reading, and the step between its readings, in seconds.
Axis = tuple[float, float]

_TIME = re.compile(r"(?:time|zeit|czas|время|час)\b|timestamp", re.IGNORECASE)


def has_time(columns: Sequence[Column]) -> bool:
    """Whether a channel records the time itself."""
    return any(column.kind == "time" or _TIME.match(column.name) for column in columns)


def is_measured(start: float, step: float, singly: bool) -> bool:
    """Whether a step is a sampling interval.

    LabVIEW writes 1 where it knows none, and readings that a loop writes singly come at that
    loop's pace whatever their step says.
    """
    return math.isfinite(start + step) and 0 < step != 1 and not singly


def with_times(
    columns: Sequence[Column], axes: Sequence[Axis | None]
) -> tuple[list[Column], list[Axis]]:
    """The channels, then a column of times for each of their axes; and those axes."""
    distinct = list(dict.fromkeys(axis for axis in axes if axis))
    if len(distinct) < 2:
        timed = distinct and None not in axes and not has_time(columns)
        return ([*columns, TIME_COLUMN], distinct) if timed else (list(columns), [])
    names = [TIME_COLUMN.name, *(f"{TIME_COLUMN.name} {n + 1}" for n in range(1, len(distinct)))]
    clocks: dict[Axis | None, str] = dict(zip(distinct, names, strict=True))
    own = [replace(c, clock=clocks.get(axis)) for c, axis in zip(columns, axes, strict=True)]
    return own + [replace(TIME_COLUMN, name=name, label=name) for name in names], distinct


def describe_rates(columns: Sequence[Column], axes: Sequence[Axis]) -> list[str]:
    """What `inspect` says of a table whose rows are not moments."""
    if len(axes) < 2:
        return []
    rates = (
        msg(
            "{} at {:.6g} Hz from {:.6g} s",
            ", ".join(column.name for column in columns if column.clock == clock.label),
            1 / step,
            start,
        )
        for clock, (start, step) in zip(columns[-len(axes) :], axes, strict=True)
    )
    return [
        msg(
            "The channels differ in rate or start ({}). A test matches them by their own times.",
            joined("; ", rates),
        )
    ]
