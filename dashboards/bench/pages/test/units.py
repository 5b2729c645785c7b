"""The units of a journal's columns. None is taken for granted, and each can be corrected."""

from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Input, Output, State, dcc, html, no_update, set_props

from dashboards.bench import widgets
from dashboards.bench.app import Bench
from dashboards.bench.editing import changes, saving
from dashboards.bench.editing.boxes import worth_keys, worth_kind
from dashboards.bench.folder import Folder
from dashboards.bench.pages.test.controls import UNITS
from dashboards.bench.sheet_edits import get
from ingest.journal import MOMENT, NOTE, WIDTH, Journal
from labdata.errors import InputError
from labdata.remedies import Remedy
from labdata.sheet import read_toml
from labdata.units import UnitError, named
from model.messages import joined, msg

_WIDTH_NAMES = {MOMENT: msg("Moment"), WIDTH: msg("Width")}


def heading(journal: Journal, name: str) -> str:
    """A column's name: ours in the reader's language, the user's as it is."""
    return msg("Note") if name == NOTE else _WIDTH_NAMES.get(name, name) if journal.widths else name


def groups(journal: Journal) -> list[tuple[list[str], str, str]]:
    """Columns that share one box, with what they measure and their present unit, if any."""
    stated = read_toml(journal.sheet.text, "").get("channels", {})
    found: dict[tuple[Any, ...], list[str]] = {}
    for field in (field for field in journal.fields if field.kind):
        keys = {} if journal.widths else stated
        unit = get(keys, (field.name, "scale")) or get(keys, (field.name, "unit"))
        if not unit and (not field.assumed or field.name in journal.headed()):
            unit = field.unit
        found.setdefault((field.kind, unit or ""), []).append(field.name)
    return [(names, kind, unit) for (kind, unit), names in found.items()]


def panel(journal: Journal) -> Any:
    """A box for each unit. It is folded away once all are known."""
    boxes = [
        dmc.Autocomplete(
            id={"unit": number},
            label=joined(", ", (heading(journal, name) for name in names)),
            value=unit,
            data=UNITS[kind],
            placeholder=msg("such as {}", UNITS[kind][0]),
        )
        for number, (names, kind, unit) in enumerate(groups(journal))
    ]
    words = msg("Give a unit, or what one division is worth. Typed numbers stay as they are.")
    parts = [
        html.P(words, className="hint"),
        html.Div(boxes, className="boxes"),
        widgets.button(msg("Keep these units"), "units-keep", primary=True),
        dcc.Store(id="units-kept"),
    ]
    if any(field.assumed for field in journal.fields):
        return widgets.card(msg("In what units do you read?"), *parts)
    return widgets.folded(msg("Correct a unit"), *parts)


def fault(text: str, kind: str) -> str:
    """Why a text is no unit of this kind; empty if it is one."""
    try:
        found = worth_kind(text) if text else None
    except UnitError as error:
        return str(error)
    if found is None:
        return msg("Fill in this box.")
    return (
        ""
        if found == kind
        else msg('"{}" is {}, but {} is needed', text, *map(named, (found, kind)))
    )


def keep(folder: Folder, journal: Journal, texts: list[str]) -> None:
    """State each group's unit: in the sheet, or for widths in the journal's header."""
    assumed = {field.name for field in journal.fields if field.assumed}
    new = {
        name: text
        for (names, _, unit), text in zip(groups(journal), texts, strict=True)
        for name in names
        if text != unit or name in assumed
    }
    if journal.widths:
        for name, text in new.items():
            journal.set_unit(name, text)
    elif new:
        label = folder.locale.translate(msg("The unit of {}", ", ".join(new)))
        keys = {"channels": {name: worth_keys(text) for name, text in new.items()}}
        changes.apply(folder, Remedy(label, journal.sheet.id, keys))


def register(app: Bench, folder: Folder) -> None:
    app.clientside_callback("kept => { if (kept) location.reload(); }", Input("units-kept", "data"))

    @app.callback(
        Output({"unit": ALL}, "error"),
        Input("units-keep", "n_clicks"),
        State({"unit": ALL}, "value"),
        State("journal-of", "data"),
        prevent_initial_call=True,
    )
    def kept(clicks: int | None, typed: list[str | None], about: dict[str, Any]) -> Any:
        if not clicks:
            return [no_update] * len(typed)
        journal = saving.journal_of(folder, folder.test(about["file"]), about["widths"])
        texts, kinds = [(text or "").strip() for text in typed], [g[1] for g in groups(journal)]
        if len(texts) != len(kinds):
            raise InputError(
                about["file"], "", msg("its channels have changed; load this page again")
            )
        faults = [fault(text, kind) or None for text, kind in zip(texts, kinds, strict=True)]
        if not any(faults):
            try:
                keep(folder, journal, texts)
            except OSError as error:
                raise InputError("", "", saving.locked(error)) from None
            set_props("units-kept", {"data": True})
        return faults
