"""Commands for the bench: the page, and the same log in a terminal."""

import click

from torsionlab.cli import options
from torsionlab.cli.options import command


@command("serve")
@click.argument("folder", metavar="DIR")
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8050,
    show_default=True,
    help="0 takes any free one.",
)
@click.option(
    "--browser/--no-browser",
    default=True,
    help="Open the page in your browser.  [default: yes, but never with --json]",
)
@options.as_json
def serve() -> None:
    """Open the bench page on this computer: describe tests, type readings, calibrate.

    \b
    Example:
      torsionlab serve beams
    """


@command("log")
@click.argument("sheet")
@click.option(
    "--widths", is_flag=True, help="Log crack widths; the default for a sheet with no [torque]."
)
@options.as_json
def log() -> None:
    """Type a test's readings stage by stage. Run it again to go on where you stopped.

    \b
    Example:
      torsionlab log beams/R1.toml
    """


COMMANDS = [serve, log]
