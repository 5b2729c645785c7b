"""The Apply and Undo buttons of the remedies that warnings and findings offer."""

import json
from collections.abc import Iterable
from typing import Any
from uuid import uuid4

from dash import MATCH, Input, Output, State, dcc, html

from dashboards.bench import widgets
from dashboards.bench.app import Bench
from dashboards.bench.editing import changes
from dashboards.bench.folder import Folder
from labdata.remedies import Remedy
from model.messages import msg


def _row(label: str, key: str, remedy: Remedy | None) -> Any:
    """A label with its Apply button; or, without a remedy, with its Undo button."""
    own = uuid4().hex
    # As one text, since a browser would make 1.0 into 1.
    asked = remedy and json.dumps([remedy.test, remedy.keys])
    word, variant = (msg("Apply"), "light") if remedy else (msg("Undo"), "default")
    about = {"key": key, "label": label, "asked": asked}
    parts = [
        widgets.button(word, {"remedy": own}, size="compact-sm", variant=variant),
        html.Span(label if remedy else msg("Applied: {}", label)),
        dcc.Store(id={"remedy": own, "part": "keys"}, data=about),
    ]
    return html.Div(parts, className="remedy")


def buttons(folder: Folder, remedies: Iterable[Remedy]) -> list[Any]:
    """A line for each remedy, with Apply, or with Undo once it is applied."""
    offered = {changes.key_of(remedy): remedy for remedy in remedies}
    made = {change.key for change in changes.changes(folder)} if offered else set()
    return [_row(r.label, key, None if key in made else r) for key, r in offered.items()]


def applied(folder: Folder, test: str | None = None) -> list[Any]:
    """A line with Undo for each change to one test, or to the whole campaign, newest first."""
    made = [change for change in changes.changes(folder) if test in (None, change.test)]
    return [_row(change.label, change.key, None) for change in reversed(made)]


def register(app: Bench, folder: Folder) -> None:
    @app.callback(
        Output({"remedy": MATCH}, "disabled"),
        Input({"remedy": MATCH}, "n_clicks"),
        State({"remedy": MATCH, "part": "keys"}, "data"),
        prevent_initial_call=True,
    )
    def clicked(clicks: int | None, about: dict[str, Any]) -> bool:
        if not clicks:
            return False
        if about["asked"]:
            changes.apply(folder, Remedy(about["label"], *json.loads(about["asked"])), about["key"])
        else:
            changes.undo(folder, about["key"])
        said = msg("Applied: {}", about["label"]) if about["asked"] else msg("Undone.")
        widgets.toast(folder.locale.translate(said))
        widgets.redraw()
        return True
