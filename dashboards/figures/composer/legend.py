"""A legend that stays short however many tests there are."""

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


class Legend:
    """Each line's entry and the number of its look: its own, its series', or one for all.

    Of more series than there are colours, the largest keep their own entries.
    """

    def __init__(
        self, lines: Sequence[tuple[str, Record]], labels: Mapping[str, str], locale: Locale
    ) -> None:
        room = len(style.COLOURS)
        names = [name for name, _ in lines]
        self.grouped = len(names) > room
        if self.grouped and len({record.id for _, record in lines}) <= room:
            names = [labels.get(record.id) or record.id for _, record in lines]
        elif self.grouped:
            series = [series_of(record, locale) for _, record in lines]
            names = [labels.get(name) or name for name in series]
        order = list(dict.fromkeys(names))
        if len(order) > room:
            largest = sorted(order, key=names.count, reverse=True)[: room - 1]
            rest = locale.translate("{} other series", len(order) - len(largest))
            names = [name if name in largest else rest for name in names]
            order = [*(name for name in order if name in largest), rest]
        self.entries = [(style.short(name, 40), order.index(name)) for name in names]
        self.several = len(order) > 1
