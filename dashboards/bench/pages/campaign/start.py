"""An empty campaign: the lab's workbook, a first test, or the demo."""

from collections.abc import Mapping
from typing import Any

import tomlkit
from dash import Input, Output, html

from dashboards.bench import widgets
from dashboards.bench.app import Bench
from dashboards.bench.folder import Folder
from ingest.campaign import SETTINGS_FILE
from labdata.errors import InputError
from labdata.files import disk
from model.messages import msg


def _is_empty(folder: Folder) -> bool:
    """Whether it holds nothing but the choice of a language."""
    names = {path.name for path in folder.root.iterdir() if not path.name.startswith(".")}
    return names <= {SETTINGS_FILE, "desktop.ini"} and folder.settings().keys() <= {"report"}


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
        html.Div([first, demo if _is_empty(app.folder) else None], className="halves"),
    ]
    return [html.Div(parts, className="narrow-page")]


def register(app: Bench, folder: Folder) -> None:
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
