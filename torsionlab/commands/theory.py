"""Commands that need no campaign of readings."""

from pathlib import Path
from typing import Any

from dashboards.figures.sweeps import sweep_figures
from dashboards.report import Part, page
from dashboards.tables import theory as tables
from dashboards.tables.statistics import comparison
from dashboards.translations import Locale, names
from fitting.prediction import RESULTS, Sweep
from labdata.errors import InputError, suggest
from labdata.files import disk
from model.messages import msg
from torsionlab import api
from torsionlab.arguments import as_sheet, quantity
from torsionlab.cli import options
from torsionlab.commands import output
from torsionlab.pipeline import Campaign
from torsionlab.planned import plan_campaign
from torsionlab.theory import Theory


def compare(table: str, as_json: bool, **flags: Any) -> None:
    found = api.compare(table, **flags)
    if as_json:
        output.print_json(found)
        return
    output.print_table(comparison(found, Locale()))
    output.print_lines(found["warnings"], "Warning: ")


def _locale(units: str | None) -> Locale:
    return Locale(units=units or "si")


def _print_prediction(found: dict[str, Any], locale: Locale) -> None:
    results = found.get("methods", [found])
    output.print_table(tables.torsion(results, locale))
    if len(results) == 1 and results[0]["dowel_forces"]:
        output.print_table(tables.dowels(results[0], locale))
    output.print_lines(
        dict.fromkeys(note for result in results for note in result["notes"]), "Note: "
    )
    output.print_lines(
        (f"{method}: {why}" for method, why in found.get("not_applicable", {}).items()),
        msg("Not applicable, "),
    )


def _plot_sweep(found: Sweep, locale: Locale, plot: str) -> None:
    part = Part(
        msg("Theory, not measurement"),
        "",
        sweep_figures(found, locale),
        [tables.sweep(found, locale)],
        lines=found["notes"],
    )
    disk.write_atomically(
        Path(plot), page(msg("{}: sweep of {}", found["id"], found["sweep"]), locale, [part])
    )


def predict(
    sheet: str,
    torque: str,
    method: str | None,
    sweep: str | None,
    as_json: bool,
    units: str | None,
    **flags: Any,
) -> None:
    for name, kind in (
        ("angle", "angle"),
        ("reference_length", "length"),
        ("start", "length"),
        ("stop", "length"),
    ):
        flags[name] = flags[name] and quantity(
            flags[name], kind, {"start": "from", "stop": "to"}.get(name, name)
        )
    given = {
        name: flags[name]
        for name in (
            "knag",
            "bearing_factor",
            "angle",
            "torsion_constant",
            "radius",
            "reference_length",
        )
    }
    theory = Theory.of(
        as_sheet(sheet),
        method,
        (flags["fit"], flags["fit_number"]) if flags["fit"] else None,
        given,
    )
    applied, locale = quantity(torque, "torque", "--torque"), _locale(units)
    if sweep is None:
        found: Any = theory.predict_all(applied) if method == "all" else theory.predict(applied)
        output.print_json(found) if as_json else _print_prediction(found, locale)
        return
    results = [name.replace("-", "_") for name in flags["results"]] or [
        "stiffness",
        "dowel_x",
        "dowel_z",
        "concrete_share",
    ]
    for name in set(results) - set(RESULTS):
        raise InputError(
            "", "--result", msg('there is no result "{}". {}', name, suggest(name, RESULTS))
        )
    with output.progress() as progress:
        found = theory.sweep(
            applied, sweep, (flags["start"], flags["stop"]), flags["steps"], progress
        )
    found["results"] = results
    gaps = {row["method"]: row["reason"] for row in found["rows"] if row["reason"]}
    found["notes"] = [
        *found["notes"],
        *(msg("Where {} has no result: {}", method, why) for method, why in gaps.items()),
    ]
    if plot := flags["plot"] or ("" if as_json else "sweep.html"):
        if not plot.lower().endswith((".html", ".htm")):
            raise InputError(
                plot, "", msg("the plot is a web page; give it a name that ends in .html")
            )
        _plot_sweep(found, locale, plot)
    if as_json:
        output.print_json(found)
        return
    output.print_table(tables.sweep(found, locale))
    output.print_lines([*(msg("Note: {}", note) for note in found["notes"]), msg("Plot: {}", plot)])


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
        "\nA forecast, not a result. It assumes a modulus scatter of {modulus_scatter:g}, a "
        "crack variation of {crack_variation:g} and {stages} stages."
    )
    output.print_lines([said.format(**found["assumptions"])])
    output.print_lines(
        f"{names.coefficient(_locale(None), key)}: {estimate['reason']}"
        for key, estimate in found["expected"].items()
        if not estimate["identified"]
    )
    output.print_lines(
        msg("Left out, {}: {}", test, why) for test, why in found["left_out"].items()
    )
