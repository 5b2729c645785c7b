"""A journal typed at the bench: a plain CSV file, with a history of every entry beside it."""

from ingest.journal.fields import (
    MOMENT,
    NOTE,
    STAGE,
    WIDTH,
    Edit,
    Field,
    Row,
    RowChange,
    typed_number,
)
from ingest.journal.history import history_of, is_awaited, is_typed
from ingest.journal.typed import Journal, retyped
from ingest.journal.widths import WidthTable
