"""Commands on a campaign: demo, run, and the steps of run."""

import click

from torsionlab.cli import options
from torsionlab.cli.options import command


@command("campaign")
@click.argument("folder", metavar="[DIR]", default="torsionlab-demo")
@click.option("--out", metavar="OUT", help="The folder of results.  [default: DIR/results]")
@options.as_json
@options.locale
def demo() -> None:
    """Write a simulated example campaign and run it.

    \b
    Example:
      torsionlab demo my-demo
    """


@command("campaign")
@options.campaign
@options.fitting
@options.locale
def run() -> None:
    """The main job: ingest, fit and report.

    \b
    Example:
      torsionlab run beams --bootstrap 2000 --exclude R3="dial knocked"
    """


@command("store")
@options.campaign
def ingest() -> None:
    """Read the campaign's files into the store.

    \b
    Example:
      torsionlab ingest beams
    """


@command("campaign")
@options.campaign
@options.fitting
@click.option(
    "--again", type=int, metavar="N", help="Repeat stored fit N, on its own revisions and settings."
)
@options.locale
def fit() -> None:
    """Calibrate on the stored tests, and store the fit.

    \b
    Example:
      torsionlab fit beams --method stepped --free angle --fix bearing_factor=1
    """


_which_fit = click.option(
    "--fit-number", type=int, metavar="N", help="Which stored fit.  [default: the newest]"
)


@command("campaign")
@options.campaign
@_which_fit
@options.locale
def report() -> None:
    """Write report.html and summary.json from a stored fit.

    \b
    Example:
      torsionlab report beams --language uk --units kgf
    """


FORMATS = ("xlsx", "csv", "tex", "svg", "pdf", "png")


@command("campaign")
@options.campaign
@click.option(
    "--format",
    "formats",
    multiple=True,
    type=click.Choice(FORMATS),
    help="May be repeated.  [default: all]",
)
@click.option("--to", metavar="FOLDER", help="Where the files go.  [default: OUT/export]")
@click.option(
    "--width", metavar="Q", default="85 mm", show_default=True, help="The journal's column width."
)
@_which_fit
@options.locale
def export() -> None:
    """Write a stored fit's tables and figures as files for a paper.

    \b
    Example:
      torsionlab export beams --format pdf --format xlsx --width "90 mm"
    """


COMMANDS = [demo, run, ingest, fit, report, export]
