"""Drop in a logger's file, see its channels, assign them, ingest."""

import base64
from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from dash import ALL, Dash, Input, Output, State, dcc, html, no_update

from dashboards.bench import sheet_edits, widgets
from dashboards.bench.folder import LARGEST_UPLOAD, Folder
from dashboards.tables.record import record_tables
from dashboards.translations import Locale
from ingest.campaign import ingest_sheet, read_test
from ingest.summary import summarise
from labdata.checks import check_record
from labdata.errors import InputError
from labdata.sheet import Sheet, read_toml
from labdata.units import UnitError, read_any
from model.messages import msg


def layout(folder: Folder, query: Mapping[str, str]) -> list[Any]:
    name = query.get("file", "")
    sheet = folder.sheet(name)
    sheet.require_rig()
    words = msg("Drop a logger's file or a workbook here, or click to choose one (up to 50 MB).")
    return [
        html.H2(msg("Readings from a file: {}", sheet.id)),
        html.P(widgets.test_links(name, bending=bool(sheet.bending))),
        dcc.Upload(
            html.Div(words),
            id="upload",
            className="drop",
            className_reject="drop",
            max_size=LARGEST_UPLOAD,
        ),
        html.P(
            msg(
                "A larger file is not taken: copy it into the campaign's folder and name it "
                "in the sheet."
            ),
            className="hint",
        ),
        dcc.Loading(html.Div(id="uploaded")),
        dcc.Store(id="target", data=name),
    ]


def _assignment(sheet: Sheet, table: Mapping[str, Any]) -> list[Any]:
    channels = table["channels"]
    listing = [
        [
            c["name"],
            c["unit"] or "–",
            c["count"],
            *(
                f"{c[k]:.6g}" if isinstance(c[k], int | float) else c[k] or "–"
                for k in ("first", "last")
            ),
        ]
        for c in channels
    ]
    units = {c["name"]: c["unit"] for c in channels if c["kind"] == "number"}
    rows = []
    for name, key in sheet.used_channels().items():
        role = (
            msg("the load")
            if key.startswith("torque")
            else msg("a slip gauge")
            if key.startswith("slip")
            else msg("a twist gauge")
        )
        own = sheet_edits.get(read_toml(sheet.text, sheet.file), ("channels", name, "scale")) or ""
        scale = own if name in units and units[name] in (None, "div") else ""
        rows.append(
            [
                f"{name}, {role}",
                widgets.choice(
                    {"assign": name},
                    list(units),
                    name if name in units else None,
                    placeholder="choose",
                ),
                dcc.Input(
                    id={"worth": name}, type="text", value=scale, placeholder=msg("the file's unit")
                ),
            ]
        )
    for base in (base for base in sheet.twist if not base.angle):
        angle = widgets.choice(
            {"angle": base.name}, list(units), None, clearable=True, placeholder=msg("no")
        )
        rows.append([msg("Or one angle channel for base {}", base.name), angle, ""])
    return [
        widgets.plain_table(["Channel", "Unit", "Readings", "First", "Last"], listing),
        html.H3(msg("Which is which")),
        widgets.plain_table(
            [msg("In the sheet"), msg("In the file"), msg("One unit is worth, as in 0.001 mm")],
            rows,
        ),
        html.Button("Ingest", id="ingest", className="primary"),
        dcc.Loading(html.Div(id="ingested")),
    ]


def _is_torque(quantity: str) -> bool:
    try:
        return read_any(quantity)[1] == "torque"
    except UnitError:  # reading the test says what is wrong with it
        return False


def _ingested(
    folder: Folder, name: str, file: Mapping[str, Any], picks: Mapping[str, Any]
) -> list[Any]:
    sheet = folder.sheet(name)
    angles = {base: channel for base, channel in picks["angle"].items() if channel}
    spared = {
        c for b in sheet.twist if b.name in angles for _, at in b.stations for c in at.channels
    }
    spared -= {
        c for b in sheet.twist if b.name not in angles for _, at in b.stations for c in at.channels
    }
    chosen = {old: new for old, new in picks["assign"].items() if old not in spared}
    for old in (old for old in sheet.used_channels() if old not in spared and not chosen.get(old)):
        raise InputError(name, old, msg("choose its channel in the file"))
    if len({*chosen.values(), *angles.values()}) < len(chosen) + len(angles):
        raise InputError(name, "", msg("one channel of the file is chosen twice"))
    if sheet.correction and sheet.readings and sheet.readings.files[0].path != file["path"]:
        raise InputError(
            name, "correction", msg("these belong to the earlier file; remove them first")
        )
    scales = {
        chosen[old]: (text or "").strip() for old, text in picks["worth"].items() if old in chosen
    }
    load = chosen[sheet.require_rig().channel]
    text = sheet_edits.assigned(
        sheet.text,
        file,
        chosen,
        scales,
        angles,
        lever=not _is_torque(scales.get(load) or f"1 {file['units'].get(load)}"),
    )
    changed = folder.parsed(text, name)
    with TemporaryDirectory(
        dir=folder.root, prefix="."
    ) as scratch:  # a sheet that fails is not saved
        read_test(changed, Path(scratch))
    folder.save_sheet(name, sheet.text, text)
    store = folder.store
    outcome = ingest_sheet(changed, store)
    record = store.read(store.revisions(changed.id)[-1])
    warnings = [widgets.notice(str(w), "open") for w in [*record.warnings, *check_record(record)]]
    stiffness = widgets.result_table(record_tables(record, Locale())[1])
    return [
        widgets.notice(msg("Stored as revision {} of {}.", outcome.revision, changed.id), "found"),
        *warnings,
        stiffness,
    ]


def register(app: Dash, folder: Folder) -> None:
    @app.callback(
        Output("uploaded", "children"),
        Input("upload", "contents"),
        State("upload", "filename"),
        prevent_initial_call=True,
    )
    def uploaded(contents: str | None, name: str) -> Any:
        if not contents:
            return no_update
        try:
            kept = folder.keep_upload(name, base64.b64decode(contents.partition(",")[2]))
            found = summarise(folder.inside(kept))
        except (InputError, OSError) as error:
            return widgets.notice(folder.brief(error))
        tables = [
            {"value": str(n), "label": msg("{} ({} rows)", t["name"], t["rows"])}
            for n, t in enumerate(found["tables"])
        ]
        longest = max(range(len(tables)), key=lambda n: found["tables"][n]["rows"])
        return [
            html.H3(msg("Kept as {}", kept)),
            *(widgets.notice(folder.brief(warning), "open") for warning in found["warnings"]),
            html.Div(
                widgets.labelled("Table", widgets.choice("table", tables, str(longest))),
                hidden=len(tables) == 1,
            ),
            dcc.Store(id="found", data={"path": kept, "tables": found["tables"]}),
            html.Div(id="assignment"),
        ]

    @app.callback(
        Output("assignment", "children"),
        Input("table", "value"),
        State("found", "data"),
        State("target", "data"),
    )
    def channels(table: int, found: dict[str, Any], name: str) -> Any:
        try:
            return _assignment(folder.sheet(name), found["tables"][int(table)])
        except InputError as error:
            return widgets.notice(folder.brief(error))

    kinds = ("assign", "worth", "angle")

    @app.callback(
        Output("ingested", "children"),
        Input("ingest", "n_clicks"),
        State("target", "data"),
        State("found", "data"),
        State("table", "value"),
        *(State({kind: ALL}, part) for kind in kinds for part in ("id", "value")),
        prevent_initial_call=True,
    )
    def ingest(
        clicks: int | None, name: str, found: dict[str, Any], table: int, *boxes: list[Any]
    ) -> Any:
        if not clicks:
            return no_update
        table = int(table)
        picks = {
            kind: {
                box[kind]: value for box, value in zip(boxes[2 * n], boxes[2 * n + 1], strict=True)
            }
            for n, kind in enumerate(kinds)
        }
        file = {"path": found["path"], "table": table + 1 if len(found["tables"]) > 1 else None}
        file["units"] = {c["name"]: c["unit"] for c in found["tables"][table]["channels"]}
        try:
            return _ingested(folder, name, file, picks)
        except (InputError, OSError) as error:
            return widgets.notice(msg("Not ingested. {}", folder.brief(error)))
