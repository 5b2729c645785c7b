"""Finding the tables and columns that a sheet names."""

import re
import unicodedata
from collections.abc import Collection, Sequence

from ingest.cells.code_pages import blotted, rereadings
from ingest.tables import Column, Table
from labdata.errors import InputError, suggest
from model.messages import msg

#: Headers that are taken for a role without being named, in the languages that labs here use.
ROLES = {
    "stage": [
        r"((load|loading|№|no\.?|nr\.?|номер) ?)?(stage|step|(last)?stufe|ступ[еі]н\w*|[эе]тап\w*)"
        r"( (no\.?|nr\.?|number|№|#|нагруж\w*|нагрузк\w*|навантаж\w*))?",
        r"№( ?[пз] ?/ ?п)?|no\.?|nr\.?|#",
    ],
    "time": [r"((running|test) )?time|timestamp|clock|(lauf|uhr)?zeit|время|час"],
    "note": [r"notes?|comments?|remarks?|примечани[ея]|примітк[аи]|bemerkung(en)?"],
    "moment": [r"(\w+ )?(moment|момент)", r"[mм]"],
    "crack": [r"((№|no\.?|номер) ?)?(crack|тр[еі]щин[аыи]|riss)( ?(no\.?|nr\.?|id|number|№|#))?"],
    "width": [r"(crack )?width|ширина( .*)?|rissbreite", r"w|[aа]_?crc"],
}


def _folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def matches(columns: Sequence[Column], name: str) -> list[int]:
    """The columns that answer to a name, with or without the unit; exact spellings come first."""
    exact = [i for i, column in enumerate(columns) if name in (column.name, column.label)]
    alike = exact or [
        i for i, c in enumerate(columns) if _folded(name) in (_folded(c.name), _folded(c.label))
    ]
    return alike or [i for i, column in enumerate(columns) if _was_called(column, name)]


def _was_called(column: Column, name: str) -> bool:
    """Whether a sheet knows a column by the name that it had while its header was misread."""
    if name in column.former:
        return True
    if name.isascii() or (column.name.isascii() and column.label.isascii()):
        return False
    if "\ufffd" in name:
        return name in blotted(column.name) | blotted(column.label)
    # A single letter is some other letter in every page.
    return len(name) > 1 and column.name in rereadings(name)


def offer(name: str, offered: Sequence[str], used: Collection[str]) -> str:
    """What to suggest for a channel that is not there: best, the only one that is not in use."""
    spare = [other for other in dict.fromkeys(offered) if other not in used]
    return msg('Did you mean "{}"?', spare[0]) if len(spare) == 1 else suggest(name, offered)


def find(table: Table, name: str, file: str) -> int:
    """The one column of a table with this name."""
    found = matches(table.columns, name)
    if not found:
        choices = suggest(name, (column.name for column in table.columns))
        raise InputError(file, "header", msg('there is no column "{}". {}', name, choices))
    if len(found) > 1:
        numbers = ", ".join(str(index + 1) for index in found)
        cause = msg(
            'columns {} are all named "{}"; choose one with a range, such as ', numbers, name
        )
        raise InputError(file, "header", cause + 'range = "A1:F40"')
    return found[0]


def by_role(table: Table, role: str, taken: Collection[int] = ()) -> int | None:
    """The first column whose header says that it plays a role, such as the stage's."""
    for pattern in ROLES[role]:
        for index, column in enumerate(table.columns):
            if index not in taken and re.fullmatch(_folded(pattern), _folded(column.name)):
                return index
    clocks = [i for i, column in enumerate(table.columns) if column.kind == "time"]
    return clocks[0] if role == "time" and clocks else None


def choose(
    tables: Sequence[Table], names: Collection[str], file: str, wanted: str | None
) -> list[Table]:
    """The tables of a file that hold the named channels, where that is beyond doubt."""
    if wanted is not None:
        named = [t for n, t in enumerate(tables, start=1) if wanted in (t.name, str(n))]
        if not named:
            cause = msg(
                'there is no table "{}". {}', wanted, suggest(wanted, (t.name for t in tables))
            )
            raise InputError(file, "table", cause)
        tables = named
    held = [{name for name in names if matches(table.columns, name)} for table in tables]
    # A table that has only some of another's channels is a summary of it, or another test.
    best = [i for i, own in enumerate(held) if own and not any(own < other for other in held)]
    rivals = [i for i in best if any(held[i] & held[j] for j in best if j != i)]
    if rivals:
        listed = ", ".join(f'{i + 1} ("{tables[i].name}")' for i in rivals[:12])
        cause = msg(
            "tables {} all hold these channels; choose one with table = {}", listed, rivals[0] + 1
        )
        raise InputError(file, "", msg("{}, or with sheet or range", cause))
    return [tables[i] for i in best]
