"""A sheet that reads another file, with each channel under the name that it has there."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from dashboards.bench.editing.boxes import worth_keys
from dashboards.bench.editing.saving import kind_of, wanted_kinds
from dashboards.bench.sheet_edits import Tables, get, put, rewritten, rows_at
from labdata.errors import InputError
from labdata.sheet import ChannelKeys, Sheet, listed, read_toml
from model.messages import msg

_CONVERSION = ("unit", "scale", "calibration", "polynomial")


@dataclass(frozen=True)
class Choices:
    """What was chosen on the page."""

    path: str
    #: The keys that pick the table: its tab of a workbook, or its number.
    table: Mapping[str, Any]
    #: The file's unit of each of its channels.
    units: Mapping[str, str | None]
    #: The file's name for each of the sheet's channels.
    channels: Mapping[str, str]
    #: What one number is worth, by the sheet's name; empty where the file or a calibration says.
    worths: Mapping[str, str] = field(default_factory=dict)
    #: For a base by its name: one angle channel in place of its stations, and what that is worth.
    angles: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    #: Texts that stand where numbers should, to be taken as not read.
    missing: tuple[str, ...] = ()


def reads(sheet: Sheet, path: str) -> bool:
    """Whether this is the sheet's one file of readings."""
    return bool(sheet.readings) and [f.path for f in sheet.readings.files] == [path]  # type: ignore[union-attr]


def file_decides(sheet: Sheet, path: str, name: str, unit: str | None) -> bool:
    """Whether a column's own unit counts: it fits, and the sheet has not overruled this file."""
    keys = sheet.channels.get(name, ChannelKeys())
    overruled = reads(sheet, path) and any(getattr(keys, key) for key in _CONVERSION)
    return kind_of(unit) in wanted_kinds(sheet)[name] and not overruled


def offered_worth(sheet: Sheet, path: str, name: str, unit: str | None) -> str:
    """The sheet's unit or dial division for a channel, unless the file's own unit counts."""
    keys = get(read_toml(sheet.text, sheet.file), ("channels", name)) or {}
    return "" if file_decides(sheet, path, name, unit) else keys.get("scale", keys.get("unit", ""))


def needed(sheet: Sheet, angles: Mapping[str, Any]) -> list[str]:
    """The sheet's channels that are still read once some bases have an angle channel instead."""
    bases = tuple(base for base in sheet.twist if base.name not in angles)
    return list(sheet.model_copy(update={"twist": bases}).used_channels())


def _rename(table: Any, names: Mapping[str, str]) -> None:
    for key in ("channel", "couple", "angle", "agrees_with", "swap_with"):
        if key in table and not isinstance(table[key], bool):
            table[key] = names.get(str(table[key]), table[key])
    if "gauges" in table:
        table["gauges"] = [names[str(name)] for name in listed(table["gauges"])]
    for key in table.keys() & {"start", "end", "strain"}:
        _rename(table[key], names)


def _channel(sheet: Sheet, keys: Tables, name: str, chosen: Choices) -> Tables:
    worth, unit = chosen.worths.get(name, ""), chosen.units.get(chosen.channels[name])
    if worth == offered_worth(sheet, chosen.path, name, unit) != "":
        return keys
    if worth or file_decides(sheet, chosen.path, name, unit):  # its numbers are others now
        keys = {k: v for k, v in keys.items() if k not in (*_CONVERSION, "zero", "revolution")}
    keys |= worth_keys(worth)
    if not any(map(keys.get, _CONVERSION)) and kind_of(unit) not in wanted_kinds(sheet)[name]:
        raise InputError("", name, msg("the file gives it no unit; say what one number is worth"))
    return {key: value for key, value in keys.items() if value is not None}


def _readings(sheet: Sheet, tables: Tables, chosen: Choices) -> Tables:
    same = reads(sheet, chosen.path)
    keys = tables.get("readings", {}) if same else {"files": [chosen.path]}
    if missing := [*listed(keys.get("missing", [])), *chosen.missing]:
        keys["missing"] = list(dict.fromkeys(missing))
    if not same or chosen.table:
        tables.pop("correction", None)  # they belong to the earlier readings
    return {k: v for k, v in keys.items() if not chosen.table or k != "table"} | dict(chosen.table)


def assigned(sheet: Sheet, chosen: Choices) -> str:
    """The sheet's text. An InputError has the sheet's name of the channel as its place."""
    tables, names = read_toml(sheet.text, sheet.file), needed(sheet, chosen.angles)
    taken = [angle for angle, _ in chosen.angles.values()]
    for name in names:
        if not chosen.channels.get(name):
            raise InputError("", name, msg("choose its channel in the file"))
        if chosen.channels[name] in taken:
            raise InputError("", name, msg("one channel of the file is chosen twice"))
        taken.append(chosen.channels[name])
    old = tables.get("channels", {})
    channels = {chosen.channels[n]: _channel(sheet, dict(old.get(n, {})), n, chosen) for n in names}
    tables["readings"] = _readings(sheet, tables, chosen)
    for base, row in zip(sheet.twist, rows_at(tables, "twist"), strict=True):
        for key in ("start", "end", "strain") if base.name in chosen.angles else ():
            row.pop(key, None)
    rows = [
        row for path in ("torque", "twist", "slip", "correction") for row in rows_at(tables, path)
    ]
    for row in [*rows, *channels.values()]:
        _rename(row, chosen.channels)
    for base, row in zip(sheet.twist, rows_at(tables, "twist"), strict=True):
        if base.name in chosen.angles:
            row["angle"], worth = chosen.angles[base.name]
            channels[row["angle"]] = {k: v for k, v in worth_keys(worth).items() if v}
    put(tables, "channels", {name: keys for name, keys in channels.items() if keys} or None)
    load = channels[tables["torque"]["channel"]]
    if not (load.get("calibration") or load.get("polynomial")):
        unit = load.get("scale") or load.get("unit") or chosen.units[tables["torque"]["channel"]]
        for key in ("arm", "couple", "lever_ratio") if kind_of(unit) == "torque" else ():
            tables["torque"].pop(key, None)
    return rewritten(sheet.text, tables)
