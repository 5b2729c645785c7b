"""Channels of one table that were logged at different rates, matched by their own times."""

import re
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import reduce

import numpy as np

from ingest.tables import Column
from labdata.errors import InputError
from labdata.records import Channel, Readings
from labdata.reduction.joining import by_time
from labdata.units import UnitError, read_unit
from model.messages import joined, msg
from model.types import Floats

_TIME = re.compile(
    r"time|zeit|temps\b|tiempo|tempo|czas|čas|время|час\b|^x_value|^t[ _]?\d*$|^t_", re.IGNORECASE
)
#: The share by which channels of one rate may differ in length, since a logger stops mid-block.
_RAGGED = 0.02
_SHORTEST_LOG = 30


def find_clocks(columns: Sequence[Column], used: Collection[int]) -> dict[int, float]:
    """The seconds in a unit of each column of times, if there are several."""
    clocks = {}
    for index, column in enumerate(columns):
        if column.kind == "time":
            clocks[index] = 1.0
        elif column.kind == "number" and index not in used and _TIME.search(column.name):
            # A bare T is a torque or a temperature.
            with suppress(UnitError):
                size, kind = read_unit(column.unit or ("s" if len(column.name) > 3 else "N"))
                clocks |= {index: size} if kind == "time" else {}
    return clocks if len(clocks) > 1 else {}


def _length(values: Floats) -> int:
    return int(np.flatnonzero(np.isfinite(values)).max(initial=-1)) + 1


def _is_running(times: Floats) -> bool:
    steps = np.diff(times[np.isfinite(times)])
    return len(steps) > 1 and bool((steps >= 0).all()) and bool((steps > 0).mean() > 0.5)


def _wording(columns: Sequence[Column], index: int) -> str:
    """A clock's name without what tells it from its fellows: a number, or its channel's name."""
    beside = "".join(column.name for column in columns[index + 1 : index + 2]).casefold()
    return re.sub(r"[\W\d_]", "", columns[index].name.casefold().replace(beside, ""))


def _clock_of(
    index: int, length: int, columns: Sequence[Column], times: Mapping[int, Floats]
) -> int | None:
    """The times that the file gives a channel, or else those that end where the channel does."""
    if stated := [at for at in times if columns[at].label == columns[index].clock]:
        return stated[0]
    ends = {at: _length(own) for at, own in times.items() if _is_running(own)}
    enough = [at for at, end in ends.items() if end >= length - 1]
    if not enough:
        return None
    fitting = [at for at in enough if ends[at] <= length + 1] or enough
    # "Time 2" is a second logger's clock, but "Hold time" is only another column.
    alike = [at for at in fitting if _wording(columns, at) == _wording(columns, fitting[0])]
    return max((at for at in alike if at < index), default=alike[0])


def _agree(one: int, other: int, columns: Sequence[Column], times: Mapping[int, Floats]) -> bool:
    """Whether two clocks show the same time in each row, to half a step."""
    both = np.isfinite(times[one] + times[other])
    if both.sum() < 2:
        return one == other
    apart = (times[one] - times[other])[both]
    if _wording(columns, one) != _wording(columns, other):
        apart -= apart[0]  # The time of day and the time elapsed are one clock.
    return bool(np.abs(apart).max() <= abs(np.median(np.diff(times[one][both]))) / 2)


def _paired_by_row(
    readings: Readings, columns: Sequence[Column], used: Collection[int]
) -> Readings:
    """Channels with no times of their own. Those of unequal length may be at different rates."""
    lengths = {name: _length(channel.values) for name, channel in readings.channels.items()}
    shortest, longest = min(filter(None, lengths.values()), default=0), max(lengths.values())
    if longest - shortest <= max(1, _RAGGED * longest):
        return readings
    listed = joined(", ", (f"{name}: {length}" for name, length in lengths.items()))
    logged = not readings.staged and shortest >= _SHORTEST_LOG
    # A gauge that is taken off seldom ends at just a half or a fifth of the record.
    times = round(longest / shortest)
    multiple = logged and 1 < times <= shortest / 4 and abs(longest - times * shortest) <= times
    if multiple or any(columns[at].rate_unknown for at in used):
        cause = msg(
            "the channels differ in length ({}), and the file does not give the rate of each, so "
            "a row may not be one moment. If it is, and a channel only ended early, put "
            'join = "row" under [readings]',
            listed,
        )
        raise InputError(readings.file, "", cause)
    if not logged or any(c.kind == "time" or _TIME.search(c.name) for c in columns):
        return readings
    warning = msg(
        "The channels differ in length ({}), and each row is taken as one moment. If they were "
        'logged at different rates, give each its own column of times; if not, join = "row" '
        "under [readings] confirms it.",
        listed,
    )
    return replace(readings, warnings=(*readings.warnings, warning))


def aligned(
    readings: Readings,
    columns: Sequence[Column],
    index: Mapping[str, int],
    times: Mapping[int, Floats],
    time: int | None,
) -> Readings:
    """The readings at the times of the slowest channel. `time` is the column of their own time."""
    groups: dict[int | None, dict[str, Channel]] = {}
    for name, channel in readings.channels.items():
        clock = _clock_of(index[name], _length(channel.values), columns, times)
        if clock is not None:
            same = (at for at in times if _agree(at, clock, columns, times))
            clock = max(same, key=lambda at: _length(times[at]))
        groups.setdefault(clock, {})[name] = channel
    if None in groups or not groups:
        return _paired_by_row(readings, columns, index.values()) if groups else readings
    parts = {at: _part(readings, own, times[at]) for at, own in groups.items() if at is not None}
    clock = min(parts, key=lambda at: len(parts[at].stages))
    lead, own = parts.pop(clock), readings.time
    if own is not None and time is not None:
        theirs = _clock_of(time, _length(own), columns, times)
        if theirs is not None and not _agree(theirs, clock, columns, times):
            known = np.isfinite(times[theirs] + own)
            own = np.interp(times[clock], times[theirs][known], own[known], np.nan, np.nan)
    if not parts:
        return replace(readings, time=own)
    whole = reduce(by_time, parts.values(), lead)
    rows = len(whole.stages)
    if readings.staged and rows < len(readings.stages):
        # The stages are of some other rate's rows, and nothing tells when those were.
        whole = replace(whole, stages=[str(row + 1) for row in range(rows)], staged=False)
    return replace(whole, time=None if own is None else own[:rows])


def _part(readings: Readings, channels: dict[str, Channel], times: Floats) -> Readings:
    """The rows in which a clock's channels have readings."""
    end = max(1, *(_length(channel.values) for channel in channels.values()))
    return replace(
        readings,
        stages=readings.stages[:end],
        channels={name: Channel(own.values[:end], own.unit) for name, own in channels.items()},
        notes=readings.notes and readings.notes[:end],
        time=times[:end],
    )
