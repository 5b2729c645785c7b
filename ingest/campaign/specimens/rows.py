"""The rows of the table that `[specimens]` names, each as the keys of a sheet."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from pydantic import Field

from ingest.campaign.files import find_file, hints_of, path_in
from ingest.campaign.specimens.table import Header, Value, View, named, views
from ingest.campaign.specimens.template import Filled, Key, Tables, columns_of, fill, overlaid
from ingest.reading import read_grids
from labdata.errors import InputError, first_ten, suggest
from labdata.sheet import Keys, place, validate
from labdata.sheet.rig import Labels
from labdata.sheet.schema import Label
from model.messages import msg

MOST_ROWS = 20_000
#: Stands in a drafted campaign file for an answer that is still to be given.
OPEN = "?"


class SpecimensKeys(Keys):
    """The [specimens] table of campaign.toml."""

    table: str
    sheet: Label | None = None
    range: str | None = None
    encoding: str | None = None
    decimal: Literal[".", ","] | None = None
    separator: str | None = None
    transpose: bool | None = None
    missing: Labels = ()
    each: dict[str, Any]
    #: By a row's id, the keys in which it differs from `each`.
    only: dict[str, dict[str, Any]] = Field(default_factory=dict)


class _Settings(Keys):
    specimens: SpecimensKeys


@dataclass(frozen=True)
class Specimen:
    """A row of the table. Its id is empty where its cell is."""

    id: str
    tables: Tables
    #: The cell of its id.
    cell: Value

    @property
    def file(self) -> Path:
        """The file that holds the table."""
        return self.cell.view.grid.source.path

    @property
    def place(self) -> str:
        """Where its id stands in that file."""
        return self.cell.view.grid.source.place(self.cell.line, self.cell.heading.index)


def _best_header(path: Path, keys: SpecimensKeys, used: Sequence[str]) -> tuple[View, Header, int]:
    """The first header that has the most of the columns in use."""
    best, most = None, (-1, 0)
    for grid in read_grids(path, hints_of(keys)):
        for view in views(grid):
            for header, start in view.headers():
                count = sum(bool(named(header, name)) for name in used)
                if count == len(used):
                    return view, header, start
                if (score := (count, 0 if count else len(header) > 1)) > most:
                    best, most = (view, header, start), score
    if best is None:
        raise InputError(path, keys.sheet or "", msg("holds no table with a row of column names"))
    return best


def _check_columns(view: View, header: Header, used: Sequence[str]) -> None:
    source = view.grid.source
    for name in used:
        found = named(header, name)
        where = source.place((found or header)[0].line, (found or header)[0].index)
        if not found:
            choices = suggest(name, (heading.name for heading in header))
            cause = msg('there is no column "{}", which [specimens.each] names. {}', name, choices)
            raise InputError(source.path, where, cause)
        if len(found) > 1:
            names = dict.fromkeys(h.full_name if len(h.levels) > 1 else h.label for h in found)
            advice = msg("rename one")
            if len(names) > 1:
                advice = msg("write one of {}", ", ".join(f"{{{each}}}" for each in names))
            cause = msg('{} columns are named "{}"; {}', len(found), name, advice)
            raise InputError(source.path, where, cause)


def _open_keys(value: Any, key: Key) -> Iterator[str]:
    if isinstance(value, dict | list):
        for name, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _open_keys(item, (*key, name))
    elif isinstance(value, str) and (value == OPEN or value.endswith(f"}} {OPEN}")):
        yield place(key)


def read_specimens(table: Any, settings: Path, guard: Callable[[Path], object]) -> list[Specimen]:
    """The rows that the [specimens] table of a campaign file stands for."""
    keys = validate(_Settings, {"specimens": table}, str(settings)).specimens
    if waiting := [*_open_keys(keys.each, ()), *_open_keys(keys.only, ("only",))]:
        cause = msg('replace each "?" with your own value: {}', first_ten(waiting))
        raise InputError(settings, "specimens.each", cause)
    identifying = list(columns_of(keys.each.get("id")))
    if not identifying or not isinstance(keys.each["id"], str):
        cause = msg("name the column that tells the beams apart, as in id = {}", '"{Beam}"')
        raise InputError(settings, "specimens.each.id", cause)
    guard(path := path_in(settings.parent, keys.table))
    guard(path := find_file(path, settings, "specimens.table"))
    used = list(dict.fromkeys([*identifying, *columns_of([keys.each, keys.only])]))
    view, header, start = _best_header(path, keys, used)
    if len(view.rows) - start > MOST_ROWS:
        cause = msg("has {} rows; the limit is {} specimens", len(view.rows) - start, MOST_ROWS)
        raise InputError(path, view.grid.source.sheet or "", cause)
    _check_columns(view, header, used)
    found = []
    for row in view.specimens(header, start, used):
        made = fill(keys.each["id"], row, ("id",))
        name = (made.value or "").strip() if isinstance(made, Filled) else ""
        template = overlaid(keys.each, keys.only.get(name, {}))
        found.append(Specimen(name, fill(template, row), row[identifying[-1]]))
    if not found:
        raise InputError(path, view.grid.source.sheet or "", msg("has no row below its header"))
    for name in keys.only.keys() - (ids := {specimen.id for specimen in found}):
        cause = msg('the table has no row "{}". {}', name, suggest(name, sorted(ids)))
        raise InputError(settings, "specimens.only", cause)
    return found
