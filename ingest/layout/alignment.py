"""Names that stand over the wrong columns, where a text file's separators are unreliable."""

from collections.abc import Sequence
from dataclasses import replace

from ingest.cells import REMARKS, VALUE, Cell, Row, make_rows
from ingest.layout.finder import Block
from ingest.layout.header import Header
from ingest.layout.shape import SAMPLE, Shape
from labdata.errors import InputError
from model.messages import msg


def align_header(block: Block, shape: Shape) -> None:
    """Put the block's names over their columns, or say that they may not be."""
    header, source = block.header, block.source
    if header is None or source.transposed or source.separator is None:
        return
    names = max(len(row.cells) for row in header.rows[-2:])
    needed = max(shape.core) + 1
    used = sorted({i for row in block.rows[:SAMPLE] if VALUE in row.kinds for i in row.filled})
    if source.separator == " ":
        _align_at_spaces(block, header, shape, used)
        return
    if source.separator == "," and source.hints.separator is None and names < needed:
        _refuse_decimal_commas(block, shape, names)
    if source.hints.separator or names == shape.width:
        return
    line = header.names.line
    if source.separator == "\t" and _is_padded(header, shape, used):
        block.header = _moved(header, used)
        block.warnings.append(
            msg(
                "The names in line {} are not over the numbers tab for tab, so they are given to "
                'the columns in order. To count every tab, put separator = "tab" under [readings].',
                line,
            )
        )
    elif shape.core.keys() - header.named and (names < needed or _has_idle_name(header, used)):
        block.warnings.append(
            msg(
                "Line {} has {} field(s) and the readings have {}. The names are given field for "
                "field from the left; check that each stands over its own column.",
                line,
                names,
                shape.width,
            )
        )


def _align_at_spaces(block: Block, header: Header, shape: Shape, used: Sequence[int]) -> None:
    needed = max(shape.core) + 1
    words = [header.names.text(index) for index in header.names.filled]
    count = len(words) - bool(REMARKS.fullmatch(words[-1]))
    if words[0] == "%" and not header.units and len(words) - 1 == len(used):
        block.header = _moved(header, used)
    elif not needed <= count <= shape.width:
        block.header = None
        block.warnings.append(
            msg(
                "The names in line {} do not match the columns one for one, so the columns go by "
                "col0, col1 and so on. Separate them with tabs to use the names.",
                header.names.line,
            )
        )
    elif header.units and len(header.units.cells) < needed:
        block.header = replace(header, units=None)


def _refuse_decimal_commas(block: Block, shape: Shape, names: int) -> None:
    cells = [row.text(index) for row in block.rows[:50] for index in shape.core]
    if not any("." in cell for cell in cells):
        raise InputError(
            block.source.path,
            msg("line {}", block.rows[0].line),
            msg(
                "there are {} fields under {} names, so some commas may be decimal marks. Save "
                'the file with semicolons between its columns, or confirm with separator = "," '
                "under [readings].",
                shape.width,
                names,
            ),
        )


def _is_padded(header: Header, shape: Shape, used: Sequence[int]) -> bool:
    """Whether tabs were added to line things up: there is a name a column, but not over it."""
    own = header.names.filled
    if header.named != set(own) or (header.units and len(header.units.filled) != len(used)):
        return False
    if header.names.text(own[0]) in ("#", "%") and len(own) - 1 == len(used) == shape.width:
        return not REMARKS.fullmatch(header.names.text(own[-1]))
    return len(own) == len(used) and _has_idle_name(header, used)


def _has_idle_name(header: Header, used: Sequence[int]) -> bool:
    """Whether a name other than that of the remarks stands over nothing."""
    idle = (header.names.text(index) for index in header.names.filled if index not in used)
    return not all(map(REMARKS.fullmatch, idle))


def _moved(header: Header, used: Sequence[int]) -> Header:
    """The header with its last names and units over these columns."""

    def move(row: Row) -> Row:
        cells: list[Cell] = [""] * (used[-1] + 1)
        for index, own in zip(used, row.filled[-len(used) :], strict=True):
            cells[index] = row.cells[own]
        return make_rows([(row.line, cells)])[0]

    return Header(move(header.names), units=header.units and move(header.units), written=header)
