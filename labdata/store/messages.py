"""The kind and values of each stored message, so that it can still be translated.

The Parquet files hold English text. `messages.json` beside them says what each text was made of.
"""

import json
from pathlib import Path
from typing import Any

from labdata.files import disk
from model.messages import Message

FILE = "messages.json"


def _encoded(value: Any) -> Any:
    if isinstance(value, Message):
        return [value.template, *map(_encoded, value.values)]
    return value if isinstance(value, int | float) else str(value)


def _decoded(value: Any) -> Any:
    return Message(*map(_decoded, value)) if isinstance(value, list) else value


def _found(data: Any) -> list[Message]:
    if isinstance(data, dict | list | tuple):
        items = data.values() if isinstance(data, dict) else data
        return [message for item in items for message in _found(item)]
    return [data] if isinstance(data, Message) else []


def write_messages(folder: Path, data: Any) -> None:
    """Keep the messages that stand anywhere in nested data."""
    if found := dict.fromkeys(_found(data)):
        disk.write_atomically(folder / FILE, json.dumps([_encoded(each) for each in found]))


def with_messages(folder: Path, data: Any) -> Any:
    """Nested data with its texts as messages again. Without the file they stay English."""
    try:
        known = {m: m for m in map(_decoded, json.loads((folder / FILE).read_bytes()))}
    except (OSError, ValueError, LookupError, TypeError):
        return data

    def restored(item: Any) -> Any:
        if isinstance(item, dict):
            return {key: restored(value) for key, value in item.items()}
        if isinstance(item, list):
            return [restored(value) for value in item]
        return known.get(item, item)

    return restored(data)
