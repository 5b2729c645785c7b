"""What stands at the top of each of a test's pages: its name, and the way to the others."""

from contextlib import suppress
from typing import Any

from dash import ALL, Input, State, ctx, html

from dashboards.bench import widgets
from dashboards.bench.app import Bench
from dashboards.bench.editing.saving import journals
from dashboards.bench.folder import Folder
from ingest.campaign import SETTINGS_FILE, Entry, set_removed
from labdata.errors import InputError
from model.messages import msg


def _tags(folder: Folder, entry: Entry) -> list[Any]:
    sheet, left_out = entry.sheet, False
    with suppress(InputError):
        left_out = entry.id in folder.keys().exclude
    return [
        sheet and sheet.series and widgets.tag(msg("series {}", sheet.series), "blue"),
        sheet and sheet.simulated and widgets.tag(msg("simulated")),
        (left_out or (sheet and sheet.exclude)) and widgets.tag(msg("left out of the fit"), "gray"),
        entry.removed and widgets.tag(msg("removed"), "red"),
    ]


def head(folder: Folder, entry: Entry, here: str) -> list[Any]:
    """`here` is "test", "log", "widths", "file" or "sheet"."""
    sheet, name = entry.sheet, entry.name
    typed = {journal.widths for journal in journals(folder, sheet)} if sheet else set()
    tabs = {"test": (msg("Overview"), widgets.address("test", id=entry.id))}
    if False in typed:
        tabs["log"] = msg("Type readings"), widgets.address("log", file=name)
    if True in typed:
        tabs["widths"] = msg("Type widths"), widgets.address("log", file=name, widths=1)
    if sheet and sheet.torque:
        tabs["file"] = msg("Import a file"), widgets.address("file", file=name)
    tabs["sheet"] = msg("Beam and rig"), widgets.address("sheet", file=name)
    links = [html.A(t, href=href, className="here" * (k == here)) for k, (t, href) in tabs.items()]
    copy = widgets.link_button(msg("Copy as a new test"), widgets.address("sheet", copy=name))
    title = [entry.id, *(tag for tag in _tags(folder, entry) if tag)]
    word = msg("Bring back") if entry.removed else msg("Remove")
    remove = widgets.button(word, {"set-removed": not entry.removed})
    return [
        widgets.heading(title, copy, remove if here == "test" else None),
        html.Nav(links, className="tabs"),
    ]


def register(app: Bench, folder: Folder) -> None:
    @app.callback(
        Input({"set-removed": ALL}, "n_clicks"), State("test", "data"), prevent_initial_call=True
    )
    def removed(clicks: list[int | None], test: str) -> None:
        if any(clicks):
            with folder.lock:
                folder.inside(SETTINGS_FILE)
                set_removed(folder.root, folder.entry(test).id, ctx.triggered_id["set-removed"])
            widgets.redraw()
