"""A campaign's tests, with their files, into the store."""

import hashlib
import json
import os
from concurrent.futures import Future
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Literal

from ingest.campaign.entries import Entry
from ingest.campaign.files import hints_of, named_files
from ingest.campaign.listing import list_tests
from ingest.channels import choose, load_readings, load_widths, offer
from ingest.journal import retyped
from ingest.reading import read_file
from labdata.errors import InputError, suggest
from labdata.files import disk
from labdata.progress import Progress, silent
from labdata.records import Readings, Record
from labdata.reduction import MOST_STAGES, join, reduce_readings
from labdata.sheet import Sheet, parse_sheet
from labdata.store import Store, Writer, read_warnings
from model.messages import at, msg, sentences

#: Raised whenever reading or reduction would give other numbers, so that tests are read again.
REDUCTION = 2


@dataclass(frozen=True)
class Outcome:
    """What became of one sheet. A planned test has no readings or results yet."""

    file: Path
    id: str
    status: Literal["new", "revised", "unchanged", "planned", "failed"]
    revision: int | None = None
    error: str | None = None
    warnings: tuple[str, ...] = ()
    sheet: Sheet | None = field(default=None, compare=False, repr=False)


def _readings(sheet: Sheet, paths: dict[str, Path], draft: Path) -> tuple[Readings, list[str]]:
    assert sheet.readings is not None
    sheet.require_rig()
    used = sheet.used_channels()
    parts: list[Readings] = []
    warnings, offered = [], []
    for keys in sheet.readings.sources():
        file = str(paths[keys.path])
        contents = read_file(file, hints_of(keys))
        offered += [column.name for table in contents.tables for column in table.columns]
        tables = choose(contents.tables, used, file, keys.table)
        notes = list(contents.warnings)
        if not tables and len(sheet.readings.files) > 1:
            notes.append(msg("holds none of the sheet's channels, so nothing was read from it"))
        for table in tables:
            raw = draft / f"raw-{len(parts) + 1}.parquet"
            how = sheet.readings.join
            part, more = load_readings(table, raw, file, keys, used, how == "time", how == "row")
            parts.append(part)
            notes += more
        warnings += [at(keys.path, note) for note in notes]
    files = ", ".join(keys.path for keys in sheet.readings.files)
    for name, key in used.items():
        if not any(name in part.channels for part in parts):
            cause = msg('{} has no channel "{}". {}', files, name, offer(name, offered, used))
            raise InputError(sheet.file, key, sentences(cause, *warnings[:3]))
    for name in sheet.channels:
        if name not in used and name not in offered:
            cause = msg('{} has no channel "{}". {}', files, name, suggest(name, offered))
            raise InputError(sheet.file, f"channels.{name}", cause)
    readings = join(sheet, parts)
    warnings += readings.warnings
    spare = offered[0] not in used and len(readings.stages) <= MOST_STAGES
    if spare and not readings.staged and any(fix.stage for fix in sheet.correction):
        warnings.append(
            msg(
                "{} has no column that is known as the stage, so corrections count its rows from "
                '1. If "{}" numbers the stages, put stage = "{}" under [readings].',
                files,
                offered[0],
                offered[0],
            )
        )
    return readings, warnings


def read_test(sheet: Sheet, draft: Path) -> Record:
    """A test from its files, with its raw channels written into the draft folder."""
    paths, curves, widths = named_files(sheet), None, None
    warnings: list[str] = []
    if sheet.readings and all(file.path in paths for file in sheet.readings.files):
        readings, warnings = _readings(sheet, paths, draft)
        curves = reduce_readings(sheet, readings)
    if sheet.bending and (name := sheet.bending.widths) and name in paths:
        contents, raw = (
            read_file(paths[name], hints_of(sheet.bending)),
            draft / "raw-widths.parquet",
        )
        widths, more = load_widths(contents.tables, raw, str(paths[name]), sheet)
        warnings += [at(name, note) for note in [*contents.warnings, *more]]
    return Record(sheet, curves, widths, tuple(warnings), retyped=retyped(sheet))


def _fingerprint(sheet: Sheet, checksums: dict[str, str]) -> str:
    return hashlib.sha256(json.dumps([REDUCTION, sheet.text, checksums]).encode()).hexdigest()


Stamp = tuple[Path, int, int]
#: The checksums found so far in one pass over a campaign, whose tests may share a workbook.
Checksums = dict[Stamp, str]


def _stamp(path: Path) -> Stamp:
    try:
        with path.open("rb") as file:
            found = os.fstat(file.fileno())
    except OSError as error:
        cause = msg(
            "cannot be opened: {}. Close it if another program has it open", disk.why(error)
        )
        raise InputError(path, "", cause) from None
    return path, found.st_size, found.st_mtime_ns


def is_planned(sheet: Sheet) -> bool:
    """Whether a test has neither readings nor results yet."""
    return not (sheet.results and sheet.results.model_fields_set) and not named_files(sheet)


def is_stored(sheet: Sheet, store: Store, known: Checksums | None = None) -> bool:
    """Whether the test's newest revision is sound, and was made from this sheet and these files."""
    paths, earlier = named_files(sheet), store.revisions(sheet.id)
    if not earlier or not store.intact(earlier[-1]):
        return False
    known, checksums = {} if known is None else known, {}
    for name, path in paths.items():
        stamp = _stamp(path)
        checksums[name] = known[stamp] = known.get(stamp) or disk.checksum(path)
    kept = all(store.original(checksum).is_file() for checksum in checksums.values())
    return kept and store.about(earlier[-1])["fingerprint"] == _fingerprint(sheet, checksums)


class _Ingest:
    """Stores tests under one hold of the lock. A file that several share is copied once."""

    def __init__(self, store: Store, writer: Writer) -> None:
        self._store, self._writer = store, writer
        self._known: Checksums = {}
        self._copies: dict[Stamp, Future[str]] = {}

    def __call__(self, sheet: Sheet) -> Outcome:
        store, file = self._store, Path(sheet.file)
        sheet.beam()
        earlier = store.revisions(sheet.id)
        if earlier and is_stored(sheet, store, self._known):
            about = store.about(earlier[-1])
            said = read_warnings(earlier[-1], about["warnings_json"])
            return Outcome(file, sheet.id, "unchanged", about["revision"], None, said, sheet)
        number = int(earlier[-1].name[1:]) + 1 if earlier else 1
        warnings = self._add(sheet, number)
        return Outcome(
            file, sheet.id, "revised" if earlier else "new", number, None, warnings, sheet
        )

    def _add(self, sheet: Sheet, revision: int) -> tuple[str, ...]:
        stamps = {name: _stamp(path) for name, path in named_files(sheet).items()}
        for stamp in {*stamps.values()} - self._copies.keys():
            self._copies[stamp] = self._writer.copy_in(stamp[0])
        draft = self._writer.draft(self._store.revision_folder(sheet.id, revision))
        record = read_test(sheet, draft)
        checksums = {name: self._copies[stamp].result() for name, stamp in stamps.items()}
        for stamp in stamps.values():
            if stamp != _stamp(stamp[0]):
                raise InputError(stamp[0], "", msg("changed while it was being read; try again"))
        record = replace(record, revision=revision, files=checksums)
        self._writer.add(draft, record, _fingerprint(sheet, checksums))
        return record.warnings


def ingest_sheet(sheet: Sheet, store: Store) -> Outcome:
    """Store a test as a new revision, unless its sheet and files are those of the last one."""
    if is_planned(sheet):
        return Outcome(Path(sheet.file), sheet.id, "planned")
    with store.writing() as writer:
        return _Ingest(store, writer)(sheet)


def _failed(entry: Entry, error: InputError | None) -> Outcome:
    return Outcome(entry.path, entry.id, "failed", error=str(error))


def _was_accepted(entry: Entry, store: Store) -> bool:
    """Whether this very sheet is in the store, so that no limit on new sheets applies to it."""
    earlier = [] if entry.fault else store.revisions(entry.id)
    if not (earlier and store.intact(earlier[-1])):
        return False
    return bool(store.about(earlier[-1])["sheet"] == entry.text)


def read_sheets(folder: Path) -> tuple[list[Sheet], list[Outcome]]:
    """The sheets of a campaign's good tests, and a failed outcome for each of the others."""
    entries = list_tests(folder)
    failed = [_failed(entry, entry.error) for entry in entries if entry.error]
    return [entry.sheet for entry in entries if entry.sheet], failed


def ingest_campaign(folder: Path, store: Store, progress: Progress = silent) -> list[Outcome]:
    """Store every test of a campaign. One that fails is reported and does not stop the rest."""
    entries, outcomes = list_tests(folder), []
    if not entries:
        raise InputError(
            folder, "", msg("holds no test sheet (*.toml); `torsionlab new` writes one")
        )
    with ExitStack() as held:
        ingest = cache(lambda: _Ingest(store, held.enter_context(store.writing())))
        for done, entry in enumerate(entries):
            progress(msg("Reading"), done, len(entries))
            if entry.sheet is None and not _was_accepted(entry, store):
                outcomes.append(_failed(entry, entry.error))
                continue
            try:
                sheet = entry.sheet or parse_sheet(entry.text, entry.file, stored=True)
                if is_planned(sheet):
                    outcomes.append(Outcome(entry.path, entry.id, "planned"))
                else:
                    outcomes.append(replace(ingest()(sheet), file=entry.path))
            except InputError as error:
                if error.file == str(store.root):
                    raise
                outcomes.append(_failed(entry, entry.explain(error)))
    return outcomes
