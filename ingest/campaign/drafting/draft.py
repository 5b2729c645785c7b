"""The `[specimens]` table for a workbook, with an account of what was understood."""

import json
import re
import zlib
from collections import Counter
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from ingest.campaign.drafting.beam import Properties, assign_roles, beam_keys
from ingest.campaign.drafting.questions import YES_NO, Interview, Question
from ingest.campaign.drafting.rig import Rig
from ingest.campaign.drafting.roles import ROLES
from ingest.campaign.drafting.workbook import Source, Workbook, open_workbook
from ingest.campaign.files import SETTINGS_FILE, read_text, relative
from ingest.campaign.listing import campaign_tables
from ingest.campaign.specimens.rows import OPEN
from ingest.campaign.specimens.template import Tables, difference, literal
from ingest.tables import NO_HINTS, Hints
from labdata.errors import first_ten
from labdata.files import disk
from model.lazy import LazyModule
from model.messages import msg

tomlkit = LazyModule("tomlkit")
_READING_HINTS = ("encoding", "decimal", "separator", "missing")
_HEAD = "# A test for each row of the table. {Column} stands for the row's cell."


@dataclass(frozen=True)
class Draft:
    """A campaign file, in which "?" stands for each answer that is still open."""

    path: Path
    text: str
    understood: list[str]
    #: Each beam's id, and the tab or file of its readings if it has any.
    beams: list[tuple[str, str]]
    #: Each column's header, and what it is taken for.
    columns: list[tuple[str, str]]
    questions: list[Question]

    @property
    def open(self) -> list[Question]:
        """The questions that still need a good answer."""
        return [question for question in self.questions if question.is_open]

    def write(self) -> Path:
        """Save it. Of a campaign file that is there already, only `[specimens]` is replaced."""
        kept = ""
        if campaign_tables(self.path.parent).keys() - {"specimens"}:
            document = tomlkit.parse(read_text(self.path))
            document.pop("specimens", None)
            kept = tomlkit.dumps(document).rstrip() + "\n\n"
        disk.write_atomically(self.path, kept + self.text)
        return self.path


def _key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else _value(name)


def _value(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_key(k)} = {_value(v)}" for k, v in value.items()) + " }"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_value, value)) + "]"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def _table(title: str, keys: Tables) -> str:
    """A TOML table. What is too long for a line follows as a table or a list of its own."""
    lines, below = [f"[{title}]"], []
    for name, value in keys.items():
        line = f"{_key(name)} = {_value(value)}"
        if len(line) > 100 and isinstance(value, dict):
            below.append(_table(f"{title}.{_key(name)}", value))
        elif len(line) > 100 and isinstance(value, list):
            lines += [f"{_key(name)} = [", *(f"  {_value(item)}," for item in value), "]"]
        else:
            lines.append(line)
    return "\n".join(["\n".join(lines) + "\n", *below])


def _source(book: Workbook, name: str, interview: Interview) -> Source | None:
    readable = {source.name: source for source in book.sources.get(name, ()) if source.channels}
    if len(readable) < 2:
        return next(iter(readable.values()), None)
    choices = {own: own for own in readable}
    asked = Question(f"readings:{name}", msg('The readings of "{}"', name), choices=choices)
    return readable.get(interview.ask(asked)) or Source(book.path, OPEN)


def _readings(book: Workbook, source: Source, name: str, folder: Path, hints: Tables) -> Tables:
    def patterned(text: str) -> str:
        return f"{{{book.table.id.name}}}".join(map(literal, text.rsplit(name, 1)))

    file = relative(source.path, folder)
    keys: Tables = {"files": [literal(file) if source.tab else patterned(file)]}
    keys |= {"sheet": patterned(source.tab)} if source.tab else {}
    return keys | {key: value for key, value in hints.items() if key in _READING_HINTS}


def _account(book: Workbook, beams: list[tuple[str, str]]) -> list[str]:
    table, found = book.table, sum(bool(source) for _, source in beams)
    where = table.tab or book.path.name
    lines = [
        msg(
            'The table of specimens is in "{}": {} beams, named in column "{}".',
            where,
            len(beams),
            table.id.name,
        )
    ]
    lines.append(msg("Beams whose readings were found: {}.", found))
    if found and (lacking := [name for name, source in beams if not source]):
        lines.append(msg("No readings were found for: {}", first_ten(lacking)))
    faults = (source for own in book.sources.values() for source in own if source.fault)
    lines += [msg('"{}" was not read: {}', source.name, source.fault) for source in faults]
    if book.spare:
        lines.append(msg("These tabs belong to no beam: {}", first_ten(book.spare)))
    return lines


def _text(keys: Tables, rows: dict[str, Tables], questions: list[Question]) -> str:
    """The commonest row's keys are `each`, and the others say only how they differ."""
    usual = Counter(_value(row) for row in rows.values()).most_common(1)[0][0]
    each = next(row for row in rows.values() if _value(row) == usual)
    head = [_HEAD]
    if waiting := [question for question in questions if question.is_open]:
        head.append(f'# Replace every "{OPEN}" below. A quantity takes its unit, as in "500 mm".')
        head += [f"#   {' '.join(question.text.split())}" for question in waiting]
    parts = ["\n".join(head) + "\n", _table("specimens", keys), _table("specimens.each", each)]
    for name, row in rows.items():
        if own := difference(each, row):
            parts.append(_table(f"specimens.only.{_key(name)}", own))
    text = "\n".join(parts)
    return f"{text}{_seal(text)}\n" if waiting else text


def _seal(text: str) -> str:
    return f"# Draft {zlib.crc32(text.encode()):08x}. Until you edit it, `new` may replace it."


def is_unedited_draft(text: str) -> bool:
    """Whether a campaign file ends in a draft with open questions, just as it was written."""
    draft, _, last = text.replace("\r\n", "\n").partition(_HEAD)[2].rstrip().rpartition("\n")
    return last == _seal(f"{_HEAD}{draft}\n")


def draft_campaign(
    workbook: Path,
    answers: Mapping[str, object] | None = None,
    folder: Path | None = None,
    hints: Hints = NO_HINTS,
) -> Draft:
    """The campaign of a workbook, for a folder: by default its own.

    `answers` go by the keys of an earlier draft's questions. One answer may raise new questions.
    """
    book, interview = open_workbook(workbook, hints), Interview(answers or {})
    table, folder = book.table, folder or workbook.parent
    given = {key: value for key, value in asdict(hints).items() if value}
    roles = assign_roles(table, interview)
    default = "yes" if table.simulated else "no"
    asked = Question(
        "simulated", msg("The data are simulated"), choices=YES_NO, default=default, advanced=True
    )
    shared: Tables = {"id": f"{{{table.id.name}}}"}
    shared |= {"simulated": True} if interview.ask(asked) == "yes" else {}
    rows, beams, rigs = dict[str, Tables](), [], dict[object, Rig]()
    for number, name in enumerate(table.ids):
        if not name or name in rows:
            continue
        row = Properties(roles, number, interview)
        source = _source(book, name, interview)
        rows[name] = keys = shared | beam_keys(row, source is not None)
        if source:
            keys["readings"] = _readings(book, source, name, folder, given)
        if source and source.channels:
            if source.channels not in rigs:
                rigs[source.channels] = Rig(source, interview, first=not rigs)
            keys |= rigs[source.channels].keys(row, keys.get("cracks"))
        beams.append((name, source.name if source else ""))
    labels = {column.heading: ROLES[role].label for role, column in roles.items()}
    columns = [(table.id.heading.label, msg("the beam's name"))]
    columns += [(c.heading.label, labels.get(c.heading, msg("not used"))) for c in table.columns]
    understood = _account(book, beams) + [line for rig in rigs.values() if (line := rig.describe())]
    if unused := [c.heading.label for c in table.columns if c.heading not in labels and c.texts]:
        understood.append(msg("These columns are not used: {}.", "; ".join(unused)))
    if "simulated" in shared:
        understood.append(msg("The tests are marked as simulated."))
    place = {"table": relative(workbook, folder)} | ({"sheet": table.tab} if table.tab else {})
    questions = sorted(interview.questions.values(), key=lambda question: question.advanced)
    text = _text(given | place, rows, questions)
    return Draft(folder / SETTINGS_FILE, text, understood, beams, columns, questions)
