"""Dates and clock times into seconds."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

_DAY = 86_400
_EPOCH = date(1970, 1, 1).toordinal()
_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_MONTH = rf"(?:{'|'.join(_MONTHS)})[a-z]{{0,6}}\.?"
_DATE = (
    r"\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](?:19|20)\d\d|\d\d?/\d\d?/\d\d"
    rf"|\d\d[-.]\d\d[-.]\d\d|\d\d?[- ]{_MONTH}[- ]\d\d(?:\d\d)?|{_MONTH} \d\d?,? \d{{4}}"
)
_CLOCK = (
    r"(?P<hour>\d{1,4}):(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d))?(?:[.,:](?P<fraction>\d+))?"
    r" ?(?P<half>[ap]\.?m\.?)? ?(?P<utc>z|utc|(?P<zone>[-+][01]\d:?[0-5]\d))?"
)
MOMENT = re.compile(
    rf"(?=.)(?:(?P<date>{_DATE})(?:$|(?:,? +|[t_])(?=\d)))?(?:{_CLOCK})?", re.IGNORECASE | re.ASCII
)
_IN_MINUTES = re.compile(r"(?<![\w:])(?:mm?|min|мм?|мин|хв)\.? ?: ?[sс]", re.IGNORECASE)


def is_utc(text: str) -> bool:
    """Whether a time names its zone, and is therefore read into UTC."""
    match = MOMENT.fullmatch(text)
    return bool(match and match["utc"])


@lru_cache(maxsize=1024)
def _days(text: str, day_first: bool) -> int | None:
    """Days since 1970. Points mean day first everywhere; slashes and dashes may mean either."""
    numbers = [int(part) for part in re.findall(r"\d+", text)]
    if name := re.search("[a-z]{3}", text.lower()):
        (day, year), month = numbers, _MONTHS.index(name[0]) + 1
    elif text[:4].isdigit():
        year, month, day = numbers
    elif day_first or "." in text:
        day, month, year = numbers
    else:
        month, day, year = numbers
    if year < 100:
        year += 2000 if year < 70 else 1900
    try:
        return date(year, month, day).toordinal() - _EPOCH
    except ValueError:
        return None


@dataclass
class Clock:
    """Reads one column of times, in order, counting the midnights that it passes."""

    day_first: bool = True
    dated: bool = False
    # A date of the column that could as well be read the other way round.
    doubt: str | None = None
    # Whether 01:30 is a minute and a half.
    in_minutes: bool = False
    # A time such as 01:30:00 under a heading of minutes, which a spreadsheet makes of a typed 1:30.
    stretched: str | None = None
    _passed: float = 0.0
    _previous: float | None = None

    @classmethod
    def for_cells(cls, cells: Iterable[str], heading: str) -> Clock:
        """A clock with the order of day and month that fits these cells."""
        matches = [match for cell in cells if (match := MOMENT.fullmatch(cell))]
        dates = [match["date"] for match in matches if match["date"]]
        dated = 2 * len(dates) > len(matches)
        dates = list(dict.fromkeys(dates))
        days = {order: [_days(text, order) for text in dates] for order in (True, False)}
        failures = {order: found.count(None) for order, found in days.items()}
        if days[True] == days[False] or failures[True] != failures[False]:
            in_minutes = not dated and _IN_MINUTES.search(heading) is not None
            stretched = _stretched(matches) if in_minutes else None
            return cls(failures[True] <= failures[False], dated, None, in_minutes, stretched)
        spans = {}
        for order, found in days.items():
            valid = [day for day in found if day is not None]
            spans[order] = max(valid) - min(valid)
        twelve_hours = any(match["half"] for match in matches)
        day_first = not twelve_hours if spans[True] == spans[False] else spans[True] < spans[False]
        doubt = next(text for text in dates if _days(text, True) != _days(text, False))
        return cls(day_first, dated, doubt)

    def read(self, text: str) -> float | None:
        """Seconds since 1970, or since the first midnight in a column without dates."""
        match = MOMENT.fullmatch(text)
        if not match or bool(match["date"]) != self.dated:
            return None
        seconds, period = _time_of_day(match, self.in_minutes)
        if self.dated:
            days = _days(match["date"], self.day_first)
            return None if days is None else days * _DAY + seconds
        if self._previous is not None and period / 2 < self._previous - seconds < period:
            self._passed += period
        self._previous = seconds
        return self._passed + seconds

    def unwrap(self, seconds: NDArray[np.float64]) -> NDArray[np.float64]:
        """The next times of day, all at once, as seconds since the first midnight."""
        before = seconds[0] if self._previous is None else self._previous
        passed = self._passed + _DAY * np.cumsum(np.diff(seconds, prepend=before) < -_DAY / 2)
        self._passed, self._previous = float(passed[-1]), float(seconds[-1])
        return passed + seconds


def _stretched(matches: Sequence[re.Match[str]]) -> str | None:
    """The last of these times, if all are whole minutes written with hours and seconds."""
    whole = all(match["second"] == "00" and not int(match["fraction"] or 0) for match in matches)
    return matches[-1][0] if whole and any(int(match["hour"]) for match in matches) else None


def _time_of_day(match: re.Match[str], in_minutes: bool) -> tuple[float, int]:
    """The seconds on the clock, and the period after which that clock starts again."""
    if match["hour"] is None:
        return 0.0, _DAY
    hour, minute = int(match["hour"]), int(match["minute"])
    fraction = float(f"0.{match['fraction'] or 0}")
    if (in_minutes or match["fraction"]) and not match["second"]:
        # Excel saves a time that has fractions of a second as minutes and seconds alone.
        return 60 * hour + minute + fraction, 3600
    if match["half"]:
        hour = hour % 12 + (12 if match["half"][0] in "pP" else 0)
    seconds = 3600 * hour + 60 * minute + int(match["second"] or 0) + fraction
    if zone := match["zone"]:
        offset = 3600 * int(zone[1:3]) + 60 * int(zone[-2:])
        seconds -= offset if zone[0] == "+" else -offset
    return seconds, _DAY
