"""Commands on one of a lab's files."""

from pathlib import Path
from typing import Any

import click

from ingest.campaign import write_new_sheet
from labdata.errors import InputError
from model.messages import msg
from torsionlab import files
from torsionlab.commands import output


def new(path: str, source: str | None, as_json: bool, **hints: Any) -> None:
    target = Path(path if path.lower().endswith(".toml") else f"{path}.toml")
    if target.exists():
        raise InputError(
            target, "", msg("exists already, and is not overwritten; choose another name")
        )
    channels = write_new_sheet(target, Path(source) if source else None, hints)
    if as_json:
        output.print_json(
            {"sheet": str(target), "channels": [{"name": n, "unit": u} for n, u in channels]}
        )
        return
    if channels:
        output.print_rows(msg("Channels of {}", source), ["Channel", "Unit"], channels)
    click.echo(msg("Wrote {}. Its values are examples: replace them with your beam's.", target))


def inspect(file: str, as_json: bool, **hints: Any) -> None:
    found: Any = files.inspect(file, **hints)
    if as_json:
        output.print_json(found)
        return
    keys = ("name", "unit", "count", "first", "last", "sum")
    for number, table in enumerate(found["tables"], start=1):
        rows = (
            [f"{c[k]:.10g}" if isinstance(c[k], float) else c[k] for k in keys]
            for c in table["channels"]
        )
        title = msg("Table {}: {}, {} rows", number, table["name"], table["rows"])
        output.print_rows(
            title, ["Channel", "Unit", "Count", "First", "Last", "Sum"], rows, [0, 0, 1, 1, 1, 1]
        )
    output.print_lines(found["warnings"], "Warning: ")
