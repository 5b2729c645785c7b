"""Commands on the store: list, show, verify, pack."""

import click

from torsionlab.cli import options
from torsionlab.cli.options import command


@command("store", "list")
@options.campaign
def list_tests() -> None:
    """List the stored tests and fits.

    \b
    Example:
      torsionlab list beams
    """


@command("campaign")
@options.campaign
@click.argument("test", metavar="[ID]", required=False)
@click.option(
    "--revision", type=int, metavar="N", help="An earlier revision.  [default: the newest]"
)
@options.units
def show() -> None:
    """Show a stored test, or all: torque and twist by stage, stiffness, warnings.

    \b
    Example:
      torsionlab show beams R1
    """


@command("store")
@options.campaign
def verify() -> None:
    """Check every stored file against its checksum.

    \b
    Example:
      torsionlab verify beams
    """


@command("pack")
@options.campaign
@click.option("--to", metavar="FILE.zip", help="[default: OUT/DIR.zip]")
def pack() -> None:
    """Zip the sheets, the lab's files, the store and the report, to hand them on.

    \b
    Example:
      torsionlab pack beams --to beams.zip
    """


COMMANDS = [list_tests, show, verify, pack]
