"""Several files of one test as one set of readings."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

import numpy as np

from labdata.errors import InputError, first_ten
from labdata.records import Channel, Mask, Readings
from labdata.sheet import Sheet
from model.messages import msg
from model.types import Floats

DAY = 86400.0
#: Nothing is interpolated across a gap of this many steps, if the value moved by this share of
#: its range meanwhile.
PAUSE, MOVED = 20, 0.1


def _appended(parts: Sequence[Readings]) -> Readings:
    first = parts[0]
    for part in parts[1:]:
        for name, channel in part.channels.items():
            if channel.unit != (unit := first.channels[name].unit):
                cause = msg('is in "{}" here but in "{}" in {}', channel.unit, unit, first.file)
                raise InputError(part.file, f'"{name}"', cause)
    staged = all(part.staged for part in parts)
    stages = [stage for part in parts for stage in part.stages]
    times = [part.time for part in parts if part.time is not None]
    return Readings(
        first.file,
        stages if staged or len(parts) == 1 else [str(n + 1) for n in range(len(stages))],
        {
            name: Channel(np.concatenate([p.channels[name].values for p in parts]), channel.unit)
            for name, channel in first.channels.items()
        },
        [note for part in parts for note in part.notes or [""] * len(part.stages)],
        np.concatenate(times) if len(times) == len(parts) else None,
        staged,
        first.utc,
        tuple(warning for part in parts for warning in part.warnings),
    )


def _named(part: Readings) -> str:
    return f"{PurePath(part.file).name} ({first_ten(list(part.channels))})"


def _unmatched(part: Readings, lost: Mask, other: Readings) -> list[str]:
    if not lost.any():
        return []
    stages = list(dict.fromkeys(part.stages[row] for row in np.flatnonzero(lost)))
    return [
        msg(
            "The join leaves out {} of the {} rows of {}, which have no match in {}: stage {}.",
            int(lost.sum()),
            len(lost),
            _named(part),
            _named(other),
            first_ten(stages),
        )
    ]


def _with(lead: Readings, other: Readings, values: dict[str, Floats], more: list[str]) -> Readings:
    added = {name: Channel(own, other.channels[name].unit) for name, own in values.items()}
    warnings = (*lead.warnings, *other.warnings, *more)
    return replace(lead, channels=lead.channels | added, warnings=warnings)


def _by_stage(lead: Readings, other: Readings) -> Readings:
    rows: dict[str, list[int]] = {}
    for row, stage in enumerate(other.stages):
        rows.setdefault(stage, []).append(row)
    if not rows.keys() & set(lead.stages):
        raise InputError(other.file, msg("stage column"), msg("shares no stage with {}", lead.file))
    joined = {name: np.full(len(lead.stages), np.nan) for name in other.channels}
    for row, stage in enumerate(lead.stages):
        found = rows.get(stage, [])
        if found and found[-1] - found[0] >= len(found):
            cause = msg(
                "occurs more than once, so the join is ambiguous; number the stages through"
            )
            raise InputError(other.file, msg("stage {}", stage), cause)
        for name, channel in other.channels.items():
            later = channel.values[found[len(found) // 2 :]]  # the earlier half may hold the ramp
            if np.isfinite(later).any():
                joined[name][row] = np.nanmedian(later)
    warnings = [
        *_unmatched(lead, ~np.isin(lead.stages, other.stages), other),
        *_unmatched(other, ~np.isin(other.stages, lead.stages), lead),
    ]
    return _with(lead, other, joined, warnings)


def _interpolated(asked: Floats, logged: Floats, values: Floats) -> Floats:
    """Values at the asked times; none outside the record, or in a pause during which they moved."""
    joined = np.interp(asked, logged, values, left=np.nan, right=np.nan)
    steps = np.diff(logged)
    if (steps > 0).any():
        long = steps > PAUSE * np.median(steps[steps > 0])
        for at in np.flatnonzero(long & (np.abs(np.diff(values)) > MOVED * np.ptp(values))):
            joined[(logged[at] < asked) & (asked < logged[at + 1])] = np.nan
    return np.asarray(joined)


def _on_clock_of(lead: Readings, other: Readings) -> Floats:
    """The lead's times, with or without a date as the other's are."""
    assert lead.time is not None and other.time is not None
    for part, times in ((lead, lead.time), (other, other.time)):
        if np.isnan(times).all():
            raise _untimed(part)
    dated = [bool(np.nanmax(times) > 1000 * DAY) for times in (lead.time, other.time)]
    if dated[0] == dated[1]:
        return lead.time
    midnight = float(np.nanmin(lead.time if dated[0] else other.time)) // DAY * DAY
    return lead.time - midnight if dated[0] else lead.time + midnight


def _untimed(part: Readings) -> InputError:
    cause = msg("is empty or runs backwards; join by stage")
    return InputError(part.file, msg("time column"), cause)


def by_time(lead: Readings, other: Readings) -> Readings:
    """The lead's rows, with the other's channels as they were at the same times."""
    asked, logged = _on_clock_of(lead, other), other.time
    assert logged is not None
    joined = {}
    for name, channel in other.channels.items():
        known = np.isfinite(logged + channel.values)
        if not known.any() or (np.diff(logged[known]) < 0).any():
            raise _untimed(other)
        joined[name] = _interpolated(asked, logged[known], channel.values[known])
        if np.isnan(joined[name]).all():
            cause = msg("covers none of the times in {}; give one file a time_offset", lead.file)
            raise InputError(other.file, msg("time column"), cause)
    times = np.unique(asked[np.isfinite(asked)])
    # Two records never start and stop at quite the same moment.
    step = np.median(np.diff(times)) if len(times) > 1 else 0.0
    warnings = [
        *_unmatched(lead, np.isnan(np.sum(list(joined.values()), axis=0)), other),
        *_unmatched(other, (logged <= times[0] - step) | (logged >= times[-1] + step), lead),
    ]
    return _with(lead, other, joined, warnings)


def _refuse_two_zones(sheet: Sheet, parts: Sequence[Readings]) -> None:
    """An hour's difference still gives a smooth curve, so it is never guessed."""
    zones = {part.utc: part for part in parts}
    if zones.keys() != {True, False}:
        return
    utc, wall = zones[True], zones[False]
    assert utc.time is not None
    apart = float(np.nanmin(_on_clock_of(wall, utc)) - np.nanmin(utc.time))
    cause = msg(
        "{} keeps its times in UTC, and {} by the clock on the wall. Give the first a time_offset: "
        'the hours by which that clock was ahead of UTC, or "0 h". Their first rows suggest '
        'time_offset = "{} h"',
        PurePath(utc.file).name,
        PurePath(wall.file).name,
        (round(apart / 3600) + 11) % 24 - 11,
    )
    raise InputError(sheet.file, "readings.files", cause)


def join(sheet: Sheet, parts: Sequence[Readings]) -> Readings:
    """Files with the same channels follow one another; others are matched by stage or time."""
    groups: dict[frozenset[str], list[Readings]] = {}
    for part in parts:
        groups.setdefault(frozenset(part.channels), []).append(part)
    whole = sorted((_appended(group) for group in groups.values()), key=lambda r: len(r.stages))
    lead, *others = whole
    if not others:
        return lead
    how = sheet.readings.join if sheet.readings else None
    if how is None and all(part.staged for part in whole):
        how = "stage"
    if how not in ("stage", "time"):
        cause = msg('the files hold different channels; add join = "stage" or join = "time"')
        raise InputError(sheet.file, "readings.join", cause)
    for part in whole:
        if not (part.staged if how == "stage" else part.time is not None):
            cause = msg('{} has no {} column; name it with {} = "..."', part.file, how, how)
            raise InputError(sheet.file, f"readings.{how}", cause)
    if how == "time":
        _refuse_two_zones(sheet, whole)
    for other in others:
        for name in other.channels:
            if name in lead.channels:
                cause = msg(
                    '"{}" stands both in {} and in another file; rename one', name, other.file
                )
                raise InputError(sheet.file, "readings.files", cause)
        lead = _by_stage(lead, other) if how == "stage" else by_time(lead, other)
    return lead
