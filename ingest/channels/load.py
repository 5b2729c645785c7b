"""A file's table into the store as raw channels, and from there into a test's readings."""

import re
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from ingest.channels.rates import aligned, find_clocks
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
    table: Table,
    raw: Path,
    file: str,
    keys: FileKeys,
    names: Collection[str],
    timed: bool,
    by_row: bool = False,
) -> tuple[Readings, list[str]]:
    """Store a table and return those of the named channels that it has, with any warnings."""
    index = {name: find(table, name, file) for name in names if matches(table.columns, name)}
    for column in (table.columns[at] for at in index.values()):
        if column.kind == "time":
            cause = msg(
                "holds dates or times, not readings. If Excel has turned decimals into dates, as "
                "it turns 1.2 into 1 February, type them again"
            )
            raise InputError(file, msg('column "{}"', column.name), cause)
    stage = find(table, keys.stage, file) if keys.stage else by_role(table, "stage", index.values())
    time = None
    if timed:
        time = find(table, keys.time, file) if keys.time else by_role(table, "time", index.values())
    numbers = {*index.values(), *([] if time is None else [time])}
    note = by_role(table, "note", numbers)
    line = None if stage is None else len(table.columns)
    labels = {i for i in (stage, note, line) if i is not None}
    clocks = {} if by_row else find_clocks(table.columns, index.values())
    points = write_raw(table, raw, file, numbers, labels, clocks)
    values, texts = {i: points.values(i) for i in {*numbers, *clocks}}, points.labels
    counted = [str(row + 1) for row in range(0, points.rows, points.size)]
    stages = counted if stage is None else texts[stage]
    if line is not None:  # a stage such as 5a among numbered ones
        named = {re.split(r"\D", f.place)[-1]: f.text for f in table.faults if f.column == stage}
        stages = [label or named.get(at, "") for label, at in zip(stages, texts[line], strict=True)]
    stages = [label or msg("row {}", row) for label, row in zip(stages, counted, strict=True)]
    seconds, utc = None, False
    if time is not None:
        clock = table.columns[time]
        unit = 1.0 if clock.kind == "time" else unit_size(clock, "time", file)
        seconds = values[time] * unit
        # A count of seconds as large as this began in 1970, at Greenwich.
        utc = clock.utc or (clock.kind == "number" and bool((seconds > 1e9).any()))
    channels = {name: Channel(values[i], table.columns[i].unit) for name, i in index.items()}
    notes = None if note is None else [unguarded(text) for text in texts[note]]
    readings = Readings(file, stages, channels, notes, seconds, stage is not None, utc)
    if not by_row:
        times = {i: values[i] * size for i, size in clocks.items()}
        readings = aligned(readings, table.columns, index, times, time)
    if readings.time is not None and "time_offset" in keys.model_fields_set:
        readings = replace(readings, time=readings.time + keys.time_offset, utc=None)
    return readings, table.warnings + _odd_cells(table, stage)
