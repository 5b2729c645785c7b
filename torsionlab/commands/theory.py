"""Commands that need no campaign of readings."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from dashboards.export import table_files
from dashboards.figures.sweeps import curve_figure, sweep_figures
from dashboards.report import Part, page
from dashboards.tables import theory as tables
from dashboards.tables.statistics import comparison
from dashboards.translations import Locale, names
from fitting.prediction import Prediction
from labdata.errors import InputError
from labdata.files import disk
from model.messages import msg
from torsionlab import api, theory
from torsionlab.arguments import SIMULATED_FIT, as_sheet, quantity
from torsionlab.cli import options
from torsionlab.commands import output
from torsionlab.pipeline import Campaign
from torsionlab.planned import plan_campaign

_GIVEN = ("knag", "bearing_factor", "angle", "torsion_constant", "radius", "reference_length")


def compare(table: str, as_json: bool, **flags: Any) -> None:
    found = api.compare(table, **flags)
    if as_json:
        output.print_json(found)
        return
    output.print_table(comparison(found, Locale()))
    output.print_lines(found["warnings"], "Warning: ")


def _locale(units: str | None) -> Locale:
    return Locale(units=units or "si")


def _columns(found: Mapping[str, Any]) -> list[Prediction]:
    """The results to show side by side, solid's first. Without cracks all methods are one."""
    solid = found.get("solid")
    if solid and found["crack_height"] and found["method"] != "solid":
        return [solid, found]  # type: ignore[list-item]
    return found.get("methods", [found])


def _notes(results: list[Prediction]) -> list[str]:
    """Each note once. One that holds for only some of the methods names them."""
    owners: dict[str, list[str]] = {}
    for result in results:
        for note in dict.fromkeys(result["notes"]):
            owners.setdefault(note, []).append(result["method"])
    return [
        note
        if len(methods) == len(results) or (len(methods) == 1 and f"{methods[0]} " in note)
        else f"({', '.join(methods)}) {note}"
        for note, methods in owners.items()
    ]


def _print_prediction(found: Mapping[str, Any], locale: Locale) -> None:
    results = _columns(found)
    output.print_table(tables.torsion(results, locale))
    if "methods" not in found and found["crack_height"] and found["dowel_forces"]:
        output.print_table(tables.dowels(results, locale))
    if results[0].get("capacities"):
        output.print_table(tables.peak_torques(results[0], locale))
    if results[0].get("curve"):
        output.print_table(tables.whole_curve(results[0], locale, most=14))
    output.print_lines(_notes(results), "Note: ")
    output.print_lines(
        (f"{method}: {why}" for method, why in found.get("not_applicable", {}).items()),
        msg("Not applicable, "),
    )


def _save(title: str, part: Part, plot: str | None, table: str | None, simulated: bool) -> None:
    """Write a chapter as a page, and its table as a file, where each is asked for."""
    shown = part.tables[0]
    if plot:
        disk.write_atomically(Path(plot), page(title, shown.locale, [part]))
    if table and table.lower().endswith(".csv"):
        disk.write_atomically(Path(table), table_files.as_csv(shown, simulated))
    elif table:
        noted = replace(shown, note=" ".join(part.lines))
        disk.write_atomically(Path(table), table_files.as_xlsx([noted]))


def _check_names(plot: str | None, table: str | None) -> None:
    if plot and not plot.lower().endswith((".html", ".htm")):
        raise InputError(plot, "", msg("the plot is a web page; give it a name that ends in .html"))
    if table and not table.lower().endswith((".csv", ".xlsx")):
        raise InputError(table, "", msg("give the table a name that ends in .csv or .xlsx"))


def predict(
    sheet: str,
    torque: str | None,
    method: str | None,
    sweep: str | None,
    plot: str | None,
    table: str | None,
    as_json: bool,
    units: str | None,
    **flags: Any,
) -> None:
    _check_names(plot, table)
    given = {name: flags[name] for name in _GIVEN}
    for name, kind in (("angle", "angle"), ("reference_length", "length")):
        given[name] = given[name] and quantity(given[name], kind, name)
    fit = (flags["fit"], flags["fit_number"]) if flags["fit"] else None
    chosen, locale = theory.Theory.of(as_sheet(sheet), method, fit, given), _locale(units)
    applied, heading = theory.applied_torque(chosen, torque, sweep), msg("Theory, not measurement")
    simulated = SIMULATED_FIT in chosen.notes
    found: Any
    if sweep is None:
        found = theory.predict(chosen, applied)
        first = _columns(found)[0]
        if (plot or table) and first.get("curve"):
            figures, shown = [curve_figure(first, locale)], [tables.whole_curve(first, locale)]
            part = Part(heading, "", figures, shown, lines=first["notes"])
            _save(msg("{}: the whole curve", found["id"]), part, plot, table, simulated)
        elif table:
            raise InputError("", "--table", msg("needs --sweep, or a beam with a whole curve"))
        output.print_json(found) if as_json else _print_prediction(found, locale)
        return
    span, steps = (flags["start"], flags["stop"]), flags["steps"]
    with output.progress() as progress:
        found = theory.sweep(chosen, applied, sweep, span, steps, flags["results"], progress)
    notes = list(dict.fromkeys([*found.get("solid", found)["notes"], *found["notes"]]))
    part = Part(
        heading, "", sweep_figures(found, locale), [tables.sweep(found, locale)], lines=notes
    )
    plot = plot or ("" if as_json else "sweep.html")
    _save(msg("{}: sweep of {}", found["id"], sweep), part, plot, table, simulated)
    if as_json:
        output.print_json(found)
        return
    output.print_table(part.tables[0])
    output.print_lines(notes, "Note: ")
    output.print_lines([msg("Plot: {}", plot), *[msg("Table: {}", table)] * bool(table)])


def crack_width(sheet: str, as_json: bool, units: str | None, **flags: Any) -> None:
    found = api.crack_width(sheet, **flags)
    if as_json:
        output.print_json(found)
        return
    output.print_table(tables.bending(found, _locale(units)))
    output.print_lines(found["notes"], "Note: ")


def plan(folder: str, as_json: bool, **flags: Any) -> None:
    assumed = {
        name: flags.pop(name)
        for name in ("knag", "modulus_scatter", "crack_variation", "torque", "stages")
    }
    with output.progress() as progress:
        found = plan_campaign(
            Campaign.at(folder, None, progress), options.settings_tables(flags), assumed
        )
    if as_json:
        output.print_json(found)
        return
    for table in tables.plan(found, _locale(None)):
        output.print_table(table)
    said = msg(
        "A forecast, not a result. It assumes a modulus scatter of {:g}, a crack variation of {:g} "
        "and {} stages.",
        *(found["assumptions"][key] for key in ("modulus_scatter", "crack_variation", "stages")),
    )
    output.print_lines(["", said])
    output.print_lines(
        f"{names.coefficient(_locale(None), key)}: {estimate['reason']}"
        for key, estimate in found["expected"].items()
        if not estimate["identified"]
    )
    output.print_lines(
        msg("Left out, {}: {}", test, why) for test, why in found["left_out"].items()
    )
