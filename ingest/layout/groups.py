"""Where a group such as `Dials (mm)` ends, in a text file, which has no merged cells to show it."""

import re
from collections.abc import Iterable, Mapping

from ingest.cells import REMARKS, Row, split_label

_ASIDE = re.compile(
    r"(?:time|date|temp(?:erature?)?|humidity|zeit|datum|время|дата|час|температура)\b",
    re.IGNORECASE,
)
_DERIVED = re.compile(r"mean|aver|avg|diff|sum|total|mitte?l|mid|ср|сер|разн|Δ", re.IGNORECASE)


def ungrouped_columns(rows: Iterable[Row | None], names: Mapping[int, str]) -> set[int]:
    """The columns after the last group's start that are plainly not of that group."""
    starts = [(row.filled[-1], row.text(row.filled[-1])) for row in rows if row]
    start, group = max(starts, default=(0, ""))
    members = [(index, split_label(name)[0]) for index, name in names.items() if index >= start]
    for at, (_, name) in enumerate(members if group else ()):
        aside = REMARKS.fullmatch(name) or (_ASIDE.match(name) and not _ASIDE.match(group))
        # After D1 and D2, a name without a number is something else, unless it is their mean.
        counted = at > 1 and all(_is_numbered(other) for _, other in members[:at])
        if at and (aside or (counted and not _is_numbered(name) and not _DERIVED.match(name))):
            return {index for index, _ in members[at:]}
    return set()


def _is_numbered(name: str) -> bool:
    return any(map(str.isdigit, name))
