"""A test's numbers, before and after reduction."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from labdata.sheet import Sheet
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
class Record:
    """One test: its sheet and what was measured."""

    sheet: Sheet
    curves: Curves | None = None
    widths: Widths | None = None
    warnings: tuple[str, ...] = ()
    revision: int = 0
    #: The SHA-256 of each file that the test was read from, by its name in the sheet.
    files: dict[str, str] = field(default_factory=dict)

    @property
    def id(self) -> str:
        return self.sheet.id


def distinct(stages: list[str]) -> list[str]:
    """The stages as a correction can name them: "5#2" is the second row of stage 5."""
    total, seen, names = Counter(stages), Counter[str](), []
    for stage in stages:
        seen[stage] += 1
        names.append(f"{stage}#{seen[stage]}" if total[stage] > 1 else stage)
    return names


def stage_label(value: object) -> str:
    """A stage as text, so that 4, 4.0 and "4" name the same one."""
    text = "" if value is None else str(value).strip()
    try:
        number = float(text)
    except ValueError:
        return text
    return "" if np.isnan(number) else f"{number:.12g}"
