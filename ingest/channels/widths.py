"""A journal of crack widths: a row for each reading, for each moment, or for each crack."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ingest.channels.raw import LONGEST, Points, write_raw
from ingest.channels.selection import by_role
from ingest.tables import Column, Table
from labdata.errors import InputError, first_ten
from labdata.records import Widths
from labdata.reduction import corrected_widths
from labdata.sheet import BendingKeys, Sheet
from labdata.units import UnitError, read_quantity, read_unit
from model.messages import msg

_WIDTH_STEM = re.compile(r"(w|[aа]|[aа]_?crc|width|crack|riss|тр[еі]щина)[ _№.]*#", re.IGNORECASE)


@dataclass(frozen=True)
class _Layout:
    """The columns of a table. With no column of moments, each column of widths is headed by one."""

    moment: int | None
    crack: int | None
    widths: list[int]


class _Reading(NamedTuple):
    moment: float
    crack: str
    width: float
    line: str


def _size(column: Column, kind: str) -> float | None:
    """What a unit of a column is worth, if it is of this kind."""
    try:
        size, found = read_unit(column.unit or "")
    except UnitError:
        return None
    return size if found == kind else None


def _heading_moment(column: Column) -> float | None:
    try:
        return read_quantity(column.label.rpartition("=")[2], "torque")
    except UnitError:
        return None


def _numbered(table: Table) -> list[int]:
    """Names that differ only in a number are cracks; a mean or a deflection beside them is not."""
    alike: dict[str, list[int]] = {}
    for index, column in enumerate(table.columns):
        if column.kind == "number" and (stem := re.sub(r"\d+", "#", column.name)) != column.name:
            alike.setdefault(stem, []).append(index)
    stems = [stem for stem, indexes in alike.items() if len(indexes) > 1]
    if len(stems) > 1:
        stems = list(filter(_WIDTH_STEM.fullmatch, stems))
    return alike[stems[0]] if len(stems) == 1 else []


def _layout(table: Table) -> _Layout | None:
    moment, crack, width = (by_role(table, role) for role in ("moment", "crack", "width"))
    headed = [i for i, column in enumerate(table.columns) if _heading_moment(column) is not None]
    if crack is not None and headed:
        return _Layout(None, crack, headed)
    loads = [index for index, column in enumerate(table.columns) if _size(column, "force")]
    if moment is None and len(loads) != 1:
        return None
    moment = loads[0] if moment is None else moment
    if crack is not None and width is not None and crack != width:
        return _Layout(moment, crack, [width])
    return _Layout(moment, None, columns) if (columns := _numbered(table)) else None


def _width_size(column: Column, keys: BendingKeys, file: str) -> float:
    if size := _size(column, "length") or keys.scale:
        return size
    cause = msg(
        'has no unit of length. Head it like "w1 (mm)", or say what one unit of it is worth, '
        'such as scale = "1 mm" under [bending]'
    )
    raise InputError(file, msg('column "{}"', column.label), cause)


def _moment_size(column: Column, keys: BendingKeys, file: str) -> float:
    if size := _size(column, "torque") or (_size(column, "force") or 0) * (keys.arm or 0):
        return size
    cause = (
        msg(
            'is a force, so give the lever that makes it a moment, such as arm = "350 mm" under '
            "[bending]"
        )
        if _size(column, "force")
        else msg('has no unit of moment; head it like "{} (kN*m)"', column.name)
    )
    raise InputError(file, msg('column "{}"', column.label), cause)


def _readings(
    table: Table, layout: _Layout, points: Points, keys: BendingKeys, file: str
) -> Iterator[_Reading]:
    columns, moment, crack = table.columns, layout.moment, layout.crack
    widths = {i: points.values(i) * _width_size(columns[i], keys, file) for i in layout.widths}
    moments = np.full(points.rows, np.nan)
    if moment is not None:
        moments = points.values(moment) * _moment_size(columns[moment], keys, file)
    applied = np.nan
    for row, line in enumerate(points.labels[len(columns)]):
        if crack is None or not np.isnan(moments[row]):  # it may be written once for all its cracks
            applied = moments[row]
        for index in (index for index in widths if not np.isnan(widths[index][row])):
            name = columns[index].name if crack is None else points.labels[crack][row]
            own = applied if moment is not None else _heading_moment(columns[index]) or 0.0
            if np.isnan(own) or not name:
                raise InputError(
                    file, msg("line {}", line), msg("a width needs its moment and crack")
                )
            if widths[index][row] < 0:
                raise InputError(
                    file, msg("line {}", line), msg("a crack's width cannot be negative")
                )
            yield _Reading(abs(float(own)), name, float(widths[index][row]), line)


def _first_loading(readings: Iterable[_Reading], long_term: bool) -> tuple[Widths, list[str]]:
    """Each crack's widths while its moment grows. A crack stays wider once it has been opened."""
    kept: dict[tuple[float, str], _Reading] = {}
    highest: dict[str, float] = {}
    left_out = []
    for reading in readings:
        key, before = (reading.moment, reading.crack), highest.get(reading.crack, -1.0)
        if reading.moment > before:
            kept[key], highest[reading.crack] = reading, reading.moment
        elif reading.moment == before and long_term:
            left_out.append(kept[key].line)
            kept[key] = reading
        else:
            left_out.append(reading.line)
    moments, cracks, widths, _ = zip(*kept.values(), strict=True)
    lines = list(dict.fromkeys(left_out))
    listed = first_ten(lines)
    warning = msg(
        "{} widths are left out (line {}), since their cracks were read at that moment too, "
        "or before at a higher one. Only the first loading is used.",
        len(left_out),
        listed,
    )
    return Widths(np.array(moments), list(cracks), np.array(widths)), [warning] * bool(lines)


def load_widths(
    tables: list[Table], raw: Path, file: str, sheet: Sheet
) -> tuple[Widths, list[str]]:
    """Store the table of widths, and return it in N·mm and mm with any warnings."""
    keys = sheet.bending or BendingKeys()
    found = [(table, layout) for table in tables if (layout := _layout(table))]
    if len(found) > 1:
        raise InputError(
            file, "", msg("holds several tables of widths; choose one with sheet or range")
        )
    if not found:
        names = ", ".join(column.label for table in tables[:1] for column in table.columns)
        cause = msg("needs the columns moment, crack and width, or moment and w1, w2 and so on")
        raise InputError(file, "header", msg("{}, but has: {}", cause, names or "none"))
    table, layout = found[0]
    numbers = [index for index in (layout.moment, *layout.widths) if index is not None]
    labels = [index for index in (layout.crack, len(table.columns)) if index is not None]
    points = write_raw(table, raw, file, numbers, labels)
    if points.rows > LONGEST:
        raise InputError(
            file, "", msg("has {} rows of widths; the limit is {}", points.rows, LONGEST)
        )
    for fault in (fault for fault in table.faults if fault.column == layout.crack):
        raise InputError(
            file, fault.place, msg('"{}" is text among crack numbers; give it a number', fault.text)
        )
    if not (readings := list(_readings(table, layout, points, keys, file))):
        raise InputError(file, "", msg("holds no width yet"))
    widths, warnings = _first_loading(readings, keys.long_term)
    return corrected_widths(sheet, widths), [*table.warnings, *warnings]
