"""What a test's files hold besides its readings: other channels, and cells that are no numbers."""

import re
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from ingest.campaign.files import hints_of, named_files
from ingest.campaign.storing import read_test
from ingest.channels import load_readings
from ingest.channels.raw import LONGEST
from ingest.channels.selection import by_role, choose, matches
from ingest.reading import read_file
from labdata.records import Record, distinct
from labdata.sheet import ChannelKeys, Sheet, SlipKeys
from model.types import Floats

_ORIGIN = {"x": "0 mm", "z": "0 mm"}


def file_channels(sheet: Sheet) -> dict[str, str | None]:
    """Each column of numbers in a test's tables, with the file's unit.

    One that the rig reads stands under the sheet's name for it.
    """
    paths, used, found = named_files(sheet), sheet.used_channels(), {}
    for keys in sheet.readings.sources() if sheet.readings else ():
        if keys.path not in paths:
            continue
        file = str(paths[keys.path])
        for table in choose(read_file(file, hints_of(keys)).tables, used, file, keys.table):
            names = {at: name for name in used for at in matches(table.columns, name)}
            stages = matches(table.columns, keys.stage) if keys.stage else []
            stages = stages or [by_role(table, "stage", names)]  # type: ignore[list-item]
            for at, column in enumerate(table.columns):
                if column.kind == "number" and at not in stages:
                    found[names.get(at, column.name)] = column.unit
    return found


def with_channel(sheet: Sheet, name: str) -> tuple[Record, Floats]:
    """A test, and one more channel's own numbers at each of its points.

    The channel is read as if it were a gauge, so it is joined and averaged as the others are.
    """
    if name not in sheet.used_channels():
        gauge = SlipKeys.model_validate({"channel": name, "direction": "x", "at": _ORIGIN})
        channels = sheet.channels | {name: ChannelKeys(unit="mm")}
        sheet = sheet.model_copy(update={"slip": (*sheet.slip, gauge), "channels": channels})
    with TemporaryDirectory() as scratch:
        record = read_test(sheet.model_copy(update={"bending": None}), Path(scratch))
    assert record.curves is not None
    return record, record.curves.gauges[name].reading


@dataclass(frozen=True)
class BadCell:
    """Text that stands where a reading should. `stage` is None in a record too long to correct."""

    channel: str
    place: str
    text: str
    stage: str | None


def bad_cells(sheet: Sheet) -> list[BadCell]:
    """The cells of the rig's channels that are neither a number nor empty."""
    paths, used, found = named_files(sheet), sheet.used_channels(), []
    for keys in sheet.readings.sources() if sheet.readings else ():
        file = str(paths[keys.path])
        for table in choose(read_file(file, hints_of(keys)).tables, used, file, keys.table):
            names = {at: name for name in used for at in matches(table.columns, name)}
            lines = [line for batch in table.batches() for line in batch.columns[-1].to_pylist()]
            faults = [fault for fault in table.faults if fault.column in names]
            stages: dict[str, str] = {}
            if faults and len(lines) <= LONGEST:
                with TemporaryDirectory() as scratch:  # with no channel asked for, none is refused
                    staged = load_readings(table, Path(scratch, "raw"), file, keys, (), False)[0]
                stages = dict(zip(map(str, lines), distinct(staged.stages), strict=True))
            found += [
                BadCell(names[f.column], f.place, f.text, stages.get(re.split(r"\D", f.place)[-1]))
                for f in faults
            ]
    return list(dict.fromkeys(found))
