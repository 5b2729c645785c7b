"""The bench log. The typing itself is in assets/log.js, which talks to /api/journal.

Entries go through a queue of their own, not through Dash callbacks, which drop a call when a newer
one overtakes it.
"""

from collections.abc import Mapping
from typing import Any

import flask
from dash import Dash, Input, Output, dcc, html

from dashboards.bench import widgets
from dashboards.bench.folder import Folder
from dashboards.bench.live import view
from ingest.journal import Edit, Field
from labdata.errors import InputError
from model.messages import msg


def _heading(field: Field) -> str:
    name, bracket, unit = field.prompt.rpartition("(")
    return name + bracket + unit.replace(" ", "\N{NO-BREAK SPACE}") if bracket else unit


def layout(folder: Folder, query: Mapping[str, str]) -> list[Any]:
    name = query.get("file", "")
    sheet = folder.sheet(name)
    widths = "widths" in query or sheet.torque is None
    title: list[Any] = [
        f"{'Crack widths' if widths else 'Bench log'}: {sheet.id}",
        *[html.Span("simulated", className="tag")] * sheet.simulated,
    ]
    head = [
        html.H2(title),
        html.P(widgets.test_links(name, bool(sheet.torque), bool(sheet.bending))),
    ]
    try:
        journal = folder.journal(name, widths)
    except InputError as error:
        return [*head, widgets.notice(folder.brief(error), "open")]
    columns: list[dict[str, Any]] = [
        {
            "field": "n",
            "headerName": "Row" if widths else msg("Stage"),
            "editable": False,
            "pinned": "left",
            "flex": 0,
            "width": 62,
            "suppressNavigable": True,
        }
    ]
    for index, field in enumerate(journal.fields):
        rules = {
            state: f"params.data.state{index} === '{state}'" for state in ("waiting", "flagged")
        }
        wide = (
            {"minWidth": 150, "flex": 2} if index == len(journal.fields) - 1 else {"minWidth": 96}
        )
        columns.append(
            {"field": f"c{index}", "headerName": _heading(field), "cellClassRules": rules, **wide}
        )
    hint = msg(
        "Type a reading and press Enter for the next cell. A decimal comma is fine; Ctrl+V "
        "pastes cells from Excel."
    )
    left = [
        widgets.grid("journal", columns, [], getRowId="params.data.n", style={"height": "440px"}),
        html.P("Loading…", id="log-status", role="status"),
        html.Div(id="log-refused", role="alert"),
        html.P(hint, className="hint"),
    ]
    right = [
        widgets.graph("curve", 360, "Loading…"),
        html.Div(id="log-flags", role="alert"),
        html.Details(
            [html.Summary(msg("Corrections, with the old values")), html.Div(id="log-history")]
        ),
    ]
    about = {"file": name, "widths": widths, "names": [field.name for field in journal.fields]}
    return [
        *head,
        html.Div([html.Div(left), html.Div(right)], className="split"),
        dcc.Store(id="log", data=about),
        dcc.Store(id="log-started"),
    ]


def _edits(given: Any) -> list[Edit]:
    edits = [Edit(**edit) for edit in given]
    if not all(
        type(e.row) is int and all(isinstance(text, str) for text in (e.name, e.old, e.new))
        for e in edits
    ):
        raise TypeError(msg("an edit is a row number and three texts"))
    return edits


def register(app: Dash, folder: Folder) -> None:
    app.clientside_callback(
        msg("about => { startLog(about); return true; }"),
        Output("log-started", "data"),
        Input("log", "data"),
    )

    @app.server.post("/api/journal")
    def journal_entries() -> Any:
        try:
            asked = flask.request.get_json()
            name, widths, edits = str(asked["file"]), bool(asked["widths"]), _edits(asked["edits"])
        except (TypeError, KeyError):
            flask.abort(400)
        try:
            journal = folder.journal(name, widths)
            if asked.get("names") not in (None, [field.name for field in journal.fields]):
                raise InputError(name, "", msg("its channels have changed; load this page again"))
            refused = journal.save(edits) if edits else []
            shown = view(journal)
        except InputError as error:
            return {"error": folder.brief(error)}, 409
        except OSError as error:
            return {
                "error": msg(
                    "{}. Close the journal in Excel, or free some disk space.",
                    error.strerror or error,
                )
            }, 409
        return shown | {
            "refused": [{"row": edit.row, "name": edit.name, "why": why} for edit, why in refused]
        }
