"""Readings out of line: a misread revolution, a slipped decimal point, a reset, swapped cells."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from labdata.checks.finding import Finding, correction
from labdata.checks.series import Series, median, progress, surprises
from model.messages import msg
from model.types import Floats

#: A step is out of line beyond this many standard deviations of the others, and divisions.
DEVIATIONS, DIVISIONS = 8, 12
FEWEST_POINTS = 4


@dataclass(frozen=True)
class Jump:
    """A reading that is `size` too large at `row`; from there onward, if it `stays`."""

    name: str
    row: int
    size: float
    stays: bool
    noise: float


def decimal_slip(read: float, expected: float, tolerance: float) -> float | None:
    """The reading with its point moved, if that makes it what was expected."""
    for power in (1, -1, 2, -2, 3, -3):
        if read and abs(read * 10.0**power - expected) <= tolerance:
            return read * 10.0**power
    return None


def _revolutions(series: Series, jump: Jump) -> float | None:
    keys, scale = series.sheet.channels.get(jump.name), series.curves.gauges[jump.name].scale
    division = series.division(jump.name)
    if series.logged or not division:
        return None
    turns = [100 * division, 200 * division, *([1 / scale] if division * scale > 2e-4 else [])]
    for turn in [keys.revolution] if keys and keys.revolution else turns:
        count = round(jump.size / turn)
        near = abs(jump.size - count * turn) <= min(0.2 * turn, max(3 * jump.noise, 0.08 * turn))
        if 1 <= abs(count) <= 3 and near:
            return count * turn
    return None


@dataclass(frozen=True)
class Surprises:
    """How far each step between the `rows` at which a gauge was read is from what was foretold."""

    rows: np.ndarray
    #: By whichever foretells that step best; by whichever does so on the whole; by the load.
    least: Floats
    likely: Floats
    by_load: Floats

    @classmethod
    def of(cls, series: Series, name: str) -> Surprises:
        rows = np.flatnonzero(np.isfinite(series.readings[name]))
        if len(rows) < FEWEST_POINTS:
            return cls(rows[:1], np.empty(0), np.empty(0), np.empty(0))
        others = [values for other, values in series.values.items() if other != name]
        drivers = [series.torque, progress(others)]
        if name in series.partners:
            drivers.append(progress([series.values[series.partners[name]]]))
        if series.logged:
            drivers.append(np.arange(len(series.torque), dtype=float))
        off = np.array(
            [surprises(series.readings[name][rows], d[rows]) for d in drivers if d is not None]
        )
        least = off[np.abs(off).argmin(axis=0), np.arange(off.shape[1])]
        likely = off[np.quantile(np.abs(off), 0.7, axis=1, method="lower").argmin()]
        return cls(rows, *(np.nan_to_num(each, posinf=0) for each in (least, likely, off[0])))

    @cached_property
    def spread(self) -> float:
        return 1.4826 * float(np.sort(np.abs(self.least))[(len(self.least) - 1) // 2])


def _shared(
    series: Series, jump: Jump, row: int, size: float, found: dict[str, Surprises]
) -> float | None:
    """The partner's surprise at the same step, as a share of this one; None if it was not read."""
    partner = series.partners.get(jump.name)
    if partner is None or row not in found[partner].rows[1:]:
        return None
    theirs, gauges = found[partner], series.curves.gauges
    # A whole revolution is suspect enough to need the stronger excuse.
    strict = series.logged or _revolutions(series, jump) is not None
    off = (theirs.least if strict else theirs.by_load)[list(theirs.rows).index(row) - 1]
    return float(off * gauges[partner].scale / (size * gauges[jump.name].scale))


def _goes_back(series: Series, name: str, rows: np.ndarray, limit: float) -> bool:
    """Whether the middle one of three readings lies outside the others, and alone does so."""

    def outside(name: str) -> float:
        first, middle, last = series.readings[name][rows]
        return float(abs(middle - np.clip(middle, min(first, last), max(first, last))))

    partner = series.partners.get(name)
    return outside(name) > limit and not (partner and outside(partner) > 0.1 * outside(name))


def _outruns(series: Series, name: str, first: int, last: int) -> bool:
    """Whether a gauge moves over twice as far as any other does between two points."""
    moves = {each: abs(values[last] - values[first]) for each, values in series.values.items()}
    return bool(moves.pop(name) > 2 * np.nanmax([0, *moves.values()]))


def _jumps(series: Series, name: str, found: dict[str, Surprises]) -> list[Jump]:
    rows, off, likely = found[name].rows, found[name].least, found[name].likely
    scale = {other: series.curves.gauges[other].scale for other in found}
    if not off.size or not scale[name]:
        return []
    steps = np.diff(series.readings[name][rows])
    pooled = np.median(
        [each.spread * scale[other] for other, each in found.items() if each.least.size]
    )
    noise = max(found[name].spread, float(pooled) / scale[name])
    typical, sense = float(median(np.abs(steps))), np.sign(median(steps))
    limit = max(DEVIATIONS * noise, DIVISIONS * series.division(name), typical * series.logged)
    sizes = np.where(np.abs(likely - off) < 0.5 * np.abs(off), likely, off).tolist()
    jumps, index = [], 0
    while index < len(off):
        size, row = sizes[index], int(rows[index + 1])
        index += 1
        if abs(off[index - 1]) <= limit:
            continue
        spike = index < len(off) and abs(sizes[index] + size) < 0.3 * abs(size)
        if spike:
            jump, index = Jump(name, row, (size - sizes[index]) / 2, False, noise), index + 1
        elif index == 1:
            jump = Jump(name, int(rows[0]), -size, False, noise)
        else:
            jump = Jump(name, row, size, index < len(off), noise)
        backward = not spike and steps[index - 1] * sense < -max(limit, typical)
        turn = _revolutions(series, jump) is not None
        shared = _shared(series, jump, row, size, found)
        if row >= series.whole:
            # A cracked beam moves by leaps, but no dial of it suddenly goes back alone.
            alone = backward and shared is not None and _outruns(series, name, rows[index - 1], row)
            if not (alone or (spike and _goes_back(series, name, rows[index - 2 :][:3], limit))):
                continue
        elif shared is not None:
            # A beam that cracks, or a support that settles, moves both dials of a station; but
            # a crack neither closes under a growing load, nor turns the beam backwards.
            if (
                abs(shared) > 0.3
                and not ((backward or spike) and shared < 0)
                and not _swapped(series, jump)
            ):
                continue
        elif not (spike or backward or _slipped(series, jump) or (turn and len(found) > 1)):
            continue
        if turn or abs(size) > 0.25 * typical:
            jumps.append(jump)
    return jumps


def _tolerance(jump: Jump) -> float:
    return max(4 * jump.noise, 0.02 * abs(jump.size))


def _slipped(series: Series, jump: Jump) -> float | None:
    read = float(series.readings[jump.name][jump.row])
    expected = read - jump.size
    tolerance = min(_tolerance(jump), 0.3 * abs(expected)) + series.division(jump.name)
    return None if jump.stays or series.logged else decimal_slip(read, expected, tolerance)


def _swapped(series: Series, jump: Jump) -> str | None:
    """The gauge whose cell holds this one's reading, while its own reading stands here."""
    expected = series.readings[jump.name][jump.row] - jump.size
    for other, readings in series.readings.items():
        near = abs(readings[jump.row] - expected) <= _tolerance(jump) + series.division(other)
        if other != jump.name and near and jump.row:
            moved = readings[jump.row] - readings[jump.row - 1]
            usual = np.nanmedian(np.diff(readings))
            if abs(moved - usual + jump.size) < 0.3 * abs(jump.size):
                return other
    return None


def _finding(series: Series, jump: Jump) -> Finding:
    name, stage, test = jump.name, series.stages[jump.row], series.sheet.id
    read = float(series.readings[name][jump.row])
    said = msg("reads {:.6g} where about {:.4g} was to be expected", read, read - jump.size)
    if series.logged:
        stage = series.stages[max(jump.row - 1, 0)]
        problem = msg(
            "jumps by about {:.3g} and disagrees with the other gauges from here on.", jump.size
        )
        fix = correction(channel=name, stage=stage, onward=True, exclude=True)
        return Finding(test, "jump", name, stage, msg("{} Is it faulty?", problem), fix)
    if other := _swapped(series, jump):
        fix = correction(channel=name, stage=stage, onward=jump.stays, swap_with=other)
        return Finding(test, "swapped", name, stage, msg("{}: swapped with {}?", said, other), fix)
    if (value := _slipped(series, jump)) is not None:
        fix = correction(channel=name, stage=stage, value=value)
        return Finding(
            test, "decimal point", name, stage, msg("{}: a slipped decimal point?", said), fix
        )
    if (turn := _revolutions(series, jump)) is not None:
        fix = correction(channel=name, stage=stage, onward=jump.stays, add=float(-turn))
        problem = msg("{}: a misread revolution ({:+g})?", said, turn)
        return Finding(test, "revolution", name, stage, problem, fix)
    if not jump.stays:
        fix = correction(channel=name, stage=stage, exclude=True)
        return Finding(test, "jump", name, stage, msg("{}: is it misread?", said), fix)
    before = int(np.flatnonzero(np.isfinite(series.readings[name][: jump.row]))[-1])
    division = series.division(name) or 1e-6
    setting = round((series.readings[name][before] + jump.size) / division) * division
    fix = correction(channel=name, stage=series.stages[before], reset_to=float(setting))
    problem = msg("{}, and stays off: was it knocked or reset?", said)
    problem += msg(" The value below is an estimate; use the journal's.")
    return Finding(test, "jump", name, stage, problem, fix)


def check_jumps(series: Series, skip: Collection[str | None]) -> list[Finding]:
    """Each reading that neither the load nor the other gauges account for."""
    found = {name: Surprises.of(series, name) for name in series.readings}
    jumps = {name: [] if name in skip else _jumps(series, name, found) for name in found}
    findings, swaps = [], set()
    for name, own in jumps.items():
        partner = series.partners.get(name)
        if series.logged and own and partner:  # a faulty gauge makes its sound partner look odd
            worst = max((abs(jump.size) for jump in jumps[partner]), default=0.0)
            own = [] if partner in skip or worst > 3 * max(abs(jump.size) for jump in own) else own
        for jump in own[: 1 if series.logged else None]:
            pair = (frozenset([name, _swapped(series, jump)]), jump.row)
            if pair not in swaps:  # a swap shows in both gauges, and is mended once
                swaps.add(pair)
                findings.append(_finding(series, jump))
    return findings
