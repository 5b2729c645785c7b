"""A test's photos: the files that its sheet lists under `attachments`."""

import re
from pathlib import Path
from typing import Any

import flask
from dash import ALL, Input, Output, State, ctx, html

from dashboards.bench import uploads, widgets
from dashboards.bench.app import Bench
from dashboards.bench.editing import changes
from dashboards.bench.folder import Folder
from ingest.campaign import locate
from labdata.errors import InputError
from labdata.remedies import Remedy
from labdata.sheet import Sheet
from model.messages import msg

#: Only these are shown, by how their bytes begin. A page or a drawing could hold a script.
_PICTURES = {
    rb"\xff\xd8\xff": "image/jpeg",
    rb"\x89PNG\r\n": "image/png",
    rb"GIF8[79]a": "image/gif",
    rb"RIFF....WEBP": "image/webp",
}


def _picture_type(path: Path) -> str | None:
    with path.open("rb") as file:
        start = file.read(12)
    return next((kind for mark, kind in _PICTURES.items() if re.match(mark, start, re.S)), None)


def _path(folder: Folder, sheet: Sheet, name: str) -> Path:
    folder.inside(name)
    return folder.inside(locate(sheet, name, "attachments"))


def _shown(folder: Folder, sheet: Sheet, number: int, name: str) -> Any:
    href = widgets.address("photo", test=sheet.id, name=name)
    try:
        is_picture = _picture_type(_path(folder, sheet, name))
        inner = html.Img(src=href, alt=name) if is_picture else msg("Download")
        body = html.A(inner, href=href, target="_blank")
    except (InputError, OSError):
        body = widgets.notice(msg("This file is not in the campaign's folder."), "open")
    words: dict[str, Any] = {"aria-label": msg("Remove"), "title": msg("Remove")}
    remove = html.Button("×", id={"photo": number}, className="x", **words)
    return html.Figure([body, html.Figcaption([Path(name).name, remove], className="hint")])


def card(folder: Folder, sheet: Sheet) -> Any:
    shown = [_shown(folder, sheet, *each) for each in enumerate(sheet.attachments)]
    zone = uploads.drop_zone("photo-upload", msg("Drop photos here"), multiple=True)
    return widgets.card(msg("Photos"), html.Div(shown, className="photos"), zone)


def _list(folder: Folder, sheet: Sheet, names: list[str], label: str) -> None:
    keys = {"attachments": list(dict.fromkeys(names)) or None}
    changes.apply(folder, Remedy(folder.locale.translate(label), sheet.id, keys))


def attach(folder: Folder, test: str, name: str, contents: str) -> None:
    """Keep a dropped picture under photos/, and list it in the test's sheet."""
    folder.inside("photos").mkdir(exist_ok=True)
    with folder.lock, uploads.received(folder, name, contents, "photos") as kept:
        if not _picture_type(folder.inside(kept)):
            raise InputError(name, "", msg("is not a JPEG, PNG, GIF or WebP picture"))
        sheet = folder.test(test)
        _list(folder, sheet, [*sheet.attachments, kept], msg("Add the photo {}", kept))


def register(app: Bench, folder: Folder) -> None:
    @app.server.get("/photo")
    def photo() -> Any:
        name = flask.request.args.get("name", "")
        try:
            sheet = folder.test(flask.request.args.get("test", ""))
            if name not in sheet.attachments:
                flask.abort(404)
            path = _path(folder, sheet, name)
            kind = _picture_type(path)
        except (InputError, OSError):
            flask.abort(404)
        return flask.send_file(path, kind or "application/octet-stream", as_attachment=not kind)

    @app.callback(
        Output("photo-upload", "contents"),
        Input("photo-upload", "contents"),
        State("photo-upload", "filename"),
        State("test", "data"),
        prevent_initial_call=True,
    )
    def dropped(contents: list[str] | None, names: list[str], test: str) -> None:
        refused = []
        for name, data in zip(names or (), contents or (), strict=False):
            try:
                attach(folder, test, name, data)
            except InputError as error:
                refused.append(folder.locale.translate(folder.brief(error)))
        if refused:
            widgets.toast("\n".join(refused), "error")
        if len(contents or ()) > len(refused):
            widgets.redraw()

    @app.callback(
        Input({"photo": ALL}, "n_clicks"), State("test", "data"), prevent_initial_call=True
    )
    def removed(clicks: list[int | None], test: str) -> None:
        if any(clicks):
            sheet = folder.test(test)
            names = list(sheet.attachments)
            gone = names.pop(ctx.triggered_id["photo"])
            _list(folder, sheet, names, msg("Remove the photo {}", gone))
            widgets.redraw()
