"""Commands on one file: new, inspect, compare, formula."""

import click

from torsionlab.cli import options
from torsionlab.cli.options import command


@command("new")
@click.argument("path", metavar="[SHEET|DIR]", required=False)
@click.option(
    "--from",
    "source",
    metavar="FILE",
    help="One beam's readings, or a workbook with a table of specimens.",
)
@click.option(
    "--answer",
    "answers",
    multiple=True,
    metavar="KEY=VALUE",
    help="What the workbook does not say, such as arm=500mm.",
)
@options.hints
@options.as_json
def new() -> None:
    """Write a commented sheet to fill in, or draft a campaign from a workbook.

    \b
    Example:
      torsionlab new beams/B1.toml --from beams/B1.xlsx
      torsionlab new beams --from beams/journal.xlsx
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


@command("formula")
@click.argument("table")
@click.option("--measured", required=True, metavar="COL", help="The column to be predicted.")
@click.option(
    "--formula",
    required=True,
    metavar="TEXT",
    help="A column's name is its value in N, mm, MPa and rad; put it in backticks if it has "
    "spaces. Any other name is a coefficient.",
)
@click.option("--series", metavar="COL", help="Rows alike in this column share a random level.")
@click.option(
    "--start", multiple=True, metavar="NAME=VALUE", help="Where a coefficient's search begins."
)
@click.option("--plot", metavar="FILE.html", help="[default: formula.html, or none with --json]")
@click.option("--language", type=click.Choice(["en", "uk"]), help="English or Ukrainian.")
@options.hints
@options.as_json
def formula() -> None:
    """Calibrate your own formula on a table.

    \b
    Example:
      torsionlab formula beams.csv --measured T --formula "k * b * h * fc^a" --series Series
    """


COMMANDS = [new, inspect, compare, formula]
