"""Which character parts the columns of a text file."""

import re
from collections import Counter
from collections.abc import Sequence

from ingest.cells import TIME, VALUE, is_unit, kind_of, split_label, tidy
from ingest.formats.text.records import split_line
from ingest.tables import Hints
from model.messages import msg

# A file of one column is read as if by tabs, so that commas stay within its numbers.
ONE_COLUMN = "\t"

_CANDIDATES = "\t;,| "
_SAMPLE = 40
_DIGIT = re.compile(r"\d")
_BETWEEN = re.compile(r"""\d ?([^\w\s.,;|'"’′″°º˚%+−–-]|_)(?= ?[-+]?\d)""")
_CLOCK = re.compile(r"(?<![\d.:])\d\d?(?:(?::\d\d){1,2}(?![\d:])|/\d\d?/\d{2,4}(?![\d./]))")
_QUOTED = re.compile(r'(?<=[,;\t])"([^"]+)"(?=[,;\t]|$)')
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*', re.IGNORECASE)


def sample_of(lines: Sequence[str]) -> list[str]:
    """A few dozen of the lines that hold digits, from the last one up."""
    numeric = list(filter(_DIGIT.search, lines))
    return numeric[:: -max(1, len(numeric) // _SAMPLE)]


def find_separator(lines: Sequence[str], hints: Hints) -> tuple[str, list[str]]:
    """The separator under which most digits fall into whole numbers, and any doubt about it."""
    if hints.separator:
        return hints.separator, []
    if lines and (declared := _DECLARED.fullmatch(lines[0])) and not declared[1].isdigit():
        return declared[1], []
    sample = [_QUOTED.sub(_unless_note, line[:2000]) for line in sample_of(lines)]
    present = [mark for mark in _CANDIDATES if any(mark in line for line in sample)]
    scores = {mark: sum(_digits_read(line, mark) for line in sample) for mark in present}
    if " " in scores and any(2 * scores[mark] > scores[" "] for mark in scores if mark in "\t;"):
        # Spaces part the words of notes too, which must not outvote a real separator.
        del scores[" "]
    digits = sum(map(str.isdigit, "".join(sample)))
    if max(scores.values(), default=0) < 0.9 * digits:
        rarer = {mark: sum(_digits_read(line, mark) for line in sample) for mark in _rarer(sample)}
        scores |= {mark: score for mark, score in rarer.items() if 3 * score > 2 * digits}
    best = max(scores, key=scores.__getitem__, default=ONE_COLUMN)
    split = [line for line in sample if _digits_read(line, best)]
    whole = [line for line in sample if kind_of(tidy(line).strip('"')) == VALUE]
    if best in ", " and whole and sum(line in whole for line in split) >= 0.9 * len(split):
        return _one_column_or_two(lines, whole, best, hints)
    return (best if split else ONE_COLUMN), []


def _unless_note(field: re.Match[str]) -> str:
    """A quoted field. The figures of a note are dropped, since they say nothing of the columns."""
    return field[0] if kind_of(tidy(field[1])) in (VALUE, TIME) else "note"


def _rarer(sample: Sequence[str]) -> list[str]:
    """Other signs that stand between digits in most lines, and are no part of a number or time."""
    lines = (_CLOCK.sub("", line) for line in sample if kind_of(line.strip()) not in (VALUE, TIME))
    counts = Counter(sign for line in lines for sign in set(_BETWEEN.findall(line)))
    return sorted(sign for sign, count in counts.items() if 2 * count > len(sample))


def _digits_read(line: str, separator: str) -> int:
    cells = split_line(line, separator)
    wordy = (cell for cell in cells if kind_of(cell) not in (VALUE, TIME))
    if len(cells) < 2 or (separator == " " and any(re.search("[,;].", cell) for cell in wordy)):
        return 0
    return sum(sum(map(str.isdigit, cell)) for cell in cells if kind_of(cell) in (VALUE, TIME))


def _one_column_or_two(
    lines: Sequence[str], numbers: Sequence[str], mark: str, hints: Hints
) -> tuple[str, list[str]]:
    """Lines such as 12,5 are one number or two. The header tells, if there is one."""
    if 2 * sum(len(split_line(line, mark)) > 1 for line in numbers) < len(numbers):
        return ONE_COLUMN, []
    start = next(at for at, line in enumerate(lines) if kind_of(tidy(line).strip('"')) == VALUE)
    above = [tidy(line) for line in lines[:start] if re.search(r"[^\W\d]", line)]
    if hints.decimal == mark:
        return ONE_COLUMN, []
    if above:
        header = above[-2] if above[1:] and is_unit(above[-1]) else above[-1]
        names = split_line(header, mark)
        with_unit = split_label(header)[1] == names[-1] and not is_unit(names[0])
        if len(names) > 1 and not (len(names) == 2 and with_unit and f"{mark} " in header + " "):
            return mark, []
        if hints.decimal is None:
            return ONE_COLUMN, []
    if mark == " " or hints.decimal or any("." in line or line.count(",") > 1 for line in numbers):
        return mark, []
    if any(re.search(r",0\d", line) or "," not in line for line in numbers):
        return ONE_COLUMN, []
    return mark, [
        msg(
            'line {}: "{}" is read as two columns. If it is one number, put decimal = "," under '
            '[readings]; if not, separator = "," confirms it.',
            start + 1,
            lines[start],
        )
    ]
