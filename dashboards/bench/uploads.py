"""Files that are dropped on a page. One that is refused is named, and does not stay."""

import base64
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from dash import dcc, html

from dashboards.bench.folder import LARGEST_UPLOAD, Folder
from labdata.errors import InputError
from model.messages import msg


def drop_zone(identifier: Any, words: str, multiple: bool = False) -> Any:
    """A place to drop files. Too large a drop is refused in the browser, by assets/bench.js."""
    upload = dcc.Upload(
        [html.Strong(words), html.Span(msg("or click to choose (up to 50 MB)"), className="hint")],
        id=identifier,
        className="drop",
        className_active="drop active",
        className_reject="drop",
        style_active={},
        style_reject={},
        max_size=LARGEST_UPLOAD,
        multiple=multiple,
    )
    refusals: dict[str, Any] = {
        "data-largest": LARGEST_UPLOAD,
        "data-too-large": msg(
            "is larger than 50 MB, and was not taken. Copy it into the campaign's folder instead."
        ),
        "data-too-much": msg("Together these files are larger than 50 MB, and were not taken."),
        "data-too-many": "" if multiple else msg("Drop one file at a time."),
    }
    refused = html.P(className="notice error refused", role="alert")
    return html.Div([upload, refused], className="drop-zone", **refusals)


@contextmanager
def received(folder: Folder, name: str, contents: str, under: str = "") -> Iterator[str]:
    """Keep a dropped file, and give its name in the folder. If the block fails, it is removed."""
    data = base64.b64decode(contents.partition(",")[2])
    if not data:
        raise InputError(name, "", msg("is empty"))
    place = folder.inside(under)
    before = set(place.iterdir()) if place.is_dir() else set()
    kept = folder.keep_upload(name, data, under)
    try:
        yield kept
    except BaseException:
        if folder.inside(kept) not in before:
            folder.inside(kept).unlink(missing_ok=True)
        raise
