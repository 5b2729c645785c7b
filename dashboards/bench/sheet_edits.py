"""Changes to a sheet's text that keep its comments and its layout."""

from collections.abc import Mapping, MutableMapping, Sequence
from difflib import SequenceMatcher
from typing import Any

import tomlkit

Tables = dict[str, Any]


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
            table[key] = {} if type(table) is dict else _item({}, depth=not top)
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


def _item(value: Any, depth: int) -> Any:
    """A new value as a person would write it: tables of their own at the top, inline below."""
    if isinstance(value, dict):
        table = tomlkit.inline_table() if depth else tomlkit.table()
        table.update({key: _item(item, depth + 1) for key, item in value.items()})
        return table
    if _is_rows(value):
        rows: Any = tomlkit.array().multiline(depth == 1) if depth else tomlkit.aot()
        rows.extend(_item(row, depth) for row in value)
        return rows
    return value


def _is_rows(value: Any) -> bool:
    return bool(value) and isinstance(value, list) and all(isinstance(r, dict) for r in value)


def _sync_rows(rows: Any, before: list[Tables], after: list[Tables]) -> None:
    depth = 0 if isinstance(rows, tomlkit.items.AoT) else 2
    matcher = SequenceMatcher(None, list(map(repr, before)), list(map(repr, after)))
    for _, start, stop, first, last in reversed(matcher.get_opcodes()):
        paired = min(stop - start, last - first)
        for n in range(paired):
            sync(rows[start + n], before[start + n], after[first + n], depth + 1)
        for n in reversed(range(start + paired, stop)):
            del rows[n]
        for n in range(paired, last - first):
            rows.insert(start + n, _item(after[first + n], depth))


def sync(table: Any, before: Tables, after: Tables, depth: int = 0) -> None:
    """Change a TOML document that holds `before` no more than it takes to hold `after`."""
    for key in (key for key in before if key not in after):
        del table[key]
    for key, new in after.items():
        old = before.get(key)
        if isinstance(old, dict) and isinstance(new, dict):
            sync(table[key], old, new, depth + 1)
        elif _is_rows(old) and _is_rows(new):
            _sync_rows(table[key], old, new)  # type: ignore[arg-type]
        elif old != new or key not in before:
            table[key] = _item(new, depth)


def rewritten(text: str, tables: Tables) -> str:
    """A TOML text that holds these tables instead, with its comments."""
    document = tomlkit.parse(text)
    sync(document, document.unwrap(), tables)
    return tomlkit.dumps(document)
