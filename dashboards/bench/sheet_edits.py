"""Changes to a sheet's text that keep its comments and its layout."""

import re
from collections.abc import Mapping, MutableMapping, Sequence
from contextlib import suppress
from difflib import SequenceMatcher
from functools import reduce
from operator import getitem
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError

from labdata.errors import InputError
from labdata.sheet import read_toml
from labdata.sheet.toml_text import Written

Tables = dict[str, Any]
Place = tuple[str | int, ...]
_COMMENT = re.compile(r"""(?:[^#"']|"[^"]*"|'[^']*')*(#.*)""")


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
    return tomlkit.value(value.text) if isinstance(value, Written) else value


def _is_rows(value: Any) -> bool:
    return bool(value) and isinstance(value, list) and all(isinstance(r, dict) for r in value)


def _at(document: Any, path: Place) -> Any:
    """Looked up each time: a table that is written in several parts is stale after a change."""
    return reduce(getitem, path, document)


def _sync_rows(document: Any, path: Place, before: list[Tables], after: list[Tables]) -> None:
    rows = _at(document, path)
    depth = 0 if isinstance(rows, tomlkit.items.AoT) else 2
    matcher = SequenceMatcher(None, list(map(repr, before)), list(map(repr, after)))
    for _, start, stop, first, last in reversed(matcher.get_opcodes()):
        paired = min(stop - start, last - first)
        for n in range(paired):
            _sync(document, (*path, start + n), before[start + n], after[first + n], depth + 1)
        for n in reversed(range(start + paired, stop)):
            del rows[n]
        for n in range(paired, last - first):
            rows.insert(start + n, _item(after[first + n], depth))


def _sync(document: Any, path: Place, before: Tables, after: Tables, depth: int = 0) -> None:
    """Change a table that holds `before` no more than it takes to hold `after`."""
    for key, new in after.items():
        old = before.get(key)
        if isinstance(old, dict) and isinstance(new, dict):
            _sync(document, (*path, key), old, new, depth + 1)
        elif _is_rows(old) and _is_rows(new):
            _sync_rows(document, (*path, key), old, new)  # type: ignore[arg-type]
        elif old != new or key not in before:
            _at(document, path)[key] = _item(new, depth)
    for key in (key for key in before if key not in after):
        del _at(document, path)[key]


def rewritten(text: str, tables: Tables) -> str:
    """A TOML text that holds these tables instead, with its comments.

    Where its layout cannot take the change, it is written anew, with its comments at the top.
    """
    before = read_toml(text, "")
    if before == tables:
        return text
    with suppress(TOMLKitError, InputError, LookupError, ValueError):
        document = tomlkit.parse(text)
        _sync(document, (), before, tables)
        if read_toml(kept := tomlkit.dumps(document), "") == tables:
            return kept
    document = tomlkit.document()
    _sync(document, (), {}, tables)
    remarks = (found[1] for found in map(_COMMENT.match, text.splitlines()) if found)
    return "".join(f"{remark}\n" for remark in remarks) + tomlkit.dumps(document)
