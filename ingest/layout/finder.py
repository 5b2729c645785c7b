"""The table finder: rows into blocks, each under its own header."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from ingest import limits
from ingest.cells import EMPTY, MISSING, TIME, VALUE, WORDS, Row, Source, make_rows
from ingest.layout.asides import set_aside
from ingest.layout.bands import split_bands
from ingest.layout.header import Header, find_header, is_name, wording
from ingest.layout.shape import (
    SAMPLE,
    Shape,
    carries_on,
    has_other_fields,
    split_runs,
    starts_again,
)
from ingest.layout.sideways import (
    describe_wide,
    find_lying,
    first_text,
    lies,
    names_with_units,
    runs_along,
    split_at_repeats,
    without,
)
from labdata.errors import InputError
from model.messages import msg

_DEEPEST = 4


@dataclass
class Block:
    """A header and the rows that fall under it, notes and torn lines among them."""

    source: Source
    header: Header | None
    rows: list[Row]
    title: str = ""
    sideways: bool = False
    # The lines that lead into the next table, which are no loss to this one.
    lead_out: range = range(0)
    warnings: list[str] = field(default_factory=list)

    @property
    def top(self) -> int:
        """The first line, in the file as the user sees it."""
        if self.source.transposed:
            first = [*(self.header.rows if self.header else ()), self.rows[0]]
            return min(row.filled[0] for row in first) + 1
        return (self.header.names if self.header else self.rows[0]).line

    @property
    def is_slight(self) -> bool:
        """Whether this could be a list of settings or a few stray numbers, and not a table."""
        shape = Shape.of(self.rows)
        if self.header is None:
            return shape.is_labelled or sum(VALUE in row.kinds for row in self.rows[:SAMPLE]) < 3
        listed = shape.is_labelled and list(shape.core.values()).count(VALUE) == 1
        # "Operator: | Li, Un" can pass for a header with a unit, but "Mass: | 5400" is a setting.
        labels = [first_text(row) for row in self.rows[:SAMPLE] if VALUE in row.kinds]
        settings = sum(label.endswith(":") and not any(map(str.isdigit, label)) for label in labels)
        return listed and (2 * settings > len(labels) or not self.header.has_units)


def find_blocks(rows: Sequence[Row], source: Source) -> list[Block]:
    """The tables of a grid in reading order, without the settings listed above them."""
    if source.columns:
        numeric = any(VALUE in row.kinds for row in rows)
        return [Block(source, None, list(rows))] if numeric else []
    if not source.hints.transpose:
        rows, source = set_aside(rows, source)
    blocks = sorted(_find(rows, source, 0), key=lambda block: block.top)
    solid = [block for block in blocks if not block.is_slight]
    if not solid and blocks:
        headed = [block for block in blocks if block.header]
        solid = [max(headed[-1:] + blocks, key=lambda block: len(block.rows)), *headed[-1:]]
    kept = []
    for block in blocks:
        later = block.top > solid[0].top
        long = len(block.rows) > max(40, *(len(other.rows) for other in solid))
        if any(block is other for other in solid) or long or (later and block.header):
            kept.append(block)
        elif later:
            solid[0].warnings.append(
                msg(
                    "Left out figures beside or below the table: {} {}(s) from {} {} on.",
                    len(block.rows),
                    source.line_word,
                    source.line_word,
                    block.top,
                )
            )
    return kept


def _find(rows: Sequence[Row], source: Source, depth: int) -> list[Block]:
    """Cut into bands of columns, then into blocks of rows, and so on in turn."""
    may_cut = depth < _DEEPEST and source.hints.range is None and not source.transposed
    may_turn = may_cut and source.hints.transpose is None
    bands = split_bands(rows) if may_cut else []
    if len(bands) > 1:
        return [block for band in bands for block in _find(band.select(rows), source, depth + 1)]
    found = []
    for block in _stack(rows, source):
        own = [*(block.header.rows if block.header else []), *block.rows]
        if block.sideways:
            for at, part in enumerate(split_at_repeats(block.rows)):
                heading = block if at == 0 else replace(block, header=None, title="")
                found += _turn(replace(heading, rows=part))
        elif may_turn and block.header is None and (areas := find_lying(block.rows, rows)):
            for part in [*(area.select(rows) for area in areas), without(block.rows, areas)]:
                found += _find(part, source, depth + 1)
        elif may_cut and len(own) < len(rows) and len(split_bands(own)) > 1:
            found += _find(own, source, depth + 1)
        else:
            found.append(block)
    return found


def _runs(rows: Sequence[Row], source: Source) -> Iterator[tuple[list[Row], list[Row]]]:
    """The runs, cut also at each blank line under which the rows are of another table."""
    for gap, run in split_runs(rows):
        blanks = [at for at in range(1, len(run)) if run[at].line > run[at - 1].line + 1]
        start = 0
        for before, at, end in zip([0, *blanks], blanks, [*blanks[1:], len(run)], strict=False):
            upper, lower = run[before:at], run[at:end]
            if len(lower) > 1 and not source.transposed:
                lying = all(len(row.filled) == 1 for row in gap[-1:]) and runs_along(upper)
                if source.hints.transpose or lying or has_other_fields(upper, lower):
                    yield gap, run[start:at]
                    gap, start = [], at
        yield gap, run[start:]


def _stack(rows: Sequence[Row], source: Source) -> list[Block]:
    """The blocks from top to bottom. A run joins the block above unless it begins a new one."""
    blocks: list[Block] = []
    block: Block | None = None
    for gap, run in _runs(rows, source):
        if not run:
            if block:
                block.rows += gap
            break
        shape = Shape.of(run)
        header = find_header(gap, run, shape)
        sideways = lies(run, shape, header, source)
        if block and _belongs(block, gap, run, header, sideways):
            block.rows += gap + run
            continue
        edge = header.names.line if header else run[0].line
        above = [row for row in gap if row.line < edge]
        twin = next(
            (b for b in blocks[::-1] if b.header and header and b.header.key == header.key), None
        )
        whole = source.one_series or source.hints.range is not None
        if twin and not sideways and (whole or not starts_again(twin.rows, run)):
            if block and block is not twin:
                block.lead_out = _lead_in(block.rows[-3:] + above, edge)
            twin.rows += gap + run
            block = twin
            continue
        if block:
            block.rows += above
            block.lead_out = _lead_in(block.rows, edge)
            unitless = header is not None and not header.has_units and twin is None
            if unitless and not block.sideways and shape.core == Shape.of(block.rows).core:
                block.warnings.append(
                    msg(
                        "The table ends above {} {}, which is taken for the header of another. If "
                        "it is only a note, delete it.",
                        source.line_word,
                        edge,
                    )
                )
            elif header is None and not sideways and has_other_fields(block.rows, run):
                block.warnings.append(
                    msg(
                        "The table ends above {} {}, where the number of fields changes. To read "
                        'on, give a range that spans both, such as range = "A1:F".',
                        source.line_word,
                        edge,
                    )
                )
        block = _begin(source, gap, run, header, sideways)
        if header is None and not source.transposed and source.hints.transpose is None:
            block.warnings += describe_wide(run, sideways, source)
        if twin and not sideways and block.title in ("", twin.title):
            block.warnings.append(
                msg(
                    "The header is repeated at {} {} and the readings start again, so they are a "
                    'table of their own. Choose with range = "..." under [readings]; a range that '
                    "spans both joins them.",
                    source.line_word,
                    edge,
                )
            )
        blocks.append(block)
        if len(blocks) > limits.TABLES:
            cause = msg("there are more than {} tables, which is the limit.", limits.TABLES)
            raise InputError(source.path, source.place(edge, 0), cause)
    return blocks


def _begin(
    source: Source, gap: list[Row], run: list[Row], header: Header | None, sideways: bool
) -> Block:
    top = header.names.line if header else run[0].line
    titles = [row for row in gap[-5:] if top - 3 <= row.line < top and len(row.filled) == 1]
    title = first_text(titles[-1]) if titles else ""
    if header is None:
        return Block(source, None, list(run), title, sideways)
    below = [row for row in gap + run if row.line > header.rows[-1].line]
    described = [row for row in below if row.line < run[0].line]
    # Under a row of units, further rows of text describe the channels; they are not readings.
    if header.units and (len(described) > 1 or len(Shape.of(run).core) > 1):
        below = [row for row in described if _is_unanswered(row)] + below[len(described) :]
    return Block(source, header, below, title, sideways)


def _is_unanswered(row: Row) -> bool:
    """Whether a logger took a scan, and none of its channels gave a reading."""
    return row.kinds[0] == TIME and set(row.kinds) - {EMPTY} == {TIME, MISSING}


def _lead_in(rows: Sequence[Row], edge: int) -> range:
    """The lines that touch a header from above, back to a blank line."""
    start = edge
    for row in reversed(rows[-20:]):
        if row.line == start - 1:
            start = row.line
    return range(start, edge)


def _belongs(
    block: Block, gap: list[Row], run: list[Row], header: Header | None, sideways: bool
) -> bool:
    """Whether a run goes on with the block above it, past a note or a spoilt row."""
    if block.sideways:
        names = {first_text(row) for row in block.rows}
        fresh = names.isdisjoint(first_text(row) for row in run)
        return header is None and fresh and all(row.kinds.lstrip(EMPTY)[0] == WORDS for row in run)
    if sideways and (block.is_slight or names_with_units(run)):
        return False
    shape, own = Shape.of(run), Shape.of(block.rows)
    named = block.header.named if block.header else set()
    if header is None:
        if block.source.hints.range is None and has_other_fields(block.rows, run):
            return False
        fits = shape.core.keys() <= named or shape.first == own.first
        return fits or (len(run) < 3 and not block.is_slight)
    return is_note(header, block.header, block.rows, run)


def is_note(found: Header, own: Header | None, above: Sequence[Row], run: Sequence[Row]) -> bool:
    """Whether what looks like a new header is a remark, or a row of mistyped cells."""
    words = {text for _, text in wording(found.names)}
    if found.has_units or (own and words & {text for _, text in wording(own.names)}):
        return False
    core, below = Shape.of(above).core, Shape.of(run).core
    touching = found.rows[0].line == above[-1].line + 1
    if len(core) == 1 and core == below:
        return own is None or touching
    if len(found.names.filled) == 1 and below.keys() <= core.keys():
        return touching or carries_on(above, run)
    # A name of its own over each column, and not the words of a remark or a row of "broken".
    names = {found.names.text(index) for index in core if found.names.kind(index) == WORDS}
    if core != below or (own and len(names) == len(core) and all(map(is_name, names))):
        return False
    partial = not core.keys() <= found.named or len(words) == 1
    return (touching and partial) or ((touching or len(run) > 1) and carries_on(above, run))


def _turn(block: Block) -> list[Block]:
    """The block with its rows as columns. A reading's line is then its column in the file."""
    rows = [*([block.header.names] if block.header else []), *block.rows]
    last = max(row.line for row in rows if VALUE in row.kinds)
    left = min(row.filled[0] for row in block.rows if VALUE in row.kinds)
    channels = [row for row in rows if len(row.filled) > 1 and row.line <= last + 1]
    if not channels:
        return []
    if channels[-1].line - channels[0].line >= limits.COLUMNS:
        channels = [row for row in channels if row.line < channels[0].line + limits.COLUMNS]
    source = replace(block.source, transposed=True, merges={}, open_line=None, separator=None)
    by_line = {row.line: row for row in channels}
    records = (
        (
            index + 1,
            [by_line[n].cell(index) if n in by_line else "" for n in range(1, max(by_line) + 1)],
        )
        for index in range(left, max(len(row.kinds) for row in channels))
    )
    turned = _stack(make_rows(records), source)
    lost = [row.line for row in rows if row.line not in by_line and row.line not in block.lead_out]
    for new in turned:
        new.title, new.warnings = block.title, block.warnings + new.warnings
        new.source = replace(source, separator=block.source.separator)
    if lost and turned:
        lines = ", ".join(map(str, lost[:5]))
        word = block.source.line_word
        turned[0].warnings.append(
            msg("Left out {} {}(s) that hold no channel: {}.", len(lost), word, lines)
        )
    return turned
