"""A change to a sheet or to campaign.toml that a warning or a finding offers."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Remedy:
    """Keys to put into one file.

    Tables merge, and a list of corrections is added to. In any other list of tables, such as
    `twist`, a table changes the one with the same `name` (or, for slip gauges, `channel`).
    """

    #: What it does, in a few words: "Leave R3 out of the fit".
    label: str
    #: The test whose sheet changes, or None for campaign.toml.
    test: str | None
    keys: dict[str, Any]
