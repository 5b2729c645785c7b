"""A test's numbers, before and after reduction."""

import re
from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from labdata.sheet import ResultsKeys, Sheet
from model.types import Floats

Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Channel:
    """One column of readings as the file has them, with NaN where a reading was missed."""

    values: Floats
    unit: str | None = None


@dataclass(frozen=True)
class Readings:
    """Channels of one length, under the names that the sheet gives them."""

    file: str
    stages: list[str]
    channels: dict[str, Channel]
    notes: list[str] | None = None
    time: Floats | None = None
    #: False where the file has no stage column, and `stages` are its row numbers.
    staged: bool = True
    #: Whether `time` is in UTC; None once the sheet has given it an offset.
    utc: bool | None = False
    #: What a join has left out.
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Gauge:
    """A channel that the rig reads: its corrected readings, and their worth in mm, rad or N."""

    reading: Floats
    value: Floats

    @property
    def step(self) -> float:
        """The division to which the readings were rounded, in their own numbers; 0 if none."""
        known = self.reading[np.isfinite(self.reading)][:500]
        for step in (k * 10.0**power for power in range(0, -8, -1) for k in (1, 0.5)):
            if np.abs(known / step - np.round(known / step)).max(initial=0) < 1e-5:
                return step
        return 0.0

    @property
    def scale(self) -> float:
        """What one unit of the readings is worth; 0 where the gauge never moved."""
        known = np.isfinite(self.reading + self.value)
        span = np.ptp(self.reading[known]) if known.any() else 0.0
        return float(np.ptp(self.value[known]) / span) if span else 0.0

    @property
    def division(self) -> float:
        """What the step of the readings is worth."""
        return self.step * self.scale


@dataclass(frozen=True)
class Curves:
    """Torque (N·mm) with the twist of each base (rad) and each slip (mm) since the first point."""

    stages: list[str]
    torque: Floats
    loading: Mask
    service: Mask
    twist: dict[str, Floats]
    slip: dict[str, Floats]
    gauges: dict[str, Gauge]
    notes: list[str]
    peak: float


@dataclass(frozen=True)
class Widths:
    """Crack widths (mm), a row for each crack at each bending moment (N·mm)."""

    moment: Floats
    crack: list[str]
    width: Floats


@dataclass(frozen=True)
class Retyped:
    """A reading typed again at the bench. A width has its moment as stage, its crack as channel."""

    time: str
    stage: str
    channel: str
    old: str
    new: str
    widths: bool = False


@dataclass(frozen=True)
class Record:
    """One test: its sheet and what was measured. A test of results alone has no curves."""

    sheet: Sheet
    curves: Curves | None = None
    widths: Widths | None = None
    warnings: tuple[str, ...] = ()
    revision: int = 0
    #: The SHA-256 of each file that the test was read from, by its name in the sheet.
    files: dict[str, str] = field(default_factory=dict)
    retyped: tuple[Retyped, ...] = ()

    @property
    def id(self) -> str:
        return self.sheet.id

    @property
    def results(self) -> ResultsKeys:
        """What was observed; every key is empty where the sheet has no [results]."""
        return self.sheet.results or ResultsKeys()

    @property
    def peak_torque(self) -> float | None:
        """The highest torque: the observed one, or else the measured one."""
        return self.results.peak_torque or (self.curves.peak if self.curves else None)

    @cached_property
    def failed(self) -> bool:
        """Whether the beam was taken to failure: the sheet says so, or the curve shows it."""
        rig, seen = self.sheet.torque, self.results
        if seen.peak_torque or seen.peak_twist or seen.failure or (rig and rig.to_failure):
            return True
        if self.curves is None or (rig and "to_failure" in rig.model_fields_set):
            return False
        return _passes_peak(self.curves.torque, mean_twist(self.sheet, self.curves.twist))

    @property
    def service_end(self) -> Literal["limit", "fraction", "cracking", "bend"] | None:
        """What ends the service range: `service_limit`, the share of the peak, or the beam."""
        rig, curves = self.sheet.torque, self.curves
        if rig is None or curves is None:
            return None
        top, reason = service_top(self.sheet, curves.peak)
        left_out = curves.loading & ~curves.service & (curves.torque <= top)
        return "bend" if left_out.any() else reason


def service_top(
    sheet: Sheet, peak: float
) -> tuple[float, Literal["limit", "fraction", "cracking"]]:
    """The highest torque that the sheet allows in the service range, and the key that sets it."""
    rig, seen, rounding = sheet.torque, sheet.results or ResultsKeys(), 1 + 1e-9
    assert rig is not None
    if rig.service_limit:
        return rig.service_limit * rounding, "limit"
    share = rig.service_fraction * max(peak, seen.peak_torque or 0.0)
    if seen.cracking_torque and seen.cracking_torque < share and not rig.has_service_limit:
        return seen.cracking_torque * rounding, "cracking"
    return share * rounding, "fraction"


def mean_twist(sheet: Sheet, twist: dict[str, Floats]) -> Floats:
    """Twist per length over all the bases that count and were read; empty if there is none."""
    bases = [b for b in sheet.twist if not b.exclude and np.isfinite(twist[b.name]).any()]
    if not bases:
        return np.empty(0)
    each = np.array([twist[base.name] for base in bases])
    read, shares = np.isfinite(each), np.array([base.length for base in bases])
    # Where a base was not read, the others stand for it, by their shares when all last were.
    if (whole := np.flatnonzero((each > 0).all(axis=0))).size:
        shares = each[:, whole[-1]] * shares.sum() / each[:, whole[-1]].sum()
    length = shares @ read
    return np.asarray(np.nansum(each, axis=0) / np.where(length > 0, length, np.nan))


def _passes_peak(torque: Floats, twist: Floats) -> bool:
    """Whether the twist goes on growing well beyond the highest torque. Unloading takes it back."""
    known = np.flatnonzero(np.isfinite(twist))
    if len(known) < 4:
        return False
    torque, twist = torque[known], twist[known]
    top = int(np.argmax(torque))
    beyond = twist[top:] > 1.05 * twist[top] + 5 * abs(np.median(np.diff(twist))) * (
        len(twist) > 100
    )
    return bool(twist[top] > 0 and (beyond & (torque[top:] < 0.97 * torque[top])).any())


def distinct(stages: list[str]) -> list[str]:
    """The stages as a correction can name them: "5#2" is the second row of stage 5."""
    total, seen, names = Counter(stages), Counter[str](), []
    for stage in stages:
        seen[stage] += 1
        names.append(f"{stage}#{seen[stage]}" if total[stage] > 1 else stage)
    return names


def stage_label(value: object) -> str:
    """A stage as text, so that 4, 4.0 and "4" name the same one. The text "1.10" is not 1.1."""
    text = "" if value is None else str(value).strip()
    try:
        number = float(text)
    except ValueError:
        return text
    if isinstance(value, str) and re.fullmatch(r"\d+\.\d*[1-9]0+", text):
        return text
    return "" if np.isnan(number) else f"{number:.12g}"
