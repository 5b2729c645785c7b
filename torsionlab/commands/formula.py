"""The command that calibrates a researcher's own formula."""

from pathlib import Path
from typing import Any

from dashboards.figures.strength import formula_figures
from dashboards.report import Part, page
from dashboards.tables.formula import coefficients, scatter
from dashboards.translations import Locale
from labdata.errors import InputError
from labdata.files import disk
from model.messages import at, msg
from torsionlab import tables
from torsionlab.commands import output
from torsionlab.summary import plain


def _starts(given: tuple[str, ...]) -> dict[str, str]:
    for text in given:
        if "=" not in text:
            raise InputError("", "--start", msg('write NAME=VALUE, such as k=0.3, not "{}"', text))
    return {name.strip(): value for name, _, value in (text.partition("=") for text in given)}


def formula(
    table: str,
    start: tuple[str, ...],
    plot: str | None,
    as_json: bool,
    language: str | None,
    **flags: Any,
) -> None:
    plot = plot or ("" if as_json else "formula.html")
    if plot and not plot.lower().endswith((".html", ".htm")):
        raise InputError(plot, "", msg("the plot is a web page; give it a name that ends in .html"))
    found, locale = (
        tables.fit_formula(table, start=_starts(start), **flags),
        Locale(language or "en"),
    )
    shown = [each for each in (coefficients(found, locale), scatter(found, locale)) if each.rows]
    lines = [msg("In N, mm, MPa and rad: {} = {}", found["measured"], found["fitted_formula"])]
    if found["scatter"]["between"] is not None:
        parts = [
            locale.quantity(found["scatter"][key], "percent", 2) for key in ("within", "between")
        ]
        lines.append(msg("The scatter is {} within a series, and {} between series.", *parts))
    lines += [
        at(name, own["reason"]) for name, own in found["coefficients"].items() if own["reason"]
    ]
    lines += [msg("Warning: {}", warning) for warning in found["warnings"]]
    lines = [locale.translate("{}", line) for line in lines]
    if plot:
        part = Part(found["formula"], "", formula_figures(found, locale), shown, lines=lines)
        disk.write_atomically(Path(plot), page(Path(table).name, locale, [part]))
    if as_json:
        output.print_json(plain(found))
        return
    for each in shown:
        output.print_table(each)
    output.print_lines(["", *lines, locale.translate("Plot: {}", plot)])
