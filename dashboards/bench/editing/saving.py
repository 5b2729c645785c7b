"""Writing a test's sheet, whether it is a file or a table's row."""

from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from dashboards.bench.editing.boxes import worth_kind
from dashboards.bench.folder import Folder, file_name
from dashboards.bench.sheet_edits import get, put, rewritten, rows_at
from ingest.campaign import Entry, read_test
from ingest.campaign.file_channels import file_channels
from ingest.journal import Journal, history_of
from labdata.errors import InputError
from labdata.files import disk
from labdata.records import Record
from labdata.sheet import Sheet, read_toml
from labdata.units import UnitError, named
from model.messages import joined, msg

#: What belongs to one test alone, and is left out of its copy.
_OWN = "date notes simulated exclude attachments correction readings results concrete.prism_moduli"
_OWN_BENDING = "correction sheet range cracking_moment ultimate_moment"
_OWN_OF_GAUGE = "exclude crack_heights crack_widths"


class UnreadableError(InputError):
    """A sheet that is good in itself, but with which the test's files could no longer be read."""


def journal_of(folder: Folder, sheet: Sheet, widths: bool) -> Journal:
    """A test's journal. InputError says why its readings cannot be typed."""
    journal = Journal(sheet, widths)
    folder.inside(journal.history_path)
    folder.inside(journal.lock_path)
    return journal


def journals(folder: Folder, sheet: Sheet) -> list[Journal]:
    """Those of a test's files that are typed."""
    found = []
    for widths in (False, True):
        with suppress(InputError):
            found.append(journal_of(folder, sheet, widths))
    return found


def checked(folder: Folder, text: str, name: str) -> Sheet:
    """The sheet in a text, if it is fit to be saved."""
    sheet = folder.parsed(text, name)
    sheet.beam()
    if sheet.readings:
        sheet.require_rig()
    return sheet


def wanted_kinds(sheet: Sheet) -> dict[str, tuple[str, ...]]:
    """What each channel of the rig may measure."""
    kinds: dict[str, tuple[str, ...]] = {n: (kind,) for n, kind in sheet.channel_kinds().items()}
    kinds |= {base.strain.channel: ("strain", "angle") for base in sheet.twist if base.strain}
    return kinds | dict.fromkeys(sheet.torque.channels if sheet.torque else (), ("force", "torque"))


def kind_of(worth: str | None) -> str | None:
    """What a unit measures, if it is one."""
    with suppress(UnitError):
        return worth_kind(worth or "")
    return None


def check_units(sheet: Sheet) -> None:
    """Refuse a channel's unit that does not fit its place in the rig."""
    stated = read_toml(sheet.text, sheet.file).get("channels", {})
    for name, kinds in wanted_kinds(sheet).items():
        worth = get(stated, (name, "unit")) or get(stated, (name, "scale"))
        if worth and (kind := kind_of(worth)) not in kinds:
            needed = joined(" / ", map(named, kinds))
            cause = msg('"{}" does not fit here: {} is needed', worth, needed)
            raise InputError(sheet.file, f"channels.{name}.unit", cause)
        if worth and "force" in kinds and kind != sheet.channel_kinds()[name]:
            cause = msg("A load in {} needs its lever arm.", worth)
            if kind == "torque":
                cause = msg("A load in {} is a torque already. Leave the lever arm empty.", worth)
            raise InputError(sheet.file, "torque.arm", cause)


def read_now(sheet: Sheet) -> Record:
    """A test from its files as they are, without storing it."""
    with TemporaryDirectory() as scratch:
        return read_test(sheet, Path(scratch))


def copied(folder: Folder, entry: Entry) -> str:
    """A sheet as the start of another test's. Units that only its files gave are written out."""
    tables = read_toml(entry.text, entry.file)
    tables["id"] = ""
    with suppress(InputError):
        sheet = folder.confined(entry.require())
        units, wanted = file_channels(sheet), wanted_kinds(sheet)
        for name in (name for name in wanted if kind_of(units.get(name)) in wanted[name]):
            keys = sheet.channels.get(name)
            if not (keys and (keys.unit or keys.scale or keys.calibration or keys.polynomial)):
                put(tables, ("channels", name, "unit"), units[name])
    for path in [*_OWN.split(), *(f"bending.{key}" for key in _OWN_BENDING.split())]:
        put(tables, path, None)
    for row in [*rows_at(tables, "twist"), *rows_at(tables, "slip")]:
        for key in _OWN_OF_GAUGE.split():
            put(row, key, None)
    if "bending" in read_toml(entry.text, entry.file):
        tables["bending"] = {k: v for k, v in tables.get("bending", {}).items() if k != "widths"}
    return rewritten(entry.text, tables)


def _free_name(folder: Folder, stem: str) -> str:
    """The name of a new journal. A file that a lab has put there for this test is used."""
    name, number = f"{stem}.csv", 1
    taken = {
        file.casefold()
        for entry in folder.entries(removed=True)
        for file in (entry.sheet.files() if entry.sheet else ())
    }
    while name.casefold() in taken:
        name, number = f"{stem}-{number + 1}.csv", number + 1
    return name


def with_journals(folder: Folder, text: str, before: str = "") -> str:
    """The sheet with a journal for the readings and the widths that it has newly been given."""
    tables, old = read_toml(text, ""), read_toml(before, "")
    stem = file_name(str(tables.get("id", "")))
    if "torque" in tables and "readings" not in tables:
        tables["readings"] = {"files": [_free_name(folder, stem)]}
    if "bending" in tables and "bending" not in old and "widths" not in tables["bending"]:
        tables["bending"]["widths"] = _free_name(folder, f"{stem}-widths")
    return rewritten(text, tables)


def _refuse_taken(folder: Folder, sheet: Sheet, path: Path, own: Entry | None) -> None:
    for other in folder.entries(removed=True):
        alike = other.id == sheet.id or other.name.casefold() == path.name.casefold()
        if alike and not (own and other.name == own.name):
            cause = msg('is already "{}", or too like it; choose another id', other.id)
            raise InputError(other.name, "id", cause)


def _is_readable(folder: Folder, entry: Entry) -> bool:
    with suppress(InputError):
        return bool(folder.record(entry))
    return False


def _refuse_unreadable(folder: Folder, before: Entry, sheet: Sheet) -> None:
    """A test that can be read must not become an error. A journal follows its sheet."""
    own = journals(folder, sheet)
    typed = ["bending" if journal.widths else "readings" for journal in own]
    try:
        read_now(sheet.model_copy(update=dict.fromkeys(typed)))
        for journal in own:
            journal.record(journal.rows())
    except InputError as error:
        if _is_readable(folder, before):
            raise UnreadableError(error.file, error.place, error.cause) from None


def _renamed(before: Sheet, sheet: Sheet) -> dict[str, str]:
    """The channels that have another name now, at the same place in the rig."""
    old, new = before.used_channels(), sheet.used_channels()
    names: dict[str, str] = {}
    for place in dict.fromkeys(old.values()):
        gone = [name for name in old if old[name] == place and name not in new]
        come = [name for name in new if new[name] == place and name not in old]
        names.update(zip(gone, come, strict=True) if len(gone) == len(come) else ())
    return names


def follow(folder: Folder, sheet: Sheet, before: Sheet | None) -> None:
    """Give a test's journals the columns and units of its sheet; await those not yet begun."""
    earlier = {j.path: j for j in journals(folder, before) if not j.widths} if before else {}
    for journal in (j for j in journals(folder, sheet) if j.path in earlier):
        old = earlier[journal.path]
        names = _renamed(old.sheet, sheet)
        bare = [names.get(name, name) for name in old.bare_columns()]
        for field in (field for field in journal.fields if field.assumed and field.name in bare):
            cause = msg("Typed readings need their unit. Give another one, but do not remove it.")
            raise InputError("", f"channels.{field.name}.unit", cause)
        if names:
            old.rename(names)
    for journal in journals(folder, sheet):
        if not journal.path.exists() and journal.path.name.startswith(file_name(sheet.id)):
            history_of(journal.path).touch()
        with suppress(InputError):  # the test's page shows what is wrong with it
            journal.refresh()


def save_sheet(
    folder: Folder, name: str | None, before: str, text: str, anyway: bool = False
) -> Sheet:
    """Write a new test, or replace the sheet of one that still reads as `before`."""
    with folder.lock:
        own = folder.entry(name) if name else None
        if own and own.text != before:
            cause = msg("was changed elsewhere since this page opened it; load the page again")
            raise InputError(own.name, "", cause)
        sheet = checked(folder, text, own.name if own else "sheet")
        path = own.path if own else folder.inside(f"{file_name(sheet.id)}.toml")
        _refuse_taken(folder, sheet, path, own)
        if own and not anyway:
            _refuse_unreadable(folder, own, sheet)
        written = own.own_text_for(text) if own else text
        follow(folder, sheet, own.sheet if own else None)  # first, since Excel may hold the journal
        if text != before or not own:
            disk.write_atomically(path, written)
    return sheet


def locked(error: OSError) -> str:
    """What to do about a journal or a sheet that cannot be written."""
    return msg("{}. Close the journal in Excel, or free some disk space.", error.strerror or error)
