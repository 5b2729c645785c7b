"""The bench's server: who may talk to it, and which page answers."""

import logging
import os
import socket
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl

import flask
from dash import Dash, Input, Output, dcc, html
from werkzeug import serving

from dashboards.bench import widgets
from dashboards.bench.folder import LARGEST_UPLOAD, Folder
from dashboards.bench.job import Job, Runner
from dashboards.bench.pages import calibrate, campaign, file, log, sheet
from labdata.errors import InputError
from model.messages import msg

HOST = "127.0.0.1"
_PAGES = {"/": campaign, "/sheet": sheet, "/log": log, "/file": file, "/calibrate": calibrate}
_POLICY = (
    "default-src 'self'; script-src 'self' 'unsafe-inline' 'unsafe-eval'; "
    "style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data: blob:; font-src 'self' data:; frame-ancestors 'none'"
)


def _guard(server: flask.Flask, port: int) -> None:
    """Any site that the user has open can send requests here, or point its own name at us."""
    suffixes = [f":{port}", *[""] * (port == 80)]
    hosts = {name + suffix for name in (HOST, "localhost") for suffix in suffixes}
    server.config["MAX_CONTENT_LENGTH"] = LARGEST_UPLOAD * 4 // 3 + 2**20  # sent as base64

    def only_our_own_page() -> Any:
        headers = flask.request.headers
        host = headers.get("Host", "").lower()
        foreign = headers.get("Origin", f"http://{host}").lower() != f"http://{host}"
        if (
            host not in hosts
            or foreign
            or headers.get("Sec-Fetch-Site", "none") not in ("none", "same-origin")
        ):
            return (
                msg("Refused. Type http://{}:{}/ into the address bar.", HOST, port),
                403,
                {"Content-Type": "text/plain"},
            )
        if (flask.request.content_length or 0) > server.config["MAX_CONTENT_LENGTH"]:
            flask.abort(413)
        return None

    server.before_request(only_our_own_page)

    @server.after_request
    def no_framing_and_no_network(response: flask.Response) -> flask.Response:
        response.headers.update(
            {"Content-Security-Policy": _POLICY, "X-Content-Type-Options": "nosniff"}
        )
        return response


def make_app(root: Path, port: int, runner: Runner) -> Dash:
    """The page for one campaign's folder."""
    folder, server = Folder(root), flask.Flask(__name__, static_folder=None)
    _guard(server, port)
    app = Dash(
        __name__,
        server=server,  # type: ignore[arg-type]
        title=f"{root.name} – torsionlab".replace("<", "‹"),
        update_title="",
        assets_folder=str(Path(__file__).parent / "assets"),
        suppress_callback_exceptions=True,
    )
    links = [
        html.A(text, href=href)
        for text, href in (("Tests", "/"), (msg("New test"), "/sheet"), ("Calibrate", "/calibrate"))
    ]
    header = html.Header(
        [html.Span("torsionlab", className="product"), html.H1(root.name), html.Nav(links)]
    )
    app.layout = html.Div(
        [dcc.Location(id="url", refresh=True), header, html.Main(html.P("Loading…"), id="page")]
    )

    @app.callback(Output("page", "children"), Input("url", "pathname"), Input("url", "search"))
    def routed(path: str, search: str | None) -> Any:
        if path not in _PAGES:
            return widgets.notice(msg("There is no such page."))
        try:
            return _PAGES[path].layout(folder, dict(parse_qsl((search or "").lstrip("?"))))
        except (InputError, OSError) as error:
            return widgets.notice(folder.brief(error))

    for page in (campaign, sheet, log, file):
        page.register(app, folder)
    calibrate.register(app, folder, Job(runner))
    return app


def make_server(root: Path, port: int, runner: Runner) -> serving.BaseWSGIServer:
    """A server that listens on this computer alone. Port 0 takes any free one."""
    logging.getLogger("werkzeug").setLevel(logging.ERROR)
    try:
        listener = socket.create_server((HOST, port))
    except OSError as error:
        why = os.strerror(error.errno) if error.errno else error
        raise InputError(
            "", msg("port {}", port), msg("{}; choose another with --port", why)
        ) from None
    with listener:
        port = listener.getsockname()[1]
        server = serving.make_server(
            HOST, port, make_app(root, port, runner).server, threaded=True, fd=listener.fileno()
        )
    server.server_port = port
    return server
