"""What commands print: tables, JSON, progress."""

from __future__ import annotations

import json
import shutil
import sys
import textwrap
from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import TYPE_CHECKING, Any

import click

from labdata.progress import Progress, silent
from model.lazy import LazyModule
from model.messages import msg

if TYPE_CHECKING:
    from dashboards.tables import Table

terminal = LazyModule("torsionlab.commands.terminal")


def print_json(data: Any) -> None:
    click.echo(json.dumps(data, indent=1, allow_nan=False))


def _printable(text: str) -> str:
    return "".join(char if char.isprintable() or char == "\n" else " " for char in text)


def print_rows(
    title: str,
    headings: Sequence[str],
    rows: Iterable[Sequence[object]],
    numbers: Sequence[object] = (),
) -> None:
    """Print texts in columns; those with a true value in `numbers` stand to the right."""
    cells = [
        ["–" if cell is None else " ".join(_printable(str(cell)).split()) for cell in row]
        for row in rows
    ]
    click.echo(f"\n{_printable(title)}")
    if sys.stdout.isatty():
        terminal.print_table(headings, cells, numbers)
        return
    widths = [max(map(len, column)) for column in zip(headings, *cells, strict=True)]
    for row in [list(headings), *cells]:  # a file or a pipe has no width to fold lines to
        padded = (
            c.rjust(w) if numbers and numbers[i] else c.ljust(w)
            for i, (c, w) in enumerate(zip(row, widths, strict=True))
        )
        click.echo("  ".join(padded).rstrip())


def print_table(table: Table) -> None:
    print_rows(table.title, table.headings, table.texts(), table.figures)
    print_lines([table.note] * bool(table.note))


def print_lines(lines: Iterable[str], label: str = "") -> None:
    for line in lines:
        text = f"{label}{_printable(line)}"
        if sys.stdout.isatty():  # the lines after the first may be for pasting, and stay whole
            lead = text[: len(text) - len(text.lstrip("\n"))]
            first, *rest = text.lstrip("\n").split("\n")
            width = shutil.get_terminal_size().columns - 1
            folded = textwrap.fill(
                first, width, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
            )
            text = lead + "\n".join([folded, *rest])
        click.echo(text)


def fail_with(errors: Iterable[str]) -> None:
    """Print each error on standard error, and end with status 1 if there was one."""
    messages = list(errors)
    for message in messages:
        click.echo(msg("Error: {}", _printable(message)), err=True)
    if messages:
        raise click.exceptions.Exit(1)


def progress() -> AbstractContextManager[Progress]:
    """A bar on a terminal, and nothing elsewhere."""
    return terminal.progress() if sys.stderr.isatty() else nullcontext(silent)
