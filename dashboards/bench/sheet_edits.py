"""Changes to a sheet's text that keep its comments and its layout."""

from collections.abc import Mapping, MutableMapping, Sequence
from typing import Any

import tomlkit


def get(table: Any, path: str | Sequence[str]) -> Any:
    """The value at a dotted path, or None."""
    for key in path.split(".") if isinstance(path, str) else path:
        table = table.get(key) if isinstance(table, Mapping) else None
    return table


def put(
    table: MutableMapping[str, Any], path: str | Sequence[str], value: Any, top: bool = True
) -> None:
    """Set a key, or with None remove it and any table that this leaves empty."""
    key, *rest = path.split(".") if isinstance(path, str) else path
    if rest:
        if key not in table and value is not None:
            table[key] = tomlkit.table() if top else tomlkit.inline_table()
        if key in table:
            put(table[key], rest, value, top=False)
            if not table[key]:
                del table[key]
    elif value is not None:
        table[key] = value
    elif key in table:
        del table[key]


def rows_at(document: Any, path: str) -> list[Any]:
    """The tables of a list, where one table may stand for a list of one."""
    rows = get(document, path) or []
    return [rows] if isinstance(rows, Mapping) else list(rows)


def copied(text: str) -> str:
    """A sheet as the start of another test's, without what belongs to the first one alone."""
    document = tomlkit.parse(text)
    document["id"] = ""
    for path in (
        "date",
        "notes",
        "simulated",
        "exclude",
        "correction",
        "readings",
        "concrete.prism_moduli",
        "bending.correction",
        "bending.sheet",
        "bending.range",
        "bending.cracking_moment",
        "bending.ultimate_moment",
    ):
        put(document, path, None)
    for row in [*rows_at(document, "twist"), *rows_at(document, "slip")]:
        put(row, "exclude", None)
    return tomlkit.dumps(document)


def assigned(
    text: str,
    file: Mapping[str, Any],
    chosen: Mapping[str, str],
    scales: Mapping[str, str],
    angles: Mapping[str, str],
    lever: bool = True,
) -> str:
    """The sheet reading another file, with each channel under the name that it has there.

    `chosen` maps the sheet's names to the file's; `scales` says what a unit of each of the file's
    is worth, if the file does not; `angles` gives a base one angle channel in place of its dials;
    without `lever` the load is a torque already.
    """
    document: Any = tomlkit.parse(text)
    kept = {name: keys.unwrap() for name, keys in document.get("channels", {}).items()}
    for key in list(document.get("readings", {})):
        if key != "files":
            del document["readings"][key]
    put(document, "readings.files", [file["path"]])
    put(document, "readings.table", file.get("table"))
    document["torque"]["channel"] = chosen[document["torque"]["channel"]]
    if not lever:
        put(document, "torque.arm", None)
    for number, base in enumerate(rows_at(document, "twist"), start=1):
        if angle := angles.get(str(base.get("name", f"B{number}"))):
            for key in ("start", "end"):
                put(base, key, None)
            base["angle"] = angle
            continue
        for station in (base, *(base[key] for key in ("start", "end") if key in base)):
            if "angle" in station:
                station["angle"] = chosen[station["angle"]]
            if "gauges" in station:
                station["gauges"] = [chosen[name] for name in station["gauges"]]
    for gauge in rows_at(document, "slip"):
        gauge["channel"] = chosen[gauge["channel"]]
    for name in kept:
        if chosen.get(name) != name:
            put(document, ("channels", name), None)
    for old, new in [*chosen.items(), *((angle, angle) for angle in angles.values())]:
        own = {k: v for k, v in kept.get(old, {}).items() if k not in ("unit", "scale")}
        for key, value in {
            "unit": None,
            "scale": scales.get(new) or None,
            **(own if old != new else {}),
        }.items():
            put(document, ("channels", new, key), value)
    return tomlkit.dumps(document)
