"""The bench log. The typing itself is in assets/log.js, which talks to /api/journal.

Entries go through a queue of their own, not through Dash callbacks, which drop a call when a newer
one overtakes it.
"""

from collections.abc import Mapping
from typing import Any

import flask
from dash import Input, Output, dcc, html

from dashboards.bench import widgets
from dashboards.bench.app import Bench, translated
from dashboards.bench.editing import saving
from dashboards.bench.folder import Folder
from dashboards.bench.pages.test import units
from dashboards.bench.pages.test.head import head
from dashboards.bench.pages.test.live import view
from ingest.journal import Edit, Journal, RowChange, WidthTable
from labdata.errors import InputError
from model.messages import at, joined, msg

#: What assets/log.js says.
_WORDS = {
    "saving": msg("Saving…"),
    "saved": msg("All saved."),
    "partly": msg("Saved, but for the entries below."),
    "waiting": msg("NOT saved yet. Keep this page open."),
    "silent": msg("The server does not answer; start it again."),
    "untouched": msg("Nothing has been corrected."),
    "reading": msg("Reading"),
    "tooWide": msg(
        "Nothing was pasted: there are more columns than fit from this cell. Leave out the "
        "stage numbers."
    ),
}
_TOOLS = {
    "undo": (msg("Undo"), "Ctrl+Z"),
    "redo": (msg("Redo"), "Ctrl+Y"),
    "copy": (msg("Copy"), "Ctrl+C"),
    "insert": (msg("Insert a row"), "Ctrl+I"),
    "remove": (msg("Remove an empty row"), ""),
}


def _typing(journal: Journal, about: dict[str, Any]) -> list[Any]:
    hint = msg(
        "Type a reading and press Enter for the next cell. A decimal comma is fine; Ctrl+V "
        "pastes cells from Excel."
    )
    if journal.widths:
        hint = msg(
            "Type the moment, then each crack's width, with Enter after each. Enter on an empty "
            "cell after the last crack starts the next row."
        )
    tools = [
        html.Button(text, id=f"log-{name}", title=keys, className="tool")
        for name, (text, keys) in _TOOLS.items()
    ]
    status = html.P(msg("Loading…"), id="log-status", role="status")
    left = widgets.card(
        None,
        html.Div([*tools, status], className="tools"),
        widgets.grid(
            "journal",
            [],
            [],
            getRowId="params.data.id",
            style={"height": "420px"},
            options={"suppressNoRowsOverlay": True},
        ),
        html.Div(id="log-refused", role="alert"),
        html.Div(id="log-flags-near", role="alert"),  # where the plot is out of sight
        html.P(hint, className="hint"),
    )
    right = [
        widgets.card(
            None,
            widgets.graph("curve", 360, msg("Loading…")),
            html.Div(id="log-flags", role="alert"),
        ),
        widgets.folded(msg("Corrections, with the old values"), html.Div(id="log-history")),
        units.panel(journal),
    ]
    words = _WORDS | {"first": msg("Row") if journal.widths else msg("Stage")}
    return [
        html.Div([left, html.Div(right)], className="split"),
        dcc.Store(id="log", data=about | {"words": words}),
        dcc.Store(id="log-started"),
    ]


def layout(app: Bench, query: Mapping[str, str]) -> list[Any]:
    folder, entry = app.folder, app.folder.entry(query.get("file", ""))
    sheet = folder.confined(entry.require())
    widths = "widths" in query or sheet.torque is None
    top = head(folder, entry, "widths" if widths else "log")
    try:
        journal = saving.journal_of(folder, sheet, widths)
    except InputError:
        words = msg(
            "These readings were not typed here, and a lab's own file is never rewritten. "
            "Correct a reading on the test's overview."
        )
        return [*top, widgets.notice(words, "open")]
    about = {"file": entry.name, "widths": widths}
    asking = any(field.assumed for field in journal.fields)
    body = [units.panel(journal)] if asking else _typing(journal, about)
    return [*top, *body, dcc.Store(id="journal-of", data=about)]


def _change(given: Any) -> Edit | RowChange:
    change = RowChange(**given) if "action" in given else Edit(**given)
    row, *texts = vars(change).values()
    if type(row) is not int or not all(isinstance(text, str) for text in texts):
        raise TypeError
    if isinstance(change, RowChange) and change.action not in ("insert", "remove"):
        raise TypeError
    return change


def _answer(folder: Folder, asked: Mapping[str, Any], made: list[Edit | RowChange]) -> Any:
    name, widths = str(asked["file"]), bool(asked["widths"])
    folder.inside(name)
    journal = saving.journal_of(folder, folder.test(name), widths)
    by_moment = widths and bool(asked.get("byMoment"))
    if not by_moment and asked.get("names") not in (None, [field.name for field in journal.fields]):
        raise InputError(name, "", msg("its channels have changed; load this page again"))
    refused = (WidthTable(journal) if by_moment else journal).save(made) if made else []
    shown = view(journal, folder.locale, by_moment)
    marks = []
    for change, why in refused:
        stage = shown["stages"][change.row] if 0 <= change.row < len(shown["stages"]) else None
        stage = stage or change.row + widths
        column = getattr(change, "name", "")
        place = msg("Not saved, row {}", stage) if widths else msg("Not saved, stage {}", stage)
        text = at(joined(", ", [place, units.heading(journal, column)]), why)
        marks.append({"row": change.row, "name": column, "why": why, "text": text})
    return shown | {"refused": marks}


def register(app: Bench, folder: Folder) -> None:
    app.clientside_callback(
        "about => { startLog(about); return true; }",
        Output("log-started", "data"),
        Input("log", "data"),
    )

    @app.server.post("/api/journal")
    def journal_entries() -> Any:
        try:
            asked = flask.request.get_json()
            made = [_change(each) for each in asked["edits"]]
            asked = {"file": asked["file"], "widths": asked["widths"]} | asked
        except (TypeError, KeyError):
            flask.abort(400)
        try:
            return translated(_answer(folder, asked, made), folder.locale)
        except (InputError, OSError) as error:
            why = saving.locked(error) if isinstance(error, OSError) else folder.brief(error)
            return translated({"error": why}, folder.locale), 409
