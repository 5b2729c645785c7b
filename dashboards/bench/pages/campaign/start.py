"""An empty campaign: the lab's workbook, a first test, or the demo."""

from collections.abc import Mapping
from contextlib import ExitStack
from typing import Any

import tomlkit
from dash import Input, Output, State, html, no_update

from dashboards.bench import uploads, widgets
from dashboards.bench.app import Bench
from dashboards.bench.folder import Folder
from ingest.campaign import SETTINGS_FILE, natural
from ingest.campaign.drafting import draft_campaign
from labdata.errors import InputError
from labdata.files import disk
from model.messages import joined, msg

_WORKBOOKS = ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"


def _is_empty(folder: Folder) -> bool:
    """Whether it holds nothing but the choice of a language."""
    names = {path.name for path in folder.root.iterdir() if not path.name.startswith(".")}
    return names <= {SETTINGS_FILE, "desktop.ini"} and folder.settings().keys() <= {"report"}


def workbook_card(folder: Folder) -> Any:
    """A place to drop the workbook, and links to those that are in the folder already."""
    here = [p.name for p in folder.root.iterdir() if p.suffix.lower() in _WORKBOOKS]
    links = [
        html.A(name, href=widgets.address("workbook", file=name), className="chip")
        for name in sorted(here, key=natural)
        if name[0] not in ".~"
    ]
    offer = [html.Span(msg("Or take one from this folder:"), className="hint"), *links]
    about = msg(
        "It needs a table with a row for each beam, and a tab of readings named after each beam. "
        "If the readings are in files of their own, drop those with it. The campaign keeps a copy."
    )
    return widgets.card(
        msg("From the lab's workbook"),
        html.P(about),
        uploads.drop_zone("dropped", msg("Drop the workbook here"), multiple=True),
        html.Div(id="drop-problem", className="notice error", role="alert"),
        html.Div(offer, className="actions last") if links else None,
    )


def _with_specimens(folder: Folder, names: list[str]) -> str:
    """Of some files, the one whose table of specimens has the readings of the most beams."""
    found, errors = {}, []
    for name in sorted(names, key=lambda name: not name.lower().endswith(_WORKBOOKS)):
        try:
            beams = draft_campaign(folder.inside(name), folder=folder.root).beams
        except InputError as error:
            errors.append(error)
            continue
        found[name] = sum(bool(source) for _, source in beams)
        if found[name] == len(beams):
            break
    if not found:
        raise errors[0]
    return max(found, key=found.__getitem__)


def layout(app: Bench, query: Mapping[str, str]) -> list[Any]:
    first = widgets.card(
        msg("No workbook yet?"),
        html.P(msg("Describe one beam. Then type its readings, or drop in the logger's file.")),
        widgets.link_button(msg("Describe the first test"), "/sheet"),
    )
    demo = widgets.card(
        msg("Only looking?"),
        html.P(msg("Fill this folder with simulated tests, and calibrate them.")),
        widgets.button(msg("Open the demo"), "demo"),
    )
    parts = [
        widgets.heading(msg("Start a campaign"), about=msg("This folder has no test yet.")),
        workbook_card(app.folder),
        html.Div([first, demo if _is_empty(app.folder) else None], className="halves"),
    ]
    return [html.Div(parts, className="narrow-page")]


def register(app: Bench, folder: Folder) -> None:
    @app.callback(
        Output("drop-problem", "children"),
        Output("dropped", "contents"),
        Input("dropped", "contents"),
        State("dropped", "filename"),
        prevent_initial_call=True,
    )
    def dropped(contents: list[str] | None, names: list[str]) -> tuple[Any, None]:
        if not contents:
            return no_update, None
        try:
            with ExitStack() as stack:
                files = zip(names, contents, strict=True)
                kept = [stack.enter_context(uploads.received(folder, *file)) for file in files]
                widgets.go(widgets.address("workbook", file=_with_specimens(folder, kept)))
        except InputError as error:
            return joined("\n", [folder.brief(error), msg("Nothing was kept.")]), None
        return None, None

    @app.callback(
        Input("demo", "n_clicks"),
        running=[(Output("demo", "loading"), True, False)],
        prevent_initial_call=True,
    )
    def demo(clicks: int | None) -> None:
        if not clicks:
            return
        files = app.services.demo()
        with folder.lock:
            if not _is_empty(folder):
                raise InputError("", "", msg("The demo needs an empty folder."))
            if own := folder.settings():
                files[SETTINGS_FILE] += "\n" + tomlkit.dumps(own)
            for name, text in files.items():
                disk.write_atomically(folder.inside(name), text)
        app.job.start()
        widgets.go("/calibrate")
