"""The list of tests: stiffness, peak, a small curve and the state of each."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from dash import ALL, ClientsideFunction, Input, Output, ctx, dcc, html
from dash_ag_grid import AgGrid

from dashboards.bench import widgets
from dashboards.bench.app import Bench
from dashboards.bench.folder import Folder
from dashboards.bench.pages.campaign import packing, progress, start, workbook
from dashboards.bench.pages.campaign.survey import STATES, Row, peak_kind, survey
from dashboards.translations import Locale
from ingest.campaign import SETTINGS_FILE, Entry, set_removed
from labdata.errors import InputError
from model.messages import msg

#: A longer list scrolls in its own box, where only the rows in sight are drawn.
_MOST_AT_ONCE = 30
_MOST_ERRORS = 5
#: The list is shown after this long. Tests that are not read and checked by then follow.
_FIRST_SECONDS = 1.5


def _columns(rows: list[Row], locale: Locale) -> list[dict[str, Any]]:
    """Those that any test has something in. The renderers are in assets/list.js."""

    def number(field: str, heading: str, tip: str) -> dict[str, Any]:
        return {
            "field": field,
            "headerName": heading,
            "headerTooltip": tip,
            "valueFormatter": {"function": f"params.data.{field}_text"},
            "type": "rightAligned",
            "width": 102,
        }

    columns: list[dict[str, Any]] = [
        {"field": "id", "headerName": msg("Test"), "cellRenderer": "TestName"}
        | {"flex": 2, "minWidth": 90, "tooltipField": "id", "comparator": {"function": "natural"}},
        {"field": "series", "headerName": msg("Series"), "tooltipField": "series"}
        | {"flex": 2, "minWidth": 80, "cellRenderer": "Wrapped"},
        {"field": "beam", "headerName": locale.heading(msg("Beam"), "length")}
        | {"flex": 6, "minWidth": 140, "cellRenderer": "Wrapped", "tooltipField": "beam"},
        number(
            "stiffness",
            locale.heading(msg("Stiffness"), "stiffness"),
            msg("Over the service range, of all the bases that count"),
        ),
        number("peak", locale.heading(msg("Peak"), peak_kind(rows)), msg("The highest torque")),
        {"field": "curve", "headerName": msg("Curve"), "cellRenderer": "SmallCurve"}
        | {"width": 106, "sortable": False, "headerTooltip": msg("Torque against twist")},
        {"field": "status", "headerName": msg("State"), "cellRenderer": "TestState"}
        | {"width": 136, "tooltipField": "said"},
    ]
    remove = {"colId": "remove", "cellRenderer": "RemoveTest", "width": 44, "minWidth": 44}
    remove |= {"sortable": False, "cellRendererParams": {"label": msg("Remove")}}
    return [*(c for c in columns if any(row.get(c["field"]) for row in rows)), remove]


def _grid(rows: list[Row], locale: Locale) -> Any:
    short = len(rows) <= _MOST_AT_ONCE
    options = {
        "rowHeight": 44,
        "domLayout": "autoHeight" if short else "normal",
        "animateRows": False,
        "enableCellTextSelection": True,
        "suppressCellFocus": True,
        "tooltipShowDelay": 300,
        "localeText": {"noRowsToShow": msg("No test matches the search and the filters.")},
    }
    column = {"suppressMovable": True, "cellDataType": False, "resizable": False}
    return AgGrid(
        id="tests",
        columnDefs=_columns(rows, locale),
        rowData=rows,
        defaultColDef=column | {"wrapHeaderText": True, "autoHeaderHeight": True},
        dashGridOptions=options,
        style={"height": None if short else "max(420px, calc(100vh - 250px))"},
    )


def _filters(rows: list[Row]) -> Any:
    series = sorted({row["series"] for row in rows if row.get("series")})
    states = {key: text for key, text in STATES.items() if key != "waiting"}
    free = {"clearable": True, "placeholder": msg("any")}
    boxes = [
        widgets.text_box("search", label=msg("Search"), placeholder=msg("id, beam, note, warning")),
        html.Div(
            widgets.choice("series", series, None, label=msg("Series"), searchable=True, **free),
            hidden=not series,
        ),
        widgets.choice("state", states, None, label=msg("State"), **free),
    ]
    return html.Div(boxes, className="boxes wide")


def _errors(rows: list[Row]) -> list[Any]:
    return [widgets.notice(row["said"]) for row in rows if row["state"] == "error"][:_MOST_ERRORS]


def _removed(entries: list[Entry]) -> Any:
    rows = [
        [entry.id, widgets.button(msg("Bring back"), {"bring-back": entry.id}, size="xs")]
        for entry in entries
    ]
    return widgets.card(
        msg("Removed tests"),
        html.P(
            msg("They count in no result. Their files and readings are kept."), className="hint"
        ),
        html.Div([html.Div(row, className="row") for row in rows], className="rows"),
        id="removed",
    )


def _workbook_button(folder: Folder) -> Any:
    """None where the table of specimens was described by hand."""
    with suppress(InputError):
        if not isinstance(table := folder.settings().get("specimens"), dict):
            return widgets.link_button(msg("Add a workbook"), "/workbook")
        if (file := workbook.remembered(folder)[0]) and file == table.get("table"):
            address = widgets.address("workbook", file=file)
            return widgets.link_button(msg("Workbook and rig"), address)
    return None


def layout(app: Bench, query: Mapping[str, str]) -> list[Any]:
    folder, locale = app.folder, app.folder.locale
    if not (entries := folder.entries(removed=True)):
        return start.layout(app, query)
    rows = survey(folder, locale, _FIRST_SECONDS)
    waiting = any(row["state"] == "waiting" for row in rows)
    gone = [entry for entry in entries if entry.removed]
    return [
        widgets.heading(
            msg("Tests"),
            _workbook_button(folder),
            widgets.link_button(msg("New test"), "/sheet"),
            packing.button(),
            widgets.button(msg("Calibrate"), "go-calibrate", primary=True),
            about=msg("Tests in this campaign: {}. Click one to open it.", len(rows)),
        ),
        html.Div(_errors(rows), id="errors"),
        dcc.Interval(id="rest", interval=200, max_intervals=int(waiting)),
        _filters(rows),
        dcc.Store(id="survey", data=rows),
        html.Div(_grid(rows, locale), className="card list"),
        _removed(gone) if gone else None,
    ]


def _set_removed(folder: Folder, test: str, removed: bool) -> None:
    with folder.lock:
        folder.inside(SETTINGS_FILE)
        set_removed(folder.root, folder.entry(test).id, removed)
    widgets.redraw()


def register(app: Bench, folder: Folder) -> None:
    app.clientside_callback(
        ClientsideFunction("list", "filtered"),
        Output("tests", "rowData"),
        *(Input(box, "value") for box in ("search", "series", "state")),
        Input("survey", "data"),
        prevent_initial_call=True,
    )

    @app.callback(
        Output("survey", "data"),
        Output("tests", "columnDefs"),
        Output("errors", "children"),
        Input("rest", "n_intervals"),
        prevent_initial_call=True,
    )
    def the_rest(_: int) -> tuple[Any, Any, Any]:
        rows = survey(folder, locale := folder.locale)
        return rows, _columns(rows, locale), _errors(rows)

    @app.callback(Input("go-calibrate", "n_clicks"), prevent_initial_call=True)
    def to_calibrate(clicks: int | None) -> None:
        if clicks:
            if not progress.is_current(app.job):
                app.job.start()
            widgets.go("/calibrate")

    @app.callback(Input("tests", "cellRendererData"), prevent_initial_call=True)
    def removed(clicked: dict[str, Any] | None) -> None:
        if clicked:
            _set_removed(folder, test := clicked["value"], True)
            said = msg("{} is removed. You can bring it back below the list.", test)
            widgets.toast(folder.locale.translate(said))

    @app.callback(Input({"bring-back": ALL}, "n_clicks"), prevent_initial_call=True)
    def brought_back(clicks: list[int | None]) -> None:
        if any(clicks):
            _set_removed(folder, ctx.triggered_id["bring-back"], False)
