"""A sheet in which {Column} stands for a row's cell."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from pydantic import BeforeValidator

from ingest.campaign.specimens.bars import BarGroupKeys, places
from ingest.campaign.specimens.table import POWER_OF_TEN, Value, is_dash
from labdata.errors import InputError
from labdata.sheet import Keys, Sheet, place, validate
from labdata.sheet.schema import BadKey
from labdata.units import UnitError, read_number, read_unit, unit_ratio
from model.messages import msg

Key = tuple[str | int, ...]
Tables = dict[str, Any]

#: {Column}, or {Column#2} for the second number in a cell such as 100×200.
_FIELD = re.compile(r"\{\{|\}\}|\{([^{}]+?)(?:#([1-9]))?\}")
_DIAMETER_SIGN = re.compile(r"^[Øø⌀∅ΦφФф] ?(?=\d)")
NUMBERS = re.compile(r"\d+(?:[.,]\d+)?")
_OWN_UNIT = re.compile(r"(?:^|[^\w.,]|[xхdØøΦφФф])\d[\d.,]* ?([^\W\d]{1,4}(?:[*·/ ]\w+)?)$")
_FLAGS = {
    **dict.fromkeys(("true", "yes", "y", "1", "+", "x", "так", "да"), True),
    **dict.fromkeys(("false", "no", "n", "0", "ні"), False),
}
#: A beam has none of a thing when its table's cells for these keys are all empty.
_ESSENTIAL = {
    "stirrups": ("diameter", "spacing", "yield_force"),
    "readings": ("files", "sheet"),
    "files": ("path", "sheet"),
    "correction": ("stage", "value", "add", "multiply", "reset_to"),
    "slip": ("channel",),
}
#: And none of these when its cell holds a dash. An empty cell may just have been forgotten.
_DASHED = {"bars": "diameter", "twist": "length"}
EMPTY_CELL = msg("the cell is empty, and this test needs it")


@dataclass(frozen=True)
class Filled:
    """A key's value, made from cells. It is None where one of them is empty."""

    value: Any
    cells: tuple[Value, ...]


def columns_of(template: Any) -> Iterator[str]:
    """The columns that a template names."""
    if isinstance(template, str):
        yield from (field[1] for field in _FIELD.finditer(template) if field[1])
    elif isinstance(template, dict | list):
        for item in template.values() if isinstance(template, dict) else template:
            yield from columns_of(item)


def literal(text: str) -> str:
    """A text as a template that names no column."""
    return text.replace("{", "{{").replace("}", "}}")


def _wanted(kind: Any, key: Key) -> Any:
    origin, inner = get_origin(kind), get_args(kind)
    if origin is Annotated:
        converted = any(isinstance(note, BeforeValidator) for note in inner[1:])
        is_quantity = converted and inner[0] in (float, tuple[float, str])
        return "quantity" if is_quantity else _wanted(inner[0], key)
    if origin in (Union, UnionType):
        return _wanted([each for each in inner if each is not NoneType][-1], key)
    if origin is dict:
        return _wanted(inner[1], key[1:])
    if origin is tuple:
        if not key or not isinstance(key[0], int):  # one value stands for a list of one
            return _wanted(inner[0], key)
        return _wanted(inner[0] if ... in inner else inner[min(key[0], len(inner) - 1)], key[1:])
    if key and isinstance(kind, type) and issubclass(kind, Keys):
        for number, (name, field) in enumerate(kind.model_fields.items()):
            if key[0] in (number, field.alias or name):
                return _wanted(Annotated[field.annotation, None, *field.metadata], key[1:])
    return kind


@cache
def wanted(key: Key) -> Any:
    """What a sheet takes under a key: "quantity", or a type."""
    if key[:2] == ("section", "bars") and key[-1] in BarGroupKeys.model_fields:
        return _wanted(BarGroupKeys, key[-1:])
    return _wanted(Sheet, key)


def _refuse(cell: Value, cause: str, line: int | None = None) -> InputError:
    shown = Value(cell.text, cell.heading, line or cell.line, cell.view)
    return InputError(cell.view.grid.source.path, shown.place, cause)


def _number(cell: Value, part: str | None) -> float | None:
    text = _DIAMETER_SIGN.sub("", cell.text)
    if part:
        numbers = NUMBERS.findall(text)
        if len(numbers) < int(part):
            raise _refuse(cell, msg('"{}" holds fewer than {} numbers', cell.text, part))
        text = numbers[int(part) - 1]
    elif text == cell.text:
        return cell.number
    try:
        return read_number(text)
    except UnitError:
        return None


def own_unit(text: str) -> str | None:
    """The unit at the end of a cell, as in "10×20 cm". The С of "2Ø10 А400С" is none."""
    found = _OWN_UNIT.search(text)
    with suppress(UnitError):
        return found[1] if found and read_unit(found[1]) else None
    return None


def _quantity(cell: Value, part: str | None, after: str) -> str:
    """A cell with its unit, unless the text `after` it gives that."""
    number, unit = _number(cell, part), cell.heading.unit
    if part:
        unit = own_unit(cell.text) or unit
    if number is None:
        return _DIAMETER_SIGN.sub("", cell.text)
    if not after.strip() and not unit:
        cause = msg(
            'has no unit. Add it to the header, as in "b (mm)", or in campaign.toml, as in "{} mm"',
            "{b}",
        )
        if POWER_OF_TEN.search(cell.heading.full_name):
            cause = msg(
                "has a power of ten, which can be read in two ways. Give the cells' unit in "
                'campaign.toml, as in "{} GPa"',
                "{" + cell.heading.name + "}",
            )
        raise _refuse(cell, cause, cell.heading.line)
    if after.strip() and unit:
        with suppress(UnitError):  # a header's unit may be one that only its author knows
            if abs(unit_ratio(unit, after) - 1) > 1e-9:
                cause = msg("is in {}, but campaign.toml takes it in {}", unit, after.strip())
                raise _refuse(cell, cause, cell.heading.line)
    return f"{number:.15g}" if after.strip() else f"{number:.15g} {unit}"


def _filled(text: str, key: Key, row: Mapping[str, Value]) -> Any:
    fields = [field for field in _FIELD.finditer(text) if field[1]]
    cells = tuple(row[field[1]] for field in fields)
    if any(not cell.text or is_dash(cell.text) for cell in cells):
        return Filled(None, cells)
    kind, alone = wanted(key), len(fields) == 1 and fields[0][0] == text.strip()
    if alone and kind is bool:
        return Filled(_FLAGS.get(cells[0].text.casefold(), cells[0].text), cells)
    if alone and kind in (int, float) and (n := _number(cells[0], fields[0][2])) is not None:
        return Filled(int(n) if kind is int and n.is_integer() else n, cells)

    def cell_text(field: re.Match[str]) -> str:
        if not field[1]:
            return field[0][0]
        if kind == "quantity" and len(fields) == 1:
            return _quantity(row[field[1]], field[2], text[field.end() :])
        number = _number(row[field[1]], field[2]) if field[2] else None
        return row[field[1]].text if number is None else f"{number:.15g}"

    made = _FIELD.sub(cell_text, text)
    return Filled(made, cells) if cells else made


def fill(template: Any, row: Mapping[str, Value], key: Key = ()) -> Any:
    """The template with a `Filled` for each text that names a column. A bad cell is its error."""
    if isinstance(template, dict):
        return {name: fill(item, row, (*key, name)) for name, item in template.items()}
    if isinstance(template, list):
        return [fill(item, row, (*key, index)) for index, item in enumerate(template)]
    try:
        return _filled(template, key, row) if isinstance(template, str) else template
    except InputError as error:  # raised only if no sheet file lays another value over it
        return error


def overlaid(under: Tables, over: Tables) -> Tables:
    """Tables merge, lists are replaced, and a dash drops its key."""
    merged = dict(under)
    for name, value in over.items():
        if isinstance(value, dict) and isinstance(under.get(name), dict):
            merged[name] = overlaid(under[name], value)
        elif value == "-" and name in under:
            del merged[name]
        else:
            merged[name] = value
    return merged


def difference(under: Tables, result: Tables) -> Tables:
    """What must be laid over tables to give the result."""
    changes: Tables = {name: "-" for name in under if name not in result}
    for name, value in result.items():
        if isinstance(value, dict) and isinstance(under.get(name), dict):
            changes |= {name: inner} if (inner := difference(under[name], value)) else {}
        elif name not in under or under[name] != value:
            changes[name] = value
    return changes


def _is_empty(value: Any) -> bool:
    if isinstance(value, list):
        return bool(value) and all(_is_empty(item) or _is_absent("files", item) for item in value)
    return isinstance(value, Filled) and value.value is None


def _is_absent(name: str | int, table: Any) -> bool:
    if not isinstance(table, dict):
        return False
    if isinstance(cell := table.get(_DASHED.get(str(name), "")), Filled):
        return all(is_dash(each.text) for each in cell.cells)
    values = [table.get(key) for key in _ESSENTIAL.get(str(name), ())]
    if name in ("readings", "files"):  # without its tab, a file would give another beam's readings
        return any(map(_is_empty, values))
    varying = [value for value in values if isinstance(value, Filled)]
    return bool(varying) and all(map(_is_empty, varying))


def _is_control(tables: Tables) -> bool:
    cracks = tables.get("cracks")
    if not isinstance(cracks, dict):
        return False
    heights, moment = cracks.get("height"), cracks.get("moment")
    given = [*(heights if isinstance(heights, list) else [heights] * bool(heights))]
    given += [moment] * isinstance(moment, Filled)
    return bool(given) and all(
        isinstance(each, Filled) and re.fullmatch(r"None|0( \D*)?", str(each.value))
        for each in given
    )


def _as_control(tables: Tables) -> Tables:
    kept = {name: value for name, value in tables.items() if name not in ("cracks", "slip")}
    if bases := kept.get("twist"):
        kept["twist"] = [
            {k: v for k, v in base.items() if not k.startswith("crack_")} | {"cracks": 0}
            if isinstance(base, dict)
            else base
            for base in (bases if isinstance(bases, list) else [bases])
        ]
    return kept


def _settled(value: Any, key: Key, cells: dict[str, tuple[Value, ...]]) -> Any:
    if isinstance(value, InputError):
        raise value
    if isinstance(value, Filled):
        cells[place(key)] = cells.get(place(key), ()) + value.cells
        return value.value
    if isinstance(value, dict):
        if _is_absent(next((part for part in key[::-1] if isinstance(part, str)), ""), value):
            return None
        items = ((name, _settled(item, (*key, name), cells)) for name, item in value.items())
        return {name: item for name, item in items if item is not None} or (None if value else {})
    if isinstance(value, list):
        kept: list[Any] = []
        for item in value:
            settled = _settled(item, (*key, len(kept)), cells)
            kept += [settled] * (settled is not None)
        return kept or (None if value else [])
    return value


def _spread_bars(sheet: Tables, cells: dict[str, tuple[Value, ...]], file: str) -> None:
    """Replace each group of bars by its bars, which come from all the group's cells."""
    section = sheet.get("section")
    groups = section.get("bars") if isinstance(section, dict) else None
    if not isinstance(groups, list):
        return
    bars, moved = list[Any](), dict[str, tuple[Value, ...]]()
    for index, group in enumerate(groups):
        name, made = place(("section", "bars", index)), [group]
        own = {
            key.removeprefix(name): cells.pop(key) for key in list(cells) if key.startswith(name)
        }
        if (
            isinstance(group, dict)
            and group.keys() - {"diameter"}
            and not {"x", "z"} & group.keys()
        ):
            try:
                points = places(validate(BarGroupKeys, group, file), sheet)
            except (BadKey, InputError) as error:
                key, cause = (
                    (error.key[0], str(error))
                    if isinstance(error, BadKey)
                    else (error.place, error.cause)
                )
                if found := own.get(f".{key}"):
                    raise _refuse(found[0], cause if key in group else EMPTY_CELL) from None
                raise InputError(file, f"{name}.{key}", cause) from None
            made = [
                {"x": f"{round(x, 6) + 0:g} mm", "z": f"{z:g} mm", "diameter": group["diameter"]}
                for x, z in points
            ]
        for bar in made:
            moved |= {place(("section", "bars", len(bars))) + key: own[key] for key in own}
            bars.append(bar)
    sheet["section"]["bars"] = bars
    cells.update(moved)


def settle(tables: Tables, file: str) -> tuple[Tables, dict[str, tuple[Value, ...]]]:
    """A sheet's plain tables, without the keys of empty cells; and the cells behind each key."""
    cells: dict[str, tuple[Value, ...]] = {}
    if _is_control(tables):
        tables = _as_control(tables)
    if isinstance(bending := tables.get("bending"), dict) and _is_empty(bending.get("sheet")):
        tables = overlaid(tables, {"bending": {"widths": "-"}} if "widths" in bending else {})
    sheet = _settled(tables, (), cells) or {}
    _spread_bars(sheet, cells, file)
    return sheet, cells
