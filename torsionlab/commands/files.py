"""Commands on one of a lab's files."""

from typing import Any

from model.messages import msg
from torsionlab import files
from torsionlab.commands import output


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
