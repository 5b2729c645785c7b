"""A test's readings as a table, and any of its channels against torque."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any
from uuid import uuid4

import numpy as np
from dash import Input, Output, State, html

from dashboards.bench import widgets
from dashboards.bench.app import Bench, translated
from dashboards.bench.editing import changes, saving
from dashboards.bench.editing.boxes import symbol
from dashboards.bench.folder import Folder
from dashboards.bench.pages.test.live import corrections
from dashboards.bench.sheet_edits import get
from dashboards.figures.curves import channel_torque
from dashboards.figures.style import Figure, torque_kind
from dashboards.tables.record import record_tables
from ingest.campaign.file_channels import file_channels, with_channel
from ingest.journal import typed_number
from labdata.checks import Finding
from labdata.errors import InputError
from labdata.records import Record
from labdata.reduction import group_starts
from labdata.remedies import Remedy
from labdata.sheet import Sheet, read_toml
from model.messages import joined, msg
from model.types import Floats

MOST_ROWS = 300


def _correctable(folder: Folder, record: Record) -> set[str]:
    """The channels whose numbers in the table are the file's, row for row."""
    sheet, curves = record.sheet, record.curves
    assert curves is not None
    typed = any(not journal.widths for journal in saving.journals(folder, sheet))
    averaged = sheet.readings and (sheet.readings.reduce or len(sheet.readings.files) > 1)
    if typed or averaged or not len(set(curves.stages)) == len(curves.stages) <= MOST_ROWS:
        return set()
    return set(curves.gauges) - {
        fix.channel for fix in sheet.correction if fix.reset_to is not None
    }


def _unit(sheet: Sheet, name: str, units: Mapping[str, str | None]) -> str:
    """What a channel's own numbers are in: as the sheet says, or else as the file does."""
    keys = get(read_toml(sheet.text, sheet.file), ("channels", name)) or {}
    if "scale" in keys:
        return f"× {keys['scale']}".replace(" ", "\N{NO-BREAK SPACE}")
    return symbol(keys.get("unit") or units.get(name) or "")


def _decimals(values: Floats) -> int:
    """As many as give the largest of these numbers four figures."""
    largest = np.abs(values[np.isfinite(values)]).max(initial=0) or 1
    return max(3 - math.floor(math.log10(largest)), 0)


def _grid(folder: Folder, record: Record, findings: Sequence[Finding]) -> list[Any]:
    curves, locale = record.curves, folder.locale
    assert curves is not None
    kind, editable = torque_kind(curves.peak), _correctable(folder, record)
    sheet, units = record.sheet, file_channels(record.sheet)
    suspect = {(finding.stage, finding.channel) for finding in findings if finding.suspect}
    reduced = [(locale.heading(msg("Torque"), kind), curves.torque / locale.size(kind))]
    reduced += [
        (locale.heading(msg("Twist {}", name), "rotation"), twist / locale.size("rotation"))
        for name, twist in curves.twist.items()
    ]
    columns: list[dict[str, Any]] = [
        {"field": "stage", "headerName": msg("Stage"), "pinned": "left", "flex": 0, "width": 70}
    ]
    for n, name in enumerate(curves.gauges):
        title = msg("{} ({})", name, unit) if (unit := _unit(sheet, name, units)) else name
        own = {"editable": name in editable, "cellClassRules": {"flagged": f"params.data.f{n}"}}
        columns.append({"field": f"g{n}", "headerName": title} | own)
    columns += [
        {"field": f"r{n}", "headerName": title, "cellClass": "reduced"}
        for n, (title, _) in enumerate(reduced)
    ]
    columns += [{"field": "note", "headerName": msg("Note"), "minWidth": 160}] * any(curves.notes)
    rows, mark = [], "," if locale.language == "uk" else "."
    decimals = [_decimals(values) for _, values in reduced]
    for at in group_starts(len(curves.torque), MOST_ROWS).tolist():
        row: dict[str, Any] = {"stage": curves.stages[at], "note": curves.notes[at]}
        for n, (name, gauge) in enumerate(curves.gauges.items()):
            read = float(gauge.reading[at])
            row[f"g{n}"] = f"{read:.8g}".replace(".", mark) if math.isfinite(read) else ""
            row[f"f{n}"] = (curves.stages[at], name) in suspect
        for n, (_, values) in enumerate(reduced):
            text = f"{values[at]:z.{decimals[n]}f}" if math.isfinite(values[at]) else ""
            row[f"r{n}"] = text.replace(".", mark)
        rows.append(row)
    grid = widgets.grid(
        "readings",
        [{"editable": False} | column for column in columns],
        rows,
        style={"height": f"{min(len(rows), 13) * 30 + 56}px"},
        options={"enableCellTextSelection": True},
    )
    fixes = corrections(sheet)
    hints = [
        msg("Shown with these corrections: {}.", joined("; ", fixes)) * bool(fixes),
        msg("{} of {} points are shown.", len(rows), len(curves.torque))
        * (len(rows) < len(curves.torque)),
        msg("Double-click a reading to correct it. The file itself is not changed.")
        * bool(editable),
    ]
    return [grid, *(html.P(hint, className="hint") for hint in hints if hint)]


def cards(folder: Folder, record: Record, findings: Sequence[Finding]) -> list[Any]:
    made = []
    if record.curves:
        made.append(widgets.card(msg("Readings"), *_grid(folder, record, findings)))
    if record.widths:
        table = record_tables(Record(record.sheet, widths=record.widths), folder.locale)[0]
        listing = widgets.plain_table(table.headings, table.texts())
        made.append(widgets.folded(msg("Crack widths"), listing))
    return made


def channel_card() -> Any:
    """Its choice is filled in later, since the files must be opened for it."""
    choice = widgets.choice(
        "channel", [], None, searchable=True, maw=280, **{"aria-label": msg("Channel")}
    )
    plot = widgets.graph("channel-plot", 300, msg("Loading…"))
    return widgets.card(msg("Any channel against torque"), choice, plot)


def channel_figure(folder: Folder, test: str, name: str) -> Figure:
    """A channel in its own numbers."""
    record, locale = folder.record(folder.entry(test)), folder.locale
    unit = _unit(record.sheet, name, file_channels(record.sheet))
    if record.curves and name in record.curves.gauges:
        values = record.curves.gauges[name].reading
    else:
        record, values = with_channel(record.sheet, name)
    return channel_torque(record, locale, name, values, translated(unit, locale))


def correction(record: Record, column: int, stage: str, text: str) -> Remedy:
    """The remedy that gives a reading another value, or with an empty text leaves it out."""
    assert record.curves is not None
    name = list(record.curves.gauges)[column]
    try:
        number = typed_number(text)
    except ValueError as error:
        raise InputError("", name, str(error)) from None
    label = msg("Leave out {} at stage {}", name, stage)
    fix: dict[str, Any] = {"channel": name, "stage": stage, "exclude": True}
    if number:
        label = msg("Set {} at stage {} to {}", name, stage, number)
        fix = {"channel": name, "stage": stage, "value": float(number)}
    return Remedy(label, record.id, {"correction": [fix]})


def register(app: Bench, folder: Folder) -> None:
    @app.callback(
        Output("channel", "data"),
        Output("channel", "value"),
        Input("channel", "id"),
        State("test", "data"),
    )
    def offered(_: Any, test: str) -> Any:
        sheet = folder.test(test)
        used = list(sheet.used_channels())
        names = [name for name in file_channels(sheet) if name not in used] + used[1:] + used[:1]
        return widgets.options(names), names[0]

    @app.callback(
        Output("channel-plot", "figure"),
        Input("channel", "value"),
        State("test", "data"),
        prevent_initial_call=True,
    )
    def plotted(name: str, test: str) -> Any:
        try:
            return widgets.on_screen(channel_figure(folder, test, name), "")
        except InputError as error:
            widgets.toast(folder.locale.translate(folder.brief(error)), "error")
            return widgets.worded(msg("This channel cannot be read."))

    @app.callback(
        Input("readings", "cellValueChanged"), State("test", "data"), prevent_initial_call=True
    )
    def corrected(cells: list[dict[str, Any]] | None, test: str) -> None:
        for cell in cells or ():
            try:
                record, column = folder.record(folder.entry(test)), int(cell["colId"][1:])
                remedy = correction(record, column, cell["data"]["stage"], cell.get("value") or "")
                remedy = replace(remedy, label=folder.locale.translate(remedy.label))
                changes.apply(folder, remedy, uuid4().hex)
            except InputError as error:
                widgets.toast(folder.locale.translate(folder.brief(error)), "error")
            widgets.redraw()
