"""Readings from a file: drop it in, see its channels, say which is which."""

from collections.abc import Mapping
from typing import Any

from dash import Input, Output, State, dcc, html, no_update

from dashboards.bench import uploads, widgets
from dashboards.bench.app import Bench
from dashboards.bench.folder import Folder
from dashboards.bench.pages.test.assignment import assignment
from dashboards.bench.pages.test.head import head
from ingest.campaign import locate, natural
from ingest.campaign.files import hints_of
from ingest.summary import summarise
from ingest.tables import NO_HINTS
from labdata.errors import InputError
from labdata.sheet import Sheet
from model.messages import msg

_OURS = (".toml", ".history", ".lock", ".zip", ".md", ".html", ".json")


def _own_file(sheet: Sheet) -> str | None:
    files = sheet.readings.files if sheet.readings else ()
    return files[0].path if len(files) == 1 and sheet.path_of(files[0].path).is_file() else None


def layout(app: Bench, query: Mapping[str, str]) -> list[Any]:
    folder, entry = app.folder, app.folder.entry(query.get("file", ""))
    sheet = folder.confined(entry.require())
    sheet.require_rig()
    names = {
        path.name
        for path in folder.root.iterdir()
        if path.is_file() and path.name[0] not in ".~" and path.suffix.lower() not in _OURS
    }
    own = _own_file(sheet)
    present = widgets.choice(
        "present-file",
        sorted(filter(None, names | {own}), key=natural),
        own if "again" in query else None,
        label=msg("Or a file that is in the campaign's folder"),
        searchable=True,
        maw=420,
        mt="xs",
    )
    zone = uploads.drop_zone("upload", msg("Drop a logger's file or a workbook here"))
    only: Any = {"uploaded": "children"}  # a spinner at each choice would take the focus away
    return [
        *head(folder, entry, "file"),
        widgets.card(None, zone, present),
        dcc.Loading(html.Div(id="uploaded"), delay_show=400, target_components=only),
        dcc.Store(id="target", data=entry.name),
        dcc.Store(id="picks", data={}),
    ]


def _tables(folder: Folder, sheet: Sheet, path: str) -> list[Any]:
    """A file's tables to choose from. The test's own file is read with the sheet's hints."""
    folder.inside(path)
    own = sheet.readings.sources()[0] if sheet.readings and path == _own_file(sheet) else None
    found = summarise(folder.inside(locate(sheet, path, "")), hints_of(own) if own else NO_HINTS)
    tables = found["tables"]
    if not any(c["kind"] == "number" for table in tables for c in table["channels"]):
        raise InputError(path, "", msg("holds no table of numbers"))
    used, chosen = sheet.used_channels(), own and own.table

    def fitness(number: int) -> tuple[bool, bool, int, int]:
        name, names = tables[number]["name"], [c["name"] for c in tables[number]["channels"]]
        is_own = chosen in (name, str(number + 1))
        return is_own, sheet.id in name.split(), len(used.keys() & names), tables[number]["rows"]

    best = max(range(len(tables)), key=fitness)
    offered = {str(n): msg("{} ({} rows)", t["name"], t["rows"]) for n, t in enumerate(tables)}
    pick = widgets.choice("table", offered, str(best), label=msg("Table"), maw=420)
    warnings = [widgets.notice(folder.brief(warning), "open") for warning in found["warnings"][:5]]
    about = {"path": path, "tables": tables, "own": best if own else None}
    return [
        widgets.card(
            path, html.Div(pick, hidden=len(tables) == 1), *warnings, html.Div(id="assignment")
        ),
        dcc.Store(id="found", data=about),
    ]


def register(app: Bench, folder: Folder) -> None:
    @app.callback(
        Output("uploaded", "children", allow_duplicate=True),
        Output("upload", "contents"),
        Input("upload", "contents"),
        State("upload", "filename"),
        State("target", "data"),
        prevent_initial_call=True,
    )
    def uploaded(contents: str | None, name: str, test: str) -> Any:
        if not contents:
            return no_update
        try:
            with uploads.received(folder, name, contents) as kept:
                return _tables(folder, folder.test(test), kept), None
        except (InputError, OSError) as error:
            return widgets.notice(folder.brief(error)), None

    @app.callback(
        Output("uploaded", "children"), Input("present-file", "value"), State("target", "data")
    )
    def picked(path: str | None, test: str) -> Any:
        try:
            return _tables(folder, folder.test(test), path) if path else no_update
        except (InputError, OSError) as error:
            return widgets.notice(folder.brief(error))

    @app.callback(
        Output("assignment", "children"),
        Input("table", "value"),
        State("found", "data"),
        State("target", "data"),
        State("picks", "data"),
    )
    def channels(table: str, found: dict[str, Any], test: str, picks: dict[str, Any]) -> Any:
        return assignment(folder, folder.test(test), found, int(table), picks)
