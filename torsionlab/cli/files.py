"""Commands on one file: new, inspect, compare."""

import click

from torsionlab.cli import options
from torsionlab.cli.options import command


@command("files")
@click.argument("path", metavar="SHEET")
@click.option(
    "--from", "source", metavar="FILE", help="The readings, whose channels the sheet then lists."
)
@options.hints
@options.as_json
def new() -> None:
    """Write a commented sheet to fill in.

    \b
    Example:
      torsionlab new beams/B1.toml --from beams/B1.xlsx
    """


@command("files")
@click.argument("file")
@options.hints
@options.as_json
def inspect() -> None:
    """Show what a lab's file holds, unconverted.

    \b
    Example:
      torsionlab inspect logger.xlsx --sheet "Values"
    """


@command("theory")
@click.argument("table")
@click.option(
    "--measured", required=True, metavar="COL", help="A column's name, with or without its unit."
)
@click.option("--predicted", required=True, metavar="COL")
@click.option("--by", metavar="COL", help="Also report each group of this column.")
@click.option(
    "--specimen",
    metavar="COL",
    help="Rows alike in this column count as one specimen in the intervals.",
)
@options.hints
@options.as_json
def compare() -> None:
    """The coefficient-of-variation report for any two columns.

    \b
    Example:
      torsionlab compare results.csv --measured test --predicted theory --by series
    """


COMMANDS = [new, inspect, compare]
