"""A new sheet, with its channels taken from a lab's file."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ingest.campaign.files import relative
from ingest.channels import by_role
from ingest.reading import read_file
from ingest.tables import Hints
from labdata.files import disk
from labdata.sheet import sheet_template


def write_new_sheet(
    target: Path, source: Path | None, hints: Mapping[str, Any]
) -> list[tuple[str, str | None]]:
    """Write the sheet, and return the name and unit of each channel that it lists."""
    channels: list[tuple[str, str | None]] = []
    file, keys = f"{target.stem}.csv", {key: value for key, value in hints.items() if value}
    if source is not None:
        tables = read_file(source, Hints(**hints)).tables
        table = max(tables, key=lambda each: sum(batch.num_rows for batch in each.batches()))
        if len(tables) > 1:
            keys["table"] = tables.index(table) + 1
        stage = by_role(table, "stage")
        channels = [
            (c.name, c.unit)
            for i, c in enumerate(table.columns)
            if c.kind == "number" and i != stage
        ]
        file = relative(source, target.parent)
    disk.write_atomically(target, sheet_template(target.stem, file, channels, keys))
    return channels
