"""First and last rows that hold nothing but numbers, and still are not readings."""

import math
import re
from collections.abc import Sequence
from itertools import pairwise, takewhile

from ingest.cells import EMPTY, TIME, VALUE, WORDS, Row, rough_value, split_label
from ingest.layout.shape import Shape, series

_LONGEST_JOURNAL = 200
_PROPERTY = re.compile(
    r"fa[ck]tor|coeff|range|offset|gain|scale|sensitiv|[ck]alib|\brate\b|frequen|serial|s/n|channel"
    r"|resolution|division|least count|capacity|excitation|resistance|length|position|distance"
    r"|bereich|nullpunkt|zero point|ко[эе]ф|база|ц[еі]на"
    r"|係数|系数|レンジ|量程|オフセット",
    re.IGNORECASE,
)
_FIRST_STAGE = re.compile(
    r"\d|zero|initial|start|begin|load|seat|ref|before|null|anfang|нул|нач|исх|поч|вих",
    re.IGNORECASE,
)


def is_numbering(rows: Sequence[Row]) -> bool:
    """Whether the first row is the 1, 2, 3, 4 that a printed form has under its header."""
    if len(rows) < 3 or len(rows[0].filled) < 4:
        return False
    first, second = ([rough_value(row.cells[i]) for i in row.filled] for row in rows[:2])
    return first == list(range(1, len(first) + 1)) and second[0] in (0, 1, None)


def count_properties(rows: Sequence[Row], shape: Shape) -> int:
    """How many first rows describe the channels, as a gauge factor or a range does."""
    keyless = (at for at, row in enumerate(rows) if row.kind(shape.first) not in (WORDS, EMPTY))
    first = next(keyless, len(rows))
    below = rows[first : first + 12]
    if len(below) < 2:
        return 0
    if not first:
        return int(_is_rate(rows[0], below[1:], shape))
    logged = shape.core[shape.first] == TIME or len(rows) > _LONGEST_JOURNAL
    found = (at + 1 for at in range(first) if _is_property(rows[at], below, shape, logged))
    return max(found, default=0)


def _is_property(row: Row, below: Sequence[Row], shape: Shape, logged: bool) -> bool:
    """Whether a row without a stage, load or time is no reading, by its label or its numbers."""
    words = [index for index in row.filled if index <= shape.first and row.kind(index) == WORDS]
    label = " ".join(map(row.text, words))
    if _PROPERTY.search(label):
        return True
    if _FIRST_STAGE.search(label):
        return False
    values = {index: own[0] for index in shape.core if (own := series([row], index))}
    divisions = not label and set(values.values()) <= {0.1, 0.01, 0.001, 0.002, 0.0001}
    if values and (divisions or (label and logged)):
        return True
    off = 0
    for index, value in values.items():
        after = series(below, index)
        step = max((abs(high - low) for low, high in pairwise(after)), default=math.inf)
        # A first step may be long, but then the reading before it lies on the way to the rest.
        behind = len(after) > 1 and (after[0] - value) * (after[-1] - after[0]) > 0
        off += bool(after) and not behind and abs(value - after[0]) > 3 * step > 0
    return 2 * off > len(values)


def _is_rate(row: Row, below: Sequence[Row], shape: Shape) -> bool:
    """Whether a row has one number throughout, such as a rate, above a first column's course."""
    values = {rough_value(row.cell(index)) for index in shape.core}
    course = series(below, shape.first)
    if len(shape.core) < 3 or len(values) > 1 or len(course) < 4:
        return False
    rising = all(low < high for low, high in pairwise(course))
    return rising and (values.pop() or -math.inf) > max(0, course[1])


def is_unlabelled_summary(rows: Sequence[Row], shape: Shape) -> bool:
    """Whether the last row has no stage, and holds just the sums or the means of the others."""
    *above, last = rows
    if len(above) < 3 or last.kind(shape.first) not in (EMPTY, WORDS):
        return False
    matches = {"sum": 0, "mean": 0}
    columns = [index for index in shape.core if last.kind(index) == VALUE]
    changing = varied = False
    for index in columns:
        values = [v for row in above if (v := rough_value(row.cell(index))) is not None]
        stated = rough_value(last.cells[index])
        if not values or stated is None:
            return False
        places = len(re.split("[.,]", last.text(index) + ".")[1])
        rounding = 0.51 * 10.0**-places + 1e-12 * abs(stated)
        changing = changing or abs(stated) > max(map(abs, values)) or max(values) > min(values)
        varied = varied or max(values) - min(values) > 20 * rounding
        matches["sum"] += abs(sum(values) - stated) <= rounding
        matches["mean"] += abs(sum(values) / len(values) - stated) <= rounding
    # One column agrees by chance too often, unless the row also lacks a stage altogether.
    telling = len(columns) > 1 or last.kind(shape.first) == EMPTY
    # After 0, 1 and 2 the next reading is their sum as well.
    summed = matches["sum"] == len(columns) and len(above) > 3
    return telling and changing and (summed or (varied and matches["mean"] == len(columns)))


def count_constants(rows: Sequence[Row], shape: Shape) -> int:
    """How many last rows state one figure each, as `L = | 173` and `Arm (mm) | 500` do."""
    count = sum(1 for _ in takewhile(lambda row: _is_constant(row, shape), reversed(rows)))
    return count if len(rows) - count > 2 else 0


def _is_constant(row: Row, shape: Shape) -> bool:
    """Only the label tells: a reading at failure may lie as far from the rest as any constant."""
    index = row.kinds.find(VALUE)
    if row.kinds.count(VALUE) != 1 or TIME in row.kinds or index - 1 not in shape.core:
        return False
    label = row.text(index - 1)
    name, unit = split_label(label)
    # "Hold at 4 kN" stands for a load.
    measured = unit is not None and not re.search(r"\b\d", name)
    return row.kind(index - 1) == WORDS and (measured or label.endswith(("=", ":")))


def count_scribbles(rows: Sequence[Row], shape: Shape) -> int:
    """How many last rows stand apart under blank lines, and far off the first column's course."""
    for count in range(1, min(3, len(rows) - 3) + 1):
        if rows[-count].line > rows[-count - 1].line + 2:
            before, after = series(rows[:-count], shape.first), series(rows[-count:], shape.first)
            span = max(before, default=0) - min(before, default=0)
            return count if after and 0 < 3 * span < abs(after[0] - before[-1]) else 0
    return 0


def count_signatures(rows: Sequence[Row], last: int) -> int:
    """How many last rows stand apart from the last reading and hold no digit, so lose no number."""
    below = rows[last + 1 :]
    if not below or below[0].line == rows[last].line + 1:
        return 0
    texts = (row.text(index) for row in below for index in row.filled)
    return 0 if any(re.search(r"\d", text) for text in texts) else len(below)
