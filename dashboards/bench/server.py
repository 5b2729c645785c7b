"""The bench's server: who may talk to it, and which page answers."""

import errno
import logging
import mimetypes
import socket
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl

import flask
from dash import Input, Output
from werkzeug import serving

from dashboards.bench import remedies, shell, widgets
from dashboards.bench.app import Bench
from dashboards.bench.folder import LARGEST_UPLOAD, Folder
from dashboards.bench.job import Services
from dashboards.bench.pages import test
from dashboards.bench.pages.campaign import (
    calibrate,
    choices,
    composer,
    listing,
    packing,
    progress,
    start,
    workbook,
)
from labdata.errors import InputError
from model.messages import msg

HOST = "127.0.0.1"
_PAGES = {
    "/": listing,
    "/calibrate": calibrate,
    "/figures": composer,
    "/workbook": workbook,
    **test.PAGES,
}
#: Python takes these from Windows' registry, which may say text/plain. No browser runs that.
_TYPES = {".js": "text/javascript", ".css": "text/css"}
#: Why a port cannot be had. Windows has numbers of its own, which Python has no words for.
_REFUSALS = {
    **dict.fromkeys(
        (errno.EADDRINUSE, 10048), msg("is already in use, perhaps by another bench page")
    ),
    **dict.fromkeys((errno.EACCES, 10013), msg("is in use, or reserved by the system")),
}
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


def make_app(root: Path, port: int, services: Services) -> Bench:
    """The page for one campaign's folder."""
    for ending, kind in _TYPES.items():
        mimetypes.add_type(kind, ending)
    folder, server = Folder(root), flask.Flask(__name__, static_folder=None)
    _guard(server, port)
    app = Bench(folder, server, services)
    app.layout = lambda: shell.layout(folder)

    @app.callback(
        Output("page", "children"),
        Output("menu", "children"),
        Input("url", "pathname"),
        Input("url", "search"),
        Input("redraw", "data"),
    )
    def routed(path: str, search: str | None, _: Any) -> Any:
        query = dict(parse_qsl((search or "").lstrip("?")))
        try:
            if path not in _PAGES:
                raise InputError("", "", msg("There is no such page."))
            return _PAGES[path].layout(app, query), shell.menu(path)
        except (InputError, OSError) as error:
            return widgets.notice(folder.brief(error)), shell.menu(path)

    parts = shell, remedies, start, choices, progress, packing
    for page in (*parts, *test.PARTS, *_PAGES.values()):
        page.register(app, folder)
    return app


def make_server(root: Path, port: int, services: Services) -> serving.BaseWSGIServer:
    """A server that listens on this computer alone. Port 0 takes any free one."""
    logging.getLogger("werkzeug").setLevel(logging.ERROR)
    try:
        listener = socket.create_server((HOST, port))
    except OSError as error:
        why = _REFUSALS.get(error.errno or 0) or error.strerror or str(error)
        raise InputError(
            "", msg("port {}", port), msg("{}; choose another with --port", why)
        ) from None
    with listener:
        port = listener.getsockname()[1]
        server = serving.make_server(
            HOST, port, make_app(root, port, services).server, threaded=True, fd=listener.fileno()
        )
    server.server_port = port
    return server
