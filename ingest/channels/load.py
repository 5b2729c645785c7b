"""A file's table into the store as raw channels, and from there into a test's readings."""

import re
from collections.abc import Collection
from pathlib import Path

from ingest.channels.raw import write_raw
from ingest.channels.selection import by_role, find, matches
from ingest.tables import Column, Table
from labdata.errors import InputError
from labdata.files.spreadsheet import unguarded
from labdata.records import Channel, Readings
from labdata.sheet import FileKeys
from labdata.units import KINDS, UnitError, named, read_unit
from model.messages import msg

_STAGE = re.compile(r"\d+\W?\w?\W?")


def _odd_cells(table: Table, stage: int | None) -> list[str]:
    """Text among the numbers of a column that is not used: the row may be no reading at all."""
    return [
        msg(
            '{}: "{}" stands among the numbers of "{}"; the row was read all the same',
            fault.place,
            fault.text,
            table.columns[fault.column].name,
        )
        for fault in table.faults
        if fault.column != stage or not _STAGE.fullmatch(fault.text)
    ][:5]


def unit_size(column: Column, kind: str, file: str) -> float:
    """What a unit of a column is worth, which must be of the given kind."""
    example = KINDS[kind][1].split()[1]
    try:
        size, found = read_unit(column.unit) if column.unit else (1.0, None)
    except UnitError as error:
        raise InputError(file, msg('column "{}"', column.name), str(error)) from None
    if found != kind:
        has = msg('"{}" is {}', column.unit, named(found)) if found else msg("it has no unit")
        cause = msg(
            '{}; {} is needed, headed like "{} ({})"', has, named(kind), column.name, example
        )
        raise InputError(file, msg('column "{}"', column.name), cause)
    return size


def load_readings(
    table: Table, raw: Path, file: str, keys: FileKeys, names: Collection[str], timed: bool
) -> tuple[Readings, list[str]]:
    """Store a table and return those of the named channels that it has, with any warnings."""
    index = {name: find(table, name, file) for name in names if matches(table.columns, name)}
    stage = find(table, keys.stage, file) if keys.stage else by_role(table, "stage", index.values())
    time = None
    if timed:
        time = find(table, keys.time, file) if keys.time else by_role(table, "time", index.values())
    numbers = {*index.values(), *([] if time is None else [time])}
    note = by_role(table, "note", numbers)
    line = None if stage is None else len(table.columns)
    points = write_raw(table, raw, file, numbers, {i for i in (stage, note, line) if i is not None})
    values, texts = {i: points.values(i) for i in numbers}, points.labels
    counted = [str(row + 1) for row in range(0, points.rows, points.size)]
    stages = counted if stage is None else texts[stage]
    if line is not None:  # a stage such as 5a among numbered ones
        named = {re.split(r"\D", f.place)[-1]: f.text for f in table.faults if f.column == stage}
        stages = [label or named.get(at, "") for label, at in zip(stages, texts[line], strict=True)]
    stages = [label or msg("row {}", row) for label, row in zip(stages, counted, strict=True)]
    seconds = None
    if time is not None:
        clock = table.columns[time]
        unit = 1.0 if clock.kind == "time" else unit_size(clock, "time", file)
        seconds = values[time] * unit + keys.time_offset
    channels = {name: Channel(values[i], table.columns[i].unit) for name, i in index.items()}
    notes = None if note is None else [unguarded(text) for text in texts[note]]
    return Readings(
        file, stages, channels, notes, seconds, stage is not None
    ), table.warnings + _odd_cells(table, stage)
