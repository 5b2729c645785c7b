"""What each column of a block is: its name, its unit, and whether it holds numbers."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ingest.cells import (
    EMPTY,
    GARBLED,
    MISSING,
    REMARKS,
    STEP,
    TIME,
    VALUE,
    WORDS,
    Row,
    Source,
    as_text,
    bare_unit,
    is_unit,
    is_utc,
    kind_of,
    split_label,
)
from ingest.columns.angles import are_minutes_of, holds_minutes
from ingest.layout import Block, Header
from ingest.tables import Column, Kind

_IDENTIFIERS = re.compile(
    r"(?:crack|specimen|sample|beam|series|group|batch|id|name|label|riss|probe|трещина|тріщина"
    r"|образец|зразок|балка|серия|серія)(?:[ _](?:no\.?|id|name))?",
    re.IGNORECASE,
)
_IDENTIFIER = re.compile(r"\d+[-.]?[^\W\d]|\d+['′]+|[^\W\d]{1,4}[-_]?\d*")
_UTC = re.compile(r"(?<![a-z])(?:utc|gmt)(?! ?[-+])", re.IGNORECASE)
_SUBNUMBERED = re.compile(r"\d+[.,]\d*[1-9]0*")
_WHEN = re.compile(r"dat[eau]|day|time|zeit|fecha|дата|день|время|час|^d$", re.IGNORECASE)
_QUANTITY = re.compile(r"[-+−]?[\d.,]*\d(?:[eE][-+]?\d+)? ?(\D.{0,27})")


@dataclass(frozen=True)
class Channel:
    """A column and its place in the grid. Its cells may have a unit, and a prefix like `P =`."""

    index: int
    column: Column
    suffix: str = ""
    prefixed: bool = False
    # Whether its degrees have their minutes in the next column.
    with_next: bool = False


def plan_channels(block: Block, rows: Sequence[Row]) -> list[Channel]:
    """The block's columns, judged by the rows that are readings."""
    patterns = Counter(row.kinds for row in rows)
    tallies: dict[int, Counter[str]] = {}
    for kinds, count in patterns.items():
        for index, kind in enumerate(kinds):
            if kind != EMPTY:
                tallies.setdefault(index, Counter())[kind] += count
    header = block.header
    indices = sorted({*tallies, *(header.named if header else ())})
    named = header.columns(indices, block.source) if header else {}
    named |= enumerate(block.source.columns)
    lying = block.source.transposed and header is None
    channels: list[Channel] = []
    for index in indices:
        tally = tallies.get(index, Counter())
        if index not in named and not tally:
            continue
        name = f"row {index - indices[0] + 1}" if lying else f"col{index - indices[0]}"
        unit = bare_unit(header.units.text(index)) if header and header.units else None
        column = named.get(index, Column(name, unit, "number", name))
        if tally[TIME] and kind_of(column.label) == TIME:
            # A terminal stamps the line of names like any other.
            column = Column(name, None, "number", name)
        texts = [row.text(index) for row in rows if row.kind(index) in (WORDS, GARBLED)]
        if index not in named and channels and _is_unit_field(channels[-1], index, texts, rows):
            channels[-1] = replace(channels[-1], column=replace(channels[-1].column, unit=texts[0]))
        elif index not in named and channels and (own := _prompt(channels[-1], index, rows)):
            name, unit = split_label(own)
            channels[-1] = Channel(index, Column(name, unit, _kind(column, tally, texts), own))
        elif holds_minutes(column, index, rows):
            channels.append(Channel(index, replace(column, unit="°"), "°"))
        elif channels and _goes_with(channels[-1], column, index, rows):
            angle = Channel(index - 1, replace(channels[-1].column, unit="°"), "°", with_next=True)
            channels[-1:] = [angle, Channel(index, column)]
        elif not tally[VALUE] and (steps := _named_steps(index, column, texts, index in named)):
            channels.append(steps)
        elif _holds_labels(column, index, rows, block.source.hints.labels):
            channels.append(Channel(index, replace(column, kind="text")))
        elif suffix := _common_suffix(column, texts, tally):
            channels.append(Channel(index, replace(column, unit=suffix), suffix))
        else:
            spoilt = bool(tally[TIME]) and _dates_are_faults(column, index, rows)
            kind = _kind(column, tally, texts, spoilt)
            utc = kind == "time" and (
                is_utc(rows[0].text(index)) or bool(_UTC.search(column.label))
            )
            channels.append(Channel(index, replace(column, kind=kind, utc=utc)))
    if header and any(row.line in block.source.mended for row in header.rows):
        return _with_former_names(channels, header, rows, block.source)
    return channels


def _with_former_names(
    channels: list[Channel], header: Header, rows: Sequence[Row], source: Source
) -> list[Channel]:
    """The channels with what they are called if this header is lost: col0, or their unit."""
    left = min(min(row.filled[0], source.mended.get(row.line, row.filled[0])) for row in rows)
    units = header.units.cells if header.units else []

    def former(index: int) -> tuple[str, ...]:
        return f"col{index - left}", *map(as_text, units[index : index + 1])

    return [replace(own, column=replace(own.column, former=former(own.index))) for own in channels]


def _holds_labels(column: Column, index: int, rows: Sequence[Row], asked: Sequence[str]) -> bool:
    """Whether a column names groups, and two of its names would be one number: 1.1 and 1.10."""
    names = {column.name.casefold(), column.label.casefold()}
    if not (names & {name.casefold() for name in asked} or _IDENTIFIERS.fullmatch(column.name)):
        return False
    cells = {text for row in rows if _SUBNUMBERED.fullmatch(text := row.text(index))}
    return len({cell.rstrip("0") for cell in cells}) < len(cells)


def _goes_with(left: Channel, column: Column, index: int, rows: Sequence[Row]) -> bool:
    return left.index == index - 1 and are_minutes_of(left.column, column, index, rows)


def _is_unit_field(left: Channel, index: int, texts: Sequence[str], rows: Sequence[Row]) -> bool:
    """Whether a column only repeats the unit of its neighbour, as in `0.16,N,23.69,V`."""
    beside = left.index == index - 1 and left.column.kind == "number" and not left.column.unit
    # A line that is cut short loses the number along with its unit.
    whole = all(row.kind(index) == WORDS for row in rows if row.kind(left.index) != EMPTY)
    return (
        beside and (whole or len(texts) == len(rows)) and len(set(texts)) == 1 and is_unit(texts[0])
    )


def _prompt(left: Channel, index: int, rows: Sequence[Row]) -> str:
    """The name that every line repeats before its number, as in `Load: 1.5`."""
    text = rows[0].text(left.index)
    if left.index != index - 1 or not text.endswith((":", "=")):
        return ""
    return text.strip(":=| ") if all(row.text(left.index) == text for row in rows) else ""


def _named_steps(index: int, column: Column, texts: Sequence[str], named: bool) -> Channel | None:
    """The channel in cells such as `P = 5 kN`, if all have the same name and unit."""
    matches = [match for text in texts if (match := STEP.fullmatch(text))]
    names = {(match["prefix"] or "").rstrip("= ") for match in matches}
    units = {match["unit"] for match in matches} - {None}
    if len(names) != 1 or len(units) != 1 or len(matches) < len(texts):
        return None
    (name,), (unit,) = names, units
    if not name or not is_unit(unit) or REMARKS.fullmatch(column.name):
        return None
    if not named:
        column = replace(column, name=name, label=name)
    return Channel(index, replace(column, unit=unit), unit, prefixed=True)


def _common_suffix(column: Column, texts: Sequence[str], tally: Counter[str]) -> str:
    """The unit in cells such as `12.5 kN`, if it is the header's or if most cells carry it."""
    units = Counter(match[1] for text in texts if (match := _QUANTITY.fullmatch(text)))
    if column.unit and column.unit in units:
        return column.unit
    for unit, count in units.most_common(1):
        most = count > 1 and 2 * count > tally.total() - tally[MISSING]
        # 5a and 5b are labels, but 0.5g is a mass.
        fractions = unit in "gгVВsmм" and all(re.search(r"\d[.,]\d", text) for text in texts)
        telling = len(unit) > 1 or unit in "%°NН" or fractions
        if most and not column.unit and is_unit(unit) and telling:
            return unit
    return ""


def _dates_are_faults(column: Column, index: int, rows: Sequence[Row]) -> bool:
    """Whether a column is of decimals, some of which a spreadsheet has taken for dates."""
    if _WHEN.search(column.label) or _WHEN.fullmatch(column.unit or ""):
        return False
    if any(":" in row.text(index) for row in rows if row.kind(index) == TIME):
        return False
    # Without a unit to go by, what is left of the numbers shows it.
    return is_unit(column.unit or "", True) or any(row.kind(index) == VALUE for row in rows)


def _kind(
    column: Column, tally: Counter[str], texts: Sequence[str], dates_are_faults: bool = False
) -> Kind:
    numbers, times = tally[VALUE], tally[TIME]
    measured = column.unit is not None and is_unit(column.unit, any_case=True)
    if times > numbers and times >= tally[WORDS] and not dates_are_faults:
        return "time"
    if measured or dates_are_faults:
        return "number"
    if REMARKS.fullmatch(column.name):
        return "text"
    if texts and _IDENTIFIERS.fullmatch(column.name) and all(map(_IDENTIFIER.fullmatch, texts)):
        return "text"
    if numbers:
        # A gauge stays a gauge when "broken" is written down the rest of its column.
        ditto = numbers > len(set(texts)) and all(len(text) > 2 for text in texts)
        return "number" if numbers >= tally[WORDS] or ditto else "text"
    return "text" if tally[WORDS] or tally[GARBLED] > 1 else "number"
