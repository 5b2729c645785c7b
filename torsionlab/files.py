"""The public functions on one of a lab's files."""

import os
from typing import Any

from ingest.summary import Inspection, summarise
from ingest.tables import Hints

PathLike = str | os.PathLike[str]


def inspect(file: PathLike, **hints: Any) -> Inspection:
    """What a lab's file holds, unconverted. The hints are those of a sheet's [readings]."""
    return summarise(file, Hints(**hints))
