"""Which of a file's channels is which, and the import itself."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import dash_mantine_components as dmc
from dash import ALL, MATCH, Input, Output, State, html, no_update

from dashboards.bench import widgets
from dashboards.bench.app import Bench
from dashboards.bench.editing import assigning, changes, saving
from dashboards.bench.editing.assigning import Choices
from dashboards.bench.editing.boxes import symbol
from dashboards.bench.folder import Folder
from dashboards.bench.pages.test.controls import UNITS
from dashboards.bench.sheet_edits import rewritten
from ingest.campaign import ingest_sheet
from ingest.campaign.file_channels import BadCell, bad_cells
from ingest.journal import typed_number
from labdata.errors import InputError
from labdata.sheet import Sheet, read_toml
from model.messages import msg, sentences

MOST_BAD_CELLS = 20
Found = Mapping[str, Any]


def _roles(sheet: Sheet) -> list[tuple[str, str]]:
    """Each line of the assignment: a channel of the sheet, or else a base; and its label."""
    words = {"torque": msg("the load"), "slip": msg("a slip gauge"), "twist": msg("a twist gauge")}
    roles = [
        (name, msg("{}, {}", name, words.get(key.split(".")[0].split("[")[0], words["twist"])))
        for name, key in sheet.used_channels().items()
    ]
    bases = [base.name for base in sheet.twist if not base.angle]
    return roles + [(name, msg("Or one angle channel for base {}", name)) for name in bases]


def _units(found: Found, table: int) -> dict[str, str | None]:
    channels = found["tables"][table]["channels"]
    return {c["name"]: c["unit"] for c in channels if c["kind"] == "number"}


def _worth(sheet: Sheet, path: str, line: int, unit: str | None) -> tuple[str, str]:
    """What stands in a line's box of worth, and what it says while it is empty."""
    names = list(sheet.used_channels())
    own = msg("{}, as the file says", symbol(unit or ""))
    if line >= len(names):
        return "", own if saving.kind_of(unit) == "angle" else ""
    keys = sheet.channels.get(names[line])
    if assigning.file_decides(sheet, path, names[line], unit):
        return "", own
    curved = keys and (keys.calibration or keys.polynomial)
    empty = msg("by its calibration") if curved else ""
    return assigning.offered_worth(sheet, path, names[line], unit), empty


def _is_replaced(found: Found, table: int) -> bool:
    return bool(table != found["own"])


def _at_stake(folder: Folder, sheet: Sheet, found: Found, table: int) -> str:
    """What an import would take out of the test; empty if nothing."""
    files = [f.path for f in sheet.readings.files] if sheet.readings else []
    files = [name for name in files if sheet.path_of(name).is_file()]
    if not files or not _is_replaced(found, table):
        return ""
    typed = [j for j in saving.journals(folder, sheet) if not j.widths]
    return sentences(
        msg("This test has typed readings (stages: {}).", len(typed[0].rows()))
        if typed
        else msg("This test has readings from {}.", ", ".join(files)),
        msg("Its corrections go with them.") * bool(sheet.correction),
        msg("Their file stays in the folder, and the import can be undone."),
    )


def assignment(
    folder: Folder, sheet: Sheet, found: Found, table: int, picks: Mapping[str, Any]
) -> list[Any]:
    """`picks` are the choices made for an earlier file. They stay where this one has them too."""
    locale, units, rows = folder.locale, _units(found, table), []
    kinds = list(saving.wanted_kinds(sheet).values())
    for line, (name, label) in enumerate(_roles(sheet)):
        same = next((own for own in units if own.casefold() == name.casefold()), None)
        channel, typed = picks.get(str(line), (None, None))
        if channel not in units:
            channel, typed = same if line < len(kinds) else None, None
        worth, empty = _worth(sheet, found["path"], line, units.get(channel))
        offered = [
            u for kind in (kinds[line] if line < len(kinds) else ["angle"]) for u in UNITS[kind]
        ]
        choice = widgets.choice({"assign": line}, list(units), channel, clearable=True, miw=150)
        box = dmc.Autocomplete(
            id={"assign": line, "part": "worth"},
            value=worth if saving.kind_of(units.get(channel)) else typed or worth,
            placeholder=empty,
            data=offered,
            miw=170,
        )
        rows.append([label, choice, box])
    listing = [
        [c["name"], c["unit"] or "–", c["count"]]
        + [locale.digits(c[k], 5) if c["kind"] == "number" else "" for k in ("first", "last")]
        for c in found["tables"][table]["channels"]
    ]
    headings = [msg("In the test"), msg("In the file"), msg("One number is worth")]
    held = [msg("Channel"), msg("Unit"), msg("Readings"), msg("First"), msg("Last")]
    at_stake = _at_stake(folder, sheet, found, table)
    consent = dmc.Checkbox(id="replace", label=msg("Replace them"), checked=not at_stake, mt=6)
    return [
        html.Div(
            [
                html.Div([html.H4(msg("Which is which")), widgets.plain_table(headings, rows)]),
                html.Div([html.H4(msg("What the file holds")), widgets.plain_table(held, listing)]),
            ],
            className="halves",
        ),
        html.Div(widgets.notice([at_stake, consent], "open"), hidden=not at_stake),
        html.Div(id="ingested", role="alert"),
        widgets.button(msg("Import"), "ingest", primary=True, mt="sm"),
    ]


def _choices(sheet: Sheet, found: Found, table: int, lines: list[tuple[str, str]]) -> Choices:
    count, names = len(sheet.used_channels()), [name for name, _ in _roles(sheet)]
    named = list(zip(names, lines, strict=True))
    several = len(found["tables"]) > 1 and _is_replaced(found, table)
    titles = [each["name"] for each in found["tables"]]
    title = titles[table]  # which, unlike its number, stays when a tab is added
    unique = titles.count(title) == 1 and not title.isdecimal()
    return Choices(
        found["path"],
        {"table": title if unique else table + 1} if several else {},
        _units(found, table),
        {name: channel for name, (channel, _) in named[:count] if channel},
        {name: worth for name, (_, worth) in named[:count]},
        {name: line for name, line in named[count:] if line[0]},
    )


def _ask(cells: list[BadCell]) -> Any:
    rows = [
        [
            cell.place,
            cell.channel,
            cell.text,
            widgets.text_box({"mend": n}, placeholder=msg("not read"), disabled=not cell.stage),
        ]
        for n, cell in enumerate(cells[:MOST_BAD_CELLS])
    ]
    words = msg(
        "These cells are not numbers. Type what each should read, or leave it empty, and import "
        "again. The file itself is not changed."
    )
    headings = [msg("Place"), msg("Channel"), msg("In the file"), msg("True reading")]
    rest = len(cells) - len(rows)
    more = msg("{} more such cells are taken as not read.", rest) * bool(rest)
    return widgets.notice([words, widgets.plain_table(headings, rows), more], "open")


def _mended(sheet: Sheet, chosen: Choices, cells: list[BadCell], typed: list[str]) -> str:
    missing = tuple(cell.text for cell in cells)
    whole = assigning.assigned(sheet, replace(chosen, missing=missing))
    tables = read_toml(whole, sheet.file)
    for cell, text in zip(cells, typed, strict=False):
        try:
            number = typed_number(text)
        except ValueError as error:
            raise InputError("", cell.place, str(error)) from None
        if number:
            fix = {"channel": cell.channel, "stage": cell.stage, "value": float(number)}
            changes.merge(tables, {"correction": [fix | {"reason": f'"{cell.text}"'}]})
    return rewritten(whole, tables)


def imported(folder: Folder, sheet: Sheet, chosen: Choices, typed: list[str]) -> list[BadCell]:
    """Make the file the test's readings; or return its bad cells, unless each has been answered."""
    text = assigning.assigned(sheet, chosen)
    changed = saving.checked(folder, text, sheet.file)
    try:
        saving.read_now(changed)
    except InputError:
        if not (cells := bad_cells(changed)):
            raise
        if len(typed) != len(cells[:MOST_BAD_CELLS]):
            return cells
        text = _mended(sheet, chosen, cells, typed)
        changed = saving.checked(folder, text, sheet.file)
        saving.read_now(changed)
    label = folder.locale.translate(msg("Readings from {}", chosen.path))
    changes.rewrite(folder, sheet.id, text, label)
    ingest_sheet(folder.test(sheet.id), folder.store)
    return []


def register(app: Bench, folder: Folder) -> None:
    @app.callback(
        Output({"assign": MATCH, "part": "worth"}, "value"),
        Output({"assign": MATCH, "part": "worth"}, "placeholder"),
        Input({"assign": MATCH}, "value"),
        State({"assign": MATCH}, "id"),
        State("found", "data"),
        State("table", "value"),
        State("target", "data"),
        running=[(Output("ingest", "disabled"), True, False)],  # the old unit is still in its box
        prevent_initial_call=True,
    )
    def chosen(
        channel: str | None, box: dict[str, int], found: Found, table: str, test: str
    ) -> Any:
        unit = _units(found, int(table)).get(channel or "")
        return _worth(folder.test(test), found["path"], box["assign"], unit)

    @app.callback(
        Output("ingested", "children"),
        Output("picks", "data"),
        Input("ingest", "n_clicks"),
        State("target", "data"),
        State("found", "data"),
        State("table", "value"),
        State("replace", "checked"),
        State({"assign": ALL}, "value"),
        State({"assign": ALL, "part": "worth"}, "value"),
        State({"mend": ALL}, "value"),
        running=[(Output("ingest", "loading"), True, False)],
        prevent_initial_call=True,
    )
    def ingest(clicks: int | None, test: str, found: Found, table: str, *boxes: Any) -> Any:
        if not clicks:
            return no_update
        consent, channels, worths, mended = boxes
        lines = [(c or "", (w or "").strip()) for c, w in zip(channels, worths, strict=True)]
        picks, sheet = dict(enumerate(lines)), folder.test(test)
        if not consent:
            return widgets.notice(msg('Not imported. Tick "Replace them" to go on.')), picks
        typed = [text or "" for text in mended]
        try:
            cells = imported(folder, sheet, _choices(sheet, found, int(table), lines), typed)
        except (InputError, OSError) as error:
            return widgets.notice(msg("Not imported. {}", folder.brief(error))), picks
        if cells:
            return _ask(cells), picks
        widgets.go(widgets.address("test", id=sheet.id))
        return no_update
