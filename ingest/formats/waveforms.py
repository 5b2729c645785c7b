"""The time axis that LabVIEW's files give as a start and a step, and not as a column."""

import math
import re
from collections.abc import Sequence

from ingest.tables import Column

# A file does not show the pauses between the blocks that a loop wrote to it. So this is no name
# that a join by time takes unasked.
TIME_COLUMN = Column("Nominal time", "s", "number", "Nominal time")

_TIME = re.compile(r"(?:time|zeit|czas|время|час)\b|timestamp", re.IGNORECASE)


def has_time(columns: Sequence[Column]) -> bool:
    """Whether a channel records the time itself."""
    return any(column.kind == "time" or _TIME.match(column.name) for column in columns)


def is_measured(start: float, step: float, singly: bool) -> bool:
    """Whether a step is a sampling interval.

    LabVIEW writes 1 where it knows none, and readings that a loop writes singly come at that
    loop's pace whatever their step says.
    """
    return math.isfinite(start + step) and 0 < step != 1 and not singly
