"""One test of a folder: a sheet file, a row of the table, or a sheet file over a row."""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

import tomli_w

from ingest.campaign.files import SETTINGS_FILE
from ingest.campaign.specimens import Specimen
from ingest.campaign.specimens.template import EMPTY_CELL, Tables, difference, overlaid, settle
from labdata.errors import InputError
from labdata.files import disk
from labdata.sheet import Sheet, parse_sheet, read_toml
from labdata.sheet.toml_text import Written
from model.lazy import LazyModule
from model.messages import at, joined, msg

tomlkit = LazyModule("tomlkit")
_parsed = lru_cache(maxsize=4096)(parse_sheet)


def _as_written(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _as_written(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_as_written(item) for item in value]
    return Decimal(value.text) if isinstance(value, Written) else value


def _sets(tables: Any, key: str) -> bool:
    """Whether tables give the value of a key such as section.bars[2].x."""
    for part in re.split(r"[.\[]", key):
        if not isinstance(tables, dict):
            return True
        if part not in tables:
            return False
        tables = tables[part]
    return True


@dataclass(frozen=True)
class Entry:
    """A test as the folder lists it. It has a sheet, or else an error that says why not."""

    id: str
    #: Its sheet file. A row has one too, which need not exist until a key of its own is saved.
    path: Path
    #: The text of that file, if it exists.
    own_text: str | None = None
    row: Specimen | None = None
    removed: bool = False
    #: What is wrong with its place among the others, or with reading it at all.
    fault: InputError | None = None

    @property
    def name(self) -> str:
        """Its sheet file's name, which no other test of the folder has."""
        return self.path.name

    @property
    def file(self) -> str:
        """The file that its sheet's messages name."""
        return str(self.path if self.own_text is not None else self.path.parent / SETTINGS_FILE)

    @cached_property
    def _own(self) -> Tables:
        return read_toml(self.own_text or "", self.file)

    def _tables(self, own: Tables) -> Tables:
        assert self.row is not None
        return settle(overlaid(self.row.tables, own), self.file)[0]

    @cached_property
    def text(self) -> str:
        """Its whole sheet. For a row that is `[specimens.each]`, filled in and overlaid."""
        if self.row is None:
            return self.own_text or ""
        try:
            return tomli_w.dumps(_as_written(self._tables(self._own)), indent=2)
        except InputError:
            return self.own_text or ""

    @cached_property
    def checked(self) -> Sheet | InputError:
        """Its sheet, or the error before `explain` has placed it."""
        try:
            if self.fault:
                return self.fault
            if self.row and self.text == (self.own_text or ""):
                self._tables(self._own)
            return _parsed(self.text, self.file)
        except InputError as error:
            return error

    @property
    def sheet(self) -> Sheet | None:
        return self.checked if isinstance(self.checked, Sheet) else None

    @property
    def error(self) -> InputError | None:
        found = self.checked
        return None if isinstance(found, Sheet) else self.fault or self.explain(found)

    def require(self) -> Sheet:
        """Its sheet; or its error, raised."""
        if self.sheet is None:
            raise self.error or AssertionError
        return self.sheet

    def explain(self, error: InputError) -> InputError:
        """An error about this test, placed at the cells of the table that it comes from."""
        if self.row is None:
            return error
        try:
            own = self._own
            cells = settle(overlaid(self.row.tables, own), self.file)[1]
        except InputError as earlier:
            return earlier
        test, key = msg('test "{}"', self.id), error.place
        if error.file != self.file:
            tabs = [cell for name in cells if name.endswith(".sheet") for cell in cells[name]]
            where = tabs[0].place if tabs and key == "sheet" else self.row.place
            return InputError(self.row.file, where, at(test, str(error)))
        if _sets(own, key) and key not in cells:
            return error
        within = [name for name in cells if name.startswith((f"{key}.", f"{key}["))]
        found = cells.get(key) or [cell for name in within for cell in cells[name]]
        if not found:
            in_template = f"specimens.each.{key}".rstrip(".")
            key = msg("{} in {}", in_template, SETTINGS_FILE)
        places = list(dict.fromkeys(cell.place for cell in found))[:4] or [self.row.place]
        cause = error.cause
        if key in cells and key not in ("", *within) and not _sets(self._tables(own), key):
            cause = EMPTY_CELL
        return InputError(self.row.file, joined("; ", places), at(test, key, cause))

    def own_text_for(self, text: str) -> str:
        """What its sheet file must hold for this to be its whole sheet."""
        if self.row is None:
            return text
        whole = read_toml(text, self.file)
        if str(whole.get("id")) != self.id:
            cause = msg("comes from the table of specimens; change it there")
            raise InputError(self.path, "id", cause)
        own = {"id": self.id} | self._changes(whole)
        document = tomlkit.parse(self.own_text or "")  # which keeps the user's comments
        for key in difference(self._own, own):
            document.pop(key, None)
            if key in own:
                document[key] = own[key]
        return str(tomlkit.dumps(document))

    def _changes(self, whole: Tables) -> Tables:
        assert self.row is not None
        try:
            own = difference(self._tables({}), whole)
        except InputError:  # a bad cell, which the new keys may replace
            return difference(self.row.tables, whole)
        # A key may bring others with it: a crack's height gives a control's bases their cracks.
        for key in difference(self._tables(own), whole):
            own[key] = difference(self.row.tables, whole).get(key, "-")
        return own

    def save(self, text: str) -> None:
        """Make this text its whole sheet. A row's file gets only what differs from the row."""
        disk.write_atomically(self.path, self.own_text_for(text))
