"""The gauges of a test over its first loading, at few enough points to compare step by step."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from labdata.records import Curves, distinct
from labdata.reduction import MOST_STAGES, group_means, group_starts
from labdata.sheet import Sheet
from model.types import Floats

GROUPS = 20


@dataclass(frozen=True)
class Series:
    sheet: Sheet
    curves: Curves
    #: The first and the last stage of each point; they differ for a logged record's groups.
    stages: list[str]
    ends: list[str]
    torque: Floats
    #: Readings in the numbers of the file, and the movements that they stand for.
    readings: dict[str, Floats]
    values: dict[str, Floats]
    partners: dict[str, str]
    logged: bool
    #: How many points come before the beam cracked. After them, its gauges keep no common pace.
    whole: int

    @classmethod
    def of(cls, sheet: Sheet, curves: Curves, uncracked_rows: int | None = None) -> Series:
        rows = np.flatnonzero(curves.loading)
        starts = group_starts(len(rows), GROUPS)
        stations = [at for base in sheet.twist if not base.exclude for _, at in base.stations]
        names = [name for at in stations for name in at.channels]
        names += [gauge.channel for gauge in sheet.slip if not gauge.exclude]
        pairs = [at.gauges for at in stations if len(at.gauges) == 2]
        pairs += [(name, k.agrees_with) for name, k in sheet.channels.items() if k.agrees_with]
        partners = {a: b for pair in pairs for a, b in (pair, pair[::-1])}
        gauges = {name: curves.gauges[name] for name in [*names, *partners]}
        stages, ends = distinct(curves.stages), rows[[*(starts[1:] - 1), -1]]
        return cls(
            sheet,
            curves,
            [stages[row] for row in rows[starts]],
            [stages[row] for row in ends],
            group_means(curves.torque[rows], starts),
            {name: group_means(g.reading[rows], starts) for name, g in gauges.items()},
            {name: group_means(g.value[rows], starts) for name, g in gauges.items()},
            partners,
            len(rows) > MOST_STAGES,
            int((ends < (uncracked_rows or np.inf)).sum()),
        )

    def division(self, name: str) -> float:
        """The step to which a gauge is read, in its own numbers."""
        return self.curves.gauges[name].step


def median(values: Floats) -> Floats:
    """The median along the last axis. On a journal's few stages, numpy's is far slower."""
    if not (count := values.shape[-1]):
        return np.full(values.shape[:-1], np.nan)
    ordered = np.sort(values)
    middle = (ordered[..., (count - 1) // 2] + ordered[..., count // 2]) / 2
    return np.where(np.isnan(ordered[..., -1]), np.nan, middle)


def progress(movements: list[Floats]) -> Floats | None:
    """How far a test has got at each point, by the vote of several gauges."""
    if not movements:
        return None
    steps = np.nan_to_num(np.diff(movements))
    typical = median(np.abs(steps))
    moving = typical > 0.1 * median(typical)
    if not moving.any():
        return None
    sense = np.where(np.sign(steps) @ np.arange(steps.shape[1], 0, -1) >= 0, 1, -1)
    votes = steps[moving] / (sense * typical)[moving, None]
    return np.concatenate([[0.0], np.cumsum(median(votes.T))])


def surprises(values: Floats, driver: Floats) -> Floats:
    """Each step of the values less what the nearest other steps foretell from the driver's."""
    step, drive = np.diff(values), np.diff(driver)
    usable = np.flatnonzero(np.abs(drive) > 0.05 * median(np.abs(drive)))
    if len(usable) < 3:
        return np.full_like(step, np.inf)
    distance = np.abs(usable - np.arange(len(step))[:, None]).astype(float)
    distance[distance == 0] = np.inf
    nearest = usable[np.argsort(distance, axis=1, kind="stable")[:, : min(5, len(usable) - 1)]]
    return step - median(step[nearest] / drive[nearest]) * drive
