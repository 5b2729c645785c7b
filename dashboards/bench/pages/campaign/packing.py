"""The Pack button: the whole campaign as one zip."""

from pathlib import Path
from typing import Any

import flask
from dash import Input, Output, dcc, html, no_update

from dashboards.bench import widgets
from dashboards.bench.app import Bench
from dashboards.bench.folder import Folder
from dashboards.bench.pages.campaign import progress
from labdata.errors import InputError
from model.messages import joined, msg


def button() -> Any:
    about = msg("One zip with the tests, their files, the results and the report")
    return html.Div([widgets.button(msg("Pack"), "pack"), dcc.Store(id="packed")], title=about)


def _zip(folder: Folder) -> Path:
    return folder.inside(f"results/{folder.root.name}.zip")


def register(app: Bench, folder: Folder) -> None:
    @app.callback(
        Output("packed", "data"),
        Input("pack", "n_clicks"),
        running=[(Output("pack", "loading"), True, False)],
        prevent_initial_call=True,
    )
    def packed(clicks: int | None) -> Any:
        if not clicks:
            return no_update
        if not progress.is_current(app.job):
            app.job.start()
            app.job.wait()
        if analysis := app.job.analysis():  # its report may be in another language
            app.services.report(analysis)
        if lacking := app.services.pack(_zip(folder), folder.inside):
            said = msg(
                "Packed, but not everything: {}", joined("\n", map(folder.brief, lacking[:5]))
            )
            widgets.toast(folder.locale.translate(said), "error")
        return clicks

    app.clientside_callback(
        "done => { if (done) location.assign('/packed.zip'); }",
        Input("packed", "data"),
        prevent_initial_call=True,
    )

    @app.server.get("/packed.zip")
    def packed_zip() -> Any:
        try:
            return flask.send_file(_zip(folder), as_attachment=True, max_age=0)
        except (InputError, FileNotFoundError):
            flask.abort(404)
