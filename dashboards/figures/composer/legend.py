"""A legend that stays short however many tests there are."""

from collections import Counter
from collections.abc import Mapping, Sequence

from dashboards.figures import style
from dashboards.translations import Locale
from labdata.records import Record
from model.messages import msg


def series_of(record: Record, locale: Locale) -> str:
    """A test's series, or where it has none, the kind of beam that it is."""
    sheet = record.sheet
    kind = msg("cracked") if sheet.cracks else msg("uncracked")
    return sheet.series or locale.translate(msg("with stirrups") if sheet.stirrups else kind)


def series_entries(
    records: Sequence[Record], labels: Mapping[str, str], locale: Locale
) -> list[str]:
    """Each test's series, as `fewer_names` leaves it."""
    names = [labels.get(name := series_of(record, locale)) or name for record in records]
    return fewer_names(names, locale)


def fewer_names(names: list[str], locale: Locale) -> list[str]:
    """Of more series than there are colours, the smallest share one name."""
    counts, room = Counter(names), len(style.COLOURS)
    if len(counts) <= room:
        return names
    largest = dict(counts.most_common(room - 1))
    rest = locale.translate("{} other series", len(counts) - len(largest))
    return [name if name in largest else rest for name in names]


class Legend:
    """Each line's entry and the number of its look: its own, its test's, or its series'."""

    def __init__(
        self, lines: Sequence[tuple[str, Record]], labels: Mapping[str, str], locale: Locale
    ) -> None:
        room = len(style.COLOURS)
        names, records = [name for name, _ in lines], [record for _, record in lines]
        self.grouped = len(names) > room
        if self.grouped and len({record.id for record in records}) <= room:
            names = [labels.get(record.id) or record.id for record in records]
        elif self.grouped:
            names = series_entries(records, labels, locale)
        own = {*labels.values(), *(series_of(record, locale) for record in records)}
        # The entry that several series share comes last, and so is grey.
        shared = self.grouped and len(set(names)) == room
        order = sorted(dict.fromkeys(names), key=lambda name: shared and name not in own)
        self.entries = [(style.short(name, 40), order.index(name)) for name in names]
        self.several = len(order) > 1
