"""Options that several commands share."""

from collections.abc import Callable
from typing import Any

import click

from labdata.errors import InputError
from model.lazy import LazyModule

translations = LazyModule("dashboards.translations")
Decorator = Callable[[Any], Any]


def command(module: str, name: str | None = None) -> Decorator:
    """Declare a command whose work is the function of the same name in `torsionlab.commands`."""

    def declare(function: Any) -> click.Command:
        made, work = click.command(name)(function), LazyModule(f"torsionlab.commands.{module}")

        def callback(**flags: Any) -> None:
            try:
                getattr(work, function.__name__)(**flags)
            except InputError as error:
                locale = translations.Locale(flags.get("language") or "en")
                raise click.ClickException(locale.translate(str(error))) from None

        made.callback = callback
        return made

    return declare


def together(*decorators: Decorator) -> Decorator:
    def apply(function: Any) -> Any:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return apply


as_json = click.option(
    "--json", "as_json", is_flag=True, help="Print only JSON, in N, mm, MPa and rad."
)
units = click.option(
    "--units", type=click.Choice(["si", "us", "kgf"]), help="Units to show.  [default: si]"
)
locale = together(
    units,
    click.option(
        "--language", type=click.Choice(["en", "uk"]), help="English or Ukrainian.  [default: en]"
    ),
)
campaign = together(
    click.argument("folder", metavar="DIR"),
    click.option("--out", metavar="OUT", help="The folder of results.  [default: DIR/results]"),
    as_json,
)
conventions = together(
    click.option(
        "--torsion-constant",
        type=click.Choice(["exact", "rectangles"]),
        help="How J is found.  [default: exact]",
    ),
    click.option(
        "--radius",
        type=click.Choice(["bar", "half-height"]),
        help="Where slip is turned into rotation.  [default: bar]",
    ),
    click.option("--reference-length", metavar="Q", help="Of a computed Knag.  [default: 10 mm]"),
)
model = together(
    click.option(
        "--method",
        metavar="M",
        help="knag (the default), stepped, two-tee, rods, slip-lines or solid.",
    ),
    conventions,
    click.option(
        "--free",
        multiple=True,
        metavar="NAME[=LOW:HIGH]",
        help="Fit a coefficient, within bounds if given.",
    ),
    click.option(
        "--fix", multiple=True, metavar="NAME=VALUE", help="Hold a coefficient at a value."
    ),
    click.option(
        "--by",
        multiple=True,
        metavar="NAME[=series|batch]",
        help="Fit a coefficient for each series, or batch.",
    ),
    click.option(
        "--exclude", multiple=True, metavar="ID=REASON", help="Leave a test out, and say why."
    ),
)
fitting = together(
    model,
    click.option(
        "--bootstrap",
        type=int,
        metavar="N",
        is_flag=False,
        flag_value=2000,
        help="Check the intervals with N resamples (2000 if N is left out).",
    ),
    click.option(
        "--rank/--no-rank", default=None, help="Rank all methods by their error on a beam left out."
    ),
    click.option(
        "--cross-check/--no-cross-check",
        default=None,
        help="Fit through the solid model too.  [default: yes]",
    ),
    click.option("--seed", type=int, help="Of the bootstrap.  [default: 0]"),
)
hints = together(
    click.option("--sheet", help="The workbook's sheet."),
    click.option("--range", help="The table's cells with its header, such as B3:H40."),
    click.option("--decimal", type=click.Choice([".", ","]), help="The decimal mark."),
    click.option("--separator", help="What stands between fields."),
    click.option("--transpose/--no-transpose", default=None, help="Whether each row is a channel."),
    click.option("--encoding", help="Such as cp1251."),
    click.option("--missing", multiple=True, help="A marker of no reading, such as -9999."),
)
stored_fit = together(
    click.option(
        "--fit", metavar="DIR", help="Use the calibration of this campaign or results folder."
    ),
    click.option(
        "--fit-number", type=int, metavar="N", help="Which of its fits.  [default: the newest]"
    ),
)


def _pair(text: str, option: str, form: str) -> tuple[str, str]:
    name, _, value = text.partition("=")
    if not value.strip():
        raise click.BadParameter(f'"{text}" should read {form}', param_hint=option)
    return name.strip(), value.strip()


def settings_tables(flags: dict[str, Any]) -> dict[str, Any]:
    """The flags of `fitting` as the tables of a campaign file."""
    coefficients: dict[str, Any] = {}
    for text in flags.pop("free"):
        name, _, bounds = text.partition("=")
        if bounds and ":" not in bounds:
            raise click.BadParameter(f'"{text}" should read NAME=LOW:HIGH', param_hint="--free")
        coefficients[name.replace("-", "_")] = {
            k: v for k, v in zip(("low", "high"), bounds.split(":", 1), strict=False) if v
        }
    for text in flags.pop("by"):
        name, _, group = text.partition("=")
        coefficients.setdefault(name.replace("-", "_"), {})["by"] = group or "series"
    for name, value in (_pair(text, "--fix", "NAME=VALUE") for text in flags.pop("fix")):
        if name.replace("-", "_") in coefficients:
            raise click.BadParameter(f"{name} cannot be both fixed and fitted", param_hint="--fix")
        coefficients[name.replace("-", "_")] = value
    exclude = dict(_pair(text, "--exclude", 'ID="the reason"') for text in flags.pop("exclude"))
    return {
        "fit": {k: v for k, v in flags.items() if v is not None},
        "coefficients": coefficients,
        "exclude": exclude,
    }
