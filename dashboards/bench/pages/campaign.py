"""The campaign: its tests, their state and their warnings."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from dash import Dash, Input, Output, State, dcc, html

from dashboards.bench import widgets
from dashboards.bench.folder import Folder
from dashboards.tables.tests import describe
from dashboards.translations import Locale
from ingest.campaign import is_stored, sheet_paths
from labdata.checks.campaign import check_campaign
from labdata.errors import InputError
from labdata.records import Record
from labdata.sheet import Sheet
from model.messages import msg

STATES = [msg("no readings"), msg("not ingested"), "stored", "error"]


def _state(folder: Folder, sheet: Sheet) -> tuple[str, Record]:
    if not any(folder.inside(name).exists() for name in sheet.files()):
        return msg("no readings"), Record(sheet)
    store = folder.store
    if is_stored(sheet, store):
        return "stored", store.read(store.revisions(sheet.id)[-1])
    try:
        journal = folder.journal(Path(sheet.file).name, widths=sheet.torque is None)
    except InputError:  # a lab's own file is read only when it is ingested
        return msg("not ingested"), Record(sheet)
    return msg("not ingested"), journal.record(journal.rows())


def survey(folder: Folder) -> list[dict[str, Any]]:
    """A row of plain data for each sheet."""
    rows: list[dict[str, Any]] = []
    records = []
    for path in sheet_paths(folder.root):
        row: dict[str, Any] = {
            "file": path.name,
            "id": path.stem,
            "series": "",
            "beam": "",
            "notes": "",
            "simulated": False,
            "torsion": False,
            "bending": False,
        }
        try:
            sheet = folder.sheet(path.name)
            section, bars, cracks = describe(sheet, Locale())
            beam = ", ".join(
                str(part) for part in (section, bars, cracks and msg("cracks {}", cracks)) if part
            )
            row |= {
                "id": sheet.id,
                "series": sheet.series,
                "beam": beam,
                "notes": sheet.notes,
                "simulated": sheet.simulated,
            }
            row |= {"torsion": bool(sheet.torque), "bending": bool(sheet.bending)}
            state, record = _state(folder, sheet)
            rows.append(row | {"state": state, "warnings": list(record.warnings)})
            records.append(record)
        except InputError as error:
            rows.append(row | {"state": "error", "warnings": [folder.brief(error)]})
    findings = check_campaign(records)
    return [
        row | {"warnings": [*row["warnings"], *map(str, findings.get(row["id"], []))]}
        for row in rows
    ]


def layout(folder: Folder, query: Mapping[str, str]) -> list[Any]:
    rows = survey(folder)
    if not rows:
        return [
            html.H2("Tests"),
            html.P(
                [
                    msg("This campaign has no test yet. "),
                    html.A(msg("Describe the first one."), href="/sheet"),
                ]
            ),
        ]
    series = sorted({row["series"] for row in rows if row["series"]})
    filters = [
        widgets.labelled(
            "Search",
            dcc.Input(
                id="search", type="text", value="", placeholder=msg("id, beam, note, warning")
            ),
        ),
        widgets.labelled(
            msg("Series"), widgets.choice("series", series, None, clearable=True, placeholder="any")
        ),
        widgets.labelled(
            "State",
            widgets.choice(
                "state", [*STATES, msg("with warnings")], None, clearable=True, placeholder="any"
            ),
        ),
    ]
    return [
        html.H2("Tests"),
        html.Div(filters, className="boxes"),
        dcc.Store(id="survey", data=rows),
        html.Div(id="tests"),
    ]


def _shown(row: Mapping[str, Any]) -> list[Any]:
    name = [html.Strong(row["id"]), *[html.Span("simulated", className="tag")] * row["simulated"]]
    warnings = [html.P(text, className="warning-text") for text in row["warnings"]]
    found: Any = (
        html.Details([html.Summary(str(len(warnings))), *warnings], open=row["state"] == "error")
        if warnings
        else "–"
    )
    return [
        name,
        row["series"],
        row["beam"],
        html.Span(row["state"], className="whole"),
        found,
        widgets.test_links(row["file"], row["torsion"], row["bending"]),
    ]


def register(app: Dash, folder: Folder) -> None:
    @app.callback(
        Output("tests", "children"),
        Input("search", "value"),
        Input("series", "value"),
        Input("state", "value"),
        State("survey", "data"),
    )
    def filtered(
        search: str | None, series: str | None, state: str | None, rows: list[dict[str, Any]]
    ) -> Any:
        def wanted(row: Mapping[str, Any]) -> bool:
            text = " ".join(
                [row["id"], row["series"], row["beam"], row["notes"], *row["warnings"]]
            ).casefold()
            in_state = state in (None, row["state"]) or (
                state == "with warnings" and bool(row["warnings"])
            )
            return (
                series in (None, row["series"])
                and in_state
                and all(word in text for word in (search or "").casefold().split())
            )

        found = [_shown(row) for row in rows if wanted(row)]
        if not found:
            return html.P(msg("No test matches the search and the filters."))
        return widgets.plain_table(
            [msg("Test"), msg("Series"), msg("Beam (mm)"), "State", msg("Warnings"), ""], found
        )
