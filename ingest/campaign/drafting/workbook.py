"""A lab's workbook as it is found: its table of specimens, and each beam's readings."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ingest.campaign.drafting.vocabulary import ID, Column, plain
from ingest.campaign.specimens import View, views
from ingest.campaign.specimens.rows import MOST_ROWS
from ingest.campaign.specimens.table import Header, folded, named
from ingest.cells import VALUE, Grid
from ingest.channels import by_role
from ingest.reading import read_file, read_grids
from ingest.tables import Hints
from labdata.errors import InputError
from model.messages import msg

_SIMULATED = re.compile(r"simulated|змодельован|смоделирован", re.IGNORECASE)
_NO_READINGS = (".toml", ".jpg", ".jpeg", ".png", ".pdf", ".doc", ".docx", ".html", ".dwg")


@dataclass(frozen=True)
class SpecimenTable:
    """The table of specimens. `id` is the column that tells them apart."""

    view: View
    id: Column
    columns: list[Column]

    @property
    def ids(self) -> list[str]:
        return [cell.text for cell in self.id.cells]

    @property
    def tab(self) -> str | None:
        return self.view.grid.source.sheet

    @property
    def simulated(self) -> bool:
        """Whether a title above it says so."""
        above = (row for row in self.view.rows if row.line < self.id.heading.line)
        return any(_SIMULATED.search(row.text(i)) for row in above for i in row.filled)


@dataclass(frozen=True)
class Source:
    """Where one beam's readings are, and the name and unit of each of their channels."""

    path: Path
    tab: str | None
    channels: tuple[tuple[str, str | None], ...] = ()
    fault: str = ""

    @property
    def name(self) -> str:
        return self.tab or self.path.name


def _key(name: str) -> str:
    """Б-1, б 1 and Б01 are one beam; Б-1-1 and Б-11 are two."""
    return " ".join(part.lstrip("0") or "0" for part in re.findall(r"\d+|[^\W\d_]+", plain(name)))


def _columns(view: View, header: Header, start: int) -> list[Column]:
    names = {}
    for heading in header:
        for name in (heading.name, heading.full_name, heading.label):
            if named(header, name) == [heading] and not re.search(r"[{}]|#\d$", name):
                names[name] = heading
                break
    rows = list(view.specimens(header, start, list(names))) if names else []
    return [Column(name, h, [row[name] for row in rows]) for name, h in names.items()]


def _id_score(column: Column, tabs: Sequence[str]) -> tuple[bool, int, bool, bool]:
    texts = column.texts
    distinct = 5 * len(set(texts)) > 3 * len(column.cells)
    worded = any(re.search(r"[^\W\d]", text) for text in texts)
    headed = ID.fullmatch(folded(column.heading.name)) is not None
    matched = len({_key(text) for text in texts} & set(tabs))
    usable = distinct and not column.heading.unit and (headed or worded or matched > 1)
    return usable and column.role() in (None, "series"), matched, worded, headed


def _is_header(view: View, header: Header, start: int) -> bool:
    below = view.rows[start : start + 3]
    return len(header) > 1 and any(VALUE in row.kinds or len(row.filled) > 2 for row in below)


def find_table(path: Path, grids: Sequence[Grid]) -> SpecimenTable:
    """The table that has a column of names, and the most columns of beams' properties."""
    tabs, best, most = [_key(grid.source.sheet or "") for grid in grids], None, (0, 1)
    for view in (view for grid in grids for view in views(grid)):
        if len(view.rows) > MOST_ROWS:
            continue
        for header, start in view.headers():
            if not _is_header(view, header, start):
                continue
            columns = _columns(view, header, start)
            name = max(columns, key=lambda column: _id_score(column, tabs), default=None)
            if name is None or not _id_score(name, tabs)[0]:
                continue
            others = [column for column in columns if column is not name]
            roles = {c.role() for c in others} - {None, "notes", "date", "wall"}
            matched = _id_score(name, tabs)[1] > 1
            if (score := (int(matched), len(roles))) > most:
                best, most = SpecimenTable(view, name, others), score
    if best is None:
        cause = msg(
            "holds no table of specimens. That is a table with a row for each beam, under "
            'headers such as "Beam", "b (mm)" and "h (mm)"'
        )
        raise InputError(path, "", cause)
    return best


def _owner(text: str, ids: dict[str, str]) -> str | None:
    """The one beam that a text such as "Beam B1" names."""
    key = _key(text)
    if key in ids:
        return ids[key]
    within = [own for own in ids if re.search(rf"(^| ){re.escape(own)}$|^{re.escape(own)} \D", key)]
    longest = [own for own in within if not any(own != other and own in other for other in within)]
    return ids[longest[0]] if len(longest) == 1 and not longest[0].isdigit() else None


def _titled(grid: Grid, ids: dict[str, str]) -> str | None:
    titles = (row for row in grid.rows[:4] if len(row.filled) < 3)
    owners = {_owner(row.text(i), ids) for row in titles for i in row.filled} - {None}
    return owners.pop() if len(owners) == 1 else None


def _read(source: Source, hints: Hints) -> Source:
    try:
        tables = read_file(source.path, replace(hints, sheet=source.tab)).tables
    except InputError as error:
        return replace(source, fault=error.cause)
    table = max(tables, key=lambda each: len(each.columns))
    apart = {by_role(table, role) for role in ("stage", "time")}
    numbers = (c for i, c in enumerate(table.columns) if c.kind == "number" and i not in apart)
    return replace(source, channels=tuple((column.name, column.unit) for column in numbers))


@dataclass(frozen=True)
class Workbook:
    """A file with a table of specimens, and the sources of readings that belong to its rows."""

    path: Path
    table: SpecimenTable
    #: For each id, the tabs or files that bear its name, the likeliest first.
    sources: dict[str, list[Source]]
    #: The tabs that belong to no row.
    spare: list[str]


def _candidates(path: Path, table: SpecimenTable, grids: Sequence[Grid]) -> dict[str, list[Source]]:
    keys = [_key(name) for name in dict.fromkeys(table.ids)]
    ids = {_key(name): name for name in table.ids if name and keys.count(_key(name)) == 1}
    tabs = {g.source.sheet: g for g in grids if g.source.sheet and g.source.sheet != table.tab}
    files = sorted(
        file
        for file in path.parent.iterdir()
        if file != path and file.suffix.lower() not in _NO_READINGS and file.is_file()
    )
    offered = {tab: Source(path, tab) for tab in tabs}
    stated = {file.name: Source(file, None) for file in files} | offered
    found: dict[str, list[Source]] = {name: [] for name in table.ids if name}
    for column in (column for column in table.columns if column.role() == "source"):
        for name, cell in zip(table.ids, column.cells, strict=True):
            if name and (source := stated.pop(cell.text, None)):
                found[name].append(source)
                offered.pop(cell.text, None)
    for tab, source in sorted(offered.items(), key=lambda pair: _key(pair[0]) not in ids):
        if owner := tab if tab in found else _owner(tab, ids) or _titled(tabs[tab], ids):
            found[owner].append(source)
    for file in files:
        if (owner := ids.get(_key(file.stem))) and not any(s.tab for s in found[owner]):
            found[owner] = list(dict.fromkeys([*found[owner], Source(file, None)]))
    return found


def open_workbook(path: Path, hints: Hints) -> Workbook:
    """Find a file's table of specimens, and each row's tab, or its file in the same folder."""
    shared = replace(hints, sheet=None, range=None, transpose=None)
    grids = read_grids(path, shared)
    table = find_table(path, grids if hints == shared else read_grids(path, hints))
    found = _candidates(path, table, grids)
    sources = {name: [_read(each, shared) for each in own] for name, own in found.items()}
    taken = {table.tab, *(source.tab for own in found.values() for source in own)}
    spare = [grid.source.sheet or "" for grid in grids if grid.source.sheet not in taken]
    return Workbook(path, table, sources, spare)
