"""Which rows under a header are readings, and an account of those that are not."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum
from itertools import pairwise

from ingest.cells import (
    EMPTY,
    GARBLED,
    MISSING,
    TIME,
    VALUE,
    WORDS,
    Row,
    Source,
    kind_of,
    rough_value,
)
from ingest.layout.header import Header, wording
from ingest.layout.shape import Shape, series
from model.messages import msg

_SUMMARY = re.compile(
    r"(?:(?:grand |sub)?totals?|sum(?:me|a|ma)?|σ|∑|mean|average|avg|median|s\.?d|std\.? ?(?:dev)?"
    r"|st\.? ?dev|standard deviation|c\.?o\.?v|coefficient of variation|variance|gesamt"
    r"|mittel(?:wert)?|durchschnitt|moyenne|media|média|promedio|średnia|razem|průměr|celkem"
    r"|итого|всего|сумма|средн\w+|ср|разом|всього|усього|сума|середн\w+"
    # What a logger says about its channels is no more a reading than a mean is.
    r"|(?P<property>(?:ga[u]?ge |scale |calibration )?factor|scale|gain|sensitivity|division"
    r"|least count|resolution|serial(?: no| number)?|цена деления|ціна поділки|slope|difference)"
    r"|(?P<extreme>max(?:imum)?|min(?:imum)?|макс(?:имум)?|м[иі]н(?:[иі]мум)?))"
    r"\.?(?: values?| значение| значення)? ?[:=]?",
    re.IGNORECASE,
)
_LINES_NAMED = 5
_PLURALS = {"line": msg("lines"), "row": msg("rows"), "column": msg("columns")}


class Verdict(Enum):
    """What a row is. The values of those that are left out complete a sentence."""

    READING = "a reading"
    # A reading if readings follow it at once, and otherwise something written under the table.
    DOUBTFUL = "doubtful"
    # A reading if its neighbours are as short or as long as it is, and otherwise torn.
    UNEVEN = "uneven"
    NOTE = msg("text or figures that are not a row of readings")
    REPEAT = msg("the header again")
    SUMMARY = msg("a total, a mean or the like, not a reading")
    PROPERTY = msg("a factor, a range or the like, not a reading")
    TORN = msg("torn, with too few or too many fields")
    NUMBERING = msg("the numbers of the columns")
    FOREIGN = msg('another table, which range = "..." under [readings] can select')


@dataclass
class LeftOut:
    """How many lines were left out for each reason, and the first few of them."""

    counts: dict[Verdict, int] = field(default_factory=dict)
    lines: dict[Verdict, list[int]] = field(default_factory=dict)

    def add(self, verdict: Verdict, line: int, count: int = 1) -> None:
        """Count lines from this one on."""
        self.counts[verdict] = self.counts.get(verdict, 0) + count
        named = self.lines.setdefault(verdict, [])
        named.extend(range(line, line + min(count, _LINES_NAMED - len(named))))

    def describe(self, word: str) -> list[str]:
        """One warning for each reason."""
        warnings = []
        for verdict, count in self.counts.items():
            lines = ", ".join(map(str, self.lines[verdict])) + ", ..." * (count > _LINES_NAMED)
            noun = _PLURALS[word] if count > 1 else word
            warnings.append(
                msg("Left out {} {} ({} {}): {}.", count, noun, noun, lines, verdict.value)
            )
        return warnings


class Screen:
    """Judges rows against the shape and header of one table."""

    def __init__(self, shape: Shape, header: Header | None, first: Row, source: Source) -> None:
        self.shape, self.header, self.source = shape, header, source
        self._headings = {wording(row) for row in header.rows} if header else set()
        self._named = header.named if header else set()
        self._widest = max([shape.width, *(index + 1 for index in self._named)])
        self._needed = min(shape.width, max(shape.core) + 1)
        # Where the very first row says "max" or "mean", such words are data.
        self._keyword_columns = [i for i in shape.labels if _SUMMARY.fullmatch(first.text(i))]
        self._plain: set[tuple[str, int]] = set()

    def sort(self, rows: Sequence[Row], previous: int, final: bool) -> list[Verdict]:
        """A verdict for each row, given the line before them and whether the table ends here."""
        verdicts = []
        for row in rows:
            verdicts.append(self.judge(row, detached=row.line > previous + 1))
            if verdicts[-1] in (Verdict.READING, Verdict.UNEVEN):
                previous = row.line
        for at in reversed(range(len(rows))):
            if verdicts[at] is Verdict.UNEVEN:
                ragged = self._is_ragged(rows, at, final)
                verdicts[at] = Verdict.READING if ragged else Verdict.TORN
            elif verdicts[at] is Verdict.DOUBTFUL:
                followed = verdicts[at + 1 : at + 2] == [Verdict.READING]
                touching = followed and rows[at + 1].line == rows[at].line + 1
                near = range(max(0, at - 12), at)
                above = [rows[i] for i in near if verdicts[i] is Verdict.READING]
                kept = touching or self._is_next_step(rows[at], above)
                verdicts[at] = Verdict.READING if kept else Verdict.NOTE
        return verdicts

    def _is_next_step(self, row: Row, above: Sequence[Row]) -> bool:
        """Whether a row with words for its stage or load has every gauge one step further on."""
        if _SUMMARY.fullmatch(row.text(row.filled[0])) or row.kind(self.shape.first) != WORDS:
            return False
        gauges = [index for index, kind in self.shape.core.items() if kind == VALUE]
        gauges = [index for index in gauges if index != self.shape.first]
        for index in gauges:
            before, value = series(above, index), rough_value(row.cell(index))
            if value is None or len(before) < 2:
                return False
            step = max(abs(high - low) for low, high in pairwise(before))
            if abs(value - before[-1]) > 3 * step:
                return False
        return bool(gauges)

    def judge(self, row: Row, detached: bool) -> Verdict:
        """What one row is. A detached row has a blank line or a note above it."""
        if (row.kinds, len(row.cells)) in self._plain:
            return Verdict.READING
        if WORDS in row.kinds:
            if wording(row) in self._headings:
                return Verdict.REPEAT
            if verdict := self._summary(row):
                return verdict
        verdict = self._by_kinds(row, detached)
        whole = all(row.kind(index) == kind for index, kind in self.shape.core.items())
        if whole and verdict is Verdict.READING and WORDS not in row.kinds:
            self._plain.add((row.kinds, len(row.cells)))
        return verdict

    def _summary(self, row: Row) -> Verdict | None:
        index = row.kinds.find(WORDS)
        match = _SUMMARY.fullmatch(row.text(index))
        if not match or VALUE not in row.kinds:
            return None
        keyless = row.kind(self.shape.first) in (EMPTY, WORDS)
        leading = index < self.shape.first and index not in self._keyword_columns
        if match["property"]:
            return Verdict.SUMMARY if keyless and index <= self.shape.first else None
        if match["extreme"]:
            labelled = leading and index in self.shape.labels
            return Verdict.DOUBTFUL if labelled or (keyless and index == row.filled[0]) else None
        # Beside its load, as in "45, Mean, 0.12", the word stands in place of a crack's label.
        second = index == self.shape.first + 1 and index not in self._keyword_columns
        in_place = second and (index in self.shape.core or index in self.shape.labels)
        return Verdict.SUMMARY if keyless or leading or in_place else None

    def _by_kinds(self, row: Row, detached: bool) -> Verdict:
        core = self.shape.core
        kinds = [row.kind(index) for index in core]
        values = sum(kind == expected for kind, expected in zip(kinds, core.values(), strict=True))
        words, filled = kinds.count(WORDS), len(kinds) - kinds.count(EMPTY)
        keyed = kinds[0] == core[self.shape.first]
        if not values:
            return self._without_values(row, kinds, detached)
        if self._overflows(row):
            return Verdict.TORN if self.header else Verdict.UNEVEN
        if words > filled - words and not keyed:
            return Verdict.NOTE
        if len(row.cells) < self._needed:
            worded = kinds[0] == WORDS or (detached and row.kinds.lstrip(EMPTY)[0] == WORDS)
            return Verdict.NOTE if worded and self.header else Verdict.UNEVEN
        thin = 2 * filled <= len(core)
        if kinds[0] == WORDS and row.filled[0] == self.shape.first and (thin or detached):
            return Verdict.DOUBTFUL
        if detached and thin and row.kinds.lstrip(EMPTY)[0] == WORDS:
            return Verdict.DOUBTFUL
        return Verdict.DOUBTFUL if detached and thin and not keyed else Verdict.READING

    def _without_values(self, row: Row, kinds: list[str], detached: bool) -> Verdict:
        """A row with no good number in the core is a reading only if it tries to be one."""
        if len(row.cells) < self._needed:
            return Verdict.NOTE if self.header or WORDS in row.kinds else Verdict.TORN
        attempts = sum(kind in (GARBLED, MISSING, TIME, VALUE) for kind in kinds)
        if 2 * attempts >= len(kinds) + (len(row.filled) == 1 < len(kinds)):
            return Verdict.READING
        sparse = WORDS not in kinds and any(row.kind(index) == VALUE for index in self._named)
        labelled = all(row.kind(index) != EMPTY for index in self.shape.labels)
        lone = kinds == [WORDS] and labelled and self.header is not None
        if sparse or lone:
            return Verdict.DOUBTFUL if detached else Verdict.READING
        return Verdict.NOTE

    def _overflows(self, row: Row) -> bool:
        """Whether numbers spill past the table's edge, as when two lines run together."""
        if len(row.cells) <= self._widest:
            return False
        edge = self._widest - 1
        pushed = edge not in self.shape.core and kind_of(row.cells[edge]) == VALUE
        spilt = kind_of(row.cells[edge + 1]) in (VALUE, GARBLED)
        glued = self.header is None and VALUE in row.kinds[edge + 1 :]
        return pushed or spilt or glued

    def _is_ragged(self, rows: Sequence[Row], at: int, final: bool) -> bool:
        """Whether a short row is short because its last columns have ended, and is not torn."""
        row = rows[at]
        if self.source.separator == " " or row.line == self.source.open_line:
            return False
        if any(row.kind(index) == VALUE for index in self.shape.labels):
            return False
        near = [other for other in rows[max(0, at - 2) : at + 3] if VALUE in other.kinds]
        alike = sum(len(other.cells) == len(row.cells) for other in near)
        if self.header is None:
            return alike > 2
        ending = final and all(len(other.cells) <= len(row.cells) for other in rows[at : at + 50])
        touching = [rows[i] for i in (at - 1, at + 1) if 0 <= i < len(rows)]
        return ending or any(other.kinds == row.kinds for other in touching)
