"""Several files of one test as one set of readings."""

from collections.abc import Sequence

import numpy as np

from labdata.errors import InputError
from labdata.records import Channel, Readings
from labdata.sheet import Sheet
from model.messages import msg
from model.types import Floats

DAY = 86400.0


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
    )


def _by_stage(lead: Readings, other: Readings, values: Floats) -> Floats:
    rows: dict[str, list[int]] = {}
    for row, stage in enumerate(other.stages):
        rows.setdefault(stage, []).append(row)
    if not rows.keys() & set(lead.stages):
        raise InputError(other.file, msg("stage column"), msg("shares no stage with {}", lead.file))
    joined = np.full(len(lead.stages), np.nan)
    for row, stage in enumerate(lead.stages):
        found = rows.get(stage, [])
        if found and found[-1] - found[0] >= len(found):
            cause = msg(
                "occurs more than once, so the join is ambiguous; number the stages through"
            )
            raise InputError(other.file, msg("stage {}", stage), cause)
        later = values[found[len(found) // 2 :]]  # the earlier half may hold the ramp up to it
        if np.isfinite(later).any():
            joined[row] = np.nanmedian(later)
    return joined


def _by_time(lead: Readings, other: Readings, values: Floats) -> Floats:
    assert lead.time is not None and other.time is not None
    known = np.isfinite(other.time + values)
    asked, logged = lead.time, other.time[known]
    if not known.any() or (np.diff(logged) < 0).any():
        raise InputError(
            other.file, msg("time column"), msg("is empty or runs backwards; join by stage")
        )
    dated = [bool(np.nanmax(times) > 1000 * DAY) for times in (asked, logged)]
    if dated[0] != dated[1]:  # one has dates, the other only the clock
        midnight = np.nanmin(asked if dated[0] else logged) // DAY * DAY
        asked = asked - midnight if dated[0] else asked + midnight
    joined = np.interp(asked, logged, values[known], left=np.nan, right=np.nan)
    if np.isnan(joined).all():
        cause = msg("covers none of the times in {}; give one file a time_offset", lead.file)
        raise InputError(other.file, msg("time column"), cause)
    return joined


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
    channels = dict(lead.channels)
    for other in others:
        for name, channel in other.channels.items():
            if name in channels:
                cause = msg(
                    '"{}" stands both in {} and in another file; rename one', name, other.file
                )
                raise InputError(sheet.file, "readings.files", cause)
            match = _by_stage if how == "stage" else _by_time
            channels[name] = Channel(match(lead, other, channel.values), channel.unit)
    return Readings(lead.file, lead.stages, channels, lead.notes, lead.time, lead.staged)
