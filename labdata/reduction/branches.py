"""The parts of a load history: first loading, holds, and even groups of a long record."""

import numpy as np

from labdata.records import Mask
from model.types import Floats

#: A record with more points than this is a logger's, and noisy; fewer are load stages.
MOST_STAGES = 100


def noise(values: Floats) -> float:
    """The standard deviation of a logger's noise, from second differences; 0 for load stages."""
    if len(values) <= MOST_STAGES:
        return 0.0
    return float(1.4826 * np.median(np.abs(np.diff(values, 2))) / np.sqrt(6))


def first_loading(torque: Floats) -> Mask:
    """The points up to the peak, less each unloading and the reloading back to its start."""
    highest = np.maximum.accumulate(torque)
    drop = highest - torque
    tolerance = max(0.02 * (torque.max() - torque[0]), 10 * noise(torque))
    # An excursion lasts from one record high to the next; it is an unloading if it goes deep.
    record = np.concatenate([[True], torque[1:] > highest[:-1]])
    excursion = np.cumsum(record) - 1
    depth = np.maximum.reduceat(drop, np.flatnonzero(record))
    loading = record | (depth[excursion] <= tolerance)
    loading[int(np.argmax(torque)) + 1 :] = False
    return loading


def holds(torque: Floats) -> list[slice]:
    """The later half of each stretch over which a logged load is held still."""
    band = max(0.004 * float(np.ptp(torque)), 5 * noise(torque))
    stretches, start, total = [], 0, 0.0
    for row, value in enumerate(torque.tolist()):
        if row > start and abs(value - total / (row - start)) > band:
            stretches.append((start, row))
            start, total = row, 0.0
        total += value
    stretches.append((start, len(torque)))
    # A steady ramp crosses the band too, but never stays much longer than its other crossings.
    held = []
    for start, end in stretches:
        part, half = torque[start:end], (end - start) // 2
        still = half >= 2 and abs(part[half:].mean() - part[:half].mean()) < band / 2
        if still and end - start >= max(5, len(torque) // 500):
            held.append(slice(start + half, end))
    return held


def group_means(values: Floats, starts: np.ndarray) -> Floats:
    """The mean of the known values in each group of rows, given the row at which each starts."""
    known = np.isfinite(values)
    count = np.add.reduceat(known.astype(np.int64), starts)
    total = np.add.reduceat(np.where(known, values, 0.0), starts)
    return np.where(count > 0, total / np.maximum(count, 1), np.nan)


def group_starts(rows: int, groups: int) -> np.ndarray:
    """Where each of at most `groups` even groups of rows starts; load stages stay as they are."""
    if rows <= MOST_STAGES:
        return np.arange(rows)
    return np.unique(np.linspace(0, rows, groups, endpoint=False).astype(np.int64))
