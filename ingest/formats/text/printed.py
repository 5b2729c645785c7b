"""Serial captures in which every line names its numbers, as `Load cell 1: 0.5 kg | t=20` does."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from ingest.cells import is_unit, split_label, tidy
from ingest.tables import Column

# The words of a line, before, between and after its numbers.
Wording = tuple[str, ...]

_CLOCK = r"\d\d?:\d\d(?::\d\d)?(?:[.:]\d+)?"
_SLOT = re.compile(
    rf"(?<![\w.])(\d{{1,4}}[-/.]\d\d?[-/.]\d{{2,4}}(?:[ T]{_CLOCK})?|{_CLOCK}"
    # A sign may be padded away from its digits, but "Load:- 5" only has a dash in its prompt.
    r"|(?:(?:(?<=[:=] )|(?<=,))[-+] +|[-+])?(?:\d+(?:\.\d+)?|\.\d+)(?:e[-+]?\d+)?"
    r"|-?(?:nan|inf|ovf)\b)",
    re.IGNORECASE,
)
_PROMPT = re.compile(r"[^\W\d].*[:=][\s,]*\0")
# A quick test for a prompt, or for a unit after a number.
_SIGNS = re.compile(r"[:=]|\d ?(?![eE][-+\d])[^\W\d]")
_UNIT = re.compile(r",? ?([^\s,;|:=]+)(?=$|[,;|]| (?![:=]))")
# A field in quotes, which a table has and a printout does not. JSON's keys are before a colon.
_QUOTED_FIELD = re.compile(r'(?:^|[,;\t])"[^"]*"(?:$|[,;\t])')
_PUNCTUATION = " ,;|:={}\"'>-"
_OTHER_LINE = "text"
_LONGEST = 1000


@dataclass(frozen=True)
class _Line:
    """A line that a program prints over and over, and the columns that its numbers go to."""

    start: int
    slots: list[int]
    # Numbers that belong to a name, by their place among the line's numbers.
    fixed: dict[int, str]


@dataclass(frozen=True)
class Printout:
    """The lines that make up one row of readings, and that row's columns."""

    lines: dict[Wording, _Line]
    columns: tuple[Column, ...]

    def mend(self, lines: list[str]) -> list[str]:
        """Each row as bare numbers between tabs, on the first of its lines."""
        mended: list[list[str]] = []
        row: list[str] = []
        filled = len(self.columns)
        for text in lines:
            wording, numbers = _take_apart(text)
            line = self.lines.get(wording)
            if line is None or any(numbers[at] != number for at, number in line.fixed.items()):
                mended.append([_OTHER_LINE] if text.strip() else [])
                continue
            if line.start < filled:
                row = [""] * len(self.columns)
            mended.append(row if line.start < filled else [])
            filled = line.start + len(line.slots)
            row[line.start : filled] = [numbers[at] for at in line.slots]
        return ["\t".join(cells) for cells in mended]


def find_printout(lines: Sequence[str]) -> Printout | None:
    """What the program printed, if most lines with numbers repeat the same prompts."""
    if 4 * sum(bool(_SIGNS.search(line)) for line in lines) < sum(map(bool, lines)):
        return None
    if 2 * sum(bool(_QUOTED_FIELD.search(line)) for line in lines) > len(lines):
        return None
    parsed = [_take_apart(line) for line in lines]
    counts = Counter(wording for wording, numbers in parsed if numbers)
    prompted = {wording: count for wording, count in counts.items() if _is_prompted(wording)}
    most = max(prompted.values(), default=0)
    if most < 2 or counts.total() - sum(prompted.values()) >= most:
        return None
    pairs = zip(lines, parsed, strict=True)
    if _may_hold_commas([line for line, (wording, _) in pairs if wording in prompted]):
        return None
    first = next(at for at, (wording, _) in enumerate(parsed) if prompted.get(wording) == most)
    if first and not parsed[first - 1][1] and _heads(lines[first - 1], lines[first]):
        return None
    if all(_is_sparse(wording) for wording, count in prompted.items() if count > 1):
        pairs = zip(lines, parsed, strict=True)
        others = [line for line, (wording, _) in pairs if prompted.get(wording) != most]
        if _is_table(others, lines[first], most):
            return None
    known: dict[Wording, _Line] = {}
    columns: list[Column] = []
    for wording in _cycle([wording for wording, _ in parsed], prompted):
        rows = [numbers for other, numbers in parsed if other == wording]
        known[wording] = _add_columns(wording, rows, columns)
    return Printout(known, tuple(columns)) if all(line.slots for line in known.values()) else None


def _take_apart(line: str) -> tuple[Wording, list[str]]:
    parts = _SLOT.split(line) if len(line) < _LONGEST else [line]
    return tuple(" ".join(words.split()) for words in parts[::2]), parts[1::2]


def _is_prompted(wording: Wording) -> bool:
    """Whether a line names its numbers, or begins with one and gives two or more a unit."""
    if _PROMPT.search("\0".join(wording)):
        return True
    units = (_UNIT.match(after) for after in wording[1:] if not after.startswith(","))
    return not wording[0] and sum(bool(unit and is_unit(unit[1])) for unit in units) > 1


def _is_sparse(wording: Wording) -> bool:
    """Whether a line has no prompt, or only the label of a journal's row, such as `P = 5 kN`."""
    if not _PROMPT.search("\0".join(wording)):
        return True
    bare = len(wording) > 2 and not any(map(str.isalpha, "".join(wording[2:])))
    return bare and wording[0].endswith("=") and is_unit(wording[1].strip(",; "))


def _is_table(others: Sequence[str], line: str, count: int) -> bool:
    """Whether such lines have a header, or whole rows worded otherwise, among them."""
    whole = [other for other in others if _heads(other.replace(":", ""), line)]
    return 50 * len(whole) > count or any(not _SLOT.search(other) for other in whole)


def _heads(upper: str, line: str) -> bool:
    """Whether the upper line has a name for each field of the other."""
    return any(upper.count(mark) == line.count(mark) > 0 for mark in ",;\t") and ":" not in upper


def _may_hold_commas(lines: Sequence[str]) -> bool:
    """Whether a comma between digits could be a decimal or a thousands mark."""
    text = "\n".join(lines)
    if re.search(r"(?<![\d.])\d{1,3},\d{3}(?!\d)", text):
        return True
    return bool(re.search(r"\d,\d", text)) and not re.search(r"(?<![\d:.])\d+\.\d+,\d|,\d+\.", text)


def _cycle(order: Sequence[Wording], prompted: dict[Wording, int]) -> list[Wording]:
    """The commonest line and those that alternate with it, from the one that opens a row."""
    main = max(prompted, key=prompted.__getitem__)
    cycle = []
    for wording, count in prompted.items():
        if wording == main:
            cycle.append(wording)
        elif count > 1 and 2 * count >= prompted[main]:
            both = [other for other in order if other in (main, wording)]
            cycle += [wording] * (sum(one != two for one, two in pairwise(both)) >= count)
    # A capture may begin in the middle of a row; a blank line or a rule shows where rows do.
    openers = Counter(two for one, two in pairwise(order) if one not in cycle and two in cycle)
    for opener, count in openers.most_common(1):
        if 2 * count >= prompted[main]:
            return cycle[cycle.index(opener) :] + cycle[: cycle.index(opener)]
    return cycle


def _add_columns(wording: Wording, rows: Sequence[list[str]], columns: list[Column]) -> _Line:
    """Name each number of a line by the words before it, with the unit that follows it."""
    line = _Line(len(columns), [], {})
    before = wording[0]
    for at, after in enumerate(wording[1:]):
        first = rows[0][at]
        in_name = first.isdigit() and before[-1:].isalpha() and after.endswith((":", "="))
        if in_name and all(row[at] == first for row in rows):
            line.fixed[at] = first
            before = f"{before} {first} {after}"
            continue
        label = tidy(before).lstrip(_PUNCTUATION + "[]").rstrip(_PUNCTUATION + "[")
        name, unit = split_label(label)
        before = after
        if (match := _UNIT.match(after)) and is_unit(match[1], any_case=len(match[1]) > 1):
            name, unit, before = name if unit == match[1] else label, match[1], after[match.end() :]
        # Each line of a row has the terminal's time stamp, and the first one is enough.
        if line.start and not label and ":" in first:
            continue
        unnamed = f"col{len(columns)}"
        columns.append(Column(name or unnamed, unit, "number", label or unnamed))
        line.slots.append(at)
    return line
