"""Commands that need no readings: predict, crack-width, plan."""

import click

from torsionlab.cli import options
from torsionlab.cli.options import command


@command("theory")
@click.argument("sheet")
@click.option(
    "--torque",
    metavar="Q",
    help='With its unit, such as "300 N*m". Not needed with stirrups, or to sweep the moment.',
)
@click.option(
    "--method",
    metavar="M",
    help="knag, stepped, two-tee, rods, slip-lines, solid, or all.  [default: solid and knag]",
)
@click.option(
    "--knag", type=float, metavar="K", help="A constant Knag in (0, 1].  [default: computed]"
)
@click.option("--bearing-factor", type=float, metavar="F", help="On the bearing law.  [default: 1]")
@click.option("--angle", metavar="Q", help="Of the stepped model.  [default: 45 deg]")
@options.conventions
@options.stored_fit
@click.option(
    "--sweep",
    type=click.Choice(["crack-height", "spacing", "diameter", "moment"]),
    help="Vary this, and plot the results.",
)
@click.option("--from", "start", metavar="Q", help="The sweep's first value.")
@click.option("--to", "stop", metavar="Q", help="Its last value.")
@click.option("--steps", type=click.IntRange(2, 500), default=11, show_default=True)
@click.option(
    "--result",
    "results",
    multiple=True,
    metavar="NAME",
    help="What to show of a sweep, such as slip; may be repeated.",
)
@click.option(
    "--plot",
    metavar="FILE",
    help="An HTML page of the sweep or the whole curve.  [default: sweep.html, unless --json]",
)
@click.option("--table", metavar="FILE", help="Save the sweep or the whole curve: .csv or .xlsx.")
@options.units
@options.as_json
def predict() -> None:
    """Theory for one beam: stiffness, slip, dowel forces, torque shares, strength.

    With stirrups, also the peak torque by each theory and the whole curve. A row of a campaign's
    table is named FOLDER/ID.

    \b
    Examples:
      torsionlab predict R1.toml --torque "300 N*m" --method all
      torsionlab predict R1.toml --torque "300 N*m" --sweep crack-height
      torsionlab predict R1.toml --sweep moment --fit beams --table frame.csv
    """


@command("theory", "crack-width")
@click.argument("sheet")
@click.option("--moment", required=True, metavar="Q", help='With its unit, such as "50 kN*m".')
@click.option(
    "--angle",
    metavar="A",
    help="Of the moment's plane to the vertical.  [default: the sheet's, or 0]",
)
@options.stored_fit
@options.units
@options.as_json
def crack_width() -> None:
    """Crack spacing and width in plane or skew bending, by paper B and by EN 1992-1-1.

    \b
    Example:
      torsionlab crack-width S1.toml --moment "50 kN*m" --angle "10 deg"
    """


@command("theory")
@click.argument("folder", metavar="DIR")
@click.option("--knag", type=float, help="The Knag to assume.  [default: 0.2]")
@click.option("--modulus-scatter", type=float, help="CoV between specimens.  [default: 0.05]")
@click.option("--crack-variation", type=float, help="CoV between cracks.  [default: 0.35]")
@click.option("--torque", metavar="Q", help="Each test's peak.  [default: what twists it 1 mrad/m]")
@click.option("--stages", type=int, help="Load stages in each test.  [default: 10]")
@options.model
@options.as_json
def plan() -> None:
    """How well planned tests would determine each coefficient, and what to add.

    \b
    Example:
      torsionlab plan beams --modulus-scatter 0.06
    """


COMMANDS = [predict, crack_width, plan]
